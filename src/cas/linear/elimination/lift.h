/* The exact solution of a system of numbers, in a time that depends on how long that solution is.
 */
#ifndef CAS_LINEAR_ELIMINATION_LIFT_H
#define CAS_LINEAR_ELIMINATION_LIFT_H

#include "cas/linear/elimination/lu.h"

/* The unknowns 0 .. order as numbers, or NULL if `max_steps` words do not suffice for a numerator
 * and the common denominator. The system is regular, `lu` is its elimination modulo any prime, and
 * the weights of `drive` are integers. */
const Expr *const *lift_solution(Context *ctx, const LinearSystem *system, const ModularLu *lu,
                                 Vector drive, size_t max_steps);

#endif
