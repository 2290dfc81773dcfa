#include "circuit/edit/simplify/simplify.h"

#include "cas/base/partition.h"
#include "cas/expr/steps.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/simplify/moves.h"
#include "circuit/port.h"

/* What must stay, by node and by element. */
typedef struct {
    bool *anchored, *fixed;
} Protection;

static void protect_ports(Context *ctx, const Circuit *circuit, Protection kept) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *source = &circuit->elements.items[i];
        const Element *resistor = port_resistor(ctx, circuit, source);
        if (!resistor) continue;
        kept.fixed[circuit_index_of(circuit, resistor)] = true;
        for (size_t k = 0; k < 2; k++)
            kept.anchored[source->pins[k]] = kept.anchored[resistor->pins[k]] = true;
    }
}

static Protection protection_of(Context *ctx, const Circuit *circuit, StringList preserved) {
    Protection kept = {NEW_ARRAY(ctx, bool, circuit->nodes.count),
                       NEW_ARRAY(ctx, bool, circuit->elements.count)};
    kept.anchored[GROUND] = true;
    const size_t *link_counts = circuit_link_counts(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        kept.fixed[i] = link_counts[i] > 0;
        for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++)
            if (pin_senses(element, k)) kept.anchored[element->pins[k]] = true;
    }
    protect_ports(ctx, circuit, kept);
    for (size_t i = 0; i < preserved.count; i++) {
        const Element *element = circuit_find_element(circuit, preserved.items[i]);
        Node node;
        if (element && !circuit_find_node(circuit, preserved.items[i], &node))
            kept.fixed[circuit_index_of(circuit, element)] = true;
        else
            kept.anchored[circuit_require_node(ctx, circuit, preserved.items[i])] = true;
    }
    return kept;
}

/* A wire stays where it would join two nodes that must both keep their names. */
static const Circuit *without_wires(Context *ctx, const Circuit *circuit, Protection kept) {
    size_t wires = 0;
    for (size_t i = 0; i < circuit->elements.count; i++)
        wires += circuit->elements.items[i].kind == ELEMENT_WIRE;
    if (wires == 0) return circuit;
    Draft draft = draft_new(ctx, circuit);
    draft.favoured = kept.anchored;
    Partition sets = partition_new(ctx, circuit->nodes.count);
    bool *anchored = COPY_ARRAY(ctx, bool, kept.anchored, circuit->nodes.count);
    IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0; i < order.count; i++) {
        const Element *wire = &circuit->elements.items[order.items[i]];
        if (wire->kind != ELEMENT_WIRE || kept.fixed[order.items[i]]) continue;
        size_t a = partition_find(sets, wire->pins[0]), b = partition_find(sets, wire->pins[1]);
        if (a != b && anchored[a] && anchored[b]) continue;
        anchored[a] = anchored[b] = anchored[a] || anchored[b];
        partition_join(sets, a, b);
        draft.fates[order.items[i]] = FATE_SHORTED;
        step(ctx, NULL, "Join the ends of the wire %s", wire->name);
    }
    return draft_finish(ctx, &draft);
}

static void reduce(Context *ctx, Graph *graph, bool wye_delta) {
    IndexList order = circuit_sorted_elements(ctx, graph->circuit);
    for (size_t i = 0; i < graph->branches.count; i++) {
        size_t index = i < order.count ? order.items[i] : i;
        if (graph->branches.items[index].alive) graph_enqueue(ctx, graph, index);
    }
    WordMap parallels = {0};
    merge_series_parallel(ctx, graph, &parallels);
    if (wye_delta) remove_stars(ctx, graph, &parallels);
}

const Circuit *circuit_simplify(Context *ctx, const Circuit *circuit, Simplification how) {
    circuit = without_wires(ctx, circuit, protection_of(ctx, circuit, how.preserved));
    Protection kept = protection_of(ctx, circuit, how.preserved);
    Graph graph = graph_new(ctx, circuit, kept.anchored, kept.fixed);
    /* Like elements merge first, so that what needs no Z keeps its kind. */
    reduce(ctx, &graph, how.wye_delta && !how.impedance);
    graph.mix_kinds = how.impedance;
    if (how.impedance) reduce(ctx, &graph, how.wye_delta);
    return graph_finish(ctx, &graph);
}
