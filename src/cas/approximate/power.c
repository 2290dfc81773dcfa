/* The integral of |B/A|^2 comes with Routh's reduction of A (Astrom's algorithm). Let A have the
 * degree n, and let P be its terms of degree n - 1, n - 3... With
 *
 *     alpha = a[n]/a[n-1],    beta = b[n-1]/a[n-1],    A' = A - alpha*s*P,    B' = B - beta*P,
 *
 * the integral over positive f is beta^2/(4*alpha) plus that of B'/A', which has the degree n - 1.
 * For 1/(1 + s*T), alpha = T and beta = 1 give 1/(4*T). The poles all decay exactly when every
 * alpha is positive. It costs n^2 operations on coefficients, and needs no roots. */
#include "cas/approximate/power.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/parts.h"

static const Expr *polynomial_power(Context *ctx, const Expr *p, const Expr *omega) {
    const ExprList factors = expr_factors(ctx, p);
    const Expr *s = expr_multiply(ctx, expr_j(ctx), omega);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *base = expr_replace(ctx, expr_base(factors.items[i]), expr_s(ctx), s);
        const ComplexParts parts = expr_complex_parts(ctx, base);
        const Expr *real = expr_raise(ctx, parts.real, 2);
        const Expr *square = expr_add(ctx, real, expr_raise(ctx, parts.imaginary, 2));
        factors.items[i] = expr_power(ctx, square, expr_exponent(ctx, factors.items[i]));
    }
    return expr_product(ctx, factors.items, factors.count);
}

const Expr *power_on_axis(Context *ctx, const Expr *h, const Expr *omega) {
    const Ratio ratio = expr_ratio(ctx, h, FORM_FACTORED);
    const Expr *above = polynomial_power(ctx, ratio.numerator, omega);
    return expr_divide(ctx, above, polynomial_power(ctx, ratio.denominator, omega));
}

static const Expr *less_multiple(Context *ctx, const Expr *a, const Expr *factor, const Expr *b) {
    return expr_cancel(ctx, expr_subtract(ctx, a, expr_multiply(ctx, factor, b)));
}

PowerIntegral power_integral(Context *ctx, CoefficientRatio h) {
    const PowerIntegral infinite = {POWER_INFINITE, NULL};
    if (h.numerator.count >= h.denominator.count) return infinite;
    const Expr **a = COPY_ARRAY(ctx, const Expr *, h.denominator.items, h.denominator.count);
    const Expr **b = NEW_ARRAY(ctx, const Expr *, h.denominator.count);
    for (size_t k = 0; k < h.denominator.count; k++) b[k] = coefficients_get(ctx, h.numerator, k);
    PowerIntegral integral = {POWER_FINITE, expr_integer(ctx, 0)};
    for (size_t n = h.denominator.count - 1; n > 0; n--) {
        if (expr_is(a[n - 1], 0)) return infinite;
        const Expr *alpha = expr_cancel(ctx, expr_divide(ctx, a[n], a[n - 1]));
        const Expr *beta = expr_cancel(ctx, expr_divide(ctx, b[n - 1], a[n - 1]));
        int sign = 1;
        if (!expr_known_sign(ctx, alpha, &sign)) integral.verdict = POWER_IF_STABLE, sign = 1;
        if (sign < 0) return infinite;
        const Expr *share = expr_divide(ctx, expr_raise(ctx, beta, 2),
                                        expr_multiply(ctx, expr_integer(ctx, 4), alpha));
        integral.value = expr_cancel(ctx, expr_add(ctx, integral.value, share));
        for (size_t k = (n - 1) % 2; k + 1 < n; k += 2) {
            a[k + 1] = less_multiple(ctx, a[k + 1], alpha, a[k]);
            b[k] = less_multiple(ctx, b[k], beta, a[k]);
        }
    }
    return integral;
}
