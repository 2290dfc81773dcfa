/* The states of the junctions of a network without symbols, in floating point. */
#ifndef MNA_OPERATING_SOFT_H
#define MNA_OPERATING_SOFT_H

#include "mna/operating/network.h"

/* Two for each site: its voltage, and its current or, for a channel, its gate voltage. NULL unless
 * all of them exist. */
const double *sites_estimate(Context *ctx, const Network *network);

/* Leaves each junction in its likely state, with a softened law, and returns sites_estimate() for
 * those. It gives up quietly, since exact pivoting follows. */
const double *soft_settle(Context *ctx, Network *network);

/* Between formulas and doubles, without rounding. NULL counts as 0. */
double soft_number(Context *ctx, const Expr *e);
const Expr *soft_formula(Context *ctx, double value);

#endif
