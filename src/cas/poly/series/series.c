/* Arithmetic on series. Each result knows how far it is right:
 *
 *     (h + O(h^3)) * (1/h + 1 + O(h)) = 1 + h + O(h^2). */
#include "cas/poly/series/series.h"

#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"

enum { MOST_TERMS = 64 };

static Rational lesser(Context *ctx, Rational a, Rational b) {
    return rational_compare(ctx, a, b) < 0 ? a : b;
}

Rational series_valuation(Series a) {
    return a.terms.count ? a.terms.items[0].exponent : a.order;
}

Series series_give_up(Expansion *x) {
    x->stuck = true;
    return (Series){.order = rational_of(0)};
}

int series_growth_sign(Expansion *x, SeriesTermList growth) {
    int sign = 0;
    if (!growth.count) return 0;
    const Expr *leading = growth.items[0].coefficient;
    if (expr_contains(x->ctx, leading, x->log_h) || !expr_known_sign(x->ctx, leading, &sign))
        series_give_up(x);
    return sign;
}

static int compare_terms(const void *a, const void *b, const void *data) {
    const Expansion *x = data;
    return rational_compare(x->ctx, ((const SeriesTerm *)a)->exponent,
                            ((const SeriesTerm *)b)->exponent);
}

/* Sorts the terms, joins like ones, and drops those that vanish or that the order swallows. */
static Series tidy(Expansion *x, Series a) {
    Context *ctx = x->ctx;
    const SeriesTermList loose = a.terms;
    sort(ctx, loose.items, loose.count, sizeof *loose.items, compare_terms, x);
    a.terms = (SeriesTermList){0};
    for (size_t i = 0; i < loose.count;) {
        const Rational exponent = loose.items[i].exponent;
        if (a.terms.count == MOST_TERMS) a.order = lesser(ctx, a.order, exponent);
        if (rational_compare(ctx, exponent, a.order) >= 0) break;
        progress(ctx, "expanding in a series", 0, 0);
        ExprList like = {0};
        for (; i < loose.count && rational_equal(loose.items[i].exponent, exponent); i++)
            LIST_PUSH(ctx, like, loose.items[i].coefficient);
        const Expr *sum = expr_cancel(ctx, expr_sum(ctx, like.items, like.count));
        if (!expr_is_zero(ctx, sum)) LIST_PUSH(ctx, a.terms, (SeriesTerm){exponent, sum});
    }
    return a;
}

static void append(Expansion *x, SeriesTermList *list, SeriesTermList more, int sign) {
    for (size_t i = 0; i < more.count; i++) {
        SeriesTerm term = more.items[i];
        if (sign < 0) term.coefficient = expr_negate(x->ctx, term.coefficient);
        LIST_PUSH(x->ctx, *list, term);
    }
}

/* a + sign * b. */
static SeriesTermList add_growth(Expansion *x, SeriesTermList a, SeriesTermList b, int sign) {
    Series sum = {.order = rational_of(0)};
    append(x, &sum.terms, a, 1);
    append(x, &sum.terms, b, sign);
    sum = tidy(x, sum);
    if (rational_sign(sum.order)) series_give_up(x);
    return sum.terms;
}

Series series_monomial(Expansion *x, const Expr *coefficient, Rational exponent) {
    Series a = {.order = rational_add(x->ctx, exponent, rational_of(x->length))};
    LIST_PUSH(x->ctx, a.terms, (SeriesTerm){exponent, coefficient});
    return tidy(x, a);
}

Series series_constant(Expansion *x, const Expr *value) {
    return series_monomial(x, value, rational_of(0));
}

Series series_without_growth(Expansion *x, Series a) {
    const int sign = series_growth_sign(x, a.growth);
    if (sign > 0) return series_give_up(x);
    return sign ? (Series){.order = rational_of(x->length)} : a;
}

/* Where the growths differ, the lesser series vanishes in the error of the greater. */
Series series_add(Expansion *x, Series a, Series b) {
    const int greater = series_growth_sign(x, add_growth(x, a.growth, b.growth, -1));
    if (greater) return greater > 0 ? a : b;
    Series sum = {.growth = a.growth, .order = lesser(x->ctx, a.order, b.order)};
    append(x, &sum.terms, a.terms, 1);
    append(x, &sum.terms, b.terms, 1);
    return tidy(x, sum);
}

Series series_multiply(Expansion *x, Series a, Series b) {
    Context *ctx = x->ctx;
    Series product = {.growth = add_growth(x, a.growth, b.growth, 1)};
    product.order = lesser(ctx, rational_add(ctx, series_valuation(a), b.order),
                           rational_add(ctx, series_valuation(b), a.order));
    for (size_t i = 0; i < a.terms.count; i++)
        for (size_t k = 0; k < b.terms.count; k++) {
            const SeriesTerm p = a.terms.items[i], q = b.terms.items[k];
            const Rational exponent = rational_add(ctx, p.exponent, q.exponent);
            if (rational_compare(ctx, exponent, product.order) >= 0) break;
            LIST_PUSH(ctx, product.terms,
                      (SeriesTerm){exponent, expr_multiply(ctx, p.coefficient, q.coefficient)});
        }
    return tidy(x, product);
}

Series series_scale(Expansion *x, Series a, const Expr *factor) {
    const SeriesTermList terms = a.terms;
    a.terms = (SeriesTermList){0};
    for (size_t i = 0; i < terms.count; i++)
        LIST_PUSH(x->ctx, a.terms,
                  (SeriesTerm){terms.items[i].exponent,
                               expr_multiply(x->ctx, terms.items[i].coefficient, factor)});
    return tidy(x, a);
}

/* Taylor's series. What is left out is of the order of the first power that was not added. */
Series series_compose(Expansion *x, const Expr *f, const Expr *centre, Series offset) {
    Context *ctx = x->ctx;
    if (rational_sign(series_valuation(offset)) <= 0) return series_give_up(x);
    Series sum = {.order = offset.order}, power = offset;
    LIST_PUSH(ctx, sum.terms, (SeriesTerm){rational_of(0), expr_replace(ctx, f, x->h, centre)});
    const Rational enough = rational_add(ctx, series_valuation(offset), rational_of(x->length));
    sum.order = lesser(ctx, sum.order, enough);
    for (int64_t k = 1;
         k <= 2 * x->length && rational_compare(ctx, series_valuation(power), sum.order) < 0; k++) {
        f = expr_divide(ctx, expr_differentiate(ctx, f, x->h), expr_integer(ctx, k));
        f = expr_factor(ctx, f);
        append(x, &sum.terms, series_scale(x, power, expr_replace(ctx, f, x->h, centre)).terms, 1);
        power = series_multiply(x, power, offset);
    }
    sum.order = lesser(ctx, sum.order, series_valuation(power));
    return tidy(x, sum);
}
