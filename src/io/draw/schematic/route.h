/* Wiring the placed parts. */
#ifndef IO_DRAW_SCHEMATIC_ROUTE_H
#define IO_DRAW_SCHEMATIC_ROUTE_H

#include "io/draw/schematic/sketch.h"

/* Joins the pieces of each signal node by wires, except where the wire would be long or tangled.
 * Afterwards the sketch has no lanes, and its wires do not overlap. */
void sketch_route(Context *ctx, Sketch *sketch);

/* Joins ground marks by a rail at the bottom, and supply marks by rails, where nothing is in the
 * way. The marks that the rails themselves carry are added to the list. */
typedef struct {
    Spot at, way;
    Node node;
    Label name; /* of a supply */
} RailMark;

typedef LIST(RailMark) RailMarkList;

void sketch_add_rails(Context *ctx, Sketch *sketch, RailMarkList *marks);

#endif
