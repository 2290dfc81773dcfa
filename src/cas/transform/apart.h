/* Exact partial fractions, over the field of the coefficients:
 *
 *     (s^3 + 2)/(s*(s^2 + 1))  =  1 + 2/s + (-2*s - 1)/(s^2 + 1) */
#ifndef CAS_TRANSFORM_APART_H
#define CAS_TRANSFORM_APART_H

#include "cas/expr/expr.h"

/* e as a polynomial in the symbol x plus proper fractions over powers of irreducible polynomials.
 * Fails with ERROR_INPUT, naming the term at fault, when e is not rational in x. */
const Expr *expr_apart(Context *ctx, const Expr *e, const Expr *x);

#endif
