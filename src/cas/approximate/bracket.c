/* Algebraic factoring, as logic synthesis does it: write P = A*B + rest, and go on with all three.
 *
 *     a*c + a*d + b*c + b*d + e  =  (a + b)*(c + d) + e
 *
 * The candidates for B are kernels: divide P by its commonest symbol, drop what does not divide,
 * take out the common factor, and repeat. A is then every monomial m such that all of m*B is in P.
 * The pair that saves most symbols wins. For t terms in v symbols a split costs about t*v^2, and
 * the recursion is no deeper than the degree of a term. */
#include "cas/approximate/bracket.h"

#include "cas/expr/walk.h"

/* How often x divides the term. */
static int64_t degree_in(const Expr *term, const Expr *x) {
    const size_t count = term->kind == EXPR_PRODUCT ? term->count : 1;
    for (size_t k = 0; k < count; k++) {
        const Expr *factor = term->kind == EXPR_PRODUCT ? term->args[k] : term;
        int64_t power = 0;
        if (factor == x) return 1;
        if (factor->kind == EXPR_POWER && factor->args[0] == x &&
            expr_to_int(factor->args[1], &power) && power > 0)
            return power;
    }
    return 0;
}

/* A factor that is itself a formula counts as a symbol. */
static ExprList symbols_in(Context *ctx, const Expr *term) {
    ExprList factors = expr_factors(ctx, term), symbols = {0};
    for (size_t k = 0; k < factors.count; k++) {
        const Expr *base = expr_base(factors.items[k]);
        if (base->has_symbol && degree_in(term, base) > 0) LIST_PUSH(ctx, symbols, base);
    }
    return symbols;
}

static double symbols_written(Context *ctx, ExprList terms) {
    const Expr *s = expr_s(ctx);
    double total = 0;
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *term = terms.items[i];
        const size_t count = term->kind == EXPR_PRODUCT ? term->count : 1;
        for (size_t k = 0; k < count; k++) {
            const Expr *factor = term->kind == EXPR_PRODUCT ? term->args[k] : term;
            const Expr *base = expr_base(factor);
            if (base->has_symbol && base != s) total += base->kind == EXPR_SUM ? base->count : 1;
        }
    }
    return total;
}

/* The greatest whole number that divides all coefficients, with a minus if all have one. */
static const Expr *common_number(Context *ctx, ExprList terms) {
    Integer divisor = integer_of(0);
    bool negative = true;
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *coefficient = expr_coefficient(ctx, terms.items[i]);
        int64_t whole = 1;
        if (!expr_to_int(coefficient, &whole)) whole = 1;
        divisor = integer_gcd(ctx, divisor, integer_of(whole));
        negative &= expr_has_minus(coefficient);
    }
    return expr_integer(ctx, negative ? -divisor.small : divisor.small);
}

/* Divides the terms by their common monomial, and returns it. */
static const Expr *take_out_content(Context *ctx, ExprList terms) {
    const ExprList symbols = symbols_in(ctx, terms.items[0]);
    ExprList factors = {0};
    const Expr *number = common_number(ctx, terms);
    if (!expr_is(number, 1)) LIST_PUSH(ctx, factors, number);
    for (size_t k = 0; k < symbols.count; k++) {
        int64_t least = INT64_MAX;
        for (size_t i = 0; i < terms.count && least > 0; i++) {
            const int64_t degree = degree_in(terms.items[i], symbols.items[k]);
            if (degree < least) least = degree;
        }
        if (least > 0) LIST_PUSH(ctx, factors, expr_raise(ctx, symbols.items[k], least));
    }
    const Expr *content = expr_product(ctx, factors.items, factors.count);
    const Expr *inverse = expr_invert(ctx, content);
    for (size_t i = 0; i < terms.count && factors.count > 0; i++)
        terms.items[i] = expr_multiply(ctx, terms.items[i], inverse);
    return content;
}

/* The terms that hold the commonest symbol, without their common factor; none unless it repeats. */
static ExprList next_kernel(Context *ctx, ExprList terms) {
    WordMap counts = {0};
    const Expr *commonest = NULL;
    size_t most = 1;
    for (size_t i = 0; i < terms.count; i++) {
        const ExprList symbols = symbols_in(ctx, terms.items[i]);
        for (size_t k = 0; k < symbols.count; k++) {
            const size_t seen = word_map_get(&counts, expr_key(symbols.items[k]));
            const size_t count = seen == NOT_FOUND ? 1 : seen + 1;
            word_map_put(ctx, &counts, expr_key(symbols.items[k]), count);
            if (count <= most || symbols.items[k] == expr_s(ctx)) continue;
            most = count;
            commonest = symbols.items[k];
        }
    }
    ExprList kernel = {0};
    for (size_t i = 0; i < terms.count && commonest; i++)
        if (degree_in(terms.items[i], commonest) > 0) LIST_PUSH(ctx, kernel, terms.items[i]);
    if (kernel.count > 0) take_out_content(ctx, kernel);
    return kernel;
}

typedef struct {
    ExprList divisor, quotient;
    bool *used; /* by term: whether it is in their product */
    double saving;
} Split;

static bool divides(ExprList symbols, const Expr *divisor, const Expr *term) {
    for (size_t k = 0; k < symbols.count; k++)
        if (degree_in(term, symbols.items[k]) < degree_in(divisor, symbols.items[k])) return false;
    return true;
}

static Split split_by(Context *ctx, ExprList terms, const WordMap *places, ExprList divisor) {
    Split split = {divisor, .used = NEW_ARRAY(ctx, bool, terms.count)};
    size_t *found = NEW_ARRAY(ctx, size_t, divisor.count);
    const ExprList symbols = symbols_in(ctx, divisor.items[0]);
    const Expr *inverse = expr_invert(ctx, divisor.items[0]);
    for (size_t i = 0; i < terms.count; i++) {
        if (split.used[i] || !divides(symbols, divisor.items[0], terms.items[i])) continue;
        const Expr *monomial = expr_multiply(ctx, terms.items[i], inverse);
        size_t k = 0;
        for (; k < divisor.count; k++) {
            const Expr *product = expr_multiply(ctx, monomial, divisor.items[k]);
            found[k] = word_map_get(places, expr_key(product));
            if (found[k] == NOT_FOUND || split.used[found[k]]) break;
        }
        if (k < divisor.count) continue;
        for (k = 0; k < divisor.count; k++) split.used[found[k]] = true;
        LIST_PUSH(ctx, split.quotient, monomial);
    }
    split.saving = ((double)split.quotient.count - 1) * symbols_written(ctx, divisor) +
                   ((double)divisor.count - 1) * symbols_written(ctx, split.quotient);
    return split;
}

static Split best_split(Context *ctx, ExprList terms) {
    WordMap places = {0};
    for (size_t i = 0; i < terms.count; i++)
        word_map_put(ctx, &places, expr_key(terms.items[i]), i);
    Split best = {0};
    for (ExprList kernel = next_kernel(ctx, terms); kernel.count > 1;
         kernel = next_kernel(ctx, kernel)) {
        const Split split = split_by(ctx, terms, &places, kernel);
        if (split.saving > best.saving) best = split;
    }
    return best;
}

/* Overwrites the list. */
static const Expr *bracket_terms(Context *ctx, ExprList terms) {
    if (terms.count == 1) return terms.items[0];
    Region *scratch = region_enter(ctx);
    progress(ctx, "factoring", 0, 0);
    const Expr *content = take_out_content(ctx, terms);
    ExprList parts = {0};
    for (Split split; (split = best_split(ctx, terms)).saving > 0;) {
        const Expr *quotient = bracket_terms(ctx, split.quotient);
        LIST_PUSH(ctx, parts, expr_multiply(ctx, quotient, bracket_terms(ctx, split.divisor)));
        size_t left = 0;
        for (size_t i = 0; i < terms.count; i++)
            if (!split.used[i]) terms.items[left++] = terms.items[i];
        terms.count = left;
    }
    for (size_t i = 0; i < terms.count; i++) LIST_PUSH(ctx, parts, terms.items[i]);
    const Expr *result = expr_multiply(ctx, content, expr_sum(ctx, parts.items, parts.count));
    region_free(ctx, scratch);
    return result;
}

static const Expr *bracket_by_power(Context *ctx, ExprList terms) {
    ExprList parts = {0};
    while (terms.count > 0) {
        const int64_t power = degree_in(terms.items[0], expr_s(ctx));
        ExprList alike = {0};
        size_t left = 0;
        for (size_t i = 0; i < terms.count; i++)
            if (degree_in(terms.items[i], expr_s(ctx)) == power)
                LIST_PUSH(ctx, alike, terms.items[i]);
            else
                terms.items[left++] = terms.items[i];
        terms.count = left;
        LIST_PUSH(ctx, parts, bracket_terms(ctx, alike));
    }
    return expr_sum(ctx, parts.items, parts.count);
}

const Expr *bracket_polynomial(Context *ctx, const Expr *e, bool by_power) {
    const ExprList factors = expr_factors(ctx, e);
    for (size_t k = 0; k < factors.count; k++) {
        const Expr *base = expr_base(factors.items[k]);
        if (base->kind != EXPR_SUM) continue;
        const ExprList terms = expr_terms(ctx, base);
        base = by_power ? bracket_by_power(ctx, terms) : bracket_terms(ctx, terms);
        factors.items[k] = expr_power(ctx, base, expr_exponent(ctx, factors.items[k]));
    }
    return expr_product(ctx, factors.items, factors.count);
}

static const Expr *bracket_node(Context *ctx, const Expr *node, const void *data) {
    (void)data;
    return node->kind == EXPR_SUM ? bracket_terms(ctx, expr_terms(ctx, node)) : node;
}

const Expr *bracket_sums(Context *ctx, const Expr *e) {
    return expr_rewrite(ctx, e, bracket_node, NULL);
}
