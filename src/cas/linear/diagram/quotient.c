/* Normal forms straight from the diagrams.
 *
 * Where each element has a symbol of its own, the blocks are the irreducible factors, so nothing is
 * left for a gcd to find but powers of s. A short part is written out term by term. A long one
 * stays a DAG, in a FUNCTION_EXPANSION. To multiply the diagrams of a part, each is hung on the end
 * of the next. */
#include "cas/base/hash.h"
#include "cas/linear/diagram/cramer.h"
#include "cas/linear/finish.h"
#include "cas/linear/stream/terms.h"

const Expr *quotient_to_expr(Context *ctx, const Quotient *quotient, ExprList symbols) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, quotient->scale);
    for (size_t p = 0; p < PART_COUNT; p++) {
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            Minor *minor = quotient->parts[p].items[i];
            if (!minor->multiplied && symbols.count > 0)
                minor->multiplied = diagram_multiply_out(ctx, &minor->diagram, symbols);
            const Expr *value =
                minor->multiplied && symbols.count > 0 ? minor->multiplied : minor->nested;
            LIST_PUSH(ctx, factors, expr_raise(ctx, value, p == ABOVE ? 1 : -1));
        }
    }
    return expr_product(ctx, factors.items, factors.count);
}

bool quotient_is_hopeless(Context *ctx, const Quotient *quotient) {
    for (size_t p = PART_COUNT; p-- > 0;) {
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            Minor *minor = quotient->parts[p].items[i];
            if (!minor->measured && minor->terms > TRIAL_TERMS)
                minor->hopeless = diagram_exceeds(ctx, &minor->diagram, TRIAL_TERMS);
            minor->measured = true;
            if (minor->hopeless) return true;
        }
    }
    return false;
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
static uint64_t fingerprint(Context *ctx, const Diagram *diagram) {
    uint64_t *values = NEW_ARRAY(ctx, uint64_t, diagram->nodes.count), skip = 0, take = 0;
    values[NODE_ONE] = 1;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count; i++) {
        const DiagramNode node = diagram->nodes.items[i];
        if (i == FIRST_NODE || node.pair != diagram->nodes.items[i - 1].pair) {
            skip = monomial_value(diagram->pairing.pairs.items[node.pair].skip);
            take = monomial_value(diagram->pairing.pairs.items[node.pair].take);
        }
        values[i] = skip * way_value(values, node.skip) + take * way_value(values, node.take);
    }
    const uint64_t value = way_value(values, diagram->root);
    return value < 0 - value ? value : 0 - value;
}

static uint64_t fingerprint_of(Context *ctx, Minor *minor) {
    if (!minor->fingerprint) minor->fingerprint = fingerprint(ctx, &minor->diagram);
    return minor->fingerprint;
}

/* Irreducible polynomials are coprime unless they are equal, and other values prove them not. */
static bool has_generic_parts(Context *ctx, const Quotient *quotient) {
    WordMap prints = {0};
    for (size_t p = 0; p < PART_COUNT; p++) {
        WordMap symbols = {0};
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            Minor *minor = quotient->parts[p].items[i];
            if (!pairing_is_generic(ctx, &minor->diagram.pairing, &symbols)) return false;
            if (word_map_get(&prints, fingerprint_of(ctx, minor)) != NOT_FOUND) return false;
            word_map_put(ctx, &prints, minor->fingerprint, i);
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

static int64_t lowest_power(Context *ctx, const Diagram *diagram) {
    int64_t *lowest = NEW_ARRAY(ctx, int64_t, diagram->nodes.count);
    lowest[NODE_ZERO] = INT64_MAX / 2;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count; i++) {
        const DiagramNode node = diagram->nodes.items[i];
        const Pair *pair = &diagram->pairing.pairs.items[node.pair];
        const int64_t skip = lowest[way_node(node.skip)] + power_of_s(pair->skip);
        const int64_t take = lowest[way_node(node.take)] + power_of_s(pair->take);
        lowest[i] = skip < take ? skip : take;
    }
    return lowest[way_node(diagram->root)];
}

static bool leads_with_minus(Context *ctx, const Minor *minor) {
    bool has_minus = false;
    for (size_t i = FIRST_NODE; i < minor->diagram.nodes.count; i++)
        has_minus |= way_is_negative(minor->diagram.nodes.items[i].take);
    if (!has_minus) return false;
    const Paths paths = paths_read(ctx, minor->nested);
    return paths_lead_with_minus(ctx, &paths);
}

/* The power of s that divides the diagram, with the sign of the term that is printed first. */
static const Expr *content_of(Context *ctx, Minor *minor) {
    if (minor->content) return minor->content;
    Region *scratch = region_enter(ctx);
    minor->content = expr_raise(ctx, expr_s(ctx), lowest_power(ctx, &minor->diagram));
    if (leads_with_minus(ctx, minor)) minor->content = expr_negate(ctx, minor->content);
    region_free(ctx, scratch);
    return minor->content;
}

/* A product of diagrams, and the product of their contents. */
typedef struct {
    const Expr *group, *content;
    double terms;
} Chain;

static Chain chain_minors(Context *ctx, MinorList minors) {
    Chain chain = {expr_integer(ctx, 1), expr_integer(ctx, 1), 1};
    for (size_t i = 0; i < minors.count; i++) {
        Minor *minor = minors.items[i];
        check_term_limit(ctx, chain.terms *= minor->terms);
        chain.group = i == 0 ? minor->nested : diagram_to_expr(ctx, &minor->diagram, chain.group);
        chain.content = expr_multiply(ctx, chain.content, content_of(ctx, minor));
    }
    return chain;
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

static const Expr *multiply_out(Context *ctx, const Expr *scale, Chain chain, Form form) {
    const Expr *monomial = expr_divide(ctx, scale, chain.content);
    if (form != FORM_COLLECTED)
        return expand(ctx, expr_multiply(ctx, monomial, chain.group), chain.terms);
    const Paths paths = paths_read(ctx, chain.group);
    return collect(ctx, monomial, &paths);
}

static Ratio multiplied_ratio(Context *ctx, const Quotient *quotient, Form form) {
    const Chain above = chain_minors(ctx, quotient->parts[ABOVE]);
    const Chain below = chain_minors(ctx, quotient->parts[BELOW]);
    const Expr *contents = expr_divide(ctx, above.content, below.content);
    const Ratio scale = expr_split_quotient(ctx, expr_multiply(ctx, quotient->scale, contents));
    const Expr *numerator = multiply_out(ctx, scale.numerator, above, form);
    return (Ratio){numerator, multiply_out(ctx, scale.denominator, below, form)};
}

static Ratio factored_ratio(Context *ctx, const Quotient *quotient) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, quotient->scale);
    for (size_t p = 0; p < PART_COUNT; p++) {
        const int64_t exponent = p == ABOVE ? 1 : -1;
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            Minor *minor = quotient->parts[p].items[i];
            const Chain own = chain_minors(ctx, (MinorList){&minor, 1, 0});
            if (!minor->expanded)
                minor->expanded = multiply_out(ctx, expr_integer(ctx, 1), own, FORM_EXPANDED);
            LIST_PUSH(ctx, factors, expr_raise(ctx, own.content, exponent));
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
