/* An operating point obeys the law of every device, and the small-signal model is its slope. */
#include <math.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "circuit/edit/edit.h"
#include "io/read/netlist.h"
#include "mna/operating/operating.h"
#include "mna/operating/pivot.h"
#include "mna/operating/small_signal.h"
#include "mna/transfer.h"
#include "support/test.h"

static const Circuit *read_netlist(const char *text) {
    return netlist_read_text(ctx, text, "test", &(ReadOptions){.dialect = DIALECT_NATIVE});
}

static double number(const Expr *e) {
    return expr_evaluate(ctx, e).re;
}

/* Every node has a resistor to ground or to the supply, and devices never touch the supply. */
static const Circuit *random_circuit(int seed, unsigned nodes, unsigned devices, char kind) {
    Random random = {(uint64_t)seed};
    ck_assert_uint_ge(nodes, 2);
    Text text = {0};
    text_add(ctx, &text, "V1 supply 0 12\n");
    for (unsigned n = 1; n < nodes; n++)
        text_printf(ctx, &text, "R%u %u %s %uk\n", n, n, n % 2 ? "supply" : "0",
                    1 + (unsigned)random_below(&random, 20));
    for (unsigned k = 0; k < devices; k++) {
        unsigned a = (unsigned)random_below(&random, nodes);
        unsigned b = (a + 1 + (unsigned)random_below(&random, nodes - 1)) % nodes;
        unsigned c = (unsigned)random_below(&random, nodes),
                 choice = (unsigned)random_below(&random, 4);
        if (kind == 'D')
            text_printf(ctx, &text, "D%u %u %u %s\n", k, a, b,
                        (const char *[]){"0.7", "0.7", "0", "0.3 ron=50"}[choice]);
        else
            text_printf(ctx, &text, "M%u %u %u %u 1m %s\n", k, c, a, b, choice ? "" : "pmos");
    }
    return read_netlist(text_string(ctx, &text));
}

static OperatingPoint solved(const Circuit *circuit, bool floating) {
    OperatingQuestion question = {.probes = analysis_probes(ctx, circuit), .floating = floating};
    return operating_point(ctx, circuit, &question);
}

static double square_law(const Element *mosfet, const double *v) {
    double sign = mosfet->p_type ? -1 : 1, gate = sign * v[mosfet->pins[PIN_GATE]] - 0.8;
    double at_source = fmax(gate - sign * v[mosfet->pins[PIN_SOURCE]], 0);
    double at_drain = fmax(gate - sign * v[mosfet->pins[PIN_DRAIN]], 0);
    return sign * number(mosfet->value) / 2 * (at_source * at_source - at_drain * at_drain);
}

static void assert_element_law(const Element *element, const double *v, double across, double i) {
    const double tolerance = 1e-9;
    if (element->kind == ELEMENT_RESISTOR)
        ck_assert_double_eq_tol(across / number(element->value), i, tolerance);
    if (element->kind == ELEMENT_MOSFET)
        ck_assert_double_eq_tol(square_law(element, v), i, tolerance);
    if (element->kind != ELEMENT_DIODE) return;
    double spare =
        number(element->value) + number(device_setting(ctx, element, SETTING_RON)) * i - across;
    ck_assert_msg(fabs(fmin(i, spare)) < tolerance, "%s: current %g, spare voltage %g",
                  element->name, i, spare);
}

static void assert_lawful(const Circuit *circuit, OperatingPoint point) {
    ProbeList probes = analysis_probes(ctx, circuit);
    size_t nodes = circuit_sorted_nodes(ctx, circuit).count;
    double *v = NEW_ARRAY(ctx, double, circuit->nodes.count);
    double *outflow = NEW_ARRAY(ctx, double, circuit->nodes.count);
    for (size_t k = 0; k < nodes; k++) v[probes.items[k].plus] = number(point.readings[k]);
    for (size_t k = nodes; k < probes.count; k += 2) {
        Probe across = probes.items[k];
        double i = number(point.readings[k + 1]);
        outflow[across.plus] += i;
        outflow[across.minus] -= i;
        assert_element_law(&circuit->elements.items[probes.items[k + 1].element], v,
                           v[across.plus] - v[across.minus], i);
    }
    for (size_t n = 0; n < circuit->nodes.count; n++) ck_assert_double_eq_tol(outflow[n], 0, 1e-9);
}

START_TEST(diodes_obey_their_laws) {
    const Circuit *circuit = random_circuit(_i, 3 + (unsigned)_i % 6, 2 + (unsigned)_i % 13, 'D');
    assert_lawful(circuit, solved(circuit, _i % 3 == 0));
}
END_TEST

START_TEST(a_crowd_of_diodes_obeys_them_too) {
    const Circuit *circuit = random_circuit(1, 50, 120, 'D');
    assert_lawful(circuit, solved(circuit, false));
}
END_TEST

/* Without a guess, exact pivoting alone must get from "all off" to the same voltages. */
START_TEST(pivoting_needs_no_guess) {
    const Circuit *circuit = random_circuit(_i, 7, 14, 'D');
    ProbeList probes = analysis_probes(ctx, circuit);
    Network *network = network_new(ctx, circuit, probes, false);
    pivot_to_consistent(ctx, network);
    VectorList outputs = {0};
    for (size_t k = 0; k < probes.count; k++)
        LIST_PUSH(ctx, outputs, network_probe(ctx, network, probes.items[k]));
    assert_lawful(circuit,
                  (OperatingPoint){.readings = network_solve(ctx, network, outputs, (Wish){0})});
}
END_TEST

START_TEST(mosfets_obey_the_square_law) {
    const Circuit *circuit = random_circuit(_i, 6, 1 + (unsigned)_i % 5, 'M');
    assert_lawful(circuit, solved(circuit, false));
}
END_TEST

static double output_with(const Circuit *circuit, const char *input) {
    circuit = edit_set(ctx, circuit, (Assignment){"Vi", formula(input)});
    OperatingQuestion question = {0};
    LIST_PUSH(ctx, question.probes, probe_read(ctx, circuit, "out"));
    return number(operating_point(ctx, circuit, &question).readings[0]);
}

static const char *const STAGES[] = {
    "RD vdd out 2k\nRS s 0 500\nM1 in out s 1m",
    "RD 0 out 500\nRS s vdd 500\nM1 in out s 1m pmos",
    "RD vdd out 50k\nM1 in out 0 1m",
    "RD vdd out 2k\nM1 in 0 out 1m",
    "RS out 0 1k\nM1 in vdd out 1m",
    "M1 in out 0 1m lambda=0.1\nM2 in out vdd 1m pmos lambda=0.1",
    "R1 in out 1k\nD1 out 0 ron=100\nD2 out vdd roff=10k",
    "Vb b 0 2.1\nI1 t 0 1m\nR1 vdd a 2k\nR2 vdd out 2k\nM1 in a t 1m\nM2 b out t 1m",
};

START_TEST(the_model_is_the_slope_of_the_operating_point) {
    const Circuit *circuit =
        read_netlist(string_printf(ctx, "VDD vdd 0 5\nVi in 0 DC 2 AC 1\n%s\n", STAGES[_i]));
    double slope = (output_with(circuit, "2.0001") - output_with(circuit, "1.9999")) / 0.0002;
    Binding binding = {.mode = BIND_NUMERIC};
    const Circuit *linear = small_signal_models(ctx, circuit, (Modelling){0}, &binding);
    Transfer transfer = transfer_prepare(ctx, circuit_bind(ctx, linear, &binding), "Vi", "out");
    Ratio gain = transfer_solve(ctx, &transfer, (Wish){0}).ratio;
    ck_assert_double_eq_tol(number(gain.numerator) / number(gain.denominator) / slope, 1, 1e-5);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, diodes_obey_their_laws, 0, 40);
    tcase_add_test(tests, a_crowd_of_diodes_obeys_them_too);
    tcase_add_loop_test(tests, pivoting_needs_no_guess, 0, 15);
    tcase_add_loop_test(tests, mosfets_obey_the_square_law, 0, 25);
    tcase_add_loop_test(tests, the_model_is_the_slope_of_the_operating_point, 0,
                        (int)COUNT_OF(STAGES));
}
