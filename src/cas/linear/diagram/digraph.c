/* Strong components are found by Tarjan's search (1972), in time O(vertices + arcs). A vertex heads
 * a component when nothing below it in the search reaches an earlier vertex that is unassigned. */
#include "cas/linear/diagram/digraph.h"

#define UNASSIGNED UINT32_MAX

Digraph digraph_new(Context *ctx, size_t count, ArcList arcs) {
    size_t *start = NEW_ARRAY(ctx, size_t, count + 1);
    uint32_t *heads = NEW_ARRAY(ctx, uint32_t, arcs.count);
    for (size_t i = 0; i < arcs.count; i++) start[arcs.items[i].from]++;
    for (size_t v = 0; v < count; v++) start[v + 1] += start[v];
    for (size_t i = arcs.count; i-- > 0;) heads[--start[arcs.items[i].from]] = arcs.items[i].to;
    return (Digraph){count, start, heads};
}

typedef struct {
    uint32_t time;     /* of the first visit, from 1 */
    uint32_t earliest; /* the least time that it is known to reach */
    uint32_t parent;
    size_t next_arc;
} Visit;

typedef struct {
    const Digraph *graph;
    Visit *visits;
    uint32_t *component, *pending;
    uint32_t clock, pending_count, component_count;
} Search;

static void enter(Search *search, uint32_t v, uint32_t parent) {
    search->clock++;
    search->visits[v] = (Visit){search->clock, search->clock, parent, search->graph->start[v]};
    search->component[v] = UNASSIGNED;
    search->pending[search->pending_count++] = v;
}

static void leave(Search *search, uint32_t v) {
    if (search->visits[v].earliest != search->visits[v].time) return;
    while (search->component[v] == UNASSIGNED)
        search->component[search->pending[--search->pending_count]] = search->component_count;
    search->component_count++;
}

static void search_from(Search *search, uint32_t root) {
    enter(search, root, UNASSIGNED);
    for (uint32_t v = root; v != UNASSIGNED;) {
        Visit *visit = &search->visits[v];
        if (visit->next_arc == search->graph->start[v + 1]) {
            leave(search, v);
            v = visit->parent;
            continue;
        }
        const uint32_t head = search->graph->heads[visit->next_arc];
        if (search->visits[head].time == 0) {
            enter(search, head, v); /* the arc is looked at again on the way back */
            v = head;
            continue;
        }
        if (search->component[head] == UNASSIGNED &&
            search->visits[head].earliest < visit->earliest)
            visit->earliest = search->visits[head].earliest;
        visit->next_arc++;
    }
}

const uint32_t *digraph_components(Context *ctx, const Digraph *graph) {
    Search search = {.graph = graph, .visits = NEW_ARRAY(ctx, Visit, graph->count)};
    search.component = NEW_ARRAY(ctx, uint32_t, graph->count);
    search.pending = NEW_ARRAY(ctx, uint32_t, graph->count);
    for (uint32_t v = 0; v < graph->count; v++)
        if (search.visits[v].time == 0) search_from(&search, v);
    return search.component;
}
