/* Exact fractions of integers: immutable, passed by value, always in lowest terms with a positive
 * denominator. */
#ifndef CAS_NUMBER_RATIONAL_H
#define CAS_NUMBER_RATIONAL_H

#include "cas/number/integer.h"

typedef struct {
    Integer numerator, denominator;
} Rational;

static inline Rational rational_from_integer(Integer a) {
    return (Rational){a, {1, NULL}};
}

static inline Rational rational_of(int64_t value) {
    return rational_from_integer(integer_of(value));
}

static inline int rational_sign(Rational a) {
    return integer_sign(a.numerator);
}

static inline bool rational_is_integer(Rational a) {
    return integer_is(a.denominator, 1);
}

static inline Rational rational_negate(Rational a) {
    return (Rational){integer_negate(a.numerator), a.denominator};
}

static inline Rational rational_abs(Rational a) {
    return (Rational){integer_abs(a.numerator), a.denominator};
}

/* Division by zero fails with ERROR_UNSOLVABLE, here and below. */
Rational rational_new(Context *ctx, Integer numerator, Integer denominator);
/* The exact value of a finite double. */
Rational rational_from_double(Context *ctx, double value);
Rational rational_copy(Context *ctx, Rational a);

bool rational_equal(Rational a, Rational b);
int rational_compare(Context *ctx, Rational a, Rational b);
double rational_to_double(Context *ctx, Rational a);
/* As frexp(): a is the result times 2^exponent, however far outside the range of a double. */
double rational_split(Context *ctx, Rational a, int *exponent);
/* "3" or "-47/10". */
const char *rational_to_string(Context *ctx, Rational a);

Rational rational_add(Context *ctx, Rational a, Rational b);
Rational rational_subtract(Context *ctx, Rational a, Rational b);
Rational rational_multiply(Context *ctx, Rational a, Rational b);
Rational rational_divide(Context *ctx, Rational a, Rational b);
Rational rational_power(Context *ctx, Rational base, int64_t exponent);
Integer rational_floor(Context *ctx, Rational a);

/* digits * 10^exponent. */
typedef struct {
    Integer digits;
    int64_t exponent;
} Decimal;

/* The nearest decimal of so many significant digits, without trailing zeros in `digits`. */
Decimal rational_round(Context *ctx, Rational a, unsigned significant);
Rational rational_from_decimal(Context *ctx, Decimal decimal);

#endif
