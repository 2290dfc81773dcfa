/* Approximation without values, on the user's word that some quantities dwarf others. */
#ifndef CAS_APPROXIMATE_ASSUME_H
#define CAS_APPROXIMATE_ASSUME_H

#include "cas/expr/expr.h"

/* Adds to `large` the monomials that "much >> little" makes large: much over each term of little.
 * Fails with ERROR_INPUT unless `much` is one product, and both sides are positive. */
void assume_add(Context *ctx, ExprList *large, const Expr *much, const Expr *little);

/* Drops each term that another term of the same factor exceeds by a product of large monomials.
 * The ratio is in factored form. Fails with ERROR_INPUT when the assumptions contradict themselves.
 */
Ratio assume_apply(Context *ctx, Ratio ratio, ExprList large);

#endif
