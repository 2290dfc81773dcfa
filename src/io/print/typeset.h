/* Pieces of typeset mathematics, for pages and pictures that hold more than one result.
 * print_value() with FORMAT_LATEX gives a whole result as a piece of a LaTeX document. */
#ifndef IO_PRINT_TYPESET_H
#define IO_PRINT_TYPESET_H

#include "cas/base/text.h"
#include "io/value.h"

/* One formula on one line, without shared sub-expressions: LaTeX for math mode, and the content of
 * a <math> element. Both are NULL for a formula too long to typeset so. */
const char *formula_to_latex(Context *ctx, const Expr *formula);
const char *formula_to_mathml(Context *ctx, const Expr *formula);

/* A name with its subscripts, for math mode: "R_{\pi,Q1}". */
const char *name_to_latex(Context *ctx, const char *name);

/* A whole result as HTML with MathML in it: one <div class="result">, which holds <p>, <pre>,
 * <table>, <math display="block"> and <div class="indent">. A document shows as its text. A
 * result too long for a page comes out as a note in a <p class="note">. */
void print_html(Context *ctx, Text *out, const Value *value);

#endif
