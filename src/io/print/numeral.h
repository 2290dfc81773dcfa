/* Numbers as decimal digits. Nothing here depends on the locale. */
#ifndef IO_PRINT_NUMERAL_H
#define IO_PRINT_NUMERAL_H

#include "cas/base/text.h"
#include "cas/number/rational.h"

/* A number without its sign: 4.7e-9 is {"4.7", -9}, and 4700 is {"4700", 0}. */
typedef struct {
    const char *mantissa;
    int64_t exponent;
} Numeral;

enum {
    DIGITS_ROUND_TRIP = 0, /* enough to read back as the same double */
    DIGITS_FOR_PEOPLE = 6
};

/* An exact number is one numeral, or the quotient of two; `below.mantissa` is NULL for one. */
typedef struct {
    Numeral above, below;
} NumeralFraction;

/* |a|, with every digit: 4.7, 1e-9, 5e6, 3/8. */
NumeralFraction numeral_exact(Context *ctx, Rational a);
Numeral numeral_rounded(Context *ctx, Rational a, unsigned digits);
/* |x| for a finite x. A whole number below 1e15 keeps all its digits. */
Numeral numeral_from_double(Context *ctx, double x, unsigned digits);
/* Whether a finite x loses nothing when written with so many digits. */
bool numeral_is_faithful(Context *ctx, double x, unsigned digits);

/* "-4.7e-9", "inf", "nan". */
const char *double_to_string(Context *ctx, double x, unsigned digits);
/* With an SI prefix, in UTF-8: "4.7 kΩ", "100 µF"; "4.7k" when the unit is NULL or empty. */
const char *double_to_engineering(Context *ctx, double x, unsigned digits, const char *unit);

#endif
