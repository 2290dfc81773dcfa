/* Conversions are tested through the operation, so that they pass through their text. */
#include <string.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/poly/normal.h"
#include "circuit/bind.h"
#include "io/command/call.h"
#include "io/read/netlist.h"
#include "mna/state/state.h"
#include "support/test.h"

static int draw(Random *random, int low, int high) {
    const int count = high - low + 1;
    return low + (int)random_below(random, (uint64_t)count);
}

static const char *convert(const char *text, const char *from, const char *to, const char *form) {
    Call *call = call_new(ctx, "transmute");
    call_add_positional(ctx, call, value_string(ctx, text));
    call_add_named(ctx, call, "from", value_string(ctx, from));
    call_add_named(ctx, call, "to", value_string(ctx, to));
    if (form) call_add_named(ctx, call, "canonical", value_string(ctx, form));
    return value_as_text(ctx, call_run(ctx, call), "the result");
}

static void assert_same(const Expr *got, const Expr *wanted, const char *about) {
    ck_assert_msg(expr_is_zero(ctx, expr_subtract(ctx, got, wanted)), "%s\ngave %s\nwanted %s",
                  about, printed(got), printed(wanted));
}

/* Factors of the first and second degree in x, some repeated. */
static const char *random_system(Random *random, char x, bool proper) {
    Text text = {0};
    text_printf(ctx, &text, "%d/7", draw(random, 1, 9));
    const int above = draw(random, 0, proper ? 1 : 3), below = draw(random, 1, 3);
    for (int i = 0; i < above + below; i++) {
        const bool quadratic = draw(random, 0, 1) && (i >= above || !proper);
        text_printf(ctx, &text, "%c(%c", i < above ? '*' : '/', x);
        if (quadratic) text_printf(ctx, &text, "^2 + %d*%c", draw(random, 0, 2), x);
        text_printf(ctx, &text, " + (%d))", draw(random, -1, 3));
    }
    return text_string(ctx, &text);
}

START_TEST(every_pair_of_representations_round_trips) {
    static const char *const forms[][2] = {
        {"tf"},          {"zp"}, {"de"}, {"td"}, {"ss", "controllable"}, {"ss", "observable"},
        {"ss", "jordan"}};
    const size_t count = COUNT_OF(forms);
    Random random = {1};
    for (size_t trial = 0; trial < 2 * count * count; trial++) {
        const char *const *first = forms[trial % count], *const *second =
                                                             forms[trial / count % count];
        const char *system = random_system(&random, 's', false);
        const char *one = convert(system, "sd", first[0], first[1]);
        const char *two = convert(one, first[0], second[0], second[1]);
        assert_same(formula(convert(two, second[0], "sd", NULL)), formula(system), two);
    }
}
END_TEST

START_TEST(so_do_those_in_discrete_time) {
    static const char *const forms[] = {"tf", "zp", "ss"};
    Random random = {2};
    for (size_t trial = 0; trial < 18; trial++) {
        const char *system = random_system(&random, 'z', true), *form = forms[trial % 3];
        const char *there = convert(system, "zd", form, NULL);
        assert_same(formula(convert(there, form, "zd", NULL)), formula(system), there);
    }
    const char *sequence = "n*(1/2)^n + 3*(-2)^n";
    assert_same(formula(convert(convert(sequence, "nd", "tf", NULL), "tf", "nd", NULL)),
                formula(sequence), sequence);
}
END_TEST

START_TEST(symbols_and_rounded_roots_survive) {
    static const char *const forms[][2] = {{"tf"}, {"zp"}, {"de"}, {"ss"}, {"ss", "jordan"}};
    const char *symbolic = "(a*s - b)/((L*C*s^2 + R*C*s + 1)*(s + a - b)^2)";
    const char *quintic = "(s + 2)/(s^5 + 3*s^2 + s + 1)^2";
    const Expr *s = expr_s(ctx);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *there = convert(symbolic, "sd", forms[i][0], forms[i][1]);
        assert_same(formula(convert(there, forms[i][0], "sd", NULL)), formula(symbolic), there);
        there = convert(quintic, "sd", forms[i][0], forms[i][1]);
        const Expr *ratio =
            expr_divide(ctx, formula(convert(there, forms[i][0], "sd", NULL)), formula(quintic));
        const Complex one = evaluator_run(evaluator_new(ctx, ratio, &s, 1), &(Complex){0.3, 0.4});
        ck_assert_double_eq_tol(one.re, 1, 1e-11);
    }
}
END_TEST

/* A ring of resistors keeps most of them solvable; the rest ties the stores in every way. */
static const char *random_netlist(Random *random) {
    enum { NODES = 5 };
    Text text = {0};
    text_printf(ctx, &text, "%cin 1 0\n", draw(random, 0, 2) ? 'V' : 'I');
    int inductors = 0;
    for (int k = 1; k <= NODES + 3; k++) {
        const int a = k < NODES ? k : draw(random, 0, NODES - 1);
        const int b = (a + (k < NODES ? 1 : draw(random, 1, NODES - 1))) % NODES;
        const char kind = "RRCCCLLL"[draw(random, 0, 7)];
        if (kind == 'L')
            text_printf(ctx, &text, "L%d %d %d %d\n", ++inductors, a, b,
                        draw(random, 0, 1) ? 4 : 9);
        else
            text_printf(ctx, &text, "%c%d %d %d %d\n", kind, k, a, b, draw(random, 1, 5));
    }
    static const char *const extras[] = {"",
                                         "Cx 5 2 3\nO1 0 2 5\n",
                                         "Cx 5 2 3\nE1 5 0 3 4 2\n",
                                         "G1 2 0 3 4 3\n",
                                         "F1 3 0 Rout 2\n",
                                         "Lx 5 3 2\nH1 5 0 Cout 2\n",
                                         "N1 2 0 3 4 2\n",
                                         "Cx 5 2 1\nO1 3 2 5 {7/(s + 1)}\n",
                                         "Z1 2 4 {(s^2 + 1)/(s + 3)}\n"};
    text_add(ctx, &text, extras[random_below(random, COUNT_OF(extras))]);
    text_add(ctx, &text, "Cout 0 4 2\nRout 4 0 3\n");
    if (inductors >= 2) text_printf(ctx, &text, "K1 L1 L2 %d/2\n", draw(random, 0, 2));
    return text_string(ctx, &text);
}

static Transfer transfer_of(const char *netlist, const char *out, BindMode mode) {
    const Circuit *circuit =
        netlist_read_text(ctx, netlist, "test", &(ReadOptions){.dialect = DIALECT_NATIVE});
    circuit = circuit_bind(ctx, circuit, &(Binding){.mode = mode});
    return transfer_prepare(ctx, circuit, circuit->elements.items[0].name, out);
}

START_TEST(state_equations_give_the_transfer_function_and_the_modes) {
    static const char *const probes[] = {"4", "v(2,3)", "i(Cout)"};
    Random random = {3};
    size_t solved = 0, shifted = 0;
    for (size_t trial = 0; trial < 150; trial++) {
        const char *netlist = random_netlist(&random);
        const Transfer transfer = transfer_of(netlist, probes[trial % 3], BIND_NUMERIC);
        const LinearSystem *system = &transfer.mna->system;
        if (linear_singularity(ctx, system).deficiency) continue;
        const Wish wish = {FORM_EXPANDED, false};
        const Ratio wanted = transfer_solve(ctx, &transfer, wish).ratio;
        const StateSpace states = state_of_circuit(ctx, &transfer);
        assert_same(state_transfer(ctx, &states, expr_s(ctx)),
                    expr_divide(ctx, wanted.numerator, wanted.denominator), netlist);
        const Ratio determinant = linear_determinant(ctx, system, wish).ratio;
        if (!determinant.denominator->has_symbol && !strchr(netlist, '{'))
            ck_assert_uint_eq(coefficients_of(ctx, determinant.numerator, expr_s(ctx)).count,
                              states.a.rows + 1);
        for (size_t i = 0; i < states.names.count; i++)
            shifted += strchr(states.names.items[i], ' ') != NULL;
        solved++;
    }
    ck_assert(solved > 100 && shifted > 10);
}
END_TEST

START_TEST(a_balanced_bridge_hides_a_state) {
    const char *bridge = "V1 1 0\nR1 1 2 {R}\nR2 2 0 {R}\nR3 1 3 {R}\nR4 3 0 {R}\nC1 2 3\n";
    const Transfer balanced = transfer_of(bridge, "2", BIND_DEFAULT);
    const StateSpace hidden = state_of_circuit(ctx, &balanced);
    ck_assert_str_eq(hidden.names.items[0], "v(C1)");
    ck_assert_uint_eq(state_controllable_rank(ctx, &hidden), 0);
    ck_assert_uint_eq(state_observable_rank(ctx, &hidden), 1);
    const Transfer general = transfer_of(bridge, "2", BIND_NAMES);
    const StateSpace reached = state_of_circuit(ctx, &general);
    ck_assert_uint_eq(state_controllable_rank(ctx, &reached), 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_pair_of_representations_round_trips);
    tcase_add_test(tests, so_do_those_in_discrete_time);
    tcase_add_test(tests, symbols_and_rounded_roots_survive);
    tcase_add_test(tests, state_equations_give_the_transfer_function_and_the_modes);
    tcase_add_test(tests, a_balanced_bridge_hides_a_state);
}
