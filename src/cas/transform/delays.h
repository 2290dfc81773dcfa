/* A function of s as a sum of rational functions, each times exp(-s*delay). */
#ifndef CAS_TRANSFORM_DELAYS_H
#define CAS_TRANSFORM_DELAYS_H

#include "cas/base/map.h"
#include "cas/expr/expr.h"

typedef struct {
    const Expr *delay, *weight;
} Delayed;

/* The delays are cancelled and distinct. Start with {0}. */
typedef struct {
    LIST(Delayed) terms;
    WordMap index;
} DelayedSum;

void delayed_add(Context *ctx, DelayedSum *sum, const Expr *delay, const Expr *weight);
/* With each weight factored, and without those that are zero. */
DelayedSum delayed_simplify(Context *ctx, DelayedSum sum);
const Expr *delayed_formula(Context *ctx, DelayedSum sum);

/* -1, 0 or 1 as a is before, at or after b. Fails, asking for values, where that is not known. */
int delay_compare(Context *ctx, const Expr *a, const Expr *b);

/* Takes a transform apart. Where the sum has no end, see laplace_invert() for `until`; `horizon`
 * then gets the delay of the first term left out, and otherwise NULL. */
DelayedSum delayed_from_formula(Context *ctx, const Expr *e, double until, const Expr **horizon);

#endif
