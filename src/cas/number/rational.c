/* Fractions. Sums and products take their gcds before they multiply, which keeps the numbers in
 * between short. */
#include "cas/number/rational.h"

#include <float.h>
#include <math.h>

#include "cas/base/text.h"

Rational rational_new(Context *ctx, Integer numerator, Integer denominator) {
    if (integer_sign(denominator) == 0) fail(ctx, ERROR_UNSOLVABLE, "division by zero");
    Integer gcd = integer_gcd(ctx, numerator, denominator);
    if (integer_sign(denominator) < 0) gcd = integer_negate(gcd);
    return (Rational){integer_quotient(ctx, numerator, gcd),
                      integer_quotient(ctx, denominator, gcd)};
}

Rational rational_from_double(Context *ctx, double value) {
    if (!isfinite(value)) fail(ctx, ERROR_UNSOLVABLE, "a result is not a finite number");
    int exponent;
    const Integer digits = integer_of((int64_t)ldexp(frexp(value, &exponent), DBL_MANT_DIG));
    exponent -= DBL_MANT_DIG;
    if (exponent >= 0) return rational_from_integer(integer_shift(ctx, digits, exponent));
    return rational_new(ctx, digits, integer_shift(ctx, integer_of(1), -exponent));
}

Rational rational_copy(Context *ctx, Rational a) {
    return (Rational){integer_copy(ctx, a.numerator), integer_copy(ctx, a.denominator)};
}

bool rational_equal(Rational a, Rational b) {
    return integer_compare(a.numerator, b.numerator) == 0 &&
           integer_compare(a.denominator, b.denominator) == 0;
}

int rational_compare(Context *ctx, Rational a, Rational b) {
    return integer_compare(integer_multiply(ctx, a.numerator, b.denominator),
                           integer_multiply(ctx, b.numerator, a.denominator));
}

double rational_split(Context *ctx, Rational a, int *exponent) {
    const int64_t above = (int64_t)integer_bits(a.numerator);
    const int64_t below = (int64_t)integer_bits(a.denominator);
    if (above <= DBL_MANT_DIG && below <= DBL_MANT_DIG)
        return frexp((double)a.numerator.small / (double)a.denominator.small, exponent);
    /* A quotient of 61 or 62 bits, made odd when it is not exact, rounds as the true one does. */
    Region *scratch = region_enter(ctx);
    const int64_t shift = 61 - (above - below);
    const IntegerDivision division =
        integer_divide(ctx, integer_shift(ctx, integer_abs(a.numerator), shift > 0 ? shift : 0),
                       integer_shift(ctx, a.denominator, shift < 0 ? -shift : 0));
    const int64_t top = division.quotient.small | (integer_sign(division.remainder) != 0);
    region_free(ctx, scratch);
    const double fraction = frexp((double)(top * rational_sign(a)), exponent);
    *exponent -= (int)shift;
    return fraction;
}

double rational_to_double(Context *ctx, Rational a) {
    int exponent;
    const double fraction = rational_split(ctx, a, &exponent);
    return ldexp(fraction, exponent);
}

const char *rational_to_string(Context *ctx, Rational a) {
    const char *numerator = integer_to_string(ctx, a.numerator);
    if (rational_is_integer(a)) return numerator;
    return string_printf(ctx, "%s/%s", numerator, integer_to_string(ctx, a.denominator));
}

/* With g the gcd of the denominators, only a factor of g can cancel from the sum. */
Rational rational_add(Context *ctx, Rational a, Rational b) {
    if (rational_is_integer(a) && rational_is_integer(b))
        return rational_from_integer(integer_add(ctx, a.numerator, b.numerator));
    const Integer g = integer_gcd(ctx, a.denominator, b.denominator);
    const Integer a_rest = integer_quotient(ctx, a.denominator, g);
    const Integer b_rest = integer_quotient(ctx, b.denominator, g);
    const Integer sum = integer_add(ctx, integer_multiply(ctx, a.numerator, b_rest),
                                    integer_multiply(ctx, b.numerator, a_rest));
    const Integer common = integer_gcd(ctx, sum, g);
    return (Rational){integer_quotient(ctx, sum, common),
                      integer_multiply(ctx, a_rest, integer_quotient(ctx, b.denominator, common))};
}

Rational rational_subtract(Context *ctx, Rational a, Rational b) {
    return rational_add(ctx, a, rational_negate(b));
}

Rational rational_multiply(Context *ctx, Rational a, Rational b) {
    if (rational_is_integer(a) && rational_is_integer(b))
        return rational_from_integer(integer_multiply(ctx, a.numerator, b.numerator));
    const Rational x = rational_new(ctx, a.numerator, b.denominator);
    const Rational y = rational_new(ctx, b.numerator, a.denominator);
    return (Rational){integer_multiply(ctx, x.numerator, y.numerator),
                      integer_multiply(ctx, x.denominator, y.denominator)};
}

static Rational invert(Context *ctx, Rational a) {
    if (rational_sign(a) == 0) fail(ctx, ERROR_UNSOLVABLE, "division by zero");
    const Rational inverse = {a.denominator, integer_abs(a.numerator)};
    return rational_sign(a) < 0 ? rational_negate(inverse) : inverse;
}

Rational rational_divide(Context *ctx, Rational a, Rational b) {
    return rational_multiply(ctx, a, invert(ctx, b));
}

Rational rational_power(Context *ctx, Rational base, int64_t exponent) {
    if (exponent < 0) base = invert(ctx, base);
    const uint64_t k = exponent < 0 ? 0 - (uint64_t)exponent : (uint64_t)exponent;
    return (Rational){integer_power(ctx, base.numerator, k),
                      integer_power(ctx, base.denominator, k)};
}

Integer rational_floor(Context *ctx, Rational a) {
    const IntegerDivision division = integer_divide(ctx, a.numerator, a.denominator);
    return integer_subtract(ctx, division.quotient,
                            integer_of(integer_sign(division.remainder) < 0));
}

/* |a| / 10^exponent, to the nearest integer; a half goes up. */
static Integer round_at(Context *ctx, Rational a, int64_t exponent) {
    const Integer scale =
        integer_power(ctx, integer_of(10), (uint64_t)(exponent < 0 ? -exponent : exponent));
    Integer above = integer_abs(a.numerator), below = a.denominator;
    if (exponent < 0) above = integer_multiply(ctx, above, scale);
    if (exponent > 0) below = integer_multiply(ctx, below, scale);
    return integer_quotient(ctx, integer_add(ctx, integer_shift(ctx, above, 1), below),
                            integer_shift(ctx, below, 1));
}

Decimal rational_round(Context *ctx, Rational a, unsigned significant) {
    if (rational_sign(a) == 0) return (Decimal){integer_of(0), 0};
    Region *scratch = region_enter(ctx);
    const double log10_of_2 = 0.30102999566398120;
    const double bits = (double)integer_bits(a.numerator) - (double)integer_bits(a.denominator);
    const Integer ceiling = integer_power(ctx, integer_of(10), significant);
    /* Start with too many digits, and drop one at a time. */
    int64_t exponent = (int64_t)floor((bits - 1) * log10_of_2) - significant;
    Integer digits = round_at(ctx, a, exponent);
    while (integer_compare(digits, ceiling) > 0) digits = round_at(ctx, a, ++exponent);
    while (integer_sign(digits) != 0) {
        const IntegerDivision tenth = integer_divide(ctx, digits, integer_of(10));
        if (integer_sign(tenth.remainder) != 0) break;
        digits = tenth.quotient;
        exponent++;
    }
    digits = integer_keep(ctx, scratch, digits);
    return (Decimal){rational_sign(a) < 0 ? integer_negate(digits) : digits, exponent};
}

Rational rational_from_decimal(Context *ctx, Decimal decimal) {
    if (integer_sign(decimal.digits) == 0) return rational_of(0);
    return rational_multiply(ctx, rational_from_integer(decimal.digits),
                             rational_power(ctx, rational_of(10), decimal.exponent));
}
