/* Trimming: an element is dangling when it is the only one on one of its nodes, so that no current
 * flows in it. Taking it out may leave its neighbour dangling, so the neighbours are looked at
 * again. Each element is looked at a few times at most. */
#include "cas/expr/steps.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/edit.h"

typedef struct {
    Draft draft;
    const bool *preserved;
    size_t *pin_counts, *link_counts;
    size_t *index_sums; /* by node, over its pins: with one pin left, the index of its element */
    IndexList suspects;
} Trimming;

static bool is_dead_end(const Trimming *trimming, Node node) {
    return trimming->pin_counts[node] == 1 && node != GROUND && !trimming->preserved[node];
}

static bool is_needed(const Trimming *trimming, const Element *element, unsigned end) {
    Node node = element->pins[end];
    size_t own_pins = element->pins[0] == element->pins[1] ? 2 : 1;
    return trimming->preserved[node] && trimming->pin_counts[node] == own_pins;
}

static void take_out(Context *ctx, Trimming *trimming, size_t index) {
    const Element *element = &trimming->draft.elements[index];
    trimming->draft.fates[index] = FATE_OPENED;
    for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++) {
        Node node = element->pins[k];
        trimming->index_sums[node] -= index;
        if (--trimming->pin_counts[node] == 1)
            LIST_PUSH(ctx, trimming->suspects, trimming->index_sums[node]);
    }
    for (size_t k = 0; k < element->link_count; k++) {
        size_t linked = circuit_linked(ctx, trimming->draft.original, element, k);
        if (--trimming->link_counts[linked] == 0) LIST_PUSH(ctx, trimming->suspects, linked);
    }
}

static void examine(Context *ctx, Trimming *trimming, size_t index) {
    const Element *element = &trimming->draft.elements[index];
    if (trimming->draft.fates[index] != FATE_KEPT || trimming->link_counts[index] > 0 ||
        !element_type(element->kind)->two_terminal || is_needed(trimming, element, 0) ||
        is_needed(trimming, element, 1))
        return;
    const char *const *nodes = trimming->draft.original->nodes.items;
    Node a = element->pins[0], b = element->pins[1];
    if (a == b)
        step(ctx, NULL, "Remove %s, which has both ends on node %s", element->name, nodes[a]);
    else if (is_dead_end(trimming, a) || is_dead_end(trimming, b))
        step(ctx, NULL, "Remove %s, which dangles at node %s", element->name,
             nodes[is_dead_end(trimming, a) ? a : b]);
    else
        return;
    take_out(ctx, trimming, index);
}

const Circuit *edit_trim(Context *ctx, const Circuit *circuit, StringList preserved) {
    size_t node_count = circuit->nodes.count;
    Trimming trimming = {.draft = draft_new(ctx, circuit),
                         .preserved = circuit_mark_nodes(ctx, circuit, preserved),
                         .pin_counts =
                             COPY_ARRAY(ctx, size_t, circuit_pin_counts(ctx, circuit), node_count),
                         .link_counts = circuit_link_counts(ctx, circuit),
                         .index_sums = NEW_ARRAY(ctx, size_t, node_count),
                         .suspects = circuit_sorted_elements(ctx, circuit)};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++)
            trimming.index_sums[element->pins[k]] += i;
    }
    for (size_t i = 0; i < trimming.suspects.count; i++)
        examine(ctx, &trimming, trimming.suspects.items[i]);
    return draft_finish(ctx, &trimming.draft);
}
