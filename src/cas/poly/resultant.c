/* The resultant, by Collins's subresultant sequence: Euclid's algorithm with pseudo-remainders,
 * each divided by a factor that is known in advance. Every coefficient is then a minor of
 * Sylvester's matrix, so none is longer than need be, and the last is its determinant.
 *
 *     x^2 + b*x + c,   2*x + b,   4*c - b^2.
 *
 * It costs O(m n) products of coefficients for the degrees m and n. */
#include "cas/poly/resultant.h"

#include "cas/poly/fraction/ring.h"

/* g^n / h^(n-1), which is h itself for n = 0. */
static Poly next_divisor(Context *ctx, Poly g, Poly h, uint32_t n) {
    return n ? poly_quotient(ctx, poly_power(ctx, g, n), poly_power(ctx, h, n - 1)) : h;
}

static Poly poly_resultant(Context *ctx, Poly a, Poly b, size_t x) {
    Poly g = poly_constant(ctx, a.packing.variables, integer_of(1)), h = g;
    bool negative = false;
    while (poly_degree(b, x)) {
        progress(ctx, "eliminating", 0, 0);
        const uint32_t m = poly_degree(a, x), n = poly_degree(b, x);
        negative ^= m & n & 1;
        Poly rest = a;
        if (m >= n) {
            const Poly divisor = poly_multiply(ctx, g, poly_power(ctx, h, m - n));
            rest = poly_quotient(ctx, poly_pseudo_remainder(ctx, a, b, x), divisor);
            g = poly_leading(ctx, b, x);
            h = next_divisor(ctx, g, h, m - n);
        }
        a = b;
        b = rest;
    }
    const Poly result = next_divisor(ctx, b, h, poly_degree(a, x));
    return negative ? poly_negate(ctx, result) : result;
}

static ExprList coefficients_of(Context *ctx, const Expr *e, const Expr *x) {
    ExprList coefficients;
    if (!expr_polynomial_in(ctx, e, x, &coefficients))
        fail(ctx, ERROR_INPUT, "%s is not a polynomial in %s", expr_describe(ctx, e), x->name);
    return coefficients;
}

static const Expr *resultant(Context *ctx, ExprList a, ExprList b, const Expr *x) {
    if (!a.count || !b.count) return expr_integer(ctx, 0);
    const Expr *const formulas[] = {expr_from_coefficients(ctx, a, x),
                                    expr_from_coefficients(ctx, b, x), x};
    Ring *ring = ring_new(ctx, formulas, COUNT_OF(formulas), AIM_READABLE);
    const Fraction *f = ring_evaluate(ctx, ring);
    const Poly first = fraction_expand(ctx, f[0]), second = fraction_expand(ctx, f[1]);
    Fraction r = ring_reduce(ctx, ring, poly_resultant(ctx, first, second, ring_find(ring, x)));
    const int64_t degrees[] = {(int64_t)b.count - 1, (int64_t)a.count - 1};
    for (size_t i = 0; i < COUNT_OF(degrees); i++)
        r = fraction_divide(ctx, r,
                            fraction_power(ctx, fraction_denominator(ctx, f[i]), degrees[i]));
    const Ratio ratio = ring_write_expanded(ctx, ring, ring_settle(ctx, ring, r));
    return expr_divide(ctx, ratio.numerator, ratio.denominator);
}

const Expr *expr_resultant(Context *ctx, const Expr *a, const Expr *b, const Expr *x) {
    Region *scratch = region_enter(ctx);
    const ExprList first = coefficients_of(ctx, a, x), second = coefficients_of(ctx, b, x);
    const Expr *result = resultant(ctx, first, second, x);
    region_free(ctx, scratch);
    return result;
}

const Expr *expr_discriminant(Context *ctx, const Expr *e, const Expr *x) {
    const ExprList p = coefficients_of(ctx, e, x);
    if (p.count < 2)
        fail(ctx, ERROR_INPUT, "%s has no discriminant, as it does not depend on %s",
             expr_describe(ctx, e), x->name);
    Region *scratch = region_enter(ctx);
    const size_t n = p.count - 1;
    ExprList slope = {0};
    for (size_t k = 1; k <= n; k++)
        LIST_PUSH(ctx, slope, expr_multiply(ctx, expr_integer(ctx, (int64_t)k), p.items[k]));
    const Expr *result = expr_divide(ctx, resultant(ctx, p, slope, x), p.items[n]);
    region_free(ctx, scratch);
    return expr_cancel(ctx, n * (n - 1) / 2 % 2 ? expr_negate(ctx, result) : result);
}
