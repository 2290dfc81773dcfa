/* Exact answers about a linear system. This is the one door to the solvers: it chooses among the
 * determinant diagram, modular interpolation and sparse elimination. */
#ifndef CAS_LINEAR_SOLVE_H
#define CAS_LINEAR_SOLVE_H

#include "cas/linear/system.h"
#include "cas/poly/normal.h"

/* With x the solution of A x = drive, asks for output . x, or where `reference` has components,
 * for (output . x) / (reference . x). */
typedef struct {
    Vector drive, output, reference;
} Question;

typedef struct {
    Form form;
    /* Whether an answer too long to read may come nested in place of `form`. */
    bool may_nest;
} Wish;

typedef struct {
    /* As expr_ratio() would give it; both parts NULL where the reference is zero. A long expanded
     * or collected part may be a FUNCTION_EXPANSION. */
    Ratio ratio;
    Form form; /* the form it is in */
} Answer;

/* One answer for each question, or NULL when A is singular. The answers depend on the order of
 * unknowns and stamps only in the arrangement of a nested form. */
const Answer *linear_solve(Context *ctx, const LinearSystem *system, const Question *questions,
                           size_t count, Wish wish);

/* det A, in the wished form. */
Answer linear_determinant(Context *ctx, const LinearSystem *system, Wish wish);

/* Why A is singular. Both arrays are indexed 1 .. order. */
typedef struct {
    size_t deficiency;       /* order minus rank; 0 when A is regular */
    const bool *free_column; /* the unknowns that A x = 0 does not force to zero */
    const bool *tied_row;    /* the equations that take part in a dependence */
} Singularity;

/* For symbols in general position. It costs one sparse elimination modulo a prime. */
Singularity linear_singularity(Context *ctx, const LinearSystem *system);

#endif
