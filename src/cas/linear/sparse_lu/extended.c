#include "cas/linear/sparse_lu/extended.h"

/* high + low, where low is too small to change high. */
typedef struct {
    double high, low;
} Pair;

static inline Pair exact_sum(double a, double b) {
    double sum = a + b;
    double b_part = sum - a;
    double a_part = sum - b_part;
    return (Pair){sum, (a - a_part) + (b - b_part)};
}

/* Two halves of 26 bits, whose products are exact. */
static inline Pair halves(double a) {
    double spread = a * (0x1p27 + 1);
    double excess = spread - a;
    double high = spread - excess;
    return (Pair){high, a - high};
}

static inline Pair pair_add(Pair a, Pair b) {
    Pair high = exact_sum(a.high, b.high), low = exact_sum(a.low, b.low);
    Pair sum = exact_sum(high.high, high.low + low.high);
    return exact_sum(sum.high, sum.low + low.low);
}

static inline Pair pair_multiply(Pair a, Pair b) {
    Pair x = halves(a.high), y = halves(b.high);
    double product = a.high * b.high;
    double error = x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low;
    return (Pair){product, error + (a.high * b.low + a.low * b.high)};
}

static inline Pair real_part(Extended a) {
    return (Pair){a.high.re, a.low.re};
}

static inline Pair imaginary_part(Extended a) {
    return (Pair){a.high.im, a.low.im};
}

static inline Extended from_parts(Pair re, Pair im) {
    return (Extended){{re.high, im.high}, {re.low, im.low}};
}

Extended extended_add(Extended a, Extended b) {
    Pair re = pair_add(real_part(a), real_part(b));
    return from_parts(re, pair_add(imaginary_part(a), imaginary_part(b)));
}

Extended extended_subtract(Extended a, Extended b) {
    return extended_add(a, (Extended){complex_scale(b.high, -1), complex_scale(b.low, -1)});
}

Extended extended_multiply(Extended a, Extended b) {
    Pair a_re = real_part(a), a_im = imaginary_part(a), minus_a_im = {-a_im.high, -a_im.low};
    Pair b_re = real_part(b), b_im = imaginary_part(b);
    Pair re = pair_add(pair_multiply(a_re, b_re), pair_multiply(minus_a_im, b_im));
    return from_parts(re, pair_add(pair_multiply(a_re, b_im), pair_multiply(a_im, b_re)));
}

/* Newton's step x + x (1 - a x) doubles the good digits. */
Extended extended_invert(Extended a) {
    const Extended one = extended_of((Complex){1, 0});
    Extended x = extended_of(complex_divide(one.high, a.high));
    for (int pass = 0; pass < 2; pass++)
        x = extended_add(x, extended_multiply(x, extended_subtract(one, extended_multiply(a, x))));
    return x;
}
