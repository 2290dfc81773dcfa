/* Drawing the blocks of an outline as lines of text. */
#ifndef IO_PRINT_PAGE_TEXT_H
#define IO_PRINT_PAGE_TEXT_H

#include "io/print/page/outline.h"

enum { TEXT_INDENT = 2, TEXT_COLUMN_GAP = 2, TEXT_STEP_DEPTH = 2 };

extern const PageLimits TEXT_LIMITS;

void text_draw_block(Writer *writer, const Block *block);
/* What stands before the value of an equation or matrix: the indent, the label and the sign. */
const char *text_left_side(Context *ctx, const char *label, const Value *value, size_t depth);

#endif
