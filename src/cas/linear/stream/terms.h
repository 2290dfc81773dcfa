/* The terms of a long polynomial, in the order of printing, a batch at a time. */
#ifndef CAS_LINEAR_STREAM_TERMS_H
#define CAS_LINEAR_STREAM_TERMS_H

#include "cas/linear/stream/paths.h"

typedef struct TermStream TermStream;

/* Terms in which the group has one power of s. The keys last until the next batch. */
typedef struct {
    size_t power, count;
    const uint64_t *keys;
} Batch;

/* A batch has at most `batch_size` terms; 0 chooses a size that suits the paths. */
TermStream *terms_open(Context *ctx, const Paths *paths, size_t batch_size);
/* False when there are no more. */
bool terms_next(Context *ctx, TermStream *stream, Batch *batch);

/* The whole polynomial as an ordinary sum of monomials. */
const Expr *paths_to_sum(Context *ctx, const Paths *paths);

#endif
