/* Weighing wide numbers against each other, as error bounds and stopping rules do. */
#ifndef CAS_ROOTS_SIZE_H
#define CAS_ROOTS_SIZE_H

#include <math.h>
#include <stdbool.h>

#include "cas/number/wide.h"

static inline bool wide_is_zero(Wide a) {
    return a.mantissa.re == 0 && a.mantissa.im == 0;
}

static inline Wide wide_real(double value) {
    return wide_new((Complex){value, 0}, 0);
}

/* a * 2^bits. */
static inline Wide wide_shift(Wide a, int64_t bits) {
    return (Wide){a.mantissa, a.exponent + bits};
}

static inline Wide wide_negate(Wide a) {
    return (Wide){{-a.mantissa.re, -a.mantissa.im}, a.exponent};
}

static inline Wide wide_subtract(Wide a, Wide b) {
    return wide_add(a, wide_negate(b));
}

static inline double wide_mantissa_square(Wide a) {
    return a.mantissa.re * a.mantissa.re + a.mantissa.im * a.mantissa.im;
}

/* For a other than 0. */
static inline Wide wide_invert(Wide a) {
    return (Wide){complex_scale(complex_conjugate(a.mantissa), 1 / wide_mantissa_square(a)),
                  -a.exponent};
}

static inline Wide wide_abs(Wide a) {
    return (Wide){{sqrt(wide_mantissa_square(a)), 0}, a.exponent};
}

/* Whether |a| < |b|. */
static inline bool wide_less(Wide a, Wide b) {
    return wide_subtract(wide_abs(a), wide_abs(b)).mantissa.re < 0;
}

/* The binary logarithm of |a|; minus infinity for 0. */
static inline double wide_log2(Wide a) {
    return log2(wide_mantissa_square(a)) / 2 + (double)a.exponent;
}

#endif
