#include "circuit/edit/edit.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"

static void refuse_orphaned_links(Context *ctx, const Draft *draft, const char *verb) {
    const Circuit *circuit = draft->original;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *user = &circuit->elements.items[i];
        for (size_t k = 0; draft->fates[i] == FATE_KEPT && k < user->link_count; k++) {
            size_t linked = circuit_linked(ctx, circuit, user, k);
            if (draft->fates[linked] == FATE_KEPT) continue;
            fail(ctx, ERROR_INPUT, "cannot %s %s: %s %s; remove %s first", verb,
                 circuit->elements.items[linked].name,
                 user->kind == ELEMENT_COUPLING ? "it is coupled by" : "its current controls",
                 user->name, user->name);
        }
    }
}

/* For each node, the name of an element with that fate that carries current to it, or NULL. */
static const char **conductors(Context *ctx, const Draft *draft, Fate fate) {
    const char **names = NEW_ARRAY(ctx, const char *, draft->original->nodes.count);
    for (size_t i = 0; i < draft->original->elements.count; i++) {
        const Element *element = &draft->elements[i];
        for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++)
            if (draft->fates[i] == fate && !pin_senses(element, k))
                names[element->pins[k]] = element->name;
    }
    return names;
}

static void refuse_orphaned_nodes(Context *ctx, const Draft *draft, const char *verb) {
    const char **kept = conductors(ctx, draft, FATE_KEPT);
    const char **lost = conductors(ctx, draft, FATE_OPENED);
    for (size_t i = 0; i < draft->original->elements.count; i++) {
        const Element *user = &draft->elements[i];
        for (unsigned k = 0; k < element_type(user->kind)->pin_count; k++) {
            Node node = user->pins[k];
            if (draft->fates[i] == FATE_KEPT && node != GROUND && lost[node] && !kept[node])
                fail(ctx, ERROR_INPUT,
                     "cannot %s %s: node %s controls %s, and nothing else would connect to it",
                     verb, lost[node], draft->original->nodes.items[node], user->name);
        }
    }
}

static const Circuit *take_out(Context *ctx, const Circuit *circuit, StringList names, Fate fate,
                               const char *verb) {
    Draft draft = draft_new(ctx, circuit);
    for (size_t i = 0; i < names.count; i++) {
        const Element *element = circuit_require_element(ctx, circuit, names.items[i]);
        draft.fates[circuit_index_of(circuit, element)] = fate;
        step(ctx, NULL, "%c%s %s", verb[0] - 'a' + 'A', verb + 1, element->name);
    }
    refuse_orphaned_links(ctx, &draft, verb);
    refuse_orphaned_nodes(ctx, &draft, verb);
    return draft_finish(ctx, &draft);
}

static void require_two_terminals(Context *ctx, const Circuit *circuit, StringList names,
                                  const char *verb) {
    for (size_t i = 0; i < names.count; i++) {
        const Element *element = circuit_require_element(ctx, circuit, names.items[i]);
        if (!element_type(element->kind)->two_terminal)
            fail(ctx, ERROR_INPUT,
                 "cannot %s the %s %s, which does not have two terminals; 'remove' takes it out",
                 verb, element_type(element->kind)->noun, element->name);
    }
}

const Circuit *edit_remove(Context *ctx, const Circuit *circuit, StringList names) {
    return take_out(ctx, circuit, names, FATE_OPENED, "remove");
}

const Circuit *edit_open(Context *ctx, const Circuit *circuit, StringList names) {
    require_two_terminals(ctx, circuit, names, "open");
    return take_out(ctx, circuit, names, FATE_OPENED, "open");
}

const Circuit *edit_short(Context *ctx, const Circuit *circuit, StringList names) {
    require_two_terminals(ctx, circuit, names, "short");
    return take_out(ctx, circuit, names, FATE_SHORTED, "short");
}

static unsigned pin_at(Context *ctx, const Circuit *circuit, const Element *element,
                       const char *at) {
    const ElementType *type = element_type(element->kind);
    if (type->pin_count == 0)
        fail(ctx, ERROR_INPUT, "the %s %s has no terminals", type->noun, element->name);
    if (!at && !type->two_terminal)
        fail(ctx, ERROR_INPUT, "the %s %s has more than two terminals; choose one with --at NODE",
             type->noun, element->name);
    if (!at) return 1;
    Node node = circuit_require_node(ctx, circuit, at);
    for (unsigned k = 0; k < type->pin_count; k++)
        if (element->pins[k] == node && !pin_senses(element, k)) return k;
    for (unsigned k = 0; k < type->pin_count; k++)
        if (element->pins[k] == node) return k;
    fail(ctx, ERROR_INPUT, "%s does not touch node %s", element->name, at);
}

Gap edit_make_gap(Context *ctx, const Circuit *circuit, const char *name, const char *at,
                  const char *new_node) {
    const Element *target = circuit_require_element(ctx, circuit, name);
    unsigned pin = pin_at(ctx, circuit, target, at);
    Node node;
    if (!new_node)
        new_node = string_printf(ctx, "%zu", circuit_next_node_number(circuit));
    else if (circuit_find_node(circuit, new_node, &node) &&
             (node == GROUND || circuit_pin_counts(ctx, circuit)[node] > 0))
        fail(ctx, ERROR_INPUT, "there is a node %s already; the new node needs a new name",
             new_node);
    Circuit *result = circuit_outline(ctx, circuit);
    node = circuit_node(ctx, result, new_node);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element element = circuit->elements.items[i];
        if (i == circuit_index_of(circuit, target)) element.pins[pin] = node;
        circuit_add(ctx, result, element);
    }
    const char *old_node = circuit->nodes.items[target->pins[pin]];
    step(ctx, NULL, "Move %s from node %s to the new node %s", target->name, old_node, new_node);
    return pin == 0 ? (Gap){result, old_node, new_node} : (Gap){result, new_node, old_node};
}

const Circuit *edit_clean(Context *ctx, const Circuit *circuit) {
    Circuit *result = circuit_new(ctx);
    result->title = circuit->title;
    result->defaults = circuit->defaults;
    for (size_t i = 0; i < circuit->parameters.count; i++)
        LIST_PUSH(ctx, result->parameters, circuit->parameters.items[i]);
    IndexList order = circuit_sorted_nodes(ctx, circuit);
    Node *renamed = NEW_ARRAY(ctx, Node, circuit->nodes.count);
    for (size_t k = 0; k < order.count; k++) {
        const char *old = circuit->nodes.items[order.items[k]];
        const char *name = string_printf(ctx, "%zu", k + 1);
        renamed[order.items[k]] = circuit_node(ctx, result, name);
        if (strcmp(old, name) != 0) step(ctx, NULL, "Node %s becomes node %s", old, name);
    }
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element element = circuit->elements.items[i];
        for (unsigned k = 0; k < MAX_PINS; k++) element.pins[k] = renamed[element.pins[k]];
        circuit_add(ctx, result, element);
    }
    return result;
}
