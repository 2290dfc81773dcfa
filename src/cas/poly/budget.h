/* Work that is worth doing only while it is cheap. */
#ifndef CAS_POLY_BUDGET_H
#define CAS_POLY_BUDGET_H

#include "cas/base/context.h"

/* Runs `body` with at most this limit on terms. False if it met a limit, but for that on memory;
 * other errors pass on. */
bool try_within_terms(Context *ctx, uint64_t terms, void (*body)(Context *ctx, void *data),
                      void *data);

#endif
