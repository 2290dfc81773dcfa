#include "io/draw/schematic/plan.h"

unsigned plan_pin_on(const Part *part, Node node) {
    unsigned pin = plan_is_diode_connected(part) ? 1 : 0;
    while (pin < part->pin_count && part->pins[pin].node != node) pin++;
    return pin;
}

Node plan_far_node(const Part *part, Node node) {
    return part->pins[part->pins[0].node == node].node;
}

bool plan_passes(const Part *part, unsigned from, unsigned to, int heading) {
    switch (part->shape) {
    case SHAPE_BIPOLE: return from != to;
    case SHAPE_OPAMP: return heading > 0 ? from < 2 && to == 2 : from == 2 && to < 2;
    case SHAPE_TRANSISTOR: return (from == 0 && to != 0) || (from == 2 && to == 1);
    default: return from / 2 != to / 2;
    }
}

size_t plan_driver(const Plan *plan, Node node) {
    IndexList parts = plan->nets[node].parts;
    for (size_t i = 0; plan->has_opamps && i < parts.count; i++) {
        const Part *part = &plan->parts[parts.items[i]];
        if (part->shape == SHAPE_OPAMP && part->pins[2].node == node) return parts.items[i];
    }
    return NO_PART;
}

static bool is_named(const Plan *plan, Node node, const char *const *names) {
    for (; *names; names++)
        if (string_equal_caseless(plan->circuit->nodes.items[node], *names)) return true;
    return false;
}

bool plan_is_named_output(const Plan *plan, Node node) {
    return is_named(plan, node, (const char *[]){"out", "output", "vout", "vo", "v_out", NULL});
}

static bool is_named_input(const Plan *plan, Node node) {
    return is_named(plan, node, (const char *[]){"in", "input", "vin", "vi", "v_in", NULL});
}

size_t plan_part_named(const Plan *plan, const char *name) {
    const Element *element = circuit_find_element(plan->circuit, name);
    for (size_t i = 0; i < plan->count; i++)
        if (plan->parts[i].element == element) return i;
    return NO_PART;
}

static void add_part(Context *ctx, Plan *plan, const Element *element) {
    Part part = part_new(ctx, plan->circuit, element);
    for (unsigned k = 0; k < part.pin_count; k++)
        if (plan_pin_on(&part, part.pins[k].node) == k)
            LIST_PUSH(ctx, plan->nets[part.pins[k].node].parts, plan->count);
    if (element->kind == ELEMENT_VCVS || element->kind == ELEMENT_VCCS)
        plan->nets[element->pins[2]].sensed = plan->nets[element->pins[3]].sensed = true;
    plan->has_opamps |= part.shape == SHAPE_OPAMP;
    plan->has_transistors |= part.shape == SHAPE_TRANSISTOR;
    plan->roles[plan->count].upper = LYING;
    plan->parts[plan->count++] = part;
}

static void mark_links(Plan *plan, const Element *element) {
    for (size_t k = 0; k < element->link_count; k++) {
        size_t linked = plan_part_named(plan, element->links[k]);
        if (linked == NO_PART) continue;
        if (element->kind == ELEMENT_COUPLING)
            plan->parts[linked].dotted = true;
        else
            plan->parts[linked].metered = true;
    }
}

/* How likely a part is to be the input: 0 for not at all. */
static int input_rank(Context *ctx, const Plan *plan, size_t index) {
    const Element *source = plan->parts[index].element;
    if (!element_is_source(source) || plan->roles[index].is_supply) return 0;
    bool varies = source->mode == SOURCE_AC || element_setting(source, SETTING_AC) ||
                  element_is_signal(ctx, source);
    bool voltage = source->kind == ELEMENT_VOLTAGE_SOURCE;
    if (!varies && !voltage && plan->has_transistors) return 0;
    if (!plan_is_signal(plan, source->pins[0]) && !plan_is_signal(plan, source->pins[1])) return 0;
    return 1 + voltage + 2 * (source->pins[0] == GROUND || source->pins[1] == GROUND) + 4 * varies +
           8 * is_named_input(plan, source->pins[0]);
}

static void find_input(Context *ctx, Plan *plan, IndexList nodes) {
    int best = 0;
    for (size_t i = 0; i < plan->count; i++) {
        int rank = input_rank(ctx, plan, i);
        if (rank <= best) continue;
        const Node *pins = plan->parts[i].element->pins;
        best = rank;
        plan->source = i;
        plan->input = pins[!plan_is_signal(plan, pins[0])];
    }
    for (size_t i = 0; !best && i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        if (!plan_is_signal(plan, node) || !plan->nets[node].parts.count) continue;
        bool first = !plan->input && !plan->has_transistors && !plan_is_named_output(plan, node);
        if (first || is_named_input(plan, node)) plan->input = node;
    }
}

/* For each node, one more than the number of parts that the signal passes to reach it, or 0. */
static const size_t *depths_from_input(Context *ctx, const Plan *plan) {
    size_t *depths = NEW_ARRAY(ctx, size_t, plan->circuit->nodes.count);
    IndexList queue = {0};
    depths[plan->input] = 1;
    if (plan->input) LIST_PUSH(ctx, queue, plan->input);
    for (size_t next = 0; next < queue.count; next++) {
        Node node = (Node)queue.items[next];
        for (size_t i = 0; i < plan->nets[node].parts.count; i++) {
            size_t index = plan->nets[node].parts.items[i];
            const Part *part = &plan->parts[index];
            for (unsigned k = 0; index != plan->source && k < part->pin_count; k++) {
                Node far = part->pins[k].node;
                if (depths[far] || !plan_is_signal(plan, far)) continue;
                if (!plan_passes(part, plan_pin_on(part, node), k, 1)) continue;
                if (part->shape != SHAPE_OPAMP && plan_driver(plan, far) != NO_PART) continue;
                depths[far] = depths[node] + 1;
                LIST_PUSH(ctx, queue, far);
            }
        }
    }
    return depths;
}

/* The node called "out", else the last op-amp's output, else the node farthest from the input. */
static void find_output(Context *ctx, Plan *plan, IndexList nodes) {
    const size_t *depths = depths_from_input(ctx, plan);
    size_t best = 2, beyond_any_depth = nodes.count + 2;
    for (size_t i = 0; i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        size_t rank = depths[node];
        if (rank && plan_driver(plan, node) != NO_PART) rank += beyond_any_depth;
        if (plan_is_named_output(plan, node)) rank += 2 * beyond_any_depth;
        if (rank < best || !plan_is_signal(plan, node)) continue;
        best = rank;
        plan->output = node;
    }
}

static void find_terminals(Plan *plan, IndexList nodes) {
    bool passive = plan->source == NO_PART && !plan->has_transistors;
    for (size_t i = 0; i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        Net *net = &plan->nets[node];
        bool on_line = false;
        for (size_t k = 0; k < net->parts.count; k++)
            on_line |= plan->parts[net->parts.items[k]].element->kind == ELEMENT_LINE;
        net->terminal = net->parts.count == 1 || plan_is_named_output(plan, node) ||
                        (node == plan->output && (passive || plan_driver(plan, node) != NO_PART)) ||
                        (node == plan->input && plan->source == NO_PART) || (passive && on_line);
    }
}

Plan plan_new(Context *ctx, const Circuit *circuit) {
    Plan plan = {.circuit = circuit, .source = NO_PART};
    IndexList order = circuit_sorted_elements(ctx, circuit);
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    plan.parts = NEW_ARRAY(ctx, Part, order.count);
    plan.roles = NEW_ARRAY(ctx, Role, order.count);
    plan.nets = NEW_ARRAY(ctx, Net, circuit->nodes.count);
    plan.nets[GROUND].kind = NET_GROUND;
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element->kind != ELEMENT_COUPLING) add_part(ctx, &plan, element);
    }
    for (size_t i = 0; i < order.count; i++) mark_links(&plan, &circuit->elements.items[i]);
    plan_find_supplies(&plan);
    find_input(ctx, &plan, nodes);
    plan_find_stances(&plan);
    find_output(ctx, &plan, nodes);
    find_terminals(&plan, nodes);
    return plan;
}
