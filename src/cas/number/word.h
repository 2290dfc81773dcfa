/* Arithmetic on 64-bit words that C lacks: the double-length product and quotient. */
#ifndef CAS_NUMBER_WORD_H
#define CAS_NUMBER_WORD_H

#include <stdint.h>

typedef struct {
    uint64_t high, low;
} DoubleWord;

static inline DoubleWord word_multiply(uint64_t a, uint64_t b) {
#if defined(__SIZEOF_INT128__)
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (DoubleWord){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    const uint64_t inner = a1 * b0 + (a0 * b0 >> 32), outer = a0 * b1 + (uint32_t)inner;
    return (DoubleWord){a1 * b1 + (inner >> 32) + (outer >> 32), a * b};
#endif
}

/* The number of binary digits: 0 for 0, 3 for 5. */
static inline unsigned word_bits(uint64_t x) {
#if defined(__GNUC__)
    return x ? 64 - (unsigned)__builtin_clzll(x) : 0;
#else
    unsigned bits = 0;
    for (; x; x >>= 1) bits++;
    return bits;
#endif
}

uint64_t word_gcd(uint64_t a, uint64_t b);

/* A divisor prepared so that dividing costs two multiplications (Möller and Granlund, 2011). */
typedef struct {
    uint64_t scaled;     /* the divisor, shifted left until its top bit is set */
    uint64_t reciprocal; /* floor((2^128 - 1) / scaled) - 2^64 */
    unsigned shift;
} Divisor;

Divisor divisor_new(uint64_t d);

/* n / d, for n.high < d. */
static inline uint64_t word_divide(DoubleWord n, const Divisor *d, uint64_t *remainder) {
    const uint64_t high = n.high << d->shift | n.low >> 1 >> (63 - d->shift);
    const uint64_t low = n.low << d->shift;
    DoubleWord q = word_multiply(d->reciprocal, high);
    q.low += low;
    q.high += high + 1 + (q.low < low);
    uint64_t r = low - q.high * d->scaled;
    const uint64_t overshot = 0 - (uint64_t)(r > q.low); /* all ones, or 0 */
    q.high += overshot;
    r += overshot & d->scaled;
    if (r >= d->scaled) {
        q.high++;
        r -= d->scaled;
    }
    *remainder = r >> d->shift;
    return q.high;
}

#endif
