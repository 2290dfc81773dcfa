/* Laying a figure out, from the top down: title, legend, panels, captions. */
#include <string.h>

#include "io/draw/plot/sketch.h"

/* In pixels. The script of the reports (report/chart.js) draws to the same measures. */
enum {
    PAGE_WIDTH = 620,
    FRAME_LEFT = 72,
    FRAME_RIGHT = 594,
    MARGIN = 14,
    TITLE_SIZE = 16,
    LINE_HEIGHT = 19,
    PANEL_GAP = 20,
    SWATCH_WIDTH = 24,
    X_TICK_ROOM = 52,
    Y_TICK_ROOM = 24
};

static double frame_height(const Figure *figure) {
    static const double alone[] = {[PANEL_GRAPH] = 300, [PANEL_PLANE] = 380, [PANEL_CHART] = 500};
    return figure->panel_count > 1 ? 190 : alone[figure->panels[0].kind];
}

/* Adds lines of text below what there is, breaking them at spaces. */
static void add_paragraph(Context *ctx, PlotSketch *sketch, const char *words, double size) {
    while (*words) {
        size_t length = strcspn(words, " ");
        while (words[length]) {
            const size_t longer = length + 1 + strcspn(words + length + 1, " ");
            if (sketch_words_width(string_slice(ctx, words, longer), size) > PAGE_WIDTH - MARGIN)
                break;
            length = longer;
        }
        const char *line = string_slice(ctx, words, length);
        const double shrink = fmin(1, (PAGE_WIDTH - MARGIN) / sketch_words_width(line, size));
        sketch->height += size + 6;
        sketch_add_words(ctx, sketch, (Spot){PAGE_WIDTH / 2.0, sketch->height}, line,
                         size * fmax(shrink, 0.5), ALIGN_MIDDLE);
        words += length + (words[length] == ' ');
    }
}

static void add_swatch(Context *ctx, PlotSketch *sketch, const Trace *trace, Spot start) {
    const Panel unit = {.x = {.high = 1}, .y = {.high = 1}};
    Trace sample = {.style = trace->style, .ink = trace->ink};
    const bool is_symbol = trace->style == TRACE_CROSSES || trace->style == TRACE_RINGS;
    LIST_PUSH(ctx, sample.spots, (Spot){is_symbol ? 0.7 : 0, 0});
    if (!is_symbol) LIST_PUSH(ctx, sample.spots, (Spot){1, 0});
    sketch_add_trace(ctx, sketch, &unit,
                     (PixelBox){start.x, start.y, start.x + SWATCH_WIDTH, start.y}, &sample);
}

static void add_legend(Context *ctx, PlotSketch *sketch, TraceList legend) {
    double x = INFINITY;
    for (size_t i = 0; i < legend.count; i++) {
        const char *name = legend.items[i]->name;
        const double width = SWATCH_WIDTH + 6 + sketch_words_width(name, SMALL_TYPE_SIZE);
        if (x + width > PAGE_WIDTH - MARGIN) x = FRAME_LEFT, sketch->height += LINE_HEIGHT + 1;
        add_swatch(ctx, sketch, legend.items[i], (Spot){x, sketch->height - 4});
        sketch_add_words(ctx, sketch, (Spot){x + SWATCH_WIDTH + 6, sketch->height}, name,
                         SMALL_TYPE_SIZE, ALIGN_START);
        x += width + MARGIN;
    }
}

static int grid_ink(const Panel *panel, Tick tick) {
    if (panel->kind == PANEL_PLANE && tick.value == 0) return INK_GREY;
    return tick.label ? INK_GRID : INK_FAINT;
}

static void add_x_axis(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame,
                       bool labelled) {
    const Ticks ticks = scale_ticks(ctx, &panel->x, (frame.right - frame.left) / X_TICK_ROOM);
    for (size_t i = 0; i < ticks.ticks.count; i++) {
        const Tick tick = ticks.ticks.items[i];
        const double x = sketch_place(frame, (Spot){scale_share(&panel->x, tick.value), 0}).x;
        sketch_add_line(ctx, sketch, (Spot){x, frame.top}, (Spot){x, frame.bottom},
                        grid_ink(panel, tick));
        if (labelled && tick.label)
            sketch_add_words(ctx, sketch, (Spot){x, frame.bottom + LINE_HEIGHT}, tick.label,
                             SMALL_TYPE_SIZE, ALIGN_MIDDLE);
    }
    if (!labelled) return;
    sketch->height += 2 * LINE_HEIGHT + 2;
    sketch_add_words(ctx, sketch, (Spot){(frame.left + frame.right) / 2, sketch->height},
                     ticks.title, TYPE_SIZE, ALIGN_MIDDLE);
}

static void add_y_axis(Context *ctx, PlotSketch *sketch, const Panel *panel, PixelBox frame) {
    const double room = panel->kind == PANEL_PLANE ? X_TICK_ROOM
                        : panel->y.kind == SCALE_LINEAR && frame.bottom - frame.top > 250
                            ? 33
                            : Y_TICK_ROOM - 3;
    const Ticks ticks = scale_ticks(ctx, &panel->y, (frame.bottom - frame.top) / room);
    for (size_t i = 0; i < ticks.ticks.count; i++) {
        const Tick tick = ticks.ticks.items[i];
        const double y = sketch_place(frame, (Spot){0, scale_share(&panel->y, tick.value)}).y;
        sketch_add_line(ctx, sketch, (Spot){frame.left, y}, (Spot){frame.right, y},
                        grid_ink(panel, tick));
        if (tick.label)
            sketch_add_words(ctx, sketch, (Spot){frame.left - 6, y + 4}, tick.label,
                             SMALL_TYPE_SIZE, ALIGN_END);
    }
    sketch_add_words(ctx, sketch, (Spot){MARGIN + 4, (frame.top + frame.bottom) / 2}, ticks.title,
                     TYPE_SIZE, ALIGN_MIDDLE)
        ->upright = true;
}

static void add_border(Context *ctx, PlotSketch *sketch, PixelBox frame) {
    static const Spot corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    SketchMark border = {MARK_LINE, INK_GREY, .width = 1};
    for (size_t k = 0; k < COUNT_OF(corners); k++)
        LIST_PUSH(ctx, border.spots, sketch_place(frame, corners[k]));
    LIST_PUSH(ctx, sketch->marks, border);
}

static void add_panel(Context *ctx, PlotSketch *sketch, const Figure *figure, size_t index) {
    const double top = sketch->height + (index ? PANEL_GAP : MARGIN), height = frame_height(figure);
    PixelBox frame = {FRAME_LEFT, top, FRAME_RIGHT, top + height};
    if (figure->panels[index].kind == PANEL_CHART) frame.left = PAGE_WIDTH - FRAME_RIGHT;
    const Panel panel = panel_fitted(&figure->panels[index], (frame.right - frame.left) / height);
    sketch->height = frame.bottom;
    if (panel.kind != PANEL_CHART) {
        add_x_axis(ctx, sketch, &panel, frame, index + 1 == figure->panel_count);
        add_y_axis(ctx, sketch, &panel, frame);
        add_border(ctx, sketch, frame);
    }
    const size_t first_trace = sketch->marks.count;
    for (size_t i = 0; i < panel.traces.count; i++)
        sketch_add_trace(ctx, sketch, &panel, frame, &panel.traces.items[i]);
    sketch_add_remarks(ctx, sketch, &panel, frame, first_trace);
}

PlotSketch sketch_of_figure(Context *ctx, const Figure *figure) {
    PlotSketch sketch = {.width = PAGE_WIDTH, .height = 2};
    add_paragraph(ctx, &sketch, figure->title, TITLE_SIZE);
    add_legend(ctx, &sketch, figure_legend(ctx, figure));
    for (size_t i = 0; i < figure->panel_count; i++) add_panel(ctx, &sketch, figure, i);
    if (figure->captions.count) sketch.height += 4;
    for (size_t i = 0; i < figure->captions.count; i++)
        add_paragraph(ctx, &sketch, figure->captions.items[i], SMALL_TYPE_SIZE);
    sketch.height += MARGIN - 2;
    return sketch;
}
