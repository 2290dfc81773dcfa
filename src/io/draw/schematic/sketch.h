/* Placing the parts. They go down in groups: a group grows from one part along rows of wire
 * (grow.c), and is then put, as a rigid whole, where its wires to earlier groups would be the
 * simplest (fit.c). The first group is the signal's path with all that stands on it; feedback and
 * further inputs are later groups. Nothing is ever put on room that something else has claimed. */
#ifndef IO_DRAW_SCHEMATIC_SKETCH_H
#define IO_DRAW_SCHEMATIC_SKETCH_H

#include "io/draw/schematic/plan.h"

typedef enum {
    STYLE_TIDY,   /* close together; a node's name may find no room */
    STYLE_TAGGED, /* every piece of wire has room for its node's name, so any wire may be left out
                   */
    STYLE_SHELVED /* the same, with the groups in lines like words: for large circuits */
} SketchStyle;

typedef struct {
    Plan *plan;
    SketchStyle style;
    size_t *part_group, *node_group; /* the first group that holds each, from 1; 0 for none yet */
    size_t group_count;
    IndexList order; /* the parts, as they were placed */
    ClaimList claims;
} Sketch;

typedef enum { POSTURE_LYING, POSTURE_HANGING, POSTURE_RISING, POSTURE_COUNT } Posture;

/* A way into a part: by which pin, travelling right (1) or left (-1), and how a bipole goes on. */
typedef struct {
    size_t part;
    unsigned pin;
    int heading;
    Posture posture;
} Entry;

/* In a frame of its own, where the pin of its first entry is at the origin. */
typedef struct {
    Entry seed;
    IndexList parts, nodes; /* the nodes that no earlier group holds */
    ClaimList claims;
} Group;

/* Places every part but the supplies' sources. */
Sketch sketch_new(Context *ctx, Plan *plan, SketchStyle style);
/* Adds those at the right, clear of everything. */
void sketch_add_supplies(Context *ctx, Sketch *sketch);

/* The posture that the plan gives a part, seen from one of its pins. */
Posture sketch_posture(const Sketch *sketch, size_t part, unsigned pin);
/* A grounded source that feeds op-amps waits until all else is placed, and then goes to the left.
 */
bool sketch_is_late(const Sketch *sketch, size_t part);

Group group_grow(Context *ctx, Sketch *sketch, Entry seed);
/* Makes its parts and nodes free again. */
void group_abandon(Sketch *sketch, const Group *group);

/* The lying part by which the best path leaves a node, and that path's worth: 0 when none does.
 * The path may end on a node of an earlier group, other than `start`. */
int sketch_onward(const Sketch *sketch, Node node, Node start, int heading, Entry *entry);

typedef struct {
    Spot shift;
    int cost;
    unsigned links; /* the number of earlier groups' nodes that it touches */
} Fit;

/* The best place for a group that touches others. The cost is `bound` when no place nearby costs
 * less; with a bound of INT_MAX one is always found. */
Fit group_fit(Context *ctx, const Sketch *sketch, const Group *group, int bound);
bool group_has_room(const Sketch *sketch, const Group *group, Spot shift);
/* The lanes for the wires that the fit counted on. Call it before the group's claims are added. */
ClaimList group_lanes(Context *ctx, const Sketch *sketch, const Group *group, Spot shift);

#endif
