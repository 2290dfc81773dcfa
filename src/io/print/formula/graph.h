/* A DAG as arrays of small integers. Choosing names takes several passes over up to millions of
 * nodes; unlike a Walk, this looks each edge up only once, and needs a third of the memory. */
#ifndef IO_PRINT_FORMULA_GRAPH_H
#define IO_PRINT_FORMULA_GRAPH_H

#include "cas/expr/expr.h"

typedef struct {
    ExprList nodes; /* each distinct node once, after its arguments */
    /* The places in `nodes` of the arguments of the first node, then of the second, and so on. */
    LIST(uint32_t) edges;
    uint32_t *slots; /* a hash table of places plus one */
    size_t capacity;
} FormulaGraph;

FormulaGraph formula_graph(Context *ctx, ExprList roots);
/* Where a node of the graph stands in `nodes`. */
size_t formula_graph_place(const FormulaGraph *graph, const Expr *e);

#endif
