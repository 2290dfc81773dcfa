/* LU factors of a pattern at one s, with a search for pivots. */
#ifndef CAS_LINEAR_SPARSE_LU_FACTOR_H
#define CAS_LINEAR_SPARSE_LU_FACTOR_H

#include "cas/linear/sparse_lu/extended.h"
#include "cas/linear/sparse_lu/pattern.h"

typedef enum {
    PRECISION_NONE, /* only the places of the cells, with every pivot on the diagonal */
    PRECISION_DOUBLE,
    PRECISION_EXTENDED
} Precision;

/* L or U without its diagonal, column by column. Rows keep the numbers of the pattern. */
typedef struct {
    size_t *start; /* column k has the cells start[k] .. start[k + 1] - 1 */
    uint32_t *rows;
    Complex *high, *low; /* `low` only in extended precision */
    size_t count, capacity;
} Triangle;

/* A dense vector that is being eliminated, indexed by row. */
typedef struct {
    Complex *high, *low;
    double *size; /* in extended precision: the sum of the sizes of all that went into each cell */
} Accumulator;

typedef struct {
    uint32_t order;
    Precision precision;
    Triangle lower, upper;   /* the cells of a column of U are in the order of their pivots */
    uint32_t *pivot_row;     /* by column; 0 where the column depends on earlier ones */
    uint32_t *pivot_column;  /* by row; 0 likewise */
    Extended *inverse_pivot; /* by column */
    double *row_scale;       /* what makes the largest entry of each row 1 */
    size_t deficiency;       /* the number of columns without a pivot */
    double weakest_pivot;    /* the least ratio of a pivot to the largest cell of its column */
    double multiplications;  /* that it took */
    /* In a plan, by column: whether its rows in L are the next pivot row and then those of the
     * next. */
    bool *holds_next;
    Accumulator accumulator; /* all zero between uses */
} Factors;

/* `shapes` are from pattern_evaluate(); to compute values with, they must be finite. */
Factors *factors_new(Context *ctx, const Pattern *pattern, const Complex *shapes,
                     Precision precision);

/* Replaces b, in vector[1 .. order], by x with A x = b. The unknowns that A leaves free become 0,
 * or arbitrary numbers with `vary_free`. False when there is no such x. */
bool factors_solve(Factors *factors, Extended *vector, bool vary_free);

/* Gives back the values of L and U, keeps the pivots and the places of the cells, and sets
 * `holds_next`. */
void factors_reduce_to_plan(Context *ctx, Factors *factors);

#endif
