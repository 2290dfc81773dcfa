/* The fundamental period of a signal or a sequence, exactly. */
#ifndef CAS_TRANSFORM_PERIOD_H
#define CAS_TRANSFORM_PERIOD_H

#include "cas/expr/expr.h"

typedef struct {
    const Expr *period; /* NULL when it has none */
    const char *reason; /* why it has none */
} Period;

/* x is the symbol t, or n for a sequence. */
Period period_find(Context *ctx, const Expr *e, const Expr *x);

#endif
