#!/bin/sh
# unpack-packages.sh FOLDER PACKAGE...: unpacks Debian packages into FOLDER/root, which needs no
# root. What apt says goes to FOLDER/apt.log.
set -eu

mkdir -p "$1/packages"
home=$(cd "$1" && pwd)
shift
packages=$*
trap 'rm -rf "$home/packages" "$home/lists" "$home/cache"' EXIT

download() {
    # shellcheck disable=SC2086 # a list of words
    (cd "$home/packages" && apt-get "$@" download $packages) >>"$home/apt.log" 2>&1
}

# The system's lists of packages may be empty or stale, and only root can renew them.
download_with_own_lists() {
    mkdir -p "$home/lists/partial" "$home/cache"
    set -- -o "Dir::State::Lists=$home/lists" -o "Dir::Cache=$home/cache"
    apt-get "$@" update >>"$home/apt.log" 2>&1 || true
    download "$@"
}

download || download_with_own_lists
for package in "$home"/packages/*.deb; do dpkg-deb -x "$package" "$home/root"; done
