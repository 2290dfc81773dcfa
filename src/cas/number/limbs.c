/* Long arithmetic in base 2^64, as it is done by hand in base ten. Adding costs n steps, dividing
 * n^2, and multiplying n^1.59 by Karatsuba's trick. */
#include "cas/number/limbs.h"

#include <string.h>

enum { KARATSUBA_THRESHOLD = 32 };

int limbs_compare(Limbs a, Limbs b) {
    if (a.count != b.count) return a.count < b.count ? -1 : 1;
    for (size_t i = a.count; i-- > 0;)
        if (a.at[i] != b.at[i]) return a.at[i] < b.at[i] ? -1 : 1;
    return 0;
}

uint64_t limbs_add(uint64_t *sum, Limbs a, Limbs b) {
    uint64_t carry = 0;
    for (size_t i = 0; i < a.count; i++) {
        const uint64_t x = a.at[i], partial = x + (i < b.count ? b.at[i] : 0);
        sum[i] = partial + carry;
        carry = (partial < x) | (sum[i] < partial);
    }
    return carry;
}

uint64_t limbs_subtract(uint64_t *difference, Limbs a, Limbs b) {
    uint64_t borrow = 0;
    for (size_t i = 0; i < a.count; i++) {
        const uint64_t x = a.at[i], partial = x - (i < b.count ? b.at[i] : 0);
        difference[i] = partial - borrow;
        borrow = (partial > x) | (difference[i] > partial);
    }
    return borrow;
}

uint64_t limbs_scale(uint64_t *product, Limbs a, uint64_t factor, uint64_t addend) {
    uint64_t carry = addend;
    for (size_t i = 0; i < a.count; i++) {
        const DoubleWord p = word_multiply(a.at[i], factor);
        product[i] = p.low + carry;
        carry = p.high + (product[i] < carry);
    }
    return carry;
}

uint64_t limbs_add_multiple(uint64_t *total, Limbs a, uint64_t factor) {
    uint64_t carry = 0;
    for (size_t i = 0; i < a.count; i++) {
        const DoubleWord p = word_multiply(a.at[i], factor);
        const uint64_t partial = p.low + total[i], sum = partial + carry;
        carry = p.high + (partial < p.low) + (sum < partial);
        total[i] = sum;
    }
    return carry;
}

uint64_t limbs_subtract_multiple(uint64_t *total, Limbs a, uint64_t factor) {
    uint64_t borrow = 0;
    for (size_t i = 0; i < a.count; i++) {
        const DoubleWord p = word_multiply(a.at[i], factor);
        const uint64_t x = total[i], partial = x - p.low, difference = partial - borrow;
        borrow = p.high + (partial > x) + (difference > partial);
        total[i] = difference;
    }
    return borrow;
}

/* Shifts are by 0 to 63 bits. Two steps avoid the undefined shift by 64. */
uint64_t limbs_shift_left(uint64_t *result, Limbs a, unsigned bits) {
    uint64_t carry = 0;
    for (size_t i = 0; i < a.count; i++) {
        const uint64_t x = a.at[i];
        result[i] = x << bits | carry;
        carry = x >> 1 >> (63 - bits);
    }
    return carry;
}

void limbs_shift_right(uint64_t *result, Limbs a, unsigned bits) {
    for (size_t i = 0; i < a.count; i++)
        result[i] = a.at[i] >> bits | (i + 1 < a.count ? a.at[i + 1] << 1 << (63 - bits) : 0);
}

uint64_t limbs_divide_word(uint64_t *quotient, Limbs a, const Divisor *divisor) {
    uint64_t remainder = 0;
    for (size_t i = a.count; i-- > 0;) {
        const uint64_t digit = word_divide((DoubleWord){remainder, a.at[i]}, divisor, &remainder);
        if (quotient) quotient[i] = digit;
    }
    return remainder;
}

/* With a = a1*B + a0 and b = b1*B + b0, the middle term a1*b0 + a0*b1 of the product is
 * (a0 + a1)(b0 + b1) - a0*b0 - a1*b1: three half-length products in place of four. */
static void karatsuba(Context *ctx, uint64_t *product, Limbs a, Limbs b, size_t half) {
    const Limbs a0 = {a.at, half}, a1 = {a.at + half, a.count - half};
    const Limbs b0 = {b.at, half}, b1 = {b.at + half, b.count - half};
    const size_t total = a.count + b.count, n = half + 1;
    uint64_t *a_sum = block_resize(ctx, NULL, 4 * n, sizeof(uint64_t));
    uint64_t *b_sum = a_sum + n, *middle = b_sum + n;
    a_sum[half] = limbs_add(a_sum, a0, a1);
    b_sum[half] = limbs_add(b_sum, b0, b1);
    limbs_multiply(ctx, middle, (Limbs){a_sum, n}, (Limbs){b_sum, n});
    limbs_multiply(ctx, product, a0, b0);
    limbs_multiply(ctx, product + 2 * half, a1, b1);
    limbs_subtract(middle, (Limbs){middle, 2 * n}, (Limbs){product, 2 * half});
    limbs_subtract(middle, (Limbs){middle, 2 * n}, (Limbs){product + 2 * half, total - 2 * half});
    const size_t above = total - half;
    limbs_add(product + half, (Limbs){product + half, above},
              (Limbs){middle, 2 * n < above ? 2 * n : above});
    block_free(ctx, a_sum);
}

/* For an a at least twice as long as b: each half of a times b. */
static void multiply_lopsided(Context *ctx, uint64_t *product, Limbs a, Limbs b, size_t half) {
    const size_t upper_count = a.count - half + b.count;
    uint64_t *upper = block_resize(ctx, NULL, upper_count, sizeof(uint64_t));
    limbs_multiply(ctx, product, (Limbs){a.at, half}, b);
    limbs_multiply(ctx, upper, (Limbs){a.at + half, a.count - half}, b);
    limbs_add(product + half, (Limbs){upper, upper_count}, (Limbs){product + half, b.count});
    block_free(ctx, upper);
}

void limbs_multiply(Context *ctx, uint64_t *product, Limbs a, Limbs b) {
    const size_t half = (a.count + 1) / 2;
    if (a.count < b.count) {
        limbs_multiply(ctx, product, b, a);
    } else if (b.count < KARATSUBA_THRESHOLD) {
        memset(product, 0, a.count * sizeof *product);
        for (size_t i = 0; i < b.count; i++)
            product[a.count + i] = limbs_add_multiple(product + i, a, b.at[i]);
    } else if (b.count <= half) {
        multiply_lopsided(ctx, product, a, b, half);
    } else {
        karatsuba(ctx, product, a, b, half);
    }
}

/* One digit of a long division: divides the v.count + 1 limbs at u by v, and leaves the remainder
 * there. The guess from the leading limbs is never too small, and since the top bit of v is set it
 * is at most 2 too large (Knuth, algorithm 4.3.1 D). */
static uint64_t next_digit(uint64_t *u, Limbs v, const Divisor *leading) {
    const size_t n = v.count;
    uint64_t unused, digit = UINT64_MAX;
    if (u[n] < v.at[n - 1]) digit = word_divide((DoubleWord){u[n], u[n - 1]}, leading, &unused);
    u[n] -= limbs_subtract_multiple(u, v, digit);
    for (; u[n] != 0; digit--) u[n] += limbs_add(u, (Limbs){u, n}, v);
    return digit;
}

void limbs_divide(Context *ctx, uint64_t *quotient, uint64_t *remainder, Limbs a, Limbs b) {
    const unsigned shift = (64 - word_bits(b.at[b.count - 1])) & 63;
    uint64_t *u = block_resize(ctx, NULL, a.count + 1 + b.count, sizeof(uint64_t));
    uint64_t *v = u + a.count + 1;
    u[a.count] = limbs_shift_left(u, a, shift);
    limbs_shift_left(v, b, shift);
    const Divisor leading = divisor_new(v[b.count - 1]);
    for (size_t i = a.count - b.count + 1; i-- > 0;)
        quotient[i] = next_digit(u + i, (Limbs){v, b.count}, &leading);
    limbs_shift_right(remainder, (Limbs){u, b.count}, shift);
    block_free(ctx, u);
}
