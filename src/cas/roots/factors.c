/* The normal forms factor over the rationals, with sqrt(2) or j as if it were a further symbol.
 * That can leave a root in two factors, as in (x - sqrt(2))*(x^2 - 2), or twice in one. Greatest
 * common divisors over the true field of the coefficients find what is left. */
#include "cas/roots/factors.h"

#include "cas/approximate/length.h"
#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/poly/dense/dense.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

static FactorList factor_numbers(Context *ctx, DensePoly p) {
    const DenseFactorList found = dense_factor(ctx, p);
    FactorList factors = {0};
    for (size_t i = 0; i < found.count; i++) {
        const DensePoly q = found.items[i].poly;
        Factor factor = {.multiplicity = (unsigned)found.items[i].multiplicity};
        for (size_t k = 0; k < q.count; k++)
            LIST_PUSH(ctx, factor.coefficients,
                      expr_number(ctx, rational_from_integer(q.coefficients[k])));
        LIST_PUSH(ctx, factors, factor);
    }
    return factors;
}

static FactorList factor_formulas(Context *ctx, const Expr *polynomial, const Expr *x) {
    const ExprList found = expr_factors(ctx, expr_factor(ctx, polynomial));
    FactorList factors = {0};
    for (size_t i = 0; i < found.count; i++) {
        int64_t multiplicity = 1;
        if (!expr_contains(ctx, found.items[i], x)) continue;
        expr_to_int(expr_exponent(ctx, found.items[i]), &multiplicity);
        const ExprList q = coefficients_of(ctx, expr_base(found.items[i]), x);
        if (q.count > 1) LIST_PUSH(ctx, factors, (Factor){q, (unsigned)multiplicity});
    }
    return factors;
}

/* Adds a factor to a list of square-free, coprime ones, and keeps it so. */
static void insert(Context *ctx, FactorList *factors, ExprList p, unsigned multiplicity) {
    if (p.count < 2) return;
    const ExprList repeated = coefficients_gcd(ctx, p, coefficients_derivative(ctx, p));
    if (repeated.count > 1) {
        insert(ctx, factors, coefficients_divide(ctx, p, repeated).quotient, multiplicity);
        insert(ctx, factors, repeated, multiplicity);
        return;
    }
    for (size_t i = 0, known = factors->count; i < known && p.count > 1; i++) {
        const Factor old = factors->items[i];
        const ExprList common = coefficients_gcd(ctx, p, old.coefficients);
        if (common.count < 2) continue;
        p = coefficients_divide(ctx, p, common).quotient;
        factors->items[i] = (Factor){common, old.multiplicity + multiplicity};
        const ExprList rest = coefficients_divide(ctx, old.coefficients, common).quotient;
        if (rest.count > 1) LIST_PUSH(ctx, *factors, (Factor){rest, old.multiplicity});
    }
    if (p.count > 1) LIST_PUSH(ctx, *factors, (Factor){p, multiplicity});
}

FactorList factors_find(Context *ctx, ExprList p, const Expr *x) {
    if (p.count < 2) return (FactorList){0};
    const Expr *polynomial = expr_from_coefficients(ctx, p, x);
    DensePoly dense;
    if (coefficients_are_numbers(p) && dense_from_expr(ctx, polynomial, x, &dense, NULL))
        return factor_numbers(ctx, dense);
    const FactorList found = factor_formulas(ctx, polynomial, x);
    if (coefficients_are_plain(ctx, p)) return found;
    FactorList factors = {0};
    for (size_t i = 0; i < found.count; i++)
        insert(ctx, &factors, found.items[i].coefficients, found.items[i].multiplicity);
    return factors;
}

/* The radicand multiplied out, or where that is shorter, as side*b^2 and the rest. */
static const Expr *discriminant_form(Context *ctx, const Expr *radicand, const Expr *b, int side) {
    const Expr *one = expr_integer(ctx, 1), *expanded = expr_expand(ctx, radicand);
    const Expr *square = expr_multiply(ctx, expr_integer(ctx, side), expr_raise(ctx, b, 2));
    const Expr *rest = expr_factor(ctx, expr_subtract(ctx, radicand, square));
    const Expr *kept = expr_add(ctx, square, rest);
    const bool shorter =
        length_written(ctx, (Ratio){kept, one}) < length_written(ctx, (Ratio){expanded, one});
    return shorter && expr_is(expr_split_quotient(ctx, b).denominator, 1) ? kept : expanded;
}

const Expr *quadratic_width(Context *ctx, Quadratic q, int side) {
    const Expr *width = expr_positive_sqrt(ctx, side < 0 ? expr_negate(ctx, q.square) : q.square);
    const ExprList factors = expr_factors(ctx, width);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *root = factors.items[i];
        if (!root->has_symbol || expr_exponent(ctx, root) != expr_fraction(ctx, 1, 2)) continue;
        Ratio under = expr_split_quotient(ctx, expr_base(root));
        if (expr_expand(ctx, under.numerator)->kind != EXPR_SUM ||
            !formula_has_sign(ctx, under.denominator, 1))
            continue;
        const Expr *outside = expr_divide(ctx, expr_divide(ctx, width, root), under.denominator);
        const Expr *radicand = expr_multiply(ctx, under.numerator, under.denominator);
        const Expr *b = expr_factor(ctx, expr_divide(ctx, q.centre, outside));
        return expr_multiply(ctx, outside,
                             expr_sqrt(ctx, discriminant_form(ctx, radicand, b, side)));
    }
    return width;
}

Quadratic quadratic_complete(Context *ctx, ExprList coefficients) {
    const ExprList p = coefficients_monic(ctx, coefficients);
    Quadratic q = {0};
    q.centre = coefficient_cancel(ctx, expr_multiply(ctx, expr_fraction(ctx, -1, 2), p.items[1]));
    q.square =
        coefficient_cancel(ctx, expr_subtract(ctx, expr_raise(ctx, q.centre, 2), p.items[0]));
    if (!formula_sign(ctx, q.square, &q.sign)) q.sign = 0;
    q.width = quadratic_width(ctx, q, q.sign < 0 ? -1 : 1);
    return q;
}

static void add_quadratic(Context *ctx, FactorList *factors, const Expr *linear,
                          const Expr *constant, unsigned multiplicity) {
    const Expr *items[] = {constant, linear, expr_integer(ctx, 1)};
    LIST_PUSH(ctx, *factors, (Factor){coefficients_new(ctx, items, COUNT_OF(items)), multiplicity});
}

/* (x^2 - c)^2 - d  is  (x^2 - c - sqrt(d))*(x^2 - c + sqrt(d)). For d < 0, with r = sqrt(c^2 - d)
 * and a = sqrt(2*r + 2*c), it is  (x^2 + a*x + r)*(x^2 - a*x + r). */
static void split_biquadratic(Context *ctx, FactorList *factors, Factor factor) {
    const ExprList p = coefficients_monic(ctx, factor.coefficients);
    const Expr *in_square[] = {p.items[0], p.items[2], p.items[4]};
    const Quadratic q = quadratic_complete(ctx, (ExprList){in_square, COUNT_OF(in_square), 0});
    if (q.sign >= 0) {
        const Expr *zero = expr_integer(ctx, 0), *middle = expr_negate(ctx, q.centre);
        add_quadratic(ctx, factors, zero, expr_subtract(ctx, middle, q.width), factor.multiplicity);
        add_quadratic(ctx, factors, zero, expr_add(ctx, middle, q.width), factor.multiplicity);
        return;
    }
    const Expr *r = expr_positive_sqrt(ctx, p.items[0]), *half = expr_add(ctx, r, q.centre);
    const Expr *a = expr_positive_sqrt(ctx, expr_add(ctx, half, half));
    add_quadratic(ctx, factors, a, r, factor.multiplicity);
    add_quadratic(ctx, factors, expr_negate(ctx, a), r, factor.multiplicity);
}

FactorList factors_split_biquadratics(Context *ctx, FactorList factors) {
    FactorList split = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const ExprList p = factors.items[i].coefficients;
        if (factor_degree(factors.items[i]) == 4 && expr_is(p.items[1], 0) &&
            expr_is(p.items[3], 0) && coefficients_are_real(ctx, p))
            split_biquadratic(ctx, &split, factors.items[i]);
        else
            LIST_PUSH(ctx, split, factors.items[i]);
    }
    return split;
}

_Noreturn void factor_needs_values(Context *ctx, Factor factor, const Expr *x) {
    const Expr *polynomial = expr_from_coefficients(ctx, factor.coefficients, x);
    const ExprList symbols = expr_symbols(ctx, polynomial);
    StringList names = {0};
    for (size_t i = 0; i < symbols.count; i++)
        if (symbols.items[i] != x) LIST_PUSH(ctx, names, symbols.items[i]->name);
    const char *described = expr_describe(ctx, polynomial);
    fail(ctx, ERROR_INPUT,
         "the factor %s is of degree %zu in %s, so its roots need numbers: give values for %s "
         "(--numeric, --set)",
         described, factor_degree(factor), x->name, string_enumerate(ctx, names, "and"));
}
