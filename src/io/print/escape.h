/* Keeping a user's text as text in another language. Any bytes may go in: what is not valid UTF-8
 * comes out as the replacement character. */
#ifndef IO_PRINT_ESCAPE_H
#define IO_PRINT_ESCAPE_H

#include "cas/base/text.h"

/* For the content or a quoted attribute of an element of XML, SVG or HTML. */
void escape_xml(Context *ctx, Text *out, const char *string);
/* For text mode. A character that pdflatex lacks is written as its code: [U+4E2D]. */
void escape_latex(Context *ctx, Text *out, const char *string);
/* A string literal, quotes included. It also serves in Python, and in JavaScript inside HTML. */
void escape_json(Context *ctx, Text *out, const char *string);
/* A whole cell, quoted if need be, which no spreadsheet takes for a formula. */
void escape_csv(Context *ctx, Text *out, const char *string);
/* Whether a cell is a plain number, such as -1.5e-3, which escape_csv() leaves as it is. */
bool csv_is_number(const char *string);
/* For a comment of one line in Python, MATLAB or C. */
void escape_comment(Context *ctx, Text *out, const char *string);

#endif
