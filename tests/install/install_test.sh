# Installs the build under test into a scratch folder, and uses it from there.
. tests/cli/lib.sh

prefix=$scratch/stage/opt/elab
run_make() {
    MAKEFLAGS='' make -s "$1" CC="$CC" CFLAGS="$CFLAGS" BUILD="$BUILD" DESTDIR="$scratch/stage" PREFIX=/opt/elab
}

succeeds run_make install
prints 'v(3)/v(1) = C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)' \
    sh -c "cd / && '$prefix/bin/elab' tf '$prefix/share/doc/elab/examples/rlc.circ' 1 3"
mentions 'prefix=/opt/elab' cat "$prefix/lib/pkgconfig/elab.pc"

# shellcheck disable=SC2086 # CC and CFLAGS are lists of words
succeeds $CC $CFLAGS -I"$prefix/include" -o "$scratch/corner" "$prefix/share/doc/elab/examples/corner.c" \
    -L"$prefix/lib" -lelab -lm -lpthread
prints 'v(out)/v(in) = 1/(C1*R1*s + 1)
at 1000 rad/s: -3.01 dB' "$scratch/corner"

# Exactly the functions of the header are exported.
prints "$(sed -n 's/^[a-z].*[ *]\(elab_[a-z_]*\)(.*/\1/p' src/elab.h | sort)" \
    sh -c "nm -g '$prefix/lib/libelab.a' | awk 'NF == 3 && \$3 !~ /get_pc_thunk/ { print \$3 }' | sort"

mentions '.SS \&tf FILE IN OUT' cat "$prefix/share/man/man1/elab.1"
mentions '#compdef elab' cat "$prefix/share/zsh/site-functions/_elab"
if command -v bash >/dev/null; then
    completes() {
        bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _elab; echo "${COMPREPLY[*]}"' \
            "$prefix/share/bash-completion/completions/elab" elab "$@"
    }
    prints impedance completes imped
    prints --numeric completes tf file --nu
    prints nested completes tf --form n
    prints nested completes --format json tf --form = n
fi

succeeds run_make uninstall
prints '' find "$scratch/stage" -type f

finish
