/* The readings at a bundle of points, where double precision and known pivots are enough. */
#ifndef CAS_LINEAR_SPARSE_LU_QUICK_H
#define CAS_LINEAR_SPARSE_LU_QUICK_H

#include "cas/linear/sparse_lu/refactor.h"

/* One point's work. */
typedef struct {
    const Complex *shapes;
    Reading *readings;
    bool done; /* whether the readings have been written, and can be trusted */
} Task;

/* The memory in which one thread works. */
typedef struct {
    Refactors factors;
    Bundle *shapes, *residual, *x, *slope, *change;
} Workspace;

Workspace workspace_new(Context *ctx, const Pattern *pattern, const Factors *plan);
/* Roughly what one takes. */
double workspace_bytes(const Factors *plan);

/* Tries 1 to LANE_COUNT tasks. Whether one gets done does not depend on the others. */
void quick_solve(Workspace *workspace, Task *tasks, size_t count);

#endif
