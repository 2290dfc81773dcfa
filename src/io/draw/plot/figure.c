#include "io/draw/plot/figure.h"

enum { CIRCLE_SIDES = 120 };

/* A share this far outside still counts as on the edge. */
#define EDGE 1e-9

Figure *figure_new(Context *ctx, const char *title, const char *columns) {
    Figure *figure = NEW(ctx, Figure);
    figure->title = title;
    figure->columns = string_split(ctx, columns, ',');
    return figure;
}

Panel *figure_add_panel(Figure *figure, PanelKind kind, Scale x, Scale y) {
    Panel *panel = &figure->panels[figure->panel_count++];
    *panel = (Panel){.kind = kind, .x = x, .y = y};
    return panel;
}

void figure_add_row(Context *ctx, Figure *figure, const char *series, const double *row) {
    const size_t count = figure->series.count;
    if (count == 0 || !string_equal(figure->series.items[count - 1].name, series))
        LIST_PUSH(ctx, figure->series, (Series){.name = series});
    Series *last = &figure->series.items[figure->series.count - 1];
    for (size_t k = 0; k < figure->columns.count; k++) LIST_PUSH(ctx, last->cells, row[k]);
}

void figure_caption(Context *ctx, Figure *figure, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(ctx, &text, format, arguments);
    va_end(arguments);
    LIST_PUSH(ctx, figure->captions, text_string(ctx, &text));
}

TraceList figure_legend(Context *ctx, const Figure *figure) {
    TraceList legend = {0};
    NameMap seen = {0};
    for (size_t p = 0; p < figure->panel_count; p++)
        for (size_t i = 0; i < figure->panels[p].traces.count; i++) {
            const Trace *trace = &figure->panels[p].traces.items[i];
            if (!trace->name || name_map_get(&seen, trace->name) != NOT_FOUND) continue;
            name_map_put(ctx, &seen, trace->name, legend.count);
            LIST_PUSH(ctx, legend, trace);
        }
    return legend;
}

Value *figure_to_table(Context *ctx, const Figure *figure) {
    Value *table = value_list(ctx);
    const size_t width = figure->columns.count;
    for (size_t i = 0; i < figure->series.count; i++) {
        const Series *series = &figure->series.items[i];
        const Value *name = value_string(ctx, series->name);
        for (size_t start = 0; start < series->cells.count; start += width) {
            Value *row = value_record(ctx);
            value_put(ctx, row, "curve", name);
            for (size_t k = 0; k < width; k++)
                value_put(ctx, row, figure->columns.items[k],
                          value_number(ctx, series->cells.items[start + k]));
            value_append(ctx, table, row);
        }
    }
    return table;
}

void panel_add_guide(Context *ctx, Panel *panel, Spot from, Spot to) {
    Trace guide = {.style = TRACE_GUIDE, .ink = INK_GREY};
    LIST_PUSH(ctx, guide.spots, from);
    LIST_PUSH(ctx, guide.spots, to);
    LIST_PUSH(ctx, panel->traces, guide);
}

void panel_add_circle(Context *ctx, Panel *panel, TraceStyle style, Spot centre, double radius) {
    Trace circle = {.style = style, .ink = INK_GREY};
    for (int k = 0; k <= CIRCLE_SIDES; k++) {
        const Complex turn = complex_polar(radius, 2 * PI * k / CIRCLE_SIDES);
        LIST_PUSH(ctx, circle.spots, (Spot){centre.x + turn.re, centre.y + turn.im});
    }
    LIST_PUSH(ctx, panel->traces, circle);
}

void panel_remark(Context *ctx, Panel *panel, RemarkStyle style, Spot at, const char *text) {
    LIST_PUSH(ctx, panel->remarks, (Remark){style, at, text});
}

Panel panel_fitted(const Panel *panel, double aspect) {
    Panel fitted = *panel;
    if (panel->kind == PANEL_GRAPH || panel->x.kind != SCALE_LINEAR) return fitted;
    const double excess = (panel->x.high - panel->x.low) / (panel->y.high - panel->y.low) / aspect;
    if (excess > 1)
        scale_pad(&fitted.y, (excess - 1) / 2);
    else
        scale_pad(&fitted.x, (1 / excess - 1) / 2);
    return fitted;
}

Spot panel_share(const Panel *panel, Spot spot) {
    return (Spot){scale_share(&panel->x, spot.x), scale_share(&panel->y, spot.y)};
}

bool share_is_inside(Spot share) {
    return share.x >= -EDGE && share.x <= 1 + EDGE && share.y >= -EDGE && share.y <= 1 + EDGE;
}

/* Narrows the range of t for which a + t (b - a) lies between 0 and 1 (Liang and Barsky). */
static bool narrow(double a, double b, double *enter, double *leave) {
    if (!isfinite(b - a)) return false;
    if (a == b) return a >= -EDGE && a <= 1 + EDGE;
    const double at_low = (-EDGE - a) / (b - a), at_high = (1 + EDGE - a) / (b - a);
    *enter = fmax(*enter, fmin(at_low, at_high));
    *leave = fmin(*leave, fmax(at_low, at_high));
    return *enter <= *leave;
}

static Spot between(Spot a, Spot b, double t) {
    return (Spot){fmin(fmax(a.x + t * (b.x - a.x), 0), 1), fmin(fmax(a.y + t * (b.y - a.y), 0), 1)};
}

Strands panel_clip(Context *ctx, const Panel *panel, SpotList line) {
    Strands strands = {0};
    bool joined = false;
    for (size_t k = 1; k < line.count; k++) {
        const Spot a = panel_share(panel, line.items[k - 1]), b = panel_share(panel, line.items[k]);
        double enter = 0, leave = 1;
        const bool seen = narrow(a.x, b.x, &enter, &leave) && narrow(a.y, b.y, &enter, &leave);
        if (seen && !joined) LIST_PUSH(ctx, strands, (SpotList){0});
        if (seen) {
            SpotList *strand = &strands.items[strands.count - 1];
            if (!joined) LIST_PUSH(ctx, *strand, between(a, b, enter));
            LIST_PUSH(ctx, *strand, between(a, b, leave));
        }
        joined = seen && leave == 1;
    }
    return strands;
}
