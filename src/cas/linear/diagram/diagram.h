/* The determinant diagram: all the bases of a pairing, as the paths through a small graph.
 *
 * A node decides one pair, and stands for
 *
 *     pair.skip * (what its `skip` leads to)  +  pair.take * (what its `take` leads to).
 *
 *     R*C*s + 1:       [1/R] --take--> [s*C] --skip--> ONE
 *                        `-----skip--> [s*C] --take--> ONE         every other way leads to ZERO
 *
 * A path from the root to ONE passes a node for each pair, in the pairing's order. No two nodes are
 * equal or opposite, so for one order a polynomial has one diagram. */
#ifndef CAS_LINEAR_DIAGRAM_DIAGRAM_H
#define CAS_LINEAR_DIAGRAM_DIAGRAM_H

#include "cas/linear/diagram/pairing.h"

/* A way to a node, with a sign: twice the node's index, plus 1 for a minus. */
typedef uint32_t Way;

enum { NODE_ZERO, NODE_ONE, FIRST_NODE };

static inline size_t way_node(Way way) {
    return way >> 1;
}

static inline bool way_is_negative(Way way) {
    return way & 1;
}

typedef struct {
    uint32_t pair;
    Way skip, take;
} DiagramNode;

typedef struct {
    Pairing pairing;
    LIST(DiagramNode) nodes; /* each leads only to earlier ones, and the root reaches them all */
    Way root;                /* the polynomial of the pairing */
} Diagram;

/* Spends one of `*budget` on each state that it meets, and gives up when that runs out. The pairs
 * should have been through pairing_arrange(). */
bool diagram_build(Context *ctx, const Pairing *pairing, size_t *budget, Diagram *diagram);

/* The polynomial times `tail`, as a DAG of FUNCTION_GROUPs with the shape of the diagram. */
const Expr *diagram_to_expr(Context *ctx, const Diagram *diagram, const Expr *tail);

/* The polynomial as a sum of monomials; NULL unless the weights are exact polynomials in these
 * symbols. */
const Expr *diagram_multiply_out(Context *ctx, const Diagram *diagram, ExprList symbols);

/* Whether the paths give more than so many different products of symbols. Unless some of those
 * cancel, the polynomial then has that many terms. */
bool diagram_exceeds(Context *ctx, const Diagram *diagram, size_t terms);

/* The number of paths: of terms, if the pairing is generic, and otherwise at least that. */
double diagram_count_paths(Context *ctx, const Diagram *diagram);

#endif
