/* The values of a gain for which a polynomial in s has all its roots on the left. */
#ifndef CAS_SYSTEM_CRITICAL_H
#define CAS_SYSTEM_CRITICAL_H

#include "cas/roots/roots.h"

typedef struct {
    bool finite;
    Root gain;
    bool included;        /* only where the degree drops can the end itself be stable */
    bool degree_drops;    /* a root passes through infinity */
    RootList frequencies; /* of the roots on the axis, in rad/s; 0 for one at the origin */
} GainEnd;

typedef struct {
    GainEnd low, high;
} GainInterval;

typedef LIST(GainInterval) GainIntervalList;

/* The intervals, ascending. The coefficients of p are real and rational in `gain`, and hold no
 * other symbol. A gain that takes the degree below `least_degree` does not count as stable: a
 * closed loop would have more zeros than poles. It records steps. */
GainIntervalList critical_gains(Context *ctx, ExprList p, const Expr *gain, size_t least_degree);

#endif
