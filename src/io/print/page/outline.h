/* A result as people read it: a flat list of headings, equations, tables and prose. Text, LaTeX,
 * MathML and HTML each only draw these blocks. */
#ifndef IO_PRINT_PAGE_OUTLINE_H
#define IO_PRINT_PAGE_OUTLINE_H

#include "io/print/result.h"

/* Its cells hold scalars, or NULL where a row is short. */
typedef struct {
    size_t rows, columns;
    const char **headers; /* NULL when there are none */
    const char **units;   /* of the columns that have one throughout */
    const Value **cells;
    unsigned first_column_digits; /* enough to tell the rows of a sweep apart */
} Table;

typedef enum {
    BLOCK_LETS,      /* the definitions of all shared sub-expressions */
    BLOCK_STEP,      /* the sentence `label`, and the formula `value` or NULL */
    BLOCK_GAP,       /* between the working and the result */
    BLOCK_HEADING,   /* `label`, for the deeper blocks that follow */
    BLOCK_EQUATION,  /* `label` (or NULL) equals `value`: a scalar or a short list of them */
    BLOCK_MATRIX,    /* likewise for a matrix */
    BLOCK_STATEMENT, /* `label` (or NULL), and `value` in words */
    BLOCK_VERBATIM,  /* the lines of `value`: a netlist or a document */
    BLOCK_TABLE
} BlockKind;

typedef struct {
    BlockKind kind;
    size_t depth;
    const char *label;
    const Value *value;
    const Table *table;
} Block;

typedef LIST(Block) Outline;

/* Tables and matrices that would be wider than the limits are shown entry by entry. */
typedef struct {
    double table_width, matrix_width;
} PageLimits;

Outline outline_of(const Writer *writer, const Value *result, PageLimits limits);

/* The width of a matrix in the unit of extent.h, or something more than `limit`. */
double outline_matrix_width(const Writer *writer, Matrix matrix, double limit);

#endif
