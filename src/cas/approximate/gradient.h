#ifndef CAS_APPROXIMATE_GRADIENT_H
#define CAS_APPROXIMATE_GRADIENT_H

#include "cas/expr/expr.h"

/* de/dx for each of the symbols. Together they are a DAG a few times the size of e. */
const Expr **gradient_of(Context *ctx, const Expr *e, ExprList symbols);

#endif
