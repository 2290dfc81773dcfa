/* A polynomial as a product of factors that have no repeated root and no root in common. */
#ifndef CAS_ROOTS_FACTORS_H
#define CAS_ROOTS_FACTORS_H

#include "cas/roots/coefficients.h"

typedef struct {
    ExprList coefficients; /* of degree 1 or more */
    unsigned multiplicity;
} Factor;

typedef LIST(Factor) FactorList;

/* The product is p up to a constant. Factors with rational coefficients are irreducible. */
FactorList factors_find(Context *ctx, ExprList p, const Expr *x);

/* With each real biquadratic factor split into two real quadratics, by square roots. */
FactorList factors_split_biquadratics(Context *ctx, FactorList factors);

static inline size_t factor_degree(Factor factor) {
    return factor.coefficients.count - 1;
}

/* A quadratic as its leading coefficient times (x - centre)^2 - square. */
typedef struct {
    const Expr *centre, *square;
    int sign;          /* of the square; 0 where it depends on the symbols, or is complex */
    const Expr *width; /* the square root of the square, or where that is negative, of -square */
} Quadratic;

Quadratic quadratic_complete(Context *ctx, ExprList coefficients);

/* The square root of side*square, for a side of 1 or -1. With symbols it is written as the formula
 * for a quadratic has it, with no fraction under the root: sqrt(b^2 - 4*a*c)/(2*a). */
const Expr *quadratic_width(Context *ctx, Quadratic q, int side);

/* Fails with ERROR_INPUT: the factor has symbols and no closed form. */
_Noreturn void factor_needs_values(Context *ctx, Factor factor, const Expr *x);

#endif
