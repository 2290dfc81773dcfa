/* The order in which formulas are written. The DAG keeps arguments in the order of expr_compare(),
 * which suits the machine; this one suits the reader, and decides which term of a factor leads. */
#ifndef CAS_POLY_ORDER_H
#define CAS_POLY_ORDER_H

#include "cas/expr/expr.h"

/* Which of two symbols counts first in ordering terms: s, z, t, n, then the rest by name. */
int order_symbols(const Expr *a, const Expr *b);

/* The terms of a sum (or e alone): falling powers of the symbols, taken lexicographically by
 * order_symbols(), so a constant is last. Within one power of s and z, custom asks for more:
 *
 *     1 - C*L*w^2 + j*C*R*w       j comes last, and a phasor is written in rising degree
 *     exp(t) + 1 - a*exp(-t)      what grows comes first, and what decays last
 *     1 + 1/R1 + 1/R2             beside the same symbols, the plainer term is first */
ExprList order_terms(Context *ctx, const Expr *e);

/* The first of order_terms() for the sum of these terms, of which there is at least one. */
const Expr *order_leading_term(Context *ctx, ExprList terms);

/* The factors of a product (or e alone): numbers, j, pi, symbols by name and sums of them, the
 * variables (as in C1*(R1 + R2)*s^2), roots, other sums by rising degree, calls. The sign of an
 * exponent plays no part. */
ExprList order_factors(Context *ctx, const Expr *e);

#endif
