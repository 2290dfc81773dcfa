/* Exact polynomials tell where something happens on the axis. Magnitude and phase there are then
 * summed over the zeros and poles, which loses no digits, as Horner's rule would near a root. */
#include "cas/system/axis.h"

#include <math.h>

#include "cas/expr/derivative.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

typedef struct {
    const Expr *even, *odd;
} Parts;

static Parts parts_of(Context *ctx, ExprList p, const Expr *x) {
    const AxisParts parts = axis_parts(ctx, p);
    const Expr *even = expr_from_coefficients(ctx, parts.even, x);
    return (Parts){even, expr_from_coefficients(ctx, parts.odd, x)};
}

/* The real part of a times the conjugate of b. */
static const Expr *inner_product(Context *ctx, Parts a, Parts b, const Expr *x) {
    const Expr *odd = expr_product(ctx, (const Expr *const[]){x, a.odd, b.odd}, 3);
    return expr_expand(ctx, expr_add(ctx, expr_multiply(ctx, a.even, b.even), odd));
}

static RootList roots_of(Context *ctx, ExprList p) {
    return roots_find(ctx, expr_from_coefficients(ctx, p, expr_s(ctx)), expr_s(ctx));
}

Axis axis_new(Context *ctx, System system) {
    if (system.numerator.count == 0) fail(ctx, ERROR_INPUT, "the system is 0 at every frequency");
    Axis axis = {.x = expr_symbol(ctx, "x")};
    const Parts n = parts_of(ctx, system.numerator, axis.x);
    const Parts d = parts_of(ctx, system.denominator, axis.x);
    axis.above = inner_product(ctx, n, n, axis.x);
    axis.below = inner_product(ctx, d, d, axis.x);
    axis.real = inner_product(ctx, n, d, axis.x);
    const Expr *ahead = expr_multiply(ctx, n.odd, d.even);
    axis.imaginary = expr_expand(ctx, expr_subtract(ctx, ahead, expr_multiply(ctx, n.even, d.odd)));
    axis.roots.zeros = roots_of(ctx, system.numerator);
    axis.roots.poles = roots_of(ctx, system.denominator);
    axis.roots.gain = expr_divide(ctx, coefficients_leading(system.numerator),
                                  coefficients_leading(system.denominator));
    axis.negative = formula_has_sign(ctx, axis.roots.gain, -1);
    const Expr *size = axis.negative ? expr_negate(ctx, axis.roots.gain) : axis.roots.gain;
    axis.log_gain = constant_to_complex(ctx, expr_call(ctx, FUNCTION_LOG, size)).re;
    axis.delay = system.delay ? constant_to_complex(ctx, system.delay).re : 0;
    axis.excess = (int)system.denominator.count - (int)system.numerator.count;
    return axis;
}

RealRootList axis_roots(Context *ctx, const Axis *axis, const Expr *polynomial) {
    RealRootList positive = {0};
    if (coefficients_of(ctx, polynomial, axis->x).count == 0) return positive;
    const RealRootList all = real_roots_find(ctx, polynomial, axis->x);
    for (size_t i = 0; i < all.count; i++)
        if (formula_has_sign(ctx, all.items[i].root.value, 1))
            LIST_PUSH(ctx, positive, all.items[i]);
    return positive;
}

double axis_frequency(const RealRoot *root) {
    return sqrt(root->root.number.re);
}

const Expr *axis_magnitude_slope(Context *ctx, const Axis *axis) {
    const Expr *rising =
        expr_multiply(ctx, expr_differentiate(ctx, axis->above, axis->x), axis->below);
    const Expr *falling =
        expr_multiply(ctx, expr_differentiate(ctx, axis->below, axis->x), axis->above);
    return expr_subtract(ctx, rising, falling);
}

static double log_distances(RootList roots, double w) {
    double sum = 0;
    for (size_t i = 0; i < roots.count; i++) {
        const Root *r = &roots.items[i];
        sum += r->multiplicity * log(hypot(r->number.re, w - r->number.im));
    }
    return sum;
}

double axis_log_magnitude(const Axis *axis, double w) {
    if (isinf(w)) return axis->excess == 0 ? axis->log_gain : axis->excess > 0 ? -w : w;
    return axis->log_gain + log_distances(axis->roots.zeros, w) -
           log_distances(axis->roots.poles, w);
}

static double angle_from(Complex root, double w, double near) {
    if (root.re == 0) return near > root.im ? PI / 2 : -PI / 2;
    const double angle = atan2(w - root.im, fabs(root.re));
    return root.re < 0 ? angle : PI - angle;
}

static double angles(RootList roots, double w, double near) {
    double sum = 0;
    for (size_t i = 0; i < roots.count; i++)
        sum += roots.items[i].multiplicity * angle_from(roots.items[i].number, w, near);
    return sum;
}

double axis_phase(const Axis *axis, double w, double near) {
    return (axis->negative ? PI : 0) + angles(axis->roots.zeros, w, near) -
           angles(axis->roots.poles, w, near) - w * axis->delay;
}
