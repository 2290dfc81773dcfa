/* Showing values, in every format. */
#ifndef IO_PRINT_PRINT_H
#define IO_PRINT_PRINT_H

#include "cas/base/text.h"
#include "io/value.h"

typedef enum {
    FORMAT_TEXT,
    FORMAT_LATEX,
    FORMAT_JSON,
    FORMAT_MATHML,
    FORMAT_PYTHON,
    FORMAT_MATLAB,
    FORMAT_C,
    FORMAT_CSV,
    FORMAT_TOUCHSTONE /* made by the operation, as a document */
} Format;

/* A whole result, with its steps and the sub-expressions that its formulas share, and a final
 * newline. A value that the format cannot hold fails with ERROR_USAGE before anything is written.
 */
void print_value(Context *ctx, Text *out, const Value *value, Format format);

/* One formula on one line, without shared sub-expressions, as formula_read() reads it. */
const char *formula_to_string(Context *ctx, const Expr *formula);
/* The same, cut short when long: the `describe` hook of a context. */
const char *formula_describe(Context *ctx, const Expr *formula);

#endif
