#include "io/report/ends.h"

#include "cas/base/text.h"
#include "circuit/probe.h"

/* Enough to cross any circuit that a person would leave to a guess. */
enum { MOST_ROUNDS = 200 };

static const char *name_of_node(Context *ctx, const Circuit *circuit, Node node) {
    return probe_between(ctx, circuit, node, GROUND).label;
}

static Node named_node(Context *ctx, const Circuit *circuit, const char *names) {
    const StringList list = string_split(ctx, names, ',');
    const size_t *pins = circuit_pin_counts(ctx, circuit);
    Node node = GROUND;
    for (size_t i = 0; i < list.count; i++)
        if (circuit_find_node(circuit, list.items[i], &node) && pins[node]) return node;
    return GROUND;
}

static int claim_as_input(Context *ctx, const Element *e, Node in) {
    if (!element_is_source(e)) return 0;
    const Expr *ac = element_ac_level(ctx, e);
    const int at_input = (in != GROUND && e->pins[0] == in) || to_lower(e->name[1]) == 'i';
    if (e->mode == SOURCE_AC || (ac && !expr_is(ac, 0))) return 8 + at_input;
    if (element_is_signal(ctx, e) || !e->value) return 6 + at_input;
    return (expr_is(e->value, 0) ? 2 : 4) + at_input;
}

const char *ends_guess_input(Context *ctx, const Circuit *circuit) {
    const Node in = named_node(ctx, circuit, "in,vin,input");
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    const Element *best = NULL;
    for (size_t i = 0; i < order.count; i++) {
        const Element *e = &circuit->elements.items[order.items[i]];
        if (claim_as_input(ctx, e, in) > (best ? claim_as_input(ctx, best, in) : 0)) best = e;
    }
    if (best) return best->name;
    const IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    if (nodes.count == 0) fail(ctx, ERROR_INPUT, "the circuit has no node but ground");
    return name_of_node(ctx, circuit, in != GROUND ? in : (Node)nodes.items[0]);
}

/* The nodes that a voltage source holds to ground. No signal passes through them. */
static bool *held_nodes(Context *ctx, const Circuit *circuit) {
    bool *held = NEW_ARRAY(ctx, bool, circuit->nodes.count);
    held[GROUND] = true;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        if (e->kind == ELEMENT_VOLTAGE_SOURCE && (e->pins[0] == GROUND || e->pins[1] == GROUND))
            held[e->pins[0]] = held[e->pins[1]] = true;
    }
    return held;
}

/* Lets each pin of an element be at most one step further than the nearest. */
static bool relax(const Element *e, const bool *held, size_t *steps) {
    const unsigned count = element_type(e->kind)->pin_count;
    size_t nearest = SIZE_MAX;
    bool changed = false;
    for (unsigned k = 0; k < count; k++)
        if (steps[e->pins[k]] && steps[e->pins[k]] < nearest) nearest = steps[e->pins[k]];
    for (unsigned k = 0; k < count && nearest != SIZE_MAX; k++) {
        size_t *own = &steps[e->pins[k]];
        if (!held[e->pins[k]] && (*own == 0 || *own > nearest + 1))
            *own = nearest + 1, changed = true;
    }
    return changed;
}

/* By node: 1 at the input, one more past each element, and 0 where there is no way. */
static const size_t *steps_from(Context *ctx, const Circuit *circuit, const char *in,
                                const bool *held) {
    size_t *steps = NEW_ARRAY(ctx, size_t, circuit->nodes.count);
    const Element *source = circuit_element_not_node(circuit, in);
    const Probe probe = source ? probe_across(ctx, circuit, circuit_index_of(circuit, source))
                               : probe_read(ctx, circuit, in);
    const Node *pins =
        probe.kind == PROBE_CURRENT ? circuit->elements.items[probe.element].pins : NULL;
    steps[pins ? pins[0] : probe.plus] = steps[pins ? pins[1] : probe.minus] = 1;
    steps[GROUND] = 0;
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    bool changed = true;
    for (int round = 0; changed && round < MOST_ROUNDS; round++) {
        changed = false;
        for (size_t i = 0; i < order.count; i++)
            changed |= relax(&circuit->elements.items[order.items[i]], held, steps);
    }
    return steps;
}

const char *ends_guess_output(Context *ctx, const Circuit *circuit, const char *in) {
    Node best = named_node(ctx, circuit, "out,vout,output,vo,o");
    if (best != GROUND) return name_of_node(ctx, circuit, best);
    const bool *held = held_nodes(ctx, circuit);
    const size_t *steps = steps_from(ctx, circuit, in, held);
    /* An op-amp's output outranks all else, and a collector or drain wins a tie. */
    size_t *bonus = NEW_ARRAY(ctx, size_t, circuit->nodes.count), highest = 0;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        if (e->kind == ELEMENT_OPAMP) bonus[e->pins[2]] = 2 * circuit->nodes.count;
        if (element_is_transistor(e)) bonus[e->pins[1]] |= 1;
    }
    const IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    for (size_t i = 0; i < nodes.count; i++) {
        const size_t node = nodes.items[i], rank = held[node] ? 0 : 2 * steps[node] + bonus[node];
        if (rank >= highest) highest = rank, best = (Node)node;
    }
    return name_of_node(ctx, circuit, best);
}
