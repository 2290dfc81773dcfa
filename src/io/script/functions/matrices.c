/* Matrices. Each of these takes a list of rows as a matrix too. */
#include "cas/linear/dense.h"
#include "io/script/builtin.h"
#include "io/script/operators.h"

enum { MAX_IDENTITY_ORDER = 10000 };

static Matrix first_matrix(Context *ctx, const Arguments *arguments) {
    return value_to_matrix(ctx, arguments->values[0]);
}

static const Value *run_matrix(Context *ctx, const Arguments *arguments) {
    return value_matrix(ctx, first_matrix(ctx, arguments));
}

static const Value *run_identity(Context *ctx, const Arguments *arguments) {
    int64_t order = value_to_integer(ctx, arguments->values[0]);
    if (order < 1 || order > MAX_IDENTITY_ORDER)
        fail(ctx, ERROR_INPUT, "the order is from 1 to %d", MAX_IDENTITY_ORDER);
    return value_matrix(ctx, matrix_identity(ctx, (size_t)order));
}

static const Value *run_transpose(Context *ctx, const Arguments *arguments) {
    return value_matrix(ctx, matrix_transpose(ctx, first_matrix(ctx, arguments)));
}

static const Value *run_det(Context *ctx, const Arguments *arguments) {
    return value_formula(ctx, matrix_determinant(ctx, first_matrix(ctx, arguments)));
}

static const Value *run_inverse(Context *ctx, const Arguments *arguments) {
    return value_matrix(ctx, matrix_inverse(ctx, first_matrix(ctx, arguments)));
}

static const Value *run_rank(Context *ctx, const Arguments *arguments) {
    size_t rank = matrix_rank(ctx, first_matrix(ctx, arguments));
    return value_formula(ctx, expr_integer(ctx, (int64_t)rank));
}

static const Builtin builtins[] = {
    {"matrix", "rows", 1, 1, NULL, run_matrix, "from a list of rows; or write [a, b; c, d]"},
    {"identity", "order", 1, 1, NULL, run_identity, "the unit matrix"},
    {"transpose", "A", 1, 1, NULL, run_transpose, "rows for columns"},
    {"det", "A", 1, 1, NULL, run_det, "the determinant"},
    {"inverse", "A", 1, 1, NULL, run_inverse, "the same as A^-1"},
    {"rank", "A", 1, 1, NULL, run_rank, "for symbols in general position"},
};

const BuiltinGroup matrix_builtins = {"Matrices", builtins, COUNT_OF(builtins)};
