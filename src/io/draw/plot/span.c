/* Which frequencies a plot shows, and in which unit. */
#include "io/draw/plot/spectrum.h"
#include "io/print/numeral.h"

enum { LEAST_GRID = 120, GRID_PER_DECADE = 20 };

/* Forgives the rounding of a logarithm that should have been a whole number. */
#define SLACK 1e-6

Frequencies span_grid(Context *ctx, Band band, bool logarithmic) {
    const double decades = logarithmic ? log10(band.high) - log10(band.low) : 0;
    const size_t steps = (size_t)fmax(round(decades * GRID_PER_DECADE), LEAST_GRID);
    return frequencies_spread(ctx, band, steps + 1, logarithmic);
}

static void include(Band *band, double hertz) {
    if (!isnormal(hertz)) return;
    band->low = fmin(band->low, hertz);
    band->high = fmax(band->high, hertz);
}

/* Where the gain would be 1 if it went on as it does at this frequency; 0 if it is level. */
static double straight_to_unity(Tone tone) {
    const double power = round(tone.slope.re);
    return fabs(power) >= 1 ? tone.hertz * pow(complex_abs(tone.value), -1 / power) : 0;
}

/* A gain that falls through 1 outside the corners does so on a straight line. */
static void include_crossovers(Context *ctx, const Subject *subject, Band *band) {
    const Tone below = subject_tone(ctx, subject, band->low / 10);
    const Tone above = subject_tone(ctx, subject, band->high * 10);
    if (below.slope.re < 0 && straight_to_unity(below) < band->low)
        include(band, straight_to_unity(below));
    if (above.slope.re < 0 && straight_to_unity(above) > band->high)
        include(band, straight_to_unity(above));
}

/* From the lowest to the highest frequency at which something happens; empty if nothing does. */
static Band corners_of(Context *ctx, Subject *subject) {
    Band band = {INFINITY, 0};
    const RootList all = subject_all_roots(ctx, subject->roots);
    for (size_t k = 0; k < all.count; k++)
        include(&band, complex_abs(all.items[k].number) / (2 * PI));
    include(&band, 1 / (2 * PI * fabs(subject->delay)));
    if (band.low > band.high)
        include(&band, straight_to_unity(subject_tone(ctx, subject, 1)));
    else
        include_crossovers(ctx, subject, &band);
    return band;
}

static Band band_of_subject(Context *ctx, Subject *subject, double unit, int spare) {
    if (!subject_has_quick_roots(ctx, subject)) {
        const Band band = subject->transfer ? band_of_transfer(ctx, subject->transfer)
                                            : band_of_formula(ctx, subject->formula);
        return (Band){band.low / pow(10, spare - 1), band.high};
    }
    const Band corners = corners_of(ctx, subject);
    if (corners.low > corners.high) return corners;
    /* A delay turns the phase ever faster, and would soon hide all else. */
    const int above = subject->delay != 0 ? 1 : spare;
    return (Band){unit * pow(10, floor(log10(corners.low / unit) + SLACK) - spare),
                  unit * pow(10, ceil(log10(corners.high / unit) - SLACK) + above)};
}

Band span_band(Context *ctx, SubjectList subjects, bool angular, int spare) {
    const double unit = angular ? 1 / (2 * PI) : 1;
    Band all = {INFINITY, 0};
    for (size_t i = 0; i < subjects.count; i++) {
        const Band band = band_of_subject(ctx, &subjects.items[i], unit, spare);
        include(&all, band.low);
        include(&all, band.high);
    }
    return all.low < all.high ? all : (Band){unit, 1e6 * unit};
}

double span_place(const Span *span, double hertz) {
    return span->angular ? 2 * PI * hertz : hertz;
}

const char *span_words_to(Context *ctx, const Span *span, double hertz, unsigned digits) {
    const double place = span_place(span, hertz);
    if (span->angular && place >= 0.01 && place < 1)
        return string_printf(ctx, "%s rad/s", double_to_string(ctx, place, digits));
    return double_to_engineering(ctx, place, digits, span->angular ? "rad/s" : "Hz");
}

const char *span_words(Context *ctx, const Span *span, double hertz) {
    return span_words_to(ctx, span, hertz, LABEL_DIGITS);
}

Scale span_scale(const Span *span) {
    Scale scale = scale_new("Frequency", span->angular ? "rad/s" : "Hz",
                            span->grid.logarithmic ? SCALE_LOGARITHMIC : SCALE_LINEAR);
    for (size_t k = 0; k < span->grid.count; k++)
        scale_include(&scale, span_place(span, span->grid.hertz[k]));
    if (scale.low < scale.high) return scale;
    scale.low /= 2;
    scale.high = scale.high > 0 ? 2 * scale.high : 1;
    return scale;
}
