/* A linear system seen as two graphs on the vertices 0 .. order, one of rows and one of columns.
 * A stamp is a pair of edges, one in each. By the Cauchy-Binet formula,
 *
 *     det A = sum of  (+1 or -1) * the product of the weights in B
 *
 * over the bases B: the sets of pairs that are a spanning tree in both graphs.
 *
 * Each weight is kept as a quotient take/skip: 1/R has take 1 and skip R. The polynomial of a
 * pairing is det A times all the skips. A base contributes the takes of its pairs and the skips of
 * all others, so no fraction appears. For a node with R and C to ground it is R*C*s + 1. */
#ifndef CAS_LINEAR_DIAGRAM_PAIRING_H
#define CAS_LINEAR_DIAGRAM_PAIRING_H

#include "cas/base/map.h"
#include "cas/linear/system.h"

enum { ROW_GRAPH, COLUMN_GRAPH, GRAPH_COUNT };

typedef struct {
    Edge edges[GRAPH_COUNT];
    const Expr *take, *skip; /* a minus sign has gone into the direction of the row edge */
    size_t stamp;            /* its index in the system, or NOT_FOUND for a pair of the border */
} Pair;

typedef struct {
    size_t order;
    LIST(Pair) pairs;
} Pairing;

/* Stamps that add nothing are left out. */
Pairing pairing_from_system(Context *ctx, const LinearSystem *system);
LinearSystem pairing_to_system(Context *ctx, const Pairing *pairing);
/* Adds its takes and skips. */
void pairing_gather(Context *ctx, const Pairing *pairing, ExprList *roots);

/* The pairing of A with one more row and column, whose determinant is the numerator of Cramer's
 * rule, det A * (output . x) where A x = drive. The new pairs go next to their neighbours. */
Pairing pairing_border(Context *ctx, const Pairing *pairing, Vector drive, Vector output);

/* Replaces the pairs by a copy, in an order that makes a small diagram. */
void pairing_arrange(Context *ctx, Pairing *pairing);

/* Whether `e` is a number times powers of s and of symbols other than the variables. */
bool is_plain_monomial(const Expr *e);
/* The whole power of s among the factors of a product: 1 for s*C, and 0 for 1 + s. */
int64_t power_of_s(const Expr *monomial);

/* Whether the pairs have symbols of their own, as the elements of a circuit have by default. Each
 * base is then a different term, with the coefficient 1 or -1 and no square but in s. `seen` holds
 * the symbols that are taken already, and gains those of this pairing. */
bool pairing_is_generic(Context *ctx, const Pairing *pairing, WordMap *seen);

#endif
