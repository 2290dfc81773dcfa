#include "io/draw/schematic/part.h"

enum { CLEARANCE = 3, WORD_GAP = 4, OPAMP_REACH = 3 * PITCH, REACH = 2 * PITCH };

static PartShape shape_of(const Element *element) {
    if (element_is_transistor(element)) return SHAPE_TRANSISTOR;
    if (element->kind == ELEMENT_OPAMP) return SHAPE_OPAMP;
    if (element->kind == ELEMENT_TRANSFORMER) return SHAPE_TWO_PORT;
    if (element->kind == ELEMENT_LINE && (element->pins[1] != GROUND || element->pins[3] != GROUND))
        return SHAPE_TWO_PORT;
    return SHAPE_BIPOLE;
}

Part part_new(Context *ctx, const Circuit *circuit, const Element *element) {
    static const unsigned pin_counts[] = {2, 3, 3, 4};
    Part part = {.element = element, .shape = shape_of(element), .side = 1};
    part.pin_count = pin_counts[part.shape];
    part.name = phrase_of_name(ctx, element);
    part.value = phrase_of_value(ctx, circuit, element);
    bool one_conductor = element->kind == ELEMENT_LINE && part.shape == SHAPE_BIPOLE;
    for (unsigned k = 0; k < part.pin_count; k++) {
        part.pins[k].node = element->pins[one_conductor ? 2 * k : k];
        part.pins[k].name = phrase_of_node(ctx, circuit, part.pins[k].node);
    }
    return part;
}

Spot part_spot(const Part *part, int x, int y) {
    return spot_step(spot_step(part->at, part->along, x), part->across, y);
}

/* Half the length and half the breadth of a bipole's body. */
static Spot bipole_size(const Part *part) {
    switch (part->element->kind) {
    case ELEMENT_RESISTOR: return (Spot){21, 7};
    case ELEMENT_INDUCTOR: return (Spot){20, 8};
    case ELEMENT_CAPACITOR: return (Spot){4, 12};
    case ELEMENT_IMPEDANCE:
    case ELEMENT_ADMITTANCE: return (Spot){20, 8};
    case ELEMENT_WIRE: return (Spot){12, 3};
    case ELEMENT_DIODE: return (Spot){8, 9};
    case ELEMENT_LINE: return (Spot){32, 8};
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_CURRENT_SOURCE: return (Spot){16, 16};
    default: return (Spot){19, 19};
    }
}

/* A lying bipole's leads grow until its words fit between its pins. */
static int bipole_reach(const Part *part) {
    int least = part->element->kind == ELEMENT_LINE ? REACH + PITCH : REACH;
    int words = greater(part->name->width, part->value ? part->value->width : 0);
    return part->along.y ? least : greater(least, grid_ceiling(words / 2 + CLEARANCE + 2));
}

/* In the symbol's frame: where a pin's lead starts, and where it ends without a tag. */
typedef struct {
    Spot root, end;
} Lead;

static Lead lead_of(const Part *part, unsigned pin) {
    static const Lead opamp[] = {{{-35, PITCH}, {-OPAMP_REACH, PITCH}},
                                 {{-35, -PITCH}, {-OPAMP_REACH, -PITCH}},
                                 {{35, 0}, {OPAMP_REACH, 0}}};
    static const Lead transistor[] = {
        {{-28, 0}, {-REACH, 0}}, {{0, -20}, {0, -REACH}}, {{0, 20}, {0, REACH}}};
    int odd = pin % 2 ? 1 : -1;
    if (part->shape == SHAPE_OPAMP) return opamp[pin];
    if (part->shape == SHAPE_TRANSISTOR) return transistor[pin];
    if (part->shape == SHAPE_BIPOLE)
        return (Lead){{odd * bipole_size(part).x, 0}, {odd * bipole_reach(part), 0}};
    int x = (pin < 2 ? -1 : 1) * (part->element->kind == ELEMENT_LINE ? REACH : PITCH);
    return (Lead){{x, odd * 20}, {x, odd * REACH}};
}

Spot part_root(const Part *part, unsigned pin) {
    Spot root = lead_of(part, pin).root;
    return part_spot(part, root.x, root.y);
}

static Spot plain_end(const Part *part, unsigned pin) {
    Spot end = lead_of(part, pin).end;
    return part_spot(part, end.x, end.y);
}

Spot part_facing(const Part *part, unsigned pin) {
    return spot_towards(part_root(part, pin), plain_end(part, pin));
}

Spot part_pin(const Part *part, unsigned pin) {
    if (part->pins[pin].mark != MARK_TAG) return plain_end(part, pin);
    Spot facing = part_facing(part, pin);
    int more = facing.y ? PITCH : grid_ceiling(part->pins[pin].name->width + 2 * WORD_GAP);
    return spot_step(plain_end(part, pin), facing, more);
}

Spot part_mark_direction(const Part *part, unsigned pin) {
    Spot facing = part_facing(part, pin);
    return facing.y ? facing : (Spot){0, 1};
}

Label part_pin_label(const Part *part, unsigned pin) {
    const Phrase *name = part->pins[pin].name;
    Spot end = part_pin(part, pin), facing = part_facing(part, pin);
    int beyond = facing.y > 0 ? WORD_GAP : -WORD_GAP - LINE_HEIGHT;
    if (part->pins[pin].mark == MARK_SUPPLY)
        return phrase_place(name, (Spot){end.x, end.y + beyond}, ALIGN_CENTRE);
    if (facing.x)
        return phrase_place(name, (Spot){end.x - facing.x * WORD_GAP, end.y + beyond},
                            facing.x > 0 ? ALIGN_RIGHT : ALIGN_LEFT);
    int side = end.x < part->at.x ? -1 : 1;
    int top = facing.y > 0 ? end.y - WORD_GAP - LINE_HEIGHT : end.y + WORD_GAP;
    return phrase_place(name, (Spot){end.x + side * (WORD_GAP + 1), top},
                        side > 0 ? ALIGN_LEFT : ALIGN_RIGHT);
}

/* The name with the value under it. */
static void add_stacked(Context *ctx, const Part *part, Spot top, Alignment alignment,
                        LabelList *labels) {
    LIST_PUSH(ctx, *labels, phrase_place(part->name, top, alignment));
    top.y += LINE_HEIGHT + 1;
    if (part->value) LIST_PUSH(ctx, *labels, phrase_place(part->value, top, alignment));
}

void part_add_labels(Context *ctx, const Part *part, LabelList *labels) {
    Spot at = part->at;
    int height = part->value ? 2 * LINE_HEIGHT + 1 : LINE_HEIGHT;
    int gap = WORD_GAP + (part->shape == SHAPE_BIPOLE ? bipole_size(part).y : 2);
    if (part->shape == SHAPE_OPAMP) {
        add_stacked(ctx, part, (Spot){at.x + 5, at.y + 22}, ALIGN_LEFT, labels);
    } else if (part->shape == SHAPE_TWO_PORT) {
        int above = REACH + 2 * WORD_GAP + height + (part->marked_on_top ? PITCH + 2 : 0);
        add_stacked(ctx, part, (Spot){at.x, at.y - above}, ALIGN_CENTRE, labels);
    } else if (part->along.y || part->shape == SHAPE_TRANSISTOR) {
        int side = part->along.y ? part->side : part->along.x;
        add_stacked(ctx, part, (Spot){at.x + side * (gap + 2), at.y - height / 2},
                    side > 0 ? ALIGN_LEFT : ALIGN_RIGHT, labels);
    } else {
        Spot above = {at.x, at.y - gap - LINE_HEIGHT}, below = {at.x, at.y + gap - 1};
        LIST_PUSH(ctx, *labels, phrase_place(part->name, above, ALIGN_CENTRE));
        if (part->value) LIST_PUSH(ctx, *labels, phrase_place(part->value, below, ALIGN_CENTRE));
    }
}

static void add_solid(Context *ctx, ClaimList *claims, Box box) {
    LIST_PUSH(ctx, *claims, claim_solid(box));
}

static void add_region(Context *ctx, const Part *part, Box own, ClaimList *claims) {
    Spot a = part_spot(part, own.left, own.top), b = part_spot(part, own.right, own.bottom);
    add_solid(ctx, claims, box_between(a, b));
}

static void add_body(Context *ctx, const Part *part, ClaimList *claims) {
    Spot size = bipole_size(part);
    int half = abs(lead_of(part, 0).root.x) + 11;
    switch (part->shape) {
    case SHAPE_BIPOLE:
        if (element_is_source(part->element)) size.y += WORD_GAP;
        if (part->dotted || part->metered) size.x = greater(size.x, 33);
        add_region(ctx, part, box_grown((Box){-size.x, -size.y, size.x, size.y}, 2), claims);
        break;
    case SHAPE_OPAMP:
        add_region(ctx, part, (Box){-37, -41, 0, 41}, claims);
        add_region(ctx, part, (Box){0, -20, 37, 20}, claims);
        break;
    case SHAPE_TRANSISTOR: add_region(ctx, part, (Box){-30, -22, 3, 22}, claims); break;
    case SHAPE_TWO_PORT: add_region(ctx, part, (Box){-half, -28, half, 28}, claims); break;
    }
}

Box part_ground_box(Spot at, Spot way) {
    return box_between((Spot){at.x - GROUND_HALF_WIDTH, at.y},
                       (Spot){at.x + GROUND_HALF_WIDTH, at.y + way.y * (GROUND_DEPTH + CLEARANCE)});
}

static void add_pin(Context *ctx, const Part *part, unsigned pin, ClaimList *claims) {
    Spot end = part_pin(part, pin), way = part_mark_direction(part, pin);
    Spot short_of_end = spot_step(end, part_facing(part, pin), -CLEARANCE - 1);
    PinMark mark = part->pins[pin].mark;
    add_solid(ctx, claims, box_grown(box_between(part_root(part, pin), short_of_end), 1));
    LIST_PUSH(ctx, *claims, claim_wire(end, end, part->pins[pin].node));
    size_t first = claims->count;
    if (mark == MARK_GROUND || mark == MARK_SUPPLY)
        add_solid(ctx, claims, part_ground_box(end, way));
    if (mark == MARK_SUPPLY || mark == MARK_TAG)
        add_solid(ctx, claims, box_grown(part_pin_label(part, pin).box, 1));
    for (size_t i = first; i < claims->count; i++) claims->items[i].mark_of = &part->pins[pin];
}

void part_add_claims(Context *ctx, const Part *part, ClaimList *claims) {
    Label room[2];
    LabelList labels = {room, 0, COUNT_OF(room)};
    size_t first = claims->count;
    add_body(ctx, part, claims);
    part_add_labels(ctx, part, &labels);
    for (size_t i = 0; i < labels.count; i++)
        add_solid(ctx, claims, box_grown(labels.items[i].box, CLEARANCE));
    for (unsigned k = 0; k < part->pin_count; k++) add_pin(ctx, part, k, claims);
    for (size_t i = first; i < claims->count; i++) claims->items[i].part = part;
}

bool claims_admit(ClaimList claims, Claim claim) {
    for (size_t i = claims.count; i-- > 0;)
        if (claims_clash(claims.items[i], claim)) return false;
    return true;
}

void claims_release(ClaimList *claims, ClaimKind kind, Node node) {
    size_t kept = 0;
    for (size_t i = 0; i < claims->count; i++)
        if (claims->items[i].kind != kind || claims->items[i].node != node)
            claims->items[kept++] = claims->items[i];
    claims->count = kept;
}

Box claims_bounds(ClaimList claims) {
    Box bounds = claims.count ? claims.items[0].box : (Box){0};
    for (size_t i = 1; i < claims.count; i++) bounds = box_union(bounds, claims.items[i].box);
    return bounds;
}
