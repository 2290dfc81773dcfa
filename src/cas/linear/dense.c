/* Bareiss's elimination (1968): Gauss's method with a division that always comes out even.
 *
 * With p the pivot a[k][k] and q the pivot before it, each cell below and right of p becomes
 *
 *     a[i][j] = (p * a[i][j] - a[i][k] * a[k][j]) / q.
 *
 * By Sylvester's identity the result is a minor of the original matrix, so a matrix of polynomials
 * stays one, and the last pivot is the determinant:
 *
 *     | a b 0 |      | a  b        0   |      | a  b        0                   |
 *     | c d e |  ->  | 0  ad - bc  ae  |  ->  | 0  ad - bc  ae                  |
 *     | 0 f g |      | 0  af       ag  |      | 0  0        adg - bcg - aef     |
 *
 * It takes n^3 operations on formulas, each of which may be as long as the answer, and forms many
 * terms that later cancel. The other solvers in this folder are tested against it. */
#include "cas/linear/dense.h"

#include "cas/poly/normal.h"

typedef struct {
    size_t rank;
    bool odd; /* whether the number of row exchanges is */
} Echelon;

static void require_square(Context *ctx, Matrix a) {
    if (a.rows != a.columns)
        fail(ctx, ERROR_INPUT, "the matrix must be square, but is %zu by %zu", a.rows, a.columns);
}

/* [A | B], with every cell cancelled. */
static Matrix augment(Context *ctx, Matrix a, Matrix b) {
    const Matrix m = matrix_new(ctx, a.rows, a.columns + b.columns);
    for (size_t i = 0; i < m.rows; i++) {
        for (size_t j = 0; j < m.columns; j++) {
            const Expr *cell =
                j < a.columns ? matrix_get(a, i, j) : matrix_get(b, i, j - a.columns);
            matrix_set(m, i, j, expr_cancel(ctx, cell));
        }
    }
    return m;
}

static bool is_zero(const Expr *cancelled) {
    return cancelled->kind == EXPR_NUMBER && rational_sign(*cancelled->number) == 0;
}

static void exchange_rows(Matrix m, size_t a, size_t b) {
    for (size_t j = 0; j < m.columns; j++) {
        const Expr *cell = matrix_get(m, a, j);
        matrix_set(m, a, j, matrix_get(m, b, j));
        matrix_set(m, b, j, cell);
    }
}

static void clear_below(Context *ctx, Matrix m, size_t row, size_t column, const Expr *previous) {
    const Expr *pivot = matrix_get(m, row, column);
    for (size_t i = row + 1; i < m.rows; i++) {
        progress(ctx, "eliminating", row, m.rows);
        for (size_t j = column + 1; j < m.columns; j++) {
            const Expr *kept = expr_multiply(ctx, pivot, matrix_get(m, i, j));
            const Expr *taken = expr_multiply(ctx, matrix_get(m, i, column), matrix_get(m, row, j));
            const Expr *minor = expr_divide(ctx, expr_subtract(ctx, kept, taken), previous);
            matrix_set(m, i, j, expr_cancel(ctx, minor));
        }
        matrix_set(m, i, column, expr_integer(ctx, 0));
    }
}

/* Brings m to echelon form in place, with pivots among its first `columns` columns. */
static Echelon eliminate(Context *ctx, Matrix m, size_t columns) {
    Echelon echelon = {0};
    const Expr *previous = expr_integer(ctx, 1);
    for (size_t column = 0; column < columns; column++) {
        size_t row = echelon.rank;
        while (row < m.rows && is_zero(matrix_get(m, row, column))) row++;
        if (row == m.rows) continue;
        exchange_rows(m, row, echelon.rank);
        echelon.odd ^= row != echelon.rank;
        clear_below(ctx, m, echelon.rank, column, previous);
        previous = matrix_get(m, echelon.rank++, column);
    }
    return echelon;
}

const Expr *matrix_determinant(Context *ctx, Matrix a) {
    require_square(ctx, a);
    if (a.rows == 0) return expr_integer(ctx, 1);
    const Matrix m = augment(ctx, a, (Matrix){0});
    const Echelon echelon = eliminate(ctx, m, m.columns);
    if (echelon.rank < m.rows) return expr_integer(ctx, 0);
    const Expr *last = matrix_get(m, m.rows - 1, m.rows - 1);
    return echelon.odd ? expr_cancel(ctx, expr_negate(ctx, last)) : last;
}

size_t matrix_rank(Context *ctx, Matrix a) {
    return eliminate(ctx, augment(ctx, a, (Matrix){0}), a.columns).rank;
}

/* Column k of X, from the triangular [U | C]. */
static void substitute_back(Context *ctx, Matrix m, Matrix x, size_t k) {
    const size_t n = m.rows;
    for (size_t i = n; i-- > 0;) {
        const Expr *rest = matrix_get(m, i, n + k);
        for (size_t j = i + 1; j < n; j++) {
            const Expr *known = expr_multiply(ctx, matrix_get(m, i, j), matrix_get(x, j, k));
            rest = expr_subtract(ctx, rest, known);
        }
        matrix_set(x, i, k, expr_cancel(ctx, expr_divide(ctx, rest, matrix_get(m, i, i))));
    }
}

bool matrix_solve(Context *ctx, Matrix a, Matrix b, Matrix *x) {
    require_square(ctx, a);
    if (b.rows != a.rows)
        fail(ctx, ERROR_INPUT, "the matrix has %zu rows, but the right-hand side has %zu", a.rows,
             b.rows);
    const Matrix m = augment(ctx, a, b);
    if (eliminate(ctx, m, a.columns).rank < a.rows) return false;
    *x = matrix_new(ctx, b.rows, b.columns);
    for (size_t k = 0; k < b.columns; k++) substitute_back(ctx, m, *x, k);
    return true;
}

bool matrix_invert(Context *ctx, Matrix a, Matrix *inverse) {
    return matrix_solve(ctx, a, matrix_identity(ctx, a.rows), inverse);
}

/* Adds weight * edge to a column, numbered from 1 like the edge's ends. */
static void add_edge(Context *ctx, Matrix m, Edge edge, size_t column, const Expr *weight) {
    const uint32_t ends[] = {edge.plus, edge.minus};
    for (size_t k = 0; k < 2 && column != 0; k++) {
        if (ends[k] == 0) continue;
        const Expr *old = matrix_get(m, ends[k] - 1, column - 1);
        matrix_set(m, ends[k] - 1, column - 1, (k ? expr_subtract : expr_add)(ctx, old, weight));
    }
}

Matrix matrix_from_system(Context *ctx, const LinearSystem *system) {
    const Matrix m = matrix_new(ctx, system->order, system->order);
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Stamp stamp = system->stamps.items[i];
        add_edge(ctx, m, stamp.row, stamp.column.plus, stamp.weight);
        add_edge(ctx, m, stamp.row, stamp.column.minus, expr_negate(ctx, stamp.weight));
    }
    return m;
}

Matrix matrix_from_vector(Context *ctx, Vector vector, size_t order) {
    const Matrix m = matrix_new(ctx, order, 1);
    for (size_t i = 0; i < vector.count; i++)
        add_edge(ctx, m, vector.items[i].edge, 1, vector.items[i].weight);
    return m;
}

LinearSystem matrix_to_system(Context *ctx, Matrix a) {
    require_square(ctx, a);
    LinearSystem system = {.order = a.rows};
    for (uint32_t i = 0; i < a.rows; i++) {
        for (uint32_t j = 0; j < a.columns; j++) {
            const Stamp stamp = {{i + 1, 0}, {j + 1, 0}, matrix_get(a, i, j), i * a.columns + j};
            if (!is_zero(stamp.weight)) LIST_PUSH(ctx, system.stamps, stamp);
        }
    }
    return system;
}
