/* Node names. Each piece of a node gets its name once, beside a wire or at an open terminal. Where
 * a node is in several pieces, the names are what connects them. */
#include <limits.h>

#include "io/draw/schematic/drawing.h"

#include "cas/base/partition.h"

enum { NAME_GAP = 4, TERMINAL_GAP = 8, NAME_CLEARANCE = 2, STUB = 2 * PITCH };

/* The wires and pins of one node that touch each other. */
typedef struct {
    Node node;
    ClaimList claims;
    const Phrase *name;
    bool alone; /* the node has no other piece */
} Piece;

typedef LIST(Piece) PieceList;

static void add_pieces(Context *ctx, Piece whole, PieceList *pieces) {
    ClaimList claims = whole.claims;
    Partition touching = partition_new(ctx, claims.count);
    size_t count = claims.count;
    for (size_t i = 0; i < claims.count; i++)
        for (size_t k = 0; k < i; k++)
            if (box_meets(claims.items[i].box, claims.items[k].box))
                count -= partition_join(touching, i, k);
    for (size_t i = 0; i < claims.count; i++) {
        if (partition_find(touching, i) != i) continue;
        Piece piece = {whole.node, {0}, whole.name, count == 1};
        for (size_t k = i; k < claims.count; k++)
            if (partition_find(touching, k) == i) LIST_PUSH(ctx, piece.claims, claims.items[k]);
        LIST_PUSH(ctx, *pieces, piece);
    }
}

static PieceList signal_pieces(Context *ctx, const Sketch *sketch) {
    const Circuit *circuit = sketch->plan->circuit;
    ClaimList *by_node = NEW_ARRAY(ctx, ClaimList, circuit->nodes.count);
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    PieceList pieces = {0};
    for (size_t i = 0; i < sketch->claims.count; i++)
        if (sketch->claims.items[i].kind == CLAIM_WIRE)
            LIST_PUSH(ctx, by_node[sketch->claims.items[i].node], sketch->claims.items[i]);
    for (size_t i = 0; i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        if (plan_is_signal(sketch->plan, node))
            add_pieces(ctx, (Piece){node, by_node[node], phrase_of_node(ctx, circuit, node), true},
                       &pieces);
    }
    return pieces;
}

static bool holds(const Piece *piece, Spot spot) {
    for (size_t i = 0; i < piece->claims.count; i++)
        if (box_meets(piece->claims.items[i].box, box_between(spot, spot))) return true;
    return false;
}

static bool has_room(const Sketch *sketch, Label label) {
    return claims_admit(sketch->claims, claim_solid(box_grown(label.box, NAME_CLEARANCE)));
}

static void add_name(Context *ctx, Drawing *drawing, Sketch *sketch, NodeName name) {
    LIST_PUSH(ctx, drawing->names, name);
    LIST_PUSH(ctx, sketch->claims, claim_solid(name.label.box));
}

/* A stub from the spot, an open circle, and the name beyond it. */
static bool try_terminal(Context *ctx, Drawing *drawing, Sketch *sketch, const Piece *piece,
                         Stroke stub, int side) {
    Spot top = {stub.to.x + side * TERMINAL_GAP, stub.to.y - LINE_HEIGHT / 2};
    Label label = phrase_place(piece->name, top, side > 0 ? ALIGN_LEFT : ALIGN_RIGHT);
    Claim wire = claim_wire(stub.from, stub.to, piece->node);
    if (!has_room(sketch, label) || !claims_admit(sketch->claims, wire)) return false;
    Box beyond = box_between(spot_step(stub.from, (Spot){side, 0}, 2 * NAME_GAP), stub.to);
    if (!spot_equal(stub.from, stub.to) &&
        !claims_admit(sketch->claims, claim_solid(box_grown(beyond, NAME_GAP))))
        return false;
    LIST_PUSH(ctx, sketch->claims, wire);
    LIST_PUSH(ctx, drawing->terminals, stub.to);
    add_name(ctx, drawing, sketch, (NodeName){label, stub.to});
    return true;
}

/* The height at which a terminal leaves a piece: that of its op-amp or first pin, or midway
 * between the first two, as at the input of a power divider. */
static int terminal_level(const Plan *plan, const Piece *piece, int side) {
    const Claim *claims = piece->claims.items;
    size_t driver = plan_driver(plan, piece->node);
    if (driver != NO_PART) return plan->parts[driver].at.y;
    bool forked = side < 0 && piece->claims.count > 1 && claims[0].part && claims[1].part &&
                  claims[0].part->along.x && claims[1].part->along.x &&
                  claims[0].part->element->kind == ELEMENT_LINE;
    return forked ? grid_floor((claims[0].box.top + claims[1].box.top) / 2) : claims[0].box.top;
}

static bool try_terminals(Context *ctx, Drawing *drawing, Sketch *sketch, const Piece *piece,
                          int side) {
    Box box = claims_bounds(piece->claims);
    int x = side > 0 ? box.right : box.left, level = terminal_level(sketch->plan, piece, side);
    bool bare = piece->claims.count == 1 && piece->claims.items[0].part->along.x;
    for (int y = box.top - PITCH; y <= box.bottom; y += PITCH) {
        Spot from = {x, y < box.top ? level : y};
        if (!holds(piece, from)) continue;
        for (int length = bare ? 0 : STUB; length <= 3 * STUB; length += PITCH) {
            Stroke stub = {from, {x + side * length, from.y}};
            if (try_terminal(ctx, drawing, sketch, piece, stub, side)) return true;
        }
    }
    return false;
}

static const Claim *tag_of(const Piece *piece, unsigned *pin) {
    for (size_t i = 0; i < piece->claims.count; i++) {
        const Claim *claim = &piece->claims.items[i];
        for (*pin = 0; claim->part && *pin < claim->part->pin_count; ++*pin)
            if (claim->part->pins[*pin].mark == MARK_TAG &&
                spot_equal(part_pin(claim->part, *pin), (Spot){claim->box.left, claim->box.top}))
                return claim;
    }
    return NULL;
}

void drawing_add_terminals(Context *ctx, Drawing *drawing, Sketch *sketch) {
    if (sketch->style != STYLE_TIDY) return;
    PieceList pieces = signal_pieces(ctx, sketch);
    Box all = claims_bounds(sketch->claims);
    for (size_t i = 0; i < pieces.count; i++) {
        const Piece *piece = &pieces.items[i];
        if (!sketch->plan->nets[piece->node].terminal && piece->claims.count > 1) continue;
        Box box = claims_bounds(piece->claims);
        int side = box.left + box.right < all.left + all.right ? -1 : 1;
        if (piece->node == sketch->plan->output) side = 1;
        if (!try_terminals(ctx, drawing, sketch, piece, side) && piece->claims.count == 1)
            try_terminals(ctx, drawing, sketch, piece, -side);
    }
}

/* Above a spot, at its upper corners, beside it, below it; in that order of liking. */
enum { POSITIONS = 8 };

static Label label_near(const Phrase *name, Spot spot, int position) {
    static const Spot ways[POSITIONS] = {{0, -1}, {1, -1}, {-1, -1}, {1, 0},
                                         {-1, 0}, {1, 1},  {-1, 1},  {0, 1}};
    Spot way = ways[position];
    Spot top = {spot.x + way.x * (NAME_GAP + 1),
                spot.y - LINE_HEIGHT / 2 + way.y * (NAME_GAP + LINE_HEIGHT / 2 + 1)};
    return phrase_place(name, top, way.x > 0 ? ALIGN_LEFT : way.x ? ALIGN_RIGHT : ALIGN_CENTRE);
}

/* Whether another node's wire is so near that the name might be taken for its own. */
static bool is_ambiguous(const Sketch *sketch, Label label, Node node) {
    Box near = box_grown(label.box, NAME_GAP + 3);
    for (size_t i = 0; i < sketch->claims.count; i++) {
        const Claim *claim = &sketch->claims.items[i];
        if (claim->kind == CLAIM_WIRE && claim->node != node && box_meets(claim->box, near))
            return true;
    }
    return false;
}

/* A name is best over the middle of the node's first wire. */
static Spot favourite_spot(const Piece *piece) {
    Box row = piece->claims.items[0].box;
    for (size_t i = 0; i < piece->claims.count; i++) {
        Box box = piece->claims.items[i].box;
        if (box.top == box.bottom && box_meets(box, row)) row = box_union(row, box);
    }
    return (Spot){(row.left + row.right) / 2, row.top};
}

static bool find_room(const Sketch *sketch, const Piece *piece, NodeName *name) {
    Spot favourite = favourite_spot(piece);
    int least = INT_MAX;
    for (size_t i = 0; i < piece->claims.count; i++) {
        Box box = piece->claims.items[i].box;
        for (int y = box.top; y <= box.bottom; y += PITCH / 2)
            for (int x = box.left; x <= box.right; x += PITCH / 2)
                for (int position = 0; position < POSITIONS; position++) {
                    int cost = spot_distance((Spot){x, y}, favourite) + position * (PITCH + 2);
                    Label label = label_near(piece->name, (Spot){x, y}, position);
                    if (cost >= least || !has_room(sketch, label)) continue;
                    if (is_ambiguous(sketch, label, piece->node)) continue;
                    least = cost;
                    *name = (NodeName){label, {x, y}};
                }
    }
    return least != INT_MAX;
}

static bool is_named(const Drawing *drawing, const Piece *piece) {
    for (size_t i = 0; i < drawing->names.count; i++)
        if (string_equal(drawing->names.items[i].label.phrase->latex, piece->name->latex) &&
            holds(piece, drawing->names.items[i].on))
            return true;
    return false;
}

bool drawing_add_names(Context *ctx, Drawing *drawing, Sketch *sketch) {
    PieceList pieces = signal_pieces(ctx, sketch);
    for (size_t i = 0; i < pieces.count; i++) {
        const Piece *piece = &pieces.items[i];
        NodeName name;
        unsigned pin;
        const Claim *tag = tag_of(piece, &pin);
        if (tag) {
            name = (NodeName){part_pin_label(tag->part, pin), part_pin(tag->part, pin)};
            LIST_PUSH(ctx, drawing->names, name);
            if (piece->claims.count == 1) LIST_PUSH(ctx, drawing->terminals, name.on);
        } else if (is_named(drawing, piece)) {
            continue;
        } else if (find_room(sketch, piece, &name)) {
            add_name(ctx, drawing, sketch, name);
        } else if (!piece->alone || sketch->plan->nets[piece->node].sensed) {
            return false;
        }
    }
    return true;
}
