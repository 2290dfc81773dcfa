#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/equations/equations.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "support/test.h"

static ExprList formulas(const char *text) {
    StringList parts = string_split(ctx, text, ',');
    ExprList list = {0};
    for (size_t i = 0; i < parts.count; i++) LIST_PUSH(ctx, list, formula(parts.items[i]));
    return list;
}

static SolutionList solved(const char *equations, const char *unknowns) {
    return equations_solve(ctx, formulas(equations), formulas(unknowns));
}

static bool has_solution(SolutionList solutions, ExprList values) {
    for (size_t i = 0; i < solutions.count; i++) {
        size_t k = 0;
        while (k < values.count &&
               expr_is_zero(ctx, expr_subtract(ctx, solutions.items[i].values[k], values.items[k])))
            k++;
        if (k == values.count) return true;
    }
    return false;
}

static const struct {
    const char *equations, *unknowns, *solutions;
} KNOWN[] = {
    {"a*x - b", "x", "b/a"},
    {"x*y - 6, x + y - 5", "x, y", "2, 3; 3, 2"},
    {"x^2 + 1", "x", "j; -j"},
    {"(x - 1)^3", "x", "1"},
    {"x^2 - a", "x", "sqrt(a); -sqrt(a)"},
    {"x^2 - 2, y - x^3", "x, y", "sqrt(2), 2*sqrt(2); -sqrt(2), -2*sqrt(2)"},
    {"x - 1, x - 2", "x", ""},
    {"x + y - 3, x - y - 1, x*y - 2", "x, y", "2, 1"},
    /* A root of the numerator that is one of a denominator too. */
    {"(x^2 - 1)/(x - 1) - 2", "x", ""},
    {"x*(x - 2), y/x - 1", "x, y", "2, 2"},
    /* The leading coefficient of the first vanishes at a solution. */
    {"x*y - y^2 + y, x^2 + y - 4*y^2 - 1", "x, y", "1, 0; -1, 0; -4/3, -1/3"},
    {"x + y - 1", "x, y", "1 - y, y"},
    {"x*y", "x, y", "0, y; x, 0"},
};

START_TEST(finds_just_the_known_solutions) {
    SolutionList solutions = solved(KNOWN[_i].equations, KNOWN[_i].unknowns);
    StringList wanted =
        *KNOWN[_i].solutions ? string_split(ctx, KNOWN[_i].solutions, ';') : (StringList){0};
    ck_assert_uint_eq(solutions.count, wanted.count);
    for (size_t i = 0; i < wanted.count; i++)
        ck_assert_msg(has_solution(solutions, formulas(wanted.items[i])), "lacks %s",
                      wanted.items[i]);
}
END_TEST

START_TEST(counts_free_unknowns) {
    ck_assert_uint_eq(solved("x + y + w", "x, y, w").items[0].free_count, 2);
    ck_assert_uint_eq(solved("x - 1", "x").items[0].free_count, 0);
}
END_TEST

static void assert_satisfied(ExprList equations, ExprList unknowns, Solution solution) {
    Substitution values = {0};
    for (size_t k = 0; k < unknowns.count; k++)
        substitution_put(ctx, &values, unknowns.items[k], solution.values[k]);
    for (size_t k = 0; k < equations.count; k++)
        ck_assert_double_le(
            complex_abs(expr_evaluate(ctx, expr_substitute(ctx, equations.items[k], &values))),
            1e-8);
}

START_TEST(rounds_what_has_no_closed_form) {
    ExprList equations = formulas("x^3 - 2, y^3 - x - 1"), unknowns = formulas("x, y");
    SolutionList solutions = equations_solve(ctx, equations, unknowns);
    ck_assert_uint_eq(solutions.count, 9);
    ck_assert_uint_eq(solutions.items[0].values[0]->digits, 15);
    ck_assert_int_eq(solutions.items[0].values[1]->kind, EXPR_NUMBER);
    for (size_t i = 0; i < solutions.count; i++)
        assert_satisfied(equations, unknowns, solutions.items[i]);
    /* The excluded points are recognised although they are rounded. */
    ck_assert_uint_eq(solved("x^3 - 2, (y^3 - 2)/(y - x)", "x, y").count, 6);
}
END_TEST

/* Two conics through a planted point. */
START_TEST(finds_a_planted_solution_and_nothing_false) {
    Random random = {(uint64_t)_i};
    ExprList unknowns = formulas("x, y"), terms = formulas("x^2, x*y, y^2, x, y"), point = {0},
             equations = {0};
    Substitution planted = {0};
    for (size_t k = 0; k < 2; k++) {
        LIST_PUSH(ctx, point, expr_integer(ctx, (int64_t)random_below(&random, 7) - 3));
        substitution_put(ctx, &planted, unknowns.items[k], point.items[k]);
    }
    for (size_t k = 0; k < 2; k++) {
        const Expr *e = terms.items[2 * k];
        for (size_t t = 0; t < terms.count; t++)
            e = expr_add(ctx, e,
                         expr_multiply(ctx,
                                       expr_integer(ctx, 2 * (int64_t)random_below(&random, 5) - 4),
                                       terms.items[t]));
        LIST_PUSH(ctx, equations, expr_subtract(ctx, e, expr_substitute(ctx, e, &planted)));
    }
    SolutionList solutions = equations_solve(ctx, equations, unknowns);
    ck_assert(has_solution(solutions, point));
    ck_assert_uint_le(solutions.count, 4);
    for (size_t i = 0; i < solutions.count; i++)
        assert_satisfied(equations, unknowns, solutions.items[i]);
}
END_TEST

static void solve_for_x(Context *context, void *equation) {
    (void)context;
    solved(equation, "x");
}

START_TEST(refuses_what_it_cannot_solve) {
    assert_fails(solve_for_x, "exp(x) - 2", ERROR_INPUT, "stands inside");
    assert_fails(solve_for_x, "x^5 + a*x + 1", ERROR_UNSOLVABLE, "no closed form");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, finds_just_the_known_solutions, 0, (int)COUNT_OF(KNOWN));
    tcase_add_test(tests, counts_free_unknowns);
    tcase_add_test(tests, rounds_what_has_no_closed_form);
    tcase_add_loop_test(tests, finds_a_planted_solution_and_nothing_false, 0, 20);
    tcase_add_test(tests, refuses_what_it_cannot_solve);
}
