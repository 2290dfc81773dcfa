/* Polynomials in one variable over the field of formulas, as lists of coefficients: items[k] goes
 * with x^k, each is cancelled, and the last is not zero. The zero polynomial has none. */
#ifndef CAS_ROOTS_COEFFICIENTS_H
#define CAS_ROOTS_COEFFICIENTS_H

#include "cas/expr/expr.h"

typedef struct {
    ExprList quotient, remainder;
} CoefficientDivision;

typedef struct {
    ExprList numerator, denominator;
} CoefficientRatio;

/* Fails with ERROR_INPUT, naming the term at fault, when e is not a polynomial in x. */
ExprList coefficients_of(Context *ctx, const Expr *e, const Expr *x);
/* The same for a rational function, in lowest terms. */
CoefficientRatio coefficients_of_ratio(Context *ctx, const Expr *e, const Expr *x);
/* The first part of e that keeps it from being a rational function of x, or NULL. */
const Expr *irrational_part(Context *ctx, const Expr *e, const Expr *x);

/* Cancels the formulas, and drops zeros from the top. */
ExprList coefficients_new(Context *ctx, const Expr *const *items, size_t count);
/* Zero above the degree. */
const Expr *coefficients_get(Context *ctx, ExprList p, size_t k);
bool coefficients_have_symbol(ExprList p);
bool coefficients_are_numbers(ExprList p);
/* Whether they are rational in symbols and pi, so that no relation such as sqrt(2)^2 = 2 can hide a
 * factor from the normal forms. */
bool coefficients_are_plain(Context *ctx, ExprList p);
bool coefficients_are_real(Context *ctx, ExprList p);

static inline const Expr *coefficients_leading(ExprList p) {
    return p.items[p.count - 1];
}

ExprList coefficients_subtract(Context *ctx, ExprList a, ExprList b);
ExprList coefficients_scale(Context *ctx, ExprList p, const Expr *factor);
ExprList coefficients_multiply(Context *ctx, ExprList a, ExprList b);
ExprList coefficients_power(Context *ctx, ExprList p, unsigned exponent);
ExprList coefficients_derivative(Context *ctx, ExprList p);
ExprList coefficients_monic(Context *ctx, ExprList p);
CoefficientDivision coefficients_divide(Context *ctx, ExprList a, ExprList b);
/* Monic. */
ExprList coefficients_gcd(Context *ctx, ExprList a, ExprList b);
/* The inverse of a modulo m. The two have no common factor. */
ExprList coefficients_invert(Context *ctx, ExprList a, ExprList m);
const Expr *coefficients_evaluate(Context *ctx, ExprList p, const Expr *point);

/* expr_cancel(), which also knows a constant that is zero in disguise: sin(1)^2 + cos(1)^2 - 1. */
const Expr *coefficient_cancel(Context *ctx, const Expr *e);

#endif
