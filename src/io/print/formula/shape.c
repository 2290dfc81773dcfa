/* A group without a name does not show, so its terms or factors join those of its parent. Groups
 * may be nested to any depth; the parts still to be looked at wait on a stack. */
#include "io/print/formula/shape.h"

#include <float.h>

#include "cas/poly/order.h"

/* t/1000 reads better than 0.001*t, but 1e-9*t better than t/1e9. */
enum { LARGEST_PLAIN_DIVISOR = 100000, DOUBLE_DIGITS = 17 };

typedef struct {
    const Expr *expr;
    bool below;
} Pending;

typedef struct {
    Context *ctx;
    const Sharing *sharing;
    LIST(Pending) pending;
    ShownTerm term;
    Rational coefficient;
    unsigned digits;
} Gathering;

static void gather_number(Gathering *g, const Expr *e, bool below) {
    g->coefficient = below ? rational_divide(g->ctx, g->coefficient, *e->number)
                           : rational_multiply(g->ctx, g->coefficient, *e->number);
    if (e->digits && (!g->digits || e->digits < g->digits)) g->digits = e->digits;
}

static void gather_factor(Gathering *g, const Expr *base, const Expr *exponent, bool below) {
    ShownFactors *side = below ? &g->term.below : &g->term.above;
    LIST_PUSH(g->ctx, *side, (ShownFactor){.base = base, .exponent = exponent});
}

static void gather_power(Gathering *g, const Expr *e, bool below) {
    const Expr *base = sharing_unwrap(g->sharing, e->args[0]), *exponent = e->args[1];
    if (expr_is(exponent, -1))
        LIST_PUSH(g->ctx, g->pending, (Pending){base, !below});
    else if (exponent->kind == EXPR_NUMBER && expr_has_minus(exponent))
        gather_factor(g, base, expr_negate(g->ctx, exponent), !below);
    else
        gather_factor(g, base, exponent, below);
}

static void gather(Gathering *g, const Expr *root, bool root_is_below) {
    LIST_PUSH(g->ctx, g->pending, (Pending){root, root_is_below});
    while (g->pending.count) {
        Pending next = g->pending.items[--g->pending.count];
        const Expr *e = sharing_unwrap(g->sharing, next.expr);
        if (e->kind == EXPR_NUMBER) {
            gather_number(g, e, next.below);
        } else if ((e->kind != EXPR_POWER && e->kind != EXPR_PRODUCT) ||
                   sharing_name(g->sharing, e)) {
            gather_factor(g, e, NULL, next.below);
        } else if (e->kind == EXPR_POWER) {
            gather_power(g, e, next.below);
        } else {
            ExprList factors = order_factors(g->ctx, e);
            while (factors.count--)
                LIST_PUSH(g->ctx, g->pending, (Pending){factors.items[factors.count], next.below});
        }
    }
}

static void prepend(Context *ctx, ShownFactors *side, Numeral numeral) {
    LIST_PUSH(ctx, *side, (ShownFactor){0});
    for (size_t i = side->count - 1; i > 0; i--) side->items[i] = side->items[i - 1];
    side->items[0] = (ShownFactor){.numeral = numeral};
}

/* A fraction of moderate size may have parts that do not fit. */
static bool overflows_double(Rational a) {
    enum { SAFE_BITS = DBL_MAX_EXP / 4 };
    return integer_bits(a.numerator) > SAFE_BITS || integer_bits(a.denominator) > SAFE_BITS;
}

static NumeralFraction spell_coefficient(const Gathering *g) {
    static const Numeral one = {"1", 0};
    if (g->digits)
        return (NumeralFraction){.above = numeral_rounded(g->ctx, g->coefficient, g->digits)};
    if (g->sharing->for_code && overflows_double(g->coefficient))
        return (NumeralFraction){.above = numeral_rounded(g->ctx, g->coefficient, DOUBLE_DIGITS)};
    Integer divisor = g->coefficient.denominator;
    if (integer_is(integer_abs(g->coefficient.numerator), 1)) {
        if (integer_is(divisor, 1)) return (NumeralFraction){.above = one};
        if (g->term.above.count + g->term.below.count > 0 &&
            integer_compare(divisor, integer_of(LARGEST_PLAIN_DIVISOR)) <= 0)
            return (NumeralFraction){one,
                                     numeral_exact(g->ctx, rational_from_integer(divisor)).above};
    }
    return numeral_exact(g->ctx, g->coefficient);
}

ShownTerm shape_quotient(Context *ctx, const Sharing *sharing, Ratio ratio) {
    Gathering g = {.ctx = ctx, .sharing = sharing, .coefficient = rational_of(1)};
    gather(&g, ratio.numerator, false);
    if (ratio.denominator) gather(&g, ratio.denominator, true);

    NumeralFraction coefficient = spell_coefficient(&g);
    bool is_one = coefficient.above.exponent == 0 && string_equal(coefficient.above.mantissa, "1");
    if (!is_one || g.term.above.count == 0) prepend(ctx, &g.term.above, coefficient.above);
    if (coefficient.below.mantissa) prepend(ctx, &g.term.below, coefficient.below);
    g.term.negative = rational_sign(g.coefficient) < 0;
    return g.term;
}

/* Whether a factor decides the place of its term: s or z, or the j or root of a conjugate pair. */
static bool decides_place(ShownFactor factor) {
    if (!factor.base) return false;
    bool is_root = factor.exponent && factor.exponent->kind == EXPR_NUMBER &&
                   !rational_is_integer(*factor.exponent->number);
    bool is_frequency = factor.base->kind == EXPR_SYMBOL && (string_equal(factor.base->name, "s") ||
                                                             string_equal(factor.base->name, "z"));
    return is_root || is_frequency || factor.base->kind == EXPR_J;
}

static bool have_same_deciders(ShownFactors a, ShownFactors b) {
    for (size_t i = 0, k = 0;; i++, k++) {
        while (i < a.count && !decides_place(a.items[i])) i++;
        while (k < b.count && !decides_place(b.items[k])) k++;
        if (i == a.count || k == b.count) return i == a.count && k == b.count;
        if (a.items[i].base != b.items[k].base || a.items[i].exponent != b.items[k].exponent)
            return false;
    }
}

/* -a + b reads better as b - a, where the two have the same claim to come first. */
static void avoid_leading_minus(ShownTerms terms) {
    if (terms.count < 2 || !terms.items[0].negative || terms.items[1].negative) return;
    ShownTerm first = terms.items[0], second = terms.items[1];
    if (terms.count > 2 && first.below.count + second.below.count > 0) return; /* as by poles */
    if (!have_same_deciders(first.above, second.above)) return;
    if (!have_same_deciders(first.below, second.below)) return;
    terms.items[0] = second;
    terms.items[1] = first;
}

/* The T of a factor u(t - T); 0 without one, or where T is no number. */
static double onset_of(Context *ctx, const Expr *term) {
    const Expr *const *factors = term->kind == EXPR_PRODUCT ? term->args : &term;
    for (size_t i = 0; i < (term->kind == EXPR_PRODUCT ? term->count : 1); i++) {
        if (!expr_is_call(factors[i], FUNCTION_STEP)) continue;
        const Expr *since = factors[i]->args[0];
        if (since->kind == EXPR_SUM && since->count == 2 && since->args[0]->kind == EXPR_NUMBER)
            return -rational_to_double(ctx, *since->args[0]->number);
    }
    return 0;
}

typedef struct {
    const Expr *term;
    double onset;
} Timed;

static int compare_onsets(const void *first, const void *second, const void *data) {
    const Timed *a = first, *b = second;
    (void)data;
    return (a->onset > b->onset) - (a->onset < b->onset);
}

/* The pieces of a signal read in the order in which they switch on. */
static void sort_by_onset(Context *ctx, ExprList terms) {
    bool delayed = false;
    for (size_t i = 0; i < terms.count && !delayed; i++)
        delayed = onset_of(ctx, terms.items[i]) > 0;
    if (!delayed) return;
    Timed *timed = NEW_ARRAY(ctx, Timed, terms.count);
    for (size_t i = 0; i < terms.count; i++)
        timed[i] = (Timed){terms.items[i], onset_of(ctx, terms.items[i])};
    sort(ctx, timed, terms.count, sizeof *timed, compare_onsets, NULL);
    for (size_t i = 0; i < terms.count; i++) terms.items[i] = timed[i].term;
}

ExprList shape_summands(Context *ctx, const Sharing *sharing, const Expr *e) {
    ExprList summands = {0}, pending = {0};
    LIST_PUSH(ctx, pending, e);
    while (pending.count) {
        const Expr *next = sharing_unwrap(sharing, pending.items[--pending.count]);
        if (next->kind == EXPR_SUM && !sharing_name(sharing, next)) {
            ExprList ordered = order_terms(ctx, next);
            while (ordered.count--) LIST_PUSH(ctx, pending, ordered.items[ordered.count]);
        } else {
            LIST_PUSH(ctx, summands, next);
        }
    }
    sort_by_onset(ctx, summands);
    return summands;
}

ShownTerms shape_sum(Context *ctx, const Sharing *sharing, ExprList summands) {
    ShownTerms terms = {NEW_ARRAY(ctx, ShownTerm, summands.count), summands.count, 0};
    for (size_t i = 0; i < summands.count; i++)
        terms.items[i] = shape_quotient(ctx, sharing, (Ratio){summands.items[i], NULL});
    avoid_leading_minus(terms);
    return terms;
}

/* The sum with every sign changed; NULL unless that reads better than a minus before it. */
static const Expr *turned_round(Context *ctx, const Sharing *sharing, const Expr *sum) {
    enum { MOST_TERMS = 100 };
    if (sum->kind != EXPR_SUM || sum->count > MOST_TERMS || sharing_name(sharing, sum)) return NULL;
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, sum->count);
    size_t negative = 0;
    for (size_t i = 0; i < sum->count; i++) {
        negative += expr_has_minus(sum->args[i]);
        terms[i] = expr_negate(ctx, sum->args[i]);
    }
    if (negative == 0) return NULL;
    const Expr *turned = expr_sum(ctx, terms, sum->count);
    ShownTerms shown = shape_sum(ctx, sharing, shape_summands(ctx, sharing, turned));
    return !sum->has_symbol || !shown.items[0].negative ? turned : NULL;
}

/* A definition is left alone, as a new node in it could be one that is named only later. */
Ratio shape_without_minus(Context *ctx, const Sharing *sharing, Ratio ratio) {
    const Expr *e = ratio.numerator;
    if (e->kind != EXPR_PRODUCT || !expr_has_minus(e) || sharing->defining ||
        sharing_name(sharing, e))
        return ratio;
    size_t above = 0, place = 0;
    for (size_t i = 1; i < e->count; i++) {
        if (e->args[i]->kind == EXPR_POWER && expr_has_minus(e->args[i]->args[1])) continue;
        above++;
        place = i;
    }
    const Expr *turned = above == 1 ? turned_round(ctx, sharing, e->args[place]) : NULL;
    if (!turned) return ratio;
    const Expr **factors = COPY_ARRAY(ctx, const Expr *, e->args, e->count);
    factors[0] = expr_negate(ctx, factors[0]);
    factors[place] = turned;
    return (Ratio){expr_product(ctx, factors, e->count), ratio.denominator};
}
