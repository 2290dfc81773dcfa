# What every benchmark shares. One runs from the project's root, starts with
# `. tests/bench/lib.sh`, prints Markdown, and ends with `finish`.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
misses=0

# circuit FAMILY SIZE [values] writes $scratch/circuit, and sets $out to its output node.
circuit() {
    awk -f tests/bench/circuit.awk "$@" >"$scratch/circuit" || exit 1
    out=$(sed -n '1s/.* //p' "$scratch/circuit")
}

# measure RUNS INPUT COMMAND... sets $seconds and $megabytes, and leaves $scratch/output.
measure() {
    runs=$1 input=$2 && shift 2
    if ! figures=$("$MEASURE" "$runs" "$input" "$scratch/output" "$@" 2>"$scratch/errors"); then
        cat "$scratch/errors" >&2
        exit 1
    fi
    seconds=${figures% *} megabytes=${figures#* }
}

# number FORMAT FORMULA prints the value of a formula of awk.
number() {
    awk "BEGIN { printf \"$1\", ($2) }"
}

# The last measurement, as two cells of a table.
cells() {
    printf '%s ms | %s MB' "$(number %.1f "1000 * $seconds")" "$(number %.0f "$megabytes")"
}

# judge CONDITION sets $verdict.
judge() {
    if [ "$(number %d "$1")" = 1 ]; then verdict=met; else verdict=missed misses=$((misses + 1)); fi
}

finish() {
    echo
    [ "$misses" = 0 ]
}
