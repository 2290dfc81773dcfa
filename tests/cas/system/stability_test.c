#include <math.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/system/critical.h"
#include "cas/system/locus.h"
#include "cas/system/margins.h"
#include "cas/system/routh.h"
#include "support/test.h"

static int draw(Random *random, int low, int high) {
    const int count = high - low + 1;
    return low + (int)random_below(random, (uint64_t)count);
}

static ExprList polynomial(const char *text) {
    return coefficients_of(ctx, formula(text), expr_s(ctx));
}

static System system_of(const char *text) {
    return system_from_formula(ctx, formula(text));
}

/* Coefficients from -1 to 1 make zero first entries common, and the factors make zero rows. */
static const char *awkward_polynomial(Random *random) {
    static const char *const factors[] = {"s",       "s^2 + 1", "s^2 + 4",         "s^2 - 1",
                                          "s^4 + 1", "s + 1",   "s^4 + 3*s^2 + 1", "s^2 + s + 1"};
    Text text = {0};
    const int degree = draw(random, 1, 7);
    text_printf(ctx, &text, "(%d*s^%d", draw(random, 0, 3) ? 1 : -2, degree);
    for (int k = 0; k < degree; k++)
        text_printf(ctx, &text, " + (%d)*s^%d", draw(random, -1, 1), k);
    text_add(ctx, &text, ")");
    for (int i = draw(random, 0, 3); i > 0; i--)
        text_printf(ctx, &text, "*(%s)", factors[random_below(random, COUNT_OF(factors))]);
    return text_string(ctx, &text);
}

START_TEST(routh_counts_agree_with_the_roots) {
    Random random = {1};
    size_t kinds[ROW_SHIFTED + 1] = {0};
    for (int trial = 0; trial < 300; trial++) {
        const char *text = awkward_polynomial(&random);
        const RootList roots = roots_find(ctx, formula(text), expr_s(ctx));
        size_t right = 0, axis = 0;
        bool repeated = false;
        for (size_t i = 0; i < roots.count; i++) {
            const Root root = roots.items[i];
            if (root.number.re > 0) right += root.multiplicity;
            if (root.number.re == 0) axis += root.multiplicity;
            repeated |= root.number.re == 0 && root.multiplicity > 1;
        }
        for (unsigned options = ROUTH_QUIET; options <= ROUTH_TEXTBOOK; options++) {
            const RouthArray array = routh_array(ctx, polynomial(text), options);
            ck_assert_msg(array.counted && array.right == right && array.axis == axis, "%s", text);
            ck_assert_int_eq(array.stability, right || repeated ? STABILITY_UNSTABLE
                                              : axis            ? STABILITY_MARGINAL
                                                                : STABILITY_STABLE);
            for (size_t i = 0; i < array.rows.count; i++) kinds[array.rows.items[i].kind]++;
        }
    }
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) ck_assert_uint_gt(kinds[kind], 20);
}
END_TEST

START_TEST(verdicts_of_high_degree_agree_with_the_exact_array) {
    static const struct {
        const char *factor;
        Stability verdict;
    } cases[] = {{"1", STABILITY_STABLE},
                 {"-s", STABILITY_MARGINAL},
                 {"s^2 + 3", STABILITY_MARGINAL},
                 {"s^2 + 1e-60*s + 3", STABILITY_STABLE},
                 {"s^2 - 1e-60*s + 3", STABILITY_UNSTABLE},
                 {"s - 1/7", STABILITY_UNSTABLE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const ExprList p =
            polynomial(string_printf(ctx, "(s^2 + s + 3)^5*(s + 7)^6*(%s)", cases[i].factor));
        ck_assert_int_eq(stability_of_polynomial(ctx, p), cases[i].verdict);
        ck_assert_int_eq(routh_array(ctx, p, ROUTH_QUIET).stability, cases[i].verdict);
    }
}
END_TEST

START_TEST(conditions_hold_exactly_where_it_is_stable) {
    static const char *const cases[] = {"s^4 + a*s^3 + b*s^2 + c*s + 1", "a*s^3 + b*s^2 + s + c",
                                        "-s^3 - (a - b)*s^2 - c^2*s - a*b",
                                        "s^3 + a*s^2/b + c*s + 1"};
    Random random = {2};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const RouthArray array = routh_array(ctx, polynomial(cases[i]), ROUTH_QUIET);
        ck_assert_int_eq(array.stability, STABILITY_CONDITIONAL);
        const ExprList positive = routh_conditions(ctx, &array, ROUTH_QUIET).positive;
        size_t stable = 0;
        for (int trial = 0; trial < 60; trial++) {
            Substitution point = {0};
            for (const char *name = "abc"; *name; name++) {
                const int value = draw(&random, -2, 5);
                substitution_put(ctx, &point, expr_symbol(ctx, string_slice(ctx, name, 1)),
                                 expr_integer(ctx, value > 0 ? value : value - 1));
            }
            bool holds = true;
            for (size_t k = 0; holds && k < positive.count; k++)
                holds = formula_has_sign(ctx, expr_substitute(ctx, positive.items[k], &point), 1);
            const Expr *member = expr_substitute(ctx, formula(cases[i]), &point);
            const ExprList p = coefficients_of(ctx, member, expr_s(ctx));
            ck_assert_msg(holds == (stability_of_polynomial(ctx, p) == STABILITY_STABLE), "%s",
                          printed(member));
            stable += holds;
        }
        ck_assert_uint_gt(stable, 0);
    }
}
END_TEST

static bool within(GainIntervalList intervals, double k) {
    for (size_t i = 0; i < intervals.count; i++) {
        const GainEnd low = intervals.items[i].low, high = intervals.items[i].high;
        if ((!low.finite || low.gain.number.re < k || (low.included && low.gain.number.re == k)) &&
            (!high.finite || k < high.gain.number.re ||
             (high.included && high.gain.number.re == k)))
            return true;
    }
    return false;
}

START_TEST(critical_intervals_agree_with_every_sample) {
    Random random = {3};
    const Expr *gain = formula("K");
    size_t stable = 0, drops = 0;
    for (int trial = 0; trial < 50; trial++) {
        Text text = {0};
        text_add(ctx, &text, "K");
        for (int k = draw(&random, 1, 4); k >= 0; k--) {
            const int constant = draw(&random, 1, 6), slope = draw(&random, -1, 1);
            text_printf(ctx, &text, " + (%d + (%d)*K^%d)*s^%d", constant, slope,
                        draw(&random, 1, 2), k);
        }
        const char *family = text_string(ctx, &text);
        const GainIntervalList intervals = critical_gains(ctx, polynomial(family), gain, 0);
        for (size_t i = 0; i < intervals.count; i++) drops += intervals.items[i].low.included;
        for (int half = -14; half <= 14; half++) {
            const Expr *member =
                expr_replace(ctx, formula(family), gain, expr_fraction(ctx, half, 2));
            const ExprList p = coefficients_of(ctx, member, expr_s(ctx));
            const bool is = p.count && stability_of_polynomial(ctx, p) == STABILITY_STABLE;
            ck_assert_msg(is == within(intervals, half / 2.0), "%s at K = %d/2", family, half);
            stable += is;
        }
    }
    ck_assert(stable > 100 && drops > 0);
}
END_TEST

START_TEST(two_pairs_may_cross_at_one_gain) {
    const GainIntervalList intervals =
        critical_gains(ctx, polynomial("(s^2 + K*s + 1)*(s^2 + K*s + 5)"), formula("K"), 0);
    ck_assert_uint_eq(intervals.count, 1);
    const RootList frequencies = intervals.items[0].low.frequencies;
    ck_assert_uint_eq(frequencies.count, 2);
    ck_assert(frequencies.items[0].value == formula("1"));
    ck_assert(frequencies.items[1].value == formula("sqrt(5)"));
}
END_TEST

START_TEST(branches_meet_at_repeated_roots) {
    const MeetingList complex = locus_meetings(ctx, system_of("1/(s*(s + 4)*(s^2 + 4*s + 20))"));
    ck_assert_uint_eq(complex.count, 3);
    ck_assert(complex.items[1].gain == formula("100"));
    const MeetingList triple = locus_meetings(ctx, system_of("1/(s*(s^2 + 3*s + 3))"));
    ck_assert(triple.count == 1 && triple.items[0].branches == 3);
    /* Two of the three stationary points are off the locus. */
    const MeetingList one = locus_meetings(ctx, system_of("1/(s*(s + 3)*(s^2 + 2*s + 2))"));
    ck_assert_uint_eq(one.count, 1);
    ck_assert_double_eq_tol(one.items[0].point.number.re, -2.28858, 1e-5);
    ck_assert_int_eq(one.items[0].kind, MEETING_BREAKAWAY);
}
END_TEST

static Complex on_axis(const char *text, double w) {
    const Expr *s = expr_s(ctx);
    return evaluator_run(evaluator_new(ctx, formula(text), &s, 1), &(Complex){0, w});
}

START_TEST(crossovers_lie_where_they_should) {
    static const struct {
        const char *loop;
        size_t gain_crossovers;
        Stability closed;
    } cases[] = {
        {"50*(s^2 + 2*s + 4)/(s*(s + 4)*(s + 6)*(s^2 + 1.4*s + 1))", 1, STABILITY_UNSTABLE},
        {"0.3/(s*(s^2 + 0.1*s + 1))", 3, STABILITY_UNSTABLE},
        {"10*(s + 1)^2/s^3", 1, STABILITY_STABLE},
        {"2*exp(-0.5*s)/(s - 1)", 1, STABILITY_STABLE},
        {"exp(-s)*(s + 2)/((s^2 + 1)*(s + 9))", 2, STABILITY_UNSTABLE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Margins m = margins_find(ctx, system_of(cases[i].loop));
        ck_assert_uint_eq(m.gain_crossovers.count, cases[i].gain_crossovers);
        ck_assert_msg(m.closed_loop == cases[i].closed, "%s", cases[i].loop);
        ck_assert_uint_gt(m.phase_crossovers.count, 0);
        for (size_t k = 0; k < m.gain_crossovers.count; k++) {
            const Crossover c = m.gain_crossovers.items[k];
            const Complex negated = complex_scale(on_axis(cases[i].loop, c.frequency), -1);
            ck_assert_double_eq_tol(complex_abs(negated), 1, 1e-10);
            ck_assert_double_eq_tol(complex_angle(negated) * 180 / PI, c.margin, 1e-9);
        }
        for (size_t k = 0; k < m.phase_crossovers.count; k++) {
            const Crossover c = m.phase_crossovers.items[k];
            const Complex raised =
                complex_scale(on_axis(cases[i].loop, c.frequency), pow(10, c.margin / 20));
            ck_assert_double_eq_tol(raised.re, -1, 1e-10);
            ck_assert_double_eq_tol(raised.im, 0, 1e-10);
        }
    }
}
END_TEST

/* s^2 + 1 - exp(-s*T)/2 is stable for T up to pi/sqrt(3/2). With the other sign it is so from
 * pi/sqrt(1/2) to 2*pi/sqrt(3/2): a delay can make a loop stable. */
START_TEST(a_delay_switches_stability) {
    static const struct {
        const char *loop;
        Stability closed;
    } cases[] = {{"exp(-1.57*s)/s", STABILITY_STABLE},
                 {"exp(-1.58*s)/s", STABILITY_UNSTABLE},
                 {"exp(-pi*s/2)/s", STABILITY_UNDECIDED},
                 {"-exp(-2.5*s)/(2*(s^2 + 1))", STABILITY_STABLE},
                 {"-exp(-2.6*s)/(2*(s^2 + 1))", STABILITY_UNSTABLE},
                 {"exp(-4.4*s)/(2*(s^2 + 1))", STABILITY_UNSTABLE},
                 {"exp(-4.5*s)/(2*(s^2 + 1))", STABILITY_STABLE},
                 {"exp(-5.2*s)/(2*(s^2 + 1))", STABILITY_UNSTABLE},
                 {"2*exp(-1e-9*s)*(s + 1)/(s + 3)", STABILITY_UNSTABLE},
                 {"exp(-1e6*s)/(s + 2)", STABILITY_STABLE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_msg(margins_find(ctx, system_of(cases[i].loop)).closed_loop == cases[i].closed,
                      "%s", cases[i].loop);
}
END_TEST

START_TEST(passbands_have_half_power_at_their_edges) {
    ck_assert_double_eq_tol(passband_find(ctx, system_of("5/(s + 7)")).high, 7, 1e-13);
    const Passband band = passband_find(ctx, system_of("s/(s^2 + 3*s + 100)"));
    ck_assert_double_eq_tol(band.high - band.low, 3, 1e-13);
    ck_assert_double_eq_tol(band.high * band.low, 100, 1e-12);
    const Passband high = passband_find(ctx, system_of("s/(s + 2)"));
    ck_assert(fabs(high.low - 2) < 1e-14 && isinf(high.high));
    ck_assert(isnan(passband_find(ctx, system_of("1/s")).high));
    const double edge = passband_of_closed_loop(ctx, system_of("exp(-s)/s")).high;
    ck_assert_double_eq_tol(complex_abs(on_axis("1/(1 + s*exp(s))", edge)), sqrt(0.5), 1e-12);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, routh_counts_agree_with_the_roots);
    tcase_add_test(tests, verdicts_of_high_degree_agree_with_the_exact_array);
    tcase_add_test(tests, conditions_hold_exactly_where_it_is_stable);
    tcase_add_test(tests, critical_intervals_agree_with_every_sample);
    tcase_add_test(tests, two_pairs_may_cross_at_one_gain);
    tcase_add_test(tests, branches_meet_at_repeated_roots);
    tcase_add_test(tests, crossovers_lie_where_they_should);
    tcase_add_test(tests, a_delay_switches_stability);
    tcase_add_test(tests, passbands_have_half_power_at_their_edges);
}
