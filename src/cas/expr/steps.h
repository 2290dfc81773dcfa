/* The working behind an answer, for --steps. Algorithms record it; printers show it. */
#ifndef CAS_EXPR_STEPS_H
#define CAS_EXPR_STEPS_H

#include "cas/expr/expr.h"

typedef struct {
    const char *text;
    const Expr *formula; /* shown after the text; may be NULL */
} Step;

typedef LIST(Step) StepList;

/* Starts recording into the current region. */
void steps_start(Context *ctx);
/* Stops recording, and returns what was recorded. */
StepList steps_finish(Context *ctx);

static inline bool steps_wanted(const Context *ctx) {
    return ctx->working != NULL;
}

/* Does nothing unless steps are wanted. */
void step(Context *ctx, const Expr *formula, const char *format, ...) PRINTF_LIKE(3);

#endif
