#include "circuit/edit/relation.h"

#include "cas/base/partition.h"
#include "circuit/edit/draft.h"

/* Joins the nodes between which the element can carry a current. */
static void join_current_paths(Partition parts, const Element *element) {
    const Node *pins = element->pins;
    if (element->kind == ELEMENT_COUPLING) return;
    if (element->kind == ELEMENT_OPAMP) {
        partition_join(parts, pins[2], GROUND);
        return;
    }
    partition_join(parts, pins[0], pins[1]);
    if (element_is_transistor(element)) partition_join(parts, pins[1], pins[2]);
    if (element->kind == ELEMENT_TRANSFORMER || element->kind == ELEMENT_LINE)
        partition_join(parts, pins[2], pins[3]);
}

/* Kirchhoff's current law ties the two currents exactly when the two alone join two parts. */
bool elements_in_series(Context *ctx, const Circuit *circuit, const Element *a, const Element *b) {
    Partition parts = partition_new(ctx, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element != a && element != b) join_current_paths(parts, element);
    }
    size_t a0 = partition_find(parts, a->pins[0]), a1 = partition_find(parts, a->pins[1]);
    size_t b0 = partition_find(parts, b->pins[0]), b1 = partition_find(parts, b->pins[1]);
    if (a0 == a1 || b0 == b1) return false;
    if ((a0 == b0 && a1 == b1) || (a0 == b1 && a1 == b0)) return true;
    /* In a chain with open ends: they share a part, through which no other current enters. */
    const size_t *pin_counts = circuit_pin_counts(ctx, circuit);
    for (unsigned k = 0; k < 2; k++)
        if ((a->pins[k] == b->pins[0] || a->pins[k] == b->pins[1]) && pin_counts[a->pins[k]] == 2 &&
            a->pins[k] != GROUND)
            return true;
    return false;
}

bool elements_in_parallel(const Element *a, const Element *b) {
    return (a->pins[0] == b->pins[0] && a->pins[1] == b->pins[1]) ||
           (a->pins[0] == b->pins[1] && a->pins[1] == b->pins[0]);
}

static bool touches(const Element *element, Node node) {
    return element->pins[0] == node || element->pins[1] == node;
}

static Node other_end(const Element *element, Node node) {
    return element->pins[element->pins[0] == node];
}

static bool corners_differ(const Triad *triad) {
    const Node *corners = triad->corners;
    return corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0];
}

static size_t conducting_pins(const Circuit *circuit, Node node) {
    size_t count = 0;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++)
            count += element->pins[k] == node && !pin_senses(element, k);
        count += node == GROUND && element->kind == ELEMENT_OPAMP;
    }
    return count;
}

bool triad_is_wye(const Circuit *circuit, Triad *triad) {
    for (unsigned end = 0; end < 2; end++) {
        Node centre = triad->centre = triad->elements[0]->pins[end];
        if (!touches(triad->elements[1], centre) || !touches(triad->elements[2], centre)) continue;
        for (size_t k = 0; k < 3; k++) triad->corners[k] = other_end(triad->elements[k], centre);
        if (corners_differ(triad) && conducting_pins(circuit, centre) == 3) return true;
    }
    return false;
}

bool triad_is_delta(Triad *triad) {
    for (size_t k = 0; k < 3; k++) {
        const Element *next = triad->elements[(k + 1) % 3], *last = triad->elements[(k + 2) % 3];
        triad->corners[k] = next->pins[!touches(last, next->pins[0])];
        if (!touches(last, triad->corners[k])) return false;
    }
    return corners_differ(triad);
}

static StringList names_at(Context *ctx, const Circuit *circuit, const char *name) {
    Node node = circuit_require_node(ctx, circuit, name);
    IndexList order = circuit_sorted_elements(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element_type(element->kind)->two_terminal && touches(element, node))
            LIST_PUSH(ctx, names, element->name);
    }
    if (names.count != 3)
        fail(ctx, ERROR_INPUT, "node %s is not the centre of a wye: it joins %zu elements, not 3",
             name, names.count);
    return names;
}

void branches_find(Context *ctx, const Circuit *circuit, StringList names, const Element **found) {
    for (size_t k = 0; k < names.count; k++) {
        found[k] = circuit_require_element(ctx, circuit, names.items[k]);
        if (!element_type(found[k]->kind)->two_terminal)
            fail(ctx, ERROR_INPUT, "%s does not have two terminals", found[k]->name);
        for (size_t i = 0; i < k; i++)
            if (found[i] == found[k]) fail(ctx, ERROR_INPUT, "%s is named twice", found[k]->name);
    }
}

Triad triad_find(Context *ctx, const Circuit *circuit, StringList names) {
    if (names.count == 1) names = names_at(ctx, circuit, names.items[0]);
    if (names.count != 3) fail(ctx, ERROR_USAGE, "name three elements, not %zu", names.count);
    Triad triad = {0};
    branches_find(ctx, circuit, names, triad.elements);
    return triad;
}
