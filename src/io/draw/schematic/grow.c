/* Growing a group. Each pin of a placed part starts a row: a level wire of its node. What stands on
 * that node slides along the row to the first place where it fits, and starts rows of its own at
 * once. Then one lying part continues each row, the most promising row first.
 *
 *     +--[R1]--+----+--[R2]--+
 *     |        |    |        |
 *    (V)      [C1] [L1]     [C2]
 *
 * A part that finds its row blocked is left for a later group. */
#include "io/draw/schematic/sketch.h"

enum { LEG_GAP = 3 * PITCH, PAIR_GAP = 8 * PITCH, LONGEST_SLIDE = 40 * PITCH };
enum { FEEDBACK_ROOM = 7 * PITCH };
enum { ONWARD_NAME_ROOM = 2 * PITCH - 12 };

/* How far a group may grow on a shelf. */
static const Box SHELF = {-10 * PITCH, -10 * PITCH, 56 * PITCH, 10 * PITCH};

typedef struct {
    Node node;
    Spot start;
    int end; /* the x that its wire has reached */
    int heading;
    int blocked;    /* the way, up (-1) or down (1), in which its own part lies; else 0 */
    bool legs_only; /* nothing lying continues it */
    bool has_legs;
    int worth; /* of its way onward */
} Row;

typedef struct {
    Context *ctx;
    Sketch *sketch;
    Plan *plan;
    Group group;
    Node start;
    LIST(Row) waiting;
    ClaimList trial;
} Growth;

/* Another transistor whose same pin is on the same node, or NO_PART. */
static size_t twin_of(const Plan *plan, size_t index, unsigned pin) {
    const Part *part = &plan->parts[index];
    Node node = part->pins[pin].node;
    for (size_t i = 0; plan_is_signal(plan, node) && i < plan->nets[node].parts.count; i++) {
        const Part *other = &plan->parts[plan->nets[node].parts.items[i]];
        if (other != part && other->shape == SHAPE_TRANSISTOR && other->pins[pin].node == node &&
            other->element->p_type == part->element->p_type)
            return plan->nets[node].parts.items[i];
    }
    return NO_PART;
}

/* The transistors of a pair turn their backs on each other; those of a mirror face each other. */
static int transistor_heading(const Growth *growth, Entry entry) {
    size_t pair = twin_of(growth->plan, entry.part, 2),
           mirror = twin_of(growth->plan, entry.part, 0);
    if (entry.pin == 0) return entry.heading;
    if (pair != NO_PART && growth->sketch->part_group[pair]) return -1;
    return mirror != NO_PART && !growth->sketch->part_group[mirror] ? -1 : 1;
}

/* The inverting input is on top, with its feedback over the op-amp, unless it is grounded, or the
 * other input has feedback too (Sallen-Key), or it faces that of a second op-amp below. */
static bool has_plus_on_top(const Growth *growth, size_t index) {
    const Plan *plan = growth->plan;
    const Part *opamp = &plan->parts[index];
    Node plus = opamp->pins[0].node, minus = opamp->pins[1].node;
    size_t partner = plan_partner(plan, index);
    if (minus == GROUND) return true;
    if (partner != NO_PART) return !growth->sketch->part_group[partner];
    for (size_t i = 0; plus != GROUND && i < plan->nets[plus].parts.count; i++) {
        const Part *part = &plan->parts[plan->nets[plus].parts.items[i]];
        Node before = plan_far_node(part, plus);
        if (part->shape == SHAPE_BIPOLE && before != GROUND &&
            plan_between(plan, before, opamp->pins[2].node) != NO_PART)
            return true;
    }
    return false;
}

static void orient(const Growth *growth, Entry entry) {
    Part *part = &growth->plan->parts[entry.part];
    int forwards = entry.pin == 0 ? 1 : -1;
    part->along = (Spot){1, 0};
    part->across = (Spot){0, 1};
    part->side = entry.heading;
    if (part->shape == SHAPE_OPAMP) {
        if (has_plus_on_top(growth, entry.part)) part->across.y = -1;
    } else if (part->shape == SHAPE_TRANSISTOR) {
        part->along.x = transistor_heading(growth, entry);
        if (part->element->p_type) part->across.y = -1;
    } else if (part->shape == SHAPE_TWO_PORT) {
        part->along.x = entry.pin < 2 ? entry.heading : -entry.heading;
        if (entry.pin % 2) part->across.y = -1;
    } else if (entry.posture == POSTURE_LYING) {
        part->along.x = forwards * entry.heading;
    } else {
        part->along = (Spot){0, entry.posture == POSTURE_HANGING ? forwards : -forwards};
        /* Coupled windings face each other: the first ends a group, and the second starts one. */
        if (part->dotted) part->side = growth->group.parts.count ? -1 : 1;
        if (entry.part == growth->plan->source) part->side = -1;
        part->across = (Spot){part->dotted ? part->side : -1, 0};
    }
}

/* Turns and marks a part, with the entry's pin at the origin. */
static void pose(const Growth *growth, Entry entry) {
    Part *part = &growth->plan->parts[entry.part];
    bool tags = growth->sketch->style != STYLE_TIDY, first = !growth->group.parts.count;
    orient(growth, entry);
    part->at = (Spot){0, 0};
    part->marked_on_top = false;
    for (unsigned k = 0; k < part->pin_count; k++) {
        Pin *pin = &part->pins[k];
        if (pin->node == GROUND)
            pin->mark = MARK_GROUND;
        else if (!plan_is_signal(growth->plan, pin->node))
            pin->mark =
                part_facing(part, k).y && part->shape != SHAPE_TWO_PORT ? MARK_SUPPLY : MARK_TAG;
        else
            pin->mark = tags && (first || k != entry.pin) ? MARK_TAG : MARK_NONE;
        part->marked_on_top |= pin->mark != MARK_NONE && part_facing(part, k).y < 0;
    }
    part->at = spot_step(part->at, part_pin(part, entry.pin), -1);
}

static void add_lane(Growth *growth, Spot from, Spot to, Node node) {
    Claim lane = claim_lane(CLAIM_LANE, from, to, node);
    if (claims_admit(growth->group.claims, lane))
        LIST_PUSH(growth->ctx, growth->group.claims, lane);
}

/* A follower's feedback is only a wire, which needs its room beside the op-amp all the same. */
static void keep_feedback_lane(Growth *growth, const Part *part) {
    if (part->shape != SHAPE_OPAMP || part->pins[1].node != part->pins[2].node) return;
    Spot minus = part_pin(part, 1), out = part_pin(part, 2);
    int y = part_spot(part, 0, -3 * PITCH).y;
    add_lane(growth, (Spot){minus.x, y}, (Spot){out.x, y}, part->pins[1].node);
    add_lane(growth, (Spot){minus.x, y}, minus, part->pins[1].node);
    add_lane(growth, (Spot){out.x, y}, out, part->pins[1].node);
}

static void enrol(Growth *growth, size_t index) {
    Sketch *sketch = growth->sketch;
    const Part *part = &growth->plan->parts[index];
    sketch->part_group[index] = sketch->group_count;
    LIST_PUSH(growth->ctx, growth->group.parts, index);
    part_add_claims(growth->ctx, part, &growth->group.claims);
    keep_feedback_lane(growth, part);
    if (part->shape == SHAPE_OPAMP && sketch->group_count > 1 &&
        part->pins[1].node != part->pins[2].node)
        LIST_PUSH(growth->ctx, growth->group.claims,
                  claim_lane(CLAIM_ROOM, part_spot(part, -3 * PITCH, -3 * PITCH),
                             part_spot(part, 3 * PITCH, -FEEDBACK_ROOM), GROUND));
    for (unsigned k = 0; k < part->pin_count; k++) {
        Node node = part->pins[k].node;
        if (sketch->node_group[node] || !plan_is_signal(growth->plan, node)) continue;
        sketch->node_group[node] = sketch->group_count;
        LIST_PUSH(growth->ctx, growth->group.nodes, node);
    }
}

static bool trial_fits(const Growth *growth, Spot shift) {
    for (size_t i = 0; i < growth->trial.count; i++) {
        Claim claim = growth->trial.items[i];
        claim.box = box_moved(claim.box, shift);
        if (!claims_admit(growth->group.claims, claim)) return false;
    }
    return true;
}

/* A grounded leg wants a clear drop to the ground rail. */
static void add_drop(Growth *growth, Entry entry, ClaimList *claims) {
    const Part *part = &growth->plan->parts[entry.part];
    if (growth->plan->has_opamps || part->shape != SHAPE_BIPOLE) return;
    if (entry.posture != POSTURE_HANGING || part->pins[1 - entry.pin].node != GROUND) return;
    Spot foot = part_pin(part, 1 - entry.pin);
    LIST_PUSH(growth->ctx, *claims,
              claim_lane(CLAIM_AHEAD, foot, (Spot){foot.x, foot.y + LONGEST_SLIDE}, GROUND));
}

/* Slides a part along the row from *x to where it fits, and joins it to the row there. */
static bool attach(Growth *growth, Row *row, Entry entry, int *x) {
    Part *part = &growth->plan->parts[entry.part];
    pose(growth, entry);
    growth->trial.count = 0;
    part_add_claims(growth->ctx, part, &growth->trial);
    add_drop(growth, entry, &growth->trial);

    for (int slide = 0; slide <= LONGEST_SLIDE; slide += PITCH) {
        Spot pin = {*x + row->heading * slide, row->start.y};
        if (growth->sketch->style == STYLE_SHELVED && !box_meets(SHELF, box_between(pin, pin)))
            return false;
        Claim wire = claim_wire(row->start, pin, row->node);
        bool wired = !spot_equal(row->start, pin);
        if (wired && !claims_admit(growth->group.claims, wire)) return false;
        Claim seen_from_part = claim_wire(spot_step(row->start, pin, -1), (Spot){0, 0}, row->node);
        if (!claims_admit(growth->trial, seen_from_part)) return false;
        if (!trial_fits(growth, pin)) continue;
        part->at = spot_step(part->at, pin, 1);
        if (wired) LIST_PUSH(growth->ctx, growth->group.claims, wire);
        enrol(growth, entry.part);
        add_drop(growth, entry, &growth->group.claims);
        if ((pin.x - row->end) * row->heading > 0) row->end = pin.x;
        *x = pin.x;
        return true;
    }
    return false;
}

static void grow_from_part(Growth *growth, Entry entry, bool legs_only);

static bool is_placed(const Growth *growth, Node node) {
    return growth->sketch->node_group[node] != 0;
}

static bool is_load(const Part *part) {
    const char *rest = part->element->name + 1;
    rest += *rest == '_';
    return string_equal_caseless(rest, "L") || string_equal_caseless(rest, "load");
}

/* The order in which a row takes its legs. */
typedef enum {
    LEG_ACTIVE, /* transistors, and controlled sources over a local ground */
    LEG_INNER,  /* what belongs with those, a bridge's arms, a Norton source's own impedance */
    LEG_PLAIN,
    LEG_OUTER,   /* loads, windings, bypass capacitors */
    LEG_OPENING, /* what starts a lower row, which would cut off the later legs from ground */
    LEG_ROUNDS
} LegRound;

static LegRound leg_round(const Growth *growth, size_t index, Node node) {
    const Plan *plan = growth->plan;
    const Part *part = &plan->parts[index];
    Node far = plan_far_node(part, node);
    if (part->shape == SHAPE_TRANSISTOR) return LEG_ACTIVE;
    if (plan->roles[index].is_arm || string_equal(part->element->name, "Zno")) return LEG_INNER;
    if (plan_is_signal(plan, far)) {
        if (part->element->kind > ELEMENT_WIRE) return LEG_ACTIVE;
        return plan->has_transistors || is_placed(growth, far) ? LEG_INNER : LEG_OPENING;
    }
    bool bypass = plan->has_transistors && part->element->kind == ELEMENT_CAPACITOR;
    return part->dotted || is_load(part) || bypass ? LEG_OUTER : LEG_PLAIN;
}

/* `next` is where the next leg may go on this side of the row. */
static void add_leg(Growth *growth, Row *row, Entry entry, int *next, int other_side) {
    const Part *part = &growth->plan->parts[entry.part];
    int way = entry.posture == POSTURE_HANGING ? 1 : -1, x = *next;
    int gap = growth->plan->roles[entry.part].gap;
    if (part->shape == SHAPE_TRANSISTOR && way == row->blocked) gap = PAIR_GAP;
    if (gap) x += row->heading * (gap - LEG_GAP);
    if (row->blocked == -way && !row->has_legs) x = row->start.x;
    /* A tail hangs from the middle of the parts that stand on its node. */
    if (row->blocked < 0 && way > 0 && *next == row->start.x && other_side != row->start.x)
        x = grid_floor((row->start.x + row->end) / 2);
    bool closes = part->shape == SHAPE_BIPOLE && growth->sketch->style != STYLE_SHELVED &&
                  is_placed(growth, plan_far_node(part, row->node));
    if (!attach(growth, row, entry, &x)) return;
    row->has_legs = true;
    *next = x + row->heading * LEG_GAP;
    if (!closes) grow_from_part(growth, entry, row->legs_only);
}

/* Whether a part is better hung from its upper node: that has a row already, or this row is the
 * return of a floating input source. */
static bool hangs_instead(const Growth *growth, const Row *row, const Part *part) {
    size_t seed = growth->group.seed.part;
    if (!growth->plan->has_transistors && growth->sketch->style == STYLE_TIDY &&
        is_placed(growth, plan_far_node(part, row->node)))
        return true;
    return seed == growth->plan->source && row->blocked < 0 &&
           row->node == plan_far_node(&growth->plan->parts[seed], growth->start);
}

static void add_legs(Growth *growth, Row *row, size_t onward) {
    Plan *plan = growth->plan;
    IndexList parts = plan->nets[row->node].parts;
    int first = row->start.x + (row->blocked ? 0 : row->heading * PITCH);
    int above = first + (row->blocked < 0 ? row->heading * LEG_GAP : 0);
    int below = first + (row->blocked > 0 ? row->heading * LEG_GAP : 0);
    for (LegRound round = LEG_ACTIVE; round < LEG_ROUNDS; round++)
        for (size_t i = 0; i < parts.count; i++) {
            size_t index = parts.items[i];
            const Part *part = &plan->parts[index];
            unsigned pin = plan_pin_on(part, row->node);
            if (growth->sketch->part_group[index] || sketch_is_late(growth->sketch, index))
                continue;
            if (index == onward || leg_round(growth, index, row->node) > round) continue;
            if (plan->roles[index].upper == LYING &&
                !is_placed(growth, plan_far_node(part, row->node)))
                plan_hang(plan, index, row->node);
            Entry entry = {index, pin, row->heading, sketch_posture(growth->sketch, index, pin)};
            if (entry.posture == POSTURE_HANGING) add_leg(growth, row, entry, &below, above);
            if (entry.posture == POSTURE_RISING && !hangs_instead(growth, row, part))
                add_leg(growth, row, entry, &above, below);
        }
}

static void grow_row(Growth *growth, Row row) {
    Entry onward = {.part = NO_PART};
    if (!row.legs_only)
        sketch_onward(growth->sketch, row.node, growth->start, row.heading, &onward);
    /* A string to ground from a transistor is a leg, unless it leads to the output. */
    if (onward.part != NO_PART && row.blocked && growth->plan->has_transistors &&
        growth->plan->parts[onward.part].element->kind != ELEMENT_CAPACITOR &&
        plan_hang(growth->plan, onward.part, row.node))
        onward.part = NO_PART;
    if (onward.part != NO_PART && !row.blocked) {
        Spot far = {row.start.x + row.heading * 2 * LONGEST_SLIDE, row.start.y};
        LIST_PUSH(growth->ctx, growth->group.claims,
                  claim_lane(CLAIM_AHEAD, row.start, far, row.node));
    }
    add_legs(growth, &row, onward.part);
    if (row.legs_only) return;
    row.worth = sketch_onward(growth->sketch, row.node, growth->start, row.heading, &onward);
    if (row.worth) LIST_PUSH(growth->ctx, growth->waiting, row);
}

static void grow_from_pin(Growth *growth, const Part *part, unsigned pin, int heading,
                          bool legs_only) {
    Node node = part->pins[pin].node;
    Spot start = part_pin(part, pin), facing = part_facing(part, pin);
    bool is_own = growth->sketch->node_group[node] == growth->sketch->group_count;
    /* On shelves few wires join the groups, so each gathers what it can. */
    if (!is_own && (growth->sketch->style != STYLE_SHELVED || !plan_is_signal(growth->plan, node)))
        return;
    if (facing.x) heading = facing.x;
    if (part->shape == SHAPE_TWO_PORT) heading = sign_of(start.x - part->at.x);
    grow_row(growth, (Row){node, start, start.x, heading, -facing.y, legs_only, false, 0});
}

static size_t placed_parts(const Growth *growth, Node node) {
    IndexList parts = growth->plan->nets[node].parts;
    size_t count = 0;
    for (size_t i = 0; i < parts.count; i++)
        count += growth->sketch->part_group[parts.items[i]] != 0;
    return count;
}

static void grow_from_transistor(Growth *growth, Entry entry, bool legs_only) {
    const Part *part = &growth->plan->parts[entry.part];
    size_t pair = twin_of(growth->plan, entry.part, 2);
    /* The first of a pair finishes its column before the second starts. */
    unsigned first = pair != NO_PART && !growth->sketch->part_group[pair] ? 1 : 2;
    for (unsigned k = first, turn = 0; turn < 2; k = 3 - k, turn++)
        if (k != entry.pin)
            grow_from_pin(growth, part, k, 1,
                          legs_only || (k == 1 && plan_is_diode_connected(part)));
    if (entry.pin == 0 || !plan_is_signal(growth->plan, part->pins[0].node)) return;
    Spot base = part_pin(part, 0);
    Row row = {part->pins[0].node, base, base.x + 2 * PITCH, 1, .worth = 1};
    if (plan_is_diode_connected(part)) {
        if (part->along.x < 0) LIST_PUSH(growth->ctx, growth->waiting, row);
    } else if (placed_parts(growth, row.node) == 1) {
        grow_from_pin(growth, part, 0, 1, legs_only);
    }
}

static void grow_from_part(Growth *growth, Entry entry, bool legs_only) {
    const Part *part = &growth->plan->parts[entry.part];
    if (part->shape == SHAPE_TRANSISTOR) {
        grow_from_transistor(growth, entry, legs_only);
    } else if (part->shape == SHAPE_OPAMP) {
        /* The two inputs are too close together for a row each. */
        unsigned input = part->pins[0].node == GROUND;
        grow_from_pin(growth, part, entry.pin == 2 ? input : 2, entry.heading, legs_only);
    } else {
        for (unsigned k = 0; k < part->pin_count; k++)
            if (k != entry.pin) grow_from_pin(growth, part, k, entry.heading, legs_only);
    }
}

static Row take_best_row(Growth *growth) {
    size_t best = 0;
    for (size_t i = 1; i < growth->waiting.count; i++)
        if (growth->waiting.items[i].worth > growth->waiting.items[best].worth) best = i;
    Row row = growth->waiting.items[best];
    growth->waiting.items[best] = growth->waiting.items[--growth->waiting.count];
    return row;
}

/* Whether more than one part brings a signal to this input of the op-amp. */
static bool is_summing_point(const Plan *plan, Node node, const Part *opamp) {
    IndexList parts = plan->nets[node].parts;
    size_t inputs = 0;
    for (size_t i = 0; i < parts.count; i++) {
        Node far = plan_far_node(&plan->parts[parts.items[i]], node);
        inputs += &plan->parts[parts.items[i]] != opamp && plan_is_signal(plan, far) &&
                  plan_driver(plan, far) == NO_PART;
    }
    return inputs > 1;
}

/* Whether another stands on its collector, whose base must then clear the bias network too. */
static bool carries_transistor(const Plan *plan, const Part *part) {
    Node collector = part->pins[1].node;
    if (part->shape != SHAPE_TRANSISTOR || !plan_is_signal(plan, collector)) return false;
    for (size_t i = 0; i < plan->nets[collector].parts.count; i++) {
        const Part *other = &plan->parts[plan->nets[collector].parts.items[i]];
        if (other->shape == SHAPE_TRANSISTOR && other->pins[2].node == collector) return true;
    }
    return false;
}

static void continue_row(Growth *growth, Row row) {
    Entry entry;
    claims_release(&growth->group.claims, CLAIM_AHEAD, row.node);

    if (!sketch_onward(growth->sketch, row.node, growth->start, row.heading, &entry)) return;
    const Part *part = &growth->plan->parts[entry.part];
    int name_room = grid_ceiling(part->pins[entry.pin].name->width - ONWARD_NAME_ROOM);
    int room = greater(row.has_legs || row.blocked ? PITCH : 0, name_room);
    if (part->shape == SHAPE_TWO_PORT) room += PITCH;
    if (part->shape == SHAPE_OPAMP && entry.pin != 2 &&
        is_summing_point(growth->plan, row.node, part))
        room += 2 * PITCH;
    if (part->shape == SHAPE_TRANSISTOR && !row.has_legs && row.blocked > 0) room += PITCH;
    if (row.has_legs && carries_transistor(growth->plan, part)) room += 2 * PITCH;
    int x = row.end + row.heading * room;
    if (attach(growth, &row, entry, &x)) grow_from_part(growth, entry, false);
}

Group group_grow(Context *ctx, Sketch *sketch, Entry seed) {
    Growth growth = {.ctx = ctx, .sketch = sketch, .plan = sketch->plan, .group.seed = seed};
    const Part *part = &sketch->plan->parts[seed.part];
    growth.start = part->pins[seed.pin].node;
    bool fresh = !is_placed(&growth, growth.start) || sketch->style == STYLE_SHELVED;
    sketch->group_count++;
    pose(&growth, seed);
    enrol(&growth, seed.part);
    bool lying = seed.posture == POSTURE_LYING;
    if (fresh && !lying)
        grow_from_pin(&growth, part, seed.pin, seed.heading, plan_is_diode_connected(part));
    grow_from_part(&growth, seed, false);
    if (fresh && lying) grow_from_pin(&growth, part, seed.pin, -seed.heading, true);
    if (!fresh && lying && seed.heading < 0 && growth.group.nodes.count)
        grow_row(&growth, (Row){.node = growth.start, .heading = 1, .legs_only = true});
    while (growth.waiting.count) continue_row(&growth, take_best_row(&growth));
    claims_release(&growth.group.claims, CLAIM_AHEAD, GROUND);
    for (size_t i = 0; i < growth.group.nodes.count; i++)
        claims_release(&growth.group.claims, CLAIM_AHEAD, (Node)growth.group.nodes.items[i]);
    return growth.group;
}

void group_abandon(Sketch *sketch, const Group *group) {
    for (size_t i = 0; i < group->parts.count; i++) sketch->part_group[group->parts.items[i]] = 0;
    for (size_t i = 0; i < group->nodes.count; i++) sketch->node_group[group->nodes.items[i]] = 0;
    sketch->group_count--;
}
