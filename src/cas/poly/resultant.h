#ifndef CAS_POLY_RESULTANT_H
#define CAS_POLY_RESULTANT_H

#include "cas/expr/expr.h"

/* The resultant of two polynomials in the symbol x: a formula free of x that vanishes where they
 * share a root. Anything but polynomials in x fails with ERROR_INPUT. */
const Expr *expr_resultant(Context *ctx, const Expr *a, const Expr *b, const Expr *x);
/* Vanishes where the polynomial has a repeated root: b^2 - 4*a*c for a*x^2 + b*x + c. */
const Expr *expr_discriminant(Context *ctx, const Expr *e, const Expr *x);

#endif
