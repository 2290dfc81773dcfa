#include "cas/expr/matrix.h"

Matrix matrix_new(Context *ctx, size_t rows, size_t columns) {
    const Matrix m = {rows, columns, allocate(ctx, rows, columns * sizeof(Expr *))};
    const Expr *zero = expr_integer(ctx, 0);
    for (size_t i = 0; i < rows * columns; i++) m.cells[i] = zero;
    return m;
}

Matrix matrix_identity(Context *ctx, size_t order) {
    const Matrix m = matrix_new(ctx, order, order);
    for (size_t i = 0; i < order; i++) matrix_set(m, i, i, expr_integer(ctx, 1));
    return m;
}

Matrix matrix_copy(Context *ctx, Matrix m) {
    m.cells = COPY_ARRAY(ctx, const Expr *, m.cells, m.rows *m.columns);
    return m;
}

Matrix matrix_transpose(Context *ctx, Matrix m) {
    const Matrix result = matrix_new(ctx, m.columns, m.rows);
    for (size_t i = 0; i < m.rows; i++)
        for (size_t k = 0; k < m.columns; k++) matrix_set(result, k, i, matrix_get(m, i, k));
    return result;
}

static _Noreturn void misfit(Context *ctx, const char *verb, Matrix a, Matrix b) {
    fail(ctx, ERROR_INPUT, "cannot %s matrices of %zu by %zu and %zu by %zu", verb, a.rows,
         a.columns, b.rows, b.columns);
}

Matrix matrix_add(Context *ctx, Matrix a, Matrix b) {
    if (a.rows != b.rows || a.columns != b.columns) misfit(ctx, "add", a, b);
    const Matrix sum = matrix_copy(ctx, a);
    for (size_t i = 0; i < a.rows * a.columns; i++)
        sum.cells[i] = expr_add(ctx, a.cells[i], b.cells[i]);
    return sum;
}

Matrix matrix_scale(Context *ctx, Matrix m, const Expr *factor) {
    const Matrix result = matrix_copy(ctx, m);
    for (size_t i = 0; i < m.rows * m.columns; i++)
        result.cells[i] = expr_multiply(ctx, factor, m.cells[i]);
    return result;
}

Matrix matrix_multiply(Context *ctx, Matrix a, Matrix b) {
    if (a.columns != b.rows) misfit(ctx, "multiply", a, b);
    const Matrix product = matrix_new(ctx, a.rows, b.columns);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, a.columns);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < b.columns; j++) {
            for (size_t k = 0; k < a.columns; k++)
                terms[k] = expr_multiply(ctx, matrix_get(a, i, k), matrix_get(b, k, j));
            matrix_set(product, i, j, expr_sum(ctx, terms, a.columns));
        }
    return product;
}
