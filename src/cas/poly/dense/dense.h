/* Dense polynomials in one variable over the integers: immutable, and passed by value.
 *
 *     3*x^2 - 5      {count: 3, coefficients: -5, 0, 3}
 *
 * Zeroed memory is the polynomial 0. A result may share memory with the operands. */
#ifndef CAS_POLY_DENSE_DENSE_H
#define CAS_POLY_DENSE_DENSE_H

#include "cas/expr/expr.h"
#include "cas/poly/dense/residue.h"

typedef struct {
    size_t count;          /* the degree plus one; 0 for the zero polynomial */
    Integer *coefficients; /* of x^0, x^1, ...; the last is not 0 */
} DensePoly;

/* A polynomial of higher degree is refused with ERROR_LIMIT. */
enum { DENSE_MAX_DEGREE = 1 << 20 };
void dense_check_degree(Context *ctx, double degree);

/* For p other than 0. */
static inline Integer dense_leading(DensePoly p) {
    return p.coefficients[p.count - 1];
}

/* `count` zeros to fill in; dense_trim() then drops the leading ones that remain. */
DensePoly dense_new(Context *ctx, size_t count);
DensePoly dense_trim(DensePoly p);
DensePoly dense_constant(Context *ctx, Integer value);
DensePoly dense_copy(Context *ctx, DensePoly p);
/* Frees `scratch`, after copying p into its parent. */
DensePoly dense_keep(Context *ctx, Region *scratch, DensePoly p);
bool dense_equal(DensePoly a, DensePoly b);
/* The binary digits of the largest coefficient; and a bound on those of any factor (Mignotte). */
size_t dense_bits(DensePoly p);
size_t dense_factor_bits(DensePoly p);

DensePoly dense_add(Context *ctx, DensePoly a, DensePoly b);
DensePoly dense_subtract(Context *ctx, DensePoly a, DensePoly b);
DensePoly dense_multiply(Context *ctx, DensePoly a, DensePoly b);
DensePoly dense_scale(Context *ctx, DensePoly p, Integer factor);
DensePoly dense_derivative(Context *ctx, DensePoly p);
Rational dense_evaluate(Context *ctx, DensePoly p, Rational x);
ResiduePoly dense_reduce(Context *ctx, const Modulus *m, DensePoly p);

/* Whether b, which is not 0, divides a over the integers; if so, sets the quotient. */
bool dense_divides(Context *ctx, DensePoly a, DensePoly b, DensePoly *quotient);

typedef struct {
    DensePoly quotient, remainder;
} DenseDivision;

/* Divides leading(b)^(deg a - deg b + 1) * a by b, which needs no fractions. */
DenseDivision dense_pseudo_divide(Context *ctx, DensePoly a, DensePoly b);

/* Each coefficient becomes its residue of least absolute value. */
DensePoly dense_modulo(Context *ctx, DensePoly p, Integer modulus);
/* Divides by a monic b, with coefficients modulo any integer. */
DenseDivision dense_divide_modulo(Context *ctx, DensePoly a, DensePoly b, Integer modulus);

/* The gcd of the coefficients, with the sign of the leading one; and p divided by that. */
Integer dense_content(Context *ctx, DensePoly p);
DensePoly dense_primitive(Context *ctx, DensePoly p);
/* Its leading coefficient is positive. */
DensePoly dense_gcd(Context *ctx, DensePoly a, DensePoly b);

typedef struct {
    DensePoly poly; /* primitive, not constant, with a positive leading coefficient */
    size_t multiplicity;
} DenseFactor;

typedef LIST(DenseFactor) DenseFactorList;

/* The product of the factors is dense_primitive(p). These are coprime and without repeated roots,
 * in order of rising multiplicity... */
DenseFactorList dense_square_free(Context *ctx, DensePoly p);
/* ...and these are irreducible over the rationals, in order of rising degree. */
DenseFactorList dense_factor(Context *ctx, DensePoly p);

/* Whether e is a polynomial in x with rational coefficients; if so, e = scale * p with p primitive.
 * `scale` may be NULL. Rounded numbers are taken at their face value. */
bool dense_from_expr(Context *ctx, const Expr *e, const Expr *x, DensePoly *p, Rational *scale);
const Expr *dense_to_expr(Context *ctx, DensePoly p, const Expr *x);

#endif
