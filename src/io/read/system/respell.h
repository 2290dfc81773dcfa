/* A part of a text, rewritten into the syntax of formulas. It remembers where each byte came from,
 * so that a caret points into what was typed. For the files of this folder. */
#ifndef IO_READ_SYSTEM_RESPELL_H
#define IO_READ_SYSTEM_RESPELL_H

#include "io/read/formula.h"

/* The bytes from `start` up to `end`. */
typedef struct {
    const char *start, *end;
} Slice;

typedef LIST(Slice) SliceList;

/* Start with {source}. */
typedef struct {
    const char *source;
    Text text;
    SliceList origins;
} Respelling;

void respell_copy(Context *ctx, Respelling *r, Slice part);
/* Writes `spelling` in place of the part. */
void respell_as(Context *ctx, Respelling *r, Slice part, const char *spelling);
/* `whole` is blamed for a formula that ends too soon. */
const Expr *respell_read(Context *ctx, Respelling *r, Slice whole, const FormulaOptions *options);

_Noreturn void slice_fail(Context *ctx, const char *source, Slice part, const char *cause);
Slice slice_trim(Slice part);
const char *slice_text(Context *ctx, Slice part);
/* The trimmed parts between those of the `separators` that stand outside brackets. */
SliceList slice_split(Context *ctx, Slice whole, const char *separators);
Slice slice_first(Slice whole, const char *separators);

/* Each gives the end of what starts at p; that is p itself when no such thing starts there. */
const char *skip_spaces(const char *p);
const char *skip_name(const char *p);
const char *skip_decimal(const char *p);

#endif
