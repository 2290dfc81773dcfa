/* Signed integers: each operation tries machine words first, then deals with the signs and hands
 * the magnitudes to limbs.h. */
#include "cas/number/integer.h"

#include <math.h>

#include "cas/base/hash.h"
#include "cas/number/limbs.h"

enum { LONG_DIVISION_LIMBS = 128 };

static _Noreturn void too_long(Context *ctx) {
    fail(ctx, ERROR_LIMIT, "a number is past the limit of %d binary digits", INTEGER_MAX_BITS);
}

Magnitude *magnitude_new(Context *ctx, size_t count) {
    if (count > INTEGER_MAX_BITS / 64 + 2) too_long(ctx);
    Magnitude *magnitude = allocate(ctx, 1, sizeof(Magnitude) + count * sizeof(uint64_t));
    magnitude->count = count;
    return magnitude;
}

Integer magnitude_finish(Context *ctx, Magnitude *magnitude, bool negative) {
    while (magnitude->count > 0 && magnitude->limbs[magnitude->count - 1] == 0) magnitude->count--;
    if (magnitude->count > INTEGER_MAX_BITS / 64) too_long(ctx);
    if (magnitude->count == 0) return integer_of(0);
    Integer a = {1, magnitude};
    if (magnitude->count == 1 && magnitude->limbs[0] <= INT64_MAX)
        a = integer_of((int64_t)magnitude->limbs[0]);
    return negative ? integer_negate(a) : a;
}

Integer integer_from_word(Context *ctx, uint64_t value) {
    if (value <= INT64_MAX) return integer_of((int64_t)value);
    Magnitude *magnitude = magnitude_new(ctx, 1);
    magnitude->limbs[0] = value;
    return (Integer){1, magnitude};
}

Integer integer_copy(Context *ctx, Integer a) {
    if (a.big)
        a.big = duplicate(ctx, a.big, 1, sizeof(Magnitude) + a.big->count * sizeof(uint64_t));
    return a;
}

Integer integer_keep(Context *ctx, Region *scratch, Integer a) {
    region_leave(ctx, scratch);
    a = integer_copy(ctx, a);
    region_free(ctx, scratch);
    return a;
}

int integer_compare(Integer a, Integer b) {
    if (!a.big && !b.big) return (a.small > b.small) - (a.small < b.small);
    if (integer_sign(a) != integer_sign(b)) return integer_sign(a) < integer_sign(b) ? -1 : 1;
    uint64_t a_room, b_room;
    return integer_sign(a) * limbs_compare(limbs_of(a, &a_room), limbs_of(b, &b_room));
}

uint64_t integer_hash(Integer a) {
    uint64_t hash = hash_mix(0, (uint64_t)a.small);
    for (size_t i = 0; a.big && i < a.big->count; i++) hash = hash_mix(hash, a.big->limbs[i]);
    return hash;
}

size_t integer_bits(Integer a) {
    uint64_t room;
    const Limbs x = limbs_of(a, &room);
    return x.count ? 64 * (x.count - 1) + word_bits(x.at[x.count - 1]) : 0;
}

bool integer_is_odd(Integer a) {
    return (a.big ? a.big->limbs[0] : (uint64_t)a.small) & 1;
}

/* Takes the leading 62 bits, and sets the last if any bit after them is set: one rounding of that
 * word then gives the nearest double. */
double integer_to_double(Integer a) {
    if (!a.big) return (double)a.small;
    const size_t dropped = integer_bits(a) - 62, limb = dropped / 64;
    const unsigned shift = dropped % 64;
    const uint64_t *limbs = a.big->limbs;
    uint64_t top[2] = {0};
    limbs_shift_right(top, (Limbs){limbs + limb, a.big->count - limb}, shift);
    top[0] |= (limbs[limb] & ((UINT64_C(1) << shift) - 1)) != 0;
    for (size_t i = 0; i < limb; i++) top[0] |= limbs[i] != 0;
    return ldexp((double)((int64_t)top[0] * a.small), (int)dropped);
}

Integer integer_add(Context *ctx, Integer a, Integer b) {
    if (!a.big && !b.big &&
        (b.small < 0 ? a.small >= -INT64_MAX - b.small : a.small <= INT64_MAX - b.small))
        return integer_of(a.small + b.small);
    uint64_t a_room, b_room;
    const Limbs x = limbs_of(a, &a_room), y = limbs_of(b, &b_room);
    if (limbs_compare(x, y) < 0) return integer_add(ctx, b, a);
    if (y.count == 0) return a;
    Magnitude *result = magnitude_new(ctx, x.count + 1);
    if (integer_sign(a) == integer_sign(b))
        result->limbs[x.count] = limbs_add(result->limbs, x, y);
    else
        limbs_subtract(result->limbs, x, y);
    return magnitude_finish(ctx, result, a.small < 0);
}

Integer integer_subtract(Context *ctx, Integer a, Integer b) {
    return integer_add(ctx, a, integer_negate(b));
}

Integer integer_multiply(Context *ctx, Integer a, Integer b) {
    uint64_t a_room, b_room;
    const Limbs x = limbs_of(a, &a_room), y = limbs_of(b, &b_room);
    if (x.count == 0 || y.count == 0) return integer_of(0);
    if (!a.big && !b.big) {
        const DoubleWord product = word_multiply(x.at[0], y.at[0]);
        if (product.high == 0 && product.low <= INT64_MAX) return integer_of(a.small * b.small);
    }
    if (integer_is(a, 1) || integer_is(b, 1)) return integer_copy(ctx, integer_is(a, 1) ? b : a);
    Magnitude *result = magnitude_new(ctx, x.count + y.count);
    limbs_multiply(ctx, result->limbs, x, y);
    return magnitude_finish(ctx, result, (a.small < 0) != (b.small < 0));
}

static IntegerDivision division_keep(Context *ctx, Region *scratch, Integer quotient,
                                     Integer remainder) {
    region_leave(ctx, scratch);
    quotient = integer_copy(ctx, quotient);
    return (IntegerDivision){quotient, integer_keep(ctx, scratch, remainder)};
}

/* For long a >= b > 0, at the speed of multiplication. A long quotient is found in two halves. A
 * short one hangs on the leading digits alone: they give it, or one more. */
static IntegerDivision divide_long(Context *ctx, Integer a, Integer b) {
    enum { GUARD_BITS = 64 };
    Region *scratch = region_enter(ctx);
    const int64_t b_bits = (int64_t)integer_bits(b), q_bits = (int64_t)integer_bits(a) - b_bits;
    const int64_t idle = b_bits - q_bits - GUARD_BITS;
    if (idle > GUARD_BITS) {
        Integer q =
            integer_quotient(ctx, integer_shift(ctx, a, -idle), integer_shift(ctx, b, -idle));
        Integer r = integer_subtract(ctx, a, integer_multiply(ctx, q, b));
        for (; integer_sign(r) < 0; r = integer_add(ctx, r, b))
            q = integer_subtract(ctx, q, integer_of(1));
        return division_keep(ctx, scratch, q, r);
    }
    const int64_t half = q_bits / 2;
    const Integer top = integer_shift(ctx, a, -half);
    const IntegerDivision high = integer_divide(ctx, top, b);
    const Integer done = integer_shift(ctx, integer_subtract(ctx, top, high.remainder), half);
    const IntegerDivision low = integer_divide(ctx, integer_subtract(ctx, a, done), b);
    const Integer q = integer_add(ctx, integer_shift(ctx, high.quotient, half), low.quotient);
    return division_keep(ctx, scratch, q, low.remainder);
}

IntegerDivision integer_divide(Context *ctx, Integer a, Integer b) {
    if (b.small == 0) fail(ctx, ERROR_UNSOLVABLE, "division by zero");
    if (!a.big && !b.big)
        return (IntegerDivision){integer_of(a.small / b.small), integer_of(a.small % b.small)};
    uint64_t a_room, b_room;
    const Limbs x = limbs_of(a, &a_room), y = limbs_of(b, &b_room);
    if (limbs_compare(x, y) < 0) return (IntegerDivision){integer_of(0), a};
    if (y.count > LONG_DIVISION_LIMBS && x.count - y.count > LONG_DIVISION_LIMBS &&
        x.count < INTEGER_MAX_BITS / 64) {
        const IntegerDivision d = divide_long(ctx, integer_abs(a), integer_abs(b));
        return (IntegerDivision){integer_sign(a) == integer_sign(b) ? d.quotient
                                                                    : integer_negate(d.quotient),
                                 integer_sign(a) > 0 ? d.remainder : integer_negate(d.remainder)};
    }
    Magnitude *quotient = magnitude_new(ctx, x.count - y.count + 1);
    Magnitude *remainder = magnitude_new(ctx, y.count);
    if (y.count == 1) {
        const Divisor divisor = divisor_new(y.at[0]);
        remainder->limbs[0] = limbs_divide_word(quotient->limbs, x, &divisor);
    } else {
        limbs_divide(ctx, quotient->limbs, remainder->limbs, x, y);
    }
    return (IntegerDivision){magnitude_finish(ctx, quotient, (a.small < 0) != (b.small < 0)),
                             magnitude_finish(ctx, remainder, a.small < 0)};
}

Integer integer_quotient(Context *ctx, Integer a, Integer b) {
    return integer_is(b, 1) ? a : integer_divide(ctx, a, b).quotient;
}

Integer integer_modulo(Context *ctx, Integer a, Integer m) {
    const Integer remainder = integer_divide(ctx, a, m).remainder;
    return remainder.small < 0 ? integer_add(ctx, remainder, integer_abs(m)) : remainder;
}

Integer integer_power(Context *ctx, Integer base, uint64_t exponent) {
    const size_t bits = integer_bits(base);
    if (bits > 1 && exponent > INTEGER_MAX_BITS / (bits - 1)) too_long(ctx);
    Integer result = integer_of(1);
    for (unsigned bit = word_bits(exponent); bit-- > 0;) {
        result = integer_multiply(ctx, result, result);
        if (exponent >> bit & 1) result = integer_multiply(ctx, result, base);
    }
    return result;
}

Integer integer_shift(Context *ctx, Integer a, int64_t bits) {
    if (bits == 0) return a;
    if (a.small == 0 || bits <= -(int64_t)integer_bits(a)) return integer_of(0);
    if (bits > INTEGER_MAX_BITS) too_long(ctx);
    if (!a.big && bits < 0) return integer_of(a.small / (INT64_C(1) << -bits));
    uint64_t room;
    const Limbs x = limbs_of(a, &room);
    const size_t distance = (size_t)(bits < 0 ? -bits : bits), whole = distance / 64;
    Magnitude *result = magnitude_new(ctx, bits < 0 ? x.count - whole : x.count + whole + 1);
    if (bits < 0)
        limbs_shift_right(result->limbs, (Limbs){x.at + whole, x.count - whole}, distance % 64);
    else
        result->limbs[x.count + whole] = limbs_shift_left(result->limbs + whole, x, distance % 64);
    return magnitude_finish(ctx, result, a.small < 0);
}

/* Newton's iteration falls to the root from any start above it. The root of the leading half of
 * the digits gives a start that is already right in half of them. */
Integer integer_root(Context *ctx, Integer a, unsigned k) {
    const size_t bits = integer_bits(a);
    if (k == 1 || bits <= 1) return a;
    if (bits <= k) return integer_of(1);
    Region *scratch = region_enter(ctx);
    const int64_t half = (int64_t)(bits / k + 1) / 2;
    Integer x = integer_root(ctx, integer_shift(ctx, a, -half * k), k);
    x = integer_shift(ctx, integer_add(ctx, x, integer_of(1)), half);
    for (;;) {
        const Integer share = integer_quotient(ctx, a, integer_power(ctx, x, k - 1));
        const Integer sum = integer_add(ctx, integer_multiply(ctx, x, integer_of(k - 1)), share);
        const Integer next = integer_quotient(ctx, sum, integer_of(k));
        if (integer_compare(next, x) >= 0) return integer_keep(ctx, scratch, x);
        x = next;
    }
}
