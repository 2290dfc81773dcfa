#include <math.h>

#include "cas/base/hash.h"
#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/store.h"
#include "cas/expr/walk.h"
#include "support/test.h"

START_TEST(equal_by_the_cheap_rules) {
    static const char *const pairs[][2] = {{"x + y - x", "y"},
                                           {"x - (x + y)", "-y"},
                                           {"x*y/x", "y"},
                                           {"sqrt(x)^2", "x"},
                                           {"sqrt(x*y)*sqrt(x*y)", "y*x"},
                                           {"sqrt(x^2)", "abs(x)"},
                                           {"j^2", "-1"},
                                           {"1/j", "-j"},
                                           {"sqrt(-4)", "2*j"},
                                           {"sqrt(2)*sqrt(6)", "2*sqrt(3)"},
                                           {"1/sqrt(2)", "sqrt(2)/2"},
                                           {"8^(2/3)", "4"},
                                           {"sqrt(9*x/4)", "3*sqrt(x)/2"},
                                           {"exp(x)*exp(-x)", "1"},
                                           {"exp(x + y)^2", "exp(2*x + 2*y)"},
                                           {"log(exp(x))", "x"},
                                           {"sin(-x)", "-sin(x)"},
                                           {"cos(7*pi/6)", "-sqrt(3)/2"},
                                           {"sin(-3*pi/4)", "-1/sqrt(2)"},
                                           {"cos(11*pi/6)", "sqrt(3)/2"},
                                           {"cos(3*pi/2)", "0"},
                                           {"exp(j*pi/2)", "j"},
                                           {"atan(1)", "pi/4"},
                                           {"u(0) + u(-pi)", "1"},
                                           {"abs(-3*x)", "3*abs(x)"},
                                           {"delta(2)", "0"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        ck_assert_msg(formula(pairs[i][0]) == formula(pairs[i][1]), "%s is %s", pairs[i][0],
                      printed(formula(pairs[i][0])));
}
END_TEST

START_TEST(rules_that_need_a_sign_are_not_applied) {
    ck_assert_ptr_ne(formula("sqrt(s^2)"), formula("s"));
    ck_assert_ptr_ne(formula("sqrt(s^2)"), formula("abs(s)"));
    ck_assert_ptr_ne(formula("sqrt(x*y)"), formula("sqrt(x)*sqrt(y)"));
    ck_assert_ptr_ne(formula("log(exp(s))"), formula("s"));
}
END_TEST

/* An expression, and its value as worked out beside it in floating point. */
typedef struct {
    const Expr *e;
    Complex value;
} Sample;

static const Complex point[] = {{0.7, 0}, {-1.3, 0}, {0.4, 0.9}};

static Sample random_leaf(Random *random) {
    static const char *const names[] = {"x", "y", "s"};
    const size_t choice = (size_t)random_below(random, 6);
    const int64_t n = 1 + (int64_t)random_below(random, 12);
    if (choice < COUNT_OF(names)) return (Sample){expr_symbol(ctx, names[choice]), point[choice]};
    if (choice == 3) return (Sample){expr_j(ctx), {0, 1}};
    return (Sample){expr_fraction(ctx, choice == 4 ? n : -n, 4),
                    {(double)(choice == 4 ? n : -n) / 4, 0}};
}

static Sample random_sample(Random *random, unsigned depth) {
    if (depth == 0) return random_leaf(random);
    const Sample a = random_sample(random, depth - 1);
    const Sample b = random_sample(random, (unsigned)random_below(random, depth));
    const bool near_the_cut = a.value.re < 1e-6 && fabs(a.value.im) < 1e-6 && !a.e->is_real;
    switch (random_below(random, 6)) {
    case 0: return (Sample){expr_add(ctx, a.e, b.e), complex_add(a.value, b.value)};
    case 1: return (Sample){expr_subtract(ctx, a.e, b.e), complex_subtract(a.value, b.value)};
    case 2: return (Sample){expr_multiply(ctx, a.e, b.e), complex_multiply(a.value, b.value)};
    case 3:
        if (complex_abs(b.value) < 1e-3) return a;
        return (Sample){expr_divide(ctx, a.e, b.e), complex_divide(a.value, b.value)};
    case 4:
        if (near_the_cut || complex_abs(a.value) < 1e-3) return a;
        return (Sample){expr_sqrt(ctx, a.e),
                        complex_sqrt((Complex){a.value.re, a.e->is_real ? 0 : a.value.im})};
    default:
        if (complex_abs(a.value) > 4) return a;
        return (Sample){expr_call(ctx, FUNCTION_EXP, a.e), complex_exp(a.value)};
    }
}

static Complex value_at(const Expr *e, const Complex *values) {
    const Expr *const variables[] = {formula("x"), formula("y"), formula("s")};
    return evaluator_run(evaluator_new(ctx, e, variables, COUNT_OF(variables)), values);
}

static bool close_to(Complex a, Complex b, double tolerance) {
    return complex_abs(complex_subtract(a, b)) <= tolerance * (1 + complex_abs(b));
}

START_TEST(constructors_keep_the_value_and_the_form) {
    Random random = {1};
    for (size_t i = 0; i < 2000; i++) {
        const Sample sample = random_sample(&random, 4);
        const Walk walk = expr_walk(ctx, &sample.e, 1);
        bool canonical = true;
        for (size_t k = 0; k < walk.nodes.count; k++)
            canonical &= expr_is_canonical(ctx, walk.nodes.items[k]);
        ck_assert_msg(canonical && close_to(value_at(sample.e, point), sample.value, 1e-9),
                      "sample %zu: %s", i, printed(sample.e));
    }
}
END_TEST

START_TEST(order_of_operands_does_not_matter) {
    Random random = {2};
    for (size_t i = 0; i < 500; i++) {
        const Expr *a = random_sample(&random, 2).e, *b = random_sample(&random, 2).e;
        const Expr *c = random_sample(&random, 2).e;
        const Expr *const forth[] = {a, b, c}, *const back[] = {c, b, a};
        ck_assert(expr_sum(ctx, forth, 3) == expr_sum(ctx, back, 3) &&
                  expr_multiply(ctx, a, b) == expr_multiply(ctx, b, a) &&
                  expr_compare(a, b) == -expr_compare(b, a));
    }
}
END_TEST

START_TEST(derivatives_match_differences) {
    static const char *const texts[] = {"x^3*y/(x + s)", "sin(x*s)*cos(x) + tan(x)", "x^x + log(x)",
                                        "atan(x*s) + sinh(x)*cosh(x*s) - tanh(s*x)",
                                        "abs(y*x)*exp(x^2)"};
    const double h = 1e-6;
    const Complex after[] = {{0.7 + h, 0}, point[1], point[2]},
                  before[] = {{0.7 - h, 0}, point[1], point[2]};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const Expr *e = formula(texts[i]);
        const Complex slope =
            complex_scale(complex_subtract(value_at(e, after), value_at(e, before)), 0.5 / h);
        ck_assert_msg(
            close_to(value_at(expr_differentiate(ctx, e, formula("x")), point), slope, 1e-7), "%s",
            texts[i]);
    }
    ck_assert_ptr_eq(expr_differentiate(ctx, formula("u(t) + delta(t)"), expr_t(ctx)),
                     formula("delta(t) + delta(t, 1)"));
}
END_TEST

START_TEST(substitution_is_simultaneous) {
    Substitution swap = {0};
    substitution_put(ctx, &swap, formula("x"), formula("y"));
    substitution_put(ctx, &swap, formula("y"), formula("x"));
    ck_assert_ptr_eq(expr_substitute(ctx, formula("x/(y + 1)"), &swap), formula("y/(x + 1)"));
}
END_TEST

/* e = 1 + 3*x*e, many times over, is near (3*x)^n: far beyond a double. */
START_TEST(a_deep_dag_needs_no_stack) {
    const Expr *x = formula("x"), *factor = formula("3*x"), *one = formula("1"), *e = x,
               *before = x;
    for (size_t i = 0; i < 30000; i++) {
        before = e;
        e = expr_group(ctx, expr_add(ctx, one, expr_multiply(ctx, factor, e)));
    }
    ck_assert(close_to(value_at(expr_divide(ctx, e, before), point), (Complex){2.1, 0}, 1e-12));
    ck_assert_ptr_eq(expr_replace(ctx, e, x, formula("1/3")), formula("30000 + 1/3"));
    ck_assert(expr_contains(ctx, e, x));
}
END_TEST

START_TEST(rounding_is_passed_on) {
    const Expr *third = expr_rounded(ctx, *formula("1/3")->number, 4);
    ck_assert(rational_equal(*third->number, *formula("0.3333")->number));
    ck_assert_uint_eq(expr_add(ctx, third, expr_from_double(ctx, 2.5))->digits, 4);
    ck_assert_uint_eq(expr_multiply(ctx, formula("x"), expr_divide(ctx, third, third))->digits, 4);
    ck_assert_int_eq(expr_sqrt(ctx, third)->kind, EXPR_NUMBER);
}
END_TEST

START_TEST(the_store_keeps_only_what_is_reached) {
    const Expr *kept = formula("(a + 10^40)*b");
    store_collect(ctx, &kept, 1);
    ck_assert_uint_eq(store_node_count(ctx), 5);
    for (int64_t i = 0; i < 5000; i++) expr_add(ctx, kept, expr_integer(ctx, i));
    store_collect(ctx, &kept, 1);
    ck_assert_uint_eq(store_node_count(ctx), 5);
    ck_assert_ptr_eq(formula("b*(10^40 + a)"), kept);
}
END_TEST

static void evaluate_symbols(Context *context, void *data) {
    (void)data;
    expr_evaluate(context, formula("R10*R2"));
}

START_TEST(missing_values_are_named) {
    assert_fails(evaluate_symbols, NULL, ERROR_INPUT, "R2 and R10 have no value");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, equal_by_the_cheap_rules);
    tcase_add_test(tests, rules_that_need_a_sign_are_not_applied);
    tcase_add_test(tests, constructors_keep_the_value_and_the_form);
    tcase_add_test(tests, order_of_operands_does_not_matter);
    tcase_add_test(tests, derivatives_match_differences);
    tcase_add_test(tests, substitution_is_simultaneous);
    tcase_add_test(tests, a_deep_dag_needs_no_stack);
    tcase_add_test(tests, rounding_is_passed_on);
    tcase_add_test(tests, the_store_keeps_only_what_is_reached);
    tcase_add_test(tests, missing_values_are_named);
}
