/* A drawing as CircuiTikZ. Coordinates are the drawing's own pixels, at a scale that puts the
 * inputs of the package's op-amp on the grid. Words are nodes at the places that the layout kept
 * free. */
#include "io/draw/schematic/drawing.h"

static const char *const BIPOLES[ELEMENT_KIND_COUNT] = {[ELEMENT_RESISTOR] = "R",
                                                        [ELEMENT_INDUCTOR] = "L",
                                                        [ELEMENT_CAPACITOR] = "C",
                                                        [ELEMENT_IMPEDANCE] = "generic",
                                                        [ELEMENT_ADMITTANCE] = "generic",
                                                        [ELEMENT_WIRE] = "short",
                                                        [ELEMENT_VOLTAGE_SOURCE] = "V",
                                                        [ELEMENT_CURRENT_SOURCE] = "I",
                                                        [ELEMENT_VCVS] = "cV",
                                                        [ELEMENT_VCCS] = "cI",
                                                        [ELEMENT_CCVS] = "cV",
                                                        [ELEMENT_CCCS] = "cI",
                                                        [ELEMENT_LINE] = "TL",
                                                        [ELEMENT_DIODE] = "D*"};

static const char *point(Context *ctx, Spot spot) {
    return string_printf(ctx, "(%d,%d)", spot.x, -spot.y);
}

static void add_line(Context *ctx, Text *out, const char *style, Spot from, Spot to) {
    text_printf(ctx, out, "\\draw%s %s -- %s;\n", style, point(ctx, from), point(ctx, to));
}

static void add_winding_dot(Context *ctx, Text *out, Spot spot) {
    text_printf(ctx, out, "\\fill %s circle[radius=1.4pt];\n", point(ctx, spot));
}

/* From one spot to another, with an inductor's turns on the side that `bulge` points to. */
static void add_path(Context *ctx, Text *out, ElementKind kind, Stroke path, Spot bulge) {
    Spot way = spot_towards(path.from, path.to);
    bool mirrored = kind == ELEMENT_INDUCTOR && way.y * bulge.x - way.x * bulge.y < 0;
    text_printf(ctx, out, "\\draw %s to[%s%s] %s;\n", point(ctx, path.from), BIPOLES[kind],
                mirrored ? ", mirror" : "", point(ctx, path.to));
}

static void add_bipole(Context *ctx, Text *out, const Part *part) {
    Spot ends[2] = {part_pin(part, 0), part_pin(part, 1)};
    int reach = lesser(spot_distance(ends[0], part->at), spot_distance(ends[1], part->at));
    Stroke body = {part_spot(part, -reach, 0), part_spot(part, reach, 0)};
    add_path(ctx, out, part->element->kind, body, (Spot){-part->across.x, -part->across.y});
    if (!spot_equal(ends[0], body.from)) add_line(ctx, out, "", ends[0], body.from);
    if (!spot_equal(ends[1], body.to)) add_line(ctx, out, "", body.to, ends[1]);
    if (part->dotted) add_winding_dot(ctx, out, part_spot(part, -27, -7));
    if (part->metered)
        text_printf(ctx, out, "\\fill %s -- %s -- %s;\n", point(ctx, part_spot(part, 34, 0)),
                    point(ctx, part_spot(part, 26, 3)), point(ctx, part_spot(part, 26, -3)));
}

static void add_two_port(Context *ctx, Text *out, const Part *part) {
    bool is_line = part->element->kind == ELEMENT_LINE;
    for (unsigned k = 0; k < part->pin_count; k += 2) {
        int side = k ? 1 : -1;
        if (is_line) {
            text_printf(ctx, out, "\\draw %s |- %s -| %s;\n", point(ctx, part_pin(part, k / 2)),
                        point(ctx, part_spot(part, 0, 10 * side)),
                        point(ctx, part_pin(part, k / 2 + 2)));
            add_line(ctx, out, "[line width=2.5pt]", part_spot(part, -28, 10 * side),
                     part_spot(part, 28, 10 * side));
            continue;
        }
        Stroke coil = {part_spot(part, side * PITCH, -2 * PITCH),
                       part_spot(part, side * PITCH, 2 * PITCH)};
        add_path(ctx, out, ELEMENT_INDUCTOR, coil, (Spot){-side * part->along.x, 0});
        if (!spot_equal(part_pin(part, k), coil.from))
            add_line(ctx, out, "", part_pin(part, k), coil.from);
        if (!spot_equal(part_pin(part, k + 1), coil.to))
            add_line(ctx, out, "", coil.to, part_pin(part, k + 1));
        add_line(ctx, out, "", part_spot(part, 3 * side, -20), part_spot(part, 3 * side, 20));
        add_winding_dot(ctx, out, part_spot(part, 27 * side, -24));
    }
}

/* The package draws a PNP or PMOS transistor with its emitter on top, as the layout does. */
static void add_device(Context *ctx, Text *out, const Part *part, size_t number) {
    static const char *const anchors[][3] = {{"+", "-", "out"}, {"B", "C", "E"}, {"G", "D", "S"}};
    static const char *const shapes[][2] = {{"op amp"}, {"npn", "pnp"}, {"nmos", "pmos"}};
    const Element *element = part->element;
    size_t row = part->shape == SHAPE_OPAMP ? 0 : element->kind == ELEMENT_BJT ? 1 : 2;
    text_printf(ctx, out, "\\draw %s node[%s%s%s] (n%zu) {}", point(ctx, part->at),
                shapes[row][row && element->p_type], part->along.x < 0 ? ", xscale=-1" : "",
                !row && part->across.y < 0 ? ", noinv input up" : "", number);
    for (unsigned k = 0; k < COUNT_OF(anchors[row]); k++)
        text_printf(ctx, out, " (n%zu.%s) -- %s", number, anchors[row][k],
                    point(ctx, part_pin(part, k)));
    text_add(ctx, out, ";\n");
}

static void add_nodes(Context *ctx, Text *out, SpotList spots, const char *shape) {
    for (size_t i = 0; i < spots.count; i++)
        text_printf(ctx, out, "\\node[%s] at %s {};\n", shape, point(ctx, spots.items[i]));
}

static void add_marks(Context *ctx, Text *out, const Drawing *drawing) {
    for (size_t i = 0; i < drawing->grounds.count; i++) {
        Stroke ground = drawing->grounds.items[i];
        text_printf(ctx, out, "\\node[ground, scale=0.7%s] at %s {};\n",
                    ground.to.y < ground.from.y ? ", rotate=180" : "", point(ctx, ground.from));
    }
    for (size_t i = 0; i < drawing->bars.count; i++)
        add_line(ctx, out, "[thick]",
                 spot_step(drawing->bars.items[i], (Spot){-1, 0}, SUPPLY_HALF_WIDTH),
                 spot_step(drawing->bars.items[i], (Spot){1, 0}, SUPPLY_HALF_WIDTH));
    for (size_t i = 0; i < drawing->couplings.count; i++)
        text_printf(ctx, out, "\\draw[<->] %s to[bend left=25] %s;\n",
                    point(ctx, drawing->couplings.items[i].from),
                    point(ctx, drawing->couplings.items[i].to));
    add_nodes(ctx, out, drawing->dots, "circ");
    add_nodes(ctx, out, drawing->terminals, "ocirc");
}

static void add_label(Context *ctx, Text *out, Label label, const char *style) {
    static const char *const anchors[] = {"base west", "base", "base east"};
    Spot at = {label.box.left + (label.box.right - label.box.left) * (int)label.alignment / 2,
               label.box.top + BASELINE};
    text_printf(ctx, out, "\\node[%s, anchor=%s] at %s {%s};\n", style, anchors[label.alignment],
                point(ctx, at), label.phrase->latex);
}

static void add_picture(Context *ctx, Text *out, const Drawing *drawing) {
    text_add(ctx, out,
             "\\begin{circuitikz}[american, x=0.245mm, y=0.245mm, line cap=round,\n"
             "  words/.style={inner sep=0, font=\\footnotesize},\n"
             "  net/.style={words, text=blue!60!black}]\n"
             "\\ctikzset{resistors/scale=0.8, capacitors/scale=0.7, diodes/scale=0.6,\n"
             "  csources/scale=0.9, tripoles/mos style=arrows, tripoles/pmos style=nocircle}\n");
    for (size_t i = 0; i < drawing->wires.count; i++)
        add_line(ctx, out, "", drawing->wires.items[i].from, drawing->wires.items[i].to);
    for (size_t i = 0; i < drawing->part_count; i++) {
        const Part *part = &drawing->parts[i];
        if (part->shape == SHAPE_BIPOLE)
            add_bipole(ctx, out, part);
        else if (part->shape == SHAPE_TWO_PORT)
            add_two_port(ctx, out, part);
        else
            add_device(ctx, out, part, i + 1);
    }
    add_marks(ctx, out, drawing);
    for (size_t i = 0; i < drawing->labels.count; i++)
        add_label(ctx, out, drawing->labels.items[i], "words");
    for (size_t i = 0; i < drawing->names.count; i++)
        add_label(ctx, out, drawing->names.items[i].label, "net");
    text_add(ctx, out, "\\end{circuitikz}%\n");
}

/* The document's one page is cut to the picture, with no class beyond LaTeX's own. */
const char *drawing_to_circuitikz(Context *ctx, const Drawing *drawing, SchematicForm form) {
    Text out = {0};
    if (form == SCHEMATIC_FILE)
        text_add(ctx, &out,
                 "\\documentclass{article}\n\\usepackage{amsmath}\n\\usepackage{circuitikz}\n"
                 "\\newsavebox{\\schematic}\n\\begin{document}\n\\begin{lrbox}{\\schematic}%\n");
    add_picture(ctx, &out, drawing);
    if (form == SCHEMATIC_FILE)
        text_add(ctx, &out,
                 "\\end{lrbox}\n"
                 "\\pdfpagewidth=\\dimexpr\\wd\\schematic+1cm\\relax\n"
                 "\\pdfpageheight=\\dimexpr\\ht\\schematic+\\dp\\schematic+1cm\\relax\n"
                 "\\hoffset=\\dimexpr5mm-1in\\relax \\voffset=\\hoffset\n"
                 "\\shipout\\box\\schematic\n\\end{document}\n");
    return text_string(ctx, &out);
}
