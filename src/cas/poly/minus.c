#include "cas/poly/minus.h"

#include "cas/expr/walk.h"

/* No polynomial that has been multiplied out or collected is taller. */
enum { TALLEST_PLAIN = 6 };

static const Expr *negate_terms(Context *ctx, const Expr *e) {
    const ExprList terms = expr_terms(ctx, e);
    for (size_t i = 0; i < terms.count; i++) terms.items[i] = expr_negate(ctx, terms.items[i]);
    return expr_sum(ctx, terms.items, terms.count);
}

/* A polynomial in one symbol keeps its leading term: s^2 - s - 1. */
static bool is_mostly_negative(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_SUM) return false;
    size_t negative = 0;
    for (size_t i = 0; i < e->count; i++) negative += expr_has_minus(e->args[i]);
    return 2 * negative > e->count && expr_symbols(ctx, e).count > 1;
}

Ratio ratio_with_fewer_minuses(Context *ctx, Ratio ratio) {
    if (ratio.numerator->height > TALLEST_PLAIN || ratio.denominator->height > TALLEST_PLAIN ||
        expr_is_call(ratio.numerator, FUNCTION_EXPANSION))
        return ratio;
    const ExprList factors = expr_factors(ctx, ratio.denominator);
    bool negated = false;
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *base = expr_base(factors.items[i]);
        int64_t exponent;
        if (!expr_to_int(expr_exponent(ctx, factors.items[i]), &exponent)) continue;
        if (!is_mostly_negative(ctx, base)) continue;
        factors.items[i] = expr_raise(ctx, negate_terms(ctx, base), exponent);
        negated ^= exponent % 2 != 0;
    }
    if (negated) ratio.numerator = negate_terms(ctx, ratio.numerator);
    ratio.denominator = expr_product(ctx, factors.items, factors.count);
    return ratio;
}
