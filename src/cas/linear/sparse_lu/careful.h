/* The readings at one point, however hard they are to get. */
#ifndef CAS_LINEAR_SPARSE_LU_CAREFUL_H
#define CAS_LINEAR_SPARSE_LU_CAREFUL_H

#include "cas/linear/sparse_lu/factor.h"

/* Writes a reading for each drive and output. Where double precision was enough, returns the
 * factors without their values: their pivots may well serve at other points. Otherwise NULL. */
const Factors *careful_solve(Context *ctx, const Pattern *pattern, const Complex *shapes,
                             Reading *readings);

#endif
