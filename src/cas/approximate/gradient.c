/* Differentiation in reverse: going down from the root, each node learns the derivative of the root
 * by itself, and hands it on to its arguments by the chain rule.
 *
 *     e = a*(b + c):    de/da = b + c,   de/d(b + c) = a,   and so de/db = de/dc = a.
 *
 * One pass serves all symbols, where derivative.c needs one for each. */
#include "cas/approximate/gradient.h"

#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"

/* d node / d args[k]. */
static const Expr *local_slope(Context *ctx, const Expr *node, size_t k) {
    if (node->kind == EXPR_SUM || expr_is_call(node, FUNCTION_GROUP)) return expr_integer(ctx, 1);
    const Expr **args = COPY_ARRAY(ctx, const Expr *, node->args, node->count);
    if (node->kind == EXPR_PRODUCT) {
        args[k] = expr_integer(ctx, 1);
        return expr_product(ctx, args, node->count);
    }
    const Expr *place = expr_symbol(ctx, "(argument)"); /* no formula can hold this name */
    args[k] = place;
    const Expr *slope = expr_differentiate(ctx, expr_rebuild(ctx, node, args), place);
    return expr_replace(ctx, slope, place, node->args[k]);
}

const Expr **gradient_of(Context *ctx, const Expr *e, ExprList symbols) {
    const Expr **slopes = NEW_ARRAY(ctx, const Expr *, symbols.count);
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, &e, 1);
    ExprList *shares = NEW_ARRAY(ctx, ExprList, walk.nodes.count);
    LIST_PUSH(ctx, shares[walk.nodes.count - 1], expr_integer(ctx, 1));
    for (size_t i = walk.nodes.count; i-- > 0;) {
        progress(ctx, "differentiating", walk.nodes.count - i, walk.nodes.count);
        const Expr *node = walk.nodes.items[i];
        if (node->count == 0 || !node->has_symbol) continue;
        const Expr *slope = expr_sum(ctx, shares[i].items, shares[i].count);
        if (expr_is_call(node, FUNCTION_GROUP)) slope = expr_group(ctx, slope);
        for (size_t k = 0; k < node->count; k++) {
            if (!node->args[k]->has_symbol) continue;
            ExprList *list = &shares[walk_index(&walk, node->args[k])];
            LIST_PUSH(ctx, *list, expr_multiply(ctx, slope, local_slope(ctx, node, k)));
        }
    }
    for (size_t k = 0; k < symbols.count; k++) {
        const size_t i = walk_index(&walk, symbols.items[k]);
        slopes[k] =
            i == NOT_FOUND ? expr_integer(ctx, 0) : expr_sum(ctx, shares[i].items, shares[i].count);
    }
    region_free(ctx, scratch);
    return slopes;
}
