/* Ball arithmetic. The centres are computed on integers and cut to length; the radius grows by
 * what the operands' radii can do, and by what was cut:
 *
 *     (a +- r) * (b +- q)  =  a*b +- (|a|*q + |b|*r + r*q)
 *
 * Radii are themselves rounded to 53 bits, so whoever draws a conclusion from one leaves a factor
 * of two to spare. */
#include "cas/roots/ball.h"

enum {
    DOUBLE_BITS = 53,
    HUGE_BITS = 1 << 30,   /* the scale of a radius that stands for "anything" */
    MAX_EXP_BITS = 28,     /* exp() gives up on real parts past 2^28 */
    MAX_ANGLE_BITS = 2048, /* and on imaginary parts past 2^2048 */
    EXP_REDUCTION_BITS = 12
};

static const Ball ANYTHING = {.radius = {{1, 0}, HUGE_BITS}};

static Wide power_of_two(int64_t bits) {
    return (Wide){{1, 0}, bits};
}

static int64_t length_of(Ball a) {
    const size_t re = integer_bits(a.re), im = integer_bits(a.im);
    return (int64_t)(re > im ? re : im);
}

static Ball widen(Ball a, Wide more) {
    a.radius = wide_add(a.radius, wide_abs(more));
    return a.radius.exponent >= HUGE_BITS / 2 ? ANYTHING : a;
}

/* The same ball in units of 2^exponent. */
static Ball rescale(Context *ctx, Ball a, int64_t exponent) {
    if (exponent == a.exponent) return a;
    if (exponent > a.exponent && length_of(a) > 0) a = widen(a, power_of_two(exponent + 1));
    a.re = integer_shift(ctx, a.re, a.exponent - exponent);
    a.im = integer_shift(ctx, a.im, a.exponent - exponent);
    a.exponent = exponent;
    return a;
}

static Ball cut(Precision p, Ball a) {
    const int64_t excess = length_of(a) - p.bits;
    return excess > 0 ? rescale(p.ctx, a, a.exponent + excess) : a;
}

Ball ball_from_rational(Precision p, Rational value) {
    const Ball numerator = {.re = value.numerator};
    if (rational_is_integer(value)) return cut(p, numerator);
    return ball_divide(p, numerator, (Ball){.re = value.denominator});
}

Ball ball_from_wide(Wide value) {
    int top;
    frexp(fmax(fabs(value.mantissa.re), fabs(value.mantissa.im)), &top);
    return (Ball){.re = integer_of((int64_t)ldexp(value.mantissa.re, DOUBLE_BITS - top)),
                  .im = integer_of((int64_t)ldexp(value.mantissa.im, DOUBLE_BITS - top)),
                  .exponent = top - DOUBLE_BITS + value.exponent};
}

Ball ball_keep(Context *ctx, Region *scratch, Ball a) {
    region_leave(ctx, scratch);
    a.re = integer_copy(ctx, a.re);
    a.im = integer_copy(ctx, a.im);
    region_free(ctx, scratch);
    return a;
}

/* The two leading limbs are all that a double can hold. */
static Wide wide_from_integer(Integer a) {
    if (!a.big) return wide_real((double)a.small);
    const size_t top = a.big->count - 1;
    const double next = top ? (double)a.big->limbs[top - 1] * 0x1p-64 : 0;
    const double value = (double)a.small * ((double)a.big->limbs[top] + next);
    return wide_shift(wide_real(value), 64 * (int64_t)top);
}

Wide ball_centre(Ball a) {
    const Wide im = wide_from_integer(a.im);
    const Wide turned = {{0, im.mantissa.re}, im.exponent};
    return wide_shift(wide_add(wide_from_integer(a.re), turned), a.exponent);
}

Rational ball_to_rational(Context *ctx, Ball a) {
    if (a.exponent >= 0 || integer_sign(a.re) == 0)
        return rational_from_integer(integer_shift(ctx, a.re, a.exponent));
    return rational_new(ctx, a.re, integer_shift(ctx, integer_of(1), -a.exponent));
}

double ball_accuracy(Ball a) {
    if (wide_is_zero(a.radius)) return INFINITY;
    return wide_log2(ball_centre(a)) - wide_log2(a.radius) - 1;
}

bool ball_may_be_zero(Ball a) {
    return !wide_less(wide_shift(a.radius, 1), ball_centre(a));
}

Ball ball_add(Precision p, Ball a, Ball b) {
    const int64_t a_length = length_of(a), b_length = length_of(b);
    if (a_length == 0) return widen(b, a.radius);
    if (b_length == 0) return widen(a, b.radius);
    const int64_t a_top = a.exponent + a_length, b_top = b.exponent + b_length;
    const int64_t coarsest = (a_top > b_top ? a_top : b_top) - p.bits;
    const int64_t finest = a.exponent < b.exponent ? a.exponent : b.exponent;
    const int64_t exponent = finest > coarsest ? finest : coarsest;
    a = rescale(p.ctx, a, exponent);
    b = rescale(p.ctx, b, exponent);
    a.re = integer_add(p.ctx, a.re, b.re);
    a.im = integer_add(p.ctx, a.im, b.im);
    return widen(a, b.radius);
}

Ball ball_subtract(Precision p, Ball a, Ball b) {
    return ball_add(p, a, ball_negate(b));
}

/* a*b + c*d. */
static Integer cross(Context *ctx, Integer a, Integer b, Integer c, Integer d) {
    const Integer first = integer_multiply(ctx, a, b);
    return integer_add(ctx, first, integer_multiply(ctx, c, d));
}

Ball ball_multiply(Precision p, Ball a, Ball b) {
    Ball product = {.exponent = a.exponent + b.exponent};
    product.re = cross(p.ctx, a.re, b.re, integer_negate(a.im), b.im);
    product.im = cross(p.ctx, a.re, b.im, a.im, b.re);
    if (!wide_is_zero(a.radius)) {
        const Wide reach = wide_add(wide_abs(ball_centre(b)), b.radius);
        product = widen(product, wide_multiply(a.radius, reach));
    }
    if (!wide_is_zero(b.radius)) product = widen(product, wide_multiply(b.radius, ball_centre(a)));
    return cut(p, product);
}

/* 1/b is conj(b)/|b|^2, and an error r in b makes one of at most r/(|b|*(|b| - r)). */
static Ball invert(Precision p, Ball b) {
    if (ball_may_be_zero(b)) return ANYTHING;
    const Integer square = cross(p.ctx, b.re, b.re, b.im, b.im);
    const int64_t room = p.bits + length_of(b) + 2;
    Ball inverse = {.exponent = -room - b.exponent};
    inverse.re = integer_quotient(p.ctx, integer_shift(p.ctx, b.re, room), square);
    inverse.im = integer_quotient(p.ctx, integer_shift(p.ctx, integer_negate(b.im), room), square);
    inverse.radius = power_of_two(inverse.exponent + 1);
    const Wide size = wide_abs(ball_centre(b));
    const Wide least = wide_multiply(size, wide_subtract(size, b.radius));
    return widen(inverse, wide_multiply(b.radius, wide_invert(least)));
}

Ball ball_divide(Precision p, Ball a, Ball b) {
    return ball_multiply(p, a, invert(p, b));
}

Ball ball_raise(Precision p, Ball base, int64_t exponent) {
    if (exponent < 0) return invert(p, ball_raise(p, base, -exponent));
    Ball result = ball_of(1);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2) result = ball_multiply(p, result, base);
        if (exponent > 1) base = ball_multiply(p, base, base);
    }
    return result;
}

/* No point of the ball is farther from 0. */
static Wide reach_of(Ball a) {
    return wide_add(wide_abs(ball_centre(a)), a.radius);
}

/* exp(a) = exp(a/2^k)^(2^k), with k so large that the series falls fast: what it leaves out is
 * less than its last term. */
Ball ball_exp(Precision p, Ball a) {
    const double size = wide_log2(reach_of(a));
    const Ball re = ball_real_part(a);
    if (size > MAX_ANGLE_BITS || wide_log2(reach_of(re)) > MAX_EXP_BITS) {
        const bool vanishes = integer_sign(a.re) < 0 && !ball_may_be_zero(re) &&
                              wide_log2(ball_centre(re)) > MAX_EXP_BITS - 4;
        return vanishes ? (Ball){.radius = power_of_two(-(INT64_C(1) << (MAX_EXP_BITS - 4)))}
                        : ANYTHING;
    }
    const int64_t halvings = (int64_t)fmax(0, size + EXP_REDUCTION_BITS);
    Region *scratch = region_enter(p.ctx);
    p.bits += halvings + EXP_REDUCTION_BITS;
    a = ball_shift(a, -halvings);
    Ball sum = ball_of(1), power = sum, factorial = sum; /* the sum is kept times k! */
    for (int64_t k = 1; wide_less(wide_shift(ball_centre(factorial), -p.bits), reach_of(power));
         k++) {
        power = ball_multiply(p, power, a);
        factorial = ball_multiply(p, factorial, ball_of(k));
        sum = ball_add(p, ball_multiply(p, sum, ball_of(k)), power);
    }
    sum = ball_divide(p, widen(sum, reach_of(power)), factorial);
    for (int64_t k = 0; k < halvings; k++) sum = ball_multiply(p, sum, sum);
    return ball_keep(p.ctx, scratch, sum);
}

/* Newton's method: with d = a*exp(-y) - 1, log(a) = y + log(1 + d) = y + d +- |d|^2. */
Ball ball_log(Precision p, Ball a) {
    if (ball_accuracy(a) < 2) return ANYTHING;
    const Wide centre = ball_centre(a);
    const Complex guess = {wide_log2(centre) * log(2), complex_angle(centre.mantissa)};
    Ball y = ball_from_wide(wide_new(guess, 0));
    for (int64_t right = DOUBLE_BITS / 4; right < 2 * p.bits; right *= 2) {
        y = ball_without_radius(y);
        const Ball quotient = ball_multiply(p, a, ball_exp(p, ball_negate(y)));
        const Ball d = ball_subtract(p, quotient, ball_of(1));
        const Wide reach = reach_of(d);
        y = widen(ball_add(p, y, d), wide_multiply(reach, reach));
    }
    return y;
}

Ball ball_horner(Precision p, const Ball *coefficients, size_t count, Ball x) {
    Region *scratch = region_enter(p.ctx);
    Ball value = {0};
    for (size_t k = count; k-- > 0;)
        value = ball_add(p, ball_multiply(p, value, x), coefficients[k]);
    return ball_keep(p.ctx, scratch, value);
}
