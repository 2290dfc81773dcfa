/* The steps of dense_factor(). Each takes a primitive polynomial without repeated roots whose
 * constant term is not 0. */
#ifndef CAS_POLY_DENSE_SPLIT_H
#define CAS_POLY_DENSE_SPLIT_H

#include "cas/poly/dense/dense.h"

typedef LIST(DensePoly) DensePolyList;

/* Adds the irreducible factors of f to the list. */
void zassenhaus_split(Context *ctx, DensePoly f, DensePolyList *factors);

typedef struct {
    DensePolyList factors; /* monic */
    Integer modulus;
} LiftedFactors;

/* From the monic factors of f modulo p, to those modulo a power of p of at least so many bits. */
LiftedFactors hensel_lift(Context *ctx, DensePoly f, const Modulus *m, ResiduePolyList factors,
                          size_t bits);

#endif
