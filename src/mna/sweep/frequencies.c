#include "mna/sweep/frequencies.h"

#include <stdio.h>
#include <stdlib.h>

enum { TABLE_POINTS_PER_DECADE = 10, LEAST_TABLE_POINTS = 21 };

/* Forgives the rounding of a logarithm that should have been a whole number. */
#define SLACK 1e-9

static double *new_values(Context *ctx, double count) {
    if (count > MOST_FREQUENCIES)
        fail(ctx, ERROR_LIMIT, "a sweep of %.9g points is past the limit of %d", count,
             MOST_FREQUENCIES);
    return NEW_ARRAY(ctx, double, (size_t)count);
}

/* To 14 digits, so that the point meant to be 1000 is not 999.9999999999998. */
static double tidy(double value) {
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.13e", value);
    return strtod(digits, NULL);
}

static size_t table_count(Band band, bool logarithmic) {
    double decades = logarithmic ? log10(band.high) - log10(band.low) : 0;
    return (size_t)fmax(ceil(decades * TABLE_POINTS_PER_DECADE - SLACK) + 1, LEAST_TABLE_POINTS);
}

Frequencies frequencies_spread(Context *ctx, Band band, size_t count, bool logarithmic) {
    if (count == 0) count = table_count(band, logarithmic);
    double *hertz = new_values(ctx, (double)count);
    double low = logarithmic ? log10(band.low) : band.low;
    double high = logarithmic ? log10(band.high) : band.high;
    for (size_t k = 1; k + 1 < count; k++) {
        double place = low + (high - low) * (double)k / (double)(count - 1);
        hertz[k] = tidy(logarithmic ? pow(10, place) : place);
    }
    hertz[count - 1] = band.high;
    hertz[0] = band.low;
    return (Frequencies){hertz, count, logarithmic};
}

Frequencies frequencies_of_card(Context *ctx, const Defaults *defaults) {
    Band band = {defaults->low, defaults->high};
    bool linear = defaults->spacing == SPACING_LINEAR;
    if (defaults->spacing == SPACING_NONE || !(defaults->points >= 1) || !(band.low <= band.high) ||
        band.low < 0 || (band.low == 0 && !linear))
        return (Frequencies){0};
    if (linear) {
        size_t count = band.low == band.high ? 1 : (size_t)fmin(defaults->points, INT32_MAX);
        return frequencies_spread(ctx, band, count, false);
    }
    double base = defaults->spacing == SPACING_DECADE ? 10 : 2;
    double count = floor(log(band.high / band.low) / log(base) * defaults->points + SLACK) + 1;
    double *hertz = new_values(ctx, count);
    for (size_t k = 0; k < (size_t)count; k++)
        hertz[k] = tidy(band.low * pow(base, (double)k / defaults->points));
    return (Frequencies){hertz, (size_t)count, true};
}

Points frequencies_as_points(Context *ctx, Frequencies frequencies) {
    Complex *s = NEW_ARRAY(ctx, Complex, frequencies.count);
    for (size_t k = 0; k < frequencies.count; k++) s[k].im = 2 * PI * frequencies.hertz[k];
    return (Points){.s = s, .count = frequencies.count};
}
