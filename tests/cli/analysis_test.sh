# tf, analyze, impedance, equations and check: each stamp, and what elements stand as.
. tests/cli/lib.sh

# on NETLIST COMMAND ARGUMENT...
on() {
    lines=$1 command=$2 && shift 2
    netlist "$lines" | elab "$command" - "$@"
}

# One stamp at a time.
prints 'v(2)/V1 = Z2/(Z1 + Z2)' on 'V1 1 0|Z1 1 2|Z2 2 0' tf V1 2
prints 'v(2)/V1 = Y1/(Y1 + Y2)' on 'V1 1 0|Y1 1 2|Y2 2 0' tf V1 2
prints 'i(W1)/V1 = 1/R1' on 'V1 1 0|W1 1 2|R1 2 0' tf V1 'i(W1)'
prints 'v(1)/I1 = -R1' on 'I1 1 0|R1 1 0' tf I1 1
prints 'i(V1)/V1 = -C1*s' on 'V1 1 0|C1 1 0' tf V1 'i(V1)'
prints 'v(2)/V1 = -E1' on 'V1 1 0|E1 2 0 0 1' tf V1 2
prints 'v(2)/V1 = -G1*R1' on 'V1 1 0|G1 2 0 1 0|R1 2 0' tf V1 2
prints 'v(2)/V1 = C1*H1*s' on 'V1 1 0|C1 1 0|H1 2 0 C1' tf V1 2
prints 'v(2)/I1 = -F1*R2' on 'I1 0 1|R1 1 0|F1 2 0 I1|R2 2 0' tf I1 2
prints 'v(2)/V1 = A/(A + 1)' on 'V1 1 0|O1 1 2 2 A' tf V1 2
prints 'v(out)/v(in) = -R2/R1' elab tf examples/inverting_amplifier.circ in out
prints 'Z(V1) = N1^2*R1' on 'V1 1 0|N1 1 0 2 0|R1 2 0' impedance V1
prints 'v(2)/V1 = 1' on 'V1 1 0|L1 1 0 1|L2 2 0 4|K1 L1 L2 0.5' tf V1 2 -n
prints 'v(2)/V1 = exp(-T*s)' on 'V1 1 0|T1 1 0 2 0 z0=R td=T|R1 2 0 R' tf V1 2

# A denominator is mostly positive.
prints 'v(3)/v(1) = A*R2/(R1 - A*R1 + R2)' on 'V1 1 0|R1 1 2|R2 2 3|E1 3 0 2 0 A' tf 1 3
prints 'i(L1)/V1 = (L2*s + R1)/(L1*s*(L2*s - K1^2*L2*s + R1))' \
    on 'V1 1 0|L1 1 0|L2 2 0|K1 L1 L2|R1 2 0' tf V1 'i(L1)'

# Zero values are shorts and opens.
prints 'v(2)/V1 = 1' on 'V1 1 0|R1 1 2 0|R2 2 0' tf V1 2 -n
prints 'i(L1)/V1 = 1/R2' on 'V1 1 0|L1 1 2 0|R2 2 0|C1 2 0 0' tf V1 'i(L1)' -n
prints 'v(2)/V1 = 1' on 'V1 1 0|Z1 1 2 {(a+b)^2-a^2-2*a*b-b^2}|R2 2 0' tf V1 2

# Symbols or numbers.
divider='.param a=1k b={3*a}|V1 1 0|R1 1 2 a|R2 2 0 b'
prints 'v(2)/V1 = b/(a + b)' on "$divider" tf V1 2
prints 'v(2)/V1 = 3/4' on "$divider" tf V1 2 --numeric
prints 'v(2)/V1 = 3/4' on "$divider" tf V1 2 --set a=7
prints 'v(2)/V1 = 3000/(R1 + 3000)' on "$divider" tf V1 2 --keep r1
prints 'v(2)/V1 = R2/(R1 + R2)' on "$divider" tf V1 2 --names
prints 'v(2)/V1 = 2/3' on 'V1 1 0|R1 1 2 1k|R2 2 0 2*R1' tf V1 2 --set R1=5
prints 'v(1)/I1 = 2000' on 'I1 0 1|R1 2 0 1k|R2 1 0 2*R1' tf I1 1 -n
refuses 1 'did you mean R1?' on "$divider" tf V1 2 --set R11=1
refuses 1 'depend on each other' on 'V1 1 0|R1 1 2 R2|R2 2 0 R1' tf V1 2
refuses 1 'in the value of R1: division by zero' on 'V1 1 0|R1 1 0 1/a' tf V1 1 --set a=0

# Two quantities never share a symbol.
prints 'v(2)/V1 = R__/(R_ + R__)' on 'V1 1 0|R+ 1 2|R- 2 0' tf V1 2
prints 'v(2)/V1 = R1/(R1 + R1_)' on '.param R1=5|V1 1 0|R1 1 2 1k|R2 2 0 {R1}' tf V1 2

# What drives a ratio of probes.
prints 'v(2)/v(1) = R2/(R1 + R2)' on 'R1 1 2|R2 2 0' tf 1 2
prints 'v(3)/v(2) = R3/(R2 + R3)' on 'V1 1 0 AC|R1 1 2|R2 2 3|R3 3 4|V2 4 0 DC 5' tf 2 3
prints 'v(2)/v(1) = 0' on 'V1 1 0 AC 1|R1 1 2 1|R2 2 3 1|V2 3 0 AC 1 180' tf 1 2 -n
refuses 1 'V1 or V2 could each drive v(2)' on 'V1 1 0 DC 1|R1 1 2|R2 2 3|V2 3 0 DC 2' tf 2 3
refuses 1 'its input is zero' on 'V1 1 0 AC|R1 1 0|R2 2 0' tf 2 1

# Impedances.
prints 'Z(a,b) = R1*R2/(R1 + R2)' on 'R1 a b|R2 a b' impedance a b
prints 'Z(R2) = R1' on 'V1 1 0|R1 1 2|R2 2 0' impedance R2
prints 'Z(V1) = R1*(F1 + 1)' on 'V1 1 0|R1 1 0|F1 1 0 V1' impedance V1
refuses 1 'infinite' on 'I1 0 1|R1 1 0' impedance R1

# Sources in analyze.
mentions 'v(2) = 15/4' elab analyze examples/divider.circ -n
mentions 'v(1) = V1' on 'V1 1 0 SIN(0 1 1k)|R1 1 0' analyze
mentions 'v(1) = 5/s' on 'V1 1 0 STEP 5|R1 1 0' analyze -n
mentions 'v(1) = 2/(s + 1)' on 'C1 1 0 1 ic=2|R1 1 0 1' analyze -n
mentions 'i(C1) = -2/(s + 1)' on 'C1 1 0 1 ic=2|R1 1 0 1' analyze -n

# Unsolvable circuits are explained.
refuses 1 'Va, Vb and W1 form a loop' on 'Va 1 0|Vb 2 0|W1 1 2|Vc 3 2|R1 3 0' analyze
refuses 1 'V1 is shorted' on 'V1 1 1|R1 1 0' analyze
refuses 1 'L1 and V1 form a loop' on 'V1 1 0|L1 1 0 0' analyze -n
refuses 1 'current sources Ia and Ib join node mid' on 'Ia 0 mid|Ib mid 2|R1 2 0' analyze
refuses 1 'nodes a and b (at R2) are floating' on 'V1 1 0|R1 1 0|R2 a b' tf V1 1
refuses 1 'node c (at E1) is floating' on 'V1 1 0|E1 2 0 c 0' check
refuses 1 'nodes 2 and 3 (at N1 and R1) are floating' on 'V1 1 0|N1 1 0 2 3|R1 2 3' check
refuses 1 'no ground' on 'V1 a b|R1 a b' analyze
refuses 1 'op-amp O1 has no feedback' on 'V1 1 0|O1 1 0 2|R1 2 0' tf 1 2
refuses 1 'R1 and R2 cancel' on 'I1 0 1|R1 1 0 5|R2 1 0 -5' analyze -n
refuses 1 'did you mean out?' elab tf examples/rc_lowpass.circ in otu
refuses 1 'write v(C1) or i(C1)' elab tf examples/rc_lowpass.circ in C1
mentions 'only R2 touches node 3' on 'V1 1 0|R1 1 0|R2 1 3' check

mentions '["1/R1", "1"]' on 'V1 1 0|R1 1 0' equations --format json
mentions 'The currents that leave node out' elab tf examples/rc_lowpass.circ in out --steps

# The roots in a coupling meet those of its inductors.
netlist 'V1 1 0|L1 1 0|L2 2 0|K1 L1 L2 {M/sqrt(L1*L2)}' | prints 'v(2)/V1 = M/L1' elab tf - V1 2
netlist 'V1 1 0|L1 1 0 L|L2 2 0 {N^2*L}|K1 L1 L2 1' | prints 'v(2)/V1 = N' elab tf - V1 2 -n

# A passive network is checked without its equations, and only where that is a proof.
netlist 'V1 1 0|W1 1 2|R1 2 3 5|L1 3 0|C1 3 0 1u|I1 0 3' |
    mentions '"unknowns": 6' elab check - --format json
netlist 'V1 1 0|R1 1 2 1k|R2 2 0 -1k' | refuses 1 'cancel' elab check -
netlist 'V1 1 0|R1 1 0|W1 1 0' | refuses 1 'loop' elab check -
netlist 'V1 1 0|R1 1 0|L1 1 0 0' | refuses 1 'loop' elab check -
netlist 'V1 1 0|R1 1 0|I1 1 2' | refuses 1 'cut of current sources' elab check -
netlist 'V1 1 0|N1 1 0 2 3|R1 2 3' | refuses 1 'ground any one of its nodes' elab check -
mentions 'not infinity' elab tf examples/divider.circ 1 2 --set R2=inf

finish
