/* Comparing values. Exact formulas are equal when their difference is zero. Rounded ones cannot be
 * held to that, so they are compared in floating point, at points that span many decades. */
#include <math.h>

#include "cas/base/hash.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "io/script/operators.h"
#include "io/script/select.h"
#include "io/script/substitute.h"

enum { MOST_DIGITS_COMPARED = 12, LOWEST_DECADE = -12, HIGHEST_DECADE = 12 };

static double tolerance_of(const Expr *a, const Expr *b) {
    int digits = MOST_DIGITS_COMPARED + 1;
    if (a->digits && a->digits < digits) digits = a->digits;
    if (b->digits && b->digits < digits) digits = b->digits;
    return pow(10, 1 - digits);
}

static bool nearly_equal(Context *ctx, const Expr *a, const Expr *b) {
    ExprList symbols =
        value_symbols(ctx, value_matrix(ctx, (Matrix){1, 2, (const Expr *[]){a, b}}));
    Evaluator *left = evaluator_new(ctx, a, symbols.items, symbols.count);
    Evaluator *right = evaluator_new(ctx, b, symbols.items, symbols.count);
    Complex *point = NEW_ARRAY(ctx, Complex, symbols.count);
    Random random = {1};
    double worst = 0, largest = 0;
    bool compared = false;
    for (int decade = LOWEST_DECADE; decade <= HIGHEST_DECADE; decade++) {
        for (size_t i = 0; i < symbols.count; i++)
            point[i].re = pow(10, decade) * (1 + (double)random_below(&random, 1000) / 1009);
        Complex x = evaluator_run(left, point), y = evaluator_run(right, point);
        double size = complex_abs(x) + complex_abs(y);
        double gap = complex_abs(complex_subtract(x, y));
        if (!isfinite(size)) continue;
        compared = true;
        largest = fmax(largest, size);
        if (gap > tolerance_of(a, b) * size) worst = fmax(worst, gap);
    }
    /* A signal loses its relative accuracy where its terms cancel or die away. */
    bool signal = symbols.count == 1 && symbols.items[0] == expr_t(ctx);
    return compared && worst <= (signal ? tolerance_of(a, b) * fmin(largest, 1) : 0);
}

static bool formulas_equal(Context *ctx, const Expr *a, const Expr *b) {
    if (a == b) return true;
    if (a->digits || b->digits) return nearly_equal(ctx, a, b);
    if (a->kind == EXPR_NUMBER && b->kind == EXPR_NUMBER) return false;
    return expr_is_zero(ctx, expr_subtract(ctx, a, b));
}

static bool fields_equal(Context *ctx, const Value *a, const Value *b) {
    if (a->fields.count != b->fields.count) return false;
    for (size_t i = 0; i < a->fields.count; i++) {
        Field field = a->fields.items[i];
        const Value *other = field.key ? value_get(b, field.key) : b->fields.items[i].value;
        if (!other || !values_equal(ctx, field.value, other)) return false;
    }
    return true;
}

static const Value *as_rows(Context *ctx, const Value *value) {
    return value_items(ctx, value_matrix(ctx, value_to_matrix(ctx, value)));
}

bool values_equal(Context *ctx, const Value *a, const Value *b) {
    if (a == b) return true;
    if (value_is_scalar(a) && value_is_scalar(b))
        return formulas_equal(ctx, value_scalar(ctx, a), value_scalar(ctx, b));
    if (a->kind == VALUE_MATRIX || b->kind == VALUE_MATRIX)
        return fields_equal(ctx, as_rows(ctx, a), as_rows(ctx, b));
    /* The name R1 is the string "R1", as it is for every operation. */
    if ((a->kind == VALUE_STRING && b->formula) || (b->kind == VALUE_STRING && a->formula) ||
        (a->kind == b->kind && (a->string || a->circuit))) {
        const char *text = value_to_text(ctx, a);
        return string_equal(text, value_to_text(ctx, b));
    }
    return a->kind == b->kind && a->boolean == b->boolean && fields_equal(ctx, a, b);
}
