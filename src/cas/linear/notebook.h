/* Remembering the work on the latest systems, so that further questions about one are cheap.
 *
 * While ctx->notebook is set, linear_solve() and linear_determinant() keep in it all that does not
 * depend on the question, and the answers too. No answer depends on what a notebook holds. */
#ifndef CAS_LINEAR_NOTEBOOK_H
#define CAS_LINEAR_NOTEBOOK_H

#include "cas/expr/expr.h"

typedef struct Notebook Notebook;

/* It lives as long as the current region, and drops its oldest pages to stay within `max_bytes`. */
Notebook *notebook_new(Context *ctx, size_t max_bytes);

/* Adds the expressions that it holds, which store_collect() must spare. */
void notebook_gather(Context *ctx, const Notebook *notebook, ExprList *roots);

#endif
