/* Solving triangular systems (triangular.c) from the last pivot to the first: put in the values
 * found so far, take the roots, and drop the points at which something vanishes that must not.
 *
 * Roots without a closed form are carried with many more digits than are given back. */
#include "cas/equations/equations.h"

#include <math.h>

#include "cas/equations/triangular.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/roots.h"

enum { WORKING_DIGITS = 160, TRUSTED_DIGITS = 80 };

/* Values for some of the unknowns, the latest first. */
typedef struct Point {
    const Expr *unknown, *value;
    const struct Point *rest;
} Point;

typedef LIST(const Point *) PointList;

static const Expr *round_rule(Context *ctx, const Expr *node, const void *data) {
    bool rounded = node->kind == EXPR_NUMBER && node->digits;
    return rounded ? expr_rounded(ctx, *node->number, *(const unsigned *)data) : node;
}

/* Gives the rounded numbers of e so many digits; 0 takes them as exact. */
static const Expr *with_digits(Context *ctx, const Expr *e, unsigned digits) {
    return e->digits ? expr_rewrite(ctx, e, round_rule, &digits) : e;
}

/* Multiplies out and rounds at once, so that a high power of a root stays two short numbers. */
static const Expr *shortened(Context *ctx, const Expr *e) {
    if (!e->digits) return e;
    return with_digits(ctx, e->has_symbol ? e : expr_expand(ctx, e), WORKING_DIGITS);
}

static const Expr *value_rule(Context *ctx, const Expr *node, const void *values) {
    const Expr *value = node->kind == EXPR_SYMBOL ? substitution_get(values, node) : NULL;
    return value ? value : shortened(ctx, node);
}

/* e at the point, each rounded value being moved by its own multiple of `nudge`. */
static const Expr *value_at(Context *ctx, const Expr *e, const Point *point, const Expr *nudge) {
    Substitution values = {0};
    for (int64_t k = 1; point; point = point->rest, k = k % 1000 * 3 + 1) {
        const Expr *value = point->value;
        if (nudge && value->digits) {
            const Expr *shift = expr_multiply(ctx, expr_integer(ctx, k), nudge);
            value = expr_multiply(ctx, value, expr_add(ctx, expr_integer(ctx, 1), shift));
        }
        substitution_put(ctx, &values, point->unknown, value);
    }
    return expr_rewrite(ctx, e, value_rule, &values);
}

/* e where its symbols have values of no special kind. */
static const Expr *in_general(Context *ctx, const Expr *e) {
    ExprList symbols = expr_symbols(ctx, e);
    Substitution values = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        int64_t numerator = 1009 + (int64_t)(symbols.items[i]->hash % 7919);
        substitution_put(ctx, &values, symbols.items[i], expr_fraction(ctx, numerator, 4001));
    }
    return expr_expand(ctx, expr_substitute(ctx, e, &values));
}

/* A rounded value counts as zero when the doubtful digits of the point outweigh it. */
static bool vanishes(Context *ctx, const Expr *polynomial, const Point *point) {
    const Expr *value = value_at(ctx, polynomial, point, NULL);
    if (!value->digits) return expr_is_zero(ctx, value);
    const Expr *nudge = expr_raise(ctx, expr_integer(ctx, 10), -TRUSTED_DIGITS);
    const Expr *change = expr_subtract(ctx, value_at(ctx, polynomial, point, nudge), value);
    value = with_digits(ctx, in_general(ctx, value), 0);
    change = with_digits(ctx, in_general(ctx, change), 0);
    return expr_is(value, 0) ||
           complex_abs(expr_evaluate(ctx, expr_divide(ctx, change, value))) >= 1;
}

static ExprList pivot_roots(Context *ctx, Pivot pivot, const Point *point) {
    ExprList p = coefficients_of(ctx, pivot.polynomial, pivot.unknown), known = {0}, values = {0};
    if (vanishes(ctx, coefficients_leading(p), point)) return values;
    for (size_t k = 0; k < p.count; k++) {
        bool zero = vanishes(ctx, p.items[k], point);
        LIST_PUSH(ctx, known, zero ? expr_integer(ctx, 0) : value_at(ctx, p.items[k], point, NULL));
    }
    if (p.count == 2) {
        const Expr *root = expr_divide(ctx, expr_negate(ctx, known.items[0]), known.items[1]);
        LIST_PUSH(ctx, values, shortened(ctx, expr_cancel(ctx, root)));
        return values;
    }
    ExprList unsolved = {0};
    RootList roots = roots_find_with(ctx, expr_from_coefficients(ctx, known, pivot.unknown),
                                     pivot.unknown, WORKING_DIGITS, &unsolved);
    if (unsolved.count > 0)
        fail(ctx, ERROR_UNSOLVABLE,
             "%s is a root of %s, which has no closed form; give the other symbols values",
             pivot.unknown->name, expr_describe(ctx, unsolved.items[0]));
    for (size_t i = 0; i < roots.count; i++) LIST_PUSH(ctx, values, roots.items[i].value);
    return values;
}

static bool is_allowed(Context *ctx, ExprList nonzero, const Point *point) {
    for (size_t i = 0; i < nonzero.count; i++)
        if (expr_contains(ctx, nonzero.items[i], point->unknown) &&
            vanishes(ctx, nonzero.items[i], point))
            return false;
    return true;
}

static PointList triangle_points(Context *ctx, const Triangle *triangle) {
    PointList points = {0};
    LIST_PUSH(ctx, points, NULL);
    for (size_t k = triangle->pivots.count; k-- > 0;) {
        Pivot pivot = triangle->pivots.items[k];
        PointList longer = {0};
        for (size_t i = 0; i < points.count; i++) {
            progress(ctx, "finding roots", i, points.count);
            ExprList roots = pivot_roots(ctx, pivot, points.items[i]);
            for (size_t r = 0; r < roots.count; r++) {
                Point *point = NEW(ctx, Point);
                *point = (Point){pivot.unknown, roots.items[r], points.items[i]};
                if (is_allowed(ctx, triangle->nonzero, point)) LIST_PUSH(ctx, longer, point);
            }
        }
        points = longer;
    }
    return points;
}

/* Drops a real or imaginary part that is only the error of rounding. */
static const Expr *without_noise(Context *ctx, const Expr *value) {
    if (value->has_symbol) return value;
    value = expr_expand(ctx, value);
    Complex z = expr_evaluate(ctx, value);
    double noise = complex_abs(z) * pow(10, -TRUSTED_DIGITS);
    const Expr *real = expr_replace(ctx, value, expr_j(ctx), expr_integer(ctx, 0));
    if (fabs(z.im) < noise) return real;
    return fabs(z.re) < noise ? expr_subtract(ctx, value, real) : value;
}

/* `digits` are those of the equations, or 0 when they are exact. */
static const Expr *presented(Context *ctx, const Expr *value, unsigned digits) {
    if (digits) value = expr_multiply(ctx, value, expr_rounded(ctx, rational_of(1), digits));
    if (!value->digits) return expr_factor(ctx, value);
    bool fewer = digits && digits < ROOT_DIGITS;
    return with_digits(ctx, without_noise(ctx, value), fewer ? digits : ROOT_DIGITS);
}

static Solution solution_at(Context *ctx, const Point *point, ExprList unknowns, unsigned digits) {
    const Expr **values = NEW_ARRAY(ctx, const Expr *, unknowns.count);
    Solution solution = {values, 0};
    for (size_t i = 0; i < unknowns.count; i++) {
        values[i] = value_at(ctx, unknowns.items[i], point, NULL);
        if (values[i] == unknowns.items[i])
            solution.free_count++;
        else
            values[i] = presented(ctx, values[i], digits);
    }
    return solution;
}

/* Numbers ascend, the real ones first. Formulas follow in their own order. */
static int compare_values(Context *ctx, const Expr *a, const Expr *b) {
    if (a->has_symbol != b->has_symbol) return a->has_symbol ? 1 : -1;
    if (!a->has_symbol) {
        Complex x = expr_evaluate(ctx, a), y = expr_evaluate(ctx, b);
        if ((x.im == 0) != (y.im == 0)) return x.im == 0 ? -1 : 1;
        if (x.re != y.re) return x.re < y.re ? -1 : 1;
        if (x.im != y.im) return x.im > y.im ? -1 : 1;
    }
    return expr_compare(a, b);
}

static int compare_solutions(Context *ctx, Solution a, Solution b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a.values[i] != b.values[i]) return compare_values(ctx, a.values[i], b.values[i]);
    return 0;
}

/* Keeps the list in order, and without repeats. */
static void insert_solution(Context *ctx, SolutionList *list, Solution solution, size_t count) {
    size_t place = list->count;
    for (; place > 0; place--) {
        int order = compare_solutions(ctx, list->items[place - 1], solution, count);
        if (order == 0) return;
        if (order < 0) break;
    }
    LIST_PUSH(ctx, *list, solution);
    for (size_t i = list->count - 1; i > place; i--) list->items[i] = list->items[i - 1];
    list->items[place] = solution;
}

static void require_rational(Context *ctx, const Expr *equation, ExprList unknowns) {
    for (size_t i = 0; i < unknowns.count; i++) {
        const Expr *part = irrational_part(ctx, equation, unknowns.items[i]);
        if (part)
            fail(ctx, ERROR_INPUT,
                 "cannot solve for %s, which stands inside %s: only polynomial and rational "
                 "equations are solved",
                 unknowns.items[i]->name, expr_describe(ctx, part));
    }
}

/* As the equation is written: cancelling would forget that (x^2 - 1)/(x - 1) excludes 1. */
static void gather_divisors(Context *ctx, const Expr *equation, ExprList *divisors) {
    Walk walk = expr_walk(ctx, &equation, 1);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        int64_t exponent;
        if (node->kind == EXPR_POWER && expr_to_int(node->args[1], &exponent) && exponent < 0)
            LIST_PUSH(ctx, *divisors, node->args[0]);
    }
}

SolutionList equations_solve_where(Context *ctx, ExprList equations, ExprList nonzero,
                                   ExprList unknowns) {
    ExprList exact = {0}, divisors = {0};
    unsigned digits = 0;
    for (size_t i = 0; i < equations.count; i++) {
        const Expr *e = equations.items[i];
        require_rational(ctx, e, unknowns);
        if (e->digits && (!digits || e->digits < digits)) digits = e->digits;
        LIST_PUSH(ctx, exact, with_digits(ctx, e, 0));
        gather_divisors(ctx, exact.items[i], &divisors);
    }
    for (size_t i = 0; i < nonzero.count; i++)
        LIST_PUSH(ctx, divisors, with_digits(ctx, nonzero.items[i], 0));
    TriangleList triangles = triangles_find(ctx, exact, divisors, unknowns);
    SolutionList solutions = {0};
    for (size_t t = 0; t < triangles.count; t++) {
        PointList points = triangle_points(ctx, &triangles.items[t]);
        for (size_t i = 0; i < points.count; i++)
            insert_solution(ctx, &solutions, solution_at(ctx, points.items[i], unknowns, digits),
                            unknowns.count);
    }
    return solutions;
}

SolutionList equations_solve(Context *ctx, ExprList equations, ExprList unknowns) {
    return equations_solve_where(ctx, equations, (ExprList){0}, unknowns);
}
