/* Multiplying a diagram out, for weights with long numbers and few symbols. The general normal
 * forms look for common factors at every sum. Here each node is two products by a weight and one
 * addition, and only two levels are held at a time.
 *
 * The same pass without coefficients is far cheaper, and tells whether it is worth starting. */
#include "cas/linear/diagram/diagram.h"
#include "cas/poly/sparse/convert.h"

enum { SPARE_BITS = 24 }; /* so that the words of a monomial add up without overflow */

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
    const Pair *pair = &diagram->pairing.pairs.items[index];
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

/* A set of monomials, each as the sum of a random word for each of its symbols. They are sorted. */
typedef struct {
    uint64_t *words;
    size_t count;
} Support;

static uint64_t monomial_word(Context *ctx, const Expr *monomial) {
    const ExprList factors = expr_factors(ctx, monomial);
    uint64_t word = 0;
    for (size_t i = 0; i < factors.count; i++) {
        int64_t exponent;
        const Expr *base = expr_base(factors.items[i]);
        if (base->kind == EXPR_SYMBOL &&
            expr_to_int(expr_exponent(ctx, factors.items[i]), &exponent))
            word += (uint64_t)exponent * (base->hash >> SPARE_BITS);
    }
    return word;
}

/* The union of two sets, each times a monomial. */
static Support unite(Context *ctx, Support a, uint64_t a_times, Support b, uint64_t b_times) {
    Support both = {block_resize(ctx, NULL, a.count + b.count, sizeof(uint64_t)), 0};
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        const uint64_t x = i < a.count ? a.words[i] + a_times : UINT64_MAX;
        const uint64_t y = k < b.count ? b.words[k] + b_times : UINT64_MAX;
        both.words[both.count++] = x < y ? x : y;
        i += i < a.count && x <= y;
        k += k < b.count && y <= x;
    }
    return both;
}

bool diagram_exceeds(Context *ctx, const Diagram *diagram, size_t terms) {
    Region *scratch = region_enter(ctx);
    const DiagramNode *nodes = diagram->nodes.items;
    Support *supports = NEW_ARRAY(ctx, Support, diagram->nodes.count);
    supports[NODE_ONE] = (Support){NEW(ctx, uint64_t), 1};
    bool exceeds = false;
    for (size_t i = FIRST_NODE, freed = FIRST_NODE; i < diagram->nodes.count && !exceeds; i++) {
        const Pair *pair = &diagram->pairing.pairs.items[nodes[i].pair];
        if (i % 256 == 0) progress(ctx, "counting terms", i, diagram->nodes.count);
        for (; nodes[freed].pair > nodes[i].pair + 1; freed++)
            block_free(ctx, supports[freed].words);
        supports[i] = unite(ctx, supports[way_node(nodes[i].skip)], monomial_word(ctx, pair->skip),
                            supports[way_node(nodes[i].take)], monomial_word(ctx, pair->take));
        exceeds = supports[i].count > terms;
    }
    region_free(ctx, scratch);
    return exceeds;
}
