# Short formulas for the gain of a uA741.
. tests/bench/lib.sh

# field KEY prints the first number of that name in the last output.
field() {
    tr ',' '\n' <"$scratch/output" | sed -n "s/.*\"$1\": *\([0-9.e+-]*\).*/\1/p" | head -1
}

# approximate BAND ERROR SYMBOLS: in at most so many symbols, 5 s and 512 MB.
approximate() {
    measure 3 examples/ua741_small_signal.circ \
        "$ELAB" approx - V1 24 --band "$1" --error "$2" --format json
    symbols=$(field symbols) error=$(field error)
    judge "$symbols <= $3 && $error <= $2 && $seconds < 5 && $megabytes < 512"
    echo "| \`--band $1 --error $2\` | $symbols | $(number %.1f "100 * $error")% | $(cells) |" \
        "$3 symbols, 5 s, 512 MB | $verdict |"
}

echo '| `approx` of the uA741 | symbols | error | elab | memory | target | |'
echo '| --- | --: | --: | --: | --: | --: | --- |'
approximate 1k:100k 0.1 60
approximate 0.1:100k 0.2 400
finish
