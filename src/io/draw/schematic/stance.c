/* Which nodes are supplies, and which parts stand. A part lies unless one of the habits of
 * textbooks below stands it up; the first that applies decides which end is on top. */
#include "io/draw/schematic/plan.h"

enum { BRIDGE_WIDTH = 8 * PITCH, LONGEST_FEED = 2 };

static const Part *part_at(const Plan *plan, Node node, size_t i) {
    return &plan->parts[plan->nets[node].parts.items[i]];
}

static size_t degree(const Plan *plan, Node node) {
    return plan->nets[node].parts.count;
}

static bool conducts(const Part *part) {
    return part->shape == SHAPE_BIPOLE && part->element->kind != ELEMENT_CAPACITOR &&
           part->element->kind != ELEMENT_VOLTAGE_SOURCE;
}

static unsigned upper_channel_pin(const Part *transistor) {
    return transistor->element->p_type ? 2 : 1;
}

/* The kind of supply that the node would be for the transistors so many parts away. */
static NetKind supply_kind(const Plan *plan, Node node, int distance) {
    for (size_t i = 0; node != GROUND && i < degree(plan, node); i++) {
        const Part *part = part_at(plan, node, i);
        if (distance && conducts(part)) {
            NetKind kind = supply_kind(plan, plan_far_node(part, node), distance - 1);
            if (kind != NET_SIGNAL) return kind;
        } else if (!distance && part->shape == SHAPE_TRANSISTOR) {
            if (part->pins[upper_channel_pin(part)].node == node) return NET_UPPER_SUPPLY;
            if (part->pins[3 - upper_channel_pin(part)].node == node) return NET_LOWER_SUPPLY;
        }
    }
    return NET_SIGNAL;
}

void plan_find_supplies(Plan *plan) {
    for (size_t i = 0; plan->has_transistors && i < plan->count; i++) {
        const Element *source = plan->parts[i].element;
        if (source->kind != ELEMENT_VOLTAGE_SOURCE || source->waveform) continue;
        if (source->mode > SOURCE_DC || element_setting(source, SETTING_AC)) continue;
        if ((source->pins[0] == GROUND) == (source->pins[1] == GROUND)) continue;
        Node node = plan_far_node(&plan->parts[i], GROUND);
        for (int distance = 0; distance <= LONGEST_FEED && plan_is_signal(plan, node); distance++)
            plan->nets[node].kind = supply_kind(plan, node, distance);
        plan->roles[i].is_supply = !plan_is_signal(plan, node);
    }
}

static void stand(Plan *plan, size_t index, Node top) {
    const Part *part = &plan->parts[index];
    if (part->shape == SHAPE_BIPOLE && plan->roles[index].upper == LYING &&
        part->pins[0].node != part->pins[1].node)
        plan->roles[index].upper = (int)plan_pin_on(part, top);
}

static int height_of(const Plan *plan, Node node) {
    static const int heights[] = {
        [NET_LOWER_SUPPLY] = 0, [NET_GROUND] = 1, [NET_SIGNAL] = 2, [NET_UPPER_SUPPLY] = 3};
    return heights[plan->nets[node].kind];
}

static void stand_by_rails(Plan *plan, size_t index) {
    const Part *part = &plan->parts[index];
    Node a = part->pins[0].node, b = part->pins[1].node;
    if (part->shape == SHAPE_TRANSISTOR)
        plan->roles[index].upper = (int)upper_channel_pin(part);
    else if (plan->roles[index].is_supply)
        stand(plan, index, plan_far_node(part, GROUND));
    else if (!plan_is_signal(plan, a) || !plan_is_signal(plan, b))
        stand(plan, index, height_of(plan, a) >= height_of(plan, b) ? a : b);
}

size_t plan_between(const Plan *plan, Node a, Node b) {
    for (size_t i = 0; a != b && i < degree(plan, a); i++) {
        const Part *part = part_at(plan, a, i);
        if (part->shape == SHAPE_BIPOLE && plan_far_node(part, a) == b)
            return plan->nets[a].parts.items[i];
    }
    return NO_PART;
}

size_t plan_partner(const Plan *plan, size_t opamp) {
    const Pin *pins = plan->parts[opamp].pins;
    if (pins[0].node == GROUND || pins[1].node == pins[2].node || pins[1].node == GROUND)
        return NO_PART;
    for (size_t i = 0; i < plan->count; i++) {
        const Part *other = &plan->parts[i];
        if (other->shape == SHAPE_OPAMP && other->pins[0].node != GROUND &&
            other->pins[1].node != other->pins[2].node && other->pins[1].node != GROUND &&
            plan_between(plan, pins[1].node, other->pins[1].node) != NO_PART)
            return i;
    }
    return NO_PART;
}

static void stand_between_partners(Plan *plan, size_t opamp) {
    size_t partner = plan_partner(plan, opamp);
    Node minus = plan->parts[opamp].pins[1].node;
    if (partner != NO_PART)
        stand(plan, plan_between(plan, minus, plan->parts[partner].pins[1].node), minus);
}

static bool is_line(const Plan *plan, size_t index) {
    return index != NO_PART && plan->parts[index].element->kind == ELEMENT_LINE;
}

static bool is_arm(const Plan *plan, size_t index) {
    return index != NO_PART && (plan->parts[index].element->kind <= ELEMENT_ADMITTANCE ||
                                plan->parts[index].element->kind == ELEMENT_DIODE);
}

/* A bridge: two dividers from `top` to one foot, with at most one part between their middles. */
static bool stand_bridge(Plan *plan, Node top, Node a, Node b) {
    size_t cross = plan_between(plan, a, b), pins = cross == NO_PART ? 2 : 3;
    if (degree(plan, a) != pins || degree(plan, b) != pins) return false;
    if (cross != NO_PART && (plan_is_named_output(plan, a) || plan_is_named_output(plan, b)))
        return false;
    size_t arms[] = {plan_between(plan, top, a), plan_between(plan, top, b),
                     plan_between(plan, a, GROUND), plan_between(plan, b, GROUND)};
    for (size_t i = 0; i < COUNT_OF(arms); i++)
        if (!is_arm(plan, arms[i])) return false;
    bool fed_across = cross != NO_PART && cross == plan->source;
    if (!fed_across && (a == plan->input || b == plan->input || degree(plan, top) < 3))
        return false;
    stand(plan, arms[0], top);
    stand(plan, arms[1], top);
    plan->roles[arms[0]].is_arm = plan->roles[arms[1]].is_arm = true;
    plan->roles[arms[1]].gap = BRIDGE_WIDTH;
    if (fed_across) {
        plan->source = NO_PART;
        plan->input = top;
    }
    return true;
}

/* Two lines from the input: what joins their ends stands, as in Wilkinson's divider. In a ring of
 * four, the second and the one opposite it stand. */
static bool stand_lines(Plan *plan, Node top, Node a, Node b) {
    if (top != plan->input) return false;
    if (!is_line(plan, plan_between(plan, top, a)) || !is_line(plan, plan_between(plan, top, b)))
        return false;
    if (plan_between(plan, a, b) != NO_PART) {
        stand(plan, plan_between(plan, a, b), a);
        return true;
    }
    for (size_t i = 0; i < degree(plan, a); i++) {
        Node corner = plan_far_node(part_at(plan, a, i), a);
        if (corner == top || !is_line(plan, plan_between(plan, a, corner))) continue;
        if (!is_line(plan, plan_between(plan, corner, b))) continue;
        stand(plan, plan_between(plan, a, corner), a);
        stand(plan, plan_between(plan, top, b), top);
        return true;
    }
    return false;
}

static void stand_forks(Plan *plan, Node top) {
    for (size_t i = 0; i < degree(plan, top); i++)
        for (size_t k = i + 1; k < degree(plan, top); k++) {
            Node a = plan_far_node(part_at(plan, top, i), top);
            Node b = plan_far_node(part_at(plan, top, k), top);
            if (a == b || !plan_is_signal(plan, a) || !plan_is_signal(plan, b)) continue;
            if (stand_bridge(plan, top, a, b) || stand_lines(plan, top, a, b)) return;
        }
}

/* A node that serves as a local ground: the emitter of a hybrid-pi model, the foot of a winding. */
static void stand_over(Plan *plan, Node foot) {
    if (!plan_is_signal(plan, foot) || foot == plan->input) return;
    for (size_t i = 0; i < degree(plan, foot); i++)
        stand(plan, plan->nets[foot].parts.items[i], plan_far_node(part_at(plan, foot, i), foot));
}

static void stand_over_returns(Plan *plan, size_t index) {
    const Part *part = &plan->parts[index];
    const Element *element = part->element;
    const Node *pins = element->pins;
    if (part->shape == SHAPE_TWO_PORT) {
        stand_over(plan, pins[1]);
        stand_over(plan, pins[3]);
    } else if (element->kind == ELEMENT_VCCS && pins[1] == pins[3] && pins[0] != GROUND) {
        stand_over(plan, pins[1]);
    } else if (element->kind == ELEMENT_CCCS) {
        size_t control = plan_part_named(plan, element->links[0]);
        if (control != NO_PART && plan->parts[control].pins[1].node == pins[1] && pins[0] != GROUND)
            stand_over(plan, pins[1]);
    } else if (index == plan->source && plan_is_signal(plan, pins[1])) {
        stand(plan, index, pins[0]);
        if (!degree(plan, GROUND) || degree(plan, pins[1]) > 2) stand_over(plan, pins[1]);
    } else if (part->dotted && !plan->nets[pins[1]].sensed && index != plan->source) {
        stand(plan, index, pins[0]);
        if (degree(plan, pins[1]) == 2 && plan_between(plan, pins[1], GROUND) == NO_PART)
            stand_over(plan, pins[1]);
    }
}

/* Whether a bipole that carries direct current joins the node to a rail above (-1) or below (1). */
static bool is_fed(const Plan *plan, Node node, int from) {
    for (size_t i = 0; i < degree(plan, node); i++) {
        const Part *part = part_at(plan, node, i);
        int rise = height_of(plan, plan_far_node(part, node)) - height_of(plan, node);
        if (conducts(part) && sign_of(rise) == -from) return true;
    }
    return false;
}

static bool has_base(const Plan *plan, Node node) {
    for (size_t i = 0; i < degree(plan, node); i++)
        if (part_at(plan, node, i)->shape == SHAPE_TRANSISTOR &&
            part_at(plan, node, i)->pins[0].node == node)
            return true;
    return false;
}

/* A transistor's current flows straight up and down, also where two resistors in a row carry it;
 * so does that of a divider that biases two bases. */
static void stand_by_transistor(Plan *plan, const Part *transistor) {
    for (unsigned pin = 0; pin < transistor->pin_count; pin++) {
        Node node = transistor->pins[pin].node;
        int way = pin == 0 || pin == upper_channel_pin(transistor) ? -1 : 1;
        if (!plan_is_signal(plan, node) || is_fed(plan, node, way)) continue;
        for (size_t i = 0; i < degree(plan, node); i++) {
            Node far = plan_far_node(part_at(plan, node, i), node);
            if (!conducts(part_at(plan, node, i)) || !plan_is_signal(plan, far)) continue;
            if (is_fed(plan, far, way) && has_base(plan, far) == (pin == 0))
                stand(plan, plan->nets[node].parts.items[i], way < 0 ? far : node);
        }
    }
}

void plan_find_stances(Plan *plan) {
    for (size_t i = 0; i < plan->count; i++) stand_by_rails(plan, i);
    for (size_t i = 0; i < plan->count; i++)
        for (unsigned k = 0; k < 2; k++) {
            Node node = plan->parts[i].pins[k].node;
            if (plan_is_signal(plan, node) && plan->nets[node].parts.items[0] == i)
                stand_forks(plan, node);
        }
    for (size_t i = 0; i < plan->count; i++) {
        stand_over_returns(plan, i);
        if (plan->parts[i].shape == SHAPE_OPAMP) stand_between_partners(plan, i);
        if (plan->parts[i].shape == SHAPE_TRANSISTOR) stand_by_transistor(plan, &plan->parts[i]);
    }
}

/* Moves on to the next bipole of a string; false where the string branches or ends. */
static bool follow(const Plan *plan, size_t *index, Node *node) {
    *node = plan_far_node(&plan->parts[*index], *node);
    IndexList parts = plan->nets[*node].parts;
    if (!plan_is_signal(plan, *node) || parts.count != 2 || *node == plan->output) return false;
    *index = parts.items[parts.items[0] == *index];
    return true;
}

bool plan_hang(Plan *plan, size_t part, Node node) {
    size_t index = part, length = 0;
    Node end = node;
    do {
        const Part *link = &plan->parts[index];
        if (link->shape != SHAPE_BIPOLE || ++length > plan->count) return false;
        if (element_is_source(link->element) && (plan->has_opamps || plan->has_transistors))
            return false;
    } while (follow(plan, &index, &end));
    if (plan_is_signal(plan, end)) return false;
    bool upwards = plan->nets[end].kind == NET_UPPER_SUPPLY;
    do stand(plan, part, upwards ? plan_far_node(&plan->parts[part], node) : node);
    while (follow(plan, &part, &node));
    return true;
}
