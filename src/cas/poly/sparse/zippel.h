/* Finding a divisor of sparse polynomials from its images in two variables. Both the gcd and the
 * factoriser work so; they differ only in how they come by such an image. */
#ifndef CAS_POLY_SPARSE_ZIPPEL_H
#define CAS_POLY_SPARSE_ZIPPEL_H

#include "cas/base/hash.h"
#include "cas/poly/sparse/poly.h"

/* A polynomial modulo p in the main variable x and one other, y: rows[i] goes with x^i. */
typedef struct {
    size_t count;
    ResiduePoly *rows;
} Slice;

Slice slice_new(Context *ctx, size_t count, size_t width);
/* The polynomial in x that is left where y has this value. */
ResiduePoly slice_at(Context *ctx, const Modulus *m, Slice slice, uint64_t y);

/* The value of each term of p at a point. */
uint64_t *poly_term_values(Context *ctx, const Modulus *m, Poly p, const uint64_t *point);
/* The polynomial that these values add up to when sorted by their exponents of x. For the point
 * (a, b, ...) and x its first variable, that is p(a*x, b, ...). */
ResiduePoly poly_line(Context *ctx, const Modulus *m, Poly p, const uint64_t *values, size_t x);

typedef struct {
    const Slice *inputs; /* the slices of the polynomials whose divisor is sought */
    uint64_t anchor;     /* a value of y... */
    ResiduePoly known;   /* ...and the divisor there */
    size_t degree;       /* the divisor has at most this degree in y */
} SliceTask;

/* Finds the slice of the divisor; false where the point proves unlucky. */
typedef bool SliceSolver(Context *ctx, const Modulus *m, const SliceTask *task, Slice *divisor);

typedef struct {
    PolyList inputs;
    size_t x;
    const uint32_t *degrees; /* bounds on those of the divisor */
    const uint64_t *anchor;  /* a value for each variable, and 1 for x */
    ResiduePoly start;       /* the divisor there */
    SliceSolver *solve;
} DivisorSearch;

/* The divisor modulo p. It is right only with high probability, so the caller tries it out. */
bool zippel_interpolate(Context *ctx, const Modulus *m, const DivisorSearch *search, Random *random,
                        Poly *divisor);

/* A polynomial that is being pieced together from its images modulo several primes. */
typedef struct {
    Poly poly;
    Integer modulus;
} Reconstruction;

Reconstruction reconstruction_new(Context *ctx, size_t variables);
/* Takes in an image; returns whether the coefficients now look complete. */
bool reconstruction_add(Context *ctx, Reconstruction *known, const Modulus *m, Poly image);
/* Whether the modulus has outgrown all coefficients that a divisor of p, times a divisor of its
 * leading coefficient, can have. Some image must then have been wrong. */
bool reconstruction_is_lost(Context *ctx, const Reconstruction *known, Poly p);

#endif
