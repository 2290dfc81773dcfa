# Sweeps of an RC mesh at 20 frequencies, beside ngspice where that is installed.
. tests/bench/lib.sh

if ! ngspice=$(command -v ngspice); then
    echo "ngspice is not installed, so its columns are empty." >&2
fi

# sweep SIZE RUNS
sweep() {
    circuit rcgrid "$1" values
    measure "$2" "$scratch/circuit" "$ELAB" ac - V1 "$out" --sweep 1e6:2e7:20 --linear --format csv
    ours=$(cells) our_seconds=$seconds our_megabytes=$megabytes
    awk -F, 'NR > 1 { print $4 }' "$scratch/output" >"$scratch/magnitudes"
}

# How many of the 20 magnitudes that ngspice has just printed are ours, to its six digits.
count_agreements() {
    awk '/^[0-9]+\t/ { print $3 }' "$scratch/output" | paste - "$scratch/magnitudes" |
        awk '$1 > 0 && ($1 - $2)^2 < (1e-5 * $1)^2 { count++ } END { print count + 0 }'
}

# beside_ngspice SIZE RUNS FACTOR: elab should be so many times as fast, within 256 MB.
beside_ngspice() {
    sweep "$1" "$2"
    theirs=' | ' ratio='' verdict=''
    if [ -n "$ngspice" ]; then
        printf '.ac lin 20 1e6 2e7\n.print ac vm(%s)\n.end\n' "$out" >>"$scratch/circuit"
        measure 1 "$scratch/circuit" "$ngspice" -b
        theirs=$(cells) ratio=$(number %.1f "$seconds / $our_seconds")
        judge "$seconds >= $3 * $our_seconds && $our_megabytes < 256 && $(count_agreements) == 20"
    fi
    echo "| \`rcgrid $1\` | $out | $ours | $theirs | $ratio | $3 times | $verdict |"
}

echo '| sweep of 20 points | nodes | elab | memory | ngspice | memory | times as fast | target | |'
echo '| --- | --: | --: | --: | --: | --: | --: | --: | --- |'
beside_ngspice 30 15 2
beside_ngspice 100 5 20
sweep 316 1
judge "$our_seconds < 10 && $our_megabytes < 1000"
echo "| \`rcgrid 316\` | $out | $ours | | | | 10 s, 1 GB | $verdict |"
finish
