/* The error of one rational function against another changes slowly with the logarithm of the
 * frequency, except beside a pole or zero -a + j*b of either, where it changes over a width a. So
 * the grid is logarithmic, with further points at b + k*a for k = 0, +-1/4, +-1/2, +-1... Then the
 * highest peaks of the error are closed in on. The exact response comes from the sparse solver, and
 * so shares nothing with the formula that it judges. */
#include "mna/insight/measure.h"

#include <math.h>

#include "cas/expr/evaluate.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/roots.h"
#include "mna/diagnose.h"
#include "mna/sweep/sweep.h"

enum { PEAKS = 6, ZOOMS = 5, ZOOM_POINTS = 8, LINE_POINTS = 2000, LINE_SAMPLES = 24 };

#define NARROWEST 1e-7 /* the width given to a root on the axis, relative to its frequency */
#define FAR_BELOW 1e-4 /* of the lowest root: there a response is a power of s */

typedef struct {
    double per_decade;
    size_t fewest, most;  /* points of the logarithmic part */
    double first_offset;  /* beside a root, in widths */
    double growth;        /* from one offset to the next */
    double last_offset;   /* in widths */
    double least_quality; /* b/a of the roots that get points of their own */
} Density;

static const Density COARSE = {3, 8, 32, 1, 4, 4, 1.5}, FINE = {50, 200, 2000, 0.25, 1.5, 1e7, 0.5};

static int compare_distances(const void *a, const void *b, const void *data) {
    (void)data;
    const double x = complex_abs(*(const Complex *)a), y = complex_abs(*(const Complex *)b);
    return (x > y) - (x < y);
}

static ComplexList listed(Context *ctx, RootList roots) {
    ComplexList list = {0};
    for (size_t i = 0; i < roots.count; i++)
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++)
            LIST_PUSH(ctx, list, roots.items[i].number);
    sort(ctx, list.items, list.count, sizeof(Complex), compare_distances, NULL);
    return list;
}

Landmarks landmarks_of(Context *ctx, const Expr *formula) {
    Landmarks landmarks = {formula, .rational = !irrational_part(ctx, formula, expr_s(ctx))};
    if (!landmarks.rational || expr_is_zero(ctx, formula)) return landmarks;
    landmarks.formula = expr_cancel(ctx, formula);
    const ZerosAndPoles roots = roots_of_ratio(ctx, landmarks.formula, expr_s(ctx));
    landmarks.poles = listed(ctx, roots.poles);
    landmarks.zeros = listed(ctx, roots.zeros);
    return landmarks;
}

static ComplexList all_roots(Context *ctx, const Landmarks *const *landmarks, size_t count) {
    ComplexList roots = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < landmarks[i]->poles.count; k++)
            LIST_PUSH(ctx, roots, landmarks[i]->poles.items[k]);
        for (size_t k = 0; k < landmarks[i]->zeros.count; k++)
            LIST_PUSH(ctx, roots, landmarks[i]->zeros.items[k]);
    }
    return roots;
}

/* A band from 0 starts far below every root. */
static Band positive_band(Band band, ComplexList roots) {
    if (band.low > 0) return band;
    double lowest = band.high;
    for (size_t i = 0; i < roots.count; i++)
        if (complex_abs(roots.items[i]) > 0)
            lowest = fmin(lowest, complex_abs(roots.items[i]) / (2 * PI));
    return (Band){FAR_BELOW * lowest, band.high};
}

static void add_within(Context *ctx, HertzList *grid, Band band, double hertz) {
    if (hertz > band.low && hertz < band.high) LIST_PUSH(ctx, *grid, hertz);
}

static void add_beside(Context *ctx, HertzList *grid, Band band, Complex root, const Density *d) {
    const double centre = root.im / (2 * PI), damping = fabs(root.re) / (2 * PI);
    if (centre <= d->least_quality * damping) return;
    const double width = fmax(damping, NARROWEST * centre);
    if (damping >= width) add_within(ctx, grid, band, centre);
    double offset = d->first_offset * width;
    while (offset <= d->last_offset * width && offset < centre) {
        add_within(ctx, grid, band, centre - offset);
        add_within(ctx, grid, band, centre + offset);
        offset *= d->growth;
    }
}

static int compare_doubles(const void *a, const void *b, const void *data) {
    (void)data;
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The logarithmic points are rounded, so that they do not depend on the C library's pow(). */
static HertzList grid_of(Context *ctx, Band band, ComplexList roots, const Density *d,
                         size_t even) {
    band = positive_band(band, roots);
    const double decades = log10(band.high) - log10(band.low);
    const size_t count =
        (size_t)fmin((double)d->most, fmax((double)d->fewest, d->per_decade * decades + 0.5));
    HertzList grid = {0};
    LIST_PUSH(ctx, grid, band.low);
    LIST_PUSH(ctx, grid, band.high);
    for (size_t k = 1; k < count; k++)
        add_within(ctx, &grid, band,
                   band.low * (float)pow(10, decades * (double)k / (double)count));
    for (size_t k = 1; k < even; k++)
        add_within(ctx, &grid, band, band.low + (band.high - band.low) * (double)k / (double)even);
    for (size_t i = 0; i < roots.count; i++) add_beside(ctx, &grid, band, roots.items[i], d);
    sort(ctx, grid.items, grid.count, sizeof(double), compare_doubles, NULL);
    return grid;
}

HertzList yardstick_samples(Context *ctx, const Yardstick *yardstick) {
    const Landmarks *exact = &yardstick->landmarks;
    return grid_of(ctx, yardstick->band, all_roots(ctx, &exact, 1), &COARSE,
                   exact->rational ? 0 : LINE_SAMPLES);
}

Target yardstick_target(Context *ctx, const Yardstick *yardstick, HertzList hertz) {
    Points points = frequencies_as_points(ctx, (Frequencies){hertz.items, hertz.count, true});
    points.jobs = 1;
    const Reading *readings =
        sweep_silently(ctx, yardstick->transfer.mna, yardstick->transfer.question, points).readings;
    Complex *s = NEW_ARRAY(ctx, Complex, hertz.count),
            *exact = NEW_ARRAY(ctx, Complex, hertz.count);
    Target target = {.s = s, .exact = exact};
    for (size_t k = 0; k < hertz.count; k++) {
        if (!reading_exists(readings[k]) || complex_abs(readings[k].value) == 0) continue;
        s[target.count] = points.s[k];
        exact[target.count++] = readings[k].value;
    }
    return target;
}

bool landmarks_exist(Context *ctx, const LinearSystem *system) {
    for (size_t i = 0; i < system->stamps.count; i++)
        if (irrational_part(ctx, system->stamps.items[i].weight, expr_s(ctx))) return false;
    return true;
}

/* A response may be zero or infinite at a point. Where it is so over a stretch, it has left the
 * range of floating point, and an error could not be measured there. */
static void require_measurable(Context *ctx, const Yardstick *yardstick) {
    const Landmarks *exact = &yardstick->landmarks;
    const Band band = positive_band(yardstick->band, all_roots(ctx, &exact, 1));
    const HertzList grid = grid_of(ctx, band, (ComplexList){0}, &FINE, 0);
    const Target target = yardstick_target(ctx, yardstick, grid);
    for (size_t k = 0, found = 0, lost = 0; k < grid.count; k++) {
        const bool exists =
            found < target.count &&
            fabs(target.s[found].im / (2 * PI * grid.items[k]) - 1) < DBL_EPSILON * 4;
        found += exists;
        lost = exists ? 0 : lost + 1;
        if (lost > 1)
            fail(ctx, ERROR_LIMIT,
                 "%s is past the limit of floating point near %s, so no error can be measured "
                 "there; choose another --band",
                 yardstick->transfer.label,
                 sweep_point_name(ctx, (Complex){0, 2 * PI * grid.items[k]}));
    }
}

Yardstick yardstick_new(Context *ctx, Transfer numeric, Band band) {
    Yardstick yardstick = {.transfer = numeric, .band = band};
    bool zero = false;
    if (landmarks_exist(ctx, &numeric.mna->system)) {
        const Ratio ratio = transfer_solve(ctx, &numeric, (Wish){FORM_EXPANDED, false}).ratio;
        yardstick.landmarks =
            landmarks_of(ctx, expr_divide(ctx, ratio.numerator, ratio.denominator));
        zero = expr_is(ratio.numerator, 0);
    } else {
        mna_check(ctx, numeric.mna);
        zero = yardstick_target(ctx, &yardstick, yardstick_samples(ctx, &yardstick)).count == 0;
    }
    if (zero)
        fail(ctx, ERROR_UNSOLVABLE, "%s is zero at these values, so no error is relative to it",
             numeric.label);
    require_measurable(ctx, &yardstick);
    return yardstick;
}

typedef struct {
    const Yardstick *yardstick;
    Evaluator *formula;
    Measurement worst;
} Gauge;

typedef struct {
    double error, hertz;
    Band between; /* its neighbours on the grid */
} Peak;

typedef LIST(Peak) PeakList;

static int compare_peaks(const void *a, const void *b, const void *data) {
    return compare_doubles(&((const Peak *)b)->error, &((const Peak *)a)->error, data);
}

/* The local maxima of the error on a grid, highest first. */
static PeakList find_peaks(Context *ctx, Gauge *gauge, HertzList grid) {
    const Target target = yardstick_target(ctx, gauge->yardstick, grid);
    double *errors = NEW_ARRAY(ctx, double, target.count);
    for (size_t k = 0; k < target.count; k++) {
        const Complex value = evaluator_run(gauge->formula, &target.s[k]);
        errors[k] =
            complex_abs(complex_subtract(value, target.exact[k])) / complex_abs(target.exact[k]);
        if (isnan(errors[k])) errors[k] = INFINITY;
    }
    PeakList peaks = {0};
    for (size_t k = 0; k < target.count; k++) {
        const size_t before = k > 0 ? k - 1 : k, after = k + 1 < target.count ? k + 1 : k;
        if (errors[k] < errors[before] || errors[k] < errors[after]) continue;
        const Band between = {target.s[before].im / (2 * PI), target.s[after].im / (2 * PI)};
        LIST_PUSH(ctx, peaks, (Peak){errors[k], target.s[k].im / (2 * PI), between});
    }
    sort(ctx, peaks.items, peaks.count, sizeof(Peak), compare_peaks, NULL);
    gauge->worst.points += target.count;
    if (peaks.count > 0 && peaks.items[0].error > gauge->worst.error) {
        gauge->worst.error = peaks.items[0].error;
        gauge->worst.hertz = peaks.items[0].hertz;
    }
    return peaks;
}

static void close_in(Context *ctx, Gauge *gauge, Band band) {
    for (size_t zoom = 0; zoom < ZOOMS && band.high - band.low > 4 * NARROWEST * band.high;
         zoom++) {
        HertzList grid = {0};
        for (size_t k = 0; k <= ZOOM_POINTS; k++)
            LIST_PUSH(ctx, grid, band.low + (band.high - band.low) * (double)k / ZOOM_POINTS);
        const PeakList peaks = find_peaks(ctx, gauge, grid);
        if (peaks.count == 0) return;
        band = peaks.items[0].between;
    }
}

Measurement yardstick_measure(Context *ctx, const Yardstick *yardstick, const Expr *formula) {
    Region *scratch = region_enter(ctx);
    const Expr *s = expr_s(ctx);
    Gauge gauge = {yardstick, evaluator_new(ctx, formula, &s, 1), {.hertz = yardstick->band.high}};
    const Landmarks own = landmarks_of(ctx, formula), *const both[] = {&own, &yardstick->landmarks};
    const HertzList grid = grid_of(ctx, yardstick->band, all_roots(ctx, both, COUNT_OF(both)),
                                   &FINE, yardstick->landmarks.rational ? 0 : LINE_POINTS);
    const PeakList peaks = find_peaks(ctx, &gauge, grid);
    if (peaks.count == 0) gauge.worst.error = INFINITY;
    for (size_t i = 0; i < peaks.count && i < PEAKS; i++)
        close_in(ctx, &gauge, peaks.items[i].between);
    region_free(ctx, scratch);
    return gauge.worst;
}
