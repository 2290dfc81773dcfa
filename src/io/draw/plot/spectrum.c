/* Sampling a frequency response without missing anything.
 *
 * Each sample of H comes with its slope g = d ln H / d ln f. Between two neighbours, a step h
 * apart, a straight line will do when
 *
 *     the slopes agree:                  |g1 - g0| h                      is small, and
 *     they account for the change:       |ln(H1/H0) - (g0 + g1) h/2|      is smaller still.
 *
 * The second test finds a resonance that hides between the two. A step that fails is divided, and
 * all the new frequencies of a round go to the solver together. Where the poles and zeros are
 * known, samples are put on them from the start. A step that fails however short it gets holds a
 * pole or a zero on the axis. */
#include "io/draw/plot/spectrum.h"

#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "mna/sweep/sweep.h"

#define MOST_BEND 0.02
#define MOST_MISMATCH 5e-4
#define LONGEST_PLANE_STEP 0.06
/* Steps as a share of their frequency: the shortest, and one that counts as holding a root. */
#define SHORTEST_STEP 1e-9
#define SINGULAR_STEP 1e-6
/* The share of the axis on each side of such a root that is no guide to a range. */
#define EXTREME_REACH 0.002
/* A reading with a greater relative error is too rough to judge a step by. */
#define MOST_ERROR 1e-4

enum { MOST_PARTS = 8, MOST_SAMPLES = 6000, LEAST_SAMPLES = 600, MOST_WORK = 20000000 };

typedef LIST(double) HertzList;

/* Where the readings come from: a subject, or else the S matrix of a multiport. */
typedef struct {
    const Subject *subject;
    const Multiport *multiport;
    size_t width; /* readings at each frequency */
    size_t order;
    Drawn drawn;
    const Span *span;
} Source;

typedef struct {
    double hertz;
    const Reading *readings;
} Station;

typedef LIST(Station) StationList;

static const Reading *read_formula(Context *ctx, const Expr *formula, Points points) {
    const Expr *s = expr_s(ctx);
    Evaluator *value = evaluator_new(ctx, formula, &s, 1);
    Evaluator *slope = evaluator_new(ctx, expr_differentiate(ctx, formula, s), &s, 1);
    Reading *readings = NEW_ARRAY(ctx, Reading, points.count);
    for (size_t k = 0; k < points.count; k++) {
        progress(ctx, "sampling", k, points.count);
        readings[k].value = evaluator_run(value, &points.s[k]);
        readings[k].slope = evaluator_run(slope, &points.s[k]);
    }
    return readings;
}

static const Reading *read_at(Context *ctx, const Source *source, HertzList hertz) {
    Points points = frequencies_as_points(ctx, (Frequencies){hertz.items, hertz.count, false});
    points.slopes = true;
    points.jobs = source->span ? source->span->jobs : 1;
    if (source->multiport)
        return multiport_sweep(ctx, source->multiport, PARAMETERS_S, points).readings;
    if (source->subject->roots && source->span && !source->span->fixed)
        return subject_read_roots(ctx, source->subject, points);
    const Transfer *transfer = source->subject->transfer;
    if (!transfer) return read_formula(ctx, source->subject->formula, points);
    return sweep_silently(ctx, transfer->mna, transfer->question, points).readings;
}

static Tone tone_of(double hertz, Reading reading) {
    const Complex change = complex_multiply((Complex){0, 2 * PI * hertz}, reading.slope);
    return (Tone){hertz, reading.value, complex_divide(change, reading.value), NAN, false};
}

Tone subject_tone(Context *ctx, const Subject *subject, double hertz) {
    return tone_of(hertz, *read_at(ctx, &(Source){.subject = subject}, (HertzList){&hertz, 1, 0}));
}

static int compare_stations(const void *a, const void *b, const void *unused) {
    (void)unused;
    const double first = ((const Station *)a)->hertz, second = ((const Station *)b)->hertz;
    return (first > second) - (first < second);
}

static void add_stations(Context *ctx, const Source *source, StationList *list, HertzList hertz) {
    const Reading *readings = read_at(ctx, source, hertz);
    for (size_t k = 0; k < hertz.count; k++)
        LIST_PUSH(ctx, *list, (Station){hertz.items[k], readings + k * source->width});
    sort(ctx, list->items, list->count, sizeof(Station), compare_stations, NULL);
}

static bool is_sound(Reading reading) {
    return reading_exists(reading) && isfinite(reading.slope.re + reading.slope.im) &&
           complex_abs(reading.value) * MOST_ERROR > reading.error;
}

/* ln(H1/H0) as the slopes have it. */
static Complex expected_change(Tone a, Tone b) {
    return complex_scale(complex_add(a.slope, b.slope), log(b.hertz / a.hertz) / 2);
}

/* The number of parts that a step should be cut into; at most 1 where it is good. */
static double roughness(const Source *source, const Station *step, size_t entry) {
    const Reading first = step[0].readings[entry], second = step[1].readings[entry];
    if (step[0].hertz == 0 || (!is_sound(first) && !is_sound(second))) return 0;
    if (!is_sound(first) || !is_sound(second)) return MOST_PARTS;
    const Tone a = tone_of(step[0].hertz, first), b = tone_of(step[1].hertz, second);
    const Complex expected = expected_change(a, b);
    const Complex miss = complex_subtract(complex_log(complex_divide(b.value, a.value)), expected);
    const double bend = complex_abs(complex_subtract(b.slope, a.slope)) * log(b.hertz / a.hertz);
    const double parts = fmax(sqrt(bend / MOST_BEND),
                              cbrt(hypot(miss.re, remainder(miss.im, 2 * PI)) / MOST_MISMATCH));
    if (source->drawn == DRAWN_AGAINST_FREQUENCY) return parts;
    return fmax(parts, fabs(expected.im) / LONGEST_PLANE_STEP);
}

static bool is_shorter(const Station *step, double share) {
    return step[1].hertz - step[0].hertz < share * step[1].hertz;
}

static HertzList divisions(Context *ctx, const Source *source, StationList list, int most_parts) {
    HertzList hertz = {0};
    for (const Station *step = list.items; step + 1 < list.items + list.count; step++) {
        if (is_shorter(step, SHORTEST_STEP)) continue;
        double worst = 0;
        for (size_t i = 0; i < source->width; i++) worst = fmax(worst, roughness(source, step, i));
        const int parts = (int)fmin(ceil(worst), most_parts);
        for (int k = 1; k < parts; k++)
            LIST_PUSH(ctx, hertz,
                      step[0].hertz * pow(step[1].hertz / step[0].hertz, 1.0 * k / parts));
    }
    return hertz;
}

static void refine(Context *ctx, const Source *source, StationList *list) {
    const double affordable = MOST_WORK / ((double)(source->order + 1) * (double)source->width);
    const size_t most = (size_t)fmin(fmax(affordable, LEAST_SAMPLES), MOST_SAMPLES);
    for (;;) {
        HertzList hertz = divisions(ctx, source, *list, MOST_PARTS);
        if (list->count + hertz.count > most) hertz = divisions(ctx, source, *list, 2);
        if (hertz.count == 0) return;
        if (list->count + hertz.count > most) break;
        add_stations(ctx, source, list, hertz);
    }
    note(ctx, "the response has more detail than %zu samples show; a narrower --sweep shows more",
         list->count);
}

/* On each resonance, and to either side by its own width. */
static void add_seeds(Context *ctx, RootList roots, Band band, HertzList *hertz) {
    for (size_t i = 0; i < roots.count; i++) {
        const Complex root = roots.items[i].number;
        const double width = fmax(fabs(root.re), root.im * SHORTEST_STEP * 10);
        for (int side = -1; side <= 1 && root.im > 2 * width; side++) {
            const double seed = (root.im + side * width) / (2 * PI);
            if (seed > band.low && seed < band.high && (side || root.re != 0))
                LIST_PUSH(ctx, *hertz, seed);
        }
    }
}

static StationList sample(Context *ctx, const Source *source) {
    const Frequencies grid = source->span->grid;
    HertzList hertz = {COPY_ARRAY(ctx, double, grid.hertz, grid.count), grid.count, 0};
    if (!source->span->fixed && source->subject && source->subject->roots) {
        const Band band = {grid.hertz[0], grid.hertz[grid.count - 1]};
        add_seeds(ctx, source->subject->roots->poles, band, &hertz);
        add_seeds(ctx, source->subject->roots->zeros, band, &hertz);
    }
    StationList list = {0};
    add_stations(ctx, source, &list, hertz);
    if (!source->span->fixed) refine(ctx, source, &list);
    return list;
}

/* The change of phase from a to b, in radians, up to whole turns. Across a root on the axis it is
 * as if the root were just left of it: half a turn down for a pole, and up for a zero. At the
 * distance d from an m-fold root the slope is m/d, so the two slopes tell m. */
static double likely_turn(Tone a, Tone b) {
    if (a.extreme && b.extreme && a.slope.re * b.slope.re < 0)
        return PI * log(b.hertz / a.hertz) / (1 / b.slope.re - 1 / a.slope.re);
    const double turn = expected_change(a, b).im;
    const bool steady = fabs(a.slope.im - b.slope.im) * log(b.hertz / a.hertz) < PI;
    return isfinite(turn) && steady ? turn : 0;
}

/* A response that starts as s^k has its first phase within half a turn of k quarter turns. */
static void unwrap(Spectrum spectrum) {
    const Tone *last = NULL;
    for (Tone *tone = spectrum.items; tone < spectrum.items + spectrum.count; tone++) {
        if (complex_abs(tone->value) == 0) continue;
        const double power = fabs(tone->slope.im) < 1 ? round(tone->slope.re) : 0;
        const double target = last ? last->phase + likely_turn(*last, *tone) * 180 / PI
                                   : 90 * (fabs(power) < 10 ? power : 0) + 1e-6;
        const double angle = complex_angle(tone->value) * 180 / PI;
        tone->phase = angle + 360 * round((target - angle) / 360);
        last = tone;
    }
}

static void mark_extremes(const Span *span, Spectrum spectrum, size_t centre) {
    const Scale scale = span_scale(span);
    const double place = scale_share(&scale, span_place(span, spectrum.items[centre].hertz));
    for (size_t k = 0; k < spectrum.count; k++)
        spectrum.items[k].extreme |=
            fabs(scale_share(&scale, span_place(span, spectrum.items[k].hertz)) - place) <
            EXTREME_REACH;
}

static Spectrum spectrum_from(Context *ctx, const Source *source, StationList list, size_t entry) {
    Spectrum spectrum = {0};
    IndexList roots = {0};
    for (size_t k = 0; k < list.count; k++) {
        const Station *station = &list.items[k];
        if (reading_exists(station->readings[entry]))
            LIST_PUSH(ctx, spectrum, tone_of(station->hertz, station->readings[entry]));
        if (spectrum.count && k + 1 < list.count && is_shorter(station, SINGULAR_STEP) &&
            roughness(source, station, entry) > 1)
            LIST_PUSH(ctx, roots, spectrum.count - 1);
    }
    for (size_t i = 0; i < roots.count; i++)
        if (!spectrum.items[roots.items[i]].extreme)
            mark_extremes(source->span, spectrum, roots.items[i]);
    unwrap(spectrum);
    return spectrum;
}

Spectrum spectrum_of_subject(Context *ctx, Subject *subject, const Span *span, Drawn drawn) {
    const Transfer *transfer = subject->transfer;
    subject_has_quick_roots(ctx, subject);
    const Source source = {subject, NULL, 1, transfer ? transfer->mna->system.order : 0,
                           drawn,   span};
    const Spectrum spectrum = spectrum_from(ctx, &source, sample(ctx, &source), 0);
    if (spectrum.count) return spectrum;
    /* The solver knows why. */
    if (transfer)
        sweep_question(ctx, transfer->mna, transfer->question,
                       frequencies_as_points(ctx, span->grid));
    fail(ctx, ERROR_UNSOLVABLE, "%s has no finite value at these frequencies", subject->name);
}

const Spectrum *spectra_of_multiport(Context *ctx, const Multiport *multiport, const Span *span) {
    const size_t width = multiport->count * multiport->count;
    const Source source = {NULL, multiport, width, multiport->system.order, DRAWN_IN_PLANE, span};
    const StationList list = sample(ctx, &source);
    Spectrum *spectra = NEW_ARRAY(ctx, Spectrum, width);
    for (size_t i = 0; i < width; i++) spectra[i] = spectrum_from(ctx, &source, list, i);
    /* This fails with the cause. */
    if (spectra[0].count == 0) network_of_multiport(ctx, multiport, PARAMETERS_S, span->grid, 0);
    return spectra;
}

const Spectrum *spectra_of_network(Context *ctx, const Network *network) {
    const size_t width = network->ports * network->ports;
    Spectrum *spectra = NEW_ARRAY(ctx, Spectrum, width);
    for (size_t i = 0; i < width; i++) {
        for (size_t k = 0; k < network->frequencies.count; k++) {
            const Reading reading = {network_matrix(network, k)[i], {NAN, NAN}, 0};
            if (reading_exists(reading))
                LIST_PUSH(ctx, spectra[i], tone_of(network->frequencies.hertz[k], reading));
        }
        unwrap(spectra[i]);
    }
    return spectra;
}

void spectrum_record(Context *ctx, Figure *figure, const char *name, Spectrum spectrum) {
    for (size_t k = 0; k < spectrum.count; k++) {
        const Tone tone = spectrum.items[k];
        figure_add_row(
            ctx, figure, name,
            (double[]){tone.hertz, tone.value.re, tone.value.im, tone_decibels(tone), tone.phase});
    }
}
