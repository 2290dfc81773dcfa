/* What the fuzzers share. Any input may be refused, but none may crash or hang, and what is
 * accepted must print as text that reads back. */
#ifndef FUZZ_FUZZER_H
#define FUZZ_FUZZER_H

#include <stdio.h>
#include <stdlib.h>

#include "cas/base/text.h"

typedef struct {
    const char *bytes;
    size_t size;
    const char *printed; /* set once the input has been accepted: from then on, errors are faults */
} Trial;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline int run_trial(void (*body)(Context *ctx, void *trial), const uint8_t *data,
                            size_t size) {
    enum { MEMORY_LIMIT = 256 << 20 };
    Context *ctx = context_new();
    ctx->limits.memory = MEMORY_LIMIT;
    ctx->limits.forbid_files = true;
    Trial trial = {(const char *)data, size, NULL};
    ErrorKind error = context_try(ctx, body, &trial);
    if (error != ERROR_NONE && error != ERROR_LIMIT && trial.printed) {
        fprintf(stderr, "this does not read back:\n%s\n%s\n", trial.printed, ctx->message);
        abort();
    }
    context_free(ctx);
    return 0;
}

#endif
