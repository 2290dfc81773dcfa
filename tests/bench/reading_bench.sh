# A million elements, written in three ways. The target is for reading them; `list` also prints
# them, and `check` also puts in their values and proves that there is a solution.
. tests/bench/lib.sh

sections=500000

native() {
    awk -v n=$sections 'BEGIN {
        print "V1 n0 0 AC 1"
        for (i = 1; i <= n; i++)
            printf "R%d n%d n%d %d\nC%d n%d 0 %dp\n", i, i - 1, i, 100 + i % 997, i, i, 1 + i % 89
    }'
}

formulas() {
    awk -v n=$sections 'BEGIN {
        print "* ladder\n.param r=1k c=1p\nV1 n0 0 AC 1"
        for (i = 1; i <= n; i++)
            printf "R%d n%d n%d {r*%d+1}\nC%d n%d 0 {c/%d}\n", i, i - 1, i, i % 997, i, i, 1 + i % 89
        print ".end"
    }'
}

subcircuits() {
    awk -v n=$sections 'BEGIN {
        print "* ladder\n.subckt rc a b r=1k\nR1 a b {r}\nC1 b 0 1p\n.ends\nV1 n0 0 AC 1"
        for (i = 1; i <= n; i++) printf "X%d n%d n%d rc r=%d\n", i, i - 1, i, 100 + i % 997
        print ".end"
    }'
}

# row STYLE: the function that writes the netlist.
row() {
    "$1" >"$scratch/circuit"
    measure 3 "$scratch/circuit" "$ELAB" list -
    judge "$seconds < 2 && $megabytes < 512 && $(grep -c '^[^.]' "$scratch/output") > 2 * $sections"
    listed=$(cells)
    measure 1 "$scratch/circuit" "$ELAB" check -
    echo "| $1 | $listed | 2 s, 512 MB | $verdict | $(cells) |"
}

echo '| a million elements | `list` | memory | target | | `check` | memory |'
echo '| --- | --: | --: | --: | --- | --: | --: |'
row native
row formulas
row subcircuits
finish
