#include "cas/approximate/length.h"

#include <math.h>

#include "cas/expr/walk.h"

static Walk walk_ratio(Context *ctx, Ratio ratio) {
    const Expr *const parts[] = {ratio.numerator, ratio.denominator};
    return expr_walk(ctx, parts, COUNT_OF(parts));
}

double length_written(Context *ctx, Ratio ratio) {
    Region *scratch = region_enter(ctx);
    const Walk walk = walk_ratio(ctx, ratio);
    double *lengths = NEW_ARRAY(ctx, double, walk.nodes.count), total = 0;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        lengths[i] = node->kind == EXPR_SYMBOL && node != expr_s(ctx);
        for (size_t k = 0; k < node->count; k++)
            lengths[i] += lengths[walk_index(&walk, node->args[k])];
        if (!expr_is_call(node, FUNCTION_GROUP)) continue;
        total += lengths[i];
        lengths[i] = 1;
    }
    total += lengths[walk_index(&walk, ratio.numerator)];
    total += lengths[walk_index(&walk, ratio.denominator)];
    region_free(ctx, scratch);
    return total;
}

static double node_terms(const Walk *walk, const double *terms, const Expr *node) {
    int64_t power = 1;
    if (node->kind == EXPR_POWER && expr_to_int(node->args[1], &power))
        return pow(terms[walk_index(walk, node->args[0])], fabs((double)power));
    if (expr_is_call(node, FUNCTION_GROUP) || expr_is_call(node, FUNCTION_EXPANSION))
        return terms[walk_index(walk, node->args[0])];
    if (node->kind != EXPR_SUM && node->kind != EXPR_PRODUCT) return 1;
    double count = node->kind == EXPR_PRODUCT;
    for (size_t k = 0; k < node->count; k++) {
        const double part = terms[walk_index(walk, node->args[k])];
        count = node->kind == EXPR_SUM ? count + part : count * part;
    }
    return count;
}

double length_expanded(Context *ctx, Ratio ratio) {
    Region *scratch = region_enter(ctx);
    const Walk walk = walk_ratio(ctx, ratio);
    double *terms = NEW_ARRAY(ctx, double, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        terms[i] = node_terms(&walk, terms, walk.nodes.items[i]);
    const double longer = fmax(terms[walk_index(&walk, ratio.numerator)],
                               terms[walk_index(&walk, ratio.denominator)]);
    region_free(ctx, scratch);
    return longer;
}

/* A group of n symbols that is used u times costs n + u with a name, and n*u without. */
Ratio length_ungroup(Context *ctx, Ratio ratio) {
    Region *scratch = region_enter(ctx);
    const Walk walk = walk_ratio(ctx, ratio);
    const size_t count = walk.nodes.count;
    double *uses = NEW_ARRAY(ctx, double, count), *lengths = NEW_ARRAY(ctx, double, count);
    const Expr **rebuilt = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < walk.nodes.items[i]->count; k++)
            uses[walk_index(&walk, walk.nodes.items[i]->args[k])]++;
    for (size_t i = 0; i < count; i++) {
        const Expr *node = walk.nodes.items[i];
        const Expr **args = NEW_ARRAY(ctx, const Expr *, node->count);
        lengths[i] = node->kind == EXPR_SYMBOL && node != expr_s(ctx);
        for (size_t k = 0; k < node->count; k++) {
            args[k] = rebuilt[walk_index(&walk, node->args[k])];
            lengths[i] += lengths[walk_index(&walk, node->args[k])];
        }
        const bool group = expr_is_call(node, FUNCTION_GROUP);
        const bool needless = group && lengths[i] * uses[i] <= lengths[i] + uses[i];
        rebuilt[i] = needless ? args[0] : node->count ? expr_rebuild(ctx, node, args) : node;
        if (group && !needless) lengths[i] = 1;
    }
    ratio = (Ratio){rebuilt[walk_index(&walk, ratio.numerator)],
                    rebuilt[walk_index(&walk, ratio.denominator)]};
    region_free(ctx, scratch);
    return ratio;
}
