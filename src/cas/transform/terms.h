/* A signal or sequence, multiplied out into terms that a table of transforms holds. */
#ifndef CAS_TRANSFORM_TERMS_H
#define CAS_TRANSFORM_TERMS_H

#include "cas/transform/signal.h"

/* slope*x + offset. */
typedef struct {
    const Expr *slope, *offset;
} Line;

typedef enum { WAVE_NONE, WAVE_COSINE, WAVE_SINE } Wave;
typedef enum { GATE_NONE, GATE_STEP, GATE_IMPULSE } Gate;

/* weight * x^power * ratio^x * exp(exponent) * wave(angle) * gate(x - time) */
typedef struct {
    const Expr *weight;
    unsigned power;
    const Expr *ratio; /* 1 except in a sequence */
    Line exponent;
    Wave wave;
    Line angle;
    Gate gate;
    const Expr *time;
    unsigned derivative; /* of an impulse */
} Term;

typedef LIST(Term) TermList;

/* x is t, or n for a sequence. Fails with ERROR_INPUT, naming what has no such form; `task`
 * completes "cannot ...". */
TermList terms_read(Context *ctx, const Expr *e, const Expr *x, const char *task);

/* The term without its gate. */
const Expr *term_formula(Context *ctx, const Term *term, const Expr *x);
/* The same, but for ratio^x, as modes in the time since `start`. */
ModeList term_modes(Context *ctx, const Term *term, const Expr *start);
/* Where the term sets in, if nothing before 0 counts; NULL for an impulse before 0. */
const Expr *term_start(Context *ctx, const Term *term);

#endif
