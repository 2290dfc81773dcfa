#include "circuit/edit/draft.h"

#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/naming.h"

bool pin_senses(const Element *element, unsigned pin) {
    if (element->kind == ELEMENT_VCVS || element->kind == ELEMENT_VCCS) return pin >= 2;
    return element->kind == ELEMENT_OPAMP && pin < 2;
}

size_t circuit_linked(Context *ctx, const Circuit *circuit, const Element *element, size_t k) {
    return circuit_index_of(circuit, circuit_require_element(ctx, circuit, element->links[k]));
}

size_t *circuit_link_counts(Context *ctx, const Circuit *circuit) {
    size_t *counts = NEW_ARRAY(ctx, size_t, circuit->elements.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        for (size_t k = 0; k < element->link_count; k++)
            counts[circuit_linked(ctx, circuit, element, k)]++;
    }
    return counts;
}

bool element_is_passive(const Element *element) {
    ElementKind kind = element->kind;
    return kind == ELEMENT_RESISTOR || kind == ELEMENT_INDUCTOR || kind == ELEMENT_CAPACITOR ||
           kind == ELEMENT_IMPEDANCE || kind == ELEMENT_ADMITTANCE;
}

bool *circuit_mark_nodes(Context *ctx, const Circuit *circuit, StringList names) {
    bool *marked = NEW_ARRAY(ctx, bool, circuit->nodes.count);
    for (size_t i = 0; i < names.count; i++)
        marked[circuit_require_node(ctx, circuit, names.items[i])] = true;
    return marked;
}

Draft draft_new(Context *ctx, const Circuit *circuit) {
    size_t count = circuit->elements.count;
    return (Draft){.original = circuit,
                   .elements = COPY_ARRAY(ctx, Element, circuit->elements.items, count),
                   .fates = NEW_ARRAY(ctx, Fate, count)};
}

static bool is_current_controlled(const Element *element) {
    return element->kind == ELEMENT_CCVS || element->kind == ELEMENT_CCCS;
}

static void silence_orphans(Context *ctx, Draft *draft) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < draft->original->elements.count; i++) {
            const Element *source = &draft->elements[i];
            if (draft->fates[i] != FATE_KEPT || !is_current_controlled(source)) continue;
            if (draft->fates[circuit_linked(ctx, draft->original, source, 0)] != FATE_OPENED)
                continue;
            draft->fates[i] = source->kind == ELEMENT_CCVS ? FATE_SHORTED : FATE_OPENED;
            step(ctx, NULL, "%s gives nothing, since no current flows in %s", source->name,
                 source->links[0]);
            changed = true;
        }
    }
}

/* Returns, for each element, whether it still controls another. */
static const bool *wire_shorted_controls(Context *ctx, Draft *draft) {
    const Circuit *circuit = draft->original;
    bool *controls = NEW_ARRAY(ctx, bool, circuit->elements.count);
    Namer namer = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element *source = &draft->elements[i];
        if (draft->fates[i] != FATE_KEPT || !is_current_controlled(source)) continue;
        size_t linked = circuit_linked(ctx, circuit, source, 0);
        Element *control = &draft->elements[linked];
        if (draft->fates[linked] == FATE_SHORTED) {
            if (namer.taken.count == 0) namer = namer_new(ctx, circuit);
            const char *name = namer_claim(ctx, &namer, name_of_part(ctx, "W", control->name));
            step(ctx, NULL, "%s stays as the wire %s, since its current controls %s", control->name,
                 name, source->name);
            *control = (Element){
                .name = name, .kind = ELEMENT_WIRE, .pins = {control->pins[0], control->pins[1]}};
            draft->fates[linked] = FATE_KEPT;
        }
        controls[linked] = true;
        source->links = &control->name;
    }
    return controls;
}

static bool name_outlives(const Draft *draft, Node a, Node b) {
    if (a == GROUND || b == GROUND) return a == GROUND;
    if (draft->favoured && draft->favoured[a] != draft->favoured[b]) return draft->favoured[a];
    const char *first = draft->original->nodes.items[a], *second = draft->original->nodes.items[b];
    if (is_letter(*first) != is_letter(*second)) return is_letter(*first);
    return name_compare(first, second) < 0;
}

/* For each node, the one that takes its place. */
static const Node *join_nodes(Context *ctx, const Draft *draft) {
    const Circuit *circuit = draft->original;
    Partition sets = partition_new(ctx, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (draft->fates[i] == FATE_SHORTED)
            partition_join(sets, draft->elements[i].pins[0], draft->elements[i].pins[1]);
    Node *heirs = NEW_ARRAY(ctx, Node, circuit->nodes.count);
    for (Node n = 0; n < circuit->nodes.count; n++) {
        size_t set = partition_find(sets, n);
        if (set == n || name_outlives(draft, n, heirs[set])) heirs[set] = n;
    }
    for (Node n = 0; n < circuit->nodes.count; n++) {
        heirs[n] = heirs[partition_find(sets, n)];
        if (heirs[n] != n)
            step(ctx, NULL, "Node %s becomes node %s", circuit->nodes.items[n],
                 circuit->nodes.items[heirs[n]]);
    }
    return heirs;
}

/* Whether an element that a short has just bypassed can go. */
static bool is_idle(Context *ctx, const Element *element) {
    if (element->kind == ELEMENT_VOLTAGE_SOURCE)
        warn(ctx, "the voltage source %s is now short-circuited", element->name);
    if (element->kind == ELEMENT_INDUCTOR) return false; /* it may be coupled, or hold a current */
    return element_is_passive(element) || element->kind == ELEMENT_CURRENT_SOURCE ||
           element->kind == ELEMENT_WIRE;
}

/* A value may use the name of an element that has gone. That name lives on as a parameter. */
static void keep_used_values(Context *ctx, const Circuit *original, Circuit *result) {
    for (size_t known = SIZE_MAX; known != result->parameters.count;) {
        known = result->parameters.count;
        ExprList formulas = {0};
        circuit_gather_formulas(ctx, result, &formulas);
        Walk used = expr_walk(ctx, formulas.items, formulas.count);
        WordMap defined = {0};
        for (size_t i = 0; i < known; i++)
            word_map_put(ctx, &defined, expr_key(result->parameters.items[i].symbol), i);
        for (size_t i = 0; i < original->elements.count; i++) {
            const Element *gone = &original->elements.items[i];
            if (!gone->value || circuit_find_element(result, gone->name)) continue;
            const Expr *symbol = element_symbol(ctx, gone->name);
            if (walk_index(&used, symbol) != NOT_FOUND &&
                word_map_get(&defined, expr_key(symbol)) == NOT_FOUND &&
                !expr_contains(ctx, gone->value, symbol))
                LIST_PUSH(ctx, result->parameters, (Parameter){symbol, gone->value});
        }
    }
}

const Circuit *draft_finish(Context *ctx, Draft *draft) {
    silence_orphans(ctx, draft);
    const bool *controls = wire_shorted_controls(ctx, draft);
    const Node *heirs = join_nodes(ctx, draft);
    Circuit *result = circuit_outline(ctx, draft->original);
    for (size_t i = 0; i < draft->original->elements.count; i++) {
        if (draft->fates[i] != FATE_KEPT) continue;
        Element element = draft->elements[i];
        bool apart = element.pins[0] != element.pins[1];
        for (unsigned k = 0; k < element_type(element.kind)->pin_count; k++)
            element.pins[k] = heirs[element.pins[k]];
        bool bypassed = apart && element.pins[0] == element.pins[1];
        if (bypassed && is_idle(ctx, &element) && draft->drop_idle && !controls[i])
            step(ctx, NULL, "%s is bypassed, and goes", element.name);
        else
            circuit_add(ctx, result, element);
    }
    keep_used_values(ctx, draft->original, result);
    return result;
}
