#include "io/print/numeral.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEADING_ZEROS = 3,  /* 0.0001, but 1e-5 */
    MOST_TRAILING_ZEROS = 5, /* 100000, but 1e6 */
    MOST_SCALED_DIGITS = 6,  /* an exact integer with more would look rounded in powers of ten */
    MOST_DECIMAL_DIGITS = 17,
    SAFE_DOUBLE_DIGITS = 15, /* so many survive the way from decimal to double and back */
    FULL_DOUBLE_DIGITS = 17, /* so many tell any two doubles apart */
    DOUBLE_SIZE = 40
};

/* The number d.ddd * 10^exponent, where the digits end in no zero. */
typedef struct {
    const char *digits;
    size_t count;
    int64_t exponent;
} Figures;

/* For the integer `digits`, times 10^scale. */
static Figures figures_of(const char *digits, int64_t scale) {
    size_t count = strlen(digits);
    int64_t exponent = scale + (int64_t)count - 1;
    while (count > 1 && digits[count - 1] == '0') count--;
    return (Figures){digits, count, digits[0] == '0' ? 0 : exponent};
}

static int64_t trailing_zeros(Figures figures) {
    return figures.exponent + 1 - (int64_t)figures.count;
}

/* The figures with the point after the first `whole` of them, padded with zeros. */
static const char *place_point(Context *ctx, Figures figures, int64_t whole) {
    int64_t count = (int64_t)figures.count;
    int64_t first = whole > 0 ? 0 : whole - 1, end = count > whole ? count : whole;
    char *string = NEW_ARRAY(ctx, char, (size_t)(end - first) + 2), *next = string;
    for (int64_t i = first; i < end; i++) {
        if (i == whole) *next++ = '.';
        *next++ = (char)(i >= 0 && i < count ? figures.digits[i] : '0');
    }
    return string;
}

static Numeral arrange(Context *ctx, Figures figures, bool scientific) {
    if (scientific || figures.exponent < -1 - MOST_LEADING_ZEROS)
        return (Numeral){place_point(ctx, figures, 1), figures.exponent};
    return (Numeral){place_point(ctx, figures, figures.exponent + 1), 0};
}

static Numeral arrange_exact(Context *ctx, Figures figures) {
    bool is_round = trailing_zeros(figures) > MOST_TRAILING_ZEROS;
    return arrange(ctx, figures, is_round && figures.count <= MOST_SCALED_DIGITS);
}

/* Zeros that only fill places must not pass for significant digits. */
static Numeral arrange_rounded(Context *ctx, Figures figures, unsigned digits) {
    bool too_wide = figures.exponent >= (int64_t)digits && figures.exponent > MOST_TRAILING_ZEROS;
    return arrange(ctx, figures, too_wide || trailing_zeros(figures) > MOST_TRAILING_ZEROS);
}

static Figures figures_of_decimal(Context *ctx, Decimal decimal) {
    return figures_of(integer_to_string(ctx, integer_abs(decimal.digits)), decimal.exponent);
}

static Numeral numeral_of_integer(Context *ctx, Integer a) {
    return arrange_exact(ctx, figures_of_decimal(ctx, (Decimal){a, 0}));
}

/* Component values have powers of ten below the line; halves, fifths and eighths read better as
 * fractions. */
static bool suggests_decimal(Context *ctx, Integer denominator) {
    return !integer_is(denominator, 5) &&
           integer_is(integer_modulo(ctx, denominator, integer_of(5)), 0);
}

NumeralFraction numeral_exact(Context *ctx, Rational a) {
    NumeralFraction fraction = {.above = numeral_of_integer(ctx, a.numerator)};
    if (rational_is_integer(a)) return fraction;
    if (suggests_decimal(ctx, a.denominator)) {
        Decimal decimal = rational_round(ctx, a, MOST_DECIMAL_DIGITS);
        if (rational_equal(rational_from_decimal(ctx, decimal), a))
            return (NumeralFraction){.above = arrange_exact(ctx, figures_of_decimal(ctx, decimal))};
    }
    fraction.below = numeral_of_integer(ctx, a.denominator);
    return fraction;
}

Numeral numeral_rounded(Context *ctx, Rational a, unsigned digits) {
    return arrange_rounded(ctx, figures_of_decimal(ctx, rational_round(ctx, a, digits)), digits);
}

/* The C library does the rounding; its decimal point, whatever it is, is skipped. */
static Figures figures_of_double(Context *ctx, double x, unsigned count) {
    char printed[DOUBLE_SIZE], *digits = NEW_ARRAY(ctx, char, FULL_DOUBLE_DIGITS + 1);
    int decimals = (count < FULL_DOUBLE_DIGITS ? (int)count : FULL_DOUBLE_DIGITS) - 1;
    snprintf(printed, sizeof printed, "%.*e", decimals, fabs(x));
    const char *next = printed;
    for (size_t length = 0; *next && *next != 'e'; next++)
        if (is_digit(*next)) digits[length++] = *next;
    return figures_of(digits, *next ? strtol(next + 1, NULL, 10) - decimals : 0);
}

static bool reads_back_as(Figures figures, double x) {
    char printed[DOUBLE_SIZE];
    snprintf(printed, sizeof printed, "%.*se%d", (int)figures.count, figures.digits,
             (int)trailing_zeros(figures));
    return strtod(printed, NULL) == fabs(x);
}

/* A double lies within 12 units of its 17th digit from any decimal that stands for it, so the 16th
 * digit shows whether 15 are worth a try. */
static Figures figures_that_read_back(Context *ctx, double x) {
    Figures full = figures_of_double(ctx, x, FULL_DOUBLE_DIGITS);
    if (full.count <= SAFE_DOUBLE_DIGITS || !strchr("0189", full.digits[SAFE_DOUBLE_DIGITS]))
        return full;
    Figures safe = figures_of_double(ctx, x, SAFE_DOUBLE_DIGITS);
    return reads_back_as(safe, x) ? safe : full;
}

static bool is_count(double x) {
    return fabs(x) < 1e15 && x == floor(x);
}

Numeral numeral_from_double(Context *ctx, double x, unsigned digits) {
    if (is_count(x)) {
        Figures figures = figures_of_decimal(ctx, (Decimal){integer_of((int64_t)x), 0});
        return digits == DIGITS_ROUND_TRIP ? arrange(ctx, figures, false)
                                           : arrange_exact(ctx, figures);
    }
    if (digits == DIGITS_ROUND_TRIP)
        return arrange_rounded(ctx, figures_that_read_back(ctx, x), SAFE_DOUBLE_DIGITS);
    return arrange_rounded(ctx, figures_of_double(ctx, x, digits), digits);
}

bool numeral_is_faithful(Context *ctx, double x, unsigned digits) {
    return is_count(x) || reads_back_as(figures_of_double(ctx, x, digits), x);
}

const char *double_to_string(Context *ctx, double x, unsigned digits) {
    if (!isfinite(x)) return isnan(x) ? "nan" : x < 0 ? "-inf" : "inf";
    Numeral numeral = numeral_from_double(ctx, x, digits);
    const char *sign = x < 0 ? "-" : "";
    if (numeral.exponent == 0) return string_printf(ctx, "%s%s", sign, numeral.mantissa);
    return string_printf(ctx, "%s%se%d", sign, numeral.mantissa, (int)numeral.exponent);
}

const char *double_to_engineering(Context *ctx, double x, unsigned digits, const char *unit) {
    static const char *const prefixes[] = {"a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T"};
    enum { LEAST_EXPONENT = -18 };
    if (!unit) unit = "";
    const char *space = *unit ? " " : "";
    Figures figures =
        figures_of_double(ctx, isfinite(x) ? x : 0, digits ? digits : SAFE_DOUBLE_DIGITS);
    int64_t places = figures.exponent - LEAST_EXPONENT;
    if (!isfinite(x) || places < 0 || places / 3 >= (int64_t)COUNT_OF(prefixes))
        return string_printf(ctx, "%s%s%s", double_to_string(ctx, x, digits), space, unit);
    return string_printf(ctx, "%s%s%s%s%s", x < 0 ? "-" : "",
                         place_point(ctx, figures, places % 3 + 1), space, prefixes[places / 3],
                         unit);
}
