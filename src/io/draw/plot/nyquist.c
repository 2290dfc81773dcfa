/* The Nyquist plot: L(jw) in the complex plane, solid for w > 0 and dashed for w < 0. */
#include "io/draw/plot/plots.h"

/* How far from 0 a curve that goes to infinity is followed, at least. */
#define LEAST_REACH 3

static bool is_unbounded(Spectrum tones) {
    bool unbounded = tones.items[0].slope.re < -0.5 || tones.items[tones.count - 1].slope.re > 0.5;
    for (size_t k = 1; k < tones.count; k++)
        unbounded |= tones.items[k].extreme && complex_abs(tones.items[k].value) > 1e3;
    return unbounded;
}

/* Whether the curve goes through infinity between two tones. */
static bool leaps(Tone a, Tone b) {
    return a.extreme && b.extreme && a.slope.re > 0 && b.slope.re < 0;
}

/* Far enough to hold each crossing of the negative real axis, as these decide stability. */
static double reach_of(Spectrum tones) {
    if (!is_unbounded(tones)) return INFINITY;
    double nearest = INFINITY;
    for (size_t k = 0; k < tones.count; k++)
        nearest = fmin(nearest, complex_abs(tones.items[k].value));
    double reach = fmax(LEAST_REACH, 3 * nearest);
    for (const Tone *step = tones.items; step + 1 < tones.items + tones.count; step++)
        if (!step->extreme && step->value.re < 0 && step[0].value.im * step[1].value.im < 0)
            reach = fmax(reach, -1.5 * step->value.re);
    return reach;
}

/* With a complex coefficient, as in an impedance of 50 + 20j, L(-jw) is not the mirror of L(jw). */
static void require_symmetry(Context *ctx, const Subject *subject, Spectrum tones) {
    const Tone tone = tones.items[tones.count / 3];
    const Complex mirror = complex_conjugate(subject_tone(ctx, subject, -tone.hertz).value);
    if (!tone.extreme &&
        complex_abs(complex_subtract(mirror, tone.value)) > 1e-3 * complex_abs(tone.value))
        fail(ctx, ERROR_INPUT, "a Nyquist plot needs real coefficients, and %s has complex ones",
             subject->name);
}

static void add_curve(Context *ctx, Panel *panel, Trace curve, Spectrum tones) {
    const double reach = reach_of(tones);
    Trace mirror = {.style = TRACE_DASHED, .ink = curve.ink, .directed = true};
    for (size_t k = 0; k < tones.count; k++) {
        const Complex value = tones.items[k].value;
        if (k && leaps(tones.items[k - 1], tones.items[k]))
            LIST_PUSH(ctx, curve.spots, (Spot){NAN, NAN});
        LIST_PUSH(ctx, curve.spots, (Spot){value.re, value.im});
        const double shrink = fmin(1, reach / complex_abs(value));
        if (shrink < 0.5) continue;
        scale_include(&panel->x, value.re * shrink);
        scale_include(&panel->y, value.im * shrink);
        scale_include(&panel->y, -value.im * shrink);
    }
    for (size_t k = curve.spots.count; k-- > 0;)
        LIST_PUSH(ctx, mirror.spots, (Spot){curve.spots.items[k].x, -curve.spots.items[k].y});
    LIST_PUSH(ctx, panel->traces, mirror);
    LIST_PUSH(ctx, panel->traces, curve);
}

static void mark_margins(Context *ctx, Figure *figure, Subject *loop, const Span *span) {
    Panel *panel = &figure->panels[0];
    const LoopMarks marks = plot_caption_margins(ctx, figure, loop, span);
    if (isfinite(marks.gain_crossover)) {
        const Complex at = complex_polar(-1, marks.phase_margin * PI / 180);
        panel_add_circle(ctx, panel, TRACE_GUIDE, (Spot){0, 0}, 1);
        panel_remark(
            ctx, panel, REMARK_DOT, (Spot){at.re, at.im},
            string_printf(ctx, "PM %s°", scale_decimal(ctx, round(marks.phase_margin * 10) / 10)));
    }
    if (isfinite(marks.gain_margin))
        panel_remark(
            ctx, panel, REMARK_DOT, (Spot){-pow(10, -marks.gain_margin / 20), 0},
            string_printf(ctx, "GM %s dB", scale_decimal(ctx, round(marks.gain_margin * 10) / 10)));
}

Figure *plot_nyquist(Context *ctx, SubjectList subjects, const Span *span, Marking marking) {
    Figure *figure = figure_new(ctx, plot_title(ctx, "Nyquist plot", subjects), SPECTRUM_COLUMNS);
    Panel *panel = figure_add_panel(figure, PANEL_PLANE, (Scale){"Real part", "", .low = -1},
                                    (Scale){"Imaginary part", "", .low = -0.5, .high = 0.5});
    bool unbounded = false;
    for (size_t i = 0; i < subjects.count; i++) {
        Subject *subject = &subjects.items[i];
        const Spectrum tones = spectrum_of_subject(ctx, subject, span, DRAWN_IN_PLANE);
        require_symmetry(ctx, subject, tones);
        const char *name = subjects.count > 1 ? subject->name : NULL;
        add_curve(ctx, panel, (Trace){name, TRACE_LINE, (int)i, .directed = true}, tones);
        spectrum_record(ctx, figure, subject->name, tones);
        unbounded |= is_unbounded(tones);
    }
    scale_pad(&panel->x, 0.08);
    scale_pad(&panel->y, 0.08);
    Trace critical = {.style = TRACE_CROSSES, .ink = INK_BLACK};
    LIST_PUSH(ctx, critical.spots, (Spot){-1, 0});
    LIST_PUSH(ctx, panel->traces, critical);
    figure_caption(ctx, figure, "Dashed: negative frequencies. The cross is at −1.%s",
                   unbounded ? " Arcs at infinity are not drawn." : "");
    if (subjects.count == 1 &&
        (marking == MARKING_MARGINS ||
         (marking == MARKING_AUTO && plot_has_quick_margins(ctx, subjects.items))))
        mark_margins(ctx, figure, &subjects.items[0], span);
    return figure;
}
