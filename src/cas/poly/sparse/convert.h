/* Between expressions and sparse polynomials, for formulas that are plain polynomials in given
 * symbols. Everything else goes through cas/poly/normal.h. */
#ifndef CAS_POLY_SPARSE_CONVERT_H
#define CAS_POLY_SPARSE_CONVERT_H

#include "cas/poly/sparse/poly.h"

/* Whether e is a polynomial in `symbols` with rational coefficients; if so, e = scale * p with p
 * primitive, and variable k of p is symbols.items[k]. */
bool poly_from_expr(Context *ctx, const Expr *e, ExprList symbols, Poly *p, Rational *scale);
/* The expanded sum. The variables may be any formulas. */
const Expr *poly_to_expr(Context *ctx, Poly p, ExprList variables);

#endif
