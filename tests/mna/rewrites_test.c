/* Each rewrite of a random circuit keeps what it promises to keep. */
#include <string.h>

#include "cas/base/hash.h"
#include "circuit/edit/edit.h"
#include "circuit/edit/regime.h"
#include "circuit/edit/relation.h"
#include "circuit/edit/simplify/simplify.h"
#include "circuit/model/steady.h"
#include "io/print/netlist.h"
#include "io/read/netlist.h"
#include "mna/design/design.h"
#include "mna/equivalent/equivalent.h"
#include "mna/operating/operating.h"
#include "mna/transfer.h"
#include "support/test.h"

enum { TRIALS = 40 };

static const Wish EXPANDED = {FORM_EXPANDED, false};

static const Circuit *read_netlist(const char *text) {
    return netlist_read_text(ctx, text, "test", &(ReadOptions){.dialect = DIALECT_NATIVE});
}

static const char *netlist_of(const Circuit *circuit) {
    Text text = {0};
    print_netlist(ctx, &text, circuit);
    return text_string(ctx, &text);
}

static StringList only(const char *name) {
    StringList names = {0};
    LIST_PUSH(ctx, names, name);
    return names;
}

static bool is_solvable(const Circuit *circuit) {
    const Mna *mna = mna_build(ctx, circuit_bind_values(ctx, circuit), NULL, 0);
    return linear_singularity(ctx, &mna->system).deficiency == 0;
}

typedef struct {
    const char *kinds, *modes[2];
    bool charged;
} Recipe;

static void add_line(Text *text, Random *random, Recipe recipe, size_t k, const unsigned *ends) {
    char kind = recipe.kinds[random_below(random, strlen(recipe.kinds))];
    bool flipped = random_below(random, 2);
    text_printf(ctx, text, "%c%zu %u %u ", kind, k + 2, ends[flipped], ends[!flipped]);
    if (kind == 'V' || kind == 'I')
        text_printf(ctx, text, "%s ", recipe.modes[random_below(random, 2)]);
    if (kind == 'E' || kind == 'G') text_add(ctx, text, "2 0 ");
    if (kind == 'F' || kind == 'H') text_add(ctx, text, random_below(random, 2) ? "R1 " : "V1 ");
    if (kind != 'W') text_printf(ctx, text, "%u", 1 + (unsigned)random_below(random, 9));
    if (recipe.charged && (kind == 'L' || kind == 'C') && random_below(random, 2))
        text_printf(ctx, text, " ic=%u", (unsigned)random_below(random, 4));
    text_add_char(ctx, text, '\n');
}

/* V1 and R1 drive node 2. The rest grows by series and parallel splits, with a few bridges. */
static const char *random_netlist(Random *random, Recipe recipe) {
    enum { MOST = 12 };
    unsigned ends[MOST][2] = {{2, 0}}, nodes = 3;
    size_t count = 5 + random_below(random, MOST - 4);
    for (size_t k = 1; k < count; k++) {
        unsigned *old = ends[random_below(random, k)];
        uint64_t move = random_below(random, 5);
        ends[k][0] = old[0];
        ends[k][1] =
            move == 4 ? (old[0] + 1 + (unsigned)random_below(random, nodes - 1)) % nodes : old[1];
        if (move < 2) ends[k][0] = old[1] = nodes++;
    }
    Text text = {0};
    text_printf(ctx, &text, "V1 1 0 %s 7\nR1 1 2 3\n", recipe.modes[0]);
    for (size_t k = 0; k < count; k++) add_line(&text, random, recipe, k, ends[k]);
    return text_string(ctx, &text);
}

static const Circuit *random_circuit(int seed, Recipe recipe) {
    Random random = {(uint64_t)seed};
    for (;;) {
        const Circuit *circuit = read_netlist(random_netlist(&random, recipe));
        if (is_solvable(circuit) && is_solvable(regime_dc(ctx, circuit))) {
            const Mna *mna = mna_build(ctx, circuit_bind_values(ctx, circuit), NULL, 0);
            const Expr *determinant =
                linear_determinant(ctx, &mna->system, EXPANDED).ratio.numerator;
            if (!expr_is(value_at_dc(ctx, determinant), 0)) return circuit;
        }
    }
}

static const Recipe LINEAR = {"RRRRRCCLLZYVIEGFH", {"DC", "DC"}, false};

typedef struct {
    ProbeList probes;
    ExprList values;
} Behaviour;

static Behaviour behaviour_of(const Circuit *circuit) {
    circuit = circuit_bind_values(ctx, read_netlist(netlist_of(circuit)));
    Behaviour behaviour = {analysis_probes(ctx, circuit), {0}};
    const Answer *answers = analysis_solve(ctx, circuit, behaviour.probes, EXPANDED);
    for (size_t i = 0; i < behaviour.probes.count; i++)
        LIST_PUSH(ctx, behaviour.values,
                  expr_divide(ctx, answers[i].ratio.numerator, answers[i].ratio.denominator));
    return behaviour;
}

static const Expr *reading(Behaviour behaviour, const char *label) {
    for (size_t i = 0; i < behaviour.probes.count; i++)
        if (string_equal(behaviour.probes.items[i].label, label)) return behaviour.values.items[i];
    return NULL;
}

static void assert_same(const Expr *a, const Expr *b, const char *label, const Circuit *circuit) {
    ck_assert_msg(a && b, "%s is missing for\n%s", label, netlist_of(circuit));
    if (!expr_is_zero(ctx, expr_subtract(ctx, a, b)))
        ck_abort_msg("%s is %s, not %s, for\n%s", label, printed(a), printed(b),
                     netlist_of(circuit));
}

/* Whatever has kept its name has kept its voltage and current, and i(R1) or v(2) is among those. */
static void assert_alike(Behaviour before, const Circuit *original, const Circuit *rewritten) {
    Behaviour after = behaviour_of(rewritten);
    ck_assert(reading(after, "v(2)") || reading(after, "i(R1)"));
    for (size_t i = 0; i < before.probes.count; i++) {
        const char *label = before.probes.items[i].label;
        if (reading(after, label))
            assert_same(reading(after, label), before.values.items[i], label, original);
    }
}

static const Circuit *reversed(const Circuit *circuit) {
    Circuit *result = circuit_outline(ctx, circuit);
    for (size_t i = circuit->elements.count; i-- > 0;)
        circuit_add(ctx, result, circuit->elements.items[i]);
    return read_netlist(netlist_of(result));
}

START_TEST(simplifying_keeps_every_name_true) {
    static const Recipe recipes[] = {{"RRRRRCCLLZYVVIIEGFHW", {"AC", "DC"}, false},
                                     {"RRCCCLLLVI", {"STEP", "STEP"}, true},
                                     {"RRCCCLLLVI", {"STEP", "DC"}, true},
                                     {"R", {"DC", "DC"}, false}};
    const Circuit *circuit = random_circuit(_i, recipes[_i % 4]);
    Simplification how = {_i / 4 % 2, _i / 8 % 2, only("2")};
    const Circuit *simple = circuit_simplify(ctx, circuit, how);
    assert_alike(behaviour_of(circuit), circuit, simple);
    ck_assert_uint_le(simple->elements.count, circuit->elements.count);
    ck_assert_str_eq(netlist_of(circuit_simplify(ctx, simple, how)), netlist_of(simple));
    const Circuit *other = circuit_simplify(ctx, reversed(circuit), how);
    for (size_t i = 0; i < simple->elements.count; i++)
        ck_assert_ptr_eq(circuit_require_element(ctx, other, simple->elements.items[i].name)->value,
                         simple->elements.items[i].value);
}
END_TEST

/* No wye is to be had in a complete graph of more than four nodes. */
START_TEST(any_network_of_resistors_becomes_one) {
    Text text = {0};
    text_add(ctx, &text, "V1 2 0 1\n");
    for (int a = 0; a < 4 + _i; a++)
        for (int b = 0; b < a; b++)
            text_printf(ctx, &text, "R%d%d %d %d %d\n", a, b, a, b, a * a + b);
    const Circuit *circuit = read_netlist(text_string(ctx, &text));
    const Circuit *simple = circuit_simplify(ctx, circuit, (Simplification){.wye_delta = true});
    ck_assert_uint_eq(simple->elements.count, 2);
    assert_alike(behaviour_of(circuit), circuit, simple);
}
END_TEST

START_TEST(a_long_ladder_approaches_the_golden_ratio) {
    Text text = {0};
    text_add(ctx, &text, "V1 1 0 1\n");
    for (int k = 1; k <= 2000; k++)
        text_printf(ctx, &text, "Ra%d %d %d 1\nRb%d %d 0 1\n", k, k, k + 1, k, k + 1);
    const Circuit *simple =
        circuit_simplify(ctx, read_netlist(text_string(ctx, &text)), (Simplification){0});
    ck_assert_uint_eq(simple->elements.count, 2);
    /* For a ratio p/q of neighbouring Fibonacci numbers, p^2 - p q - q^2 = 1. */
    Rational r = *simple->elements.items[1].value->number;
    Integer p = r.numerator, q = r.denominator;
    ck_assert_uint_gt(integer_bits(q), 2700);
    ck_assert(
        integer_is(integer_subtract(ctx, integer_multiply(ctx, p, integer_subtract(ctx, p, q)),
                                    integer_multiply(ctx, q, q)),
                   1));
}
END_TEST

START_TEST(wye_and_delta_undo_each_other) {
    const char *k = (const char *[]){"RRR", "CCC", "LLL", "RLC", "YZC"}[_i];
    const Circuit *circuit = read_netlist(
        string_printf(ctx, "V1 1 0 1\nR1 1 2 3\nR2 3 0 5\nR3 4 0 7\n%ca 2 3\n%cb 4 3\n%cc 2 4\n",
                      k[0], k[1], k[2]));
    StringList sides = string_split(ctx, string_printf(ctx, "%ca,%cb,%cc", k[0], k[1], k[2]), ',');
    const Circuit *wye = triad_to_wye(ctx, circuit, triad_find(ctx, circuit, sides));
    const Circuit *delta = triad_to_delta(ctx, wye, triad_find(ctx, wye, only("5")));
    Behaviour before = behaviour_of(circuit);
    assert_alike(before, circuit, wye);
    assert_alike(before, circuit, delta);
}
END_TEST

START_TEST(edits_do_what_their_limits_do) {
    const Circuit *circuit = random_circuit(_i, LINEAR);
    Behaviour before = behaviour_of(circuit);
    Gap gap = edit_make_gap(ctx, circuit, circuit->elements.items[2].name, NULL, "999");
    const Circuit *longer =
        netlist_extend(ctx, gap.circuit, string_printf(ctx, "Rx %s %s 5", gap.from, gap.to));
    assert_alike(before, circuit, edit_short(ctx, longer, only("Rx")));
    assert_alike(before, circuit, edit_set(ctx, longer, (Assignment){"Rx", expr_integer(ctx, 0)}));
    assert_alike(before, circuit,
                 edit_open(ctx, netlist_extend(ctx, circuit, "Cx 2 0 1"), only("Cx")));
    const Circuit *trimmed =
        edit_trim(ctx, netlist_extend(ctx, circuit, "Rx 2 a 1\nCx a b 1\nRy b b 1"), only("2"));
    ck_assert_uint_le(trimmed->elements.count, circuit->elements.count);
    assert_alike(before, circuit, trimmed);
    Behaviour cleaned = behaviour_of(edit_clean(ctx, edit_short(ctx, longer, only("Rx"))));
    for (size_t i = 0; i < before.values.count; i++)
        assert_same(cleaned.values.items[i], before.values.items[i], before.probes.items[i].label,
                    circuit);
}
END_TEST

START_TEST(dc_is_the_limit_at_low_frequency) {
    const Circuit *circuit = random_circuit(_i, LINEAR);
    Behaviour limit = behaviour_of(circuit);
    OperatingPoint point = operating_point(
        ctx, circuit, &(OperatingQuestion){.probes = analysis_probes(ctx, circuit)});
    for (size_t i = 0; i < limit.values.count; i++) {
        limit.values.items[i] = value_at_dc(ctx, limit.values.items[i]);
        assert_same(point.readings[i], limit.values.items[i], limit.probes.items[i].label, circuit);
    }
    const Circuit *equivalent = regime_dc(ctx, circuit);
    if (circuit_find_element(equivalent, "R1")) assert_alike(limit, circuit, equivalent);
}
END_TEST

static const Expr *current_in_r1(const Circuit *circuit) {
    const Expr *current =
        circuit->elements.count > 0 ? reading(behaviour_of(circuit), "i(R1)") : NULL;
    return current ? current : expr_integer(ctx, 0);
}

START_TEST(sources_superpose) {
    const Circuit *circuit = random_circuit(_i, (Recipe){"RRRRCLVVIIEGFH", {"AC", "DC"}, false});
    ExprList all = {0}, ac = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *source = &circuit->elements.items[i];
        if (!element_is_source(source)) continue;
        const Expr *part = current_in_r1(regime_without_sources(ctx, circuit, only(source->name)));
        LIST_PUSH(ctx, all, part);
        if (source->mode == SOURCE_AC) LIST_PUSH(ctx, ac, part);
    }
    assert_same(expr_sum(ctx, all.items, all.count), current_in_r1(circuit), "the sum", circuit);
    assert_same(expr_sum(ctx, ac.items, ac.count), current_in_r1(regime_ac(ctx, circuit, false)),
                "the AC part", circuit);
}
END_TEST

/* R1 also controls some of the sources. With a resistor in series and one in parallel, the port is
 * no ideal source of either kind. */
START_TEST(equivalents_feed_the_load_alike) {
    Recipe recipe = _i % 4 < 2 ? LINEAR : (Recipe){"RRRCLVI", {"STEP", "STEP"}, true};
    const Circuit *circuit = netlist_extend(ctx, random_circuit(_i, recipe),
                                            "Rs 2 a 101\nRp a 0 103\nRL a 0\nFL 2 0 RL 1/7");
    const Circuit *equivalent = equivalent_for_load(ctx, circuit, (EquivalentKind)(_i % 2),
                                                    circuit_find_element(circuit, "RL"));
    ck_assert_uint_eq(equivalent->elements.count, 3);
    assert_same(reading(behaviour_of(equivalent), "i(RL)"), reading(behaviour_of(circuit), "i(RL)"),
                "i(RL)", circuit);
}
END_TEST

START_TEST(design_recovers_the_values_that_were_there) {
    const Circuit *circuit =
        netlist_extend(ctx, random_circuit(_i, (Recipe){"RRRRG", {"DC", "DC"}, false}),
                       "Ra 1 a 11\nRb a 2 13\nIa 0 a 17");
    Behaviour behaviour = behaviour_of(circuit);
    Specification specification = {.wanted = string_split(ctx, "Ra,Rb", ',')};
    for (size_t k = 0; k < 2; k++) {
        Probe probe = probe_read(ctx, circuit, k ? "i(Rb)" : "v(a)");
        LIST_PUSH(ctx, specification.probes, probe);
        LIST_PUSH(
            ctx, specification.conditions,
            expr_subtract(ctx, expr_symbol(ctx, probe.label), reading(behaviour, probe.label)));
    }
    DesignList designs = design_solve(ctx, circuit, &specification);
    ck_assert_uint_eq(designs.count, 1);
    ck_assert(expr_is(designs.items[0].values[0], 11) && expr_is(designs.items[0].values[1], 13));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, simplifying_keeps_every_name_true, 0, 3 * TRIALS);
    tcase_add_loop_test(tests, any_network_of_resistors_becomes_one, 0, 4);
    tcase_add_test(tests, a_long_ladder_approaches_the_golden_ratio);
    tcase_add_loop_test(tests, wye_and_delta_undo_each_other, 0, 5);
    tcase_add_loop_test(tests, edits_do_what_their_limits_do, 0, TRIALS / 2);
    tcase_add_loop_test(tests, dc_is_the_limit_at_low_frequency, 0, TRIALS);
    tcase_add_loop_test(tests, sources_superpose, 0, TRIALS);
    tcase_add_loop_test(tests, equivalents_feed_the_load_alike, 0, TRIALS);
    tcase_add_loop_test(tests, design_recovers_the_values_that_were_there, 0, TRIALS / 4);
}
