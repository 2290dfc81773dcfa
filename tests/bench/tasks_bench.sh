# The commands that have a target of their own. Each row also checks that the work was done.
. tests/bench/lib.sh

# A seeded generator, the same in every awk: draw(n) is from 0 to n - 1.
draw='function draw(n) { seed = (seed * 16807 + 1) % 2147483647; return seed % n }'

# Each resistor is put in series or in parallel with an earlier one.
series_parallel() {
    awk -v n="$1" "$draw"' BEGIN {
        from[0] = nodes = 1; to[0] = 0
        for (i = 1; i < n; i++) {
            k = draw(i); from[i] = from[k]; to[i] = to[k]
            if (draw(2)) from[i] = to[k] = ++nodes
        }
        print "V1 1 0 1"
        for (i = 0; i < n; i++) print "R" i + 1, from[i], to[i], 1 + draw(99)
    }'
}

# A chain of resistors, with a biased diode clamp of either polarity at each node.
clamps() {
    awk -v n="$1" "$draw"' BEGIN {
        print "V1 1 0 50"
        for (i = 1; i <= n; i++) {
            print "R" i, i, i + 1, 1 + draw(9) "k"
            print "D" i, (draw(3) ? i + 1 " a" i : "a" i " " i + 1)
            print "Ra" i, "a" i, "b" i, "10k"
            print "Vb" i, "b" i, 0, draw(15) - 5
        }
    }'
}

all_pole_system() {
    awk -v n="$1" "$draw"' BEGIN {
        printf "1/(1"
        for (k = 1; k <= n; k++) printf " + %d*s^%d", 1 + draw(999), k
        print ")"
    }'
}

# row TITLE SECONDS COUNT PATTERN ARGUMENT...: the output must have COUNT lines that match PATTERN.
row() {
    title=$1 target=$2 count=$3 pattern=$4 && shift 4
    measure 5 "$scratch/circuit" "$ELAB" "$@"
    judge "$seconds < $target && $(grep -c -- "$pattern" "$scratch/output") == $count"
    echo "| $title | $(cells) | $target s | $verdict |"
}

echo '| task | elab | memory | target | |'
echo '| --- | --: | --: | --: | --- |'
series_parallel 100000 >"$scratch/circuit"
row '`simplify` 100,000 resistors to one' 5 1 '^R' simplify -
clamps 200 >"$scratch/circuit"
row '`dc` with 200 diodes' 1 200 ' D[0-9]*: o' dc -
row '`poles` of degree 100' 1 100 '^p[0-9]' poles "$(all_pole_system 100)"
circuit ladder 15 # its A is tridiagonal, with 3*15 - 2 entries
row '`transmute --to ss` of `ladder 15`, 30 symbols' 1 43 '^A(' transmute - V1 "$out" --to ss
circuit ladder 10 values
row '`report` of `ladder 10`, 20 elements' 0.2 1 '</html>' report - V1 "$out"
finish
