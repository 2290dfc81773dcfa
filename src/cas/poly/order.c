#include "cas/poly/order.h"

#include <math.h>
#include <string.h>

#include "cas/base/text.h"

static const char VARIABLES[] = "sztn";
enum { LEADING_VARIABLES = 2, PLAIN_RANK = sizeof VARIABLES - 1 };

static int compare_numbers(double a, double b) {
    return (a > b) - (a < b);
}

static int symbol_rank(const Expr *symbol) {
    const char *name = symbol->name;
    const char *found = name[0] && !name[1] ? strchr(VARIABLES, name[0]) : NULL;
    return found ? (int)(found - VARIABLES) : PLAIN_RANK;
}

int order_symbols(const Expr *a, const Expr *b) {
    if (a == b) return 0;
    const int by_rank = symbol_rank(a) - symbol_rank(b);
    return by_rank ? by_rank : expr_compare(a, b);
}

/* A factor as base^exponent. With an exponent that is no number, the base is the whole factor. */
typedef struct {
    const Expr *base;
    double exponent;
} Power;

static Power power_of(Context *ctx, const Expr *factor) {
    if (factor->kind != EXPR_POWER || factor->args[1]->kind != EXPR_NUMBER)
        return (Power){factor, 1};
    return (Power){factor->args[0], rational_to_double(ctx, *factor->args[1]->number)};
}

static bool is_bracket(const Expr *e) {
    return e->kind == EXPR_SUM || expr_is_call(e, FUNCTION_GROUP) ||
           expr_is_call(e, FUNCTION_EXPANSION);
}

/* What decides the place of a term, weightiest first. */
typedef struct {
    const Expr *term;
    double leading[LEADING_VARIABLES]; /* the powers of s and z */
    bool imaginary;
    int decay;     /* 1 with a factor exp(-x), and -1 with exp(x) */
    double degree; /* in all symbols; it counts only in a sum with j and without s or z */
    Power *powers; /* above the bar: of the other symbols, in their order, then of brackets */
    size_t power_count;
    Power *others;
    size_t other_count;
} TermKey;

static int compare_bases(const Expr *a, const Expr *b) {
    const bool a_symbol = a->kind == EXPR_SYMBOL, b_symbol = b->kind == EXPR_SYMBOL;
    if (a_symbol && b_symbol) return order_symbols(a, b);
    return a_symbol != b_symbol ? b_symbol - a_symbol : expr_compare(a, b);
}

static void insert_power(TermKey *key, Power power) {
    size_t i = key->power_count++;
    for (; i > 0 && compare_bases(key->powers[i - 1].base, power.base) > 0; i--)
        key->powers[i] = key->powers[i - 1];
    key->powers[i] = power;
}

static TermKey term_key(Context *ctx, const Expr *term) {
    const bool product = term->kind == EXPR_PRODUCT;
    const size_t count = product ? term->count : 1;
    TermKey key = {.term = term, .powers = NEW_ARRAY(ctx, Power, count)};
    for (size_t i = 0; i < count; i++) {
        const Expr *factor = product ? term->args[i] : term;
        const Power power = power_of(ctx, factor);
        const bool symbol = power.base->kind == EXPR_SYMBOL;
        if (factor->kind == EXPR_J) {
            key.imaginary = true;
        } else if (symbol && symbol_rank(power.base) < LEADING_VARIABLES) {
            key.leading[symbol_rank(power.base)] = power.exponent;
        } else if (factor->has_symbol && power.exponent > 0 &&
                   (symbol || is_bracket(power.base) || power.base->kind == EXPR_PRODUCT)) {
            insert_power(&key, power);
            key.degree += power.exponent;
        } else if (factor->kind != EXPR_NUMBER) {
            if (expr_is_call(factor, FUNCTION_EXP) && factor->has_symbol)
                key.decay =
                    expr_has_minus(factor->args[0]) || factor->args[0]->kind == EXPR_SUM ? 1 : -1;
            if (!key.others) key.others = NEW_ARRAY(ctx, Power, count);
            key.others[key.other_count++] = power;
        }
    }
    return key;
}

/* The first base whose exponents differ decides. A base that is absent has the exponent 0. */
static int compare_powers(const TermKey *a, const TermKey *b) {
    for (size_t i = 0; i < a->power_count || i < b->power_count; i++) {
        int first = i == a->power_count ? 1 : -1;
        if (i < a->power_count && i < b->power_count)
            first = compare_bases(a->powers[i].base, b->powers[i].base);
        const int order = compare_numbers(first >= 0 ? b->powers[i].exponent : 0,
                                          first <= 0 ? a->powers[i].exponent : 0);
        if (order || first) return order;
    }
    return 0;
}

static int compare_terms(const void *left, const void *right, const void *data) {
    (void)data;
    const TermKey *a = *(const TermKey *const *)left, *b = *(const TermKey *const *)right;
    for (size_t i = 0; i < LEADING_VARIABLES; i++)
        if (a->leading[i] != b->leading[i]) return compare_numbers(b->leading[i], a->leading[i]);
    if (a->imaginary != b->imaginary) return a->imaginary - b->imaginary;
    if (a->decay != b->decay) return a->decay - b->decay;
    if (a->degree != b->degree) return compare_numbers(a->degree, b->degree);
    const int order = compare_powers(a, b);
    if (order) return order;
    if (a->other_count != b->other_count) return a->other_count < b->other_count ? -1 : 1;
    for (size_t i = 0; i < a->other_count; i++) {
        const Power p = a->others[i], q = b->others[i];
        if (p.base != q.base) return compare_bases(p.base, q.base);
        if (p.exponent != q.exponent) return compare_numbers(fabs(p.exponent), fabs(q.exponent));
    }
    return expr_compare(a->term, b->term);
}

static const TermKey **term_keys(Context *ctx, const Expr *const *terms, size_t count) {
    TermKey *keys = NEW_ARRAY(ctx, TermKey, count);
    const TermKey **pointers = NEW_ARRAY(ctx, const TermKey *, count);
    bool imaginary = false, transform = false;
    for (size_t i = 0; i < count; i++) {
        keys[i] = term_key(ctx, terms[i]);
        pointers[i] = &keys[i];
        imaginary |= keys[i].imaginary;
        for (size_t k = 0; k < LEADING_VARIABLES; k++) transform |= keys[i].leading[k] != 0;
    }
    for (size_t i = 0; (transform || !imaginary) && i < count; i++) keys[i].degree = 0;
    return pointers;
}

ExprList order_terms(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_SUM) return (ExprList){COPY_ARRAY(ctx, const Expr *, &e, 1), 1, 0};
    ExprList terms = {NEW_ARRAY(ctx, const Expr *, e->count), e->count, 0};
    Region *scratch = region_enter(ctx);
    const TermKey **keys = term_keys(ctx, e->args, e->count);
    sort(ctx, keys, e->count, sizeof *keys, compare_terms, NULL);
    for (size_t i = 0; i < e->count; i++) terms.items[i] = keys[i]->term;
    region_free(ctx, scratch);
    return terms;
}

const Expr *order_leading_term(Context *ctx, ExprList terms) {
    Region *scratch = region_enter(ctx);
    const TermKey **keys = term_keys(ctx, terms.items, terms.count);
    size_t first = 0;
    for (size_t i = 1; i < terms.count; i++)
        if (compare_terms(&keys[i], &keys[first], NULL) < 0) first = i;
    region_free(ctx, scratch);
    return terms.items[first];
}

typedef enum {
    PLACE_NUMBER,
    PLACE_NUMERIC_ROOT,
    PLACE_J,
    PLACE_PI,
    PLACE_SYMBOL,
    PLACE_COEFFICIENT, /* a sum free of the variables */
    PLACE_VARIABLE,
    PLACE_ROOT,
    PLACE_BRACKET,
    PLACE_POWER,
    PLACE_CALL
} Place;

typedef struct {
    const Expr *factor, *base;
    Place place;
    double degree, symbol_degree; /* of a sum: in the variables, and in any one symbol */
} FactorKey;

static Place place_of(const Expr *factor, Power power) {
    if (factor->kind == EXPR_NUMBER) return PLACE_NUMBER;
    if (power.exponent != floor(power.exponent))
        return power.base->kind == EXPR_NUMBER ? PLACE_NUMERIC_ROOT : PLACE_ROOT;
    if (is_bracket(power.base)) return PLACE_BRACKET;
    switch (power.base->kind) {
    case EXPR_J: return PLACE_J;
    case EXPR_PI: return PLACE_PI;
    case EXPR_SYMBOL: return symbol_rank(power.base) < PLAIN_RANK ? PLACE_VARIABLE : PLACE_SYMBOL;
    case EXPR_CALL: return PLACE_CALL;
    default: return PLACE_POWER;
    }
}

static FactorKey factor_key(Context *ctx, const Expr *factor) {
    enum { PLAIN_SUM_HEIGHT = 3 }; /* sum, product, power, symbol */
    const Power whole = power_of(ctx, factor);
    const Expr *sum = whole.base;
    FactorKey key = {factor, whole.base, place_of(factor, whole), 0, 0};
    bool plain = sum->kind == EXPR_SUM && sum->height <= PLAIN_SUM_HEIGHT;
    for (size_t i = 0; sum->kind == EXPR_SUM && i < sum->count; i++) {
        const Expr *term = sum->args[i];
        const bool product = term->kind == EXPR_PRODUCT;
        for (size_t k = 0; k < (product ? term->count : 1); k++) {
            const Power power = power_of(ctx, product ? term->args[k] : term);
            plain &= !power.base->height && !expr_is_variable(power.base);
            if (expr_is_variable(power.base)) key.degree = fmax(key.degree, power.exponent);
            if (power.base->kind == EXPR_SYMBOL)
                key.symbol_degree = fmax(key.symbol_degree, power.exponent);
        }
    }
    if (expr_is_call(sum, FUNCTION_EXPANSION)) { /* too long to look into; s is not real */
        plain = sum->is_real;
        key.degree = plain ? 0 : INFINITY;
    }
    if (plain && key.place == PLACE_BRACKET) key.place = PLACE_COEFFICIENT;
    return key;
}

static int compare_factors(const void *left, const void *right, const void *data) {
    (void)data;
    const FactorKey *a = left, *b = right;
    if (a->place != b->place) return a->place < b->place ? -1 : 1;
    if (a->place == PLACE_VARIABLE) return order_symbols(b->base, a->base);
    if (a->degree != b->degree) return compare_numbers(a->degree, b->degree);
    if (a->symbol_degree != b->symbol_degree)
        return compare_numbers(a->symbol_degree, b->symbol_degree);
    if (a->base->function != b->base->function) return a->base->function - b->base->function;
    if (a->base->count != b->base->count) return a->base->count < b->base->count ? -1 : 1;
    return expr_compare(a->base, b->base);
}

ExprList order_factors(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_PRODUCT) return (ExprList){COPY_ARRAY(ctx, const Expr *, &e, 1), 1, 0};
    FactorKey *keys = NEW_ARRAY(ctx, FactorKey, e->count);
    for (size_t i = 0; i < e->count; i++) keys[i] = factor_key(ctx, e->args[i]);
    sort(ctx, keys, e->count, sizeof *keys, compare_factors, NULL);
    ExprList factors = {NEW_ARRAY(ctx, const Expr *, e->count), e->count, 0};
    for (size_t i = 0; i < e->count; i++) factors.items[i] = keys[i].factor;
    return factors;
}
