#!/bin/sh
# Opens reports in headless Chromium, each with check.js added, and reads the verdicts off the page.
. tests/cli/lib.sh

browser=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || command -v google-chrome)}
if [ -z "$browser" ]; then
    echo 'make test-browser needs chromium on PATH, or CHROMIUM=program' >&2
    exit 1
fi
# Chromium will not start its sandbox as root.
[ "$(id -u)" = 0 ] && as_root=--no-sandbox || as_root=

# browse NAME EXPECTED: checks the report in $scratch/page.html. EXPECTED is JavaScript.
browse() {
    {
        sed '/^<\/body>$/,$d' "$scratch/page.html"
        printf '<script>\nconst expected = %s;\n' "$2"
        cat tests/browser/check.js
        echo '</script></body></html>'
    } >"$scratch/checked.html"
    "$browser" --headless $as_root --disable-gpu --disable-quic --no-first-run --disable-sync \
        --disable-background-networking --disable-component-update --enable-logging=stderr \
        --window-size=500,900 --user-data-dir="$scratch/profile" \
        --dump-dom "file://$scratch/checked.html" >"$scratch/dom" 2>"$scratch/console"
    grep -q '^DONE' "$scratch/dom" || flunk "$1: the checks did not run: $(tail -n 3 "$scratch/console")"
    if grep ':CONSOLE' "$scratch/console"; then flunk "$1: the console is not empty"; else pass; fi
    grep -E '^(PASS|FAIL) ' "$scratch/dom" | while read -r verdict what; do
        if [ "$verdict" = PASS ]; then pass; else flunk "$1: $what"; fi
    done
}

# slide FILE IN OUT ELEMENT POSITION VALUE FREQUENCIES: at POSITION, the slider stands for VALUE.
slide() {
    succeeds elab report "$1" "$2" "$3" -o "$scratch/page.html"
    ac=$(elab ac "$1" "$2" "$3" --set "$4=$6" --freq "$7" --format json)
    roots=$(elab poles "$1" "$2" "$3" --set "$4=$6" --numeric --format json 2>/dev/null) || roots=null
    browse "$1" "{slider: '$4', position: $5, ac: $ac, roots: $roots}"
}

slide examples/sallen_key.circ Vin out C1 1 200n 150,350,360,5000
slide examples/rlc.circ Vin 3 R1 -2 10 2,15.9,16.2,400

netlist 'V1 in 0 AC 1|R1 in a 1k|L1 a 0 10m|L2 </script> 0 40m|K1 L1 L2 0.9|R2 </script> 0 5k' \
    >"$scratch/coupled.circ"
netlist 'C1 </script> 0 1n|O1 </script> b b {1e6/s}|R3 b 0 1k' >>"$scratch/coupled.circ"
slide "$scratch/coupled.circ" V1 '</script>' L2 -1 4m 2000,30000,400000

netlist 'V1 in 0 AC 1|R1 in a 20|T1 a 0 b 0 z0=50 td=1n|R2 b 0 20' >"$scratch/line.circ"
slide "$scratch/line.circ" V1 b R2 1 200 30meg,250meg,600meg

slide examples/ua741_small_signal.circ V1 24 R1 1 10k 3,400,200k

succeeds elab report examples/course/08_control.elab -o "$scratch/page.html"
browse notebook null

finish
