/* Reading the one formula syntax. */
#ifndef IO_READ_FORMULA_H
#define IO_READ_FORMULA_H

#include "cas/expr/expr.h"

/* Fails with the text, a caret and the cause. */
const Expr *formula_read(Context *ctx, const char *text);

#endif
