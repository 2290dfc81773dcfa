/* Roots in three moves: factor exactly, which gives the multiplicities; solve the factors of low
 * degree by formula; enclose the roots of the others in certified discs, and round those. */
#include "cas/roots/roots.h"

#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "cas/roots/enclose.h"
#include "cas/roots/factors.h"

static Root root_from_parts(Context *ctx, const Expr *re, const Expr *im) {
    Root root = {.re = re, .im = im, .multiplicity = 1};
    root.value = expr_add(ctx, re, expr_multiply(ctx, expr_j(ctx), im));
    if (!root.value->has_symbol) {
        root.number.re = constant_to_complex(ctx, re).re;
        root.number.im = constant_to_complex(ctx, im).re;
    }
    return root;
}

Root root_from_ball(Context *ctx, Ball ball, unsigned digits) {
    const Ball im = ball_imaginary_part(ball);
    const Expr *re = ball_round(ctx, ball, digits);
    Root root = root_from_parts(ctx, re, ball_round(ctx, im, digits));
    root.number.re = rational_to_double(ctx, ball_to_rational(ctx, ball));
    root.number.im = rational_to_double(ctx, ball_to_rational(ctx, im));
    return root;
}

/* For a value that may be complex in ways that its form does not show. */
static Root root_from_value(Context *ctx, const Expr *value) {
    Root root = {.multiplicity = 1};
    if (!value->has_symbol) {
        const Ball ball = constant_resolve(ctx, value, bits_for_digits(ROOT_DIGITS));
        root = root_from_ball(ctx, ball, ROOT_DIGITS);
    }
    root.value = value;
    return root;
}

/* centre + away; with symbols below the line, as one quotient: (-b + sqrt(d))/(2*a). */
static const Expr *over_one_line(Context *ctx, const Expr *centre, const Expr *away) {
    const Expr *below = expr_split_quotient(ctx, away).denominator;
    if (!below->has_symbol || expr_is(centre, 0) || away->digits)
        return expr_add(ctx, centre, away);
    const Expr *first = expr_factor(ctx, expr_multiply(ctx, centre, below));
    if (!expr_is(expr_split_quotient(ctx, first).denominator, 1))
        return expr_add(ctx, centre, away);
    return expr_divide(ctx, expr_add(ctx, first, expr_multiply(ctx, away, below)), below);
}

RootList roots_in_closed_form(Context *ctx, ExprList p) {
    const bool real = coefficients_are_real(ctx, p);
    const Expr *zero = expr_integer(ctx, 0);
    RootList roots = {0};
    if (p.count == 2) {
        const Expr *value =
            expr_factor(ctx, expr_negate(ctx, expr_divide(ctx, p.items[0], p.items[1])));
        LIST_PUSH(ctx, roots,
                  real ? root_from_parts(ctx, value, zero) : root_from_value(ctx, value));
        return roots;
    }
    const Quadratic q = quadratic_complete(ctx, p);
    for (int side = 1; side >= -1; side -= 2) {
        const Expr *away = side > 0 ? q.width : expr_negate(ctx, q.width);
        const Expr *turned = q.sign < 0 ? expr_multiply(ctx, expr_j(ctx), away) : away;
        const Expr *value = over_one_line(ctx, q.centre, turned);
        LIST_PUSH(ctx, roots,
                  !real || q.sign == 0 ? root_from_value(ctx, value)
                  : q.sign > 0         ? root_from_parts(ctx, value, zero)
                                       : root_from_parts(ctx, q.centre, away));
    }
    return roots;
}

static RootList roots_of_factor(Context *ctx, ExprList p, unsigned digits) {
    if (p.count <= 3) return roots_in_closed_form(ctx, p);
    const Ball *balls = roots_enclose(ctx, p, bits_for_digits(digits), NULL);
    RootList roots = {0};
    for (size_t i = 0; i + 1 < p.count; i++)
        LIST_PUSH(ctx, roots, root_from_ball(ctx, balls[i], digits));
    return roots;
}

static Root root_round(Context *ctx, Root root, unsigned digits) {
    root.value = formula_round(ctx, root.value, digits);
    if (root.re) root.re = formula_round(ctx, root.re, digits);
    if (root.im) root.im = formula_round(ctx, root.im, digits);
    return root;
}

static int compare_doubles(double a, double b) {
    return (a > b) - (a < b);
}

static int compare_roots(const void *first, const void *second, const void *data) {
    const Root *a = first, *b = second;
    (void)data;
    if (a->value->has_symbol || b->value->has_symbol)
        return a->value->has_symbol - b->value->has_symbol;
    int order = a->re == b->re ? 0 : compare_doubles(b->number.re, a->number.re);
    if (order == 0) order = compare_doubles(fabs(a->number.im), fabs(b->number.im));
    return order ? order : compare_doubles(b->number.im, a->number.im);
}

/* `given` is the number of digits of the polynomial that p was made from, or 0. */
static RootList solve(Context *ctx, ExprList p, const Expr *x, unsigned given, unsigned digits,
                      ExprList *unsolved) {
    const FactorList factors = factors_split_biquadratics(ctx, factors_find(ctx, p, x));
    RootList roots = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const Factor factor = factors.items[i];
        if (factor_degree(factor) > 2 && coefficients_have_symbol(factor.coefficients)) {
            if (!unsolved) factor_needs_values(ctx, factor, x);
            const Expr *base = expr_from_coefficients(ctx, factor.coefficients, x);
            LIST_PUSH(ctx, *unsolved,
                      formula_round(ctx, expr_raise(ctx, base, factor.multiplicity), given));
            continue;
        }
        const RootList found = roots_of_factor(ctx, factor.coefficients, digits);
        for (size_t k = 0; k < found.count; k++) {
            found.items[k].multiplicity = factor.multiplicity;
            LIST_PUSH(ctx, roots, root_round(ctx, found.items[k], given < digits ? given : digits));
        }
    }
    sort(ctx, roots.items, roots.count, sizeof *roots.items, compare_roots, NULL);
    return roots;
}

RootList roots_find_with(Context *ctx, const Expr *polynomial, const Expr *x, unsigned digits,
                         ExprList *unsolved) {
    const ExprList p = coefficients_of(ctx, formula_unround(ctx, polynomial), x);
    if (p.count == 0) fail(ctx, ERROR_INPUT, "every %s is a root of 0", x->name);
    return solve(ctx, p, x, polynomial->digits, digits, unsolved);
}

RootList roots_find(Context *ctx, const Expr *polynomial, const Expr *x) {
    return roots_find_with(ctx, polynomial, x, ROOT_DIGITS, NULL);
}

ZerosAndPoles roots_of_ratio(Context *ctx, const Expr *e, const Expr *x) {
    const CoefficientRatio r = coefficients_of_ratio(ctx, formula_unround(ctx, e), x);
    if (r.numerator.count == 0) return (ZerosAndPoles){.gain = expr_integer(ctx, 0)};
    if (steps_wanted(ctx)) {
        step(ctx, expr_factor(ctx, expr_from_coefficients(ctx, r.denominator, x)),
             "In lowest terms, the poles are the roots of");
        step(ctx, expr_factor(ctx, expr_from_coefficients(ctx, r.numerator, x)),
             "and the zeros are those of");
    }
    ZerosAndPoles result;
    result.poles = solve(ctx, r.denominator, x, e->digits, ROOT_DIGITS, NULL);
    result.zeros = solve(ctx, r.numerator, x, e->digits, ROOT_DIGITS, NULL);
    const Expr *gain =
        expr_divide(ctx, coefficients_leading(r.numerator), coefficients_leading(r.denominator));
    result.gain = formula_round(ctx, expr_factor(ctx, gain), e->digits);
    return result;
}
