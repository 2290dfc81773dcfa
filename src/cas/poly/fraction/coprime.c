#include "cas/poly/fraction/coprime.h"

enum { SMALL_PRIMES_END = 1000, HIGHEST_ROOT = 64 };

/* Divides n by d > 1 as often as it can, and returns how often. */
static int64_t divide_out(Context *ctx, Integer *n, Integer d) {
    for (int64_t times = 0;; times++) {
        const IntegerDivision division = integer_divide(ctx, *n, d);
        if (integer_sign(division.remainder)) return times;
        *n = division.quotient;
    }
}

static Integer deepest_root(Context *ctx, Integer n) {
    for (unsigned k = 2; k < integer_bits(n) && k <= HIGHEST_ROOT;) {
        const Integer root = integer_root(ctx, n, k);
        if (integer_compare(integer_power(ctx, root, k), n))
            k += k > 2 ? 2 : 1;
        else
            n = root;
    }
    return n;
}

void coprime_add(Context *ctx, IntegerList *basis, Integer n) {
    n = integer_abs(n);
    for (size_t i = 0; i < basis->count && integer_bits(n) > 1; i++) {
        const Integer element = basis->items[i];
        divide_out(ctx, &n, element);
        const Integer g = integer_gcd(ctx, element, n);
        if (integer_is(g, 1)) continue;
        basis->items[i] = basis->items[--basis->count];
        coprime_add(ctx, basis, g);
        coprime_add(ctx, basis, element);
        coprime_add(ctx, basis, n);
        return;
    }
    if (integer_bits(n) > 1) LIST_PUSH(ctx, *basis, deepest_root(ctx, n));
}

void coprime_add_finely(Context *ctx, IntegerList *basis, Integer n) {
    for (int64_t p = 2; p < SMALL_PRIMES_END && integer_bits(n) > 1; p++)
        if (divide_out(ctx, &n, integer_of(p))) coprime_add(ctx, basis, integer_of(p));
    coprime_add(ctx, basis, n);
}

int64_t coprime_exponent(Context *ctx, Rational number, Integer element) {
    const int64_t above = divide_out(ctx, &number.numerator, element);
    return above - divide_out(ctx, &number.denominator, element);
}
