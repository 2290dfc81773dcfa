/* The greatest common divisor of long integers, by Lehmer's method.
 *
 * Euclid's algorithm replaces (a, b) by (b, a - q*b). The quotients q are mostly small, and follow
 * from the leading digits alone. So run Euclid on the leading word, gather its steps in a 2 by 2
 * matrix, and apply them all to the long numbers at once. It costs n^2 for n limbs. */
#include <string.h>

#include "cas/number/limbs.h"

enum { LEADING_BITS = 62, PROGRESS_LIMBS = 1024 };

/* A number that is changed in place, with zeros above `count`. */
typedef struct {
    uint64_t *at;
    size_t count;
} Register;

/* (x, y) becomes (a*x + b*y, c*x + d*y). */
typedef struct {
    int64_t a, b, c, d;
} Steps;

static Limbs view(Register x) {
    return (Limbs){x.at, x.count};
}

static Register trimmed(uint64_t *at, size_t count) {
    while (count > 0 && at[count - 1] == 0) count--;
    return (Register){at, count};
}

/* The digits of x from bit `start` on, which must fit a word. */
static int64_t leading_word(Register x, size_t start) {
    uint64_t top[2];
    limbs_shift_right(top, (Limbs){x.at + start / 64, 2}, start % 64);
    return (int64_t)top[0];
}

/* Steps for as long as the quotient is the same whatever the digits left out. */
static Steps leading_steps(int64_t x, int64_t y) {
    Steps m = {1, 0, 0, 1};
    while (y + m.c != 0 && y + m.d != 0) {
        const int64_t q = (x + m.a) / (y + m.c), remainder = x - q * y;
        if (q != (x + m.b) / (y + m.d)) break;
        m = (Steps){m.c, m.d, m.a - q * m.c, m.b - q * m.d};
        x = y;
        y = remainder;
    }
    return m;
}

/* p*x + q*y, for p and q of opposite signs and a result that is not negative. */
static Register combine(uint64_t *result, int64_t p, Limbs x, int64_t q, Limbs y) {
    if (q > 0) return combine(result, q, y, p, x);
    limbs_scale(result, x, (uint64_t)p, 0);
    limbs_subtract_multiple(result, y, (uint64_t)-q);
    result[x.count] = 0;
    return trimmed(result, x.count);
}

/* One round on x >= y, where y has two limbs or more. `spare` holds two further registers. */
static void reduce(Context *ctx, Register *x, Register *y, uint64_t **spare) {
    const size_t n = x->count, start = 64 * (n - 1) + word_bits(x->at[n - 1]) - LEADING_BITS;
    const Steps m = leading_steps(leading_word(*x, start), leading_word(*y, start));
    uint64_t *const old_x = x->at, *const old_y = y->at;
    if (m.b == 0) {
        memset(spare[1], 0, (n + 1) * sizeof(uint64_t));
        limbs_divide(ctx, spare[0], spare[1], view(*x), view(*y));
        *x = *y;
        *y = trimmed(spare[1], n);
    } else {
        *x = combine(spare[0], m.a, (Limbs){old_x, n}, m.b, (Limbs){old_y, n});
        *y = combine(spare[1], m.c, (Limbs){old_x, n}, m.d, (Limbs){old_y, n});
        spare[0] = old_y;
    }
    spare[1] = old_x;
}

static Integer gcd_with_word(Context *ctx, Limbs a, uint64_t b) {
    const Divisor divisor = divisor_new(b);
    return integer_from_word(ctx, word_gcd(b, limbs_divide_word(NULL, a, &divisor)));
}

/* For a >= b > 0. */
static Integer lehmer(Context *ctx, Limbs a, Limbs b) {
    const size_t room = a.count + 1;
    uint64_t *memory = block_resize(ctx, NULL, 4 * room, sizeof(uint64_t));
    memset(memory, 0, 4 * room * sizeof(uint64_t));
    Register x = {memcpy(memory, a.at, a.count * sizeof(uint64_t)), a.count};
    Register y = {memcpy(memory + room, b.at, b.count * sizeof(uint64_t)), b.count};
    uint64_t *spare[2] = {memory + 2 * room, memory + 3 * room};
    while (y.count > 1) {
        if (x.count % PROGRESS_LIMBS == 0)
            progress(ctx, "reducing a fraction", a.count - x.count, a.count);
        reduce(ctx, &x, &y, spare);
    }
    Integer gcd;
    if (y.count == 1) {
        gcd = gcd_with_word(ctx, view(x), y.at[0]);
    } else {
        Magnitude *magnitude = magnitude_new(ctx, x.count);
        memcpy(magnitude->limbs, x.at, x.count * sizeof(uint64_t));
        gcd = magnitude_finish(ctx, magnitude, false);
    }
    block_free(ctx, memory);
    return gcd;
}

Integer integer_gcd(Context *ctx, Integer a, Integer b) {
    uint64_t a_room, b_room;
    const Limbs x = limbs_of(a, &a_room), y = limbs_of(b, &b_room);
    if (limbs_compare(x, y) < 0) return integer_gcd(ctx, b, a);
    if (y.count == 0) return integer_abs(a);
    if (y.count > 1) return lehmer(ctx, x, y);
    if (y.at[0] == 1) return integer_of(1);
    if (x.count > 1) return gcd_with_word(ctx, x, y.at[0]);
    return integer_from_word(ctx, word_gcd(x.at[0], y.at[0]));
}

Integer integer_lcm(Context *ctx, Integer a, Integer b) {
    if (a.small == 0 || b.small == 0) return integer_of(0);
    return integer_abs(integer_multiply(ctx, integer_quotient(ctx, a, integer_gcd(ctx, a, b)), b));
}
