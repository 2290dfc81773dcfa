#include "io/script/rounding.h"

#include "cas/expr/walk.h"
#include "cas/roots/constant.h"

const Expr *constant_rounded(Context *ctx, const Expr *e, unsigned digits) {
    if (e->digits && e->digits < digits) digits = e->digits;
    if (e->kind == EXPR_NUMBER) {
        int64_t whole = 0;
        bool sign_only = expr_to_int(e, &whole) && whole >= -1 && whole <= 1;
        return sign_only ? e : expr_rounded(ctx, *e->number, digits);
    }
    const Expr *turned = expr_multiply(ctx, expr_negate(ctx, expr_j(ctx)), e);
    const Expr *re = ball_round(ctx, constant_resolve(ctx, e, bits_for_digits(digits)), digits);
    const Expr *im =
        ball_round(ctx, constant_resolve(ctx, turned, bits_for_digits(digits)), digits);
    return expr_add(ctx, re, expr_multiply(ctx, im, expr_j(ctx)));
}

/* Rounds all that is constant in a sum or product as one number. Exponents stay as they are. */
static const Expr *round_operands(Context *ctx, const Expr *node, const void *digits) {
    if (!node->has_symbol || (node->kind != EXPR_SUM && node->kind != EXPR_PRODUCT)) return node;
    ExprList constants = {0}, rest = {0};
    for (size_t i = 0; i < node->count; i++) {
        ExprList *list = node->args[i]->has_symbol ? &rest : &constants;
        LIST_PUSH(ctx, *list, node->args[i]);
    }
    if (!constants.count) return node;
    const Expr *(*combine)(Context *, const Expr *const *, size_t) =
        node->kind == EXPR_SUM ? expr_sum : expr_product;
    const Expr *constant = combine(ctx, constants.items, constants.count);
    LIST_PUSH(ctx, rest, constant_rounded(ctx, constant, *(const unsigned *)digits));
    return combine(ctx, rest.items, rest.count);
}

static const Expr *rounded(Context *ctx, const Expr *e, const void *digits) {
    if (!e->has_symbol) return constant_rounded(ctx, e, *(const unsigned *)digits);
    return expr_rewrite(ctx, e, round_operands, digits);
}

const Value *value_rounded(Context *ctx, const Value *value, unsigned digits) {
    return value_map(ctx, value, rounded, &digits);
}

bool is_unfinished_number(Context *ctx, const Expr *e) {
    if (!e->digits || e->has_symbol) return false;
    ExprList terms = expr_terms(ctx, e);
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *rest = expr_without_coefficient(ctx, terms.items[i]);
        if (rest->kind != EXPR_NUMBER && rest->kind != EXPR_J) return true;
    }
    return false;
}
