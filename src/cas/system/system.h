/* A linear system with one input and one output, as the questions of control see it:
 *
 *     exp(-s*delay) * numerator(s) / denominator(s) */
#ifndef CAS_SYSTEM_SYSTEM_H
#define CAS_SYSTEM_SYSTEM_H

#include "cas/roots/coefficients.h"
#include "cas/transform/delays.h"

typedef struct {
    ExprList numerator, denominator; /* real, exact, and without a common factor */
    const Expr *delay;               /* NULL for none */
    unsigned digits;                 /* of the rounded numbers that it was made from, or 0 */
} System;

/* Fails with ERROR_INPUT, naming the term at fault, for a formula of any other shape. Warns when
 * a factor that cancels has roots that do not decay. */
System system_from_formula(Context *ctx, const Expr *formula);

/* A rational function times exp(-s*delay), taken apart. Anything else has the delay NULL. */
Delayed system_split_delay(Context *ctx, const Expr *formula);

/* These fail with ERROR_INPUT; `purpose` is what has the need: "a root locus". */
void system_require_numbers(Context *ctx, System system, const char *purpose);
void system_require_no_delay(Context *ctx, System system, const char *purpose);

/* The loop L under negative unity feedback, L/(1 + L), with its delay left out. */
System system_close(Context *ctx, System loop);

/* forward/(1 + forward*back), not simplified. Fails when the denominator is zero. */
const Expr *system_feedback(Context *ctx, const Expr *forward, const Expr *back);

/* p(j*w) = even(w^2) + j*w*odd(w^2). */
typedef struct {
    ExprList even, odd;
} AxisParts;

AxisParts axis_parts(Context *ctx, ExprList p);

#endif
