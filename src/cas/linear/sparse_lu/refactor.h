/* LU factors at several points at once, with the pivots of an earlier factorisation. Nothing here
 * but refactors_new() uses the context, so each thread may work on one of these. */
#ifndef CAS_LINEAR_SPARSE_LU_REFACTOR_H
#define CAS_LINEAR_SPARSE_LU_REFACTOR_H

#include "cas/linear/sparse_lu/factor.h"
#include "cas/linear/sparse_lu/lanes.h"

typedef struct {
    const Pattern *pattern;
    const Factors *plan; /* the pivots, and the places of the cells */
    Bundle *lower, *upper, *inverse_pivot;
    Bundle *panel;                         /* the columns in hand; all zero between uses */
    uint32_t *place_of_row, *row_at_place; /* in the panel */
    bool sound[LANE_COUNT];                /* whether every pivot was large enough */
    bool use_avx;
} Refactors;

/* Zeroed bundles that start on a cache line. */
Bundle *bundles_new(Context *ctx, size_t count);

/* The plan is from factors_reduce_to_plan(), and has a pivot in every column. */
Refactors refactors_new(Context *ctx, const Pattern *pattern, const Factors *plan);
void refactors_compute(Refactors *factors, const Bundle *shapes);
/* A x = b, both indexed from 1. It leaves b zero. */
void refactors_solve(const Refactors *factors, Bundle *b, Bundle *x);

#endif
