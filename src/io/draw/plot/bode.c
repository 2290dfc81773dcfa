/* Magnitude and phase against frequency, with corners, the peak and margins marked. */
#include "io/draw/plot/plots.h"

#define HALF_POWER 3.010299956639812 /* dB */
#define DECIBELS_PER_NEPER 8.685889638065037
/* A peak that rises less, in dB, is not worth a mark. */
#define LEAST_PEAK 0.5
/* How far outside the plot the gain counts as that at DC or at infinity. */
#define FAR_AWAY 1e4
/* Below this slope a gain is level. */
#define LEVEL 0.01
/* In dB or degrees. */
#define OFF_THE_SCALE 1e6

enum { MOST_CORNERS = 4, MOST_LABELLED_CURVES = 3, BISECTIONS = 40 };

const char *plot_title(Context *ctx, const char *kind, SubjectList subjects) {
    const Subject *first = subjects.items;
    const char *about = first->family ? first->family : subjects.count == 1 ? first->name : NULL;
    if (subjects.count == 1 && about && !string_equal(about, first->name))
        return string_printf(ctx, "%s of %s, %s", kind, about, first->name);
    return about ? string_printf(ctx, "%s of %s", kind, about) : kind;
}

static void add_curve(Context *ctx, Figure *figure, const Span *span, Trace gain, Spectrum tones) {
    Panel *upper = &figure->panels[0], *lower = &figure->panels[1];
    Trace phase = gain;
    for (const Tone *tone = tones.items; tone < tones.items + tones.count; tone++) {
        const double x = span_place(span, tone->hertz);
        if (isnan(tone->phase)) {
            if (gain.spots.count) LIST_PUSH(ctx, gain.spots, (Spot){x, -OFF_THE_SCALE});
            continue;
        }
        LIST_PUSH(ctx, gain.spots, (Spot){x, tone_decibels(*tone)});
        LIST_PUSH(ctx, phase.spots, (Spot){x, tone->phase});
        if (tone->extreme) continue;
        scale_include(&upper->y, round(tone_decibels(*tone) * 1e4) / 1e4);
        scale_include(&lower->y, round(tone->phase * 1e4) / 1e4);
    }
    LIST_PUSH(ctx, upper->traces, gain);
    LIST_PUSH(ctx, lower->traces, phase);
}

Figure *plot_spectra(Context *ctx, const char *title, NamedSpectrumList spectra, const Span *span) {
    Figure *figure = figure_new(ctx, title, SPECTRUM_COLUMNS);
    Panel *upper = figure_add_panel(figure, PANEL_GRAPH, span_scale(span),
                                    scale_new("Magnitude", "dB", SCALE_DECIBELS));
    figure_add_panel(figure, PANEL_GRAPH, span_scale(span), scale_new("Phase", "°", SCALE_DEGREES));
    for (size_t i = 0; i < spectra.count; i++) {
        const NamedSpectrum curve = spectra.items[i];
        const Trace trace = {spectra.count > 1 ? curve.name : NULL, TRACE_LINE, .ink = (int)i};
        add_curve(ctx, figure, span, trace, curve.spectrum);
        spectrum_record(ctx, figure, curve.name, curve.spectrum);
        if (upper->traces.items[i].spots.count == 0)
            figure_caption(ctx, figure, "%s is zero at all these frequencies", curve.name);
    }
    for (size_t i = 0; i < figure->panel_count; i++) {
        scale_round(&figure->panels[i].y);
        scale_pad(&figure->panels[i].y, 0.06);
    }
    return figure;
}

/* The gain in dB a share t of the way from one tone to the next: the cubic with their slopes. */
static double gain_between(const Tone *step, double t) {
    const double h = log(step[1].hertz / step[0].hertz) * DECIBELS_PER_NEPER;
    const double start = tone_decibels(step[0]), rise = tone_decibels(step[1]) - start;
    const double first = step[0].slope.re * h - rise, second = step[1].slope.re * h - rise;
    return start + t * rise + t * (1 - t) * ((1 - t) * first - t * second);
}

static double hertz_between(const Tone *step, double t) {
    return step[0].hertz * pow(step[1].hertz / step[0].hertz, t);
}

static double crossing_within(const Tone *step, double level) {
    double low = 0, high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        const bool before = (gain_between(step, middle) > level) == (tone_decibels(*step) > level);
        *(before ? &low : &high) = middle;
    }
    return hertz_between(step, low);
}

/* The highest maximum inside the band, in hertz and dB; infinitely high at a pole on the axis. */
static Spot highest_peak(Spectrum tones) {
    Spot peak = {NAN, -INFINITY};
    for (const Tone *step = tones.items; step + 1 < tones.items + tones.count; step++) {
        if (!(step[0].slope.re > 0 && step[1].slope.re <= 0)) continue;
        double low = 0, high = 1;
        for (int i = 0; i < BISECTIONS; i++) {
            const double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
            if (gain_between(step, left) < gain_between(step, right))
                low = left;
            else
                high = right;
        }
        const double gain = step->extreme ? INFINITY : gain_between(step, low);
        if (gain > peak.y) peak = (Spot){hertz_between(step, low), gain};
    }
    return peak;
}

/* The gain that corners are measured from: the higher of the levels at DC and at infinity. A peak
 * takes its place unless it is a mere resonance at the edge of that passband, within a decade of
 * which the level is reached. There is none for an integrator or a differentiator. */
static double passband_gain(Context *ctx, const Subject *subject, const Span *span, Spot peak) {
    const Scale band = span_scale(&(Span){.grid = span->grid});
    const Tone low = subject_tone(ctx, subject, fmax(band.low, band.high * 1e-30) / FAR_AWAY);
    const Tone high = subject_tone(ctx, subject, band.high * FAR_AWAY);
    if (low.slope.re < -LEVEL || high.slope.re > LEVEL) return NAN;
    const double at_dc = fabs(low.slope.re) < LEVEL ? tone_decibels(low) : -INFINITY;
    const double at_infinity = fabs(high.slope.re) < LEVEL ? tone_decibels(high) : -INFINITY;
    const double level = fmax(at_dc, at_infinity);
    if (!(peak.y > level + HALF_POWER)) return level;
    const Tone beside = subject_tone(ctx, subject, at_dc < at_infinity ? peak.x * 10 : peak.x / 10);
    return fabs(tone_decibels(beside) - level) < HALF_POWER ? level : peak.y;
}

/* Enough to show how far apart the corners of a narrow band are. */
static unsigned digits_to_part(SpotList corners) {
    double digits = LABEL_DIGITS;
    for (size_t i = 1; i < corners.count; i++)
        digits = fmax(digits, 2 - log10(1 - corners.items[i - 1].x / corners.items[i].x));
    return (unsigned)ceil(fmin(digits, 3 * LABEL_DIGITS));
}

static void mark_corners(Context *ctx, Panel *panel, const Subject *subject, Spectrum tones,
                         const Span *span, bool labelled) {
    const Spot peak = highest_peak(tones);
    const double reference = passband_gain(ctx, subject, span, peak),
                 level = reference - HALF_POWER;
    if (!isfinite(reference)) return;
    SpotList corners = {0};
    for (const Tone *step = tones.items; step + 1 < tones.items + tones.count; step++)
        if ((tone_decibels(step[0]) > level) != (tone_decibels(step[1]) > level) &&
            isfinite(gain_between(step, 0.5)))
            LIST_PUSH(ctx, corners, (Spot){crossing_within(step, level), level});
    /* With more, the response has no passband to speak of. */
    if (corners.count > MOST_CORNERS) return;
    const unsigned digits = digits_to_part(corners);
    for (size_t i = 0; i < corners.count; i++) {
        const char *words = span_words_to(ctx, span, corners.items[i].x, digits);
        panel_remark(ctx, panel, REMARK_DOT, (Spot){span_place(span, corners.items[i].x), level},
                     labelled ? string_printf(ctx, "−3 dB at %s", words) : NULL);
    }
    if (labelled && isfinite(peak.y) && peak.y > reference + LEAST_PEAK)
        panel_remark(ctx, panel, REMARK_DOT, (Spot){span_place(span, peak.x), peak.y},
                     string_printf(ctx, "peak %s dB at %s",
                                   scale_decimal(ctx, round(peak.y * 100) / 100),
                                   span_words_to(ctx, span, peak.x, digits)));
}

/* The drawn phase nearest to a frequency, which tells the whole turns. */
static double phase_near(Spectrum tones, double hertz) {
    size_t k = 0;
    while (k + 1 < tones.count && (tones.items[k].hertz < hertz || isnan(tones.items[k].phase)))
        k++;
    return tones.items[k].phase;
}

/* A bar from the curve to the level that it must not reach, and a guide through the other panel. */
static void mark_margin(Context *ctx, Panel *panel, Panel *other, Spot on_curve, double level,
                        const char *words) {
    const double share = scale_share(&panel->x, on_curve.x);
    if (!(share >= 0 && share <= 1) || !isfinite(on_curve.y)) return;
    if (level < panel->y.low || level > panel->y.high) {
        scale_include(&panel->y, level);
        scale_pad(&panel->y, 0.04);
    }
    panel_add_guide(ctx, panel, (Spot){panel->x.low, level}, (Spot){panel->x.high, level});
    panel_add_guide(ctx, other, (Spot){on_curve.x, -OFF_THE_SCALE},
                    (Spot){on_curve.x, OFF_THE_SCALE});
    Trace bar = {.style = TRACE_LINE, .ink = 1};
    LIST_PUSH(ctx, bar.spots, on_curve);
    LIST_PUSH(ctx, bar.spots, (Spot){on_curve.x, level});
    LIST_PUSH(ctx, panel->traces, bar);
    panel_remark(ctx, panel, REMARK_BESIDE, (Spot){on_curve.x, (on_curve.y + level) / 2}, words);
}

static void mark_margins(Context *ctx, Figure *figure, Subject *loop, Spectrum tones,
                         const Span *span) {
    const LoopMarks marks = plot_caption_margins(ctx, figure, loop, span);
    Panel *upper = &figure->panels[0], *lower = &figure->panels[1];
    const double drawn = phase_near(tones, marks.gain_crossover);
    const double level = 360 * round((drawn - marks.phase_margin + 180) / 360) - 180;
    mark_margin(
        ctx, lower, upper,
        (Spot){span_place(span, marks.gain_crossover), level + marks.phase_margin}, level,
        string_printf(ctx, "PM %s°", scale_decimal(ctx, round(marks.phase_margin * 10) / 10)));
    mark_margin(
        ctx, upper, lower, (Spot){span_place(span, marks.phase_crossover), -marks.gain_margin}, 0,
        string_printf(ctx, "GM %s dB", scale_decimal(ctx, round(marks.gain_margin * 10) / 10)));
}

static bool looks_like_a_loop(Context *ctx, Subject *subject, Spectrum tones) {
    return plot_has_quick_margins(ctx, subject) && tone_decibels(tones.items[0]) > LEAST_PEAK &&
           tone_decibels(tones.items[tones.count - 1]) < 0;
}

Figure *plot_bode(Context *ctx, SubjectList subjects, const Span *span, Marking marking) {
    NamedSpectrumList spectra = {0};
    for (size_t i = 0; i < subjects.count; i++) {
        Subject *subject = &subjects.items[i];
        const Spectrum tones = spectrum_of_subject(ctx, subject, span, DRAWN_AGAINST_FREQUENCY);
        LIST_PUSH(ctx, spectra, (NamedSpectrum){subject->name, tones});
    }
    Figure *figure = plot_spectra(ctx, plot_title(ctx, "Bode plot", subjects), spectra, span);
    /* Between samples that the user chose, there is no telling where a corner lies. */
    const bool corners = (marking == MARKING_AUTO || marking == MARKING_CORNERS) && !span->fixed;
    for (size_t i = 0; i < spectra.count; i++) {
        Subject *subject = &subjects.items[i];
        const Spectrum tones = spectra.items[i].spectrum;
        if (spectra.count == 1 &&
            (marking == MARKING_MARGINS ||
             (marking == MARKING_AUTO && looks_like_a_loop(ctx, subject, tones))))
            mark_margins(ctx, figure, subject, tones, span);
        if (corners)
            mark_corners(ctx, &figure->panels[0], subject, tones, span,
                         spectra.count <= MOST_LABELLED_CURVES);
    }
    return figure;
}
