/* What a reader would see in a circuit before drawing it: which nodes are supplies, where the
 * signal enters and leaves, and which parts stand. No coordinates yet. */
#ifndef IO_DRAW_SCHEMATIC_PLAN_H
#define IO_DRAW_SCHEMATIC_PLAN_H

#include "io/draw/schematic/part.h"

#define NO_PART SIZE_MAX
enum { LYING = -1 };

typedef enum { NET_SIGNAL, NET_GROUND, NET_UPPER_SUPPLY, NET_LOWER_SUPPLY } NetKind;

typedef struct {
    NetKind kind;
    IndexList parts; /* those with a pin on it, each once */
    bool sensed;     /* a controlled source's words mention it, so it must be named */
    bool terminal;   /* an input or output: it ends in an open circle where there is room */
} Net;

typedef struct {
    int upper;      /* the pin on top of a standing bipole or a transistor, or LYING */
    int gap;        /* the least distance from the upright part before it in its row */
    bool is_arm;    /* of a bridge */
    bool is_supply; /* the source of a supply node */
} Role;

typedef struct {
    const Circuit *circuit;
    Part *parts; /* in the order of their names */
    Role *roles;
    size_t count;
    Net *nets;          /* by node */
    size_t source;      /* the part that drives the input, or NO_PART */
    Node input, output; /* GROUND for none */
    bool has_opamps, has_transistors;
} Plan;

Plan plan_new(Context *ctx, const Circuit *circuit);
/* Its steps, in stance.c. */
void plan_find_supplies(Plan *plan);
void plan_find_stances(Plan *plan);
/* Stands up a string of bipoles that leads from the node through this part to a supply or to
 * ground, with no branch or source on the way. False when the part starts no such string. */
bool plan_hang(Plan *plan, size_t part, Node node);

static inline bool plan_is_diode_connected(const Part *part) {
    return part->shape == SHAPE_TRANSISTOR && part->pins[0].node == part->pins[1].node;
}

/* The first of a part's pins on the node, or its pin count. A base tied to its collector does not
 * count. */
unsigned plan_pin_on(const Part *part, Node node);
/* The node at a bipole's other end. */
Node plan_far_node(const Part *part, Node node);
/* Whether a signal that travels rightwards (heading 1) or leftwards (-1) can pass so. */
bool plan_passes(const Part *part, unsigned from, unsigned to, int heading);
/* The op-amp whose output is on the node, or NO_PART. */
size_t plan_driver(const Plan *plan, Node node);
/* The first bipole between two nodes, or NO_PART. */
size_t plan_between(const Plan *plan, Node a, Node b);
/* The op-amp whose inverting input a bipole joins to this one's, as in an instrumentation
 * amplifier; or NO_PART. */
size_t plan_partner(const Plan *plan, size_t opamp);
bool plan_is_named_output(const Plan *plan, Node node);
/* The part that shows the element of this name, or NO_PART. */
size_t plan_part_named(const Plan *plan, const char *name);

static inline bool plan_is_signal(const Plan *plan, Node node) {
    return plan->nets[node].kind == NET_SIGNAL;
}

#endif
