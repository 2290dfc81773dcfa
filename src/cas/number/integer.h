/* Integers of any size. They are immutable and passed by value. One that fits a machine word costs
 * no memory; a longer one points to its limbs, in the region that was current when it was made.
 *
 *     5         {small: 5,  big: NULL}
 *     -2^64     {small: -1, big: -> {count: 2, limbs: 0, 1}}      `small` holds the sign
 *
 * Zeroed memory is the integer 0. */
#ifndef CAS_NUMBER_INTEGER_H
#define CAS_NUMBER_INTEGER_H

#include "cas/base/memory.h"

typedef struct {
    size_t count;
    uint64_t limbs[]; /* least significant first; the last is not 0 */
} Magnitude;

typedef struct {
    int64_t small;
    const Magnitude *big; /* NULL exactly when the absolute value is below 2^63 */
} Integer;

typedef struct {
    Integer quotient, remainder;
} IntegerDivision;

/* Longer numbers are refused with ERROR_LIMIT. */
enum { INTEGER_MAX_BITS = 1 << 22 };

/* `value` is not INT64_MIN. */
static inline Integer integer_of(int64_t value) {
    return (Integer){value, NULL};
}

static inline int integer_sign(Integer a) {
    return (a.small > 0) - (a.small < 0);
}

static inline bool integer_is(Integer a, int64_t value) {
    return !a.big && a.small == value;
}

static inline Integer integer_negate(Integer a) {
    return (Integer){-a.small, a.big};
}

static inline Integer integer_abs(Integer a) {
    return a.small < 0 ? integer_negate(a) : a;
}

Integer integer_from_word(Context *ctx, uint64_t value);
/* From decimal digits alone. */
Integer integer_from_digits(Context *ctx, const char *digits, size_t count);
Integer integer_copy(Context *ctx, Integer a);
/* Frees `scratch`, after copying `a` into its parent. */
Integer integer_keep(Context *ctx, Region *scratch, Integer a);

int integer_compare(Integer a, Integer b);
uint64_t integer_hash(Integer a);
/* The number of binary digits of |a|. */
size_t integer_bits(Integer a);
bool integer_is_odd(Integer a);
/* The nearest double; infinite when there is none. */
double integer_to_double(Integer a);
const char *integer_to_string(Context *ctx, Integer a);

Integer integer_add(Context *ctx, Integer a, Integer b);
Integer integer_subtract(Context *ctx, Integer a, Integer b);
Integer integer_multiply(Context *ctx, Integer a, Integer b);
/* As in C: the quotient is rounded toward zero, and the remainder has the sign of a. */
IntegerDivision integer_divide(Context *ctx, Integer a, Integer b);
Integer integer_quotient(Context *ctx, Integer a, Integer b);
/* The residue in 0 .. |m| - 1. */
Integer integer_modulo(Context *ctx, Integer a, Integer m);
Integer integer_power(Context *ctx, Integer base, uint64_t exponent);
/* a * 2^bits; a negative `bits` divides, rounding toward zero. */
Integer integer_shift(Context *ctx, Integer a, int64_t bits);
/* The k-th root of a >= 0, rounded down. */
Integer integer_root(Context *ctx, Integer a, unsigned k);
/* Never negative. */
Integer integer_gcd(Context *ctx, Integer a, Integer b);
Integer integer_lcm(Context *ctx, Integer a, Integer b);

#endif
