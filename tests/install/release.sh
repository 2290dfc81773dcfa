# Makes the files of a release and uses them as a stranger would. It builds everything afresh, so
# CI runs it and `make test` does not. Its argument is the compiler for that build, which must then
# give the same answers in the tests of the commands.
compiler=${1:-cc}
ELAB=/nonexistent/elab
. tests/cli/lib.sh

answer='v(3)/v(1) = C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)'
succeeds make dist
succeeds sh -c 'cd build/dist && sha256sum -c SHA256SUMS'

# The static binary, alone in an empty root.
mkdir "$scratch/empty"
cp build/dist/elab-*-"$(uname -m)" "$scratch/empty/elab"
succeeds test "$(wc -c <"$scratch/empty/elab")" -lt 2000000
for confine in chroot 'unshare -r chroot' ''; do
    [ -n "$confine" ] && $confine / true 2>/dev/null && break
done
if [ -n "$confine" ]; then
    # shellcheck disable=SC2086 # a list of words
    prints "$answer" $confine "$scratch/empty" /elab tf - 1 3 <examples/rlc.circ
else
    echo "chroot is not allowed here, so the static binary runs unconfined"
    prints "$answer" "$scratch/empty/elab" tf - 1 3 <examples/rlc.circ
fi
succeeds env ELAB="$scratch/empty/elab" sh tests/run.sh tests/cli/*_test.sh

# installs_from FOLDER: builds, installs and tests there, removes the folder, and runs the main job.
installs_from() {
    succeeds make -C "$1" install CC="$compiler" CFLAGS=-O0 PREFIX="$1.installed"
    succeeds make -C "$1" test CC="$compiler" CFLAGS=-O0 ONLY=tests/cli/
    rm -rf "$1"
    prints "$answer" sh -c 'cd / && "$0/bin/elab" tf "$0/share/doc/elab/examples/rlc.circ" 1 3' "$1.installed"
}

mkdir "$scratch/archive"
succeeds tar -xzf build/dist/elab-*.tar.gz -C "$scratch/archive" --strip-components=1
if git rev-parse --verify -q HEAD >/dev/null; then
    succeeds git clone -q "file://$PWD" "$scratch/clone"
    # With the same files in both, one build stands for the two.
    if diff -r -x .git "$scratch/archive" "$scratch/clone" >/dev/null; then pass; else installs_from "$scratch/clone"; fi
fi
installs_from "$scratch/archive"

finish
