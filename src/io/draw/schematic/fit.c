/* Where a group goes. Each node that it shares with earlier groups will need a wire; that wire is
 * guessed to be an L from the group's pin to the nearest useful point of the node, and is priced by
 * its length, its bends and what it runs through. Places are tried in growing rings round the
 * middle of those nodes, and most are dismissed by their distance alone. */
#include <limits.h>

#include "io/draw/schematic/sketch.h"

/* A pixel of wire costs 1. */
enum { BEND_COST = 30, CROSSING_COST = 100, OBSTACLE_COST = 400, WRONG_SIDE_COST = 50 };
enum { RINGS_AFTER_FIRST = 14, LOPSIDED_DIVISOR = 10 };

/* A pin of the group, and the wires and pins that it may join. */
typedef struct {
    Node node;
    Spot pin, facing;
    ClaimList targets;
    int level; /* of the node's first pin */
} Aim;

typedef struct {
    const Sketch *sketch;
    const Group *group;
    LIST(Aim) aims;
    bool underneath;      /* it joins the lower input of an op-amp */
    const Part *parallel; /* a lying part in parallel with the group, or NULL */
    Box bounds;           /* of the group */
    size_t last_clash;    /* the claim that clashed last is likely to clash again */
} Fitting;

typedef struct {
    Spot from, corner, to;
    int cost;
} Elbow;

/* What stands may also meet a wire that is still to come. A follower is met at its output, not at
 * the input that is tied to it. */
static bool is_target(const Claim *claim, Node node, Posture posture) {
    const Part *part = claim->part;
    if (claim->kind == CLAIM_LANE) return claim->node == node && posture != POSTURE_LYING;
    if (claim->kind != CLAIM_WIRE || claim->node != node) return false;
    return !part || part->shape != SHAPE_OPAMP || part->pins[2].node != node ||
           claim->box.left > part->at.x;
}

static const Part *parallel_part(const Sketch *sketch, Node a, Node b) {
    for (size_t i = sketch->order.count; i-- > 0;) {
        const Part *part = &sketch->plan->parts[sketch->order.items[i]];
        if (part->shape == SHAPE_BIPOLE && part->along.x && plan_pin_on(part, a) < 2 &&
            plan_far_node(part, a) == b)
            return part;
    }
    return NULL;
}

/* A target that lies within another is never the nearer. */
static void drop_covered(ClaimList *targets) {
    for (size_t i = targets->count; i-- > 0;)
        for (size_t k = 0; k < targets->count; k++) {
            if (k == i || !box_holds(targets->items[k].box, targets->items[i].box)) continue;
            targets->items[i] = targets->items[--targets->count];
            break;
        }
}

static void add_aim(Context *ctx, Fitting *fitting, const Part *part, unsigned pin) {
    const Sketch *sketch = fitting->sketch;
    Aim aim = {part->pins[pin].node, part_pin(part, pin), part_facing(part, pin), {0}, 0};
    size_t group = sketch->node_group[aim.node];
    if (!group || group == sketch->group_count) return;
    for (size_t i = 0; i < fitting->aims.count; i++)
        if (fitting->aims.items[i].node == aim.node) return;
    for (size_t i = 0; i < sketch->claims.count; i++)
        if (is_target(&sketch->claims.items[i], aim.node, fitting->group->seed.posture))
            LIST_PUSH(ctx, aim.targets, sketch->claims.items[i]);
    for (size_t i = 0; i < aim.targets.count; i++) {
        const Part *owner = aim.targets.items[i].part;
        fitting->underneath |=
            owner && owner->shape == SHAPE_OPAMP && aim.targets.items[i].box.top > owner->at.y;
    }
    for (size_t i = aim.targets.count; i-- > 0;)
        if (aim.targets.items[i].part) aim.level = aim.targets.items[i].box.top;
    drop_covered(&aim.targets);
    LIST_PUSH(ctx, fitting->aims, aim);
}

static Fitting fitting_new(Context *ctx, const Sketch *sketch, const Group *group) {
    Fitting fitting = {.sketch = sketch, .group = group};
    fitting.bounds = claims_bounds(group->claims);
    const Part *parts = sketch->plan->parts;
    add_aim(ctx, &fitting, &parts[group->seed.part], group->seed.pin);
    for (size_t i = 0; i < group->parts.count; i++)
        for (unsigned k = 0; k < parts[group->parts.items[i]].pin_count; k++)
            add_aim(ctx, &fitting, &parts[group->parts.items[i]], k);
    if (fitting.aims.count == 2 && group->parts.count == 1)
        fitting.parallel =
            parallel_part(sketch, fitting.aims.items[0].node, fitting.aims.items[1].node);
    return fitting;
}

static int hindrance(ClaimList claims, Spot shift, const Elbow *elbow, Node node, int bound) {
    Spot back = {-shift.x, -shift.y};
    Box first = box_moved(box_between(elbow->from, elbow->corner), back);
    Box second = box_moved(box_between(elbow->corner, elbow->to), back);
    Box both = box_union(first, second);
    int cost = 0;
    for (size_t i = 0; i < claims.count; i++) {
        const Claim *claim = &claims.items[i];
        if (!box_meets(claim->box, both)) continue;
        if (!box_meets(claim->box, first) && !box_meets(claim->box, second)) continue;
        if (claim->kind == CLAIM_SOLID)
            cost += OBSTACLE_COST;
        else if (claim->node != node)
            cost += claim->part ? OBSTACLE_COST : CROSSING_COST;
        if (cost >= bound) break;
    }
    return cost;
}

static int bends_of(const Elbow *elbow, Spot facing) {
    bool straight = spot_equal(elbow->from, elbow->corner) || spot_equal(elbow->corner, elbow->to);
    Spot way = spot_towards(elbow->from, straight ? elbow->to : elbow->corner);
    return !straight + (!spot_equal(way, facing) && (way.x || way.y));
}

/* Its cost is `bound` when none costs less. */
static Elbow best_elbow(const Fitting *fitting, const Aim *aim, Spot shift, int bound) {
    Spot from = spot_step(aim->pin, shift, 1);
    Elbow best = {.cost = bound};
    for (size_t i = 0; i < 2 * aim->targets.count; i++) {
        Spot to = box_nearest(aim->targets.items[i / 2].box, from);
        Elbow elbow = {from, i % 2 ? (Spot){from.x, to.y} : (Spot){to.x, from.y}, to, 0};
        if (spot_distance(from, to) >= best.cost || (i % 2 && (from.x == to.x || from.y == to.y)))
            continue;
        elbow.cost = spot_distance(from, to) + BEND_COST * bends_of(&elbow, aim->facing);
        if (elbow.cost >= best.cost) continue;
        elbow.cost +=
            hindrance(fitting->group->claims, shift, &elbow, aim->node, best.cost - elbow.cost);
        if (elbow.cost >= best.cost) continue;
        elbow.cost += hindrance(fitting->sketch->claims, (Spot){0, 0}, &elbow, aim->node,
                                best.cost - elbow.cost);
        if (elbow.cost < best.cost) best = elbow;
    }
    return best;
}

static int distance_to_aim(const Aim *aim, Spot shift) {
    Spot from = spot_step(aim->pin, shift, 1);
    int least = INT_MAX;
    for (size_t i = 0; i < aim->targets.count; i++)
        least = lesser(least, spot_distance(from, box_nearest(aim->targets.items[i].box, from)));
    return least;
}

/* Feedback goes above, and midway or in line with its like; a further input goes below; a source
 * goes level and left. */
static int cost_of_looks(const Fitting *fitting, Spot shift, const Elbow *first,
                         const Elbow *last) {
    int drop = first->from.y - first->to.y;
    if (sketch_is_late(fitting->sketch, fitting->group->seed.part))
        return 4 * abs(drop) + (first->from.x >= first->to.x ? OBSTACLE_COST : 0);
    if (fitting->aims.count == 1) {
        int inset = first->to.x - claims_bounds(fitting->aims.items[0].targets).left;
        return (first->from.y < fitting->aims.items[0].level ? 3 * WRONG_SIDE_COST : 0) +
               (fitting->group->seed.heading < 0 && inset > 0);
    }
    int lopsided = abs(abs(first->from.x - first->to.x) - abs(last->from.x - last->to.x));
    int cost = (fitting->underneath ? drop < 0 : drop > 0) ? WRONG_SIDE_COST : 0;
    if (drop == -2 * PITCH && fitting->sketch->plan->parts[fitting->group->seed.part].value)
        cost += WRONG_SIDE_COST; /* its value would crowd the wire below */
    if (!fitting->parallel) return cost + lesser(lopsided / LOPSIDED_DIVISOR, BEND_COST);
    int x = fitting->sketch->plan->parts[fitting->group->seed.part].at.x + shift.x;
    return cost + lesser(4 * abs(x - fitting->parallel->at.x), CROSSING_COST);
}

/* `distance` is the sum of those to the aims. Any result from `bound` up means "too dear". */
static int cost_at(const Fitting *fitting, Spot shift, int distance, int bound) {
    Elbow first = {.cost = 0}, last = first;
    int cost = distance;
    for (size_t i = 0; i < fitting->aims.count; i++) {
        cost -= distance_to_aim(&fitting->aims.items[i], shift);
        last = best_elbow(fitting, &fitting->aims.items[i], shift, bound - cost);
        cost += last.cost;
        if (cost >= bound) return bound;
        if (i == 0) first = last;
    }
    return cost + cost_of_looks(fitting, shift, &first, &last);
}

static bool is_free(Fitting *fitting, Spot shift) {
    ClaimList own = fitting->group->claims, others = fitting->sketch->claims;
    Spot back = {-shift.x, -shift.y};
    Box bounds = box_moved(fitting->bounds, shift);
    for (size_t i = 0, at = fitting->last_clash; i < others.count; i++, at++) {
        if (at == others.count) at = 0;
        if (!box_meets(bounds, others.items[at].box)) continue;
        Claim other = others.items[at];
        other.box = box_moved(other.box, back);
        if (claims_admit(own, other)) continue;
        fitting->last_clash = at;
        return false;
    }
    return true;
}

static void try_place(Fitting *fitting, Spot shift, Fit *best) {
    int distance = 0;
    for (size_t i = 0; i < fitting->aims.count && distance < best->cost; i++)
        distance += distance_to_aim(&fitting->aims.items[i], shift);
    if (distance >= best->cost || !is_free(fitting, shift)) return;
    int cost = cost_at(fitting, shift, distance, best->cost);
    if (cost < best->cost) *best = (Fit){shift, cost, best->links};
}

static Spot middle_shift(const Fitting *fitting) {
    Spot sum = {0, 0};
    int count = 2 * greater(1, (int)fitting->aims.count);
    for (size_t i = 0; i < fitting->aims.count; i++) {
        const Aim *aim = &fitting->aims.items[i];
        Box box = claims_bounds(aim->targets);
        sum = spot_step(sum, (Spot){box.left + box.right, box.top + box.bottom}, 1);
        sum = spot_step(sum, aim->pin, -2);
    }
    return (Spot){grid_floor(sum.x / count), grid_floor(sum.y / count)};
}

bool group_has_room(const Sketch *sketch, const Group *group, Spot shift) {
    Fitting fitting = {.sketch = sketch, .group = group};
    fitting.bounds = claims_bounds(group->claims);
    return is_free(&fitting, shift);
}

Fit group_fit(Context *ctx, const Sketch *sketch, const Group *group, int bound) {
    Fitting fitting = fitting_new(ctx, sketch, group);
    Fit best = {.cost = bound, .links = (unsigned)fitting.aims.count};
    if (!best.links) return best;
    Spot middle = middle_shift(&fitting);
    int last = bound == INT_MAX ? INT_MAX : RINGS_AFTER_FIRST;
    for (int ring = 0; ring <= last; ring++) {
        for (int y = -ring; y <= ring; y++)
            for (int x = -ring; x <= ring; x += abs(y) == ring ? 1 : 2 * ring)
                try_place(&fitting, spot_step(middle, (Spot){x, y}, PITCH), &best);
        if (last == INT_MAX && best.cost != INT_MAX) last = ring + RINGS_AFTER_FIRST;
    }
    return best;
}

ClaimList group_lanes(Context *ctx, const Sketch *sketch, const Group *group, Spot shift) {
    Fitting fitting = fitting_new(ctx, sketch, group);
    ClaimList lanes = {0};
    for (size_t i = 0; i < fitting.aims.count; i++) {
        Elbow elbow = best_elbow(&fitting, &fitting.aims.items[i], shift, INT_MAX);
        Claim lane = {.kind = CLAIM_LANE, .node = fitting.aims.items[i].node};
        lane.box = box_between(elbow.from, elbow.corner);
        LIST_PUSH(ctx, lanes, lane);
        lane.box = box_between(elbow.corner, elbow.to);
        LIST_PUSH(ctx, lanes, lane);
    }
    return lanes;
}
