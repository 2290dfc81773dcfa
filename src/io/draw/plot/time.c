/* Signals against time. Inputs are dashed, and share the panel of the outputs unless their unit or
 * their size sets them apart. */
#include "cas/expr/evaluate.h"
#include "cas/transform/laplace.h"
#include "cas/transform/measure.h"
#include "io/draw/plot/plots.h"

/* Signals whose sizes are further apart than this do not share a panel. */
#define WIDEST_RATIO 8
/* The plot goes on a little after the signal has settled, to show that it has. */
#define LINGER 1.2

typedef struct {
    const Waveshape *shape;
    Signal signal;
    const Sampler *sampler;
    Trace trace;
    double size;
} Curve;

typedef LIST(Curve) CurveList;

static Curve curve_of(Context *ctx, const Waveshape *shape, double until) {
    Curve curve = {.shape = shape, .signal = laplace_invert(ctx, shape->transform, until)};
    curve.sampler = sampler_new(ctx, &curve.signal);
    return curve;
}

static bool has_impulses(const Signal *signal) {
    for (size_t i = 0; i < signal->pieces.count; i++)
        for (size_t k = 0; k < signal->pieces.items[i].impulses.count; k++)
            if (!expr_is(signal->pieces.items[i].impulses.items[k], 0)) return true;
    return false;
}

static bool has_modes(const Signal *signal) {
    for (size_t i = 0; i < signal->pieces.count; i++)
        if (signal->pieces.items[i].modes.count) return true;
    return false;
}

/* Until the slowest output settles, but not past what is known of any signal. */
static double span_of(Context *ctx, CurveList curves) {
    double span = 0, horizon = INFINITY;
    for (size_t i = 0; i < curves.count; i++) {
        const Curve *curve = &curves.items[i];
        const double own = sampler_span(ctx, curve->sampler);
        if (!curve->shape->is_input) span = fmax(span, own);
        if (!curve->shape->is_input && curve->signal.horizon) horizon = fmin(horizon, own);
    }
    return fmin(span * LINGER, horizon);
}

static bool has_level(const Expr *level) {
    return level && !level->has_symbol;
}

static void sample_curve(Context *ctx, Figure *figure, Curve *curve, double until) {
    const Waveshape *shape = curve->shape;
    if (curve->signal.horizon) *curve = curve_of(ctx, shape, until);
    const SampleList samples = sampler_curve(ctx, curve->sampler, until);
    if (has_level(shape->before)) {
        const double before = expr_evaluate(ctx, shape->before).re;
        LIST_PUSH(ctx, curve->trace.spots, (Spot){-until, before});
        LIST_PUSH(ctx, curve->trace.spots, (Spot){0, before});
    }
    for (size_t k = 0; k < samples.count; k++) {
        const Sample sample = samples.items[k];
        LIST_PUSH(ctx, curve->trace.spots, (Spot){sample.time, sample.value});
        figure_add_row(ctx, figure, shape->name, (double[]){sample.time, sample.value});
        curve->size = fmax(curve->size, fabs(sample.value));
    }
}

static bool belong_together(const Curve *first, const Curve *other) {
    if (!string_equal(first->shape->unit, other->shape->unit)) return false;
    return !other->shape->is_input || other->size == 0 || first->size == 0 ||
           (other->size < WIDEST_RATIO * first->size && first->size < WIDEST_RATIO * other->size);
}

static Panel *panel_for(Figure *figure, const Curve *first, const Curve *curve, double until) {
    const char *unit = curve->shape->unit;
    const size_t index = belong_together(first, curve) ? 0 : 1;
    const char *name = string_equal(unit, "V") ? "Voltage" : *unit ? "Current" : "Amplitude";
    if (index == figure->panel_count)
        figure_add_panel(figure, PANEL_GRAPH,
                         (Scale){"Time", "s", .low = -until / 40, .high = until},
                         scale_new(name, unit, SCALE_LINEAR));
    if (string_equal(figure->panels[index].y.unit, unit)) return &figure->panels[index];
    /* Of two units, the second panel holds the other one. */
    return &figure->panels[0];
}

static void add_figure_words(Context *ctx, StringList *words, const char *name, double time) {
    if (time > 0)
        LIST_PUSH(ctx, *words, string_printf(ctx, "%s %s", name, scale_quantity(ctx, time, "s")));
}

static void mark_figures(Context *ctx, Figure *figure, const Curve *curve) {
    const Expr *limit = signal_final_value(ctx, &curve->signal);
    if (!has_level(limit) || !has_level(curve->shape->before)) return;
    Panel *panel = &figure->panels[0];
    const double final = expr_evaluate(ctx, limit).re;
    const Figures f =
        signal_measure(ctx, curve->sampler, expr_evaluate(ctx, curve->shape->before).re, final);
    const char *unit = curve->shape->unit;
    panel_add_guide(ctx, panel, (Spot){0, final}, (Spot){panel->x.high, final});
    if (f.peak_time > 0)
        panel_remark(ctx, panel, REMARK_DOT, (Spot){f.peak_time, f.peak},
                     string_printf(ctx, "%s at %s", scale_quantity(ctx, f.peak, unit),
                                   scale_quantity(ctx, f.peak_time, "s")));
    StringList words = {0};
    LIST_PUSH(ctx, words, string_printf(ctx, "Final value %s", scale_quantity(ctx, final, unit)));
    add_figure_words(ctx, &words, "rise time", f.rise_time);
    if (f.overshoot > 0)
        LIST_PUSH(ctx, words,
                  string_printf(ctx, "overshoot %s %%", scale_decimal(ctx, f.overshoot)));
    add_figure_words(ctx, &words, "settling time", f.settling_time);
    Text line = {0};
    for (size_t i = 0; i < words.count; i++)
        text_printf(ctx, &line, "%s%s", i ? "; " : "", words.items[i]);
    figure_caption(ctx, figure, "%s", text_string(ctx, &line));
}

static void add_curve(Context *ctx, Figure *figure, const Curve *first, Curve *curve, int ink,
                      double until) {
    const Waveshape *shape = curve->shape;
    if (has_impulses(&curve->signal) && shape->is_input && !has_modes(&curve->signal)) return;
    sample_curve(ctx, figure, curve, until);
    if (has_impulses(&curve->signal))
        figure_caption(ctx, figure, "%s also holds an impulse, which is not drawn", shape->name);
    curve->trace.name = shape->name;
    curve->trace.style = shape->is_input ? TRACE_DASHED : TRACE_LINE;
    curve->trace.ink = ink;
    Panel *panel = panel_for(figure, first, curve, until);
    for (size_t k = 0; k < curve->trace.spots.count; k++)
        scale_include(&panel->y, curve->trace.spots.items[k].y);
    LIST_PUSH(ctx, panel->traces, curve->trace);
}

Figure *plot_time(Context *ctx, const char *title, WaveshapeList signals, double until,
                  Marking marking) {
    Figure *figure = figure_new(ctx, title, "time,value");
    CurveList curves = {0};
    size_t outputs = 0;
    for (size_t i = 0; i < signals.count; i++) {
        LIST_PUSH(ctx, curves, curve_of(ctx, &signals.items[i], until));
        outputs += !signals.items[i].is_input;
    }
    if (until == 0) until = span_of(ctx, curves);
    for (size_t i = 0; i < curves.count; i++)
        add_curve(ctx, figure, curves.items, &curves.items[i], i == outputs ? INK_GREY : (int)i,
                  until);
    for (size_t i = 0; i < figure->panel_count; i++) {
        Scale *y = &figure->panels[i].y;
        if (y->low == y->high) scale_round(y);
        scale_pad(y, 0.08);
    }
    if (outputs == 1 && marking != MARKING_NONE) mark_figures(ctx, figure, curves.items);
    return figure;
}
