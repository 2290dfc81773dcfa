/* Cramer's rule by evaluation and interpolation, for a system with many numbers and few symbols. */
#ifndef CAS_LINEAR_ELIMINATION_INTERPOLATE_H
#define CAS_LINEAR_ELIMINATION_INTERPOLATE_H

#include "cas/linear/elimination/extent.h"
#include "cas/linear/elimination/lu.h"

typedef struct {
    const Expr *const
        *numerators; /* of the unknowns 0 .. order; 0 for those that were not wanted */
    const Expr *denominator;
} Solution;

/* `extent` is of a regular pairing, `system` is its pairing_to_system(), and `plan` is of that.
 * `wanted` is by unknown. */
Solution interpolate_solution(Context *ctx, const LinearSystem *system, const Extent *extent,
                              ModularLu *plan, Vector drive, const bool *wanted);
const Expr *interpolate_determinant(Context *ctx, const Extent *extent, ModularLu *plan);

#endif
