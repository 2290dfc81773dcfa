/* Results with numbers in them, cut down to what a reader wants. */
#ifndef IO_REPORT_DIGEST_H
#define IO_REPORT_DIGEST_H

#include "cas/roots/roots.h"
#include "io/value.h"

/* A function of s with a monic denominator: exact where the numbers are short, and else rounded. */
const Expr *digest_formula(Context *ctx, const Expr *formula);

/* Whether it can be read as it stands. */
bool digest_is_short(Context *ctx, Ratio ratio);

/* A few roots exactly; more as a table, with a row for each pair. */
const Value *digest_roots(Context *ctx, const ZerosAndPoles *roots);

#endif
