/* Rails. Until now each pin on ground or a supply has carried its own mark, which is true already.
 * Those that can run straight down (or up) to one level without touching anything trade their marks
 * for a common rail with a single mark. */
#include "io/draw/schematic/route.h"

typedef struct {
    Part *part;
    unsigned pin;
    Spot at;
} Foot;

typedef struct {
    Context *ctx;
    Sketch *sketch;
    Node node;
    int way, level;
    LIST(Foot) feet;
} Rail;

static int compare_feet(const void *a, const void *b, const void *data) {
    (void)data;
    return ((const Foot *)a)->at.x - ((const Foot *)b)->at.x;
}

/* Whether the box is clear, once these feet have lost their marks. */
static bool is_clear(const Rail *rail, Box box, const Foot *feet, size_t count) {
    for (size_t i = 0; i < rail->sketch->claims.count; i++) {
        const Claim *claim = &rail->sketch->claims.items[i];
        if (!box_meets(claim->box, box)) continue;
        bool yields = claim->kind == CLAIM_WIRE && claim->node == rail->node;
        for (size_t k = 0; k < count; k++)
            yields |= claim->mark_of == &feet[k].part->pins[feet[k].pin];
        if (!yields) return false;
    }
    return true;
}

static void find_feet(Rail *rail) {
    const Plan *plan = rail->sketch->plan;
    IndexList parts = plan->nets[rail->node].parts;
    for (size_t i = 0; i < parts.count; i++) {
        Part *part = &plan->parts[parts.items[i]];
        for (unsigned k = 0; k < part->pin_count; k++) {
            if (part->pins[k].node != rail->node || part_facing(part, k).y != rail->way) continue;
            if (part->pins[k].mark == MARK_TAG) continue;
            Foot foot = {part, k, part_pin(part, k)};
            if (!rail->feet.count || (foot.at.y - rail->level) * rail->way > 0)
                rail->level = foot.at.y;
            LIST_PUSH(rail->ctx, rail->feet, foot);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < rail->feet.count; i++) {
        Foot foot = rail->feet.items[i];
        if (is_clear(rail, box_between(foot.at, (Spot){foot.at.x, rail->level}), &foot, 1))
            rail->feet.items[kept++] = foot;
    }
    rail->feet.count = kept;
    sort(rail->ctx, rail->feet.items, kept, sizeof(Foot), compare_feet, NULL);
}

static void drop_claims(ClaimList *claims, const Part *part, const Pin *mark_of) {
    size_t kept = 0;
    for (size_t i = 0; i < claims->count; i++)
        if (claims->items[i].part != part || (mark_of && claims->items[i].mark_of != mark_of))
            claims->items[kept++] = claims->items[i];
    claims->count = kept;
}

/* A bipole far from its rail moves half the way there, if it can. */
static void centre(const Rail *rail, Foot *foot) {
    Part *part = foot->part;
    ClaimList *claims = &rail->sketch->claims, moved = {0};
    int distance = rail->way * grid_floor(abs(rail->level - foot->at.y) / 2);
    if (part->shape != SHAPE_BIPOLE || !distance) return;
    const Pin *head = &part->pins[1 - foot->pin];
    if (head->mark != MARK_NONE) return;
    Spot old_head = part_pin(part, 1 - foot->pin);
    Claim link = claim_wire(old_head, (Spot){old_head.x, old_head.y + distance}, head->node);
    drop_claims(claims, part, NULL);
    part->at.y += distance;
    part_add_claims(rail->ctx, part, &moved);
    bool fits = claims_admit(*claims, link);
    for (size_t i = 0; i < moved.count; i++) fits = fits && claims_admit(*claims, moved.items[i]);
    if (fits) LIST_PUSH(rail->ctx, *claims, link);
    if (!fits) part->at.y -= distance;
    part_add_claims(rail->ctx, part, claims);
    foot->at = part_pin(part, foot->pin);
}

/* The mark goes in the middle, or at a foot near it. */
static RailMark mark_of_run(const Rail *rail, const Foot *feet, size_t count) {
    int middle = (feet[0].at.x + feet[count - 1].at.x) / 2, x = feet[0].at.x;
    for (size_t i = 1; i < count; i++)
        if (abs(feet[i].at.x - middle) < abs(x - middle)) x = feet[i].at.x;
    if (abs(x - middle) > 2 * PITCH || count == 2) x = grid_floor(middle);
    RailMark mark = {.at = {x, rail->level}, .way = {0, rail->way}, .node = rail->node};
    Spot top = {x, rail->level + (rail->way > 0 ? 4 : -4 - LINE_HEIGHT)};
    if (rail->node != GROUND)
        mark.name = phrase_place(feet->part->pins[feet->pin].name, top, ALIGN_CENTRE);
    return mark;
}

static void join_run(Rail *rail, Foot *feet, size_t count, RailMarkList *marks) {
    ClaimList *claims = &rail->sketch->claims;
    RailMark mark = mark_of_run(rail, feet, count);
    Box room = mark.name.phrase ? mark.name.box : part_ground_box(mark.at, mark.way);
    if (count < 2 || !is_clear(rail, room, feet, count)) return;
    Spot first = {feet[0].at.x, rail->level}, last = {feet[count - 1].at.x, rail->level};
    LIST_PUSH(rail->ctx, *claims, claim_wire(first, last, rail->node));
    LIST_PUSH(rail->ctx, *claims, claim_solid(room));
    LIST_PUSH(rail->ctx, *marks, mark);
    for (size_t i = 0; i < count; i++) {
        Pin *pin = &feet[i].part->pins[feet[i].pin];
        pin->mark = MARK_NONE;
        drop_claims(claims, feet[i].part, pin);
    }
    for (size_t i = 0; i < count; i++) {
        Spot end = {feet[i].at.x, rail->level};
        LIST_PUSH(rail->ctx, *claims, claim_wire(feet[i].at, end, rail->node));
    }
}

/* The drop that a centred part leaves is shorter, so each is taken out and put back. */
static void centre_feet(Rail *rail) {
    ClaimList *claims = &rail->sketch->claims;
    for (size_t i = 0; i < rail->feet.count; i++) {
        Foot *foot = &rail->feet.items[i];
        Claim drop = claim_wire(foot->at, (Spot){foot->at.x, rail->level}, rail->node);
        if (foot->part->pins[foot->pin].mark != MARK_NONE || foot->at.y == rail->level) continue;
        if (!element_is_source(foot->part->element) && abs(foot->at.y - rail->level) < 4 * PITCH)
            continue;
        size_t k = claims->count - 1;
        while (claims->items[k].part || claims->items[k].kind != CLAIM_WIRE ||
               claims->items[k].box.left != drop.box.left ||
               claims->items[k].box.top != drop.box.top ||
               claims->items[k].box.bottom != drop.box.bottom)
            k--;
        claims->items[k] = claims->items[--claims->count];
        centre(rail, foot);
        drop = claim_wire(foot->at, (Spot){foot->at.x, rail->level}, rail->node);
        LIST_PUSH(rail->ctx, *claims, drop);
    }
}

static void add_rail(Context *ctx, Sketch *sketch, Node node, RailMarkList *marks) {
    Rail rail = {ctx, sketch, node, sketch->plan->nets[node].kind == NET_UPPER_SUPPLY ? -1 : 1,
                 0,   {0}};
    find_feet(&rail);
    Foot *feet = rail.feet.items;
    for (size_t first = 0, end = 1; first < rail.feet.count; first = end++) {
        while (end < rail.feet.count &&
               is_clear(&rail, (Box){feet[end - 1].at.x, rail.level, feet[end].at.x, rail.level},
                        feet + end - 1, 2))
            end++;
        join_run(&rail, feet + first, end - first, marks);
    }
    centre_feet(&rail);
}

void sketch_add_rails(Context *ctx, Sketch *sketch, RailMarkList *marks) {
    const Plan *plan = sketch->plan;
    bool local_grounds = plan->has_opamps;
    if (sketch->style == STYLE_SHELVED) return;
    for (size_t i = 0; i < plan->count; i++) {
        if (!plan->roles[i].is_supply) continue;
        Node supply = plan_far_node(&plan->parts[i], GROUND);
        local_grounds |= plan->nets[supply].kind == NET_LOWER_SUPPLY;
        bool first = true;
        for (size_t k = 0; k < i; k++)
            first &= !plan->roles[k].is_supply || plan_far_node(&plan->parts[k], GROUND) != supply;
        if (first) add_rail(ctx, sketch, supply, marks);
    }
    if (!local_grounds) add_rail(ctx, sketch, GROUND, marks);
}
