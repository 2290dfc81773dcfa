/* Putting brackets into a polynomial so that it is written with few symbols. */
#ifndef CAS_APPROXIMATE_BRACKET_H
#define CAS_APPROXIMATE_BRACKET_H

#include "cas/expr/expr.h"

/* The same value as e, a product of sums of monomials. With `by_power`, each sum is first collected
 * by powers of s. */
const Expr *bracket_polynomial(Context *ctx, const Expr *e, bool by_power);

/* The same for each sum of any formula, at every depth, without multiplying anything out. */
const Expr *bracket_sums(Context *ctx, const Expr *e);

#endif
