/* The Smith chart: reflection coefficients G = (z - 1)/(z + 1), over the circles into which that
 * map turns the lines of constant resistance and reactance of z = Z/Z0. */
#include "io/draw/plot/plots.h"

enum { ARC_STEPS = 60, MOST_LABELLED_CURVES = 2 };

static const double GRID[] = {0.2, 0.5, 1, 2, 5};

static Spot reflection_of(double resistance, double reactance) {
    const Complex g =
        complex_divide((Complex){resistance - 1, reactance}, (Complex){resistance + 1, reactance});
    return (Spot){g.re, g.im};
}

static void add_reactance(Context *ctx, Panel *panel, double reactance) {
    Trace arc = {.style = TRACE_GRID, .ink = INK_GRID};
    for (int k = 0; k <= ARC_STEPS; k++) {
        const double resistance = (1 + fabs(reactance)) * tan(PI / 2 * k / ARC_STEPS);
        LIST_PUSH(ctx, arc.spots, reflection_of(resistance, reactance));
    }
    LIST_PUSH(ctx, panel->traces, arc);
    if (reactance == 0) return;
    const Spot rim = reflection_of(0, reactance);
    panel_remark(ctx, panel, REMARK_GRID, (Spot){rim.x * 1.08, rim.y * 1.06},
                 string_printf(ctx, "%sj%s", reactance < 0 ? "−" : "+",
                               scale_decimal(ctx, fabs(reactance))));
}

static void add_grid(Context *ctx, Panel *panel) {
    add_reactance(ctx, panel, 0);
    for (size_t i = 0; i < COUNT_OF(GRID); i++) {
        const double r = GRID[i];
        panel_add_circle(ctx, panel, TRACE_GRID, (Spot){r / (r + 1), 0}, 1 / (r + 1));
        panel->traces.items[panel->traces.count - 1].ink = INK_GRID;
        panel_remark(ctx, panel, REMARK_GRID, (Spot){reflection_of(r, 0).x - 0.045, -0.04},
                     scale_decimal(ctx, r));
        add_reactance(ctx, panel, r);
        add_reactance(ctx, panel, -r);
    }
    panel_add_circle(ctx, panel, TRACE_GRID, (Spot){0, 0}, 1);
}

static bool same_place(Spot a, Spot b) {
    return hypot(a.x - b.x, a.y - b.y) < 0.01;
}

/* An end that lies on one already marked, as in a symmetric network, is not marked again. */
static void mark_end(Context *ctx, Panel *panel, const Span *span, Tone tone) {
    const Spot at = {tone.value.re, tone.value.im};
    const char *words = span_words(ctx, span, tone.hertz);
    for (size_t i = 0; i < panel->remarks.count; i++)
        if (same_place(panel->remarks.items[i].at, at) &&
            string_equal(panel->remarks.items[i].text, words))
            return;
    panel_remark(ctx, panel, REMARK_DOT, at, words);
}

Figure *plot_smith(Context *ctx, NamedSpectrumList reflections, const Span *span, Marking marking) {
    Figure *figure = figure_new(ctx, "Smith chart", SPECTRUM_COLUMNS);
    const Scale unit = {"", "", SCALE_LINEAR, -1, 1, 1};
    Panel *panel = figure_add_panel(figure, PANEL_CHART, unit, unit);
    add_grid(ctx, panel);
    for (size_t i = 0; i < reflections.count; i++) {
        const Spectrum tones = reflections.items[i].spectrum;
        Trace trace = {reflections.items[i].name, TRACE_LINE, (int)i, .directed = true};
        for (size_t k = 0; k < tones.count; k++) {
            const Complex g = tones.items[k].value;
            LIST_PUSH(ctx, trace.spots, (Spot){g.re, g.im});
            scale_include(&panel->x, fmax(fmin(g.re, 3), -3));
            scale_include(&panel->y, fmax(fmin(g.im, 3), -3));
        }
        LIST_PUSH(ctx, panel->traces, trace);
        spectrum_record(ctx, figure, trace.name, tones);
        if (marking == MARKING_NONE || reflections.count > MOST_LABELLED_CURVES || !tones.count)
            continue;
        mark_end(ctx, panel, span, tones.items[0]);
        mark_end(ctx, panel, span, tones.items[tones.count - 1]);
    }
    scale_pad(&panel->x, 0.06);
    scale_pad(&panel->y, 0.06);
    return figure;
}
