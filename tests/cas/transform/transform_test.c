#include <math.h>
#include <string.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/transform/apart.h"
#include "cas/transform/laplace.h"
#include "cas/transform/measure.h"
#include "cas/transform/period.h"
#include "cas/transform/ztransform.h"
#include "support/test.h"

static void assert_same(const Expr *got, const Expr *wanted) {
    ck_assert_msg(expr_is_zero(ctx, expr_subtract(ctx, got, wanted)), "%s, wanted %s", printed(got),
                  printed(wanted));
}

static double value_at(const Expr *e, const char *variable, const Expr *point) {
    const Complex value = expr_evaluate(ctx, expr_replace(ctx, e, formula(variable), point));
    ck_assert_double_le(fabs(value.im), 1e-9 * (1 + fabs(value.re)));
    return value.re;
}

static void assert_close(double got, double wanted) {
    ck_assert_double_eq_tol(got, wanted, 1e-9 * fabs(wanted) + 1e-11);
}

static void assert_same_in_time(const Expr *got, const Expr *wanted) {
    for (int64_t k = 1; k < 30; k += 7) {
        const Expr *time = expr_fraction(ctx, k, 7);
        assert_close(value_at(got, "t", time), value_at(wanted, "t", time));
    }
}

static const char *const LAPLACE_PAIRS[][2] = {
    {"t^3*exp(-a*t)", "6/(s + a)^4"},
    {"exp(-a*t)*sin(w*t)", "w/((s + a)^2 + w^2)"},
    {"cos(2*t + p)", "(s*cos(p) - 2*sin(p))/(s^2 + 4)"},
    {"(sin(t) - t*cos(t))/2", "1/(s^2 + 1)^2"},
    {"sinh(3*t)", "3/(s^2 - 9)"},
    {"sin(w*(t - T))*u(t - T)", "exp(-s*T)*w/(s^2 + w^2)"},
    {"t*u(t - 2)", "exp(-2*s)*(2*s + 1)/s^2"},
    {"delta(t, 1) - delta(t) + exp(-t)", "s^2/(s + 1)"},
    {"exp(1e6*(1 - t))*u(t - 1)", "exp(-s)/(s + 1e6)"},
    {"3*delta(t - 1)", "3*exp(-s)"},
    {"exp(-0.1*t) - exp(-0.3*t)", "0.2/(s^2 + 0.4*s + 0.03)"}};

START_TEST(laplace_pairs_hold_both_ways) {
    const Expr *signal = formula(LAPLACE_PAIRS[_i][0]), *image = formula(LAPLACE_PAIRS[_i][1]);
    assert_same(laplace_transform(ctx, signal), image);
    const Expr *back = laplace_inverse(ctx, image);
    ck_assert(!expr_contains(ctx, back, expr_j(ctx)));
    assert_same(laplace_transform(ctx, back), image);
}
END_TEST

START_TEST(gates_and_products_are_worked_out) {
    static const char *const pairs[][2] = {{"u(1 - t)", "(1 - exp(-s))/s"},
                                           {"u(t + 1)*u(t - 2)*u(t - 1)", "exp(-2*s)/s"},
                                           {"delta(2*t - 2)*t^2", "exp(-s)/2"},
                                           {"exp(-t)*delta(t, 1)", "s + 1"},
                                           {"delta(t + 1) + sin(t)^2", "2/(s*(s^2 + 4))"},
                                           {"abs(t - 1)", "(s - 1 + 2*exp(-s))/s^2"},
                                           {"2^t", "1/(s - log(2))"},
                                           {"exp(j*t) + exp(-j*t)", "2*s/(s^2 + 1)"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_same(laplace_transform(ctx, formula(pairs[i][0])), formula(pairs[i][1]));
}
END_TEST

/* A sum of products of the parts, with random digits where they have a #. */
static const Expr *random_formula(Random *random, const char *const *parts, size_t count) {
    Text text = {0};
    for (uint64_t terms = 1 + random_below(random, 3); terms > 0; terms--) {
        text_printf(ctx, &text, "+ %d", 1 + (int)random_below(random, 9));
        for (uint64_t factors = 1 + random_below(random, 3); factors > 0; factors--) {
            const char *part = parts[random_below(random, count)];
            text_add_char(ctx, &text, '*');
            for (; *part; part++)
                text_add_char(ctx, &text, *(*part == '#' ? &"123"[random_below(random, 3)] : part));
        }
    }
    return formula(text_string(ctx, &text));
}

START_TEST(random_signals_come_back) {
    static const char *const parts[] = {"t",         "exp(-#*t)",  "sin(#*t)", "cos(#*t + #)",
                                        "cosh(t/#)", "u(t - #/2)", "(t - #)"};
    Random random = {(uint64_t)_i};
    const Expr *signal = random_formula(&random, parts, COUNT_OF(parts));
    assert_same_in_time(laplace_inverse(ctx, laplace_transform(ctx, signal)), signal);
}
END_TEST

static const Expr *unit_sample(Context *context, const Expr *node, const void *data) {
    (void)data;
    if (!expr_is_call(node, FUNCTION_DELTA)) return node;
    return expr_integer(context, expr_is(node->args[0], 0));
}

static double element_at(const Expr *sequence, int64_t n) {
    const Expr *there = expr_replace(ctx, sequence, formula("n"), expr_integer(ctx, n));
    return value_at(expr_rewrite(ctx, there, unit_sample, NULL), "n", there);
}

START_TEST(random_sequences_come_back) {
    static const char *const parts[] = {"n",        "(#/4)^n",  "(-1/#)^n",    "cos(pi*n/#)",
                                        "u(n - #)", "u(# - n)", "delta(n - #)"};
    Random random = {(uint64_t)_i};
    const Expr *sequence = random_formula(&random, parts, COUNT_OF(parts));
    const Expr *back = z_inverse(ctx, z_transform(ctx, sequence));
    for (int64_t n = 0; n < 8; n++) assert_close(element_at(back, n), element_at(sequence, n));
}
END_TEST

START_TEST(z_transforms_match_their_series) {
    assert_same(z_transform(ctx, formula("n*a^n")), formula("a*z/(z - a)^2"));
    const Expr *wave = formula("r^n*sin(w*n)");
    assert_same(z_inverse(ctx, z_transform(ctx, wave)), wave);
    const Expr *fibonacci = z_inverse(ctx, formula("z/(z^2 - z - 1)"));
    const Expr *tribonacci = z_inverse(ctx, formula("z/(z^3 - z^2 - z - 1)"));
    const Expr *general = z_inverse(ctx, formula("z/(z^2 - p*z + q)^2"));
    assert_close(element_at(fibonacci, 10), 55);
    assert_close(element_at(tribonacci, 10), 81);
    general = expr_replace(ctx, general, formula("p"), formula("2"));
    assert_close(element_at(expr_replace(ctx, general, formula("q"), formula("5")), 5), 2);
}
END_TEST

START_TEST(partial_fractions_are_exact) {
    const Expr *x = formula("x");
    ck_assert_ptr_eq(expr_apart(ctx, formula("(x^3 + 1)/(x*(x - 1)^2)"), x),
                     formula("1 + 1/x + 1/(x - 1) + 2/(x - 1)^2"));
    const Expr *e = formula("(x + b)/((a*x^2 + 1)^2*(x^3 + x + 1)*(x + a))");
    ck_assert_uint_eq(expr_apart(ctx, e, x)->count, 4);
    assert_same(expr_apart(ctx, e, x), e);
}
END_TEST

START_TEST(one_formula_serves_every_damping) {
    const Expr *general = laplace_inverse(ctx, formula("(s + 3)/(s^2 + a*s + 2)^2"));
    ck_assert_ptr_nonnull(strstr(notices(), "take the limit"));
    for (int64_t a = 1; a <= 4; a++) {
        const Expr *image = formula(string_printf(ctx, "(s + 3)/(s^2 + %d*s + 2)^2", (int)a));
        assert_same_in_time(expr_replace(ctx, general, formula("a"), expr_integer(ctx, a)),
                            laplace_inverse(ctx, image));
    }
}
END_TEST

static Sampler *sampler_for(const char *image, double until) {
    const Signal signal = laplace_invert(ctx, formula(image), until);
    return sampler_new(ctx, &signal);
}

/* Each has a factor without a closed form, and is very near to one that has. */
START_TEST(rounded_poles_survive_cancellation) {
    static const char *const pairs[][2] = {
        {"1/((s + 1)^3 + 2e-45)", "t^2*exp(-t)/2"},
        {"1/(s*((s + 1)^3 + 2e-45)^2)", "1 - exp(-t)*(1 + t + t^2/2 + t^3/6 + t^4/24 + t^5/120)"},
        {"1/(s*((s + 3e-13)*(s^2 + 1) + 1e-50))", "t - sin(t)"},
        {"1/((s^2 + 1)*(s + 1) + 1e-40)", "(exp(-t) + sin(t) - cos(t))/2"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const Sampler *sampler = sampler_for(pairs[i][0], 0);
        ck_assert_uint_ge(laplace_inverse(ctx, formula(pairs[i][0]))->digits, 15);
        for (int64_t t = 1; t < 9; t += 3)
            assert_close(sampler_value(ctx, sampler, (double)t),
                         value_at(formula(pairs[i][1]), "t", expr_integer(ctx, t)));
    }
}
END_TEST

START_TEST(symbols_may_stand_beside_rounded_poles) {
    const Expr *general = laplace_inverse(ctx, formula("(a*s + 1)/((s + a)*(s^3 + s + 1)^2)"));
    assert_same_in_time(expr_replace(ctx, general, formula("a"), formula("2")),
                        laplace_inverse(ctx, formula("(2*s + 1)/((s + 2)*(s^3 + s + 1)^2)")));
}
END_TEST

START_TEST(rounded_input_gives_rounded_output) {
    const Expr *image = formula("(s + k)/(s*(s^2 + k*s + 3)*(s + k)^3*(s + 1/3))"),
               *k = formula("k");
    const Expr *rounded = expr_replace(ctx, image, k, expr_from_double(ctx, 1.0 / 3));
    const Expr *signal = laplace_inverse(ctx, rounded);
    ck_assert_uint_ge(signal->digits, 15);
    const Expr *exact = laplace_inverse(ctx, expr_replace(ctx, image, k, formula("1/3")));
    const Sampler *sampler = sampler_for(printed(formula_unround(ctx, rounded)), 0);
    const Signal modes = laplace_invert(ctx, rounded, 0);
    assert_close(sampler_value(ctx, sampler, 4), value_at(exact, "t", formula("4")));
    assert_close(sampler_value(ctx, sampler_new(ctx, &modes), 4),
                 value_at(exact, "t", formula("4")));
}
END_TEST

START_TEST(a_delay_below_the_line_repeats) {
    const Sampler *square = sampler_for("tanh(s/2)/s", 100);
    assert_close(sampler_value(ctx, square, 98.5), 1);
    assert_close(sampler_value(ctx, square, 99.5), -1);
    assert_same(laplace_invert(ctx, formula("1/(s*(1 - exp(-s*T)))"), 0).horizon, formula("5*T"));
    ck_assert_ptr_null(laplace_invert(ctx, formula("(1 - exp(-9*s))/(1 - exp(-s))"), 0).horizon);
}
END_TEST

START_TEST(figures_match_the_textbook) {
    const Figures lag = signal_measure(ctx, sampler_for("1/(s*(s + 1))", 0), 0, 1);
    ck_assert_double_eq_tol(lag.rise_time, log(9), 1e-6);
    ck_assert_double_eq_tol(lag.settling_time, log(50), 1e-6);
    ck_assert_double_eq(lag.overshoot, 0);
    const Figures ring =
        signal_measure(ctx, sampler_for("-5*exp(-s)/(s*(s^2 + 2*s + 5))", 0), 0, -1);
    ck_assert_double_eq_tol(ring.overshoot, 100 * exp(-PI / 2), 1e-5);
    ck_assert_double_eq_tol(ring.peak_time, 1 + PI / 2, 1e-6);
    const Figures bell = signal_measure(ctx, sampler_for("1/(s*(s^2 + 2e-6*s + 1))", 0), 0, 1);
    ck_assert_double_eq_tol(bell.settling_time, 1e6 * log(50), 4);
    const Figures blip = signal_measure(ctx, sampler_for("1/(s + 1)^2", 0), 0, 0);
    ck_assert_double_eq_tol(blip.peak, exp(-1), 1e-7);
    ck_assert(isnan(blip.rise_time));
}
END_TEST

/* The step response of 1/(s^2 + 2*s + 5), with a ripple of 1e-4 that lasts for 3e5 cycles. */
START_TEST(a_fast_ripple_does_not_hide_the_figures) {
    const Sampler *sampler = sampler_for("5/(s*(s^2 + 2*s + 5)) + 20/((s + 1/10)^2 + 4e10)", 0);
    const Figures figures = signal_measure(ctx, sampler, 0, 1);
    const Figures plain = signal_measure(ctx, sampler_for("5/(s*(s^2 + 2*s + 5))", 0), 0, 1);
    ck_assert_double_eq_tol(figures.peak, 1 + exp(-PI / 2) + 1e-4 * exp(-PI / 20), 1e-6);
    ck_assert_double_eq_tol(figures.rise_time, plain.rise_time, 1e-3);
    ck_assert_double_eq_tol(figures.settling_time, plain.settling_time, 1e-2);
}
END_TEST

START_TEST(late_samples_keep_their_phase) {
    assert_close(sampler_value(ctx, sampler_for("s/(s^2 + 1)", 0), 1e9), cos(1e9));
    assert_close(sampler_value(ctx, sampler_for("s/(s^2 + 1)", 0), 1e18), cos(1e18));
    ck_assert(isinf(sampler_value(ctx, sampler_for("1/(s - 1)", 0), 1e9)));
}
END_TEST

START_TEST(curves_see_fast_modes_and_jumps) {
    const Sampler *sampler = sampler_for("1e6/(s + 1e6)^2 + exp(-s)/(s + 1)", 0);
    ck_assert_double_eq(sampler_span(ctx, sampler), 8);
    const SampleList curve = sampler_curve(ctx, sampler, 8);
    double early = 0, jump = INFINITY;
    for (size_t i = 1; i < curve.count; i++) {
        if (curve.items[i].time < 0.5) early = fmax(early, curve.items[i].value);
        if (curve.items[i].value - curve.items[i - 1].value > 0.9)
            jump = curve.items[i].time - curve.items[i - 1].time;
    }
    ck_assert_double_eq_tol(early, exp(-1), 0.01);
    ck_assert_double_lt(jump, 1e-9);
}
END_TEST

START_TEST(periods_are_fundamental) {
    static const char *const cases[][3] = {{"t", "sin(t)^2", "pi"},
                                           {"t", "sin(4*t) + cos(6*t + 1)", "pi"},
                                           {"t", "sin(t)^4 + cos(t)^4", "pi/2"},
                                           {"t", "sin(w*t) + cos(w*t/3)", "6*pi/w"},
                                           {"t", "abs(sin(t)) + abs(cos(t))", "pi/2"},
                                           {"t", "tan(pi*t)", "1"},
                                           {"t", "exp(2*j*t)", "pi"},
                                           {"t", "sin(t) + sin(pi*t)", NULL},
                                           {"t", "exp(-t)*sin(t)", NULL},
                                           {"t", "sin(t)^2 + cos(t)^2", NULL},
                                           {"n", "cos(3*pi*n/7)", "14"},
                                           {"n", "(-1)^n*cos(pi*n/3)", "3"},
                                           {"n", "sin(pi*n) + cos(2*pi*n/5)", "5"},
                                           {"n", "cos(n)", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Period found = period_find(ctx, formula(cases[i][1]), formula(cases[i][0]));
        ck_assert_msg(!found.period == !cases[i][2], "%s", cases[i][1]);
        if (found.period) assert_same(found.period, formula(cases[i][2]));
    }
}
END_TEST

static void forward(Context *context, void *text) {
    laplace_transform(context, formula(text));
}

static void backward(Context *context, void *text) {
    laplace_inverse(context, formula(text));
}

static void z_backward(Context *context, void *text) {
    z_inverse(context, formula(text));
}

START_TEST(the_term_at_fault_is_named) {
    assert_fails(forward, "1 + exp(-t^2)", ERROR_INPUT, "exp(-t^2)");
    assert_fails(forward, "sin(t)/t", ERROR_INPUT, "1/t");
    assert_fails(forward, "u(t - a)*u(t - b)", ERROR_INPUT, "which comes first");
    assert_fails(backward, "1/s + 1/sqrt(s)", ERROR_INPUT, "sqrt(s)");
    assert_fails(backward, "exp(s)/s", ERROR_INPUT, "before t = 0");
    assert_fails(backward, "1/(s^3 + k*s + 1)", ERROR_INPUT, "give values for k");
    assert_fails(z_backward, "z^2/(z - 1)", ERROR_INPUT, "before n = 0");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, laplace_pairs_hold_both_ways, 0, COUNT_OF(LAPLACE_PAIRS));
    tcase_add_test(tests, gates_and_products_are_worked_out);
    tcase_add_loop_test(tests, random_signals_come_back, 0, 40);
    tcase_add_loop_test(tests, random_sequences_come_back, 0, 40);
    tcase_add_test(tests, z_transforms_match_their_series);
    tcase_add_test(tests, partial_fractions_are_exact);
    tcase_add_test(tests, one_formula_serves_every_damping);
    tcase_add_test(tests, rounded_poles_survive_cancellation);
    tcase_add_test(tests, symbols_may_stand_beside_rounded_poles);
    tcase_add_test(tests, rounded_input_gives_rounded_output);
    tcase_add_test(tests, a_delay_below_the_line_repeats);
    tcase_add_test(tests, figures_match_the_textbook);
    tcase_add_test(tests, a_fast_ripple_does_not_hide_the_figures);
    tcase_add_test(tests, late_samples_keep_their_phase);
    tcase_add_test(tests, curves_see_fast_modes_and_jumps);
    tcase_add_test(tests, periods_are_fundamental);
    tcase_add_test(tests, the_term_at_fault_is_named);
}
