#include "io/print/formula/graph.h"

#include <string.h>

enum { FIRST_CAPACITY = 64, GROWTH = 4, NODES_PER_PROGRESS = 1 << 14 };

/* A node whose arguments up to `next` have their places. */
typedef struct {
    const Expr *node;
    size_t next;
} Visit;

typedef struct {
    LIST(Visit) visits;
    LIST(uint32_t) places; /* of the finished arguments of the nodes being visited */
} Descent;

static uint32_t *slot_of(const FormulaGraph *graph, const Expr *e) {
    size_t mask = graph->capacity - 1, i = (size_t)e->hash & mask;
    while (graph->slots[i] && graph->nodes.items[graph->slots[i] - 1] != e) i = (i + 1) & mask;
    return &graph->slots[i];
}

size_t formula_graph_place(const FormulaGraph *graph, const Expr *e) {
    return *slot_of(graph, e) - 1;
}

static void grow(Context *ctx, FormulaGraph *graph) {
    graph->capacity = graph->capacity ? GROWTH * graph->capacity : FIRST_CAPACITY;
    graph->slots = block_resize(ctx, graph->slots, graph->capacity, sizeof *graph->slots);
    memset(graph->slots, 0, graph->capacity * sizeof *graph->slots);
    for (size_t i = 0; i < graph->nodes.count; i++)
        *slot_of(graph, graph->nodes.items[i]) = (uint32_t)i + 1;
}

static void arrive(Context *ctx, const FormulaGraph *graph, Descent *descent, const Expr *e) {
    uint32_t slot = *slot_of(graph, e);
    if (slot)
        LIST_PUSH(ctx, descent->places, slot - 1);
    else
        LIST_PUSH(ctx, descent->visits, (Visit){e, 0});
}

static void finish(Context *ctx, FormulaGraph *graph, Descent *descent, const Expr *e) {
    uint32_t place = (uint32_t)graph->nodes.count;
    if ((place + 1) % NODES_PER_PROGRESS == 0) progress(ctx, "writing", 0, 0);
    if (2 * (size_t)place >= graph->capacity) grow(ctx, graph);
    LIST_PUSH(ctx, graph->nodes, e);
    *slot_of(graph, e) = place + 1;
    descent->places.count -= e->count;
    for (size_t k = 0; k < e->count; k++)
        LIST_PUSH(ctx, graph->edges, descent->places.items[descent->places.count + k]);
    LIST_PUSH(ctx, descent->places, place);
}

FormulaGraph formula_graph(Context *ctx, ExprList roots) {
    FormulaGraph graph = {0};
    Descent descent = {0};
    grow(ctx, &graph);
    for (size_t i = 0; i < roots.count; i++) {
        descent.places.count = 0;
        arrive(ctx, &graph, &descent, roots.items[i]);
        while (descent.visits.count) {
            Visit *top = &descent.visits.items[descent.visits.count - 1];
            if (top->next < top->node->count) {
                arrive(ctx, &graph, &descent, top->node->args[top->next++]);
            } else {
                descent.visits.count--;
                finish(ctx, &graph, &descent, top->node);
            }
        }
    }
    block_free(ctx, descent.visits.items);
    block_free(ctx, descent.places.items);
    return graph;
}
