/* Pointing at a mistake in a text:
 *
 *     R1 1 0 {2*(a + b}
 *                     ^
 */
#ifndef IO_READ_CARET_H
#define IO_READ_CARET_H

#include "cas/base/text.h"

/* A run of bytes of a text. */
typedef struct {
    uint32_t offset, length;
} Span;

/* Both count from 1, and the column counts characters of UTF-8. */
typedef struct {
    size_t line, column;
} Place;

/* Costs time in proportion to `offset`. */
Place caret_place(const char *text, size_t offset);

/* Two indented lines without a final newline: the line of `text` in which the span starts, cut
 * short when long, and a mark under the span. Control characters are shown as spaces. */
const char *caret_show(Context *ctx, const char *text, Span span);

/* "file:line:column: cause", and then caret_show(). `text` starts on line `first_line` of the file,
 * so it may be the whole file or a single line. */
const char *caret_message(Context *ctx, const char *file, size_t first_line, const char *text,
                          Span span, const char *cause);

#endif
