. tests/cli/lib.sh

# holds FILE TEXT...
holds() {
    file=$1 && shift
    for words; do
        if grep -qF -- "$words" "$file"; then pass; else flunk "$file lacks: $words"; fi
    done
}

# lacks FILE TEXT...
lacks() {
    file=$1 && shift
    for words; do
        if [ ! -s "$file" ] || grep -qF -- "$words" "$file"; then flunk "$file holds: $words"; else pass; fi
    done
}

page=$scratch/page.html
paper=$scratch/paper.tex

succeeds elab report examples/sallen_key.circ -o "$page"
holds "$page" 'takes Vin as the input and v(out) as the output' '<figure id="schematic">' \
    'R1 in mid 10k' '<math' 'is stable' '<figure id="bode">' '<figure id="poles">' \
    '<figure id="step">' '{"name":"C1","unit":"F","value":2e-8}'
lacks "$page" 'class="note">No' ' src=' 'href="http' '@import'

succeeds elab report examples/sallen_key.circ Vin mid --set C1=40n -o "$paper"
holds "$paper" '\documentclass' '\begin{circuitikz}' '\begin{tikzpicture}' 'v(mid)' '\end{document}'
lacks "$paper" 'was named' '<div'

# The guesses.
netlist 'Vcc vcc 0 DC 9|Vs a 0 AC 1|R1 a b 1k|R2 b c 1k|C1 c 0 1u|R3 vcc b 1k' >"$scratch/a.circ"
mentions 'takes Vs as the input and v(c) as the output' elab report "$scratch/a.circ"
netlist 'R1 1 2 1k|R2 2 3 2k|O1 0 2 3|R3 3 4 1k|R4 4 0 1k' >"$scratch/b.circ"
mentions 'takes v(1) as the input and v(3) as the output' elab report "$scratch/b.circ"

# A part that cannot be made leaves a note, and the rest stands.
netlist 'V1 1 0|R1 1 2|C1 2 0' | elab report - >"$page"
holds "$page" 'No numbers and no plots: a plot needs numbers' '<h2>Stability</h2>' '<math'
lacks "$page" 'id="model"' 'No poles and zeros'
netlist 'V1 1 0 1|V2 1 0 2|R1 1 0 1' | elab report - >"$page"
holds "$page" 'No transfer function: ' 'V2 1 0'
awk 'BEGIN { print "V1 0n 0 AC 1"
             for (i = 0; i < 300; i++) printf "R%d %dn %dn 1k\nC%d %dn 0 1n\n", i, i, i + 1, i, i + 1 }' |
    elab report - V1 5n >"$page"
holds "$page" 'No schematic: ' 'No formula in symbols: ' 'No sliders: ' '<figure id="bode">' \
    'the rest is left out'
awk 'BEGIN { print "V1 0n 0 AC 1"
             for (i = 0; i < 8; i++) printf "R%d %dn %dn 1k\nC%d %dn 0 1n\n", i, i, i + 1, i, i + 1 }' |
    elab report - >"$page"
holds "$page" 'in nested form'
lacks "$page" 'too long to typeset'
netlist 'V1 1 0 AC 1|R1 1 2 -1k|C1 2 0 1u' | elab report - >"$page"
holds "$page" 'is unstable'
mentions 'pair of poles' elab report examples/ua741_small_signal.circ V1 24 --format latex
mentions 'Note: this is for small signals' elab report examples/common_emitter.circ

# Names, titles and comments stay text.
netlist 'V1 a_b% 0 AC 1|R</script> a_b% </script> 1k|C1 </script> 0 1u' >"$scratch/odd.circ"
elab report "$scratch/odd.circ" --title '<b>\input{x}' -o "$page"
holds "$page" '<h1>&lt;b&gt;' 'v(&lt;/script&gt;)' '"name":"R\u003c'
prints 2 grep -c '</script>' "$page"
elab report "$scratch/odd.circ" --title '<b>\input{x}' -o "$paper"
lacks "$paper" '\input' 'a_b%'
netlist 'V1 =in 0 AC 1|R1 =in =1+1 1k|C1 =1+1 0 1u ic =2' >"$scratch/sum.circ"
prints "$(netlist 'V1 =in 0 AC 1|R1 =in =1+1 1k|C1 =1+1 0 1u ic=2')" elab list - <"$scratch/sum.circ"
mentions 'v(=1+1)' elab report "$scratch/sum.circ" V1 =1+1
mentions 'nodes.=1+1.re,' elab phasors "$scratch/sum.circ" --freq 1k --format csv
netlist 'R1 a =1+1 2|R2 =1+1 0 3' | prints 'Z(a) = 5' elab impedance - a -n
netlist 'C1 a ic =3' | refuses 1 'C1 needs 2 nodes' elab list - --dialect native

cat >"$scratch/notes.elab" <<'END'
# A <first> look.
#
# Some prose & more,
# on two lines.
## A heading
H = 1/(s + 1)
H
plot(bode, H)
draw("a.circ")
print("<svg onload=x>", args)
END
succeeds elab report "$scratch/notes.elab" one -o "$page"
holds "$page" '<h1>A &lt;first&gt; look</h1>' '<p>Some prose &amp; more,' '<h2>A heading</h2>' \
    '<pre class="source">H = 1/(s + 1)' '<mfrac>' '−3 dB at 1 rad/s' '&lt;svg onload=x&gt;' one
prints 2 grep -c '<figure>' "$page"
succeeds elab report "$scratch/notes.elab" -o "$paper"
holds "$paper" '\section*{A heading}' '\begin{tikzpicture}' '\begin{circuitikz}' '\frac{1}{s + 1}'

echo 'x = 1/0' >"$scratch/bad.elab"
refuses 1 'bad.elab:1' elab report "$scratch/bad.elab"
refuses 1 'nowhere' elab report examples/rlc.circ Vin nowhere
refuses 1 'R9' elab report examples/rlc.circ --set R9=1
refuses 2 'HTML, or LaTeX' elab report examples/rlc.circ --format json
refuses 2 'is for netlists' elab report "$scratch/notes.elab" --numeric

finish
