/* Complex floating point that cannot overflow: mantissa * 2^(256*scale). The larger part of the
 * mantissa lies between 2^-128 and 2^128, so everyday numbers have scale 0 and cost little more
 * than doubles. Zeroed memory is 0. */
#ifndef CAS_ROOTS_WIDE_H
#define CAS_ROOTS_WIDE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "cas/number/complex.h"

typedef struct {
    Complex mantissa;
    int64_t scale;
} Wide;

enum { WIDE_SCALE_BITS = 256 };

static inline bool wide_is_zero(Wide a) {
    return a.mantissa.re == 0 && a.mantissa.im == 0;
}

/* For a finite mantissa. */
static inline Wide wide_new(Complex mantissa, int64_t scale) {
    const double re = fabs(mantissa.re), im = fabs(mantissa.im);
    double size = re > im ? re : im;
    if (size == 0) return (Wide){{0, 0}, 0};
    for (; size >= 0x1p128; size *= 0x1p-256, scale++) mantissa = complex_scale(mantissa, 0x1p-256);
    for (; size < 0x1p-128; size *= 0x1p256, scale--) mantissa = complex_scale(mantissa, 0x1p256);
    return (Wide){mantissa, scale};
}

static inline Wide wide_real(double value) {
    return wide_new((Complex){value, 0}, 0);
}

/* a * 2^bits. */
static inline Wide wide_shift(Wide a, int64_t bits) {
    return wide_new(complex_scale(a.mantissa, ldexp(1, (int)(bits % WIDE_SCALE_BITS))),
                    a.scale + bits / WIDE_SCALE_BITS);
}

static inline Wide wide_add(Wide a, Wide b) {
    if (a.scale == b.scale) return wide_new(complex_add(a.mantissa, b.mantissa), a.scale);
    if (wide_is_zero(a) || wide_is_zero(b)) return wide_is_zero(a) ? b : a;
    const Wide high = a.scale > b.scale ? a : b, low = a.scale > b.scale ? b : a;
    if (high.scale > low.scale + 1) return high;
    return wide_new(complex_add(high.mantissa, complex_scale(low.mantissa, 0x1p-256)), high.scale);
}

static inline Wide wide_negate(Wide a) {
    return (Wide){{-a.mantissa.re, -a.mantissa.im}, a.scale};
}

static inline Wide wide_subtract(Wide a, Wide b) {
    return wide_add(a, wide_negate(b));
}

static inline Wide wide_multiply(Wide a, Wide b) {
    return wide_new(complex_multiply(a.mantissa, b.mantissa), a.scale + b.scale);
}

static inline double wide_mantissa_square(Wide a) {
    return a.mantissa.re * a.mantissa.re + a.mantissa.im * a.mantissa.im;
}

/* For a other than 0. */
static inline Wide wide_invert(Wide a) {
    return wide_new(complex_scale(complex_conjugate(a.mantissa), 1 / wide_mantissa_square(a)),
                    -a.scale);
}

static inline Wide wide_abs(Wide a) {
    return wide_new((Complex){sqrt(wide_mantissa_square(a)), 0}, a.scale);
}

/* Whether |a| < |b|. */
static inline bool wide_less(Wide a, Wide b) {
    return wide_subtract(wide_abs(a), wide_abs(b)).mantissa.re < 0;
}

/* The binary logarithm of |a|; minus infinity for 0. */
static inline double wide_log2(Wide a) {
    return log2(wide_mantissa_square(a)) / 2 + (double)a.scale * WIDE_SCALE_BITS;
}

/* Infinite or 0 where doubles end. */
static inline Complex wide_to_complex(Wide a) {
    const int bits = WIDE_SCALE_BITS * (int)(a.scale > 8 ? 8 : a.scale < -8 ? -8 : a.scale);
    return (Complex){ldexp(a.mantissa.re, bits), ldexp(a.mantissa.im, bits)};
}

#endif
