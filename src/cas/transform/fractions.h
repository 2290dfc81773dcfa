/* A rational function made ready for partial fractions:
 *
 *     polynomial + numerator / (the product of the factors, each to its multiplicity) */
#ifndef CAS_TRANSFORM_FRACTIONS_H
#define CAS_TRANSFORM_FRACTIONS_H

#include "cas/roots/factors.h"

typedef struct {
    ExprList polynomial, numerator;
    FactorList factors;
} Fractions;

/* `factors` are those of the ratio's denominator. */
Fractions fractions_new(Context *ctx, CoefficientRatio ratio, FactorList factors);

/* The numerators over one factor q, each of lower degree than q: item k stands over q^(k + 1). */
const ExprList *fractions_over(Context *ctx, const Fractions *fractions, size_t index);

/* The whole decomposition as a formula. */
const Expr *fractions_formula(Context *ctx, const Fractions *fractions, const Expr *x);

#endif
