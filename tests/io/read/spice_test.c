/* SPICE decks and Lcapy's netlists. Each deck gets an empty title. */
#include "io/read/netlist_cases.h"

static const Reading decks[] = {
    /* Comments, separators and names. */
    {"R1 a 0 1k ; one|r2 A GND $ two|* three|+ 2k // four|R3 (a,0) 3k $five|R4 a \\\\|0 4k",
     "R1 a 0 1k|r2 a 0 2k|R3 a 0 3k|R4 a 0 4k", NULL},
    {"R1 $N_0001 in+ 1|R2 Net-_C1-Pad1_ /out 1|R3 1a R1 1|R§4 Net-(R1-Pad1) \"/a b\" 1|E1 1 0 "
     "$N_0001 $N_0002 2",
     "R1 $N_0001 in+ 1|R2 Net-_C1-Pad1_ /out 1|R3 1a R1 1|R§4 Net-(R1-Pad1) /a_b 1|E1 1 0 $N_0001 "
     "$N_0002 2",
     NULL},
    {"R1.5 1 0 1|R.X1.R2 1 0 1", "R1_5 1 0 1|X1.R2 1 0 1", NULL},
    {"R1 1 0 1k * the load", "R1 1 0 1k", "taken as a comment"},
    {"R1 1 0 1|.control|R2 1 0 1|.endc|.print ac v(1)|.options noacct|.END", "R1 1 0 1", NULL},
    {"R1 1 0 1|.end|R2 1 0 1", "R1 1 0 1", "what follows .end"},
    {"R1 1 0 1|.alter|R1 1 0 2", "R1 1 0 1", "before .alter"},
    {"R1 1 0 1|.strange 3", "R1 1 0 1", "unknown card .strange"},
    {"R1 1 0 1|.options rshunt=1g", "R1 1 0 1", "rshunt is not applied"},
    {"R1 1 0 1|.ac oct 3 1k 1Meg|.tran 5m", ".dialect native|R1 1 0 1|.ac oct 3 1k 1meg|.tran 0 5m",
     NULL},
    {"R1 1 0 1|.ac list 1k", "R1 1 0 1", NULL},
    /* Numbers. */
    {"C1 1 0 1F|L1 1 0 1M|R1 1 0 1MEGohm|R2 1 0 10mil|R3 1 0 2R5|R4 1 0 .5|C2 1 0 1.E-12",
     "C1 1 0 1f|L1 1 0 1m|R1 1 0 1meg|R2 1 0 254u|R3 1 0 2.5|R4 1 0 0.5|C2 1 0 1p", NULL},
    {"R1 1 0 1M", "R1 1 0 1m", "mega is meg"},
    /* Sources. */
    {"V1 1 0|V2 1 0 AC|V3 1 0 dc=0 ac=1|V4 1 0 type=vdc vdc=5 vac=2|I1 1 0 AC 1V 90deg DC 2",
     "V1 1 0 0|V2 1 0 AC 1|V3 1 0 AC 1|V4 1 0 DC 5 AC 2|I1 1 0 DC 2 AC 1 90", NULL},
    {"V1 1 0 SINE(0 1 1k) AC 1|V2 1 0 AC 1 SIN 0 1 1k|V3 1 0 2 EXP (0,1,2m)|V4 1 0 SINE() AC 1",
     "V1 1 0 AC 1 SIN(0 1 1k)|V2 1 0 AC 1 SIN(0 1 1k)|V3 1 0 2 EXP(0 1 2m)|V4 1 0 AC 1", NULL},
    {"V1 1 0 PWL (0,0) (1m,5)|V2 1 0 PWL(0,0 1,-5)|V3 1 0 PWL((0 0) (1 2))",
     "V1 1 0 PWL(0 0 1m 5)|V2 1 0 PWL(0 0 1 -5)|V3 1 0 PWL(0 0 1 2)", NULL},
    {"V1 1 0 SFFM(0 1 1k 2 10) AC 1|V2 1 0 PWL(0 0 1 1) r=0|V3 1 0 PWL file=a.txt",
     "V1 1 0 AC 1|V2 1 0|V3 1 0", "has no waveform"},
    {"V1 1 0 AC 1 Rser=50 Cpar=1p", "R_ser_V1 1 V1.ser 50|V1 V1.ser 0 AC 1|C_par_V1 1 0 1p", NULL},
    {"V1 1 0 ac 1 portnum 1 z0 75|P2 2 0 port=2",
     "R_ser_V1 1 V1.ser 75|V1 V1.ser 0 AC 1 portnum=1 z0=75|V_P2 V_P2.ser 0 0 portnum=2 z0=50|"
     "R_ser_V_P2 2 V_P2.ser 50",
     NULL},
    {"I1 1 0 1 AC 2 PULSE(0 1 5) m=3", "I1 1 0 3 AC 6 PULSE(0 3 5)", NULL},
    /* Settings. */
    {"R1 1 0 2k m=2 scale=3|C1 1 0 1u m=2 ic=3|L1 1 0 L=4m m=2|R2 1 0 TC=0,0 R=1k|R3 1 0 1k tol=1 "
     "pwr=0.1",
     "R1 1 0 3k|C1 1 0 2u ic=3|L1 1 0 2m|R2 1 0 1k|R3 1 0 1k tol=10m", NULL},
    {"C1 1 0 1u m=0", "C1 1 0 0", NULL},
    {"R1 1 0 2k ac=5k", "R1 1 0 5k", "DC too"},
    {"R1 1 0 1 tc1=0.01 temp=127|R2 1 0 1 TC=0.01, 0.001|.temp 37", "R1 1 0 2|R2 1 0 1.2", NULL},
    {"C1 1 0 1u V=50 Rser=1 Lser=2n Rpar=0 mfg=\"A B; C\"|L1 1 0 1m Rser=0 Rpar=1k",
     "R_ser_C1 1 C1.ser 1|L_ser_C1 C1.ser C1.lser 2n|C1 C1.lser 0 1u|L1 1 0 1m|R_par_L1 1 0 1k",
     NULL},
    {"R1 1 0 big 2k|R2 1 0 sheet l=10u w=2u|C1 1 0 cm|.model big RES(R=2 DEV=5%)|.model sheet r "
     "rsh=10|.model cm C cap=1n",
     "R1 1 0 4k|R2 1 0 50|C1 1 0 1n", NULL},
    {"C1 a 0 1|C2 a b 1|C3 b 0 1 ic=9|L1 a 0 1|.ic v(a)=5 V(b) = 2 i(L1)=1m",
     "C1 a 0 1 ic=5|C2 a b 1 ic=3|C3 b 0 1 ic=9|L1 a 0 1 ic=1m", NULL},
    {"C1 a b 1|.ic v(a)=5", "C1 a b 1", "only one end of C1"},
    {"C1 a b 1|.ic v(b)=5|.tran 1 2 uic", ".dialect native|C1 a b 1 ic=-5|.tran 1 2", NULL},
    {"L1 1 0 1|L2 2 0 1|L3 3 0 1|K1 L1 L2 L3 1|T1 1 0 2 0 ZO=50 F=1g|.connect 1 3",
     "L1 1 0 1|L2 2 0 1|L3 3 0 1|K1 L1 L2 L3 1|T1 1 0 2 0 z0=50 td=250p|W_connect_1 1 3", NULL},
    /* Parameters. */
    {"R1 1 0 RS|R2 1 0 'rs * 2'|R3 1 0 {W}|.param rs = 1k w = rs * 2, unused={foo(1)}",
     ".param rs=1k|.param w=2*rs|R1 1 0 rs|R2 1 0 2*rs|R3 1 0 w", NULL},
    {".param a=1|.param a=2|R1 1 0 {a}", ".param a=2|R1 1 0 a", "defined again"},
    {"R1 1 0 {Rx}|R2 1 0 {RX}", "R1 1 0 Rx|R2 1 0 Rx", "no .param defines Rx"},
    {".param k=3 f(x)='2*x'|.func g(x,y) {x+f(y)}|R1 1 0 {g(1,2)}|R2 1 0 {k>2 ? max(k,5) : 1/0}|R3 "
     "1 0 {floor(k/2)+pow(2,3)}",
     ".param k=3|R1 1 0 5|R2 1 0 5|R3 1 0 9", NULL},
    {"R1 1 0 {table(1.5, 1,10, 2,20) + limit(7,1,2) + int(-1.5) + ceil(0.2)}", "R1 1 0 17", NULL},
    {"R1 1 0 {mc(1k,0.05)}", "R1 1 0 1k", "nominal"},
    {".param k=2|.if (k == 1)|R1 1 0 1|.elseif (k == 2)|R1 1 0 2|.else|R1 1 0 3|.endif",
     ".param k=2|R1 1 0 2", NULL},
    /* Subcircuits. */
    {".global vcc|X1 a b outer PARAMS: r=2|.subckt outer p q params: r=1|.param h={r/4}|X2 p inner "
     "r={r*3}|"
     ".subckt inner n r=0|R1 n vcc {r+h}|C1 n $G_x 1|.ends inner|.ends",
     "X1.X2.R1 a vcc 6.5|X1.X2.C1 a $G_x 1", NULL},
    {"X1 a b two m=2|.subckt two p gnd|R1 p gnd 4|V1 p n 1|F1 p 0 V1 3|H1 n 0 V1 6|.ends",
     "X1.R1 a b 2|X1.V1 a X1.n 1|X1.F1 a 0 X1.V1 3|X1.H1 X1.n 0 X1.V1 3", "gnd is its pin"},
    {"X1 a s r={k*3} k=2|.subckt s p k=1 r=1|R1 p 0 r|.ends", "X1.R1 a 0 6", NULL},
    {".param k=5|X1 a s k=2 r={k*3}|.subckt s p k=1 r=1|R1 p 0 r|.ends", ".param k=5|X1.R1 a 0 3*k",
     "k is the caller's"},
    {"X1 a s r=2 q=1|.subckt s p|R1 p 0 {r}|.ends", "X1.R1 a 0 2", "no use of q="},
    {"R1 1 0 1|.lib missing.lib|.subckt unused a|S1 a 0 a 0 sw|.ends", "R1 1 0 1",
     "cannot find missing.lib"},
    {"XU1 m p o opamp Aol=100 GBW={50/pi}|.lib opamp.sub", "O_XU1 p m o {100/(s + 1)}",
     "gain-bandwidth"},
    {"XU1 p m v+ v- o level.2 Avol=100 GBW={50/pi} Slew=10Meg Vos=0", "O_XU1 p m o {100/(s + 1)}",
     "gain-bandwidth"},
    /* Controlled sources. */
    {"E1 1 0 (2,3) 10|G1 1 0 2 3 2 m=3|V1 2 3 0|F1 1 0 v1 gain=2|E2 1 0 VCVS 2 3 5|E3 1 0 value 3 "
     "2",
     "E1 1 0 2 3 10|G1 1 0 2 3 6|V1 2 3 0|F1 1 0 V1 2|E2 1 0 2 3 5|E3 1 0 value 3 2", NULL},
    {"E1 1 0 VALUE = { 3*V(a) - 3*V(b) }|G1 1 0 cur='V(in+, in-)/2'|B1 1 0 I = 2 * I(E1)|B2 1 0 "
     "V=ddt(v(a))",
     "E1 1 0 a b 3|G1 1 0 in+ in- 0.5|F_B1 1 0 E1 2|E_B2 1 0 a 0 s", NULL},
    {"B1 1 0 V=2*v(a) + 5*i(V1) + 1|V1 a 0 0|F1 1 0 B1 1",
     "E_1_B1 1 B1.1 a 0 2|H_2_B1 B1.1 B1.2 V1 5|V_3_B1 B1.2 0 1|V1 a 0 0|F1 1 0 E_1_B1 1", NULL},
    {"E1 1 0 2 0 Laplace(1/s)|E2 1 0 2 0 Laplace=1./(1+.5*s)**2",
     "E1 1 0 2 0 1/s|E2 1 0 2 0 {1/(s/2 + 1)^2}", NULL},
    {"B1 1 0 V=3*time", "V_B1 1 0 3*t", NULL},
    {"E1 1 0 POLY(1) (2,3) 0 4 0|E2 1 0 poly(1) 2 3 4|G1 1 0 POLY(2) 2 0 3 0 0 1 -1",
     "E1 1 0 2 3 4|E2 1 0 2 3 4|G_1_G1 1 0 2 0 1|G_2_G1 1 0 3 0 -1", NULL},
    {"E1 1 0 2 0 Laplace=1/(1 + S)|E2 1 0 LAPLACE {V(2)} = {1/s}|G1 1 0 LAPLACE 2 0 1 / 1,2|B1 1 0 "
     "V=2*V(2) laplace=1/s",
     "E1 1 0 2 0 {1/(s + 1)}|E2 1 0 2 0 1/s|G1 1 0 2 0 {1/(2*s + 1)}|E_B1 1 0 2 0 2/s", NULL},
    {"E1 o 0 OPAMP p m|E2 a 0 TRANSFORMER b 0 10", "O_E1 p m o|N_E2 b 0 a 0 10", NULL},
    {"A1 i o f|A2 %vd(a b) %vd(c d) g|A3 [a b] p sum|.model g gain(gain=3 in_offset=0)|.model sum "
     "summer(in_gain=[1 -1] out_gain=2)|"
     ".model f s_xfer(gain=2 num_coeff=[1] den_coeff=[ 1 3 ] int_ic=[0] denormalized_freq=0.5)",
     "E_A1 o 0 i 0 {2/(2*s + 3)}|E_A2 c d a b 3|E_1_A3 p A3.1 a 0 2|E_2_A3 A3.1 0 b 0 -2", NULL},
    /* As KiCad, OrCAD and LTspice write them. */
    {"V1 1 GND DC ac=1 AC 1|J1 __J1", "V1 1 0 AC 1", "J1 has no simulation model"},
    {"V_V1 1 0 DC 0Vdc AC 1Vac|.EXTERNAL OUTPUT 1|V2 1 0 PULSE 0,5,1n",
     "V_V1 1 0 AC 1|V2 1 0 PULSE(0 5 1n)", NULL},
    {"C1 1 0 Q=100p*x|L1 1 0 Flux={x/2} Rser=0|.backanno", "C1 1 0 100p|L1 1 0 0.5", NULL},
    {"R1 1 0 1|.subckt gate a optional: p=$G_P params: d=0|.ends", "R1 1 0 1", NULL},
    /* Devices. */
    {"Q1 c b e QP 2|Q2 c b e sub qn|.model QP PNP(BF=50 VAF=80 RB=10 CJE=1p CJC=2p TF=1n)|.model "
     "qn npn",
     "Q1 b c e 50 pnp va=80 rb=5 cmu=4p cje=2p tf=1n from_model|Q2 b c e 100 from_model", NULL},
    {"Q1 c b e 0 2N1|.model base npn (is=1f, bf=20 vaf=9)|.model 2N1 ako: base (bf=30)",
     "Q1 b c e 30 va=9 from_model", "no use of is"},
    {"M1 d g s s P1 W=10u L=2u|.model P1 PMOS level=1 KP=20u VTO=-0.7 LAMBDA=0.1",
     "M1 g d s 100u pmos vth=0.7 lambda=0.1 from_model", NULL},
    {"D1 a k ideal|.model ideal D(Ron=1 Vfwd=.4)", "D1 a k 0.4 ron=1 from_model", NULL},
};

static const Refusal refused_decks[] = {
    {"R1 1 0 4,7k", "decimal comma"},
    {"C1 1 0 1ìF", "garbled"},
    {"R1 (#,0) 1", "cannot be the name of a node"},
    {"R1 1 0 1x", "write meg"},
    {"C1 1 0 10a", "atto"},
    {"X1 1 a|.subckt a p|.param r|.ends", "deck.cir:4:8: r needs a value"},
    {"A1 1 2 lim|.model lim limit", "only gain, summer and s_xfer"},
    {"R1 1 0 1k 2k", "unexpected '2k'"},
    {"R1 1 0 1k wobble=2", "'wobble'"},
    {"R1 1 0 nomodel 1k", "no .model nomodel"},
    {"R1 1 0 R=1+v(1)", "non-linear"},
    {"R1 1 0 {time}", "depends on time"},
    {"C1 1 0 Q=x*x", "non-linear"},
    {"C1 1 0 cm 1u|.model cm CAP(C=1 VC1=0.1)", "'VC1'"},
    {"B1 1 0 V=v(a)*v(b)", "B1 is non-linear"},
    {"B1 1 0 V=abs(v(a))", "B1 is non-linear"},
    {"B1 1 0 V=limit(v(a),0,1)", "B1"},
    {"B1 1 0 V=v(a)>1 ? 1 : 0", "non-linear"},
    {"B1 1 0 V=time*v(a)", "varies in time"},
    {"B1 1 0 V=idt(v(a)+1)", "integral of a constant"},
    {"E1 1 0 POLY(1) 2 0 0 1 1", "E1 is a non-linear"},
    {"E1 1 0 TABLE {V(2)} = (0,0) (1,1)", "E1 is given by TABLE"},
    {"E1 1 0 2 0 10 MAX=5", "non-linear"},
    {"E1 1 0 2 0", "needs a gain"},
    {"L1 1 0 1|L2 2 0 1|K1 L1 L2 0.9 core", "magnetic core"},
    {"S1 1 0 2 0 sw", "switch"},
    {"Q1 c b e 2N3904", "no .model 2N3904"},
    {"Q1 c b e dd|.model dd D", "of type D"},
    {"XU1 p m o TL072|.lib C:\\x\\TL072.sub",
     "(TL072.sub could not be found); if it is an op-amp, --opamp TL072"},
    {"XU1 p m o opamp", "no subcircuit opamp"},
    {"X1 a b s|.subckt s p 0|R1 p 0 1|.ends", "cannot connect it elsewhere"},
    {"X1 a s|.subckt s p|X1 p r|.ends|.subckt r p|X1 p s|.ends", "s contains itself"},
    {".func f(x) {f(x)}|R1 1 0 {f(1)}", "limit of 16 nested functions"},
    {"R1 1 0 1e999999999", "limit of"},
};

static const Reading lcapy_netlists[] = {
    {"V1 1 0 ac; down|R1 1 2 1M; right=2, l=R_x|C1 2 0_2 1n 5|W 0 0_2|W 2 3|P1 3 0|O 1 2|; "
     "draw_nodes=none",
     "V1 1 0 AC|R1 1 2 1meg|C1 2 0_2 1n ic=5|Wanon1 0 0_2|Wanon2 2 3", NULL},
    {"I1 1 0 dc 2|G1 2 0 1 0 3|V1 1 0 step 5|V2 1 0 s {1/s}|V3 1 0 s 2|V4 1 0 ac 2 {pi/2}|V5 1 0 "
     "{v(t)}",
     "I1 0 1 DC 2|G1 0 2 1 0 3|V1 1 0 STEP 5|V2 1 0 1/s|V3 1 0 2*delta(t)|V4 1 0 AC 2 90|V5 1 0",
     NULL},
    {"V1 1 0 {5 * Heaviside(t)}|Z1 1 0 {j * omega * L}|L1 1 0 L1 i0|R? 1 0 \"a + b\"",
     "V1 1 0 5*u(t)|Z1 1 0 L*s|L1 1 0 ic=i0|Ranon1 1 0 {a + b}", NULL},
    {"E1 3 0 opamp 1 2 A|E2 4 0 opamp 1 2 Ro=50|TF1 1 0 2 0|GY1 1 0 2 0 R",
     "E1 3 0 1 2 A|R_ser_E2 4 E2.ser 50|E2 E2.ser 0 1 2|N_TF1 1 0 2 0 TF1|G_1_GY1 1 0 2 0 "
     "1/R|G_2_GY1 2 0 0 1 1/R",
     NULL},
    {"AM1 1 2|H1 3 0 AM1 2|CPE1 1 0 K a|TR1 1 4 {1/s}|R9 1 0; nosim|Q1 c b e pnp",
     "W_AM1 1 2|H1 3 0 W_AM1 2|Y_CPE1 1 0 K*s^a|E_TR1 4 0 1 0 1/s|Q1 b c e pnp", NULL},
    {"V2 2 0 0|F1 3 0 V2 2", "V2 2 0 0|F1 0 3 V2 2", NULL},
    {"E1 p m fdopamp a b c A", "E1_p p c a b A/2|E1_m c m a b A/2", NULL},
    {"E1 o 0 inamp a b g h A 0 R",
     "E1_p E1.p 0 a g A|R_p_E1 g E1.p R|E1_m E1.m 0 b h A|R_m_E1 h E1.m R|E1_d o 0 E1.p E1.m 1",
     NULL},
    {"E1 o 0 a b 10 4", "E_1_E1 o E1.1 a b 10|E_2_E1 E1.1 E1.2 a 0 2|E_3_E1 E1.2 0 b 0 2", NULL},
    {"TP1 2 0 1 0 H a b c d",
     "W_1_TP1 1 TP1.1|H_1_TP1_1 TP1.1 TP1_1.1 W_1_TP1 a|E_2_TP1_1 TP1_1.1 0 2 0 b|F_1_TP1_2 2 0 "
     "W_1_TP1 c|G_2_TP1_2 2 0 2 0 d",
     NULL},
    {"W1 0 1|W2 1 2|W3 2 0|W4 2 3", "W1 0 1|W2 1 2|W4 2 3", NULL},
    {"Ra a 0|RA A a", "Ra a 0|RA_ A_ a RA", "RA is called RA_"},
};

START_TEST(reads_spice) {
    assert_reads(decks[_i], "|", "deck.cir");
}
END_TEST

START_TEST(refuses_spice) {
    assert_refuses(refused_decks[_i], "|", "deck.cir");
}
END_TEST

START_TEST(reads_lcapy) {
    assert_reads(lcapy_netlists[_i], "", "drawing.sch");
}
END_TEST

START_TEST(takes_the_first_line_as_the_title) {
    assert_reads((Reading){"RC stage 1 of 2|R1 1 0 1", ".title RC stage 1 of 2|R1 1 0 1", NULL}, "",
                 "a.SP");
    assert_reads((Reading){".title KiCad|R1 1 0 1", ".title KiCad|R1 1 0 1", NULL}, "", "a.cir");
    assert_reads((Reading){"V1 1 0 5|R1 1 0 1", ".title V1 1 0 5|R1 1 0 1", "taken as the title"},
                 "", "a.net");
}
END_TEST

START_TEST(refuses_what_lcapy_only_draws) {
    assert_refuses((Refusal){"SW1 1 2 no", "SW1 is a kind of Lcapy part"}, "", "drawing.sch");
}
END_TEST

START_TEST(refuses_a_huge_circuit_before_building_it) {
    enum { LEVELS = 60 };
    Text text = {0};
    for (int i = 0; i < LEVELS; i++)
        text_printf(ctx, &text, ".subckt s%d a|X1 a s%d|X2 a s%d|.ends|", i, i + 1, i + 1);
    assert_refuses((Refusal){text_string(ctx, &text), "limit of"}, "|X1 1 s0|", "deck.cir");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reads_spice, 0, COUNT_OF(decks));
    tcase_add_loop_test(tests, refuses_spice, 0, COUNT_OF(refused_decks));
    tcase_add_loop_test(tests, reads_lcapy, 0, COUNT_OF(lcapy_netlists));
    tcase_add_test(tests, takes_the_first_line_as_the_title);
    tcase_add_test(tests, refuses_what_lcapy_only_draws);
    tcase_add_test(tests, refuses_a_huge_circuit_before_building_it);
}
