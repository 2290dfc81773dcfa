/* A finished schematic as geometry, which svg.c and circuitikz.c only have to spell.
 *
 * Two things are connected exactly when a wire's end or a pin lies on the other, when both carry a
 * ground symbol, or when both carry the same name. Wires that merely cross are not. */
#ifndef IO_DRAW_SCHEMATIC_DRAWING_H
#define IO_DRAW_SCHEMATIC_DRAWING_H

#include "io/draw/schematic/route.h"
#include "io/draw/schematic/schematic.h"

typedef struct {
    Spot from, to;
} Stroke;

typedef struct {
    Label label;
    Spot on; /* the point of the wire that it names */
} NodeName;

typedef LIST(Spot) SpotList;
typedef LIST(Stroke) StrokeList;

typedef struct {
    const char *title; /* or NULL */
    const Part *parts;
    size_t part_count;
    StrokeList wires;
    StrokeList grounds; /* from a point on the node, one pixel in the way that the symbol points */
    StrokeList couplings; /* the ends of an arc between two windings */
    SpotList dots, terminals, bars;
    LIST(NodeName) names;
    LabelList labels; /* all other words */
    Box bounds;
} Drawing;

/* NULL past the limits of schematic.h. */
const Drawing *drawing_new(Context *ctx, const Circuit *circuit);

/* Its steps, in naming.c. Terminals come before the rails, and the other names after them. False
 * when a name without which the drawing would be untrue has found no room. */
void drawing_add_terminals(Context *ctx, Drawing *drawing, Sketch *sketch);
bool drawing_add_names(Context *ctx, Drawing *drawing, Sketch *sketch);

const char *drawing_to_svg(Context *ctx, const Drawing *drawing, SchematicForm form);
const char *drawing_to_circuitikz(Context *ctx, const Drawing *drawing, SchematicForm form);

enum { COUPLING_RISE = 10 };

#endif
