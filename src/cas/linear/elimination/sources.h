/* A right-hand side as a combination of vectors of integers: (V, 2*V + I/3) is V*(1, 2) plus
 * I/3*(0, 1). A numeric method solves for each vector, and the symbols stay out of its way. */
#ifndef CAS_LINEAR_ELIMINATION_SOURCES_H
#define CAS_LINEAR_ELIMINATION_SOURCES_H

#include "cas/linear/system.h"

typedef struct {
    const Expr *factor;
    Vector vector; /* its weights are integers */
    size_t bits;   /* of the sum of their absolute values */
} Source;

typedef LIST(Source) SourceList;

SourceList sources_of(Context *ctx, Vector drive);

#endif
