/* Noise in floating point. The solution y of the adjoint system A^T y = output tells what every
 * drive b gives at the output, as y . b. So one solve at each frequency serves all the sources.
 *
 * A band is integrated in panels, each by the five-point rule of Gauss and Legendre. A panel is
 * halved until its halves add up to it. A resonance makes itself felt far from its peak, so the
 * halving finds it; on a pole that does not decay, the halving never ends. */
#include <math.h>

#include "cas/expr/evaluate.h"
#include "mna/diagnose.h"
#include "mna/insight/noise.h"
#include "mna/sweep/sweep.h"

enum { RULE_POINTS = 5, MOST_HALVINGS = 36, MOST_PANELS = 20000, BATCH = 64 };

#define PANEL_RATIO 2.0
#define FIRST_PANEL 1e-12 /* of a band from 0 */
#define ACCURACY 1e-8

typedef struct {
    const NoiseSetup *setup;
    size_t count, width;
    double *strengths; /* by source: its density */
} Meter;

static Meter meter_new(Context *ctx, const NoiseSetup *setup) {
    const size_t count = setup->sources.count;
    const Meter meter = {setup, count, count + NOISE_EXTRA_COUNT, NEW_ARRAY(ctx, double, count)};
    mna_check(ctx, setup->transfer.mna);
    for (size_t k = 0; k < count; k++)
        meter.strengths[k] = complex_abs(expr_evaluate(ctx, setup->sources.items[k].density));
    return meter;
}

static double square_of(Complex a) {
    return a.re * a.re + a.im * a.im;
}

/* Fills in one row for each frequency. A value that does not exist is not a number. */
static void read_densities(Context *ctx, const Meter *meter, const double *hertz, size_t count,
                           double *rows) {
    const NoiseSetup *setup = meter->setup;
    const Transfer *transfer = &setup->transfer;
    if (meter->count == 0) return;
    Region *scratch = region_enter(ctx);
    Points points = frequencies_as_points(ctx, (Frequencies){hertz, count, true});
    points.jobs = 1;
    const NumericProblem adjoint = {&transfer->mna->system,
                                    &transfer->question.output,
                                    setup->drives,
                                    1,
                                    meter->count,
                                    true,
                                    0};
    const Reading *paths = numeric_solve(ctx, &adjoint, points).readings;
    const Reading *gains =
        setup->referred ? sweep_silently(ctx, transfer->mna, transfer->question, points).readings
                        : NULL;
    for (size_t i = 0; i < count; i++) {
        double *row = &rows[i * meter->width], sum = 0;
        for (size_t k = 0; k < meter->count; k++) {
            Complex path = paths[i * meter->count + k].value;
            path.re += k == setup->direct;
            row[k] = meter->strengths[k] * square_of(path);
            sum += row[k];
        }
        row[meter->count + NOISE_SUM] = sum;
        row[meter->count + NOISE_AT_INPUT] = gains ? sum / square_of(gains[i].value) : 0;
    }
    region_free(ctx, scratch);
}

const double *noise_densities(Context *ctx, const NoiseSetup *setup, Frequencies frequencies) {
    const Meter meter = meter_new(ctx, setup);
    double *rows = NEW_ARRAY(ctx, double, frequencies.count *meter.width);
    for (size_t i = 0; i < frequencies.count; i += BATCH) {
        progress(ctx, "adding up noise", i, frequencies.count);
        const size_t left = frequencies.count - i;
        read_densities(ctx, &meter, &frequencies.hertz[i], left < BATCH ? left : BATCH,
                       &rows[i * meter.width]);
    }
    for (size_t i = 0; i < frequencies.count; i++) {
        const Complex s = {0, 2 * PI * frequencies.hertz[i]};
        if (isnan(rows[i * meter.width + meter.count + NOISE_SUM]))
            sweep_explain(ctx, setup->transfer.mna, s, sweep_point_name(ctx, s));
    }
    return rows;
}

typedef struct {
    Band band;
    unsigned halvings;
    double *integrals; /* a block, with one for each column */
} Panel;

typedef LIST(Panel) PanelList;

static Panel panel_new(Context *ctx, const Meter *meter, Band band, unsigned halvings) {
    static const double NODES[RULE_POINTS] = {-0.906179845938664, -0.538469310105683, 0,
                                              0.538469310105683, 0.906179845938664};
    static const double WEIGHTS[RULE_POINTS] = {0.236926885056189, 0.478628670499366,
                                                0.568888888888889, 0.478628670499366,
                                                0.236926885056189};
    const Panel panel = {band, halvings, block_resize(ctx, NULL, meter->width, sizeof(double))};
    const double half = (band.high - band.low) / 2;
    double hertz[RULE_POINTS];
    for (size_t i = 0; i < RULE_POINTS; i++) hertz[i] = band.low + half * (1 + NODES[i]);
    Region *scratch = region_enter(ctx);
    double *rows = NEW_ARRAY(ctx, double, RULE_POINTS * meter->width);
    read_densities(ctx, meter, hertz, RULE_POINTS, rows);
    for (size_t k = 0; k < meter->width; k++) {
        panel.integrals[k] = 0;
        for (size_t i = 0; i < RULE_POINTS; i++)
            panel.integrals[k] += half * WEIGHTS[i] * rows[i * meter->width + k];
    }
    region_free(ctx, scratch);
    return panel;
}

static PanelList first_panels(Context *ctx, const Meter *meter, Band band) {
    PanelList panels = {0};
    for (double high = band.high; high > band.low;) {
        const bool last =
            high / PANEL_RATIO <= band.low || (band.low == 0 && high < FIRST_PANEL * band.high);
        const double low = last ? band.low : high / PANEL_RATIO;
        LIST_PUSH(ctx, panels, panel_new(ctx, meter, (Band){low, high}, 0));
        high = low;
    }
    return panels;
}

/* Whether the halves agree with the whole, beside themselves or beside what has been summed. */
static bool has_settled(Panel whole, const Panel *halves, const double *sums, size_t column) {
    const double both = halves[0].integrals[column] + halves[1].integrals[column];
    return isinf(sums[column]) ||
           fabs(both - whole.integrals[column]) <= ACCURACY * (both + ACCURACY * sums[column]);
}

const double *noise_integrals(Context *ctx, const NoiseSetup *setup, Band band) {
    const Meter meter = meter_new(ctx, setup);
    const size_t at_output = meter.count + NOISE_SUM, at_input = meter.count + NOISE_AT_INPUT;
    double *sums = NEW_ARRAY(ctx, double, meter.width);
    PanelList pending = first_panels(ctx, &meter, band);
    for (size_t done = 0; pending.count > 0; done++) {
        progress(ctx, "integrating", 0, 0);
        if (done > MOST_PANELS)
            fail(ctx, ERROR_LIMIT,
                 "the integral is past the limit of %d steps; try a narrower --band", MOST_PANELS);
        const Panel whole = pending.items[--pending.count];
        const double middle = (whole.band.low + whole.band.high) / 2;
        Panel halves[2];
        halves[0] = panel_new(ctx, &meter, (Band){whole.band.low, middle}, whole.halvings + 1);
        halves[1] = panel_new(ctx, &meter, (Band){middle, whole.band.high}, whole.halvings + 1);
        const bool output_settled = has_settled(whole, halves, sums, at_output);
        const bool settled = output_settled && has_settled(whole, halves, sums, at_input);
        const bool hopeless = !settled && whole.halvings >= MOST_HALVINGS;
        if (hopeless && !output_settled)
            fail(ctx, ERROR_UNSOLVABLE,
                 "the integral diverges: the noise meets a pole that does not decay, near %s",
                 sweep_point_name(ctx, (Complex){0, whole.band.low > 0 ? 2 * PI * middle : 0}));
        for (size_t h = 2; h-- > 0;) {
            for (size_t k = 0; k < meter.width && (settled || hopeless); k++)
                if (!isinf(sums[k])) sums[k] += halves[h].integrals[k];
            if (settled || hopeless)
                block_free(ctx, halves[h].integrals);
            else
                LIST_PUSH(ctx, pending, halves[h]);
        }
        if (hopeless) sums[at_input] = INFINITY;
        block_free(ctx, whole.integrals);
    }
    return sums;
}
