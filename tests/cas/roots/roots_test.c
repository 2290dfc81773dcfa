#include <math.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/roots/real.h"
#include "support/test.h"

static RootList roots(const char *text) {
    return roots_find(ctx, formula(text), expr_s(ctx));
}

/* Whether a rounded number has exactly these digits. */
static void assert_digits(const Expr *e, const char *digits) {
    ck_assert_uint_gt(e->digits, 0);
    ck_assert_msg(formula_unround(ctx, e) == formula(digits), "%s, wanted %s", printed(e), digits);
}

static void assert_root(Root root, const char *value, unsigned multiplicity) {
    ck_assert_uint_eq(root.value->digits, 0);
    ck_assert_msg(expr_is_zero(ctx, expr_subtract(ctx, root.value, formula(value))),
                  "%s, wanted %s", printed(root.value), value);
    ck_assert_uint_eq(root.multiplicity, multiplicity);
}

START_TEST(constants_have_any_number_of_digits) {
    static const char *const cases[][2] = {
        {"pi", "3.141592653589793238462643383279502884197"},
        {"exp(1)", "2.718281828459045235360287471352662497757"},
        {"log(2)", "0.6931471805599453094172321214581765680755"},
        {"sqrt(2)", "1.41421356237309504880168872420969807857"},
        {"sin(1)", "0.8414709848078965066525023216302989996226"},
        {"16*atan(1/5) - 4*atan(1/239)", "3.141592653589793238462643383279502884197"},
        {"(cosh(1e-30) - 1)*1e60", "0.5"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_digits(formula_round(ctx, formula(cases[i][0]), 40), cases[i][1]);
    ck_assert(!formula_has_sign(ctx, formula("1 + 1e-100*j"), 1));
    ck_assert(formula_has_sign(ctx, formula("sin(1)^2 + cos(1)^2 - 1"), 0));
    ck_assert(formula_has_sign(ctx, formula("exp(pi*sqrt(163)) - 262537412640768744"), -1));
}
END_TEST

START_TEST(low_degrees_are_exact) {
    const RootList r = roots("s^2*(2*s + 1)^3*(s^2 + 2*s + 5)*(s^2 - 2)");
    ck_assert_uint_eq(r.count, 6);
    assert_root(r.items[0], "sqrt(2)", 1);
    assert_root(r.items[1], "0", 2);
    assert_root(r.items[2], "-1/2", 3);
    assert_root(r.items[3], "-1 + 2*j", 1);
    assert_root(r.items[4], "-1 - 2*j", 1);
    assert_root(roots("s^4 + 1").items[0], "(1 + j)*sqrt(2)/2", 1);
}
END_TEST

START_TEST(symbols_are_allowed_up_to_quadratics) {
    const RootList r = roots("L*C*s^2 + R*C*s + 1");
    for (size_t i = 0; i < 2; i++) {
        ck_assert_ptr_null(r.items[i].re);
        const Expr *x = r.items[i].value;
        const Expr *slope = expr_add(ctx, expr_multiply(ctx, formula("L*C"), x), formula("R*C"));
        ck_assert(expr_is_zero(ctx, expr_add(ctx, expr_multiply(ctx, slope, x), formula("1"))));
    }
    assert_root(roots("s^2 + w^2").items[0], "j*w", 1);
}
END_TEST

static void find_roots(Context *context, void *text) {
    roots_find(context, formula(text), expr_s(context));
}

START_TEST(what_has_no_roots_is_refused) {
    assert_fails(find_roots, "s^3 + a*s + 1", ERROR_INPUT, "give values for a");
    assert_fails(find_roots, "s + exp(s)", ERROR_INPUT, "because of exp(s)");
    assert_fails(find_roots, "0", ERROR_INPUT, "root of 0");
}
END_TEST

START_TEST(relations_between_constants_count) {
    const RootList r = roots("(s - sqrt(2))*(s^2 - 2)*(s^2 - 2*sqrt(2)*s + 2)");
    ck_assert_uint_eq(r.count, 2);
    assert_root(r.items[0], "sqrt(2)", 4);
    assert_digits(roots("s^3 - pi").items[0].value, "1.46459188756152");
}
END_TEST

START_TEST(clusters_and_wide_ranges_keep_every_digit) {
    const RootList cluster =
        roots_find_with(ctx, formula("(s + 1)^3 - 2e-60"), expr_s(ctx), 30, NULL);
    assert_digits(cluster.items[0].value, "-0.999999999999999999987400789501");
    ck_assert(root_is_real(&cluster.items[0]));
    assert_digits(cluster.items[1].im, "1.09112363597172140356007261419e-20");
    const RootList wide = roots("(s + 1e-12)*(s + 1)*(s + 1e12) + 1e-30");
    assert_digits(wide.items[0].value, "-1e-12");
    assert_digits(wide.items[2].value, "-1e12");
}
END_TEST

START_TEST(roots_on_the_axes_are_exactly_there) {
    const RootList even = roots("s^6 + 5*s^4 + 6*s^2 + 1");
    for (size_t i = 0; i < even.count; i++) ck_assert(expr_is(even.items[i].re, 0));
    const RootList near = roots("(s^2 + 1)*(s + 1) + 1e-40");
    assert_digits(near.items[0].re, "2.5e-41");
}
END_TEST

/* A product of planted factors, moved by so little that the roots keep 15 digits. */
START_TEST(planted_roots_are_found) {
    Random random = {(uint64_t)_i};
    const size_t pairs = 1 + random_below(&random, 4), singles = 1 + random_below(&random, 8);
    Text text = {0};
    Complex planted[16];
    size_t count = 0;
    for (size_t k = 0; k < pairs + singles; k++) {
        const int re = (int)(10 * k + 1 + random_below(&random, 9));
        const int im = k < pairs ? 1 + (int)random_below(&random, 99) : 0;
        planted[count++] = (Complex){-re, im};
        if (im) planted[count++] = (Complex){-re, -im};
        text_printf(ctx, &text, im ? "((s + %d)^2 + %d^2)*" : "(s + %d + %d)*", re, im);
    }
    text_add(ctx, &text, "1 + 1e-25");
    const RootList found = roots(text_string(ctx, &text));
    ck_assert_uint_eq(found.count, count);
    for (size_t k = 0; k < count; k++) {
        ck_assert_double_eq(found.items[k].number.re, planted[k].re);
        ck_assert_double_eq(found.items[k].number.im, planted[k].im);
    }
}
END_TEST

START_TEST(real_roots_are_ordered_exactly) {
    const Expr *s = expr_s(ctx);
    const RealRootList a = real_roots_find(ctx, formula("(s^3 - 2)^2*(s^2 - 2)*(s^2 + 1)*s"), s);
    ck_assert_uint_eq(a.count, 4);
    ck_assert_uint_eq(a.items[2].root.multiplicity, 2);
    const RealRootList b = real_roots_find(ctx, formula("(s^3 - 2)*(s^3 - 2 - 1e-60)"), s);
    ck_assert_int_lt(rational_compare(ctx, b.items[0].high, b.items[1].low), 0);
    ck_assert_int_eq(real_root_compare(ctx, &a.items[2], &b.items[0]), 0);
    ck_assert_int_eq(real_root_compare(ctx, &a.items[2], &b.items[1]), -1);
    ck_assert_int_eq(real_root_compare(ctx, &a.items[3], &b.items[1]), 1);
    ck_assert_int_eq(real_root_sign_of(ctx, &a.items[2], formula("s^6 - 4"), s), 0);
    ck_assert_int_eq(real_root_sign_of(ctx, &a.items[2], formula("s^6 - 4 - 1e-70"), s), -1);
    ck_assert_int_eq(real_root_sign_of(ctx, &a.items[0], formula("s + sqrt(2)"), s), 0);
    assert_digits(expr_rounded(ctx, real_root_approximate(ctx, &a.items[2], 32), 30),
                  "1.25992104989487316476721060728");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, constants_have_any_number_of_digits);
    tcase_add_test(tests, low_degrees_are_exact);
    tcase_add_test(tests, symbols_are_allowed_up_to_quadratics);
    tcase_add_test(tests, what_has_no_roots_is_refused);
    tcase_add_test(tests, relations_between_constants_count);
    tcase_add_test(tests, clusters_and_wide_ranges_keep_every_digit);
    tcase_add_test(tests, roots_on_the_axes_are_exactly_there);
    tcase_add_loop_test(tests, planted_roots_are_found, 0, 20);
    tcase_add_test(tests, real_roots_are_ordered_exactly);
}
