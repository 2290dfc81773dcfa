/* A drawing as SVG. Each symbol is a path in its part's own frame (see part.h). */
#include "io/draw/schematic/drawing.h"

#include "io/print/escape.h"

enum { SUBSCRIPT_DROP = 3, SIGN_SIZE = 3 };

#define CIRCLE "M-16 0a16 16 0 0 0 32 0a16 16 0 0 0-32 0"
#define DIAMOND "M-19 0L0-19L19 0L0 19Z"
#define ARROW_SHAFT "M-10 0H3"
#define ARROW_HEAD "M10 0L2-3.5V3.5Z"
#define RECTANGLE "M-20-8H20V8H-20Z"
#define BJT "M-28 0H-18M-18-5L0-16V-20M-18 5L0 16V20"
#define MOSFET "M-28 0H-22M-22-10V10M-17-9H0V-20M-17 9H0V20"

typedef struct {
    const char *outline;
    const char *filled; /* or NULL */
} Glyph;

static const Glyph GLYPHS[ELEMENT_KIND_COUNT] = {
    [ELEMENT_RESISTOR] = {"M-21 0H-18L-15-7L-9 7L-3-7L3 7L9-7L15 7L18 0H21", NULL},
    [ELEMENT_INDUCTOR] = {"M-20 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0",
                          NULL},
    [ELEMENT_CAPACITOR] = {"M-4-12V12M4-12V12", NULL},
    [ELEMENT_IMPEDANCE] = {RECTANGLE, NULL},
    [ELEMENT_ADMITTANCE] = {RECTANGLE, NULL},
    [ELEMENT_WIRE] = {"M-12 0H12", NULL},
    [ELEMENT_VOLTAGE_SOURCE] = {CIRCLE, NULL},
    [ELEMENT_CURRENT_SOURCE] = {CIRCLE ARROW_SHAFT, ARROW_HEAD},
    [ELEMENT_VCVS] = {DIAMOND, NULL},
    [ELEMENT_VCCS] = {DIAMOND ARROW_SHAFT, ARROW_HEAD},
    [ELEMENT_CCVS] = {DIAMOND, NULL},
    [ELEMENT_CCCS] = {DIAMOND ARROW_SHAFT, ARROW_HEAD},
    [ELEMENT_OPAMP] = {"M-35-37L35 0L-35 37Z", NULL},
    [ELEMENT_TRANSFORMER] =
        {"M-20-20a8 5 0 0 1 0 10a8 5 0 0 1 0 10a8 5 0 0 1 0 10a8 5 0 0 1 0 10"
         "M20-20a8 5 0 0 0 0 10a8 5 0 0 0 0 10a8 5 0 0 0 0 10a8 5 0 0 0 0 10"
         "M-3-20V20M3-20V20",
         "M-29-24a2 2 0 0 0 4 0a2 2 0 0 0-4 0M25-24a2 2 0 0 0 4 0a2 2 0 0 0-4 0"},
    [ELEMENT_LINE] = {"M-32 0H-30M-26-8H26a4 8 0 0 1 0 16H-26a4 8 0 0 1 0-16M26-8a4 8 0 0 0 0 16"
                      "M26 0H32",
                      NULL},
    [ELEMENT_DIODE] = {"M8-9V9", "M-8-8L8 0L-8 8Z"},
    [ELEMENT_BJT] = {BJT, "M-19-13h2V13h-2ZM-1 15.4L-9.5 14L-6 8.4Z"},
    [ELEMENT_MOSFET] = {MOSFET, "M-18-13h2V13h-2ZM-1 9L-9 5.5V12.5Z"}};

static Glyph glyph_of(const Part *part) {
    const Element *element = part->element;
    if (element->kind == ELEMENT_LINE && part->shape == SHAPE_TWO_PORT)
        return (Glyph){"M-40-20V-10H40V-20M-40 20V10H40V20", "M-28-12H28v4H-28ZM-28 8H28v4H-28Z"};
    if (element->kind == ELEMENT_BJT && element->p_type)
        return (Glyph){BJT, "M-19-13h2V13h-2ZM-15 6.8L-6.5 8.2L-10 13.8Z"};
    if (element->kind == ELEMENT_MOSFET && element->p_type)
        return (Glyph){MOSFET, "M-18-13h2V13h-2ZM-14 9L-6 5.5V12.5Z"};
    return GLYPHS[element->kind];
}

static void add_stroke(Context *ctx, Text *out, Spot from, Spot to) {
    text_printf(ctx, out, "M%d %dL%d %d", from.x, from.y, to.x, to.y);
}

/* Signs stay upright however their symbol is turned. */
static void add_signs(Context *ctx, Text *out, Spot plus, Spot minus) {
    text_printf(ctx, out, "M%d %dh%dM%d %dv%dM%d %dh%d", plus.x - SIGN_SIZE, plus.y, 2 * SIGN_SIZE,
                plus.x, plus.y - SIGN_SIZE, 2 * SIGN_SIZE, minus.x - SIGN_SIZE, minus.y,
                2 * SIGN_SIZE);
}

static void add_leads(Context *ctx, Text *out, const Part *part) {
    ElementKind kind = part->element->kind;
    text_add(ctx, out, "<path d=\"");
    for (unsigned k = 0; k < part->pin_count; k++)
        add_stroke(ctx, out, part_root(part, k), part_pin(part, k));
    if (kind == ELEMENT_OPAMP)
        add_signs(ctx, out, part_spot(part, -26, PITCH - 1), part_spot(part, -26, 1 - PITCH));
    if (kind == ELEMENT_VOLTAGE_SOURCE || kind == ELEMENT_VCVS || kind == ELEMENT_CCVS)
        add_signs(ctx, out, part_spot(part, -7, 0), part_spot(part, 8, 0));
    text_add(ctx, out, "\"/>");
}

static void add_part(Context *ctx, Text *out, const Part *part) {
    Glyph glyph = glyph_of(part);
    add_leads(ctx, out, part);
    text_printf(ctx, out, "<g transform=\"matrix(%d %d %d %d %d %d)\"><path d=\"%s\"/>",
                part->along.x, part->along.y, part->across.x, part->across.y, part->at.x,
                part->at.y, glyph.outline);
    if (glyph.filled || part->dotted || part->metered)
        text_printf(ctx, out, "<path d=\"%s%s%s\" fill=\"currentColor\" stroke-width=\".6\"/>",
                    glyph.filled ? glyph.filled : "",
                    part->dotted ? "M-29-7a2 2 0 0 0 4 0a2 2 0 0 0-4 0" : "",
                    part->metered ? "M33 0L25-3.5V3.5Z" : "");
    text_add(ctx, out, "</g>\n");
}

static void add_ground(Context *ctx, Text *out, Stroke ground) {
    Spot at = ground.from;
    int way = ground.to.y - at.y;
    text_printf(ctx, out, "M%d %dv%dm-10 0h20m-16 %dh12m-8 %dh4", at.x, at.y,
                way * (GROUND_DEPTH - 8), way * 4, way * 4);
}

static void add_coupling(Context *ctx, Text *out, Stroke arc) {
    text_printf(
        ctx, out,
        "<path d=\"M%d %dQ%d %d %d %dm-3-6l3 6h-7M%d %dm3-6l-3 6h7\" stroke-width=\"1\"/>\n",
        arc.from.x, arc.from.y, (arc.from.x + arc.to.x) / 2, arc.from.y - 2 * COUPLING_RISE,
        arc.to.x, arc.to.y, arc.from.x, arc.from.y);
}

static void add_wires(Context *ctx, Text *out, const Drawing *drawing) {
    text_add(ctx, out, "<path d=\"M0 0");
    for (size_t i = 0; i < drawing->wires.count; i++)
        add_stroke(ctx, out, drawing->wires.items[i].from, drawing->wires.items[i].to);
    for (size_t i = 0; i < drawing->grounds.count; i++)
        add_ground(ctx, out, drawing->grounds.items[i]);
    for (size_t i = 0; i < drawing->bars.count; i++)
        text_printf(ctx, out, "M%d %dh%d", drawing->bars.items[i].x - SUPPLY_HALF_WIDTH,
                    drawing->bars.items[i].y, 2 * SUPPLY_HALF_WIDTH);
    text_add(ctx, out, "\"/>\n");
    for (size_t i = 0; i < drawing->couplings.count; i++)
        add_coupling(ctx, out, drawing->couplings.items[i]);
}

static void add_circles(Context *ctx, Text *out, SpotList spots, const char *attributes) {
    for (size_t i = 0; i < spots.count; i++)
        text_printf(ctx, out, "<circle cx=\"%d\" cy=\"%d\" %s/>\n", spots.items[i].x,
                    spots.items[i].y, attributes);
}

static void add_label(Context *ctx, Text *out, Label label) {
    static const char *const anchors[] = {"start", "middle", "end"};
    int x = label.box.left + (label.box.right - label.box.left) * (int)label.alignment / 2,
        drop = 0;
    text_printf(ctx, out, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">", x,
                label.box.top + BASELINE, anchors[label.alignment]);
    for (size_t i = 0; i < label.phrase->spans.count; i++) {
        Span span = label.phrase->spans.items[i];
        int wanted = span.style == SPAN_SUBSCRIPT ? SUBSCRIPT_DROP : 0;
        text_add(ctx, out, span.style == SPAN_ITALIC ? "<tspan font-style=\"italic\"" : "<tspan");
        if (wanted) text_printf(ctx, out, " font-size=\"%d\"", SUBSCRIPT_SIZE);
        if (wanted != drop) text_printf(ctx, out, " dy=\"%d\"", wanted - drop);
        drop = wanted;
        text_add_char(ctx, out, '>');
        escape_xml(ctx, out, span.text);
        text_add(ctx, out, "</tspan>");
    }
    text_add(ctx, out, "</text>\n");
}

static void add_words(Context *ctx, Text *out, const Drawing *drawing) {
    text_printf(ctx, out,
                "<g fill=\"currentColor\" font-size=\"%d\" xml:space=\"preserve\" "
                "font-family=\"Helvetica, Arial, sans-serif\">\n",
                FONT_SIZE);
    for (size_t i = 0; i < drawing->labels.count; i++)
        add_label(ctx, out, drawing->labels.items[i]);
    text_add(ctx, out, "<g class=\"nodes\" fill=\"#1f77b4\">\n");
    for (size_t i = 0; i < drawing->names.count; i++)
        add_label(ctx, out, drawing->names.items[i].label);
    text_add(ctx, out, "</g>\n</g>\n");
}

static void add_opening(Context *ctx, Text *out, const Drawing *drawing, SchematicForm form) {
    Box box = drawing->bounds;
    int width = box.right - box.left, height = box.bottom - box.top;
    text_printf(ctx, out,
                "<svg %s class=\"schematic\" role=\"img\" width=\"%d\" height=\"%d\" "
                "viewBox=\"%d %d %d %d\">\n<title>",
                form == SCHEMATIC_FILE ? "xmlns=\"http://www.w3.org/2000/svg\" color=\"#000\""
                                       : "style=\"max-width:100%;height:auto\"",
                width, height, box.left, box.top, width, height);
    escape_xml(ctx, out, drawing->title ? drawing->title : "Schematic");
    text_add(ctx, out, "</title>\n");
    if (form == SCHEMATIC_FILE)
        text_printf(ctx, out,
                    "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n",
                    box.left, box.top, width, height);
}

const char *drawing_to_svg(Context *ctx, const Drawing *drawing, SchematicForm form) {
    Text out = {0};
    add_opening(ctx, &out, drawing, form);
    text_add(ctx, &out,
             "<g fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.5\" "
             "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n");
    add_wires(ctx, &out, drawing);
    for (size_t i = 0; i < drawing->part_count; i++) add_part(ctx, &out, &drawing->parts[i]);
    add_circles(ctx, &out, drawing->dots, "r=\"2.2\" fill=\"currentColor\"");
    add_circles(ctx, &out, drawing->terminals, "r=\"3\" fill=\"#fff\"");
    text_add(ctx, &out, "</g>\n");
    add_words(ctx, &out, drawing);
    text_add(ctx, &out, "</svg>\n");
    return text_string(ctx, &out);
}
