/* Normal forms straight from the diagrams.
 *
 * Where each element has a symbol of its own, the blocks are the irreducible factors, so nothing is
 * left for a gcd to find but powers of s. A short part is written out term by term. A long one
 * stays a DAG, in a FUNCTION_EXPANSION. To multiply the diagrams of a part, each is hung on the end
 * of the next. */
#include "cas/base/hash.h"
#include "cas/linear/diagram/cramer.h"
#include "cas/linear/finish.h"
#include "cas/linear/stream/paths.h"

const Expr *quotient_to_expr(Context *ctx, const Quotient *quotient) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, quotient->scale);
    for (size_t p = 0; p < PART_COUNT; p++)
        for (size_t i = 0; i < quotient->parts[p].count; i++)
            LIST_PUSH(ctx, factors,
                      expr_raise(ctx, quotient->parts[p].items[i]->nested, p == ABOVE ? 1 : -1));
    return expr_product(ctx, factors.items, factors.count);
}

/* The value modulo 2^64 of a product of symbols, where s is 1 and the rest are odd at random. */
static uint64_t monomial_value(const Expr *monomial) {
    const bool several = monomial->kind == EXPR_PRODUCT;
    uint64_t value = 1;
    for (size_t i = 0; i < (several ? monomial->count : 1); i++) {
        const Expr *factor = several ? monomial->args[i] : monomial;
        if (factor->kind == EXPR_SYMBOL && !expr_is_variable(factor))
            value *= hash_mix(factor->hash, 0) | 1;
    }
    return value;
}

static uint64_t way_value(const uint64_t *values, Way way) {
    return way_is_negative(way) ? 0 - values[way_node(way)] : values[way_node(way)];
}

/* Diagrams that are equal but for a sign and a power of s have the same fingerprint. */
static uint64_t fingerprint(Context *ctx, const Minor *minor) {
    const Diagram *diagram = &minor->diagram;
    uint64_t *values = NEW_ARRAY(ctx, uint64_t, diagram->nodes.count);
    values[NODE_ONE] = 1;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count; i++) {
        const DiagramNode node = diagram->nodes.items[i];
        const Pair *pair = &diagram->network.pairs.items[node.pair];
        values[i] = monomial_value(pair->skip) * way_value(values, node.skip) +
                    monomial_value(pair->take) * way_value(values, node.take);
    }
    const uint64_t value = way_value(values, diagram->root);
    return value < 0 - value ? value : 0 - value;
}

/* Irreducible polynomials are coprime unless they are equal, and other values prove them not. */
static bool has_generic_parts(Context *ctx, const Quotient *quotient) {
    WordMap prints = {0};
    for (size_t p = 0; p < PART_COUNT; p++) {
        WordMap symbols = {0};
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            const Minor *minor = quotient->parts[p].items[i];
            if (!network_is_generic(ctx, &minor->diagram.network, &symbols)) return false;
            const uint64_t print = fingerprint(ctx, minor);
            if (word_map_get(&prints, print) != NOT_FOUND) return false;
            word_map_put(ctx, &prints, print, i);
        }
    }
    return true;
}

bool quotient_is_generic(Context *ctx, const Quotient *quotient) {
    Region *scratch = region_enter(ctx);
    const bool generic = is_plain_monomial(quotient->scale) && has_generic_parts(ctx, quotient);
    region_free(ctx, scratch);
    return generic;
}

double quotient_length(const Quotient *quotient, Form form) {
    double longest = 0;
    for (size_t p = 0; p < PART_COUNT; p++) {
        double terms = form != FORM_FACTORED;
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            const double own = quotient->parts[p].items[i]->terms;
            terms = form == FORM_FACTORED ? terms + own : terms * own;
        }
        if (terms > longest) longest = terms;
    }
    return longest;
}

/* A polynomial that has no factor s, and whose first term has no minus sign, is `unit` times the
 * paths of `group`. */
typedef struct {
    const Expr *group, *unit;
    Paths paths;
    double terms;
} Primitive;

static Primitive multiply_minors(Context *ctx, Minor *const *minors, size_t count) {
    Primitive product = {.group = expr_integer(ctx, 1), .terms = 1};
    for (size_t i = 0; i < count; i++) {
        product.terms *= minors[i]->terms;
        check_term_limit(ctx, product.terms);
        product.group =
            i == 0 ? minors[i]->nested : diagram_to_expr(ctx, &minors[i]->diagram, product.group);
    }
    product.group = expr_group(ctx, product.group);
    product.paths = paths_read(ctx, product.group);
    product.unit = expr_raise(ctx, expr_s(ctx), -(int64_t)paths_root(&product.paths)->low);
    if (paths_lead_with_minus(ctx, &product.paths)) product.unit = expr_negate(ctx, product.unit);
    return product;
}

static const Expr *expand(Context *ctx, const Expr *dag, double terms) {
    if (terms > READABLE_TERMS) return expr_call(ctx, FUNCTION_EXPANSION, dag);
    const Paths paths = paths_read(ctx, dag);
    return paths_to_sum(ctx, &paths);
}

/* The same, with -a + b written as -(a - b). */
static const Expr *expand_bracket(Context *ctx, const Expr *dag, double terms) {
    const Paths paths = paths_read(ctx, dag);
    if (paths_lead_with_minus(ctx, &paths) == expr_has_minus(paths.scale))
        return expand(ctx, dag, terms);
    return expr_negate(ctx, expand(ctx, expr_negate(ctx, dag), terms));
}

/* monomial * group, by powers of s. */
static const Expr *collect(Context *ctx, const Expr *monomial, const Paths *paths) {
    const PathNode *root = paths_root(paths);
    const int64_t shift = power_of_s(monomial);
    const Expr *scale = expr_multiply(ctx, monomial, expr_raise(ctx, expr_s(ctx), -shift));
    const ExprList terms = paths_coefficients(ctx, paths);
    for (size_t k = 0; k < terms.count; k++) {
        const double count = (double)paths_count(paths, root, root->low + k);
        const int64_t power = shift + (int64_t)(root->low + k);
        const Expr *dag = expr_multiply(ctx, scale, terms.items[k]);
        terms.items[k] = expr_multiply(ctx, (power ? expand_bracket : expand)(ctx, dag, count),
                                       expr_raise(ctx, expr_s(ctx), power));
    }
    return expr_sum(ctx, terms.items, terms.count);
}

static Ratio multiplied_ratio(Context *ctx, const Quotient *quotient, Form form) {
    Primitive parts[PART_COUNT];
    for (size_t p = 0; p < PART_COUNT; p++)
        parts[p] = multiply_minors(ctx, quotient->parts[p].items, quotient->parts[p].count);
    const Expr *units = expr_divide(ctx, parts[BELOW].unit, parts[ABOVE].unit);
    const Ratio scale = expr_split_quotient(ctx, expr_multiply(ctx, quotient->scale, units));
    const Expr *sums[] = {scale.numerator, scale.denominator};
    for (size_t p = 0; p < PART_COUNT; p++) {
        const Expr *monomial = expr_multiply(ctx, sums[p], parts[p].unit);
        sums[p] = form == FORM_COLLECTED
                      ? collect(ctx, monomial, &parts[p].paths)
                      : expand(ctx, expr_multiply(ctx, monomial, parts[p].group), parts[p].terms);
    }
    return (Ratio){sums[ABOVE], sums[BELOW]};
}

static Ratio factored_ratio(Context *ctx, const Quotient *quotient) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, quotient->scale);
    for (size_t p = 0; p < PART_COUNT; p++) {
        const int64_t exponent = p == ABOVE ? 1 : -1;
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            Minor *minor = quotient->parts[p].items[i];
            if (!minor->expanded) {
                const Primitive own = multiply_minors(ctx, &minor, 1);
                minor->expanded = expand(ctx, expr_multiply(ctx, own.unit, own.group), own.terms);
                minor->content = expr_invert(ctx, own.unit);
            }
            LIST_PUSH(ctx, factors, expr_raise(ctx, minor->content, exponent));
            LIST_PUSH(ctx, factors, expr_raise(ctx, minor->expanded, exponent));
        }
    }
    return expr_split_quotient(ctx, expr_product(ctx, factors.items, factors.count));
}

Ratio quotient_to_ratio(Context *ctx, const Quotient *quotient, Form form) {
    Region *scratch = region_enter(ctx);
    const Ratio ratio = form == FORM_FACTORED ? factored_ratio(ctx, quotient)
                                              : multiplied_ratio(ctx, quotient, form);
    region_free(ctx, scratch);
    return ratio;
}
