/* Dense matrices of expressions. */
#ifndef CAS_EXPR_MATRIX_H
#define CAS_EXPR_MATRIX_H

#include "cas/expr/expr.h"

typedef struct {
    size_t rows, columns;
    const Expr **cells; /* row by row */
} Matrix;

static inline const Expr *matrix_get(Matrix m, size_t row, size_t column) {
    return m.cells[row * m.columns + column];
}

static inline void matrix_set(Matrix m, size_t row, size_t column, const Expr *value) {
    m.cells[row * m.columns + column] = value;
}

/* All zero. */
Matrix matrix_new(Context *ctx, size_t rows, size_t columns);
Matrix matrix_identity(Context *ctx, size_t order);
Matrix matrix_copy(Context *ctx, Matrix m);
Matrix matrix_transpose(Context *ctx, Matrix m);
/* These do not simplify the cells. Sizes that do not fit fail with ERROR_INPUT. */
Matrix matrix_add(Context *ctx, Matrix a, Matrix b);
Matrix matrix_scale(Context *ctx, Matrix m, const Expr *factor);
Matrix matrix_multiply(Context *ctx, Matrix a, Matrix b);

#endif
