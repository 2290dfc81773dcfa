/* Writing formulas and numbers in any notation. */
#ifndef IO_PRINT_FORMULA_WRITER_H
#define IO_PRINT_FORMULA_WRITER_H

#include "cas/number/complex.h"
#include "io/print/formula/notation.h"
#include "io/print/formula/sharing.h"

typedef struct {
    Context *ctx;
    Text *out;
    const Notation *notation;
    Sharing sharing;
    WordMap literal_symbols; /* those that would look like another if they were split */
    bool breaks_lines;
    double column;     /* on the present line, when lines are broken */
    size_t byte_limit; /* writing stops once `out` is longer; 0 for none */
} Writer;

static inline void write_text(const Writer *writer, const char *string) {
    if (string) text_add(writer->ctx, writer->out, string);
}

void write_formula(Writer *writer, const Expr *e);
/* The denominator may be NULL. */
void write_ratio(Writer *writer, Ratio ratio);
/* The name of a let, and what it stands for. */
void write_let_name(const Writer *writer, const Expr *let);
void write_definition(Writer *writer, const Expr *let);

void write_double(const Writer *writer, double x, unsigned digits);
void write_complex(const Writer *writer, Complex z, unsigned digits);

/* The width that a ratio will take, or something more than `limit`. */
double writer_width(const Writer *writer, Ratio ratio, double limit);

#endif
