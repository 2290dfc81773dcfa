# draw: formats, words, hostile names and limits. The geometry is tested in io/draw/schematic.
. tests/cli/lib.sh

draws() {
    text=$1 lines=$2 && shift 2
    netlist "$lines" | mentions "$text" elab draw - "$@"
}

for file in examples/*.circ; do
    mentions '</svg>' elab draw "$file"
done

mentions '<svg xmlns="http://www.w3.org/2000/svg"' elab draw examples/divider.circ
mentions '<svg style=' elab draw examples/divider.circ --fragment
mentions '\documentclass' elab draw examples/divider.circ --format latex
prints '\begin{circuitikz}' sh -c 'elab draw examples/divider.circ --format latex --fragment | sed -n "1s/\[.*//p"'
succeeds elab draw examples/divider.circ -o "$scratch/divider.tex"
succeeds grep -q 'end{circuitikz}' "$scratch/divider.tex"
refuses 2 'SVG, or CircuiTikZ' elab draw examples/divider.circ --format json

# The picture in the manual is the one that the program draws.
prints "$(cat docs/images/sallen_key_schematic.svg)" elab draw examples/sallen_key.circ

# Values, and what controls a source.
draws '>4.7 kΩ<' 'V1 1 0|R1 1 0 4k7'
draws '>100 µF<' 'V1 1 0|C1 1 0 100u'
draws 'font-size="10" dy="3">π<' 'V1 1 0|R_pi 1 0'
draws '{0.5$\cdot$$v$(1, 2)}' 'V1 1 0|R1 1 2|R2 2 0|E1 3 0 1 2 0.5|R3 3 0' --format latex
draws '$\cdot$$i$($R_{1}$)}' 'V1 1 0|R1 1 0|F1 3 0 R1 beta|R3 3 0' --format latex
draws '{$K_{1}$ = 0.9}' 'V1 1 0|L1 1 0|L2 2 0|K1 L1 L2 0.9|R1 2 0' --format latex
draws ' couples ' 'V1 1 0|L1 1 0|L2 2 0|L3 3 0|K1 L1 L2 L3'

# A source or diode is drawn from its first node to its second.
draws '(0,0) to[V] (0,-80)' 'V1 1 0|R1 1 0' --format latex
draws '(0,-80) to[V] (0,0)' 'V1 0 1|R1 1 0' --format latex
draws '(0,-80) to[I] (0,0)' 'I1 0 1|R1 1 0' --format latex
draws '(100,0) to[D*] (20,0)' 'V1 1 0|D1 2 1|R1 2 0' --format latex
draws 'node[pnp]' 'V1 b 0 AC|Q1 b c 0 pnp|R1 c 0' --format latex

hostile='V1 </script> 0|R1 </script> a_b%|E1 c 0 a_b% 0 2|R2 a_b% 0'
draws '>&lt;/script&gt;<' "$hostile"
netlist "$hostile" | prints 0 sh -c 'elab draw - | grep -c "</script" || :'
draws '{a\_b\%}' "$hostile" --format latex
draws '$v$(a\_b\%)' "$hostile" --format latex

ladder() {
    awk -v n="$1" 'BEGIN { for (i = 1; i <= n; i++) printf "R%d %d %d\n", i, i, i % 2 ? 0 : i - 1 }'
}
ladder 500 | mentions '</svg>' elab draw -
ladder 501 | refuses 1 'has 501 elements, and the limit for a schematic is 500' elab draw -
netlist "R1 $(printf '%0101d' 1) 0" | refuses 1 'longer than the limit' elab draw -

finish
