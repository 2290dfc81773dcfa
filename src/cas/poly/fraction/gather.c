#include "cas/poly/fraction/gather.h"

#include "cas/expr/walk.h"
#include "cas/poly/order.h"

static bool is_power_of(const Expr *factor, const Expr *x) {
    return x ? factor == x || expr_base(factor) == x : expr_is_variable(expr_base(factor));
}

/* The product of those factors of a term that pass the test, or of those that fail it. */
static const Expr *part_of(Context *ctx, const Expr *term, FactorTest *test, const Expr *x,
                           bool passing) {
    const ExprList factors = expr_factors(ctx, term);
    ExprList part = {0};
    for (size_t i = 0; i < factors.count; i++)
        if (test(factors.items[i], x) == passing) LIST_PUSH(ctx, part, factors.items[i]);
    return expr_product(ctx, part.items, part.count);
}

Gathered gather_by(Context *ctx, const Expr *e, FactorTest *test, const Expr *x) {
    const ExprList terms = expr_terms(ctx, e);
    ExprList *groups = NEW_ARRAY(ctx, ExprList, terms.count);
    Gathered gathered = {0};
    WordMap places = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *power = part_of(ctx, terms.items[i], test, x, true);
        if (word_map_get(&places, expr_key(power)) == NOT_FOUND) {
            word_map_put(ctx, &places, expr_key(power), gathered.powers.count);
            LIST_PUSH(ctx, gathered.powers, power);
        }
        ExprList *group = &groups[word_map_get(&places, expr_key(power))];
        LIST_PUSH(ctx, *group, part_of(ctx, terms.items[i], test, x, false));
    }
    for (size_t k = 0; k < gathered.powers.count; k++)
        LIST_PUSH(ctx, gathered.coefficients, expr_sum(ctx, groups[k].items, groups[k].count));
    return gathered;
}

Gathered gather_terms(Context *ctx, const Expr *e, const Expr *x) {
    return gather_by(ctx, e, is_power_of, x);
}

const Expr *pull_sign(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_SUM || !expr_has_minus(order_leading_term(ctx, expr_terms(ctx, e))))
        return e;
    return expr_negate(ctx, expr_subtract(ctx, expr_integer(ctx, 0), e));
}
