/* The solvers of solve.h one by one, so that they can be compared. */
#ifndef CAS_LINEAR_METHOD_H
#define CAS_LINEAR_METHOD_H

#include "cas/linear/solve.h"

typedef enum {
    METHOD_CHOSEN, /* as solve.h chooses */
    METHOD_DIAGRAM,
    METHOD_INTERPOLATION, /* or elimination, where there are too many symbols */
    METHOD_ELIMINATION
} Method;

const Answer *linear_solve_by(Context *ctx, Method method, const LinearSystem *system,
                              const Question *questions, size_t count, Wish wish);
Answer linear_determinant_by(Context *ctx, Method method, const LinearSystem *system, Wish wish);

#endif
