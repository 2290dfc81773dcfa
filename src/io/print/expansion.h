/* Writing out a FUNCTION_EXPANSION: millions of terms that are never held in memory together. */
#ifndef IO_PRINT_EXPANSION_H
#define IO_PRINT_EXPANSION_H

#include "cas/base/text.h"
#include "cas/expr/expr.h"

/* How a format spells a sum of monomials. */
typedef struct {
    const char *plus, *minus, *leading_minus, *times, *open, *close;
    /* A symbol, a positive integer, or a power of a symbol. It is asked once for each. */
    const char *(*spell)(Context *ctx, const Expr *factor, const void *data);
    const void *data;
    const char *line_break; /* written before a sign after every `terms_per_line`; or NULL */
    size_t terms_per_line;
} TermSpelling;

/* Writes the sum, without brackets round the whole, in the order in which any sum is printed. */
void print_expansion(Context *ctx, Text *out, const Expr *expansion, const TermSpelling *spelling);

#endif
