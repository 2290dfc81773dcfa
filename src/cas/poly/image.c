#include "cas/poly/image.h"

#include "cas/poly/fraction/ring.h"

static void read_values(const Ring *ring, const RingPoint *point, uint64_t *values) {
    for (size_t i = 0; i < ring->formulas.count; i++)
        values[i] = point->nodes[walk_index(&ring->walk, ring->formulas.items[i])];
}

Image expr_image(Context *ctx, const Expr *const *formulas, size_t count, uint64_t seed) {
    uint64_t *values = NEW_ARRAY(ctx, uint64_t, count);
    Region *scratch = region_enter(ctx);
    Ring *ring = ring_new(ctx, formulas, count, AIM_CANONICAL);
    RingPoint point;
    if (!ring_find_point(ctx, ring, seed, &point)) {
        ring_evaluate(ctx, ring); /* reports a division by zero */
        fail(ctx, ERROR_LIMIT,
             "the formulas hold more unrelated roots, or higher ones, than the limit; "
             "give rounded values in their place");
    }
    read_values(ring, &point, values);
    region_free(ctx, scratch);
    return (Image){point.modulus, values};
}

static bool place_symbols(Context *ctx, const Ring *ring, ExprList symbols, const uint64_t *given,
                          uint64_t *variables) {
    WordMap places = {0};
    for (size_t k = 0; k < symbols.count; k++)
        word_map_put(ctx, &places, expr_key(symbols.items[k]), k);
    for (size_t k = 0; k < ring->variables.count; k++) {
        const size_t place =
            word_map_get(&places, expr_key(variable_power(ctx, &ring->variables.items[k], 1)));
        if (place == NOT_FOUND) return false;
        variables[k] = given[place];
    }
    return true;
}

bool expr_image_at(Context *ctx, const Expr *const *formulas, size_t count, const Modulus *m,
                   ExprList symbols, const uint64_t *point, uint64_t *values) {
    Region *scratch = region_enter(ctx);
    const Ring *ring = ring_of_prepared(ctx, formulas, count, AIM_CANONICAL);
    RingPoint whole = {.modulus = *m, .variables = NEW_ARRAY(ctx, uint64_t, ring->variables.count)};
    whole.nodes = NEW_ARRAY(ctx, uint64_t, ring->walk.nodes.count);
    const bool found = place_symbols(ctx, ring, symbols, point, whole.variables) &&
                       ring_complete_point(ctx, ring, &whole);
    if (found) read_values(ring, &whole, values);
    region_free(ctx, scratch);
    return found;
}
