#include "cas/number/modular.h"

#include "cas/number/limbs.h"

Modulus modulus_new(uint64_t p) {
    return (Modulus){p, divisor_new(p)};
}

uint64_t modular_power(const Modulus *m, uint64_t base, uint64_t exponent) {
    uint64_t result = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1) result = modular_multiply(m, result, base);
        base = modular_multiply(m, base, base);
    }
    return result;
}

/* Euclid's algorithm on (p, a), keeping for each remainder r a factor x with r = x*a. */
uint64_t modular_inverse(const Modulus *m, uint64_t a) {
    uint64_t r = m->p, next_r = a;
    int64_t x = 0, next_x = 1;
    while (next_r) {
        const uint64_t q = r / next_r, remainder = r - q * next_r;
        const int64_t factor = x - (int64_t)q * next_x;
        r = next_r, next_r = remainder;
        x = next_x, next_x = factor;
    }
    return (uint64_t)(x < 0 ? x + (int64_t)m->p : x);
}

uint64_t modular_from_integer(const Modulus *m, Integer a) {
    uint64_t room;
    const uint64_t residue = limbs_divide_word(NULL, limbs_of(a, &room), &m->divisor);
    return a.small < 0 ? modular_subtract(m, 0, residue) : residue;
}

/* The test of Miller and Rabin. With n - 1 = odd * 2^k, a prime has base^odd = 1, or reaches -1 on
 * squaring that. */
static bool passes_for_prime(const Modulus *m, uint64_t base) {
    uint64_t odd = m->p - 1;
    while (odd % 2 == 0) odd /= 2;
    uint64_t x = modular_power(m, base, odd);
    if (x == 1) return true;
    for (; odd < m->p - 1; odd *= 2, x = modular_multiply(m, x, x))
        if (x == m->p - 1) return true;
    return false;
}

/* No composite number below 2^64 passes for all of the first twelve primes. */
bool is_prime(uint64_t n) {
    static const uint8_t bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (n < 2) return false;
    for (size_t i = 0; i < COUNT_OF(bases); i++)
        if (n % bases[i] == 0) return n == bases[i];
    const Modulus m = modulus_new(n);
    for (size_t i = 0; i < COUNT_OF(bases); i++)
        if (!passes_for_prime(&m, bases[i])) return false;
    return true;
}

uint64_t prime_below(uint64_t n) {
    if (n == PRIME_CEILING) return PRIME_CEILING - 57; /* asked for so often that it is known */
    for (n--; !is_prime(n);) n--;
    return n;
}

Integer modular_combine(Context *ctx, Integer known, Integer product, const Modulus *m,
                        uint64_t residue, uint64_t inverse) {
    const uint64_t missing = modular_subtract(m, residue, modular_from_integer(m, known));
    const uint64_t k = modular_multiply(m, missing, inverse);
    const int64_t multiple = k > m->p / 2 ? -(int64_t)(m->p - k) : (int64_t)k;
    return integer_add(ctx, known, integer_multiply(ctx, product, integer_of(multiple)));
}
