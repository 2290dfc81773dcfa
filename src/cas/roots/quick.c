/* Aberth's iteration: Newton's method for all roots at once, each repelled by the others,
 *
 *     x_i  <-  x_i - 1 / (p'(x_i)/p(x_i) - sum over k != i of 1/(x_i - x_k)).
 *
 * A sweep costs n^2, and some ten sweeps are the rule. */
#include "cas/roots/quick.h"

#include <float.h>

#include "cas/roots/start.h"

enum { MAX_SWEEPS = 200 };

/* How far a given start is turned, so that two real roots can become a complex pair. */
#define NUDGE 1e-4

static const Complex ONE = {1, 0};

/* Sets p'(x)/p(x), unless p(x) is lost in rounding. Outside the unit circle it works on the
 * reversed polynomial in 1/x, which cannot overflow. */
static bool logarithmic_slope(const double *p, size_t degree, Complex x, Complex *result) {
    const bool reversed = complex_abs(x) > 1;
    const Complex y = reversed ? complex_divide(ONE, x) : x;
    const double size = complex_abs(y);
    Complex value = {0, 0}, slope = {0, 0};
    double bound = 0;
    for (size_t k = 0; k <= degree; k++) {
        const double coefficient = p[reversed ? k : degree - k];
        slope = complex_add(complex_multiply(slope, y), value);
        value = complex_add(complex_multiply(value, y), (Complex){coefficient, 0});
        bound = bound * size + fabs(coefficient);
    }
    if (complex_abs(value) <= 2 * DBL_EPSILON * bound) return false;
    *result = complex_divide(slope, value);
    if (reversed)
        *result = complex_multiply(
            y, complex_subtract((Complex){(double)degree, 0}, complex_multiply(y, *result)));
    return true;
}

static bool improve(const double *p, size_t degree, Complex *roots, size_t i) {
    Complex pull;
    if (!logarithmic_slope(p, degree, roots[i], &pull)) return false;
    for (size_t k = 0; k < degree; k++) {
        const Complex distance = complex_subtract(roots[i], roots[k]);
        if (distance.re != 0 || distance.im != 0)
            pull = complex_subtract(pull, complex_divide(ONE, distance));
    }
    const Complex change = complex_divide(ONE, pull);
    if (!isfinite(change.re) || !isfinite(change.im)) return false;
    roots[i] = complex_subtract(roots[i], change);
    return complex_abs(change) > DBL_EPSILON * complex_abs(roots[i]);
}

/* Marks the `count` starts that are nearest to 0. */
static const bool *nearest_to_zero(Context *ctx, const Complex *near, size_t degree, size_t count) {
    bool *marked = NEW_ARRAY(ctx, bool, degree);
    while (count-- > 0) {
        size_t best = degree;
        for (size_t k = 0; k < degree; k++)
            if (!marked[k] &&
                (best == degree || (near && complex_abs(near[k]) < complex_abs(near[best]))))
                best = k;
        marked[best] = true;
    }
    return marked;
}

Complex *roots_quick(Context *ctx, const double *coefficients, size_t degree, const Complex *near) {
    Complex *roots = NEW_ARRAY(ctx, Complex, degree);
    Region *scratch = region_enter(ctx);
    size_t zeros = 0;
    while (coefficients[zeros] == 0) zeros++;
    const double *p = coefficients + zeros;
    const size_t count = degree - zeros;
    const bool *is_zero = nearest_to_zero(ctx, near, degree, zeros);

    double *sizes = NEW_ARRAY(ctx, double, count + 1);
    for (size_t k = 0; k <= count; k++) sizes[k] = log2(fabs(p[k]));
    const Wide *guesses = roots_start(ctx, sizes, count);
    Complex *moving = NEW_ARRAY(ctx, Complex, count);
    for (size_t k = 0, i = 0; k < degree; k++) {
        if (is_zero[k]) continue;
        const double size = near ? complex_abs(near[k]) : complex_abs(wide_to_complex(guesses[i]));
        const double nudge = NUDGE * (size > 0 ? size : complex_abs(wide_to_complex(guesses[0])));
        moving[i] = near ? complex_add(near[k], complex_polar(nudge, (double)i + 1))
                         : wide_to_complex(guesses[i]);
        i++;
    }

    bool moved = true;
    for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
        moved = false;
        for (size_t i = 0; i < count; i++) moved |= improve(p, count, moving, i);
    }
    for (size_t k = 0, i = 0; k < degree; k++)
        if (!is_zero[k]) roots[k] = moving[i++];
    region_free(ctx, scratch);
    return roots;
}
