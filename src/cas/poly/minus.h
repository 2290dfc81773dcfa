/* The canonical form makes the leading term of each factor positive, even where that makes all the
 * others negative. A reader wants the denominator of a circuit mostly positive:
 *
 *     -A*R2/(A*R1 - R1 - R2)    is shown as    A*R2/(R1 - A*R1 + R2)
 */
#ifndef CAS_POLY_MINUS_H
#define CAS_POLY_MINUS_H

#include "cas/expr/expr.h"

/* The same value, with each factor of the denominator turned round where most of its terms are
 * negative. Parts that are nested or streamed, and polynomials in one symbol, stay as they are. */
Ratio ratio_with_fewer_minuses(Context *ctx, Ratio ratio);

#endif
