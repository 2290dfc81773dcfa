/* Reading a diagram from the bottom up, in one pass over its nodes. */
#include "cas/linear/diagram/diagram.h"

/* A run of nodes with one way each is a product, and a product is copied into each that extends
 * it. Grouping the long ones keeps that linear. */
enum { MAX_OPEN_FACTORS = 6 };

static const Expr *follow(Context *ctx, const Expr *const *values, Way way, const Expr *weight) {
    const Expr *value = values[way_node(way)];
    if (way_is_negative(way))
        return expr_product(ctx, (const Expr *[]){expr_integer(ctx, -1), weight, value}, 3);
    return expr_is(weight, 1) ? value : expr_multiply(ctx, weight, value);
}

static const Expr *node_to_expr(Context *ctx, const Pair *pair, DiagramNode node,
                                const Expr *const *values) {
    const Expr *terms[2];
    size_t count = 0;
    if (node.skip != NODE_ZERO) terms[count++] = follow(ctx, values, node.skip, pair->skip);
    if (node.take != NODE_ZERO) terms[count++] = follow(ctx, values, node.take, pair->take);
    const Expr *sum = expr_sum(ctx, terms, count);
    return sum->kind == EXPR_SUM || sum->count > MAX_OPEN_FACTORS ? expr_group(ctx, sum) : sum;
}

const Expr *diagram_to_expr(Context *ctx, const Diagram *diagram, const Expr *tail) {
    Region *scratch = region_enter(ctx);
    const Expr **values = NEW_ARRAY(ctx, const Expr *, diagram->nodes.count);
    values[NODE_ZERO] = expr_integer(ctx, 0);
    values[NODE_ONE] = tail;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count; i++) {
        const DiagramNode node = diagram->nodes.items[i];
        if (i % 4096 == 0) progress(ctx, "reading the diagram", i, diagram->nodes.count);
        values[i] = node_to_expr(ctx, &diagram->pairing.pairs.items[node.pair], node, values);
    }
    const Expr *root = follow(ctx, values, diagram->root, expr_integer(ctx, 1));
    region_free(ctx, scratch);
    return root;
}

double diagram_count_paths(Context *ctx, const Diagram *diagram) {
    double *paths = block_resize(ctx, NULL, diagram->nodes.count, sizeof *paths);
    paths[NODE_ZERO] = 0;
    paths[NODE_ONE] = 1;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count; i++) {
        const DiagramNode node = diagram->nodes.items[i];
        paths[i] = paths[way_node(node.skip)] + paths[way_node(node.take)];
    }
    const double total = paths[way_node(diagram->root)];
    block_free(ctx, paths);
    return total;
}
