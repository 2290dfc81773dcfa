#include "io/script/operators.h"

#include "cas/linear/dense.h"
#include "cas/poly/normal.h"

typedef const Expr *Inversion(Context *ctx, const Expr *e);

static bool all_of_kind(const Operand *operands, size_t count, ValueKind kind) {
    for (size_t i = 0; i < count; i++)
        if (operands[i].value->kind != kind || operands[i].inverse) return false;
    return true;
}

static bool is_matrix(const Value *value) {
    return value->kind == VALUE_MATRIX ||
           (value->kind == VALUE_RECORD && value_get(value, "matrix"));
}

static bool any_matrix(const Operand *operands, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_matrix(operands[i].value)) return true;
    return false;
}

static const Expr *const *scalars_of(Context *ctx, const Operand *operands, size_t count,
                                     Inversion *invert) {
    const Expr **scalars = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t i = 0; i < count; i++) {
        scalars[i] = value_scalar(ctx, operands[i].value);
        if (operands[i].inverse) scalars[i] = invert(ctx, scalars[i]);
    }
    return scalars;
}

static const Value *join_strings(Context *ctx, const Operand *strings, size_t count) {
    Text text = {0};
    for (size_t i = 0; i < count; i++) text_add(ctx, &text, strings[i].value->string);
    return value_string(ctx, text_string(ctx, &text));
}

static const Value *join_lists(Context *ctx, const Operand *lists, size_t count) {
    const Value *joined = lists[0].value;
    for (size_t i = 1; i < count; i++)
        for (size_t k = 0; k < lists[i].value->fields.count; k++)
            joined = value_appended(ctx, joined, lists[i].value->fields.items[k].value);
    return joined;
}

static const Value *add_matrices(Context *ctx, const Operand *terms, size_t count) {
    Matrix sum = value_to_matrix(ctx, terms[0].value);
    for (size_t i = 1; i < count; i++) {
        Matrix term = value_to_matrix(ctx, terms[i].value);
        if (terms[i].inverse) term = matrix_scale(ctx, term, expr_integer(ctx, -1));
        sum = matrix_add(ctx, sum, term);
    }
    return value_matrix(ctx, sum);
}

const Value *values_sum(Context *ctx, const Operand *terms, size_t count) {
    if (all_of_kind(terms, count, VALUE_STRING)) return join_strings(ctx, terms, count);
    if (all_of_kind(terms, count, VALUE_LIST)) return join_lists(ctx, terms, count);
    if (any_matrix(terms, count)) return add_matrices(ctx, terms, count);
    for (size_t i = 0; i < count; i++)
        if (terms[i].value->kind == VALUE_STRING)
            fail(ctx, ERROR_INPUT,
                 "a string adds only to strings: convert with text() or formula()");
    return value_formula(ctx, expr_sum(ctx, scalars_of(ctx, terms, count, expr_negate), count));
}

Matrix matrix_inverse(Context *ctx, Matrix m) {
    Matrix inverse = {0};
    if (!matrix_invert(ctx, m, &inverse))
        fail(ctx, ERROR_UNSOLVABLE, "the matrix has no inverse: its determinant is 0");
    return inverse;
}

static const Value *multiply_matrices(Context *ctx, const Operand *factors, size_t count) {
    const Expr *scale = expr_integer(ctx, 1);
    Matrix product = {0};
    for (const Operand *factor = factors; factor < factors + count; factor++) {
        if (value_is_scalar(factor->value)) {
            scale = expr_multiply(ctx, scale, *scalars_of(ctx, factor, 1, expr_invert));
            continue;
        }
        Matrix m = value_to_matrix(ctx, factor->value);
        if (factor->inverse) m = matrix_inverse(ctx, m);
        product = product.cells ? matrix_multiply(ctx, product, m) : m;
    }
    return value_matrix(ctx, matrix_scale(ctx, product, scale));
}

const Value *values_product(Context *ctx, const Operand *factors, size_t count) {
    if (any_matrix(factors, count)) return multiply_matrices(ctx, factors, count);
    const Expr *const *scalars = scalars_of(ctx, factors, count, expr_invert);
    return value_formula(ctx, expr_product(ctx, scalars, count));
}

static Matrix multiply_and_cancel(Context *ctx, Matrix a, Matrix b) {
    Matrix m = matrix_multiply(ctx, a, b);
    for (size_t i = 0; i < m.rows * m.columns; i++) m.cells[i] = expr_cancel(ctx, m.cells[i]);
    return m;
}

static Matrix raise_matrix(Context *ctx, Matrix m, int64_t exponent) {
    if (m.rows != m.columns) fail(ctx, ERROR_INPUT, "only a square matrix has powers");
    if (exponent < 0) m = matrix_inverse(ctx, m);
    Matrix power = matrix_identity(ctx, m.rows);
    for (int64_t rest = exponent < 0 ? -exponent : exponent; rest; rest /= 2) {
        if (rest % 2) power = multiply_and_cancel(ctx, power, m);
        if (rest > 1) m = multiply_and_cancel(ctx, m, m);
    }
    return power;
}

const Value *values_power(Context *ctx, const Value *base, const Value *exponent) {
    if (is_matrix(base)) {
        Matrix m = value_to_matrix(ctx, base);
        return value_matrix(ctx, raise_matrix(ctx, m, value_to_integer(ctx, exponent)));
    }
    const Expr *formula = value_scalar(ctx, base);
    return value_formula(ctx, expr_power(ctx, formula, value_scalar(ctx, exponent)));
}
