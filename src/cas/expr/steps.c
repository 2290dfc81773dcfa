#include "cas/expr/steps.h"

#include "cas/base/text.h"

struct Working {
    Region *region; /* steps outlive the scratch regions of those who record them */
    StepList steps;
    struct Working *outer;
};

void steps_start(Context *ctx) {
    struct Working *working = NEW(ctx, struct Working);
    *working = (struct Working){.region = ctx->current, .outer = ctx->working};
    ctx->working = working;
}

StepList steps_finish(Context *ctx) {
    const struct Working *working = ctx->working;
    if (!working) return (StepList){0};
    ctx->working = working->outer;
    return working->steps;
}

void step(Context *ctx, const Expr *formula, const char *format, ...) {
    if (!steps_wanted(ctx)) return;
    Region *before = region_switch(ctx, ctx->working->region);
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(ctx, &text, format, arguments);
    va_end(arguments);
    LIST_PUSH(ctx, ctx->working->steps, (Step){text_string(ctx, &text), formula});
    region_switch(ctx, before);
}
