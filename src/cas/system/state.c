/* From state equations back to formulas, and Kalman's rank tests. */
#include "cas/system/state.h"

#include <string.h>

#include "cas/linear/dense.h"
#include "cas/linear/solve.h"
#include "cas/poly/image.h"

enum { IMAGES = 2 };

/* x I - A. */
static LinearSystem pencil(Context *ctx, const StateSpace *system, const Expr *x) {
    LinearSystem matrix =
        matrix_to_system(ctx, matrix_scale(ctx, system->a, expr_integer(ctx, -1)));
    for (uint32_t k = 1; k <= matrix.order; k++)
        LIST_PUSH(ctx, matrix.stamps, (Stamp){{k, 0}, {k, 0}, x, 0});
    return matrix;
}

static Vector vector_of(Context *ctx, Matrix m) {
    Vector vector = {0};
    for (uint32_t k = 0; k < m.rows * m.columns; k++)
        if (!expr_is(m.cells[k], 0)) LIST_PUSH(ctx, vector, (Component){{k + 1, 0}, m.cells[k]});
    return vector;
}

const Expr *state_transfer(Context *ctx, const StateSpace *system, const Expr *x) {
    if (system->a.rows == 0) return system->d;
    const LinearSystem matrix = pencil(ctx, system, x);
    Question question = {.drive = vector_of(ctx, system->b)};
    question.output = vector_of(ctx, system->c);
    const Ratio r = linear_solve(ctx, &matrix, &question, 1, (Wish){FORM_FACTORED, false})->ratio;
    const Expr *through = expr_divide(ctx, r.numerator, r.denominator);
    return expr_is(system->d, 0) ? through : expr_factor(ctx, expr_add(ctx, through, system->d));
}

const Expr *state_characteristic(Context *ctx, const StateSpace *system, const Expr *x) {
    if (system->a.rows == 0) return expr_integer(ctx, 1);
    const LinearSystem matrix = pencil(ctx, system, x);
    const Ratio r = linear_determinant(ctx, &matrix, (Wish){FORM_FACTORED, false}).ratio;
    return expr_divide(ctx, r.numerator, r.denominator);
}

/* Combines v with `by` so that its entry at `pivot` becomes 0. */
static void clear_entry(const Modulus *m, uint64_t *v, const uint64_t *by, size_t pivot, size_t n) {
    const uint64_t entry = v[pivot];
    for (size_t i = 0; entry && i < n; i++)
        v[i] = modular_subtract(m, modular_multiply(m, v[i], by[pivot]),
                                modular_multiply(m, by[i], entry));
}

/* The powers of A would be formulas of enormous length, so the test is made on an image modulo a
 * prime (poly/image.h). Each vector is reduced by those before it and then multiplied by A; the
 * first that reduces to 0 ends the chain. The cost is n^3. */
static size_t rank_of_image(Context *ctx, const Image *image, size_t n) {
    const Modulus *m = &image->modulus;
    const uint64_t *a = image->values;
    uint64_t *vectors = NEW_ARRAY(ctx, uint64_t, (n + 1) * n);
    size_t *pivots = NEW_ARRAY(ctx, size_t, n);
    memcpy(vectors, a + n * n, n * sizeof *vectors);
    for (size_t rank = 0; rank < n; rank++) {
        progress(ctx, "testing the rank", rank, n);
        uint64_t *v = vectors + rank * n, *next = v + n;
        for (size_t k = 0; k < rank; k++) clear_entry(m, v, vectors + k * n, pivots[k], n);
        while (pivots[rank] < n && v[pivots[rank]] == 0) pivots[rank]++;
        if (pivots[rank] == n) return rank;
        for (size_t i = 0; i < n * n; i++)
            next[i / n] = modular_add(m, next[i / n], modular_multiply(m, a[i], v[i % n]));
    }
    return n;
}

/* An image may lose rank by a rare chance, but never gains any. */
static size_t krylov_rank(Context *ctx, Matrix a, Matrix b) {
    const size_t n = a.rows;
    ExprList cells = {a.cells, n * n, 0};
    for (size_t i = 0; i < n; i++) LIST_PUSH(ctx, cells, b.cells[i]);
    size_t rank = 0;
    for (uint64_t seed = 1; seed <= IMAGES && rank < n; seed++) {
        const Image image = expr_image(ctx, cells.items, cells.count, seed);
        const size_t found = rank_of_image(ctx, &image, n);
        if (found > rank) rank = found;
    }
    return rank;
}

size_t state_controllable_rank(Context *ctx, const StateSpace *system) {
    return krylov_rank(ctx, system->a, system->b);
}

size_t state_observable_rank(Context *ctx, const StateSpace *system) {
    return krylov_rank(ctx, matrix_transpose(ctx, system->a), system->c);
}
