/* A sketch as SVG. It has no style sheet and no ids, so many can stand in one HTML page. */
#include "io/draw/plot/sketch.h"
#include "io/print/escape.h"

static void write_attribute(Context *ctx, Text *out, const char *name, double length) {
    text_printf(ctx, out, " %s=\"", name);
    sketch_write_length(ctx, out, length);
    text_add_char(ctx, out, '"');
}

static void write_pair(Context *ctx, Text *out, const char *before, double first, double second) {
    text_add(ctx, out, before);
    sketch_write_length(ctx, out, first);
    text_add_char(ctx, out, ' ');
    sketch_write_length(ctx, out, second);
}

static void write_colour(Context *ctx, Text *out, const char *name, int ink) {
    text_printf(ctx, out, " %s=\"#%06lx\"", name, (unsigned long)sketch_colour(ink));
}

static void write_shape(Context *ctx, Text *out, const SketchMark *mark) {
    if (mark->kind == MARK_RING || mark->kind == MARK_DOT) {
        text_add(ctx, out, "<circle");
        write_attribute(ctx, out, "cx", mark->at.x);
        write_attribute(ctx, out, "cy", mark->at.y);
        write_attribute(ctx, out, "r", mark->size);
    } else {
        for (size_t k = 0; k < mark->spots.count; k++)
            write_pair(ctx, out, k ? "L" : "<path d=\"M", mark->spots.items[k].x,
                       mark->spots.items[k].y);
        text_add_char(ctx, out, '"');
    }
    const bool filled = mark->kind == MARK_AREA || mark->kind == MARK_DOT;
    write_colour(ctx, out, filled ? "fill" : "stroke", mark->ink);
    if (!filled && mark->width != 1) write_attribute(ctx, out, "stroke-width", mark->width);
    if (mark->dashes.dash > 0) {
        write_pair(ctx, out, " stroke-dasharray=\"", mark->dashes.dash, mark->dashes.gap);
        text_add_char(ctx, out, '"');
    }
    text_add(ctx, out, "/>\n");
}

static void write_words(Context *ctx, Text *out, const SketchMark *mark) {
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    text_add(ctx, out, "<text");
    write_attribute(ctx, out, "x", mark->upright ? -mark->at.y : mark->at.x);
    write_attribute(ctx, out, "y", mark->upright ? mark->at.x : mark->at.y);
    if (mark->upright) text_add(ctx, out, " transform=\"rotate(-90)\"");
    write_attribute(ctx, out, "font-size", mark->size);
    text_add(ctx, out, anchors[mark->alignment]);
    write_colour(ctx, out, "fill", mark->ink);
    if (mark->haloed)
        text_add(ctx, out, " stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"");
    text_add_char(ctx, out, '>');
    escape_xml(ctx, out, mark->words);
    text_add(ctx, out, "</text>\n");
}

const char *figure_to_svg(Context *ctx, const Figure *figure) {
    const PlotSketch sketch = sketch_of_figure(ctx, figure);
    Text out = {0};
    text_add(ctx, &out, "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"");
    write_attribute(ctx, &out, "width", sketch.width);
    write_attribute(ctx, &out, "height", sketch.height);
    write_pair(ctx, &out, " viewBox=\"0 0 ", sketch.width, sketch.height);
    text_add(ctx, &out,
             "\" font-family=\"Helvetica, Arial, sans-serif\" fill=\"none\" "
             "stroke-linejoin=\"round\">\n<title>");
    escape_xml(ctx, &out, figure->title);
    text_add(ctx, &out, "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    for (size_t i = 0; i < sketch.marks.count; i++) {
        const SketchMark *mark = &sketch.marks.items[i];
        (mark->kind == MARK_WORDS ? write_words : write_shape)(ctx, &out, mark);
    }
    text_add(ctx, &out, "</svg>\n");
    return text_string(ctx, &out);
}
