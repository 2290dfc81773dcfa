/* Regrouping the terms of an expanded sum. */
#ifndef CAS_POLY_FRACTION_GATHER_H
#define CAS_POLY_FRACTION_GATHER_H

#include "cas/expr/expr.h"

/* The sum of coefficients.items[k] * powers.items[k]. */
typedef struct {
    ExprList powers, coefficients;
} Gathered;

/* Joins the terms of e that have the same power of x; for no x, the same powers of s, t, z and n.
 */
Gathered gather_terms(Context *ctx, const Expr *e, const Expr *x);
/* Joins the terms that agree in the factors that pass a test, to which x is handed on. */
typedef bool FactorTest(const Expr *factor, const Expr *x);
Gathered gather_by(Context *ctx, const Expr *e, FactorTest *test, const Expr *x);
/* e, with -a + b written as -(a - b). */
const Expr *pull_sign(Context *ctx, const Expr *e);

#endif
