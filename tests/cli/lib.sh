# What every shell test shares. A test runs from the project's root, starts with
# `. tests/cli/lib.sh`, makes its checks, and ends with `finish`. `elab` is on its PATH, and
# $scratch is an empty folder of its own.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$scratch.out" "$scratch.err" "$scratch.log"' EXIT
PATH=$(dirname "$ELAB"):$PATH
: >"$scratch.log"

# The verdicts go to a file, so that a check may stand at the end of a pipe.
pass() {
    echo pass >>"$scratch.log"
}

flunk() {
    echo fail >>"$scratch.log"
    printf 'FAIL %s: %s\n' "$0" "$1"
}

# netlist 'R1 1 0|C1 1 0' prints those lines.
netlist() {
    printf '%s\n' "$1" | tr '|' '\n'
}

capture() {
    "$@" >"$scratch.out" 2>"$scratch.err"
    status=$?
}

report() {
    flunk "$1
  exit $status; output: $(head -c 1500 "$scratch.out")
  errors: $(head -c 1500 "$scratch.err")"
}

# prints TEXT COMMAND...: it succeeds and prints exactly TEXT.
prints() {
    wanted=$1 && shift && capture "$@"
    if [ "$status" = 0 ] && [ "$(cat "$scratch.out")" = "$wanted" ]; then pass; else report "$*
  wanted: $wanted"; fi
}

# mentions TEXT COMMAND...: it succeeds, and TEXT is in what it prints or notes.
mentions() {
    wanted=$1 && shift && capture "$@"
    if [ "$status" = 0 ] && grep -qF -- "$wanted" "$scratch.out" "$scratch.err"; then pass; else report "$*
  wanted a mention of: $wanted"; fi
}

# refuses STATUS TEXT COMMAND...: it exits so, prints no result, and its message holds TEXT.
refuses() {
    code=$1 wanted=$2 && shift 2 && capture "$@"
    if [ "$status" = "$code" ] && [ ! -s "$scratch.out" ] && grep -qF -- "$wanted" "$scratch.err"; then
        pass
    else
        report "$*
  wanted exit $code and: $wanted"
    fi
}

# succeeds COMMAND...
succeeds() {
    capture "$@"
    if [ "$status" = 0 ]; then pass; else report "$*"; fi
}

finish() {
    echo "Checks: $(grep -c . "$scratch.log"), Failures: $(grep -c fail "$scratch.log"), Errors: 0"
    grep -q pass "$scratch.log" && ! grep -q fail "$scratch.log"
}
