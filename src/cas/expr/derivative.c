/* Differentiation, from the leaves up: each node's derivative follows from those of its arguments
 * by the rule for sums, products or powers, or by the chain rule. A shared part is differentiated
 * once, so the result is a DAG of about the same size. */
#include "cas/expr/derivative.h"

#include "cas/expr/walk.h"

/* f'(x), for the call f(x). */
static const Expr *outer_derivative(Context *ctx, const Expr *call) {
    const Expr *x = call->args[0], *one = expr_integer(ctx, 1);
    switch ((Function)call->function) {
    case FUNCTION_EXP: return call;
    case FUNCTION_LOG: return expr_invert(ctx, x);
    case FUNCTION_SIN: return expr_call(ctx, FUNCTION_COS, x);
    case FUNCTION_COS: return expr_negate(ctx, expr_call(ctx, FUNCTION_SIN, x));
    case FUNCTION_TAN: return expr_add(ctx, one, expr_raise(ctx, call, 2));
    case FUNCTION_ATAN: return expr_invert(ctx, expr_add(ctx, one, expr_raise(ctx, x, 2)));
    case FUNCTION_SINH: return expr_call(ctx, FUNCTION_COSH, x);
    case FUNCTION_COSH: return expr_call(ctx, FUNCTION_SINH, x);
    case FUNCTION_TANH: return expr_subtract(ctx, one, expr_raise(ctx, call, 2));
    case FUNCTION_ABS:
        if (!x->is_real)
            fail(ctx, ERROR_INPUT, "cannot differentiate %s, as its argument may be complex",
                 expr_describe(ctx, call));
        return expr_divide(ctx, x, call);
    case FUNCTION_STEP: return expr_delta(ctx, x, 0);
    case FUNCTION_DELTA:
        return expr_delta(
            ctx, x, call->count == 2 ? (unsigned)call->args[1]->number->numerator.small + 1 : 1);
    default: return one;
    }
}

static const Expr *product_rule(Context *ctx, const Expr *e, const Expr *const *slopes) {
    const ExprList factors = expr_factors(ctx, e);
    ExprList terms = {0};
    for (size_t i = 0; i < e->count; i++) {
        if (expr_is(slopes[i], 0)) continue;
        factors.items[i] = slopes[i];
        LIST_PUSH(ctx, terms, expr_product(ctx, factors.items, factors.count));
        factors.items[i] = e->args[i];
    }
    return expr_sum(ctx, terms.items, terms.count);
}

/* (a^b)' = b * a^(b - 1) * a' + a^b * log(a) * b'. */
static const Expr *power_rule(Context *ctx, const Expr *e, const Expr *const *slopes) {
    const Expr *a = e->args[0], *b = e->args[1];
    const Expr *lower = expr_power(ctx, a, expr_add(ctx, b, expr_integer(ctx, -1)));
    const Expr *const by_base[] = {b, lower, slopes[0]};
    const Expr *first = expr_product(ctx, by_base, COUNT_OF(by_base));
    if (expr_is(slopes[1], 0)) return first;
    const Expr *const by_exponent[] = {e, expr_call(ctx, FUNCTION_LOG, a), slopes[1]};
    return expr_add(ctx, first, expr_product(ctx, by_exponent, COUNT_OF(by_exponent)));
}

/* `slopes` are the derivatives of the arguments, not all zero. */
static const Expr *derivative_of(Context *ctx, const Expr *e, const Expr *const *slopes) {
    if (e->kind == EXPR_SUM) return expr_sum(ctx, slopes, e->count);
    if (e->kind == EXPR_PRODUCT) return product_rule(ctx, e, slopes);
    if (e->kind == EXPR_POWER) return power_rule(ctx, e, slopes);
    if (e->function == FUNCTION_GROUP) return expr_group(ctx, slopes[0]);
    return expr_multiply(ctx, outer_derivative(ctx, e), slopes[0]);
}

const Expr *expr_differentiate(Context *ctx, const Expr *e, const Expr *x) {
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, &e, 1);
    const Expr **results = NEW_ARRAY(ctx, const Expr *, walk.nodes.count);
    const Expr *zero = expr_integer(ctx, 0);
    ExprList slopes = {0};
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        bool varies = false;
        slopes.count = 0;
        for (size_t k = 0; k < node->count; k++) {
            LIST_PUSH(ctx, slopes, results[walk_index(&walk, node->args[k])]);
            varies |= slopes.items[k] != zero;
        }
        results[i] = node == x ? expr_integer(ctx, 1)
                     : varies  ? derivative_of(ctx, node, slopes.items)
                               : zero;
    }
    const Expr *result = results[walk.nodes.count - 1];
    region_free(ctx, scratch);
    return result;
}
