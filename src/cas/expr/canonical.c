/* The order of expressions, and the canonical form written out as a check. */
#include "cas/expr/canonical.h"

#include <math.h>

#include "cas/base/text.h"
#include "cas/expr/store.h"

/* Nodes above this height are ordered by their hash, which saves a long way down. */
enum { TALL = 16 };

static int compare_words(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static double rough_value(Rational a) {
    const double value = integer_to_double(a.numerator) / integer_to_double(a.denominator);
    return isnan(value) ? rational_sign(a) : value;
}

static int compare_numbers(const Expr *a, const Expr *b) {
    const double x = rough_value(*a->number), y = rough_value(*b->number);
    int order = (x > y) - (x < y);
    if (!order) order = integer_compare(a->number->numerator, b->number->numerator);
    if (!order) order = integer_compare(a->number->denominator, b->number->denominator);
    return order ? order : compare_words(a->digits, b->digits);
}

/* Equal arguments are the same node, so only the first unequal pair is ever entered: a loop. */
int expr_compare(const Expr *a, const Expr *b) {
    while (a != b) {
        if (a->kind != b->kind) return compare_words(a->kind, b->kind);
        if (a->kind == EXPR_NUMBER) return compare_numbers(a, b);
        if (a->kind == EXPR_SYMBOL) return name_compare(a->name, b->name);
        if (a->function != b->function) return compare_words(a->function, b->function);
        if (a->height != b->height) return compare_words(a->height, b->height);
        if (a->height > TALL && a->hash != b->hash) return compare_words(a->hash, b->hash);
        size_t i = 0;
        while (i < a->count && i < b->count && a->args[i] == b->args[i]) i++;
        if (i == a->count || i == b->count) return compare_words(a->count, b->count);
        a = a->args[i];
        b = b->args[i];
    }
    return 0;
}

static int compare_items(const void *a, const void *b, const void *data) {
    (void)data;
    return expr_compare(*(const Expr *const *)a, *(const Expr *const *)b);
}

void expr_sort(Context *ctx, const Expr **items, size_t count) {
    sort(ctx, items, count, sizeof *items, compare_items, NULL);
}

typedef struct {
    const Expr *const *at, *const *end;
} Span;

static Span factors_after_coefficient(const Expr *const *term) {
    const Expr *e = *term;
    Span span =
        e->kind == EXPR_PRODUCT ? (Span){e->args, e->args + e->count} : (Span){term, term + 1};
    if ((*span.at)->kind == EXPR_NUMBER) span.at++;
    return span;
}

int compare_terms(const Expr *a, const Expr *b) {
    Span x = factors_after_coefficient(&a), y = factors_after_coefficient(&b);
    for (; x.at < x.end && y.at < y.end; x.at++, y.at++)
        if (*x.at != *y.at) return expr_compare(*x.at, *y.at);
    return (x.at < x.end) - (y.at < y.end);
}

int compare_factors(const Expr *a, const Expr *b) {
    return expr_compare(expr_base(a), expr_base(b));
}

bool is_surd(const Expr *e) {
    if (e->kind != EXPR_POWER || e->height != 1 || e->digits) return false;
    const Expr *base = e->args[0], *exponent = e->args[1];
    return base->kind == EXPR_NUMBER && exponent->kind == EXPR_NUMBER &&
           integer_is(exponent->number->denominator, 2);
}

const Expr *make_node(Context *ctx, ExprKind kind, const Expr *const *args, size_t count) {
    return store_intern(ctx, &(Blueprint){.kind = kind, .args = args, .count = count});
}

/* Two or more terms, none zero, none a sum or a multiple of one, no two alike, and in order. */
static bool sum_is_canonical(Context *ctx, const Expr *e) {
    for (size_t i = 0; i < e->count; i++) {
        const Expr *term = e->args[i];
        if (expr_is(term, 0) || expr_without_coefficient(ctx, term)->kind == EXPR_SUM) return false;
        if (i > 0 && compare_terms(e->args[i - 1], term) >= 0) return false;
    }
    return e->count >= 2;
}

/* Two or more factors, none a product. A number other than 0 and 1 may come first; the others have
 * distinct bases and are in order. At most one is an exp(), and at most one the root of a number.
 */
static bool product_is_canonical(const Expr *e) {
    size_t exponentials = 0, surds = 0;
    for (size_t i = 0; i < e->count; i++) {
        const Expr *factor = e->args[i];
        if (factor->kind == EXPR_PRODUCT || expr_is(factor, 0) || expr_is(factor, 1)) return false;
        if (i > 0 && factor->kind == EXPR_NUMBER) return false;
        if (i > 0 && e->args[i - 1]->kind != EXPR_NUMBER &&
            compare_factors(e->args[i - 1], factor) >= 0)
            return false;
        exponentials += expr_is_call(factor, FUNCTION_EXP);
        surds += is_surd(factor);
    }
    return e->count >= 2 && exponentials <= 1 && surds <= 1;
}

/* A whole exponent is not 0 or 1, and has gone into any base that can take it. */
static bool power_is_canonical(const Expr *e) {
    const Expr *base = e->args[0];
    int64_t n;
    if (!expr_to_int(e->args[1], &n)) return !expr_is(base, 1);
    return n != 0 && n != 1 && base->kind != EXPR_NUMBER && base->kind != EXPR_J &&
           base->kind != EXPR_POWER && base->kind != EXPR_PRODUCT &&
           !expr_is_call(base, FUNCTION_EXP);
}

bool expr_is_canonical(Context *ctx, const Expr *e) {
    switch ((ExprKind)e->kind) {
    case EXPR_NUMBER:
        return integer_sign(e->number->denominator) > 0 &&
               integer_is(integer_gcd(ctx, e->number->numerator, e->number->denominator), 1);
    case EXPR_SUM: return sum_is_canonical(ctx, e);
    case EXPR_PRODUCT: return product_is_canonical(e);
    case EXPR_POWER: return e->count == 2 && power_is_canonical(e);
    case EXPR_CALL: return e->count == 1 || (e->count == 2 && e->function == FUNCTION_DELTA);
    default: return e->count == 0;
    }
}
