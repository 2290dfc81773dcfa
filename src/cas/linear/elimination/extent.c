/* A term of the polynomial is the takes of a spanning tree times the other skips. So its degree in
 * a variable is at most that of all the skips, plus the most that a tree can gain by its takes, and
 * Kruskal's greedy choice finds that. Likewise at least. In a grid of equal resistors R the two
 * bounds nearly meet. A cell of the adjugate has trees with one edge less.
 *
 * Every term is also a term of the product of (take + skip) over all pairs, which bounds the
 * coefficients. */
#include "cas/linear/elimination/extent.h"

#include <math.h>

#include "cas/base/hash.h"
#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/poly/sparse/convert.h"

enum { MAX_VARIABLES = 24, MAX_DOUBLE_BITS = 1000 };

static bool is_atom(const Expr *e) {
    int64_t exponent;
    if (e->kind == EXPR_POWER) return !expr_to_int(e->args[1], &exponent) || exponent < 0;
    return e->kind != EXPR_NUMBER && e->kind != EXPR_SUM && e->kind != EXPR_PRODUCT;
}

/* Stand-ins for the atoms, so that the weights are plain polynomials. */
typedef struct {
    Substitution names;
    ExprList symbols;
} Disguise;

/* Capacitances share a long denominator, such as 10^12. With s in that unit they are short. */
static const Expr *unit_of_s(Context *ctx, const Pairing *pairing) {
    Integer unit = integer_of(0);
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Pair *pair = &pairing->pairs.items[i];
        if (power_of_s(pair->take) == 1)
            unit = integer_gcd(ctx, unit, expr_coefficient(ctx, pair->skip)->number->numerator);
    }
    return expr_number(ctx, rational_from_integer(integer_sign(unit) ? unit : integer_of(1)));
}

static void add_variable(Context *ctx, const Pairing *pairing, Extent *extent, Disguise *disguise,
                         const Expr *atom) {
    const Expr *symbol = expr_symbol(ctx, string_printf(ctx, "x%zu", extent->variables.count));
    const Expr *unit = atom == expr_s(ctx) ? unit_of_s(ctx, pairing) : expr_integer(ctx, 1);
    substitution_put(ctx, &disguise->names, atom, expr_multiply(ctx, unit, symbol));
    LIST_PUSH(ctx, disguise->symbols, symbol);
    LIST_PUSH(ctx, extent->variables, expr_divide(ctx, atom, unit));
}

static bool find_variables(Context *ctx, const Pairing *pairing, Extent *extent,
                           Disguise *disguise) {
    ExprList stack = {0};
    WordMap seen = {0};
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        LIST_PUSH(ctx, stack, pairing->pairs.items[i].take);
        LIST_PUSH(ctx, stack, pairing->pairs.items[i].skip);
        while (stack.count > 0) {
            const Expr *e = stack.items[--stack.count];
            if (word_map_get(&seen, expr_key(e)) != NOT_FOUND) continue;
            word_map_put(ctx, &seen, expr_key(e), 0);
            if (e->digits && (!extent->digits || e->digits < extent->digits))
                extent->digits = e->digits;
            for (size_t k = 0; k < e->count && !is_atom(e); k++) LIST_PUSH(ctx, stack, e->args[k]);
            if (!is_atom(e)) continue;
            if (extent->variables.count == MAX_VARIABLES) return false;
            add_variable(ctx, pairing, extent, disguise, e);
        }
    }
    return true;
}

static bool read_weight(Context *ctx, const Pair *pair, const Disguise *disguise, Weight *weight) {
    Rational take_scale, skip_scale;
    const Expr *take = expr_substitute(ctx, pair->take, &disguise->names);
    const Expr *skip = expr_substitute(ctx, pair->skip, &disguise->names);
    if (!poly_from_expr(ctx, take, disguise->symbols, &weight->take, &take_scale) ||
        !poly_from_expr(ctx, skip, disguise->symbols, &weight->skip, &skip_scale) ||
        weight->take.count == 0)
        return false;
    const Rational scale = rational_divide(ctx, take_scale, skip_scale);
    weight->take = poly_scale(ctx, weight->take, scale.numerator);
    weight->skip = poly_scale(ctx, weight->skip, scale.denominator);
    return true;
}

static bool read_weights(Context *ctx, const Pairing *pairing, const Disguise *disguise,
                         Extent *extent) {
    WordMap first_pair = {0};
    extent->weight_of = NEW_ARRAY(ctx, size_t, pairing->pairs.count);
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Pair *pair = &pairing->pairs.items[i];
        const uint64_t key = hash_mix(pair->take->hash, pair->skip->hash);
        const size_t twin = word_map_get(&first_pair, key);
        if (twin != NOT_FOUND && pairing->pairs.items[twin].take == pair->take &&
            pairing->pairs.items[twin].skip == pair->skip) {
            extent->weight_of[i] = extent->weight_of[twin];
        } else {
            Weight weight = {0};
            if (!read_weight(ctx, pair, disguise, &weight)) return false;
            word_map_put(ctx, &first_pair, key, i);
            extent->weight_of[i] = extent->weights.count;
            LIST_PUSH(ctx, extent->weights, weight);
        }
        extent->weights.items[extent->weight_of[i]].uses++;
    }
    return true;
}

typedef struct {
    size_t pair;
    int64_t gain;
} Offer;

static int compare_offers(const void *a, const void *b, const void *data) {
    (void)data;
    const int64_t x = ((const Offer *)a)->gain, y = ((const Offer *)b)->gain;
    return (x < y) - (x > y);
}

/* The greatest gain of a spanning tree, or of one without its last edge. */
static int64_t best_gain(Context *ctx, const Pairing *pairing, size_t graph, const Offer *sorted) {
    const Partition trees = partition_new(ctx, pairing->order + 1);
    int64_t total = 0, last = 0;
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Edge edge = pairing->pairs.items[sorted[i].pair].edges[graph];
        if (partition_join(trees, edge.plus, edge.minus)) total += last = sorted[i].gain;
    }
    return last < 0 ? total - last : total;
}

/* The highest degree, or minus the lowest. */
static int64_t signed_degree(Context *ctx, Poly p, size_t variable, bool highest) {
    return highest ? poly_degree(p, variable) : -(int64_t)poly_lowest_degrees(ctx, p)[variable];
}

static int64_t degree_bound(Context *ctx, const Pairing *pairing, const Extent *extent,
                            size_t variable, bool highest) {
    Region *scratch = region_enter(ctx);
    Offer *offers = NEW_ARRAY(ctx, Offer, pairing->pairs.count);
    int64_t skips = 0;
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Weight *weight = &extent->weights.items[extent->weight_of[i]];
        const int64_t skip = signed_degree(ctx, weight->skip, variable, highest);
        offers[i] = (Offer){i, signed_degree(ctx, weight->take, variable, highest) - skip};
        skips += skip;
    }
    sort(ctx, offers, pairing->pairs.count, sizeof *offers, compare_offers, NULL);
    const int64_t by_rows = best_gain(ctx, pairing, ROW_GRAPH, offers);
    const int64_t by_columns = best_gain(ctx, pairing, COLUMN_GRAPH, offers);
    region_free(ctx, scratch);
    const int64_t bound = skips + (by_rows < by_columns ? by_rows : by_columns);
    return highest ? bound : -bound;
}

static double weight_bits(Context *ctx, const Weight *weight) {
    Integer sum = integer_of(0);
    for (size_t k = 0; k < weight->take.count; k++)
        sum = integer_add(ctx, sum, integer_abs(weight->take.coefficients[k]));
    for (size_t k = 0; k < weight->skip.count; k++)
        sum = integer_add(ctx, sum, integer_abs(weight->skip.coefficients[k]));
    const size_t bits = integer_bits(sum);
    return bits < MAX_DOUBLE_BITS ? log2(integer_to_double(sum)) : (double)bits;
}

bool extent_measure(Context *ctx, const Pairing *pairing, Extent *extent) {
    Disguise disguise = {0};
    *extent = (Extent){.pair_count = pairing->pairs.count, .terms = 1, .bits = 1};
    if (!find_variables(ctx, pairing, extent, &disguise)) return false;
    if (!read_weights(ctx, pairing, &disguise, extent)) return false;
    extent->spans = NEW_ARRAY(ctx, Span, extent->variables.count);
    for (size_t v = 0; v < extent->variables.count; v++) {
        const int64_t low = degree_bound(ctx, pairing, extent, v, false);
        const int64_t high = degree_bound(ctx, pairing, extent, v, true);
        if (high > DENSE_MAX_DEGREE) return false;
        extent->spans[v] = (Span){(size_t)low, (size_t)(high - low + 1)};
        extent->terms *= (double)extent->spans[v].count;
    }
    for (size_t k = 0; k < extent->weights.count; k++)
        extent->bits +=
            (double)extent->weights.items[k].uses * weight_bits(ctx, &extent->weights.items[k]);
    return true;
}
