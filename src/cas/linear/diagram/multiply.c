/* Multiplying a diagram out, for weights with long numbers and few symbols. The general normal
 * forms look for common factors at every sum. Here each node is two products by a weight and one
 * addition, and only two levels are held at a time. */
#include "cas/linear/diagram/diagram.h"
#include "cas/poly/sparse/convert.h"

static bool read_weight(Context *ctx, const Expr *weight, ExprList symbols, Poly *p) {
    Rational scale;
    if (weight->digits || !poly_from_expr(ctx, weight, symbols, p, &scale)) return false;
    *p = poly_scale(ctx, *p, scale.numerator);
    return rational_is_integer(scale);
}

static Poly follow(Context *ctx, const Poly *values, Way way, Poly weight) {
    if (way == NODE_ZERO) return values[NODE_ZERO];
    if (way_is_negative(way)) weight = poly_negate(ctx, weight);
    return poly_multiply(ctx, weight, values[way_node(way)]);
}

/* Computes the nodes of one pair from *next on, and moves that past them. */
static bool multiply_level(Context *ctx, const Diagram *diagram, ExprList symbols, Poly *values,
                           size_t *next) {
    const uint32_t index = diagram->nodes.items[*next].pair;
    const Pair *pair = &diagram->network.pairs.items[index];
    Poly skip, take;
    if (!read_weight(ctx, pair->skip, symbols, &skip) ||
        !read_weight(ctx, pair->take, symbols, &take))
        return false;
    for (; *next < diagram->nodes.count && diagram->nodes.items[*next].pair == index; ++*next) {
        const DiagramNode node = diagram->nodes.items[*next];
        Region *scratch = region_enter(ctx);
        const Poly skipped = follow(ctx, values, node.skip, skip);
        values[*next] =
            poly_keep(ctx, scratch, poly_add(ctx, skipped, follow(ctx, values, node.take, take)));
    }
    return true;
}

const Expr *diagram_multiply_out(Context *ctx, const Diagram *diagram, ExprList symbols) {
    Region *scratch = region_enter(ctx), *below = NULL;
    Poly *values = NEW_ARRAY(ctx, Poly, diagram->nodes.count);
    values[NODE_ZERO] = poly_constant(ctx, symbols.count, integer_of(0));
    values[NODE_ONE] = poly_constant(ctx, symbols.count, integer_of(1));
    bool possible = true;
    for (size_t next = FIRST_NODE; next < diagram->nodes.count && possible;) {
        progress(ctx, "multiplying out", next, diagram->nodes.count);
        Region *level = region_enter(ctx);
        possible = multiply_level(ctx, diagram, symbols, values, &next);
        region_leave(ctx, level);
        if (below) region_free(ctx, below);
        below = level;
    }
    const Expr *sum = NULL;
    if (possible)
        sum = poly_to_expr(ctx, follow(ctx, values, diagram->root, values[NODE_ONE]), symbols);
    region_free(ctx, scratch);
    return sum;
}
