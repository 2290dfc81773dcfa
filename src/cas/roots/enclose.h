/* Certified roots of a polynomial with constant coefficients. */
#ifndef CAS_ROOTS_ENCLOSE_H
#define CAS_ROOTS_ENCLOSE_H

#include "cas/roots/constant.h"
#include "cas/roots/roots.h"

/* One ball for each root of p, which is a Factor (factors.h) without symbols and not 0 at 0.
 * A ball holds one root, and so does the ball of twice its radius. Each part of a centre is exactly
 * 0 where that of the root is, and is otherwise right to `bits` bits. `previous` is NULL, or an
 * earlier result to improve on. */
const Ball *roots_enclose(Context *ctx, ExprList p, int64_t bits, const Ball *previous);

/* What roots.c makes of such a ball, and the exact roots of a factor of degree 1 or 2. */
Root root_from_ball(Context *ctx, Ball ball, unsigned digits);
RootList roots_in_closed_form(Context *ctx, ExprList p);

#endif
