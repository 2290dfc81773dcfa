#include <math.h>

#include "cas/approximate/assume.h"
#include "cas/approximate/bracket.h"
#include "cas/approximate/dominant.h"
#include "cas/approximate/gradient.h"
#include "cas/approximate/inverse.h"
#include "cas/approximate/length.h"
#include "cas/approximate/power.h"
#include "cas/approximate/shorten.h"
#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "cas/linear/count.h"
#include "support/test.h"

static const Complex POINT = {0, 1};

static void assert_same(const Expr *a, const Expr *b) {
    ck_assert_msg(expr_is_zero(ctx, expr_subtract(ctx, a, b)), "%s is not %s", printed(a),
                  printed(b));
}

static const Expr *quotient(Ratio ratio) {
    return expr_divide(ctx, ratio.numerator, ratio.denominator);
}

static double length_of(const Expr *e) {
    return length_written(ctx, expr_split_quotient(ctx, e));
}

/* The target that `exact` sets at s = j. */
static Target target_of(const Expr *exact, const Substitution *values, double budget) {
    Complex *value = NEW(ctx, Complex);
    const Target target = {values, &POINT, value, 1, budget};
    target_evaluate(ctx, &target, exact, value);
    return target;
}

START_TEST(brackets_find_a_product_within_a_sum) {
    const Expr *e = bracket_polynomial(ctx, formula("a*c + a*d + b*c + b*d + e"), false);
    ck_assert_ptr_eq(e, formula("(a + b)*(c + d) + e"));
    ck_assert_ptr_eq(bracket_sums(ctx, formula("(a + b)*c + (a + b)*d")),
                     formula("(a + b)*(c + d)"));
}
END_TEST

START_TEST(brackets_keep_the_value) {
    static const char *const symbols[] = {"a", "b", "c", "d", "s"};
    Random random = {1};
    for (size_t trial = 0; trial < 100; trial++) {
        const Expr *sum = formula("0");
        for (size_t i = 0; i < 12; i++) {
            const Expr *term = expr_integer(ctx, (int64_t)random_below(&random, 5) - 2);
            for (size_t k = 0; k < 3; k++)
                term = expr_multiply(ctx, term, formula(symbols[random_below(&random, 5)]));
            sum = expr_add(ctx, sum, term);
        }
        const Expr *bracketed = bracket_polynomial(ctx, sum, trial % 2);
        assert_same(bracketed, sum);
        ck_assert(length_of(bracketed) <= length_of(sum));
    }
}
END_TEST

START_TEST(pruning_keeps_what_the_budget_needs) {
    Substitution values = {0};
    substitution_put(ctx, &values, formula("g"), formula("1"));
    substitution_put(ctx, &values, formula("C"), formula("1"));
    substitution_put(ctx, &values, formula("R"), formula("100"));
    const Expr *exact = formula("g*R/(1 + g*R + s*C*R)");
    const Ratio ratio = expr_split_quotient(ctx, exact);
    Target target = target_of(exact, &values, 0.05);
    assert_same(quotient(shorten_ratio(ctx, ratio, &target)), formula("g/(g + s*C)"));
    target.budget = 0.001;
    assert_same(quotient(shorten_ratio(ctx, ratio, &target)), exact);
    ck_assert_ptr_null(
        shorten_ratio(ctx, expr_split_quotient(ctx, formula("g/C")), &target).numerator);
}
END_TEST

/* A chain of admittances w0, w1... and further stamps, passive and active, at random. */
static LinearSystem random_system(Random *random, Substitution *values) {
    LinearSystem system = {.order = 4};
    for (uint32_t i = 0; i < 10; i++) {
        Edge edges[2];
        for (size_t k = 0; k < 2; k++) {
            edges[k].plus = i < 4 ? i : (uint32_t)random_below(random, 5);
            edges[k].minus =
                (edges[k].plus + 1 + (i < 4 ? 0 : (uint32_t)random_below(random, 4))) % 5;
        }
        const Expr *w = expr_symbol(ctx, string_printf(ctx, "w%u", (unsigned)i));
        substitution_put(ctx, values, w,
                         expr_fraction(ctx, 1 + (int64_t)random_below(random, 9999), 997));
        const Expr *weight = i % 3 ? w : expr_multiply(ctx, w, expr_s(ctx));
        LIST_PUSH(ctx, system.stamps, (Stamp){edges[0], edges[i > 7], weight, i});
    }
    return system;
}

static Question end_to_end(bool with_reference) {
    Question question = {0};
    LIST_PUSH(ctx, question.drive, (Component){{1, 0}, formula("1")});
    LIST_PUSH(ctx, question.output, (Component){{4, 0}, formula("1")});
    if (with_reference) LIST_PUSH(ctx, question.reference, (Component){{2, 0}, formula("1")});
    return question;
}

/* NULL where there is no answer, or it is zero. */
static const Expr *answer_in(const LinearSystem *system, const Limit *limits,
                             const Question *question) {
    const LinearSystem reduced = reduce_apply(ctx, system, limits);
    const Answer *answer = linear_solve(ctx, &reduced, question, 1, (Wish){FORM_EXPANDED, false});
    if (!answer || !answer->ratio.numerator || expr_is(answer->ratio.numerator, 0)) return NULL;
    return quotient(answer->ratio);
}

START_TEST(updates_agree_with_solving_again) {
    Random random = {2};
    size_t seen[3] = {0};
    for (size_t trial = 0; trial < 20; trial++) {
        Substitution values = {0};
        const LinearSystem system = random_system(&random, &values);
        const Question question = end_to_end(trial % 2);
        Limit limits[10] = {LIMIT_NONE};
        const Target whole = target_of(answer_in(&system, limits, &question), &values, 1);
        Inverse inverse = inverse_new(ctx, &system, &question, &whole);
        for (size_t i = 0; i < 10; i++) {
            Complex foreseen;
            limits[i] = random_below(&random, 3) ? LIMIT_ZERO : LIMIT_INFINITE;
            const Effect effect = inverse_foresee(&inverse, i, limits[i], &foreseen);
            const Expr *exact = answer_in(&system, limits, &question);
            seen[effect]++;
            ck_assert((effect == EFFECT_SINGULAR) == (exact == NULL));
            if (!exact) {
                limits[i] = LIMIT_NONE;
                continue;
            }
            const Target target = target_of(exact, &values, 1);
            ck_assert(target_error(&target, &foreseen) < 1e-8);
            inverse_apply(ctx, &inverse, i, limits[i]);
        }
    }
    ck_assert(seen[EFFECT_SINGULAR] > 0 && seen[EFFECT_NONE] > 0 && seen[EFFECT_SOME] > 0);
}
END_TEST

START_TEST(dominant_terms_come_largest_first) {
    Random random = {3};
    for (size_t trial = 0; trial < 10; trial++) {
        Substitution values = {0};
        const LinearSystem system = random_system(&random, &values);
        const Question question = end_to_end(false);
        const Diagram diagram = linear_diagrams(ctx, &system, &question).denominator;
        const Target target = target_of(formula("1"), &values, 1);
        const ExprList terms = dominant_terms(ctx, &diagram, &target, 1000);
        assert_same(expr_sum(ctx, terms.items, terms.count),
                    diagram_to_expr(ctx, &diagram, formula("1")));
        double last = INFINITY;
        for (size_t i = 0; i < terms.count; i++) {
            const double size = complex_abs(*target_of(terms.items[i], &values, 1).exact);
            ck_assert(size <= last * 1.0001);
            last = size;
        }
        ck_assert_uint_eq(dominant_terms(ctx, &diagram, &target, 3).count, 3);
    }
}
END_TEST

START_TEST(assumptions_chain) {
    ExprList large = {0};
    assume_add(ctx, &large, formula("a"), formula("b"));
    assume_add(ctx, &large, formula("b"), formula("c + d"));
    const Ratio ratio = {formula("a + 2*c + e + s*d"), formula("a + 1000*b")};
    assert_same(quotient(assume_apply(ctx, ratio, large)), formula("(a + e + s*d)/(a + 1000*b)"));
}
END_TEST

START_TEST(the_gradient_is_the_derivatives) {
    const Expr *e = formula("(a + b)^3*exp(-a*c)/(sqrt(c) + a*b) + a*(a + b)");
    const ExprList symbols = expr_symbols(ctx, formula("a + b + c + d"));
    const Expr **slopes = gradient_of(ctx, e, symbols);
    for (size_t k = 0; k < symbols.count; k++)
        assert_same(slopes[k], expr_differentiate(ctx, e, symbols.items[k]));
}
END_TEST

static PowerIntegral integral_of(const char *h) {
    return power_integral(ctx, coefficients_of_ratio(ctx, formula(h), expr_s(ctx)));
}

START_TEST(integrals_of_power) {
    assert_same(integral_of("1/(1 + s*a)").value, formula("1/(4*a)"));
    assert_same(integral_of("(c*s + d)/(s^2 + a*s + b)").value, formula("(c^2*b + d^2)/(4*a*b)"));
    assert_same(integral_of("1/(s^3 + 2*s^2 + 2*s + 1)").value, formula("1/6"));
    ck_assert_int_eq(integral_of("1/(s^3 + a*s^2 + s + 1)").verdict, POWER_IF_STABLE);
    static const char *const infinite[] = {"s/(s + 1)",   "1/s",         "1/(s - 1)",
                                           "1/(s^2 + 1)", "1/(s^2 + s)", "1/(s^3 + s^2 + s + 2)"};
    for (size_t i = 0; i < COUNT_OF(infinite); i++)
        ck_assert_int_eq(integral_of(infinite[i]).verdict, POWER_INFINITE);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, brackets_find_a_product_within_a_sum);
    tcase_add_test(tests, brackets_keep_the_value);
    tcase_add_test(tests, pruning_keeps_what_the_budget_needs);
    tcase_add_test(tests, updates_agree_with_solving_again);
    tcase_add_test(tests, dominant_terms_come_largest_first);
    tcase_add_test(tests, assumptions_chain);
    tcase_add_test(tests, the_gradient_is_the_derivatives);
    tcase_add_test(tests, integrals_of_power);
}
