/* Which group comes next, and which way it grows. */
#include "io/draw/schematic/sketch.h"

#include <limits.h>

enum { AGAINST_FLOW_COST = 120, ODD_POSTURE_COST = 70 };
enum { GROUP_GAP = PITCH, SHELF_WIDTH = 80 * PITCH, SOURCE_LANE = 8 * PITCH };

/* Groups are taken in this order; those that close a loop, the shortest first. */
enum {
    RANK_UPRIGHT = 1 << 23,
    RANK_BRANCH = 1 << 24,
    RANK_LEG,
    RANK_APART,
    RANK_LATE = RANK_APART + 8
};

Posture sketch_posture(const Sketch *sketch, size_t part, unsigned pin) {
    int upper = sketch->plan->roles[part].upper;
    if (upper == LYING || (sketch->plan->parts[part].shape == SHAPE_TRANSISTOR && pin == 0))
        return POSTURE_LYING;
    return upper == (int)pin ? POSTURE_HANGING : POSTURE_RISING;
}

bool sketch_is_late(const Sketch *sketch, size_t part) {
    const Plan *plan = sketch->plan;
    const Element *element = plan->parts[part].element;
    if (!plan->has_opamps || sketch->style != STYLE_TIDY || !element_is_source(element))
        return false;
    return (element->pins[0] == GROUND) != (element->pins[1] == GROUND) &&
           !plan->roles[part].is_supply;
}

static bool is_pending(const Sketch *sketch, size_t part) {
    return !sketch->part_group[part] && !sketch->plan->roles[part].is_supply;
}

/* The box round all that is placed of each node. */
static const Box *node_extents(Context *ctx, const Sketch *sketch) {
    size_t count = sketch->plan->circuit->nodes.count;
    Box *extents = NEW_ARRAY(ctx, Box, count);
    bool *seen = NEW_ARRAY(ctx, bool, count);
    for (size_t i = 0; i < sketch->claims.count; i++) {
        const Claim *claim = &sketch->claims.items[i];
        if (claim->kind != CLAIM_WIRE) continue;
        Box *extent = &extents[claim->node];
        *extent = seen[claim->node] ? box_union(*extent, claim->box) : claim->box;
        seen[claim->node] = true;
    }
    return extents;
}

static Entry natural_entry(const Sketch *sketch, size_t part, unsigned pin) {
    return (Entry){part, pin, 1, sketch_posture(sketch, part, pin)};
}

static bool is_control_placed(const Sketch *sketch, const Element *element) {
    if (element->kind == ELEMENT_VCVS || element->kind == ELEMENT_VCCS)
        return sketch->node_group[element->pins[2]] || sketch->node_group[element->pins[3]];
    size_t control =
        element->link_count ? plan_part_named(sketch->plan, element->links[0]) : NO_PART;
    return control != NO_PART && sketch->part_group[control];
}

/* For a part that touches nothing placed: sources first, entered by their upper or input pin. */
static int rank_apart(const Sketch *sketch, size_t index, Entry *entry) {
    const Plan *plan = sketch->plan;
    const Part *part = &plan->parts[index];
    unsigned pin = plan->roles[index].upper == LYING ? 0 : (unsigned)plan->roles[index].upper;
    if (part->shape == SHAPE_BIPOLE && !plan_is_signal(plan, part->pins[pin].node)) pin = 1 - pin;
    if (part->shape == SHAPE_TRANSISTOR) pin = 1;
    if (part->shape == SHAPE_OPAMP && part->pins[0].node == GROUND) pin = 1;
    *entry = natural_entry(sketch, index, pin);
    ElementKind kind = part->element->kind;
    if (index == plan->source) return RANK_APART;
    if (part->dotted || is_control_placed(sketch, part->element)) return RANK_APART + 1;
    if (kind >= ELEMENT_VCVS && kind <= ELEMENT_CCCS) return RANK_APART + 4;
    if (part->shape == SHAPE_TRANSISTOR) return RANK_APART + 2;
    return RANK_APART + (element_is_source(part->element) ? 3 : 5);
}

static int rank_of(const Sketch *sketch, const Box *extents, size_t index, Entry *entry) {
    const Part *part = &sketch->plan->parts[index];
    int left = INT_MAX, right = INT_MIN;
    unsigned touching = 0;
    for (unsigned k = 0; k < part->pin_count; k++) {
        Node node = part->pins[k].node;
        if (!sketch->node_group[node]) continue;
        touching++;
        if (extents[node].right < left) *entry = natural_entry(sketch, index, k);
        left = lesser(left, extents[node].right);
        right = greater(right, extents[node].left);
    }
    bool late = sketch_is_late(sketch, index);
    if (!touching) return rank_apart(sketch, index, entry) + (late ? RANK_LATE - RANK_APART : 0);
    if (late) return 2 * RANK_LATE - extents[part->pins[entry->pin].node].bottom;
    if (touching == part->pin_count)
        return abs(right - left) + (entry->posture == POSTURE_LYING ? 0 : RANK_UPRIGHT);
    return entry->posture == POSTURE_LYING ? RANK_BRANCH : RANK_LEG;
}

/* The first group starts at the input: with its source, or else with the signal's first part. */
static bool first_seed(const Sketch *sketch, Entry *seed) {
    const Plan *plan = sketch->plan;
    size_t source = plan->source;
    if (source != NO_PART && !sketch_is_late(sketch, source)) {
        Node foot = plan_far_node(&plan->parts[source], plan->input);
        *seed = natural_entry(sketch, source, plan_pin_on(&plan->parts[source], plan->input));
        return foot != plan->input;
    }
    if (!plan->input) return false;
    if (sketch_onward(sketch, plan->input, GROUND, 1, seed)) return true;
    size_t part = plan->nets[plan->input].parts.items[0];
    *seed = natural_entry(sketch, part, plan_pin_on(&plan->parts[part], plan->input));
    return is_pending(sketch, part) && !sketch_is_late(sketch, part);
}

static bool next_seed(Context *ctx, const Sketch *sketch, Entry *seed) {
    if (!sketch->group_count && first_seed(sketch, seed)) return true;
    Region *scratch = region_enter(ctx);
    const Box *extents = node_extents(ctx, sketch);
    int best = INT_MAX;
    for (size_t i = 0; i < sketch->plan->count; i++) {
        Entry entry = {0};
        int rank = is_pending(sketch, i) ? rank_of(sketch, extents, i, &entry) : INT_MAX;
        if (rank < best) *seed = entry;
        best = lesser(best, rank);
    }
    region_free(ctx, scratch);
    return best != INT_MAX;
}

/* A branch on an amplifier's input leads away from the amplifier, and any other to the right. */
static int usual_heading(const Sketch *sketch, const Group *group) {
    const Plan *plan = sketch->plan;
    Node node = plan->parts[group->seed.part].pins[group->seed.pin].node;
    if (plan->parts[group->seed.part].shape != SHAPE_BIPOLE) return group->seed.heading;
    int heading = 1;
    for (size_t i = 0; i < plan->nets[node].parts.count; i++) {
        const Part *part = &plan->parts[plan->nets[node].parts.items[i]];
        if (part->shape != SHAPE_OPAMP && part->shape != SHAPE_TRANSISTOR) continue;
        if (part->pins[2].node == node) return 1;
        if (part->shape == SHAPE_TRANSISTOR && part->pins[1].node == node) return 1;
        heading = -part->along.x;
    }
    return heading ? heading : -1;
}

static bool is_possible(const Sketch *sketch, Entry natural, Entry entry) {
    const Plan *plan = sketch->plan;
    const Part *part = &plan->parts[entry.part];
    if (part->shape == SHAPE_OPAMP && entry.heading != (entry.pin == 2 ? -1 : 1)) return false;
    if (sketch_is_late(sketch, entry.part) && entry.heading > 0) return false;
    if (part->shape == SHAPE_BIPOLE && entry.heading > 0) {
        /* What an op-amp drives leads back to it, leftwards. */
        size_t driver = plan_driver(plan, part->pins[1 - entry.pin].node);
        if (driver != NO_PART && !sketch->part_group[driver]) return false;
    }
    if (entry.posture == natural.posture) return true;
    if (part->shape != SHAPE_BIPOLE || sketch_is_late(sketch, entry.part)) return false;
    Node far = part->pins[1 - entry.pin].node;
    if (far == GROUND)
        return entry.posture == POSTURE_LYING && (plan->has_opamps || plan->has_transistors);
    return sketch->node_group[far] != 0;
}

static int cost_of_manner(const Sketch *sketch, const Group *group, Entry natural, Fit fit) {
    Entry entry = group->seed;
    int cost = entry.posture == natural.posture ? 0 : ODD_POSTURE_COST;
    if (fit.links > 1 || entry.heading == usual_heading(sketch, group))
        return cost + (entry.heading < 0);
    return cost + (entry.posture == POSTURE_LYING ? AGAINST_FLOW_COST : PITCH);
}

/* Grows the group in each manner, the natural one first, and keeps the one that fits best. */
static Entry best_manner(Context *ctx, Sketch *sketch, Entry natural, Spot *shift) {
    Entry best = natural;
    int least = INT_MAX;
    for (unsigned manner = 0; manner < 2 * POSTURE_COUNT; manner++) {
        Posture posture = (Posture)((natural.posture + manner / 2) % POSTURE_COUNT);
        Entry entry = {natural.part, natural.pin, manner % 2 ? -1 : 1, posture};
        if (!is_possible(sketch, natural, entry)) continue;
        Region *scratch = region_enter(ctx);
        Group group = group_grow(ctx, sketch, entry);
        int bound =
            least == INT_MAX || posture == natural.posture ? least : least - ODD_POSTURE_COST;
        Fit fit = group_fit(ctx, sketch, &group, bound);
        int cost =
            fit.cost < bound ? fit.cost + cost_of_manner(sketch, &group, natural, fit) : least;
        if (cost < least) {
            best = entry;
            least = cost;
            *shift = fit.shift;
        }
        group_abandon(sketch, &group);
        region_free(ctx, scratch);
    }
    return best;
}

/* Keeps the way left from a node clear for the source that will come. */
static void keep_source_lanes(Context *ctx, Sketch *sketch, const Group *group) {
    const Plan *plan = sketch->plan;
    for (size_t i = 0; i < group->parts.count; i++) {
        const Part *part = &plan->parts[group->parts.items[i]];
        for (unsigned k = 0; k < part->pin_count; k++) {
            IndexList parts = plan->nets[part->pins[k].node].parts;
            bool fed = false;
            for (size_t m = 0; m < parts.count; m++) fed |= sketch_is_late(sketch, parts.items[m]);
            if (!fed || part->pins[k].node == GROUND || part_facing(part, k).x >= 0) continue;
            Spot pin = part_pin(part, k);
            Claim lane =
                claim_lane(CLAIM_ROOM, pin, (Spot){pin.x - SOURCE_LANE, pin.y}, part->pins[k].node);
            if (claims_admit(sketch->claims, lane)) LIST_PUSH(ctx, sketch->claims, lane);
        }
    }
}

static void settle(Context *ctx, Sketch *sketch, const Group *group, Spot shift) {
    ClaimList lanes = {0};
    if (sketch->style != STYLE_SHELVED) lanes = group_lanes(ctx, sketch, group, shift);
    for (size_t i = 0; i < lanes.count; i++) LIST_PUSH(ctx, sketch->claims, lanes.items[i]);
    for (size_t i = 0; i < group->claims.count; i++) {
        Claim claim = group->claims.items[i];
        claim.box = box_moved(claim.box, shift);
        if (claim.kind != CLAIM_ROOM) LIST_PUSH(ctx, sketch->claims, claim);
    }
    for (size_t i = 0; i < group->parts.count; i++) {
        Part *part = &sketch->plan->parts[group->parts.items[i]];
        part->at = spot_step(part->at, shift, 1);
        LIST_PUSH(ctx, sketch->order, group->parts.items[i]);
    }
    keep_source_lanes(ctx, sketch, group);
    Node node = sketch->plan->parts[group->seed.part].pins[group->seed.pin].node;
    if (sketch_is_late(sketch, group->seed.part)) claims_release(&sketch->claims, CLAIM_ROOM, node);
}

/* To the right of all else, with the group's first row at this height. */
static Spot shift_beside(const Sketch *sketch, const Group *group, int y) {
    if (!sketch->claims.count) return (Spot){0, y};
    int right = claims_bounds(sketch->claims).right;
    return (Spot){grid_ceiling(right + GROUP_GAP - claims_bounds(group->claims).left), y};
}

/* `cursor` is the top left corner of the room left on the current shelf. */
static Spot shift_on_shelf(const Sketch *sketch, const Group *group, Spot *cursor) {
    Box own = claims_bounds(group->claims);
    if (cursor->x && cursor->x + own.right - own.left > SHELF_WIDTH)
        *cursor = (Spot){0, claims_bounds(sketch->claims).bottom + GROUP_GAP};
    Spot shift = {grid_ceiling(cursor->x - own.left), grid_ceiling(cursor->y - own.top)};
    cursor->x = shift.x + own.right + GROUP_GAP;
    return shift;
}

/* The height at which a group that touches no other starts: that of the last winding, or 0. */
static int level_apart(const Sketch *sketch, const Group *group) {
    for (size_t i = sketch->order.count; sketch->plan->parts[group->seed.part].dotted && i-- > 0;) {
        const Part *part = &sketch->plan->parts[sketch->order.items[i]];
        if (part->dotted) return lesser(part_pin(part, 0).y, part_pin(part, 1).y);
    }
    return 0;
}

static void add_fitted(Context *ctx, Sketch *sketch, Entry seed) {
    bool joins = sketch->node_group[sketch->plan->parts[seed.part].pins[seed.pin].node] != 0;
    Spot shift = {0, 0};
    if (joins) seed = best_manner(ctx, sketch, seed, &shift);
    Group group = group_grow(ctx, sketch, seed);
    /* Trying a manner may have stood parts up, so that the group has grown otherwise this time. */
    if (!joins || !group_has_room(sketch, &group, shift)) {
        Fit fit = group_fit(ctx, sketch, &group, INT_MAX);
        shift = fit.links ? fit.shift : shift_beside(sketch, &group, level_apart(sketch, &group));
    }
    settle(ctx, sketch, &group, shift);
}

Sketch sketch_new(Context *ctx, Plan *plan, SketchStyle style) {
    Sketch sketch = {.plan = plan, .style = style};
    sketch.part_group = NEW_ARRAY(ctx, size_t, plan->count);
    sketch.node_group = NEW_ARRAY(ctx, size_t, plan->circuit->nodes.count);
    Spot cursor = {0, 0};
    for (Entry seed; next_seed(ctx, &sketch, &seed);) {
        progress(ctx, "placing parts", sketch.order.count, plan->count);
        if (style == STYLE_SHELVED) {
            Group group = group_grow(ctx, &sketch, seed);
            settle(ctx, &sketch, &group, shift_on_shelf(&sketch, &group, &cursor));
        } else {
            add_fitted(ctx, &sketch, seed);
        }
    }
    return sketch;
}

void sketch_add_supplies(Context *ctx, Sketch *sketch) {
    Box bounds = claims_bounds(sketch->claims);
    int y = grid_floor((bounds.top + bounds.bottom) / 2 + PITCH / 2) - 2 * PITCH;
    for (NetKind kind = NET_UPPER_SUPPLY; kind <= NET_LOWER_SUPPLY; kind++)
        for (size_t i = 0; i < sketch->plan->count; i++) {
            if (!sketch->plan->roles[i].is_supply) continue;
            if (sketch->plan->nets[plan_far_node(&sketch->plan->parts[i], GROUND)].kind != kind)
                continue;
            Entry entry = natural_entry(sketch, i, (unsigned)sketch->plan->roles[i].upper);
            Group group = group_grow(ctx, sketch, entry);
            settle(ctx, sketch, &group, shift_beside(sketch, &group, y));
        }
}
