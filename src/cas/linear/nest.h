/* Giving a DAG of groups the shape in which it reads best. */
#ifndef CAS_LINEAR_NEST_H
#define CAS_LINEAR_NEST_H

#include "cas/expr/expr.h"

/* Opens each group that is used once and fits a line, in place. The formulas are taken together,
 * so what they share stays shared. */
void nest_tidy(Context *ctx, const Expr **formulas, size_t count);

#endif
