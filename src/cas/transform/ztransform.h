/* The one-sided z-transform, both ways. In a sequence, delta(n) is the unit sample. What is outside
 * the classes fails with ERROR_INPUT and names the term at fault. Both directions record steps. */
#ifndef CAS_TRANSFORM_ZTRANSFORM_H
#define CAS_TRANSFORM_ZTRANSFORM_H

#include "cas/expr/expr.h"

/* For sums and products of powers of n, of a^n, and of exp, sin, cos, sinh, cosh, abs, u and delta
 * of linear functions of n. */
const Expr *z_transform(Context *ctx, const Expr *sequence);

/* For a rational function of z that stays finite as z grows. The formula holds for n >= 0. */
const Expr *z_inverse(Context *ctx, const Expr *transform);

#endif
