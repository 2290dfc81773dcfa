#include "cas/base/context.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cas/base/memory.h"

/* One context_try() that is running. */
struct Boundary {
    jmp_buf landing;
    struct Boundary *outer;
};

enum { DEFAULT_TERM_LIMIT = 20000000, DEFAULT_MEMORY_MEGABYTES = 4096 };

Context *context_new(void) {
    Context *ctx = calloc(1, sizeof *ctx);
    if (!ctx) return NULL;
    const uint64_t memory = (uint64_t)DEFAULT_MEMORY_MEGABYTES << 20;
    ctx->limits.memory = memory > SIZE_MAX / 2 ? SIZE_MAX / 2 : (size_t)memory;
    ctx->limits.terms = DEFAULT_TERM_LIMIT;
    ctx->root = ctx->current = region_new_root();
    if (ctx->root) return ctx;
    free(ctx);
    return NULL;
}

void context_free(Context *ctx) {
    if (!ctx) return;
    region_free(ctx, ctx->root);
    free(ctx);
}

ErrorKind context_try(Context *ctx, void (*body)(Context *ctx, void *data), void *data) {
    struct Boundary boundary = {.outer = ctx->boundary};
    Region *const region = ctx->current;
    struct Working *const working = ctx->working;
    ctx->boundary = &boundary;
    if (setjmp(boundary.landing)) {
        ctx->boundary = boundary.outer;
        ctx->current = region;
        ctx->working = working;
        return ctx->error;
    }
    body(ctx, data);
    ctx->boundary = boundary.outer;
    return ERROR_NONE;
}

void fail_again(Context *ctx) {
    if (ctx->boundary) longjmp(ctx->boundary->landing, 1);
    if (ctx->host.panic) ctx->host.panic(ctx->host.data, ctx->message);
    abort();
}

void fail(Context *ctx, ErrorKind kind, const char *format, ...) {
    char message[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(ctx->message, message, strlen(message) + 1);
    ctx->error = kind;
    fail_again(ctx);
}

static void notify(Context *ctx, NoticeKind kind, const char *format, va_list arguments) {
    if (!ctx->host.notice) return;
    char message[ERROR_MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    ctx->host.notice(ctx->host.data, kind, message);
}

void note(Context *ctx, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    notify(ctx, NOTICE_NOTE, format, arguments);
    va_end(arguments);
}

void warn(Context *ctx, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    notify(ctx, NOTICE_WARNING, format, arguments);
    va_end(arguments);
}

void progress(Context *ctx, const char *task, size_t done, size_t total) {
    if (!ctx->host.progress) return;
    const double fraction = total ? (double)done / (double)total : -1;
    if (!ctx->host.progress(ctx->host.data, task, fraction))
        fail(ctx, ERROR_CANCELLED, "cancelled");
}

void check_term_limit(Context *ctx, double terms) {
    if (terms <= (double)ctx->limits.terms) return;
    fail(ctx, ERROR_LIMIT,
         "multiplied out, this needs more than the limit of %llu terms; "
         "raise --max-terms, or where the command has them, use --form nested or --numeric",
         (unsigned long long)ctx->limits.terms);
}
