/* Complex numbers of any precision that know their own error. A ball is a disc that holds the true
 * value, and each operation gives a disc that holds every possible result. So to get many digits,
 * compute with more and more bits until the disc is small. Zeroed memory is exactly 0. */
#ifndef CAS_ROOTS_BALL_H
#define CAS_ROOTS_BALL_H

#include "cas/number/rational.h"
#include "cas/roots/size.h"

typedef struct {
    Integer re, im; /* the centre is (re + j*im) * 2^exponent */
    int64_t exponent;
    Wide radius;
} Ball;

/* A context, and the length to which centres are cut. */
typedef struct {
    Context *ctx;
    int64_t bits;
} Precision;

static inline Ball ball_of(int64_t value) {
    return (Ball){.re = {value, NULL}};
}

static inline Ball ball_negate(Ball a) {
    return (Ball){integer_negate(a.re), integer_negate(a.im), a.exponent, a.radius};
}

static inline Ball ball_times_j(Ball a) {
    return (Ball){integer_negate(a.im), a.re, a.exponent, a.radius};
}

static inline Ball ball_real_part(Ball a) {
    return (Ball){.re = a.re, .exponent = a.exponent, .radius = a.radius};
}

static inline Ball ball_imaginary_part(Ball a) {
    return (Ball){.re = a.im, .exponent = a.exponent, .radius = a.radius};
}

/* The centre alone, as an exact number. */
static inline Ball ball_without_radius(Ball a) {
    return (Ball){.re = a.re, .im = a.im, .exponent = a.exponent};
}

/* a * 2^bits. */
static inline Ball ball_shift(Ball a, int64_t bits) {
    return (Ball){a.re, a.im, a.exponent + bits, wide_shift(a.radius, bits)};
}

Ball ball_from_rational(Precision p, Rational value);
Ball ball_from_wide(Wide value);
/* Frees `scratch`, after copying `a` into its parent. */
Ball ball_keep(Context *ctx, Region *scratch, Ball a);

Wide ball_centre(Ball a);
/* The real part of the centre. */
Rational ball_to_rational(Context *ctx, Ball a);
/* How many leading bits of the centre are sure: negative when the ball may hold 0. */
double ball_accuracy(Ball a);
bool ball_may_be_zero(Ball a);

Ball ball_add(Precision p, Ball a, Ball b);
Ball ball_subtract(Precision p, Ball a, Ball b);
Ball ball_multiply(Precision p, Ball a, Ball b);
/* Dividing by what may be 0 gives a ball that holds everything. */
Ball ball_divide(Precision p, Ball a, Ball b);
Ball ball_raise(Precision p, Ball base, int64_t exponent);
Ball ball_exp(Precision p, Ball a);
/* The principal branch. */
Ball ball_log(Precision p, Ball a);

/* The sum of coefficients[k] * x^k. */
Ball ball_horner(Precision p, const Ball *coefficients, size_t count, Ball x);

#endif
