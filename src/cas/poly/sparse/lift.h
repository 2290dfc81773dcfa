#ifndef CAS_POLY_SPARSE_LIFT_H
#define CAS_POLY_SPARSE_LIFT_H

#include "cas/poly/sparse/zippel.h"

/* f is primitive in x. With integers below 2^61 from `anchor` for its other variables, it keeps its
 * degree and has no repeated root. Finds the factor of f that becomes a multiple of `image` there;
 * false if there is none, or the anchor is unlucky. */
bool poly_lift_factor(Context *ctx, Poly f, size_t x, const uint64_t *anchor, DensePoly image,
                      Poly *factor);

#endif
