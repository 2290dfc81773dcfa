/* The one-sided Laplace transform, both ways. The integral starts just before t = 0, so delta(t)
 * gives 1. Symbols count as positive where a delay or a root needs a sign. What is outside the
 * classes fails with ERROR_INPUT and names the term at fault. Both directions record steps. */
#ifndef CAS_TRANSFORM_LAPLACE_H
#define CAS_TRANSFORM_LAPLACE_H

#include "cas/transform/signal.h"

/* For sums and products of powers of t, and of exp, sin, cos, sinh, cosh, abs, u and delta of
 * linear functions of t. The result has one factored rational function for each delay. */
const Expr *laplace_transform(Context *ctx, const Expr *signal);

/* For rational functions of s and of exp(-s*T); cosh, sinh and tanh of s*T count as such.
 * A delay in a denominator makes the signal go on in ever more pieces. It is then worked out
 * through the time `until`, or where that is 0, for a few repeats. */
Signal laplace_invert(Context *ctx, const Expr *transform, double until);

/* The same as a formula in t, with its conditions noted. */
const Expr *laplace_inverse(Context *ctx, const Expr *transform);

#endif
