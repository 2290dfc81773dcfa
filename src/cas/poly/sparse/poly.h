/* Sparse polynomials in many variables over the integers: immutable, and passed by value.
 *
 * Variables are numbered from 0. Terms stand in falling lexicographic order and none is zero, so
 * each polynomial has one spelling. The exponents of a term are packed into words, variable 0 in
 * the highest bits: comparing and multiplying monomials is then comparing and adding words.
 *
 *     5*x^2*y - 7*z      coefficients   5          -7
 *                        monomials      0x210...   0x001...       4 bits a variable
 *
 * Fields widen as needed. Operands have the same number of variables, and a result may share memory
 * with them. For the way from and to expressions, see convert.h. */
#ifndef CAS_POLY_SPARSE_POLY_H
#define CAS_POLY_SPARSE_POLY_H

#include "cas/poly/dense/dense.h"

typedef struct {
    uint32_t variables;
    uint32_t bits;  /* of one exponent: 4, 8, 16 or 32, of which the highest stays clear */
    uint32_t words; /* of one monomial */
} Packing;

typedef struct {
    Packing packing;
    size_t count; /* of terms */
    Integer *coefficients;
    uint64_t *monomials;
} Poly;

typedef LIST(Poly) PolyList;

Poly poly_constant(Context *ctx, size_t variables, Integer value);
/* coefficient * the product of variable k to the power exponents[k]. */
Poly poly_term(Context *ctx, size_t variables, Integer coefficient, const uint32_t *exponents);
Poly poly_variable(Context *ctx, size_t variables, size_t variable, uint32_t exponent);
Poly poly_copy(Context *ctx, Poly p);
/* Frees `scratch`, after copying p into its parent. */
Poly poly_keep(Context *ctx, Region *scratch, Poly p);

bool poly_is_constant(Poly p);
bool poly_equal(Poly a, Poly b);
/* The binary digits of the largest coefficient. */
size_t poly_bits(Poly p);
uint32_t poly_exponent(Poly p, size_t term, size_t variable);
/* Writes all the exponents of one term. */
void poly_exponents(Poly p, size_t term, uint32_t *exponents);
uint32_t poly_degree(Poly p, size_t variable);
/* The highest, and the lowest, exponent of each variable. */
uint32_t *poly_degrees(Context *ctx, Poly p);
uint32_t *poly_lowest_degrees(Context *ctx, Poly p);

Poly poly_add(Context *ctx, Poly a, Poly b);
Poly poly_subtract(Context *ctx, Poly a, Poly b);
Poly poly_negate(Context *ctx, Poly p);
Poly poly_scale(Context *ctx, Poly p, Integer factor);
/* Divides by an integer that divides each coefficient. */
Poly poly_unscale(Context *ctx, Poly p, Integer divisor);
/* These two keep to the limit on terms. */
Poly poly_multiply(Context *ctx, Poly a, Poly b);
Poly poly_power(Context *ctx, Poly p, uint64_t exponent);
/* Whether b, which is not 0, divides a; if so, sets the quotient. */
bool poly_divides(Context *ctx, Poly a, Poly b, Poly *quotient);
/* a / b, where b is known to divide a. */
Poly poly_quotient(Context *ctx, Poly a, Poly b);

/* The gcd of the coefficients, with the sign of the leading one; and p divided by that. */
Integer poly_content(Context *ctx, Poly p);
Poly poly_primitive(Context *ctx, Poly p);

/* Seeing p as a polynomial in one variable, whose coefficients are polynomials in the others. */
Poly poly_coefficient(Context *ctx, Poly p, size_t variable, uint32_t exponent);
Poly poly_leading(Context *ctx, Poly p, size_t variable);
Poly poly_derivative(Context *ctx, Poly p, size_t variable);
Poly poly_substitute(Context *ctx, Poly p, size_t variable, Integer value);
/* The remainder of leading(b)^(deg a - deg b + 1) * a by b. */
Poly poly_pseudo_remainder(Context *ctx, Poly a, Poly b, size_t variable);
/* The same for several variables: the coefficients other than 0, the leading one first. */
PolyList poly_coefficients_in(Context *ctx, Poly p, const bool *chosen);

/* p holds no other variable. */
DensePoly poly_to_dense(Context *ctx, Poly p, size_t variable);
Poly poly_from_dense(Context *ctx, DensePoly p, size_t variables, size_t variable);

/* Its leading coefficient is positive. */
Poly poly_gcd(Context *ctx, Poly a, Poly b);
/* The gcd of one or more polynomials. */
Poly poly_gcd_of(Context *ctx, PolyList polys);
/* The gcd of the coefficients of the powers of one variable. */
Poly poly_content_in(Context *ctx, Poly p, size_t variable);

typedef struct {
    Poly poly; /* primitive, not constant, with a positive leading coefficient */
    int64_t exponent;
} Factor;

typedef LIST(Factor) FactorList;

/* Fails with ERROR_LIMIT if multiplying out the factors of positive exponent would pass a limit. */
void poly_check_product(Context *ctx, FactorList factors);

/* The irreducible factors over the rationals. Their product is poly_primitive(p). */
FactorList poly_factor(Context *ctx, Poly p);

#endif
