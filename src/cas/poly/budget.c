#include "cas/poly/budget.h"

#include "cas/base/shortage.h"

bool try_within_terms(Context *ctx, uint64_t terms, void (*body)(Context *ctx, void *data),
                      void *data) {
    const uint64_t limit = ctx->limits.terms;
    if (terms < limit) ctx->limits.terms = terms;
    const ErrorKind error = context_try(ctx, body, data);
    ctx->limits.terms = limit;
    pass_on_shortage(ctx, error);
    if (error != ERROR_NONE && error != ERROR_LIMIT) fail_again(ctx);
    return error == ERROR_NONE;
}
