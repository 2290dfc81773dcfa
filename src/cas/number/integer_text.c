/* Integers to and from decimal digits. Short ones go 19 digits at a time, which fit one limb. Long
 * ones are split in the middle, at a power of ten. */
#include <string.h>

#include "cas/number/limbs.h"

enum { CHUNK_DIGITS = 19, SHORT_LIMBS = 32, SHORT_DIGITS = SHORT_LIMBS * CHUNK_DIGITS };
#define CHUNK UINT64_C(10000000000000000000)

static uint64_t read_chunk(const char *digits, size_t count) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) value = 10 * value + (uint64_t)(digits[i] - '0');
    return value;
}

static Integer read_short(Context *ctx, const char *digits, size_t count) {
    Magnitude *result = magnitude_new(ctx, count / CHUNK_DIGITS + 1);
    result->limbs[0] = read_chunk(digits, count % CHUNK_DIGITS);
    digits += count % CHUNK_DIGITS;
    for (size_t n = 1; n < result->count; n++, digits += CHUNK_DIGITS)
        result->limbs[n] = limbs_scale(result->limbs, (Limbs){result->limbs, n}, CHUNK,
                                       read_chunk(digits, CHUNK_DIGITS));
    return magnitude_finish(ctx, result, false);
}

Integer integer_from_digits(Context *ctx, const char *digits, size_t count) {
    if (count <= CHUNK_DIGITS) return integer_from_word(ctx, read_chunk(digits, count));
    if (count <= SHORT_DIGITS) return read_short(ctx, digits, count);
    Region *scratch = region_enter(ctx);
    const size_t half = count / 2;
    const Integer scale = integer_power(ctx, integer_of(10), half);
    const Integer high = integer_from_digits(ctx, digits, count - half);
    const Integer low = integer_from_digits(ctx, digits + count - half, half);
    return integer_keep(ctx, scratch, integer_add(ctx, integer_multiply(ctx, high, scale), low));
}

/* The two writers put the digits of a just before `end`, in a buffer full of '0'. */
static void write_short(Limbs a, char *end) {
    uint64_t rest[SHORT_LIMBS];
    const Divisor chunk = divisor_new(CHUNK);
    for (; a.count > 0; end -= CHUNK_DIGITS) {
        char *at = end;
        for (uint64_t part = limbs_divide_word(rest, a, &chunk); part; part /= 10)
            *--at = (char)('0' + part % 10);
        a = (Limbs){rest, a.count - (rest[a.count - 1] == 0)};
    }
}

/* `scales[k]` is 10^(SHORT_DIGITS * 2^k), and a is below scales[level]. */
static void write_long(Context *ctx, Integer a, char *end, const Integer *scales, size_t level) {
    uint64_t room;
    if (level == 0) {
        write_short(limbs_of(a, &room), end);
        return;
    }
    if (level > 4) progress(ctx, "writing a long number", 0, 0);
    const IntegerDivision halves = integer_divide(ctx, a, scales[level - 1]);
    write_long(ctx, halves.remainder, end, scales, level - 1);
    if (halves.quotient.small != 0)
        write_long(ctx, halves.quotient, end - ((size_t)SHORT_DIGITS << (level - 1)), scales,
                   level - 1);
}

const char *integer_to_string(Context *ctx, Integer a) {
    const size_t most = integer_bits(a) * 31 / 100 + 1; /* log10(2) < 0.31 */
    const size_t size = most + CHUNK_DIGITS + 1;
    char *buffer = memset(NEW_ARRAY(ctx, char, size + 1), '0', size), *end = buffer + size;
    Integer scales[32];
    size_t level = 0;
    Region *scratch = most > SHORT_DIGITS ? region_enter(ctx) : NULL;
    for (; (size_t)SHORT_DIGITS << level < most; level++)
        scales[level] = level ? integer_multiply(ctx, scales[level - 1], scales[level - 1])
                              : integer_power(ctx, integer_of(10), SHORT_DIGITS);
    write_long(ctx, integer_abs(a), end, scales, level);
    if (scratch) region_free(ctx, scratch);
    while (buffer + 1 < end && *buffer == '0') buffer++;
    if (a.small < 0) *--buffer = '-';
    return buffer;
}
