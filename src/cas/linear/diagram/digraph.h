/* Directed graphs on the vertices 0 .. count - 1. */
#ifndef CAS_LINEAR_DIAGRAM_DIGRAPH_H
#define CAS_LINEAR_DIAGRAM_DIGRAPH_H

#include "cas/base/list.h"

typedef struct {
    uint32_t from, to;
} Arc;

typedef LIST(Arc) ArcList;

/* The arcs from v lead to heads[start[v]] .. heads[start[v + 1] - 1], in the order given. */
typedef struct {
    size_t count;
    const size_t *start;
    const uint32_t *heads;
} Digraph;

Digraph digraph_new(Context *ctx, size_t count, ArcList arcs);

/* For each vertex, the number of its strong component: of the vertices that it reaches and that
 * reach it. No arc leads to a higher number, and all are below graph->count. */
const uint32_t *digraph_components(Context *ctx, const Digraph *graph);

#endif
