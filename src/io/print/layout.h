/* Results laid out in two dimensions, for a terminal:
 *
 *                           C1*R1*s
 *     v(3)/v(1) = ───────────────────────
 *                 C1*L1*s^2 + C1*R1*s + 1
 */
#ifndef IO_PRINT_LAYOUT_H
#define IO_PRINT_LAYOUT_H

#include "cas/base/text.h"
#include "io/value.h"

/* As print_value() with FORMAT_TEXT, but fractions are stacked and matrices are drawn, in UTF-8,
 * wherever that fits into `width` columns. */
void print_layout(Context *ctx, Text *out, const Value *value, size_t width);

#endif
