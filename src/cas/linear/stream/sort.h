#ifndef CAS_LINEAR_STREAM_SORT_H
#define CAS_LINEAR_STREAM_SORT_H

#include "cas/base/context.h"

/* Puts keys (paths.h) in falling order. They differ only in the sign and the `bits` above it. Keys
 * of one word must be followed by room for as many again. */
void keys_sort(Context *ctx, uint64_t *keys, size_t count, size_t words, size_t bits);

#endif
