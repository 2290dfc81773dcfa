#!/bin/sh
# Prints the compiler command for a small static binary. Linked statically, glibc adds over 900 kB,
# so on a glibc system it is one that links musl. Where musl is not installed but apt is, unpacks
# its package into FOLDER.
set -eu

mkdir -p "$1"
home=$(cd "$1" && pwd)

# Stops the search if this command makes a static program.
try() {
    # shellcheck disable=SC2086 # a list of words
    if echo 'int main(void) { return 0; }' | $1 -static -x c -o "$home/probe" - 2>"$home/probe.log"; then
        echo "$1"
        exit 0
    fi
}

if getconf GNU_LIBC_VERSION >/dev/null 2>&1; then
    try musl-gcc
    try "gcc -specs $1/specs"
    if command -v apt-get >/dev/null && sh tools/unpack-packages.sh "$home" musl-dev; then
        echo "musl is not installed; it is now unpacked under $1" >&2
        sed "s|/usr/|$1/root/usr/|g" "$home"/root/usr/lib/*/musl-gcc.specs >"$home/specs"
        try "gcc -specs $1/specs"
    fi
    echo "Without musl-gcc the static binary links glibc, and is about 900 kB larger." >&2
fi
echo "${CC:-cc}"
