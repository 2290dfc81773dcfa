/* A sketch as a TikZ picture, 12 cm wide. */
#include "io/draw/plot/sketch.h"
#include "io/print/escape.h"

#define POINTS_PER_PIXEL 0.55

enum { SPOTS_PER_LINE = 6 };

static void write_points(Context *ctx, Text *out, const char *before, double pixels) {
    text_add(ctx, out, before);
    sketch_write_length(ctx, out, pixels * POINTS_PER_PIXEL);
    text_add(ctx, out, "pt");
}

static void write_spot(Context *ctx, Text *out, Spot spot) {
    text_add_char(ctx, out, '(');
    sketch_write_length(ctx, out, spot.x);
    text_add_char(ctx, out, ',');
    sketch_write_length(ctx, out, spot.y);
    text_add_char(ctx, out, ')');
}

static void write_shape(Context *ctx, Text *out, const SketchMark *mark) {
    const bool filled = mark->kind == MARK_AREA || mark->kind == MARK_DOT;
    text_printf(ctx, out, "\\%s[ink%d", filled ? "fill" : "draw", mark->ink - INK_WHITE);
    if (!filled) write_points(ctx, out, ", line width=", mark->width);
    if (mark->dashes.dash > 0) {
        write_points(ctx, out, ", dash pattern=on ", mark->dashes.dash);
        write_points(ctx, out, " off ", mark->dashes.gap);
    }
    text_add(ctx, out, "] ");
    for (size_t k = 0; k < mark->spots.count; k++) {
        if (k) text_add(ctx, out, k % SPOTS_PER_LINE ? " -- " : "\n  -- ");
        write_spot(ctx, out, mark->spots.items[k]);
    }
    if (mark->spots.count == 0) {
        write_spot(ctx, out, mark->at);
        write_points(ctx, out, " circle (", mark->size);
        text_add_char(ctx, out, ')');
    }
    text_add(ctx, out, ";\n");
}

static void write_words(Context *ctx, Text *out, const SketchMark *mark) {
    static const char *const anchors[] = {"base west", "base", "base east"};
    text_printf(ctx, out, "\\node[text=ink%d, anchor=%s%s%s", mark->ink - INK_WHITE,
                anchors[mark->alignment], mark->upright ? ", rotate=90" : "",
                mark->haloed ? ", fill=white" : "");
    text_printf(ctx, out, ", font=\\fontsize{%ld}{9}\\sffamily] at ",
                lround(fmax(mark->size * POINTS_PER_PIXEL, 5)));
    write_spot(ctx, out, mark->at);
    text_add(ctx, out, " {");
    escape_latex(ctx, out, mark->words);
    text_add(ctx, out, "};\n");
}

const char *figure_to_tikz(Context *ctx, const Figure *figure) {
    const PlotSketch sketch = sketch_of_figure(ctx, figure);
    Text out = {0};
    text_add(ctx, &out,
             "\\begin{tikzpicture}[x=0.55pt, y=-0.55pt, line join=round, inner sep=0.3pt]\n");
    uint64_t defined = 0;
    for (size_t i = 0; i < sketch.marks.count; i++) {
        const SketchMark *mark = &sketch.marks.items[i];
        const int number = mark->ink - INK_WHITE;
        if (!(defined >> number & 1))
            text_printf(ctx, &out, "\\definecolor{ink%d}{HTML}{%06lX}\n", number,
                        (unsigned long)sketch_colour(mark->ink));
        defined |= (uint64_t)1 << number;
        (mark->kind == MARK_WORDS ? write_words : write_shape)(ctx, &out, mark);
    }
    text_add(ctx, &out, "\\end{tikzpicture}\n");
    return text_string(ctx, &out);
}
