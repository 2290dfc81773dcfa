#!/bin/sh
# Runs the test programs and scripts that it is given, and adds up their counts. Each must print a
# line "Checks: N, Failures: N, Errors: N", as Check does; one that does not has failed.

log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0

for test in "$@"; do
    case $test in
    *.sh) sh "$test" ;;
    *) "$test" ;;
    esac >"$log" 2>&1 </dev/null
    status=$?
    counts=$(sed -n 's/.*Checks: \([0-9]*\), Failures: \([0-9]*\), Errors: \([0-9]*\).*/\1 \2 \3/p' "$log")
    read -r checks failures errors <<END
${counts:-0 0 0}
END
    bad=$((failures + errors))
    passed=$((passed + checks - bad))
    if [ "$status" = 0 ] && [ "$bad" = 0 ] && [ "$checks" != 0 ]; then
        printf 'ok    %5d  %s\n' "$checks" "$test"
    else
        cat "$log"
        printf 'FAILED       %s\n' "$test"
        failed=$((failed + (bad > 0 ? bad : 1)))
    fi
done

echo "$passed passed, $failed failed"
[ "$failed" = 0 ] && [ "$passed" != 0 ]
