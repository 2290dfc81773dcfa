/* The native netlist, and how a text's dialect and title are told. */
#include "io/read/netlist_cases.h"

static const Reading readings[] = {
    {"R1 1 2 4k7|L1 2 3 10mH ic=2|c1 3 GND 0.1u ic = U|Z1 1 0 R+s*L|Y1 1 -2|W1 -2 0",
     "R1 1 2 4.7k|L1 2 3 10m ic=2|c1 3 0 100n ic=U|Z1 1 0 {L*s + R}|Y1 1 -2|W1 -2 0", NULL},
    {"R1 Out 0 0.25|R2 OUT 0 1000/3|R3 out 0 1e-18|R4 out 0 -2.2meg|R5 out 0 15e12",
     "R1 Out 0 0.25|R2 Out 0 1000/3|R3 Out 0 1e-18|R4 Out 0 -2.2meg|R5 Out 0 1.5e13", NULL},
    {"* one|# two|\tR1\t1 0 {2 * R} ; three||R2 1 0|+ (a + b)*c # four",
     "R1 1 0 2*R|R2 1 0 {c*(a + b)}", NULL},
    {"R1 1 0 1k tol=5%|C1 1 0 tol=0.1", "R1 1 0 1k tol=50m|C1 1 0 tol=0.1", NULL},
    {"V1 1 0|V2 1 0 5|V3 1 0 DC|V4 1 0 ac|V5 1 0 STEP 2|I1 1 0 AC 2 -90",
     "V1 1 0|V2 1 0 5|V3 1 0 DC|V4 1 0 AC|V5 1 0 STEP 2|I1 1 0 AC 2 -90", NULL},
    {"V1 1 0 DC 5 AC 1 45|V2 1 0 AC DC 3|V3 1 0 DC 0 AC 2",
     "V1 1 0 DC 5 AC 1 45|V2 1 0 DC 3 AC 1|V3 1 0 AC 2", NULL},
    {"V1 1 0 sin(w*t)|V2 1 0 exp(-t / tau)|V3 1 0 1/s|V4 1 0 sin(0 1 1k)|V5 1 0 exp(0, -1)",
     "V1 1 0 {sin(w*t)}|V2 1 0 {exp(-t/tau)}|V3 1 0 1/s|V4 1 0 SIN(0 1 1k)|V5 1 0 EXP(0 -1)", NULL},
    {"V1 1 0 PWL(0 0 1m A) AC 1|I1 1 0 PULSE 0 1 0 1n 1n 1u 2u",
     "V1 1 0 AC 1 PWL(0 0 1m {A})|I1 1 0 PULSE(0 1 0 1n 1n 1u 2u)", NULL},
    {"E1 1 0 2 3 10|G1 1 0 2 3|H1 1 0 r1 5|F1 1 0 E1|R1 2 3|O1 1 2 3|O2 1 2 3 A/s|N1 1 0 2 0 5",
     "E1 1 0 2 3 10|G1 1 0 2 3|H1 1 0 R1 5|F1 1 0 E1|R1 2 3|O1 1 2 3|O2 1 2 3 A/s|N1 1 0 2 0 5",
     NULL},
    {"L1 1 0|L2 2 0|L3 3 0|K1 L1 L2|K2 l2 L3 L1 0.9|K3 L1 L3 {Lk}",
     "L1 1 0|L2 2 0|L3 3 0|K1 L1 L2|K2 L2 L3 L1 0.9|K3 L1 L3 {Lk}", NULL},
    {"T1 1 0 2 0 z0=50 td=1n|T2 1 0 2 0 Z0=Z f=1g nl=0.5|T3 1 0 2 0 z0=50 f=1g deg=45|T4 1 0 2 0 "
     "f=1g",
     "T1 1 0 2 0 z0=50 td=1n|T2 1 0 2 0 z0=Z td=500p|T3 1 0 2 0 z0=50 td=125p|T4 1 0 2 0 td=250p",
     NULL},
    {"D1 1 0|D2 1 0 0.3 ron=1 roff=1meg|Q1 b c e 99 pnp va=100 vbe=0.6|M1 g d s PMOS 2m vth=1",
     "D1 1 0|D2 1 0 0.3 ron=1 roff=1meg|Q1 b c e 99 pnp vbe=0.6 va=100|M1 g d s 2m pmos vth=1",
     NULL},
    {"V1 1 0 sin(w*t -1)|V2 1 0 SIN(0 -A 1k)", "V1 1 0 {sin(w*t - 1)}|V2 1 0 SIN(0 {-A} 1k)", NULL},
    {"R1 a 10k", "R1 a 10k", "a node is missing"},
    {"W 1 2|W 2 0", "W 1 2|W_2 2 0", NULL},
    /* Parameters and subcircuits. */
    {"R1 1 0 2*R|.param R=1k r={2*R}", ".param R=1k|.param r=2*R|R1 1 0 2*R", NULL},
    {".param t=2|V1 1 0 t", ".param t_=2|V1 1 0 t_", "t is written t_"},
    {".func par(a, b) {a*b/(a + b)}|R1 1 0 par(2k,2k)", "R1 1 0 1k", NULL},
    {"X1 a b rc r=2k|.subckt rc i o r=1k|R1 i m r|X2 m o cap|.ends|.subckt cap p q|C1 p 0 C|L1 p "
     "q|F1 p q L1|.ends",
     "X1.R1 a X1.m 2k|X1.X2.C1 X1.m 0 C|X1.X2.L1 X1.m b|X1.X2.F1 X1.m b X1.X2.L1", NULL},
    {"X1 1 0 srlc r=1 l=2n c=3p|X2 1 0 prlc r=R",
     "X1.R 1 X1.1 1|X1.L X1.1 X1.2 2n|X1.C X1.2 0 3p|X2.R 1 0 R|X2.L 1 0|X2.C 1 0", NULL},
    {"X1 1 0 2 0 gyrator r=50", "X1.G1 1 0 2 0 20m|X1.G2 2 0 0 1 20m", NULL},
    {"X1 1 0 open_stub z0=50 td=1n|X2 1 0 short_stub z0=75 f=1g deg=90",
     "X1.T 1 0 X1.end 0 z0=50 td=1n|X2.T 1 0 0 0 z0=75 td=250p", NULL},
    /* Titles. */
    {"Voltage divider|R1 1 0", ".title Voltage divider|R1 1 0", NULL},
    {"|RC low pass filter|R1 1 0", ".title RC low pass filter|R1 1 0", "taken as the title"},
    {"Example 1: a divider|R1 1 0", ".title Example 1: a divider|R1 1 0", NULL},
    {"LM741 test circuit no. 2|R1 1 2", ".title LM741 test circuit no. 2|R1 1 2", NULL},
    {"Rin in a|R2 a 0", "Rin in a|R2 a 0", NULL},
    {"Rx a b 1k|R2 c 0", "Rx a b 1k|R2 c 0", NULL},
    {".dialect native|Rx a b|R2 c 0", ".dialect native|Rx a b|R2 c 0", NULL},
    {".TITLE a \\\\|R1 1 0|R2 1 0", ".title a \\\\|R1 1 0|R2 1 0", NULL},
    {".title a; b $ c|R1 1 0", ".title a; b $ c|R1 1 0", NULL},
    /* Dialects, told by the content. */
    {"Rin 1 0 stage|R1 1 0 2|.end", "Rin 1 0 stage|R1 1 0 2", NULL},
    {"Input to output test|R1 output 0 1|.end", ".title Input to output test|R1 output 0 1", NULL},
    {"* deck|C1 1 0 1M|.end", ".title deck|C1 1 0 1m", NULL},
    {"* sketch|C1 1 0|O1 1 0 2|.end", "C1 1 0|O1 1 0 2", NULL},
    {"V1 1 0 AC|R1 1 0|.ac dec 10 1 1meg|.tran 1u 1m",
     ".dialect native|V1 1 0 AC|R1 1 0|.ac dec 10 1 1meg|.tran 1u 1m", NULL},
    {"R1 1 0 1M; right=2", "R1 1 0 1meg", "read as Lcapy"},
    {"P1 1 0|I1 1 0", "I1 0 1", "read as Lcapy"},
    {"R1 1 0 1k ; left half", "R1 1 0 1k", NULL},
};

static const Refusal refusals[] = {
    {"R1 1 0|R2 1", "in:2:5: R2 needs 2 nodes (a b), and has 1\n    R2 1\n        ^"},
    {"R1 1 0|C1 1 0|+ {2*(a + }", "in:3:3: this { is never closed"},
    {"R1 1 0 {2 * * a}", "in:1:13:"},
    {"R1 1 0|,+a.R2 1 0", "in:2:2: the name +a.R2 must start with a letter"},
    {"R1 1 0|<a.X1 1 0 srlc", "must start with a letter"},
    {"R1 1 0 1M", "1meg for mega or 1m for milli"},
    {"C1 1 0 1F", "ambiguous"},
    {"R1 1 0 4,7k", "decimal comma"},
    {"V1 1 0 AC 1,5", "decimal comma"},
    {"V1 1 0 SIN(0 1,5 1k)", "decimal comma"},
    {"C1 1 0 1u ic=1,5", "decimal comma"},
    {".param a=1,5|R1 1 0 a", "decimal comma"},
    {"R1 1 0 1 k", "without a space"},
    {"V1 1 0 AC 10 V", "without a space"},
    {"R1 1 0 2 * R", "goes in braces"},
    {"R1 1 0 1k ic=3", "no setting 'ic'"},
    {"R1 1 0 exp(-t)", "only a source"},
    {"V1 1 0 DC 1 DC 2", "two values"},
    {"V1 1 0 PWL(0 0 1)", "pairs"},
    {"R1 1 0|r1 1 0", "in:2:1: the name r1 is used twice"},
    {"R1 1 0|J1 1 2 3", "no kind of element"},
    {"R1 1 0|F1 1 0 R11", "in:2:8: there is no element R11; did you mean R1?"},
    {"R1 1 0|L1 1 0|K1 L1 R1", "two or more inductors"},
    {"Q1 c b e 2N2222", "--dialect spice"},
    {"Q1 c b e nmos", "npn or pnp"},
    {"T1 1 0 2 0 z0=50 td=1n f=1g", "given twice"},
    {"T1 1 0 2 0 z0=50 deg=90", "needs f="},
    {"X1 1 0 slrc", "did you mean srlc"},
    {"X1 1 0 srlc q=3", "no setting 'q'"},
    {"X1 1 a|.subckt a p q|.ends", "X1 has 1 node, and subcircuit a takes 2"},
    {"X1 1 a k=2|.subckt a p|R1 p 0|.ends", "no parameter k"},
    {"X1 1 a|X1 1 b|.subckt a p|R1 p 0|.ends|.subckt b p|C1 p 0|.ends", "X1 is used twice"},
    {"R1 1 0|.subckt a p", "has no .ends"},
    {"R1 1 0|.parm a=1", "unknown directive"},
    {"R1 1 0|.param a=b b=a", "in terms of itself"},
    {"R1 1 0|.include nowhere.circ", "cannot find nowhere.circ"},
    {"* nothing", "no elements"},
    {"Version 4|SHEET 1 880 680", "LTspice schematic"},
    {"(kicad_sch (version 20230121)", "File > Export > Netlist"},
    {"(export (version D)", "KiCad"},
};

START_TEST(reads) {
    assert_reads(readings[_i], "", "in");
}
END_TEST

START_TEST(refuses) {
    assert_refuses(refusals[_i], "", "in");
}
END_TEST

START_TEST(reports_each_error_once) {
    assert_refuses((Refusal){"R1 1|X1 1 a|X2 1 a|C1 1 0 1F|.subckt a p|L1 p 0 1M|.ends", "in:1:5:"},
                   "", "in");
    const char *inner = strstr(ctx->message, "in:6:8:");
    ck_assert_ptr_nonnull(inner);
    ck_assert_ptr_null(strstr(inner + 1, "in:6:8:"));
    ck_assert_ptr_nonnull(strstr(ctx->message, "in:4:8:"));
}
END_TEST

START_TEST(extends_a_circuit) {
    const Circuit *circuit = read_lines(".param R=1k|V1 In 0|R1 in 0 R", "in");
    const Circuit *extended = netlist_extend(ctx, circuit, "F1 IN x v1 k\n.param k=R/2");
    ck_assert_str_eq(listing_of(extended),
                     ".param R=1k|.param k=R/2|V1 In 0|R1 In 0 R|F1 In x V1 k");
    ck_assert_uint_eq(circuit->elements.count, 2);
}
END_TEST

START_TEST(follows_a_long_chain_of_parameters) {
    enum { LENGTH = 20000 };
    Text text = {0};
    for (int i = 0; i < LENGTH; i++) text_printf(ctx, &text, ".param p%d={p%d + 1}|", i, i + 1);
    text_add(ctx, &text, "R1 1 0 p0");
    ck_assert_uint_eq(read_lines(text_string(ctx, &text), "in")->parameters.count, LENGTH);
}
END_TEST

START_TEST(keeps_from_files_where_they_are_forbidden) {
    ctx->limits.forbid_files = true;
    assert_refuses((Refusal){"R1 1 0|.include Makefile", "forbidden"}, "", "in");
    assert_refuses((Refusal){"deck|R1 1 0 1|.lib Makefile", "forbidden"}, "", "in.cir");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reads, 0, COUNT_OF(readings));
    tcase_add_loop_test(tests, refuses, 0, COUNT_OF(refusals));
    tcase_add_test(tests, reports_each_error_once);
    tcase_add_test(tests, extends_a_circuit);
    tcase_add_test(tests, follows_a_long_chain_of_parameters);
    tcase_add_test(tests, keeps_from_files_where_they_are_forbidden);
}
