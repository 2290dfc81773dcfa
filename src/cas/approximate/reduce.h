/* Making a linear system smaller before it is solved, by taking weights to zero or to infinity. */
#ifndef CAS_APPROXIMATE_REDUCE_H
#define CAS_APPROXIMATE_REDUCE_H

#include "cas/approximate/target.h"
#include "cas/linear/solve.h"

typedef enum { LIMIT_NONE, LIMIT_ZERO, LIMIT_INFINITE } Limit;

typedef struct {
    const Limit *limits; /* by stamp */
    size_t kept;         /* of the stamps that could have gone */
} Reduction;

typedef LIST(Reduction) ReductionList;

/* Different reductions whose answers meet the target, with the smallest first. Some leave part of
 * the budget for later. `movable` is by stamp, and the system is regular. */
ReductionList reduce_search(Context *ctx, const LinearSystem *system, const Question *question,
                            const bool *movable, const Target *target);

/* The system in those limits. It has further unknowns, so the same questions fit it. */
LinearSystem reduce_apply(Context *ctx, const LinearSystem *system, const Limit *limits);

#endif
