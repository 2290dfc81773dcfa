# elab run, and the prompt on a pipe.
. tests/cli/lib.sh

script() {
    netlist "$1" >"$scratch/test.elab"
}

netlist 'V1 1 0 AC|R1 1 1000000 1k|C1 1000000 0 1u' >"$scratch/rc.circ"

# Paths in a script are taken from its folder, and those among its arguments from ours.
script 'print(tf(circuit("rc.circ"), 1, 1000000), tf("rc.circ", V1, v(1000000), numeric=true))'
prints '1/(C1*R1*s + 1) 1000/(s + 1000)' elab run "$scratch/test.elab"
script 'print(length(circuit(args[1])), 2*args[2])'
prints '4 9400' elab run "$scratch/test.elab" examples/rlc.circ 4k7

# As editors save it: with CR alone, in UTF-16, in Latin-1. Strings keep their signs.
printf '# remark\rprint(2)\r' >"$scratch/test.elab"
prints 2 elab run "$scratch/test.elab"
printf '\377\3761\000+\0002\000\r\000\n\000' >"$scratch/test.elab"
prints 3 elab run "$scratch/test.elab"
printf 'print(2\265*1meg)\n' >"$scratch/test.elab"
prints 2 elab run "$scratch/test.elab"
script 'print("“a” – b")'
prints '“a” – b' elab run "$scratch/test.elab"

script 'top = 100|print(ac("rc.circ", V1, 1000000, sweep=[0, 2*top, 5], numeric=true).points[2].frequency)'
prints 50 elab run "$scratch/test.elab"

# Results have the fields of their JSON.
script 'print(ports("rc.circ", 1000000, param=y).matrix[1, 1], calc(x + x).expression, poles(1/(s^2 - 2)).poles[1].exact^2)'
prints '(C1*R1*s + 1)/R1 2*x 2' elab run "$scratch/test.elab"

netlist 'double(x) = 2*x|loaded = true' >"$scratch/library.elab"
script 'run("library.elab")|print(double(4), loaded)'
prints '8 true' elab run "$scratch/test.elab"
script 'run("test.elab")'
refuses 1 limit elab run "$scratch/test.elab"

script 'c = circuit("rc.circ")|export(tf(c, 1, 1000000), args[1] + "/H.tex")|export(short(c, R1), args[1] + "/short.circ")'
prints '' elab run "$scratch/test.elab" "$scratch"
mentions '\frac{1}' cat "$scratch/H.tex"
mentions 'C1 1 0' elab list "$scratch/short.circ"

script 'x^2'
mentions 'x^{2}' elab run "$scratch/test.elab" --format latex
script 'tf(circuit("rc.circ"), 1, 1000000, format=json)'
mentions '"numerator": "1"' elab run "$scratch/test.elab"

# Nothing runs until all has been parsed; but what ran before a later error has been shown.
script 'print(1)|x = )'
refuses 1 'test.elab:2:5:' elab run "$scratch/test.elab"
script 'print(1)|tf(circuit("rc.circ"), 1, 2, numerc=true)'
prints '1' sh -c "! elab run '$scratch/test.elab'"
mentions 'test.elab:2:1:' sh -c "! elab run '$scratch/test.elab'"
echo kept >"$scratch/out.txt"
refuses 1 numeric elab run "$scratch/test.elab" -o "$scratch/out.txt"
prints kept cat "$scratch/out.txt"
script 'circuit("absent.circ")'
refuses 1 absent.circ elab run "$scratch/test.elab"

netlist 'x = 2|for k in [1, 2]|k*x|end|x + 1|ans^2|quit|9' | prints "$(netlist '2|4|3|9')" elab
netlist 'x = 2|1/0|x' | prints 2 sh -c '! elab'
netlist 'if true' | refuses 1 "has no 'end'" elab
netlist 'tf rc.circ 1 2' | refuses 1 'write tf(...)' elab
netlist 'help tf' | mentions 'tf(CIRCUIT, IN, OUT' elab
netlist 'help functions' | mentions 'factor(f)' elab
netlist 'help fctor' | refuses 1 'did you mean factor' elab

finish
