/* Putting values into the weights of a linear system. */
#ifndef CAS_APPROXIMATE_VALUED_H
#define CAS_APPROXIMATE_VALUED_H

#include "cas/expr/walk.h"
#include "cas/linear/system.h"

LinearSystem valued_system(Context *ctx, const LinearSystem *system, const Substitution *values);
Vector valued_vector(Context *ctx, Vector vector, const Substitution *values);

#endif
