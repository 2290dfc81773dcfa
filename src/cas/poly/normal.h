/* Normal forms of expressions: the door from the DAG to canonical polynomials and back.
 *
 * Whatever is not rational (exp(x), sqrt(x), j, pi, sin(x)) takes part as a further variable, with
 * its relations: sqrt(x)^2 = x, j^2 = -1, exp(2*x) = exp(x)^2. A rounded input gives a rounded
 * result. Work past the limit on terms fails with ERROR_LIMIT. */
#ifndef CAS_POLY_NORMAL_H
#define CAS_POLY_NORMAL_H

#include "cas/expr/expr.h"

typedef enum {
    FORM_FACTORED,  /* a product of irreducible polynomials */
    FORM_EXPANDED,  /* a sum of monomials */
    FORM_COLLECTED, /* a sum of powers of s, each with its coefficient */
    FORM_NESTED     /* the DAG as it was made; it alone may keep a common factor */
} Form;

/* Numerator and denominator in lowest terms, each in the given form, with integer coefficients and
 * signs as an engineer would write them. */
Ratio expr_ratio(Context *ctx, const Expr *e, Form form);
/* The same as one expression. */
const Expr *expr_in_form(Context *ctx, const Expr *e, Form form);
/* The canonical form, expr_in_form(FORM_EXPANDED): equal values give the same node. */
const Expr *expr_cancel(Context *ctx, const Expr *e);
const Expr *expr_factor(Context *ctx, const Expr *e);
/* Multiplies out, without putting terms over a common denominator. */
const Expr *expr_expand(Context *ctx, const Expr *e);
/* In lowest terms, with numerator and denominator gathered by powers of x. */
const Expr *expr_collect(Context *ctx, const Expr *e, const Expr *x);

/* Whether e is zero for all values of its symbols. */
bool expr_is_zero(Context *ctx, const Expr *e);

/* Whether e is a polynomial in the symbol x. If so, coefficients->items[k] is the cancelled
 * coefficient of x^k, which may be any formula free of x; the zero polynomial has none. */
bool expr_polynomial_in(Context *ctx, const Expr *e, const Expr *x, ExprList *coefficients);
/* The sum of coefficients[k] * x^k. */
const Expr *expr_from_coefficients(Context *ctx, ExprList coefficients, const Expr *x);

const Expr *expr_gcd(Context *ctx, const Expr *a, const Expr *b);

/* A square root of e, with square factors taken out as if every symbol were positive:
 * 4*R^2*C gives 2*R*sqrt(C). */
const Expr *expr_positive_sqrt(Context *ctx, const Expr *e);
/* The sign (-1, 0 or 1) that e has for all positive values of its symbols, where that can be
 * shown. It is exact for formulas of numbers and their square roots. */
bool expr_known_sign(Context *ctx, const Expr *e, int *sign);

#endif
