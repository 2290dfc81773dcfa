#!/bin/sh
# Finds the Check test library, and writes the flags that link it to FOLDER/libraries.
# Where Check is not installed but apt is, unpacks its packages into FOLDER; that needs no root.
set -eu

home=$1
mkdir -p "$home/include"
printf '#include <check.h>\nint main(void) { return !srunner_create(suite_create("")); }\n' \
    >"$home/probe.c"

# Stops the search if a program links with these flags.
try() {
    # shellcheck disable=SC2086 # CC and the flags are lists of words
    if ${CC:-cc} -isystem "$home/include" -o "$home/probe" "$home/probe.c" $1 -lm -lpthread \
        2>"$home/probe.log"; then
        echo "$1" >"$home/libraries"
        exit 0
    fi
}

try "$(pkg-config --libs check 2>/dev/null || echo -lcheck)"
try "-lcheck -lsubunit -lrt"

if command -v apt-get >/dev/null && command -v dpkg-deb >/dev/null; then
    echo "Check is not installed; unpacking it under $home"
    if sh tools/unpack-packages.sh "$home" check libsubunit-dev; then
        cp "$home"/root/usr/include/check*.h "$home/include"
        find "$home/root" -name 'lib*.a' -exec cp {} "$home" \;
        rm -rf "$home/root"
        try "$home/libcheck_pic.a $home/libsubunit.a -lrt"
        try "$home/libcheck.a $home/libsubunit.a -lrt"
    fi
    echo "That failed: see $home/apt.log and $home/probe.log" >&2
fi

install="the package named check"
for offer in "apt-get:sudo apt-get install check" "dnf:sudo dnf install check-devel" \
    "zypper:sudo zypper install check-devel" "pacman:sudo pacman -S check" \
    "apk:sudo apk add check-dev" "brew:brew install check" "pkg:sudo pkg install check"; do
    if command -v "${offer%%:*}" >/dev/null; then
        install=${offer#*:}
        break
    fi
done
printf 'The tests need the Check library. Install it, and run them again:\n    %s\n' "$install" >&2
exit 1
