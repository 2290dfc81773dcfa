/* The bases of a pairing: sets of pairs that are a spanning tree in both of its graphs. A set is
 * an array of flags, one for each pair. */
#ifndef CAS_LINEAR_DIAGRAM_BASE_H
#define CAS_LINEAR_DIAGRAM_BASE_H

#include "cas/linear/diagram/digraph.h"
#include "cas/linear/diagram/pairing.h"

/* Some base, or NULL when there is none: the matrix is then singular whatever its weights.
 * `hint` is NULL, or marks by stamp the pairs of a base of a similar pairing. */
const bool *base_find(Context *ctx, const Pairing *pairing, const bool *hint);

/* Whether the base's term has a minus sign in the determinant. */
bool base_is_negative(Context *ctx, const Pairing *pairing, const bool *base);

/* Which pairs can take each other's place in a set without cycles. A pair outside the set leads to
 * those on the cycle that it would close in the row graph, and is led to from those on its cycle in
 * the column graph. The first vertices are the pairs; the others only relay. */
Digraph base_exchanges(Context *ctx, const Pairing *pairing, const bool *chosen);

#endif
