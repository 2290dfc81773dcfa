/* Cramer's rule by evaluation and interpolation, for a system with many numbers and few symbols. */
#ifndef CAS_LINEAR_ELIMINATION_INTERPOLATE_H
#define CAS_LINEAR_ELIMINATION_INTERPOLATE_H

#include "cas/linear/elimination/extent.h"
#include "cas/linear/elimination/lu.h"

typedef struct {
    const Expr **numerators; /* of the unknowns 0 .. order; 0 for those that were not wanted */
    const Expr *denominator;
    const Expr *determinant;
} Interpolation;

/* `extent` is of a regular network, and `plan` of its network_to_system(). `wanted` is by unknown.
 */
Interpolation interpolate_solution(Context *ctx, const Extent *extent, ModularLu *plan,
                                   Vector drive, const bool *wanted);

#endif
