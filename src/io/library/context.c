/* A library context, and the boundary that every call crosses. */
#include <stdlib.h>

#include "cas/expr/store.h"
#include "io/library/library.h"
#include "io/print/print.h"
#include "io/script/values.h"
#include "io/version.h"

/* Unused expressions are given back once the store has doubled, and grown by this much. */
enum { SPARE_NODES = 1 << 14 };

const char *elab_version(void) {
    return ELAB_RELEASE;
}

static void hear(void *data, NoticeKind kind, const char *message) {
    elab_context *context = data;
    Region *before = region_switch(context->ctx, context->texts);
    text_printf(context->ctx, &context->notes, "%s: %s\n", kind == NOTICE_NOTE ? "note" : "warning",
                message);
    text_string(context->ctx, &context->notes);
    region_switch(context->ctx, before);
}

static bool go_on(void *data, const char *task, double fraction) {
    const elab_context *context = data;
    return !context->watch || !context->watch(context->watch_data, task, fraction);
}

elab_context *elab_new(void) {
    elab_context *context = calloc(1, sizeof *context);
    if (!context) return NULL;
    context->ctx = context_new();
    context->plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!context->ctx || !context->plain_locale) {
        elab_free(context);
        return NULL;
    }
    context->ctx->host = (Host){context, hear, go_on, .describe = formula_describe};
    return context;
}

void elab_free(elab_context *context) {
    if (!context) return;
    if (context->plain_locale) freelocale(context->plain_locale);
    context_free(context->ctx);
    free(context);
}

const char *elab_message(const elab_context *context) {
    return !context ? "there is no context" : context->status ? context->ctx->message : "";
}

const char *elab_notes(const elab_context *context) {
    return context && context->notes.length ? context->notes.bytes : "";
}

void elab_set_limits(elab_context *context, size_t memory, size_t terms) {
    if (context && memory) context->ctx->limits.memory = memory;
    if (context && terms) context->ctx->limits.terms = terms;
}

void elab_forbid_files(elab_context *context) {
    if (context) context->ctx->limits.forbid_files = true;
}

void elab_set_watch(elab_context *context, int (*watch)(void *data, const char *task, double done),
                    void *data) {
    if (!context) return;
    context->watch = watch;
    context->watch_data = data;
}

static void collect(Context *ctx, void *data) {
    elab_context *context = data;
    context->scratch = region_enter(ctx);
    ExprList roots = {0};
    for (const elab_value *result = context->results; result; result = result->next)
        value_gather_formulas(ctx, result->value, &roots);
    store_collect(ctx, roots.items, roots.count);
    context->nodes_kept = store_node_count(ctx);
}

static void drop(Context *ctx, Region **region) {
    if (*region) region_free(ctx, *region);
    *region = NULL;
}

/* Collecting needs memory of its own, and must work even when the limit has just been reached. */
static void tidy(elab_context *context) {
    Context *ctx = context->ctx;
    const bool exhausted = context->status == ELAB_ERROR_LIMIT;
    if (!exhausted && store_node_count(ctx) < 2 * context->nodes_kept + SPARE_NODES) return;
    const size_t limit = ctx->limits.memory;
    ctx->limits.memory = SIZE_MAX / 2;
    context_try(ctx, collect, context);
    ctx->limits.memory = limit;
    drop(ctx, &context->scratch);
}

typedef struct {
    elab_context *context;
    void (*body)(Context *ctx, void *data);
    void *data;
} Crossing;

static void cross(Context *ctx, void *data) {
    const Crossing *crossing = data;
    crossing->context->texts = region_enter(ctx);
    region_leave(ctx, crossing->context->texts);
    crossing->context->scratch = region_enter(ctx);
    progress(ctx, "starting", 0, 0);
    crossing->body(ctx, crossing->data);
}

elab_status library_run(elab_context *context, void (*body)(Context *ctx, void *data), void *data) {
    static const elab_status statuses[] = {[ERROR_NONE] = ELAB_OK,
                                           [ERROR_INPUT] = ELAB_ERROR_INPUT,
                                           [ERROR_USAGE] = ELAB_ERROR_USAGE,
                                           [ERROR_UNSOLVABLE] = ELAB_ERROR_UNSOLVABLE,
                                           [ERROR_LIMIT] = ELAB_ERROR_LIMIT,
                                           [ERROR_MEMORY] = ELAB_ERROR_MEMORY,
                                           [ERROR_CANCELLED] = ELAB_ERROR_CANCELLED};
    if (!context) return ELAB_ERROR_USAGE;
    Context *ctx = context->ctx;
    const locale_t locale = uselocale(context->plain_locale);
    tidy(context);
    Region *earlier_texts = context->texts; /* they may be arguments of this call */
    context->texts = NULL;
    context->notes = (Text){0};
    context->status = statuses[context_try(ctx, cross, &(Crossing){context, body, data})];
    drop(ctx, &context->scratch);
    drop(ctx, &earlier_texts);
    uselocale(locale);
    return context->status;
}
