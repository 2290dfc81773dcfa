#ifndef CAS_EXPR_DERIVATIVE_H
#define CAS_EXPR_DERIVATIVE_H

#include "cas/expr/expr.h"

/* de/dx, for a symbol x. */
const Expr *expr_differentiate(Context *ctx, const Expr *e, const Expr *x);

#endif
