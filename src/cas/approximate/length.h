/* How long a formula is. */
#ifndef CAS_APPROXIMATE_LENGTH_H
#define CAS_APPROXIMATE_LENGTH_H

#include "cas/expr/expr.h"

/* The symbols that are written, s aside: R1*R2/(R1 + R2) has 4. A FUNCTION_GROUP is written once,
 * and its name counts at each use. */
double length_written(Context *ctx, Ratio ratio);

/* The terms of the longer part, multiplied out but before any are added up. */
double length_expanded(Context *ctx, Ratio ratio);

/* The ratio without the groups that cost more symbols than they save. */
Ratio length_ungroup(Context *ctx, Ratio ratio);

#endif
