/* If g*R is large, then so is any product of it and other large monomials. A term t is negligible
 * when t times such a product is a term too:
 *
 *     g*R >> 1:      g*R*C*s + C*s + g   ->   g*R*C*s + g
 *
 * A monomial's fingerprint is the sum of exponent * hash over its symbols, so that of a product is
 * a sum, and each pair of a term and a product costs one look-up. A hit is then confirmed. */
#include "cas/approximate/assume.h"

#include <math.h>

#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/linear/diagram/pairing.h"
#include "cas/poly/normal.h"

enum { MOST_PRODUCTS = 4000, MOST_DEGREE = 12 };

/* With A >> 1, the 2 in A + 2 is negligible too, but the 1000 in A + 1000 need not be. */
#define MODEST_FACTOR 4.0

void assume_add(Context *ctx, ExprList *large, const Expr *much, const Expr *little) {
    const ExprList terms = expr_terms(ctx, expr_expand(ctx, little));
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *ratio =
            expr_is(terms.items[i], 0) ? NULL : expr_divide(ctx, much, terms.items[i]);
        if (!ratio || !ratio->has_symbol || !is_plain_monomial(ratio) || expr_has_minus(ratio))
            fail(ctx, ERROR_INPUT,
                 "cannot use %s >> %s: the larger side must be a product of symbols, and the "
                 "smaller a sum of other such products",
                 expr_describe(ctx, much), expr_describe(ctx, little));
        LIST_PUSH(ctx, *large, ratio);
    }
}

static uint64_t fingerprint(Context *ctx, const Expr *monomial) {
    const ExprList factors = expr_factors(ctx, monomial);
    uint64_t sum = 0;
    for (size_t k = 0; k < factors.count; k++) {
        const Expr *factor = factors.items[k];
        int64_t power = 1;
        if (factor->kind == EXPR_POWER && expr_to_int(factor->args[1], &power))
            factor = factor->args[0];
        if (factor->kind != EXPR_NUMBER) sum += (uint64_t)power * factor->hash;
    }
    return sum;
}

/* The products of the large monomials, by rising degree. */
static ExprList products_of(Context *ctx, ExprList large) {
    ExprList products = {0};
    WordMap seen = {0};
    LIST_PUSH(ctx, products, expr_integer(ctx, 1));
    for (size_t i = 0, degree = 0; degree < MOST_DEGREE; degree++)
        for (const size_t end = products.count; i < end && products.count < MOST_PRODUCTS; i++)
            for (size_t k = 0; k < large.count; k++) {
                const Expr *product = expr_multiply(ctx, products.items[i], large.items[k]);
                if (!product->has_symbol && expr_evaluate(ctx, product).re <= MODEST_FACTOR)
                    fail(ctx, ERROR_INPUT, "the assumptions contradict one another about %s",
                         expr_describe(ctx, large.items[k]));
                if (!product->has_symbol || word_map_get(&seen, expr_key(product)) != NOT_FOUND)
                    continue;
                word_map_put(ctx, &seen, expr_key(product), 0);
                LIST_PUSH(ctx, products, product);
            }
    return (ExprList){products.items + 1, products.count - 1, 0};
}

static bool dwarfs(Context *ctx, const Expr *other, const Expr *term, const Expr *product) {
    const Expr *left = expr_divide(ctx, expr_multiply(ctx, term, product), other);
    return left->kind == EXPR_NUMBER && fabs(expr_evaluate(ctx, left).re) <= MODEST_FACTOR;
}

static const Expr *without_negligible(Context *ctx, const Expr *sum, ExprList products,
                                      const uint64_t *steps) {
    WordMap places = {0};
    for (size_t i = 0; i < sum->count; i++)
        word_map_put(ctx, &places, fingerprint(ctx, sum->args[i]), i);
    ExprList kept = {0};
    for (size_t i = 0; i < sum->count; i++) {
        progress(ctx, "dropping terms", i, sum->count);
        const uint64_t own = fingerprint(ctx, sum->args[i]);
        bool negligible = false;
        for (size_t k = 0; k < products.count && !negligible; k++) {
            const size_t other = word_map_get(&places, own + steps[k]);
            negligible = other != NOT_FOUND &&
                         dwarfs(ctx, sum->args[other], sum->args[i], products.items[k]);
        }
        if (!negligible) LIST_PUSH(ctx, kept, sum->args[i]);
    }
    if (kept.count == 0) fail(ctx, ERROR_INPUT, "the assumptions contradict one another");
    return expr_sum(ctx, kept.items, kept.count);
}

static const Expr *apply_to_factors(Context *ctx, const Expr *e, ExprList products,
                                    const uint64_t *steps) {
    const ExprList factors = expr_factors(ctx, e);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *base = expr_base(factors.items[i]);
        if (base->kind != EXPR_SUM) continue;
        base = without_negligible(ctx, base, products, steps);
        factors.items[i] = expr_power(ctx, base, expr_exponent(ctx, factors.items[i]));
    }
    return expr_product(ctx, factors.items, factors.count);
}

Ratio assume_apply(Context *ctx, Ratio ratio, ExprList large) {
    const ExprList products = products_of(ctx, large);
    uint64_t *steps = NEW_ARRAY(ctx, uint64_t, products.count);
    for (size_t k = 0; k < products.count; k++) steps[k] = fingerprint(ctx, products.items[k]);
    const Expr *numerator = apply_to_factors(ctx, ratio.numerator, products, steps);
    return (Ratio){numerator, apply_to_factors(ctx, ratio.denominator, products, steps)};
}
