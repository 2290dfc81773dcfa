/* Following the roots of D(s) + K N(s) = 0 as K grows from 0. */
#ifndef IO_DRAW_PLOT_BRANCHES_H
#define IO_DRAW_PLOT_BRANCHES_H

#include "cas/roots/roots.h"

/* The roots at one gain. The k-th root of every stage lies on the same branch. */
typedef struct {
    double gain;
    const Complex *roots;
} Stage;

typedef struct {
    size_t branch_count;
    LIST(Stage) stages;
} Branches;

/* From the poles and zeros of N/D, which is not constant. It goes on until each branch has come to
 * a zero or is further from 0 than `reach`. */
Branches branches_follow(Context *ctx, const ZerosAndPoles *roots, double reach);

#endif
