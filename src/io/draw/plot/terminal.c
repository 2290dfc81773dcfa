/* A figure as text. The first curve is drawn in Braille patterns, which give each character two
 * by four dots. Further curves each have a character of their own, so no colour is needed. */
#include <string.h>

#include "io/draw/plot/figure.h"
#include "io/print/unicode.h"

enum { LABEL_COLUMNS = 8, LEAST_COLUMNS = 40, MOST_COLUMNS = 110 };
enum { BRAILLE = 0x2800, MIDDLE_DOT = 0xB7, CROSS = 0xD7, BULLET = 0x25CF };

typedef struct {
    uint32_t *cells; /* row by row, from the top; 0 is blank */
    size_t columns, rows;
} Screen;

static uint32_t character_of(const Trace *trace) {
    static const char further[] = "*+#@%&=~abcdefghijklmnpqrstu";
    if (trace->style == TRACE_GUIDE || trace->style == TRACE_GRID) return MIDDLE_DOT;
    if (trace->ink > 0 && trace->style != TRACE_RINGS)
        return (uint32_t)further[(size_t)(trace->ink - 1) % (sizeof further - 1)];
    if (trace->style == TRACE_CROSSES) return CROSS;
    if (trace->style == TRACE_RINGS) return 'o';
    return trace->style == TRACE_DASHED ? '-' : BRAILLE;
}

static size_t index_of(double share, size_t count) {
    return (size_t)fmin(fmax(share * (double)count, 0), (double)count - 1);
}

static void put(const Screen *screen, Spot share, uint32_t character) {
    static const uint8_t dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const size_t x = index_of(share.x, 2 * screen->columns);
    const size_t y = index_of(1 - share.y, 4 * screen->rows);
    uint32_t *cell = &screen->cells[y / 4 * screen->columns + x / 2];
    const bool has_dots = *cell >> 8 == BRAILLE >> 8;
    if (character == BRAILLE)
        *cell = (has_dots ? *cell : BRAILLE) | dots[y % 4][x % 2];
    else if (!*cell || (character != MIDDLE_DOT && character != '-'))
        *cell = character;
}

static void draw_segment(const Screen *screen, Spot a, Spot b, uint32_t character) {
    const double across = fabs(b.x - a.x) * 2 * (double)screen->columns;
    const int steps = 1 + (int)fmax(across, fabs(b.y - a.y) * 4 * (double)screen->rows);
    for (int i = 0; i <= steps; i++)
        put(screen, (Spot){a.x + (b.x - a.x) * i / steps, a.y + (b.y - a.y) * i / steps},
            character);
}

static void draw_trace(Context *ctx, const Screen *screen, const Panel *panel, const Trace *trace) {
    if (trace->ink == INK_GRID) return; /* too fine for characters */
    if (trace->style == TRACE_CROSSES || trace->style == TRACE_RINGS || trace->spots.count == 1) {
        for (size_t k = 0; k < trace->spots.count; k++) {
            const Spot share = panel_share(panel, trace->spots.items[k]);
            if (share_is_inside(share)) put(screen, share, character_of(trace));
        }
        return;
    }
    const Strands strands = panel_clip(ctx, panel, trace->spots);
    for (size_t i = 0; i < strands.count; i++)
        for (size_t k = 1; k < strands.items[i].count; k++)
            draw_segment(screen, strands.items[i].items[k - 1], strands.items[i].items[k],
                         character_of(trace));
}

static Screen draw_panel(Context *ctx, const Panel *panel, size_t columns, size_t rows) {
    const Screen screen = {NEW_ARRAY(ctx, uint32_t, columns * rows), columns, rows};
    const Spot origin = panel_share(panel, (Spot){0, 0});
    if (panel->kind == PANEL_PLANE && share_is_inside(origin)) {
        draw_segment(&screen, (Spot){origin.x, 0}, (Spot){origin.x, 1}, MIDDLE_DOT);
        draw_segment(&screen, (Spot){0, origin.y}, (Spot){1, origin.y}, MIDDLE_DOT);
    }
    for (size_t i = 0; i < panel->traces.count; i++)
        draw_trace(ctx, &screen, panel, &panel->traces.items[i]);
    for (size_t i = 0; i < panel->remarks.count; i++) {
        const Spot share = panel_share(panel, panel->remarks.items[i].at);
        if (panel->remarks.items[i].style == REMARK_DOT && share_is_inside(share))
            put(&screen, share, BULLET);
    }
    return screen;
}

/* A name from a file must not be able to steer the terminal. */
static void write_line(Context *ctx, Text *out, const char *words) {
    while (*words) {
        const uint32_t code = unicode_next(&words);
        unicode_add(ctx, out, code < ' ' || (code >= 0x7F && code < 0xA0) ? ' ' : code);
    }
    text_add_char(ctx, out, '\n');
}

static void write_row(Context *ctx, Text *out, const Screen *screen, size_t row) {
    const uint32_t *cells = screen->cells + row * screen->columns;
    size_t used = screen->columns;
    while (used > 0 && !cells[used - 1]) used--;
    for (size_t k = 0; k < used; k++) unicode_add(ctx, out, cells[k] ? cells[k] : ' ');
    text_add_char(ctx, out, '\n');
}

/* The label, if any, of each of `count` places along a scale. */
static const char **labels_along(Context *ctx, const Scale *scale, Ticks ticks, size_t count,
                                 bool reversed) {
    const char **labels = NEW_ARRAY(ctx, const char *, count);
    for (size_t i = 0; i < ticks.ticks.count; i++) {
        const double share = scale_share(scale, ticks.ticks.items[i].value);
        const char *label = ticks.ticks.items[i].label;
        if (label) labels[index_of(reversed ? 1 - share : share, count)] = label;
    }
    return labels;
}

static void write_rows(Context *ctx, Text *out, const Panel *panel, const Screen *screen) {
    const Ticks ticks = scale_ticks(ctx, &panel->y, (double)screen->rows / 2);
    const char **labels = labels_along(ctx, &panel->y, ticks, screen->rows, true);
    write_line(ctx, out, ticks.title);
    for (size_t row = 0; row < screen->rows; row++) {
        const char *label = labels[row] ? labels[row] : "";
        const size_t width = unicode_width(label) + 1;
        text_repeat(ctx, out, ' ', width < LABEL_COLUMNS ? LABEL_COLUMNS - width : 0);
        text_printf(ctx, out, "%s %s", label, labels[row] ? "┤" : "│");
        write_row(ctx, out, screen, row);
    }
}

static void write_x_axis(Context *ctx, Text *out, const Scale *scale, size_t columns) {
    const Ticks ticks = scale_ticks(ctx, scale, (double)columns / LABEL_COLUMNS);
    const char **labels = labels_along(ctx, scale, ticks, columns, false);
    text_printf(ctx, out, "%*s└", LABEL_COLUMNS, "");
    for (size_t k = 0; k < columns; k++) text_add(ctx, out, labels[k] ? "┬" : "─");
    text_add_char(ctx, out, '\n');
    for (size_t k = 0, written = 0; k < columns; k++) {
        const size_t width = labels[k] ? unicode_width(labels[k]) : 0;
        if (!width || LABEL_COLUMNS + 1 + k <= written + width / 2) continue;
        const size_t start = LABEL_COLUMNS + 1 + k - width / 2;
        text_printf(ctx, out, "%*s%s", (int)(start - written), "", labels[k]);
        written = start + width;
    }
    const size_t middle = LABEL_COLUMNS + columns / 2, half = unicode_width(ticks.title) / 2;
    text_printf(ctx, out, "\n%*s%s\n", (int)(middle > half ? middle - half : 0), "", ticks.title);
}

static void write_legend(Context *ctx, Text *out, TraceList legend) {
    for (size_t i = 0; i < legend.count; i++) {
        const uint32_t character = character_of(legend.items[i]);
        text_add(ctx, out, "  ");
        unicode_add(ctx, out, character == BRAILLE ? BRAILLE | 0x12 : character);
        text_add_char(ctx, out, ' ');
        write_line(ctx, out, legend.items[i]->name);
    }
}

/* Remarks are listed under the plot, as there is no room for them in it. */
static void write_remarks(Context *ctx, Text *out, const Panel *panel) {
    for (size_t i = 0; i < panel->remarks.count; i++) {
        const Remark *remark = &panel->remarks.items[i];
        if (remark->style == REMARK_GRID || !remark->text) continue;
        text_add(ctx, out, remark->style == REMARK_DOT ? "  ● " : "    ");
        write_line(ctx, out, remark->text);
    }
}

const char *figure_to_text(Context *ctx, const Figure *figure, size_t columns) {
    const size_t width = columns < LEAST_COLUMNS  ? LEAST_COLUMNS
                         : columns > MOST_COLUMNS ? MOST_COLUMNS
                                                  : columns;
    const size_t inner = width - LABEL_COLUMNS - 5, rows = figure->panel_count > 1 ? 11 : 19;
    Text out = {0};
    write_line(ctx, &out, figure->title);
    for (size_t i = 0; i < figure->panel_count; i++) {
        /* A character is about twice as high as wide. */
        const Panel panel = panel_fitted(&figure->panels[i], (double)inner / (double)(2 * rows));
        const Screen screen = draw_panel(ctx, &panel, inner, rows);
        for (size_t row = 0; panel.kind == PANEL_CHART && row < rows; row++)
            write_row(ctx, &out, &screen, row);
        if (panel.kind == PANEL_CHART) continue;
        write_rows(ctx, &out, &panel, &screen);
        if (i + 1 == figure->panel_count) write_x_axis(ctx, &out, &panel.x, inner);
    }
    write_legend(ctx, &out, figure_legend(ctx, figure));
    for (size_t i = 0; i < figure->panel_count; i++) write_remarks(ctx, &out, &figure->panels[i]);
    for (size_t i = 0; i < figure->captions.count; i++)
        write_line(ctx, &out, figure->captions.items[i]);
    return text_string(ctx, &out);
}
