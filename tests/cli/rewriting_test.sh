# Edits, simplification, equivalents and design equations.
. tests/cli/lib.sh

# on 'LINE|LINE' COMMAND ARGUMENTS...: runs the command on that netlist.
on() {
    lines=$1 command=$2 && shift 2
    netlist "$lines" | elab "$command" - "$@"
}

# gives 'LINE|LINE' COMMAND...
gives() {
    result=$(netlist "$1") && shift
    prints "$result" "$@"
}

divider='V1 1 0 5|R1 1 2 1k|R2 2 0 3k'
sensed='V1 1 0 5|R1 1 2 1k|E1 3 0 2 0 5|R3 3 0'
mirrored='V1 1 0 5|Vs 1 2 0|R1 2 0 1k|F1 0 3 Vs 2|R2 3 0'
coupled='V1 1 0 AC|L1 1 2 1|L2 2 0 1|L3 3 0 1|R1 3 0|K1 L2 L3 0.5'

gives "$divider|C1 2 0 1u" on "$divider" add C1 2 0 1u
gives "$divider|C1 2 0|L1 2 0" on "$divider" add 'C1 2 0' 'L1 2 0'
refuses 1 R1 on "$divider" add 'R1 2 0'
gives 'V1 1 0 5|R1 3 2 1k|R2 2 0 3k|V2 1 3 DC 1' on "$divider" insert R1 'V2 DC 1' --at 1
gives 'Q1 b c e|RE e 0 1k' on 'Q1 b c 0' insert Q1 'RE 1k' --at 0 --node e
refuses 1 '--at' on 'Q1 b c 0' insert Q1 'RE 1k'
refuses 1 'node 1 already' on "$divider" insert R1 L1 --node 1
refuses 2 two-terminal on "$divider" insert R1 Q1
gives 'V1 1 0 5|E1 3 0 1 0 5|R3 3 0' on "$sensed" short R1
gives 'V1 out 0|R2 out 0' on 'V1 1 0|R1 1 out|R2 out 0' short R1
mentions 'V1 is now short-circuited' on "$divider" short R1 R2
refuses 1 'node 2 controls E1' on "$sensed" open R1
gives 'V1 1 0 5|R3 3 0' on "$sensed" remove R1 E1
for edit in remove open short; do
    refuses 1 'its current controls F1' on "$mirrored" $edit Vs
    refuses 1 'coupled by K1' on "$coupled" $edit L2
    refuses 2 ELEMENT on "$divider" $edit
done
refuses 1 'two terminals' on 'Q1 b c 0' short Q1
gives '.param R1=1k|R2 1 0 2*R1' on 'R1 1 0 1k|R2 1 0 2*R1' remove R1
gives '.param a=3|V1 1 0|R1 1 0 a|C1 1 0 1u ic=2' \
    on '.param a=2|V1 1 0 5|R1 1 0 a|C1 1 0' set a=3 C1.ic=2 V1= C1 1u
refuses 1 'did you mean R1' on 'R1 1 0' set R2=3
refuses 1 'no setting ic' on 'R1 1 0' set R1.ic=3
refuses 1 R1 on 'R1 1 0 1|R2 1 0 2*R1' set R1=R2
gives 'V1 1 0|R4 1 0' on 'V1 1 0|R1 1 2|R2 2 3|R3 3 3|R4 1 0' trim
gives 'V1 1 0|R1 1 2' on 'V1 1 0|R1 1 2|R2 2 3' trim --preserve 2
gives "$sensed" on "$sensed" trim
gives 'V1 1 0|R1 1 2|E1 3 0 2 1' on 'V1 3 0|R1 3 10|E1 out 0 10 3' clean

gives 'V1 1 0|R_eq1 1 0 {R2 + 1000}' on 'V1 1 0|R1 1 2 1k|R2 2 0' simplify
gives 'V_eq1 2 0 DC 2|R1 2 0' on 'V1 1 0 DC 5|V2 1 2 DC 3|R1 2 0' simplify
gives 'V1 1 0 DC 5|V2 2 1 AC 3|R1 2 0' on 'V1 1 0 DC 5|V2 2 1 AC 3|R1 2 0' simplify
gives 'V1 1 0|R_eq1 1 2_eq 3|C1 2_eq 0' on 'V1 1 0|R1 1 2 1|C1 2 3|R2 3 0 2' simplify
gives 'I1 0 1 STEP 1|C_eq1 1 0 1 ic=-1' on 'I1 0 1 STEP 1|C1 1 2 2 ic=1|C2 0 2 2 ic=2' simplify
gives 'I1 0 1 DC 1|C1 1 0 2 ic=1|C2 1 0 2' on 'I1 0 1 DC 1|C1 1 0 2 ic=1|C2 1 0 2' simplify
gives 'V1 1 0|R1 1 0 1|R2 1 0 -1' on 'V1 1 0|R1 1 0 1|R2 1 0 -1' simplify
gives 'V1 1 0|R_eq2 1 0 {R1 + R_eq1}' on 'V1 1 0|R1 1 2|W1 2 3|R_eq1 3 0' simplify
gives "$coupled" on "$coupled" simplify
gives 'V1 1 0|R_eq1 1 3 3|RL 3 0 4' on 'V1 1 0|R1 1 2 1|R2 2 3 2|RL 3 0 4' simplify --preserve RL
refuses 1 'no node 9' on "$divider" simplify --preserve 9
prints 'R1 and R2 are in series' on 'V1 1 0|R1 1 2|C1 2 3|C2 2 3|R2 3 0' connection R1 R2
prints 'C1 and C2 are in parallel' on 'V1 1 0|R1 1 2|C1 2 3|C2 3 2|R2 3 0' connection C1 C2
prints 'R1 and R2 are neither in series nor in parallel' elab connection examples/bridge.circ R1 R2
prints 'R1, R2 and R5 are in wye' elab connection examples/bridge.circ R1 R2 R5
refuses 1 "which 'delta' transforms" elab wye examples/bridge.circ R1 R2 R5
refuses 1 'is ground' on 'R1 1 0|R2 2 0|R3 3 0' delta R1 R2 R3
refuses 1 'add up to 0' on 'R1 1 2 1|R2 2 0 1|R3 0 1 -2' wye R1 R2 R3

gives 'V1 1 0 DC 2|R1 1 0' on 'V1 1 0 SIN(2 1 50)|L1 1 2|R1 2 0|C1 2 0|I1 2 0 AC 1' dc-eq
gives 'V1 1 0 1|Z1 1 0 5' on 'V1 1 0 1|T1 1 0 2 0 z0=50 td=1n|Z1 2 0 {5+s}|Z2 2 0 1/s' dc-eq
gives 'V1 1 0 AC 1|R1 1 0' on 'V1 1 0 DC 5 AC 1|R1 1 2|V2 2 0 DC 3|I1 1 0 DC 1' ac-eq
gives 'W_Vs 0 2|R1 2 0 1k|F1 0 3 W_Vs 2|R2 3 0' on "$mirrored" kill-sources
refuses 1 'not an independent source' on "$mirrored" kill-sources --except F1

gives 'Vth 1 0 DC 5|RL 1 0' on 'V1 1 0 5|RL 1 0' thevenin RL
refuses 1 "which 'thevenin' gives" on 'V1 1 0 5|RL 1 0' norton RL
refuses 1 "which 'norton' gives" on 'I1 0 1 5|RL 1 0' thevenin RL
gives 'Vth th 0 DC 0|Zth th 1 -1k' on 'R1 1 0 1k|G1 0 1 1 0 2m' thevenin 1 0
gives 'Vth th 0 DC 3.75|Zth th 2 750|D1 2 0' on "$divider|D1 2 0" thevenin D1
refuses 1 'K1 couples it' on "$coupled" thevenin L3
refuses 1 'two terminals' on "$divider" norton 2 2

prints 'R2 = 1000*a [ohm]' on "$divider" solve --for R2 --given 'v(2)=a*v(R1)'
gives 'R1 = 3 ohm|R2 = 2 ohm' on "$divider" solve --for R1,R2 --given 'v(2)=2' 'i(R1)=1'
prints 'a = 2' on 'V1 1 0 6|R1 1 2 a|R2 2 0 a^2' solve --for a --given 'v(2)=4'
prints 'R1 = 300 ohm' on 'V1 1 0 5|R1 1 2|D1 2 0 2' solve --for R1 --given 'i(D1)=10m'
prints 'Q1 = 50' elab solve examples/common_emitter.circ --for Q1 --given 'i(Q1)=1.15m'
prints 'O1 = 9' on 'V1 1 0 1|O1 1 2 2|R1 2 0 1' solve --for O1 --given 'v(2)=0.9'
prints 'R_S = 2000 ohm' elab solve examples/common_source.circ --for R_S --given 'i(M1)=1m'
mentions 'needs a negative R2' on "$divider" solve --for R2 --given 'v(2)=7'
refuses 1 'too few conditions' on "$divider" solve --for R1,R2 --given 'v(2)=2'
refuses 1 'no solution' on "$divider" solve --for R2 --given 'v(2)=5'
refuses 1 'no real values' on "$divider" solve --for R2 --given 'v(2)*i(R2)=1'
refuses 1 'Q1 in its region' elab solve examples/common_emitter.circ --for R_B --given 'v(out)=0.1'
refuses 1 'the circuit has 2' elab solve examples/rlc.circ --for R1 --poles=-1,-2,-3
refuses 2 '--for' on "$divider" solve --given 'v(2)=2'
netlist 'V1 1 0|V2 2 1|R1 2 0' | mentions 'V_eq1 has a value, so it counts as DC' elab simplify -
netlist 'V1 1 0|R1 1 2|C1 2 0' | mentions 'Vth has a value, so it counts as DC' elab thevenin - C1

netlist 'V1 1 0 DC 1 AC 2|R1 1 0' >"$scratch/source.circ"
prints "$(netlist 'V1 1 0 STEP|R1 1 0')" elab set "$scratch/source.circ" V1=STEP
prints "$(netlist 'V1 1 0 AC 3|R1 1 0')" elab set "$scratch/source.circ" 'V1=ac 3'
prints "$(netlist 'V1 1 0 SIN(0 1 50)|R1 1 0')" elab set "$scratch/source.circ" 'V1=SIN(0 1 50)'

mentions 'elab remove FILE ELEMENT...' elab remove --help
for command in remove open short wye delta connection; do
    refuses 2 "$command needs ELEMENT" elab "$command" examples/bridge.circ
done

finish
