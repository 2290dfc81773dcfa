/* The conditions for stability, from the first column of Routh's array.
 *
 * Its entries are quotients of Hurwitz's determinants, and must all have one sign. A condition may
 * be multiplied or divided by an earlier one, as that is positive; doing so wherever it shortens
 * the condition takes the quotients apart again:
 *
 *     1, a, (a*b - c)/a, c      gives      a > 0, a*b - c > 0, c > 0 */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/system/routh.h"

/* Without the factors that are known to be positive. */
static const Expr *essence(Context *ctx, const Expr *e, unsigned options) {
    const ExprList factors = expr_factors(ctx, expr_factor(ctx, e));
    ExprList kept = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        int sign = 0;
        const bool known =
            (!factor->has_symbol || (options & ROUTH_POSITIVE)) && formula_sign(ctx, factor, &sign);
        LIST_PUSH(ctx, kept, known ? expr_integer(ctx, sign) : factor);
    }
    return expr_product(ctx, kept.items, kept.count);
}

/* A factor below the line weighs more than one above it. */
static int64_t weight_of(Context *ctx, const Expr *e) {
    const ExprList factors = expr_factors(ctx, e);
    int64_t weight = 0;
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *base = expr_base(factors.items[i]);
        int64_t power = 1;
        if (!base->has_symbol) continue;
        if (!expr_to_int(expr_exponent(ctx, factors.items[i]), &power)) power = 1;
        weight += (power < 0 ? -2 * power : power) * (int64_t)expr_walk(ctx, &base, 1).nodes.count;
    }
    return weight;
}

static const Expr *shorten(Context *ctx, const Expr *condition, ExprList earlier) {
    for (bool again = true; again;) {
        again = false;
        for (size_t i = 0; i < 2 * earlier.count; i++) {
            const Expr *other =
                (i % 2 ? expr_divide : expr_multiply)(ctx, condition, earlier.items[i / 2]);
            if (weight_of(ctx, other) >= weight_of(ctx, condition)) continue;
            condition = other;
            again = true;
        }
    }
    return condition;
}

RouthConditions routh_conditions(Context *ctx, const RouthArray *array, unsigned options) {
    RouthConditions conditions = {0};
    int sign = 0;
    for (size_t i = 0; i < array->rows.count && !sign; i++) sign = array->rows.items[i].sign;
    if (!sign) conditions.assumed = array->rows.items[0].entries.items[0];
    for (size_t i = 0; i < array->rows.count; i++) {
        const Expr *entry = array->rows.items[i].entries.items[0];
        if (array->rows.items[i].sign) continue;
        entry = essence(ctx, sign < 0 ? expr_negate(ctx, entry) : entry, options);
        entry = shorten(ctx, entry, conditions.positive);
        if (!expr_is(entry, 1)) LIST_PUSH(ctx, conditions.positive, entry);
    }
    for (size_t i = 0; i < conditions.positive.count; i++) {
        const Expr **condition = &conditions.positive.items[i];
        if (expr_has_minus(*condition) && (*condition)->count == 2)
            *condition = expr_expand(ctx, *condition); /* b - a reads better than -(a - b) */
    }
    return conditions;
}
