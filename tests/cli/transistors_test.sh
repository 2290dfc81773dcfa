# Operating points and small-signal models.
. tests/cli/lib.sh

# on 'LINE|LINE' COMMAND ARGUMENTS...: runs the command on that netlist.
on() {
    lines=$1 command=$2 && shift 2
    netlist "$lines" | elab "$command" - "$@"
}

clamp='V1 1 0 DC|R1 1 2|D1 2 0'
refuses 1 '--assume D1=on' on "$clamp" dc
mentions 'v(2) = 0.7' on "$clamp" dc --assume D1=on
mentions 'D1: on' on "$clamp" dc --set V1=5
mentions 'v(2) = V1' on "$clamp" dc --set D1=0 --assume D1=off
refuses 1 'does not hold' on "$clamp" dc --set V1=5 --assume D1=off
refuses 1 'its states are off and on' on "$clamp" dc --assume D1=active
refuses 1 'nothing limits its current' on 'V1 1 0 5|D1 1 0' dc
refuses 1 'reverse current' on 'I1 0 1 5|D1 0 1' dc
mentions 'i(D2) = 0.00215' on 'V1 1 0 5|R1 1 2 1k|D1 2 0|D2 2 0' dc
mentions 'i(R1) = 0' on 'V1 1 0 -5|D1 1 2|D2 2 3|R1 3 0 1k' dc
mentions 'v(4) = 4' on 'V1 1 0 -2|R1 1 2 1k|R2 2 4 2k|O1 0 2 3|D1 3 4|D2 2 3' dc
mentions 'v(2) ≈ 0.333333333333' on 'V1 1 0 1|R1 1 2 2|R2 2 0 1' dc --float
refuses 1 'node 2 (at C1 and C2) is floating' on 'V1 1 0 5|C1 1 2|C2 2 0' dc
refuses 1 'L1 and V1 form a loop' on 'V1 1 0 5|L1 1 0' dc

stage='VCC 1 0 10|RB 1 b 930k|RC 1 c 5k'
mentions 'vce = 5 V' on "$stage|Q1 b c 0 100|Co c out|L1 1 x|L2 1 x" bias
mentions 'ic = beta_Q1/100000' on "$stage|Q1 b c 0" bias
mentions 'region: saturation' on "$stage|Q1 b c 0" bias --set beta_Q1=500
mentions 'region: cut-off' on "$stage|Q1 b c 0 100" bias --set VCC=0.5
mentions 'region: reverse-active' on "$stage|Q1 b 0 c 100" bias
mentions 'vce = 5 V' on 'VCC 1 0 -10|RB 1 b 930k|RC 1 c 5k|Q1 b c 0 100 pnp' bias
mentions 'i(Q1) = -0.001' on 'VCC 1 0 -10|RB 1 b 930k|RC 1 c 5k|Q1 b c 0 100 pnp' dc
pair='VCC 1 0 10|R1 1 a 5k|R2 1 b 5k|Q1 0 a e 99|Q2 0 b e 99|I1 e 0 2m'
mentions 'i(R1) = 0.00099' on "$pair" dc
mentions 'i(Q2) = 0.0049' on 'V1 1 0 10|R1 1 c 1k|R2 1 a 10k|R3 1 b 10k|Q1 a c 0 99|Q2 b c 0 99' dc
mentions 'edge of conduction' on 'I1 0 b 1m|V1 c 0 5|Q1 b b 0 99|Q2 b c e 99|R1 e 0 1k' bias
refuses 1 'no transistor' on 'R1 1 0' bias

mos='VDD 1 0 5|VG g 0 DC|RD 1 d|M1 g d 0 2m vth=1'
mentions 'id = (VG - 1)^2/1000' on "$mos" bias
mentions 'region: cut-off' on "$mos" bias --set VG=0.5
mentions 'vds = 1 V' on "$mos" bias --set VG=3.5,RD=1k
mentions 'region: triode' on "$mos" bias --set VG=3.5,RD=1k
refuses 1 'does not hold' on "$mos" bias --set VG=3.5,RD=1k --assume M1=saturation
mentions 'i(M2) = 2*I1' on 'V1 b 0 DC|I1 0 a DC|M1 a a 0 k|M2 a b 0 2*k' dc
mentions 'change places in M1' on 'V1 1 0 5|R1 1 d 1k|M1 1 0 d 1m' bias
mentions 'leaves some voltage open' on 'V1 1 0 4|V2 g 0 2|M1 g d 0 1m|M2 g d 1 1m pmos' bias
refuses 1 'more current is forced through M1' on 'V1 g 0 1|I1 0 d 1|M1 g d 0 1m' bias

amp='Vi 1 0 DC 2 AC 1|VCC 5 0 10|RB 1 2 100k|RC 5 3 3k|Q1 2 3 0 100'
prints 'v(3)/Vi = -50/17' on "$amp" tf Vi 3 --numeric
prints 'v(3)/v(1) = -50/17' on 'Vi 1 0 2|VCC 5 0 10|RB 1 2 100k|RC 5 3 3k|Q1 2 3 0 100' tf 1 3 -n
prints 'v(3)/VCC = 1' on "$amp" tf VCC 3 --numeric
prints 'v(3)/Vi = -75/26' on "$amp" tf Vi 3 --numeric --set Vi=1.35
prints 'v(3)/Vi = -25/17' on "$amp" tf Vi 3 --numeric --set Q1=50
prints 'Z(3) = 1500' on "$amp" impedance 3 --numeric --set R_o_Q1=3k
prints 'Z(3) = RC' on "$amp" impedance 3 --no-early
mentions 'v(5) = 0' on "$amp" analyze --numeric --set VCC=12
mentions 'replaced by the hybrid-pi model' on "$amp" tf Vi 3
mentions 'Q1 (saturation)' on "$amp" tf Vi 3 --set RC=30k
prints 'v(3)/v(1) = -G_Q1*RC' on 'V1 1 0 AC|RC 3 0|Q1 1 3 0' tf 1 3 --numeric
mentions 'R_pi_Q1 1 0 2k' on 'V1 1 0 AC|RC 3 0|Q1 1 3 0 100 gm=50m' hybrid-pi
mentions 'C_gd_M1 g d' on 'V1 g 0 AC|RD d 0|M1 g d 0' hybrid-pi --model hf
mentions 'F1 0 3 R_d_D1 2' on 'V1 1 0 5|R1 1 2 1k|D1 2 0 ron=10|F1 0 3 D1 2|R3 3 0 1' hybrid-pi

netlist 'amplifier|I1 0 b 13u|V1 c 0 5|Q1 c b 0 N|.model N NPN(BF=200 VAF=52 RB=10 CJE=1p CJC=2p TF=1n)' \
    >"$scratch/amp.cir"
mentions 'hand-analysis models' elab bias "$scratch/amp.cir"
for line in 'R_b_Q1 b b_Q1 10' 'R_pi_Q1 b_Q1 0 2k' 'C_pi_Q1 b_Q1 0 101p' 'C_mu_Q1 b_Q1 0 2p'; do
    mentions "$line" elab hybrid-pi "$scratch/amp.cir" --model hf
done
mentions 'r_o = 20000 ohm' elab bias "$scratch/amp.cir"
# Without an Early voltage there is no r_o in a numeric result, also through a pipe.
netlist 'VC 1 0 12|Vs 2 0 AC 1|VB 3 2 3|RB 3 b 200k|RC 1 c 2.2k|Q1 b c 0 100' |
    elab hybrid-pi - >"$scratch/model.circ" 2>/dev/null
prints 'v(c)/Vs = -1265/1163' elab tf "$scratch/model.circ" Vs c -n
prints 'Z(c) = R_o_Q1*RC/(R_o_Q1 + RC)' elab impedance "$scratch/model.circ" c
prints 'Z(c) = 2200*R_o_Q1/(R_o_Q1 + 2200)' elab impedance "$scratch/model.circ" c --keep R_o_Q1
prints 'Z(c) = 1100' elab impedance "$scratch/model.circ" c -n --set R_o_Q1=2.2k
netlist 'V1 1 0 1|R1 1 2 2|R2 2 0 1' | mentions 'v(2) = 1/3 ≈ 0.333333' elab dc -

finish
