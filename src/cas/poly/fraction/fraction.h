/* Rational functions in lowest terms, kept as products for as long as possible:
 *
 *     3*x*(x + y)^2 / (2*y*(x - 1))      scale 3/2,  monomial x^1 y^-1,  factors (x + y)^2 (x -
 * 1)^-1
 *
 * No variable divides a factor, and the factors above the bar are coprime to those below; they need
 * not be irreducible. Fractions are immutable, passed by value, and know nothing of relations
 * between their variables: see ring.h for those. */
#ifndef CAS_POLY_FRACTION_FRACTION_H
#define CAS_POLY_FRACTION_FRACTION_H

#include "cas/poly/sparse/packing.h"

/* In rising order of variables; no exponent is 0. */
typedef LIST(VariablePower) Monomial;

typedef struct {
    size_t variables;
    Rational scale; /* when it is 0, there is nothing else */
    Monomial monomial;
    FactorList factors;
} Fraction;

static inline Fraction fraction_constant(size_t variables, Rational value) {
    return (Fraction){.variables = variables, .scale = value};
}

static inline bool fraction_is_zero(Fraction f) {
    return rational_sign(f.scale) == 0;
}

Monomial monomial_multiply(Context *ctx, Monomial a, Monomial b);
int64_t monomial_exponent(Monomial monomial, size_t variable);

Fraction fraction_variable(Context *ctx, size_t variables, size_t variable, int64_t exponent);
Fraction fraction_from_poly(Context *ctx, Poly p);
Fraction fraction_from_factor(Context *ctx, Factor factor);
Fraction fraction_copy(Context *ctx, Fraction f);

Fraction fraction_multiply(Context *ctx, Fraction a, Fraction b);
/* Division by zero fails with ERROR_UNSOLVABLE. */
Fraction fraction_divide(Context *ctx, Fraction a, Fraction b);
Fraction fraction_power(Context *ctx, Fraction f, int64_t exponent);

/* What stands above, and below, the bar. */
Fraction fraction_numerator(Context *ctx, Fraction f);
Fraction fraction_denominator(Context *ctx, Fraction f);
/* The numerator, multiplied out. */
Poly fraction_expand(Context *ctx, Fraction f);

/* A sum of fractions is common * rest, with all that they share left unexpanded in `common`. */
typedef struct {
    Fraction common;
    Poly rest;
} FractionSum;

FractionSum fraction_sum(Context *ctx, const Fraction *terms, size_t count);

#endif
