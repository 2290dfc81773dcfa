/* A signal that starts at t = 0, in the form in which linear systems produce it: pieces that each
 * switch on at a delay, and are sums of modes and impulses from there on.
 *
 *     (1 - exp(1 - t))*u(t - 1)      one piece, at delay 1, with modes of rate 0 and -1 */
#ifndef CAS_TRANSFORM_SIGNAL_H
#define CAS_TRANSFORM_SIGNAL_H

#include "cas/expr/expr.h"

/* t^power * exp(rate*t) * (cosine*cos(frequency*t) + sine*sin(frequency*t)), with t counted from
 * the start of its piece. A mode that does not oscillate has frequency and sine 0. */
typedef struct {
    const Expr *rate, *frequency, *cosine, *sine;
    unsigned power;
    bool decays;      /* whether it is known to, for all positive values of the symbols */
    bool any_damping; /* whether the frequency is imaginary for some values of the symbols */
} Mode;

typedef LIST(Mode) ModeList;

typedef struct {
    const Expr *delay;
    ModeList modes;
    ExprList impulses; /* items[k] is the weight of delta(t, k) */
    const Expr *onset; /* the sum of the modes at its start, exactly */
} Piece;

typedef struct {
    LIST(Piece) pieces;
    /* NULL, or the time up to which the pieces are complete: a repeating signal has no last one. */
    const Expr *horizon;
} Signal;

/* The formula in t, for t >= 0. */
const Expr *signal_formula(Context *ctx, const Signal *signal);
/* Notes what the formula takes for granted: its horizon, and damping that is not critical. */
void signal_note_conditions(Context *ctx, const Signal *signal);

/* The value just after t = 0. */
const Expr *signal_initial_value(Context *ctx, const Signal *signal);
/* The limit for large t; NULL unless there is known to be one. */
const Expr *signal_final_value(Context *ctx, const Signal *signal);

/* The first symbol that it holds besides t, or NULL: whether it can be sampled. */
const Expr *signal_free_symbol(Context *ctx, const Signal *signal);

#endif
