/* The margins of a loop, for Bode and Nyquist plots. */
#include "cas/base/shortage.h"
#include "cas/system/margins.h"
#include "io/draw/plot/plots.h"

typedef struct {
    Subject *loop;
    Margins margins;
} Search;

static void find_margins(Context *ctx, void *data) {
    Search *search = data;
    search->margins =
        margins_find(ctx, system_from_formula(ctx, subject_formula(ctx, search->loop)));
}

static const char *margin_words(Context *ctx, const Span *span, const char *name,
                                Crossover crossover, const char *unit) {
    if (isnan(crossover.frequency)) return string_printf(ctx, "%s infinite", name);
    return string_printf(
        ctx, "%s %s%s at %s", name, scale_decimal(ctx, round(crossover.margin * 100) / 100), unit,
        isinf(crossover.frequency) ? "infinite frequency"
                                   : span_words(ctx, span, crossover.frequency / (2 * PI)));
}

bool plot_has_quick_margins(Context *ctx, Subject *loop) {
    enum { MOST_POLES = 32 };
    return subject_has_quick_roots(ctx, loop) && loop->roots->poles.count <= MOST_POLES;
}

LoopMarks plot_caption_margins(Context *ctx, Figure *figure, Subject *loop, const Span *span) {
    const LoopMarks none = {NAN, NAN, NAN, NAN};

    Search search = {.loop = loop};
    const ErrorKind error = context_try(ctx, find_margins, &search);
    pass_on_shortage(ctx, error);
    if (error) {
        note(ctx, "no margins are marked: %s", ctx->message);
        return none;
    }
    const Crossover phase = search.margins.phase_margin, gain = search.margins.gain_margin;
    figure_caption(ctx, figure, "%s; %s", margin_words(ctx, span, "Phase margin", phase, "°"),
                   margin_words(ctx, span, "gain margin", gain, " dB"));
    figure_caption(ctx, figure, "With unity negative feedback, the closed loop is %s",
                   stability_name(search.margins.closed_loop));
    return (LoopMarks){phase.frequency / (2 * PI), phase.margin, gain.frequency / (2 * PI),
                       gain.margin};
}
