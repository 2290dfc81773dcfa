/* One element's symbol on the page: where its pins, body and words are, and the room it claims.
 *
 * A symbol is described in a frame of its own, which `along` and `across` turn or mirror:
 *
 *     bipole          op-amp          transistor      two-port
 *                     1 --|-\              | 1         0 |   | 2
 *     0 --[  ]-- 1        |  >-- 2    0 --|              )| |(
 *                     0 --|+/              | 2         1 |   | 3
 */
#ifndef IO_DRAW_SCHEMATIC_PART_H
#define IO_DRAW_SCHEMATIC_PART_H

#include "io/draw/schematic/phrase.h"

/* A line whose two returns are ground is a bipole, and so is a controlled source. */
typedef enum { SHAPE_BIPOLE, SHAPE_OPAMP, SHAPE_TRANSISTOR, SHAPE_TWO_PORT } PartShape;

/* What a pin carries with it. */
typedef enum {
    MARK_NONE,
    MARK_GROUND,
    MARK_SUPPLY, /* a bar, and the node's name beyond it */
    MARK_TAG     /* a longer lead, with room for the node's name beside it */
} PinMark;

typedef struct {
    Node node;
    PinMark mark;
    const Phrase *name; /* of the node */
} Pin;

typedef struct {
    const Element *element;
    PartShape shape;
    unsigned pin_count;
    Pin pins[MAX_PINS];
    const Phrase *name, *value; /* the value may be NULL */
    bool dotted;                /* a coupled inductor: the dot is at pin 0 */
    bool metered;               /* its current controls a source: an arrow shows which way */

    Spot at, along, across;
    bool marked_on_top; /* a two-port's words then go higher */
    int side;           /* of an upright bipole's words: -1 for the left, 1 for the right */
} Part;

typedef enum {
    CLAIM_SOLID, /* a body, a lead or words: nothing else may touch it */
    CLAIM_WIRE,  /* a wire or a pin: only its own node may touch it */
    CLAIM_LANE,  /* the same, but only kept free for a wire to come */
    CLAIM_AHEAD, /* a lane that lasts only while its group grows */
    CLAIM_ROOM   /* a lane that lasts until what it waits for has found its place */
} ClaimKind;

typedef struct {
    Box box;
    ClaimKind kind;
    Node node;
    const Part *part;   /* whose it is, or NULL */
    const Pin *mark_of; /* for the room that a pin's mark takes, else NULL */
} Claim;

typedef LIST(Claim) ClaimList;
typedef LIST(Label) LabelList;

enum { GROUND_HALF_WIDTH = 10, GROUND_DEPTH = 18, SUPPLY_HALF_WIDTH = 8 };

/* Not for a coupling, which has no pins. */
Part part_new(Context *ctx, const Circuit *circuit, const Element *element);

/* From the symbol's frame to the page. */
Spot part_spot(const Part *part, int x, int y);
/* Where wires meet a pin; where its lead meets the symbol; and the way from that to this. */
Spot part_pin(const Part *part, unsigned pin);
Spot part_root(const Part *part, unsigned pin);
Spot part_facing(const Part *part, unsigned pin);
/* The way that a ground or supply mark points. */
Spot part_mark_direction(const Part *part, unsigned pin);

void part_add_labels(Context *ctx, const Part *part, LabelList *labels);
/* The node's name at a MARK_SUPPLY or MARK_TAG. */
Label part_pin_label(const Part *part, unsigned pin);
void part_add_claims(Context *ctx, const Part *part, ClaimList *claims);

static inline bool claims_clash(Claim a, Claim b) {
    return box_meets(a.box, b.box) &&
           (a.kind == CLAIM_SOLID || b.kind == CLAIM_SOLID || a.node != b.node);
}

static inline Claim claim_lane(ClaimKind kind, Spot from, Spot to, Node node) {
    return (Claim){.box = box_between(from, to), .kind = kind, .node = node};
}

static inline Claim claim_solid(Box box) {
    return (Claim){.box = box, .kind = CLAIM_SOLID};
}

static inline Claim claim_wire(Spot from, Spot to, Node node) {
    return (Claim){.box = box_between(from, to), .kind = CLAIM_WIRE, .node = node};
}

/* The room for a ground symbol that points that way. */
Box part_ground_box(Spot at, Spot way);

/* Whether the claim clashes with none of them. */
bool claims_admit(ClaimList claims, Claim claim);
/* Takes out those of this kind and node. */
void claims_release(ClaimList *claims, ClaimKind kind, Node node);
Box claims_bounds(ClaimList claims);

#endif
