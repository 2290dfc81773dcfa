/* The little that printers need to know about UTF-8, and the Greek alphabet. */
#ifndef IO_PRINT_UNICODE_H
#define IO_PRINT_UNICODE_H

#include "cas/base/text.h"

enum { UNICODE_REPLACEMENT = 0xFFFD };

/* Takes one character from a string that is not empty. A bad byte gives UNICODE_REPLACEMENT. */
uint32_t unicode_next(const char **string);
void unicode_add(Context *ctx, Text *out, uint32_t code);
/* The columns that a string takes on a terminal. */
size_t unicode_width(const char *string);

typedef struct {
    const char *name; /* "omega"; with a backslash it is the LaTeX command */
    uint32_t code;
} GreekLetter;

/* Both give NULL for anything else, and for letters that look Latin, such as "Alpha". */
const GreekLetter *greek_by_name(const char *name);
const GreekLetter *greek_by_code(uint32_t code);

#endif
