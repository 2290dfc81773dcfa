/* Which of two numbers is the greater, decided exactly. */
#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "io/script/operators.h"

static void check_real(Context *ctx, const Expr *e) {
    if (e->has_symbol)
        fail(ctx, ERROR_INPUT, "only numbers have an order, and %s has no value",
             expr_symbols(ctx, e).items[0]->name);
    if (e->kind != EXPR_NUMBER && constant_to_complex(ctx, e).im != 0)
        fail(ctx, ERROR_INPUT, "only real numbers have an order, and %s is not one",
             expr_describe(ctx, e));
}

int values_order(Context *ctx, const Value *a, const Value *b) {
    const Expr *left = value_scalar(ctx, a), *right = value_scalar(ctx, b);
    if (left->kind == EXPR_NUMBER && right->kind == EXPR_NUMBER)
        return rational_compare(ctx, *left->number, *right->number);
    check_real(ctx, left);
    check_real(ctx, right);
    int sign = 0;
    if (!formula_sign(ctx, expr_subtract(ctx, left, right), &sign))
        fail(ctx, ERROR_UNSOLVABLE, "the two numbers are too close to tell which is the greater");
    return sign;
}
