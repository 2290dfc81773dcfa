/* Choosing a band of frequencies in which something happens.
 *
 * Where the poles and zeros can be had cheaply, they decide. Otherwise the element values bound the
 * time constants, generously, and one point a decade narrows that down: away from all poles and
 * zeros H is c s^k, so that s H'/H is the whole number k. The band is where it is not. */
#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "cas/roots/roots.h"
#include "mna/sweep/frequencies.h"
#include "mna/sweep/sweep.h"

/* How far s H'/H may be from a whole number; a single pole does that within a decade of itself. */
#define STRAIGHT 0.1
/* A response this far below its peak is not worth a look. */
#define FAINT 1e-12
/* Forgives the rounding of a logarithm that should have been a whole number. */
#define SLACK 1e-6

/* The most unknowns for which the poles and zeros are worked out. */
enum { SMALL_ORDER = 30 };

static const Band empty_band = {INFINITY, 0};
static const Band flat_band = {1, 1e6}; /* for a response in which nothing happens */
static const Band widest_band = {1e-6, 1e15};

static void include(Band *band, double value) {
    if (!isnormal(value) || value < 0) return;
    band->low = fmin(band->low, value);
    band->high = fmax(band->high, value);
}

static bool is_empty(Band band) {
    return band.low > band.high;
}

static Band whole_decades(Band band, int spare) {
    if (is_empty(band)) return flat_band;
    double low = floor(log10(band.low) + SLACK) - spare,
           high = ceil(log10(band.high) - SLACK) + spare;
    return (Band){pow(10, fmax(low, DBL_MIN_10_EXP)), pow(10, fmin(high, DBL_MAX_10_EXP - 1))};
}

/* The least value of some kind, and the sum of all. */
typedef struct {
    double least, sum;
} Extent;

static void extend(Extent *extent, double value) {
    if (!isnormal(value)) return;
    extent->least = extent->sum == 0 ? value : fmin(extent->least, value);
    extent->sum += value;
}

static double size_of(Context *ctx, const Expr *value) {
    if (!value || value->has_symbol) return 0;
    if (value->kind == EXPR_NUMBER) return fabs(rational_to_double(ctx, *value->number));
    return complex_abs(expr_evaluate(ctx, value));
}

typedef struct {
    Extent r, l, c, delay;
    bool has_other_dynamics; /* a value in s */
} Extents;

static Extents measure(Context *ctx, const Circuit *circuit) {
    Extents all = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element_is_source(element)) continue;
        double size = size_of(ctx, element->value);
        all.has_other_dynamics |= element->value && element->value->has_symbol;
        switch (element->kind) {
        case ELEMENT_RESISTOR:
        case ELEMENT_IMPEDANCE: extend(&all.r, size); break;
        case ELEMENT_ADMITTANCE:
        case ELEMENT_VCCS: extend(&all.r, 1 / size); break;
        case ELEMENT_INDUCTOR: extend(&all.l, size); break;
        case ELEMENT_CAPACITOR: extend(&all.c, size); break;
        case ELEMENT_LINE: extend(&all.delay, size_of(ctx, element_setting(element, SETTING_TD)));
        default: break;
        }
    }
    return all;
}

/* A pair with a kind of element that is absent gives 0 or no number, which include() ignores. */
static Band corners_of(Extents all) {
    const double times[] = {all.r.least * all.c.least,       all.r.sum * all.c.sum,
                            all.l.least / all.r.sum,         all.l.sum / all.r.least,
                            sqrt(all.l.least * all.c.least), sqrt(all.l.sum * all.c.sum)};
    Band band = empty_band;
    for (size_t i = 0; i < COUNT_OF(times); i++) include(&band, 1 / (2 * PI * times[i]));
    return band;
}

/* A line repeats itself for ever, so the band ends near the first wavelength of the shortest. */
static Band band_of_extents(Extents all) {
    enum { LEAST_FRACTION = 40 }; /* of a wavelength */
    Band corners = corners_of(all);
    if (all.delay.sum == 0) return whole_decades(corners, 1);
    Band band = {fmin(corners.low / 10, 1 / (LEAST_FRACTION * all.delay.sum)), 1 / all.delay.least};
    return (Band){whole_decades(band, 0).low, band.high};
}

Band band_of_circuit(Context *ctx, const Circuit *circuit, double load) {
    Extents all = measure(ctx, circuit);
    extend(&all.r, load);
    return band_of_extents(all);
}

static Frequencies each_decade(Context *ctx, Band band) {
    return frequencies_spread(ctx, band, (size_t)lround(log10(band.high) - log10(band.low)) + 1,
                              true);
}

static Band narrow_down(Frequencies decades, const Reading *readings) {
    Band band = empty_band;
    double peak = 0, before = NAN;
    for (size_t k = 0; k < decades.count; k++) peak = fmax(peak, complex_abs(readings[k].value));
    for (size_t k = 0; k < decades.count; k++) {
        Complex s = {0, 2 * PI * decades.hertz[k]};
        Complex power = complex_divide(complex_multiply(s, readings[k].slope), readings[k].value);
        double whole = round(power.re);
        bool visible = complex_abs(readings[k].value) > FAINT * peak;
        if (visible && (hypot(power.re - whole, power.im) > STRAIGHT || fabs(whole - before) > 0))
            include(&band, decades.hertz[k]);
        before = visible ? whole : NAN;
    }
    return whole_decades(band, 1);
}

static Band scan_formula(Context *ctx, const Expr *formula) {
    const Expr *s = expr_s(ctx);
    Evaluator *value = evaluator_new(ctx, formula, &s, 1);
    Evaluator *slope = evaluator_new(ctx, expr_differentiate(ctx, formula, s), &s, 1);
    Frequencies decades = each_decade(ctx, widest_band);
    Points points = frequencies_as_points(ctx, decades);
    Reading *readings = NEW_ARRAY(ctx, Reading, points.count);
    for (size_t k = 0; k < points.count; k++) {
        readings[k].value = evaluator_run(value, &points.s[k]);
        readings[k].slope = evaluator_run(slope, &points.s[k]);
    }
    return narrow_down(decades, readings);
}

typedef struct {
    const Expr *formula;
    Band corners;
} RootSearch;

static void find_corners(Context *ctx, void *data) {
    RootSearch *search = data;
    ZerosAndPoles found = roots_of_ratio(ctx, search->formula, expr_s(ctx));
    const RootList *lists[] = {&found.zeros, &found.poles};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t k = 0; k < lists[i]->count; k++)
            include(&search->corners, complex_abs(lists[i]->items[k].number) / (2 * PI));
}

Band band_of_formula(Context *ctx, const Expr *formula) {
    /* The scan comes first, as it refuses symbols other than s. */
    Band scanned = scan_formula(ctx, formula);
    RootSearch search = {formula, empty_band};
    ErrorKind error = context_try(ctx, find_corners, &search);
    if (error == ERROR_NONE) return whole_decades(search.corners, 1);
    if (error != ERROR_INPUT) fail_again(ctx);
    /* A delay turns the phase for ever, so only the start of the scanned band tells anything. */
    return (Band){scanned.low, fmin(scanned.high, scanned.low * flat_band.high)};
}

Band band_of_transfer(Context *ctx, const Transfer *transfer) {
    Extents all = measure(ctx, transfer->mna->circuit);
    if (all.delay.sum > 0) return band_of_extents(all);
    Frequencies decades =
        each_decade(ctx, all.has_other_dynamics ? widest_band : band_of_extents(all));
    Points points = frequencies_as_points(ctx, decades);
    points.slopes = true;
    NumericSolution scan = sweep_silently(ctx, transfer->mna, transfer->question, points);
    if (transfer->mna->system.order > SMALL_ORDER) return narrow_down(decades, scan.readings);
    Ratio ratio = transfer_solve(ctx, transfer, (Wish){FORM_NESTED, true}).ratio;
    return band_of_formula(ctx, expr_divide(ctx, ratio.numerator, ratio.denominator));
}
