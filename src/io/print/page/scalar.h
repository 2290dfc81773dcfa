/* Showing one number, formula or word to people, in any notation. */
#ifndef IO_PRINT_PAGE_SCALAR_H
#define IO_PRINT_PAGE_SCALAR_H

#include "io/print/page/outline.h"

/* What a page needs beside the notation of its formulas. */
typedef struct {
    const char *equals, *approximately; /* with the space round them */
    const char *rounded_mark;           /* before a rounded formula that has no left side */
    const char *comma, *unit_gap;
    Speller *words; /* plain text in the midst of mathematics */
    Speller *sign;  /* for typesetting: one mark of punctuation in a label */
} Diction;

extern const Diction TEXT_DICTION;

/* The value that people see in place of this one. */
const Value *scalar_shown(const Value *value);
/* NOTHING, BOOLEAN, STRING and empty containers in words; NULL for anything else. */
const char *scalar_words(const Value *value);
/* Those words as the writer's notation typesets them, or NULL. */
const char *scalar_markup(const Writer *writer, const Value *value);
bool scalar_is_mathematics(const Value *value);
/* In the unit of extent.h, or something more than `limit`. */
double scalar_width(const Writer *writer, const Value *value, double limit);

/* The sign that relates a left side to this value or matrix, or what stands before it alone. */
const char *scalar_relation(Context *ctx, const Diction *diction, const Value *value,
                            bool has_left);
/* A scalar or a list of them, with its unit. */
void write_scalar(Writer *writer, const Diction *diction, const Value *value);
void write_cell(Writer *writer, const Diction *diction, const Table *table, size_t row,
                size_t column);
/* For typesetting: "v(R1)/v(in)" as mathematics, and "phase_margin" as words. */
void write_label(const Writer *writer, const Diction *diction, const char *label);
/* "frequency (Hz)" */
const char *table_header(Context *ctx, const Table *table, size_t column);
bool table_column_is_numeric(const Table *table, size_t column);

#endif
