/* The error is R/(1 + L), and by the final value theorem it settles at the limit of s*R/(1 + L) as
 * s goes to 0. Near there, a loop of type m is a constant over s^m; a delay is 1. */
#include "cas/system/tracking.h"

#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

static const Expr *error_for(Context *ctx, const Expr *constant, size_t power) {
    if (!constant) return expr_integer(ctx, 0);
    const Expr *below = power ? constant : expr_add(ctx, expr_integer(ctx, 1), constant);
    return expr_is_zero(ctx, below) ? NULL : expr_factor(ctx, expr_invert(ctx, below));
}

Tracking tracking_find(Context *ctx, System loop) {
    Tracking t = {.order = loop.denominator.count - 1};
    while (expr_is(loop.denominator.items[t.type], 0)) t.type++;
    const Expr *gain = expr_factor(ctx, expr_divide(ctx, coefficients_get(ctx, loop.numerator, 0),
                                                    loop.denominator.items[t.type]));
    step(ctx, expr_multiply(ctx, gain, expr_raise(ctx, expr_s(ctx), -(int64_t)t.type)),
         "The loop is of type %zu: near s = 0, L is", t.type);
    step(ctx, NULL, "Kp, Kv and Ka are the limits of L, s*L and s^2*L as s goes to 0");
    step(ctx, NULL, "If the closed loop is stable, the errors settle at 1/(1 + Kp), 1/Kv and 1/Ka");
    for (size_t k = 0; k < TRACKED_INPUTS; k++) {
        const Expr *constant = k < t.type ? NULL : k == t.type ? gain : expr_integer(ctx, 0);
        const Expr *error = error_for(ctx, constant, k);
        t.constants[k] = constant ? formula_round(ctx, constant, loop.digits) : NULL;
        t.errors[k] = error ? formula_round(ctx, error, loop.digits) : NULL;
    }
    return t;
}
