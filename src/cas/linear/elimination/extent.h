/* The weights of a pairing as polynomials in a few variables, and how large the polynomials of
 * Cramer's rule can then be. */
#ifndef CAS_LINEAR_ELIMINATION_EXTENT_H
#define CAS_LINEAR_ELIMINATION_EXTENT_H

#include "cas/linear/diagram/pairing.h"
#include "cas/poly/sparse/poly.h"

typedef struct {
    Poly take, skip;
    size_t uses;
} Weight;

/* The powers low .. low + count - 1 of one variable. */
typedef struct {
    size_t low, count;
} Span;

/* The bounds hold for the polynomial of the pairing, with these takes and skips, and for its
 * product with any cell of A^-1. */
typedef struct {
    ExprList variables; /* symbols; and roots, calls, j and pi, each as if it were a symbol */
    LIST(Weight) weights;
    size_t pair_count;
    size_t *weight_of;  /* by pair */
    Span *spans;        /* by variable */
    double terms, bits; /* at most, and in a coefficient at most */
    unsigned digits;    /* of the rounded numbers among the weights, or 0 */
} Extent;

/* False when there are too many variables for a dense polynomial in them. */
bool extent_measure(Context *ctx, const Pairing *pairing, Extent *extent);

#endif
