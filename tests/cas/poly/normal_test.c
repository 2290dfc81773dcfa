/* Normal forms, and the questions that are answered through them. */
#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/image.h"
#include "cas/poly/limit.h"
#include "cas/poly/normal.h"
#include "cas/poly/parts.h"
#include "cas/poly/resultant.h"
#include "support/test.h"

static const Expr *collected(Context *context, const Expr *e) {
    return expr_in_form(context, e, FORM_COLLECTED);
}

static const Expr *refactored(Context *context, const Expr *e) {
    return expr_factor(context, expr_expand(context, e));
}

static const Expr *real_part(Context *context, const Expr *e) {
    return expr_complex_parts(context, e).real;
}

static const Expr *imaginary_part(Context *context, const Expr *e) {
    return expr_complex_parts(context, e).imaginary;
}

static const struct {
    const Expr *(*function)(Context *, const Expr *);
    const char *given, *wanted;
} examples[] = {
    {expr_factor, "R1/(R1 + L1*s + 1/(C1*s))", "C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)"},
    {expr_factor, "(b - a)/(1 - s)", "(a - b)/(s - 1)"},
    {expr_factor, "R10 + R2 + s", "s + R2 + R10"},
    {expr_factor, "R/(R + j*w*L + 1/(j*w*C))", "j*C*R*w/(1 - C*L*w^2 + j*C*R*w)"},
    {expr_factor, "1/(exp(s*T) - a*exp(-s*T))", "exp(-T*s)/(1 - a*exp(-2*T*s))"},
    {expr_factor, "V - V*exp(-t/(R*C))", "V*(1 - exp(-t/(C*R)))"},
    {expr_factor, "(a + b + sqrt(a + b))/(1 + sqrt(a + b))", "sqrt(a + b)"},
    {expr_factor, "(x + 1)^(10^12)/(x^2 - 1)", "(x + 1)^999999999999/(x - 1)"},
    {refactored, "(R1*C1*s + 1)*(R2*C2*s + 1)*s", "s*(C1*R1*s + 1)*(C2*R2*s + 1)"},
    {refactored, "(a + b)*(3 + exp(-s) + exp(-3.001*s))", "(a + b)*(3 + exp(-3.001*s) + exp(-s))"},
    {refactored, "x^4 - y^6", "(x^2 + y^3)*(x^2 - y^3)"},
    {expr_cancel, "a/(a + b) + b/(a + b)", "1"},
    {expr_cancel, "(x^2000 - 1)/(x^1000 + 1)", "x^1000 - 1"},
    {expr_cancel, "1/(1 + j)", "(1 - j)/2"},
    {expr_cancel, "-j/(w - j)", "1/(1 + j*w)"},
    {expr_cancel, "1/(s^2 + sqrt(2)*s + 1)", "1/(s^2 + sqrt(2)*s + 1)"},
    {expr_cancel, "(s^2 - 2)/(s + sqrt(2))", "s - sqrt(2)"},
    {expr_cancel, "(sqrt(2) + sqrt(3))^2 - 2*sqrt(6)", "5"},
    {expr_cancel, "sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"},
    {expr_cancel, "1/(1 + 2^(1/3))", "(1 - 2^(1/3) + 2^(2/3))/3"},
    {expr_cancel, "sqrt(L*C)/(L*C)", "1/sqrt(C*L)"},
    {expr_cancel, "(x - 1)/(sqrt(x) - 1)", "sqrt(x) + 1"},
    {expr_cancel, "(exp(2*x) - 1)/(exp(x) - 1)", "exp(x) + 1"},
    {expr_cancel, "sin(2*(t + pi/8)) + sin(b - a) + sin(a - b)", "sin(2*t + pi/4)"},
    {expr_expand, "(a + b)^2/(c*(c + 1) + 1) - b^2/(c^2 + c + 1)",
     "a^2/(c^2 + c + 1) + 2*a*b/(c^2 + c + 1)"},
    {expr_expand, "(1/R6 + 1/R2)*(1 + 1)", "2/R2 + 2/R6"},
    {collected, "1/(1 + s*a + s*b + s^2*c)", "1/(c*s^2 + (a + b)*s + 1)"},
    {expr_positive_sqrt, "4*R^2*C", "2*R*sqrt(C)"},
    {expr_positive_sqrt, "-1/(L*C)", "j/sqrt(C*L)"},
    {real_part, "1/(1 + j*w*T)", "1/(T^2*w^2 + 1)"},
    {real_part, "abs(1/(1 + j*w))", "1/sqrt(w^2 + 1)"},
    {imaginary_part, "exp(a + j*w*t)", "exp(a)*sin(w*t)"},
    {imaginary_part, "log(-2)", "pi"},
    {expr_conjugate, "exp(j*a)/(1 + j*w)", "exp(-j*a)/(1 - j*w)"},
};

START_TEST(reads_as_written_by_hand) {
    const Expr *result = examples[_i].function(ctx, formula(examples[_i].given));
    ck_assert_str_eq(printed(result), examples[_i].wanted);
}
END_TEST

static const char *const leaves[][6] = {
    {"a", "b", "x", "s", "2", "1/3"},
    {"x", "s", "j", "sqrt(2)", "sqrt(6)", "1"},
    {"x", "a", "sqrt(x)", "sqrt(a + 1)", "s", "j"},
    {"exp(x)", "exp(-2*x)", "exp(-s*a)", "exp(x/2 + a)", "sin(x + a)", "s"},
    {"s", "2^(1/3)", "sqrt(1 + sqrt(2))", "sqrt(a/b)", "a", "1"},
};

static const Expr *random_formula(Random *random, const char *const *kinds, int depth) {
    if (!depth) return formula(kinds[random_below(random, COUNT_OF(leaves[0]))]);
    const Expr *a = random_formula(random, kinds, depth - 1);
    const Expr *b = random_formula(random, kinds, depth - 1);
    switch (random_below(random, 4)) {
    case 0: return expr_add(ctx, a, b);
    case 1: return expr_subtract(ctx, a, b);
    case 2: return expr_multiply(ctx, a, b);
    default: return expr_is_zero(ctx, b) ? a : expr_divide(ctx, a, b);
    }
}

static Complex value_of(const Expr *e) {
    const Expr *const symbols[] = {formula("a"), formula("b"), formula("x"), formula("s")};
    const Complex point[] = {{-1.37, 0}, {0.83, 0}, {-0.61, 0}, {0.29, 1.13}};
    return evaluator_run(evaluator_new(ctx, e, symbols, COUNT_OF(symbols)), point);
}

START_TEST(forms_keep_the_value_and_cancel_alike) {
    Random random = {(uint64_t)_i};
    const char *const *kinds = leaves[(size_t)_i % COUNT_OF(leaves)];
    for (int round = 0; round < 8; round++) {
        const Expr *e = random_formula(&random, kinds, 3);
        const Expr *extra = expr_add(ctx, random_formula(&random, kinds, 1), formula("x + 7"));
        const Expr *above = expr_expand(ctx, expr_multiply(ctx, e, extra));
        const Expr *const forms[] = {expr_cancel(ctx, e), expr_factor(ctx, e), expr_expand(ctx, e),
                                     collected(ctx, e), expr_divide(ctx, above, extra)};
        for (size_t i = 0; i < COUNT_OF(forms); i++) {
            const double error = complex_abs(complex_subtract(value_of(forms[i]), value_of(e)));
            ck_assert_msg(error < 1e-6 * (1 + complex_abs(value_of(e))), "%s", printed(e));
            ck_assert_msg(expr_cancel(ctx, forms[i]) == forms[0], "%s", printed(e));
            ck_assert(expr_is_zero(ctx, expr_subtract(ctx, forms[i], e)));
        }
        ck_assert(!expr_is_zero(ctx, expr_subtract(ctx, expr_add(ctx, forms[0], formula("1")), e)));
    }
}
END_TEST

enum { UNKNOWN = 2 };

static const struct {
    const char *formula;
    bool zero;
    int sign;
} verdicts[] = {
    {"sin(x)^2 + cos(x)^2 - 1", true, UNKNOWN},
    {"sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y)", true, UNKNOWN},
    {"sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2)", true, 0},
    {"(abs(x) + 1)*(abs(x) - 1) - x^2 + 1", true, 0},
    {"4^n - 2^(2*n)", true, UNKNOWN},
    {"(exp(10^9*t) + 1)*(exp(-t) + 1) - exp(999999999*t) - exp(10^9*t) - exp(-t) - 1", true, 0},
    {"sqrt(x^2) - x", false, UNKNOWN},
    {"sqrt(R^2 + 4*L) - R", false, 1},
    {"R - sqrt(R^2 - 4*L)", false, UNKNOWN},
    {"sqrt(10^40 + 1) - 10^20", false, 1},
    {"3*x - pi*x - 1", false, -1},
    {"(a - b)^2 + 1", false, 1},
    {"(a - b)^2", false, UNKNOWN},
    {"1/(a + b) - 1/a", false, -1},
    {"1 + j", false, UNKNOWN},
};

START_TEST(zero_and_sign) {
    const Expr *e = formula(verdicts[_i].formula);
    int sign = UNKNOWN;
    ck_assert_int_eq(expr_is_zero(ctx, e), verdicts[_i].zero);
    ck_assert_int_eq(expr_known_sign(ctx, e, &sign), verdicts[_i].sign != UNKNOWN);
    ck_assert_int_eq(sign, verdicts[_i].sign);
}
END_TEST

START_TEST(coefficients_gcds_and_resultants) {
    const Expr *x = formula("x");
    ExprList c;
    ck_assert(expr_polynomial_in(ctx, formula("(x^3 - x)/(a*x - a) + sin(b)"), x, &c));
    ck_assert(c.count == 3 && c.items[0] == formula("sin(b)") && c.items[2] == formula("1/a"));
    ck_assert(expr_polynomial_in(ctx, formula("(x + 1)^2 - x^2 - 2*x - 1"), x, &c) && !c.count);
    ck_assert(!expr_polynomial_in(ctx, formula("sqrt(x) + 1"), x, &c));
    ck_assert(!expr_polynomial_in(ctx, formula("x*exp(x)"), x, &c));
    ck_assert(!expr_polynomial_in(ctx, formula("1/x"), x, &c));
    ck_assert_ptr_eq(expr_gcd(ctx, formula("6*x*y"), formula("-4*x^2")), formula("2*x"));
    ck_assert_ptr_eq(expr_gcd(ctx, formula("x^2 + 1"), formula("x + j")), formula("x + j"));
    ck_assert_ptr_eq(expr_resultant(ctx, formula("x - a"), formula("x^3/2 + b"), x),
                     expr_cancel(ctx, formula("a^3/2 + b")));
    ck_assert_ptr_eq(expr_discriminant(ctx, formula("x^3 + p*x + q"), x),
                     formula("-4*p^3 - 27*q^2"));
}
END_TEST

START_TEST(rounded_input_gives_a_monic_rounded_result) {
    const Expr *third = expr_rounded(ctx, *formula("1/3")->number, 4);
    const Expr *e = expr_replace(ctx, formula("1/(k*s + 2)"), formula("k"), third);
    const Ratio ratio = expr_ratio(ctx, e, FORM_FACTORED);
    ck_assert_int_eq(ratio.numerator->digits, 4);
    ck_assert_ptr_eq(ratio.denominator->args[1], formula("s"));
    ck_assert_double_eq_tol(expr_evaluate(ctx, ratio.denominator->args[0]).re, 2 / 0.3333, 1e-9);
}
END_TEST

static const Expr *ladder(int sections) {
    const Expr *z = formula("1");
    for (int i = 0; i < sections; i++) {
        const Expr *r = formula(string_printf(ctx, "R%d", i));
        const Expr *y = formula(string_printf(ctx, "s*C%d", i));
        z = expr_group(ctx,
                       expr_add(ctx, r, expr_invert(ctx, expr_add(ctx, y, expr_invert(ctx, z)))));
    }
    return z;
}

static void cancel(Context *context, void *data) {
    expr_cancel(context, formula(data));
}

static void cancel_ladder(Context *context, void *data) {
    expr_cancel(context, ladder(*(int *)data));
}

START_TEST(huge_formulas_are_judged_without_expanding) {
    const Expr *z = ladder(3000);
    ck_assert(!expr_is_zero(ctx, expr_multiply(ctx, z, formula("j + sqrt(L1*L2)*exp(-s*T)"))));
    int sign, sections = 40;
    ck_assert(expr_known_sign(ctx, z, &sign) && sign == 1);
    ck_assert(!expr_known_sign(ctx, expr_subtract(ctx, z, formula("1")), &sign));
    assert_fails(cancel_ladder, &sections, ERROR_LIMIT, "terms");
    assert_fails(cancel, "(1 + a + b + c)^100000", ERROR_LIMIT, "terms");
    assert_fails(cancel, "(1 + x)^1000000", ERROR_LIMIT, "memory");
    assert_fails(cancel, "1/((x + 1)^2 - x^2 - 2*x - 1)", ERROR_UNSOLVABLE, "zero");
    ctx->limits.terms = 50;
    assert_fails(cancel, "(1 + a + b)^10", ERROR_LIMIT, "terms");
}
END_TEST

START_TEST(deep_formulas_need_no_deep_stack) {
    const Expr *e = formula("x"), *wanted = formula("x");
    for (int i = 0; i < 30000; i++) /* 1/(1 - x) returns to x after three turns */
        e = expr_invert(ctx, expr_subtract(ctx, formula("1"), e));
    ck_assert_uint_gt(e->height, 30000);
    ck_assert_ptr_eq(expr_cancel(ctx, e), wanted);
}
END_TEST

START_TEST(images_keep_relations) {
    const Expr *const formulas[] = {formula("(1 + j)*(1 - j) - 2"),
                                    formula("sqrt(a + 3)*exp(x) + 1"), formula("(a + 3)*exp(2*x)")};
    const Image image = expr_image(ctx, formulas, COUNT_OF(formulas), (uint64_t)_i);
    const uint64_t root = modular_subtract(&image.modulus, image.values[1], 1);
    ck_assert(image.values[0] == 0 && image.values[2] != 0);
    ck_assert(modular_multiply(&image.modulus, root, root) == image.values[2]);

    const Modulus m = modulus_new(101);
    const ExprList symbols = {(const Expr *[]){formula("y"), formula("x")}, 2, 0};
    const Expr *e = formula("x^2/(y - 1)");
    uint64_t value;
    ck_assert(expr_image_at(ctx, &e, 1, &m, symbols, (uint64_t[]){3, 4}, &value) && value == 8);
    ck_assert(!expr_image_at(ctx, &e, 1, &m, symbols, (uint64_t[]){1, 4}, &value));
}
END_TEST

/* In x; no point stands for plus infinity, and no value for a refusal. */
typedef struct {
    const char *formula, *point;
    Side side;
    const char *value;
} LimitCase;

static const LimitCase limits[] = {
    {"(x^2 - 1)/(x - 1)", "1", SIDE_BOTH, "2"},
    {"(1 - exp(-x*T))/x", "0", SIDE_BOTH, "T"},
    {"(sin(tan(x)) - tan(sin(x)))/x^7", "0", SIDE_BOTH, "-1/30"},
    {"x*sin(1/x)", "0", SIDE_BOTH, "0"},
    {"x^x", "0", SIDE_ABOVE, "1"},
    {"log(x)", "0", SIDE_ABOVE, "-inf"},
    {"tan(x)", "pi/2", SIDE_BELOW, "inf"},
    {"1/x", "0", SIDE_BOTH, "unbounded"},
    {"abs(x)/x", "0", SIDE_BELOW, "-1"},
    {"abs(x)/x", "0", SIDE_BOTH, NULL},
    {"sin(1/x)", "0", SIDE_ABOVE, NULL},
    {"(a*x^2 + 1)/(b*x^2 + x)", NULL, SIDE_BOTH, "a/b"},
    {"(1 + a/x)^x", NULL, SIDE_BOTH, "exp(a)"},
    {"sqrt(x^2 + x) - x", NULL, SIDE_BOTH, "1/2"},
    {"V*(1 - exp(-x/T)*cos(w*x))*u(x - 1)", NULL, SIDE_BOTH, "V"},
    {"exp(x)/x^50", NULL, SIDE_BOTH, "inf"},
    {"tanh(x) + atan(x)", NULL, SIDE_BOTH, "(2 + pi)/2"},
    {"log(x)/log(x^2 + 1)", NULL, SIDE_BOTH, "1/2"},
    {"(-1/2)^x", NULL, SIDE_BOTH, "0"},
    {"exp((a - b)*x)", NULL, SIDE_BOTH, NULL},
    {"x*sin(x)", NULL, SIDE_BOTH, NULL},
};

static void check_limit(Context *context, void *data) {
    static const char *const names[] = {"", "inf", "-inf", "unbounded"};
    const LimitCase *given = data;
    const Expr *e = formula(given->formula), *x = formula("x");
    const Limit limit = given->point ? expr_limit(context, e, x, formula(given->point), given->side)
                                     : expr_limit_at_infinity(context, e, x, 1);
    ck_assert_pstr_eq(limit.value ? printed(limit.value) : names[limit.kind], given->value);
}

START_TEST(limit_is_found_or_refused) {
    LimitCase given = limits[_i];
    if (given.value)
        check_limit(ctx, &given);
    else
        assert_fails(check_limit, &given, ERROR_UNSOLVABLE, "limit");
}
END_TEST

static void take_parts(Context *context, void *data) {
    expr_complex_parts(context, formula(data));
}

START_TEST(parts_are_not_guessed) {
    assert_fails(take_parts, "sqrt(a - b)", ERROR_INPUT, "sign");
    assert_fails(take_parts, "1/(s + 1)", ERROR_INPUT, "complex variable");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reads_as_written_by_hand, 0, COUNT_OF(examples));
    tcase_add_loop_test(tests, forms_keep_the_value_and_cancel_alike, 0, 20);
    tcase_add_loop_test(tests, zero_and_sign, 0, COUNT_OF(verdicts));
    tcase_add_test(tests, coefficients_gcds_and_resultants);
    tcase_add_test(tests, rounded_input_gives_a_monic_rounded_result);
    tcase_add_test(tests, huge_formulas_are_judged_without_expanding);
    tcase_add_test(tests, deep_formulas_need_no_deep_stack);
    tcase_add_loop_test(tests, images_keep_relations, 0, 3);
    tcase_add_loop_test(tests, limit_is_found_or_refused, 0, COUNT_OF(limits));
    tcase_add_test(tests, parts_are_not_guessed);
}
