/* Arithmetic modulo a prime below 2^63. Residues are plain words in 0 .. p - 1. */
#ifndef CAS_NUMBER_MODULAR_H
#define CAS_NUMBER_MODULAR_H

#include "cas/number/integer.h"
#include "cas/number/word.h"

typedef struct {
    uint64_t p;
    Divisor divisor;
} Modulus;

/* prime_below(PRIME_CEILING) starts a run of large primes. */
#define PRIME_CEILING (UINT64_C(1) << 62)

Modulus modulus_new(uint64_t p);
bool is_prime(uint64_t n);
/* The largest prime below n > 2. */
uint64_t prime_below(uint64_t n);

static inline uint64_t modular_add(const Modulus *m, uint64_t a, uint64_t b) {
    return a + b >= m->p ? a + b - m->p : a + b;
}

static inline uint64_t modular_subtract(const Modulus *m, uint64_t a, uint64_t b) {
    return a >= b ? a - b : a + m->p - b;
}

static inline uint64_t modular_multiply(const Modulus *m, uint64_t a, uint64_t b) {
    uint64_t remainder;
    word_divide(word_multiply(a, b), &m->divisor, &remainder);
    return remainder;
}

uint64_t modular_power(const Modulus *m, uint64_t base, uint64_t exponent);
/* The inverse of a, or 0 for 0. */
uint64_t modular_inverse(const Modulus *m, uint64_t a);
uint64_t modular_from_integer(const Modulus *m, Integer a);

/* One step of Chinese remaindering: the integer of least absolute value that is `known` modulo
 * `product` and `residue` modulo p. `known` is of least absolute value too; `inverse` is that of
 * `product` modulo p. */
Integer modular_combine(Context *ctx, Integer known, Integer product, const Modulus *m,
                        uint64_t residue, uint64_t inverse);

#endif
