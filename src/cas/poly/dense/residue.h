/* Dense polynomials in one variable whose coefficients are residues modulo a prime. They are
 * immutable and passed by value; zeroed memory is the polynomial 0. */
#ifndef CAS_POLY_DENSE_RESIDUE_H
#define CAS_POLY_DENSE_RESIDUE_H

#include "cas/base/list.h"
#include "cas/number/modular.h"

typedef struct {
    size_t count;           /* the degree plus one; 0 for the zero polynomial */
    uint64_t *coefficients; /* of x^0, x^1, ...; the last is not 0 */
} ResiduePoly;

typedef LIST(ResiduePoly) ResiduePolyList;

/* prime_below(PRIME_CEILING), which most gcds would otherwise spend their time in finding. */
#define LARGEST_PRIME (PRIME_CEILING - 57)

typedef struct {
    ResiduePoly quotient, remainder;
} ResidueDivision;

/* `count` zeros to fill in; residue_trim() then drops the leading ones that remain. */
ResiduePoly residue_new(Context *ctx, size_t count);
ResiduePoly residue_trim(ResiduePoly p);
ResiduePoly residue_copy(Context *ctx, ResiduePoly p);
/* coefficient * x^degree. */
ResiduePoly residue_term(Context *ctx, uint64_t coefficient, size_t degree);

ResiduePoly residue_add(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b);
ResiduePoly residue_subtract(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b);
ResiduePoly residue_multiply(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b);
ResiduePoly residue_scale(Context *ctx, const Modulus *m, ResiduePoly p, uint64_t factor);
ResiduePoly residue_monic(Context *ctx, const Modulus *m, ResiduePoly p);
ResiduePoly residue_derivative(Context *ctx, const Modulus *m, ResiduePoly p);
uint64_t residue_evaluate(const Modulus *m, ResiduePoly p, uint64_t x);
/* The sum of a[i] * b[i]. */
uint64_t residue_dot(const Modulus *m, const uint64_t *a, const uint64_t *b, size_t count);

/* b is not 0. */
ResidueDivision residue_divide(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b);
/* Monic. */
ResiduePoly residue_gcd(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b);
/* The inverse of a modulo f, or 0 if they share a factor. */
ResiduePoly residue_invert(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly f);
/* a * b and a^exponent, modulo f. */
ResiduePoly residue_multiply_modulo(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b,
                                    ResiduePoly f);
ResiduePoly residue_power(Context *ctx, const Modulus *m, ResiduePoly a, uint64_t exponent,
                          ResiduePoly f);

/* The product of x - roots[i]. */
ResiduePoly residue_from_roots(Context *ctx, const Modulus *m, const uint64_t *roots, size_t count);
/* Fills `basis`, of one degree less than `vanishing`, with the polynomial that is 1 at this simple
 * root of `vanishing` and 0 at the others. */
void residue_lagrange(const Modulus *m, ResiduePoly vanishing, uint64_t root, ResiduePoly basis);
/* The polynomial of degree below `count` with the value y[i] at x[i]; the x differ. */
ResiduePoly residue_interpolate(Context *ctx, const Modulus *m, const uint64_t *x,
                                const uint64_t *y, size_t count);

/* Values at the points start * ratio^k. */
typedef struct {
    uint64_t start, ratio;
    const uint64_t *values;
    size_t count;
} GeometricRun;

/* Finds the polynomial of at most this degree with these values, if it has fewer than half as many
 * terms. For random points that is the true one, with high probability. */
bool residue_interpolate_sparse(Context *ctx, const Modulus *m, GeometricRun run, size_t degree,
                                ResiduePoly *p);

/* The rest is for an odd prime. For a monic square-free f, item d is the product of its irreducible
 * factors of degree d + 1. Those of a degree above `highest` may be taken for one factor. */
ResiduePolyList residue_split_degrees(Context *ctx, const Modulus *m, ResiduePoly f,
                                      size_t highest);
/* Adds the irreducible factors of such a product, all of this degree, to `factors`. */
void residue_split_equal(Context *ctx, const Modulus *m, ResiduePoly f, size_t degree,
                         ResiduePolyList *factors);
/* Whether f has a root; if so, sets one. */
bool residue_root(Context *ctx, const Modulus *m, ResiduePoly f, uint64_t *root);

#endif
