# Exact transfer functions: expanded beside FLINT where that is installed, then nested and numeric.
. tests/bench/lib.sh

baseline=$scratch/baseline
if ! $CC -O2 -o "$baseline" tests/bench/flint_baseline.c -lflint -lgmp 2>"$scratch/errors"; then
    echo "FLINT is not installed (Debian: libflint-dev), so its columns are empty." >&2
    baseline=
fi

count_signs() {
    tr -cd '+-' <"$scratch/output" | wc -c
}

# expanded FAMILY SIZE RUNS FACTOR: elab should be so many times as fast, within 64 MB.
expanded() {
    circuit "$1" "$2"
    measure "$3" "$scratch/circuit" "$ELAB" tf - V1 "$out" --form expanded
    ours=$(cells) our_seconds=$seconds fits="$megabytes < 64" signs=$(count_signs)
    size=$(number %.2f "$(wc -c <"$scratch/output") / 1e6")
    [ "$4" = 1 ] && fits="$fits && $seconds < 0.005"
    theirs=' | ' ratio='' verdict=''
    if [ -n "$baseline" ]; then
        awk -f tests/bench/nodal.awk "$scratch/circuit" >"$scratch/matrix"
        measure "$3" "$scratch/matrix" "$baseline"
        theirs=$(cells) ratio=$(number %.1f "$seconds / $our_seconds")
        judge "$seconds >= $4 * $our_seconds && $fits && ($signs - $(count_signs))^2 <= 16"
    fi
    echo "| \`$1 $2\` | $size MB | $ours | $theirs | $ratio | $4 | $verdict |"
}

# within NAME SECONDS OPTION...: the circuit at hand should take no longer, within 256 MB.
within() {
    name=$1 limit=$2 && shift 2
    measure 5 "$scratch/circuit" "$ELAB" tf - V1 "$out" "$@"
    judge "$seconds < $limit && $megabytes < 256"
    echo "| $name | $(number %.2f "$(wc -c <"$scratch/output") / 1e6") MB | $(cells) | $limit s | $verdict |"
}

echo '| expanded | output | elab | memory | FLINT | memory | times as fast | target | |'
echo '| --- | --: | --: | --: | --: | --: | --: | --: | --- |'
expanded ladder 1 31 1
expanded sallenkey 6 31 1
expanded bjt 4 15 3
expanded ladder 14 5 20
expanded ladder 16 3 20
expanded grid 4 5 20
expanded complete 9 3 10

echo
echo '| nested or numeric | output | elab | memory | target | |'
echo '| --- | --: | --: | --: | --: | --- |'
cp examples/ua741_small_signal.circ "$scratch/circuit" && out=24
within 'uA741, all symbols' 0.2
circuit grid 8 && within '`grid 8`' 2
circuit grid 30 && within '`grid 30`' 2
circuit ladder 10000 && within '`ladder 10000`' 2
circuit ladder 200 values && within '`ladder 200`, exact numbers' 0.1 --numeric
finish
