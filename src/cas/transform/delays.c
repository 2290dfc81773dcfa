/* Sums of delayed terms multiply like polynomials, with delays adding as exponents do. So any
 * formula in s and exp(-s*T) is a quotient of two such sums, and long division, earliest term
 * first, turns the quotient into a single sum:
 *
 *     1/(1 - exp(-s))  =  1 + exp(-s) + exp(-2*s) + ...
 *
 * That is how a periodic source repeats, and how a wave bounces on a line. */
#include "cas/transform/delays.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/constant.h"

enum { DEFAULT_REPEATS = 5, MOST_DEFAULT_REPEATS = 50, MAX_DELAYS = 20000 };

/* A denominator without terms stands for 1. Any other has the term 1 first, and then later ones. */
typedef struct {
    DelayedSum above, below;
} Quotient;

static void check_length(Context *ctx, double count) {
    if (count >= MAX_DELAYS)
        fail(ctx, ERROR_LIMIT, "the signal is past the limit of %d pieces; ask for a shorter time",
             MAX_DELAYS);
}

void delayed_add(Context *ctx, DelayedSum *sum, const Expr *delay, const Expr *weight) {
    delay = coefficient_cancel(ctx, delay);
    const size_t at = word_map_get(&sum->index, expr_key(delay));
    if (at != NOT_FOUND) {
        sum->terms.items[at].weight = expr_add(ctx, sum->terms.items[at].weight, weight);
        return;
    }
    check_length(ctx, (double)sum->terms.count);
    word_map_put(ctx, &sum->index, expr_key(delay), sum->terms.count);
    LIST_PUSH(ctx, sum->terms, (Delayed){delay, weight});
}

DelayedSum delayed_simplify(Context *ctx, DelayedSum sum) {
    DelayedSum simple = {0};
    for (size_t i = 0; i < sum.terms.count; i++) {
        const Expr *weight = expr_factor(ctx, sum.terms.items[i].weight);
        if (!expr_is(weight, 0)) delayed_add(ctx, &simple, sum.terms.items[i].delay, weight);
    }
    return simple;
}

const Expr *delayed_formula(Context *ctx, DelayedSum sum) {
    ExprList terms = {0};
    for (size_t i = 0; i < sum.terms.count; i++) {
        const Delayed term = sum.terms.items[i];
        const Expr *exponent = expr_negate(ctx, expr_multiply(ctx, term.delay, expr_s(ctx)));
        LIST_PUSH(ctx, terms,
                  expr_multiply(ctx, term.weight, expr_call(ctx, FUNCTION_EXP, exponent)));
    }
    return expr_sum(ctx, terms.items, terms.count);
}

int delay_compare(Context *ctx, const Expr *a, const Expr *b) {
    int sign;
    if (formula_sign(ctx, coefficient_cancel(ctx, expr_subtract(ctx, a, b)), &sign)) return sign;
    const char *first = expr_describe(ctx, a);
    fail(ctx, ERROR_INPUT, "cannot tell which comes first, the time %s or %s; give them values",
         first, expr_describe(ctx, b));
}

/* Adds exp(-s*delay)*weight*b to the sum. */
static void add_multiple(Context *ctx, DelayedSum *sum, Delayed factor, DelayedSum b) {
    progress(ctx, "sorting out delays", 0, 0);
    if (b.terms.count == 0) delayed_add(ctx, sum, factor.delay, factor.weight);
    for (size_t i = 0; i < b.terms.count; i++) {
        const Expr *delay = expr_add(ctx, factor.delay, b.terms.items[i].delay);
        delayed_add(ctx, sum, delay, expr_multiply(ctx, factor.weight, b.terms.items[i].weight));
    }
}

/* Here, as in a denominator, a sum without terms stands for 1. */
static DelayedSum multiply(Context *ctx, DelayedSum a, DelayedSum b) {
    if (a.terms.count == 0) return b;
    DelayedSum product = {0};
    for (size_t i = 0; i < a.terms.count; i++) add_multiple(ctx, &product, a.terms.items[i], b);
    return product;
}

static bool same(DelayedSum a, DelayedSum b) {
    if (a.terms.count != b.terms.count) return false;
    for (size_t i = 0; i < a.terms.count; i++) {
        const size_t at = word_map_get(&b.index, expr_key(a.terms.items[i].delay));
        if (at == NOT_FOUND || b.terms.items[at].weight != a.terms.items[i].weight) return false;
    }
    return true;
}

/* The earliest (side -1) or latest (side 1) term from `first` on. */
static Delayed extreme(Context *ctx, DelayedSum sum, size_t first, int side) {
    Delayed best = sum.terms.items[first];
    for (size_t i = first + 1; i < sum.terms.count; i++)
        if (delay_compare(ctx, sum.terms.items[i].delay, best.delay) == side)
            best = sum.terms.items[i];
    return best;
}

static Quotient quotient_of(Context *ctx, const Expr *delay, const Expr *weight) {
    Quotient q = {0};
    delayed_add(ctx, &q.above, delay, weight);
    return q;
}

/* The sum that `a` holds is its own, and grows in place. */
static Quotient quotient_add(Context *ctx, Quotient a, Quotient b) {
    if (!same(a.below, b.below)) {
        a.above = multiply(ctx, a.above, b.below);
        b.above = multiply(ctx, b.above, a.below);
        a.below = multiply(ctx, a.below, b.below);
    }
    for (size_t i = 0; i < b.above.terms.count; i++)
        add_multiple(ctx, &a.above, b.above.terms.items[i], (DelayedSum){0});
    return a;
}

static Quotient quotient_multiply(Context *ctx, Quotient a, Quotient b) {
    a.above = multiply(ctx, a.above, b.above);
    a.below = multiply(ctx, a.below, b.below);
    return a;
}

static Quotient quotient_invert(Context *ctx, Quotient a) {
    const DelayedSum above = delayed_simplify(ctx, a.above);
    if (above.terms.count == 0) fail(ctx, ERROR_UNSOLVABLE, "division by zero");
    const Delayed first = extreme(ctx, above, 0, -1);
    Delayed unit = {expr_negate(ctx, first.delay), NULL};
    unit.weight = expr_invert(ctx, first.weight);
    Quotient inverse = {0};
    add_multiple(ctx, &inverse.above, unit, a.below);
    if (above.terms.count == 1) return inverse;
    const Expr *zero = expr_integer(ctx, 0);
    delayed_add(ctx, &inverse.below, zero, zero);
    add_multiple(ctx, &inverse.below, unit, above);
    inverse.below = delayed_simplify(ctx, inverse.below);
    return inverse;
}

static Quotient quotient_raise(Context *ctx, Quotient base, int64_t exponent) {
    if (exponent < 0) return quotient_raise(ctx, quotient_invert(ctx, base), -exponent);
    if (exponent == 1) return base;
    const Quotient half = quotient_raise(ctx, quotient_multiply(ctx, base, base), exponent / 2);
    return exponent % 2 ? quotient_multiply(ctx, half, base) : half;
}

static _Noreturn void refuse(Context *ctx, const Expr *term) {
    fail(ctx, ERROR_INPUT,
         "cannot invert the Laplace transform because of %s: it must be rational in s and in "
         "delays exp(-s*T)",
         expr_describe(ctx, term));
}

/* up*exp(x) + down*exp(-x), for the argument x of a call. */
static Quotient exponentials(Context *ctx, const Expr *call, const Expr *up, const Expr *down) {
    ExprList line = {0};
    if (!expr_polynomial_in(ctx, call->args[0], expr_s(ctx), &line) || line.count > 2 ||
        !coefficients_are_real(ctx, (ExprList){line.items + 1, line.count == 2, 0}))
        refuse(ctx, call);
    const Expr *slope = coefficients_get(ctx, line, 1);
    const Expr *gain = expr_call(ctx, FUNCTION_EXP, coefficients_get(ctx, line, 0));
    const Expr *rising = expr_multiply(ctx, up, gain);
    Quotient q = quotient_of(ctx, expr_negate(ctx, slope), rising);
    if (down) delayed_add(ctx, &q.above, slope, expr_divide(ctx, down, gain));
    return q;
}

static Quotient quotient_of_call(Context *ctx, const Expr *call) {
    const Expr *half = expr_fraction(ctx, 1, 2);
    if (expr_is_call(call, FUNCTION_EXP))
        return exponentials(ctx, call, expr_integer(ctx, 1), NULL);
    const Quotient cosh = exponentials(ctx, call, half, half);
    const Quotient sinh = exponentials(ctx, call, half, expr_negate(ctx, half));
    if (expr_is_call(call, FUNCTION_COSH)) return cosh;
    if (expr_is_call(call, FUNCTION_SINH)) return sinh;
    if (!expr_is_call(call, FUNCTION_TANH)) refuse(ctx, call);
    return quotient_multiply(ctx, sinh, quotient_invert(ctx, cosh));
}

typedef struct {
    bool has_s, has_delay;
    Quotient value; /* where it has a delay */
} Part;

static Quotient operand(Context *ctx, const Walk *walk, const Part *parts, const Expr *e) {
    const Part *part = &parts[walk_index(walk, e)];
    return part->has_delay ? part->value : quotient_of(ctx, expr_integer(ctx, 0), e);
}

static Part read_node(Context *ctx, const Walk *walk, const Part *parts, const Expr *node) {
    Part part = {.has_s = node == expr_s(ctx)};
    for (size_t k = 0; k < node->count; k++) {
        part.has_s |= parts[walk_index(walk, node->args[k])].has_s;
        part.has_delay |= parts[walk_index(walk, node->args[k])].has_delay;
    }
    int64_t exponent = 1;
    if (!part.has_s) return part;
    if (node->kind == EXPR_CALL && node->function < FUNCTION_GROUP)
        return (Part){true, true, quotient_of_call(ctx, node)};
    if (node->kind == EXPR_POWER && !expr_to_int(node->args[1], &exponent)) refuse(ctx, node);
    if (!part.has_delay) return part;
    if (node->kind == EXPR_SUM) {
        const Expr *zero = expr_integer(ctx, 0);
        part.value = quotient_of(ctx, zero, zero);
        for (size_t k = 0; k < node->count; k++)
            part.value = quotient_add(ctx, part.value, operand(ctx, walk, parts, node->args[k]));
        return part;
    }
    part.value = quotient_raise(ctx, operand(ctx, walk, parts, node->args[0]), exponent);
    for (size_t k = 1; node->kind == EXPR_PRODUCT && k < node->count; k++)
        part.value = quotient_multiply(ctx, part.value, operand(ctx, walk, parts, node->args[k]));
    return part;
}

/* Some repeats of the shortest period; and two of the longest, unless that is very much longer. */
static const Expr *usual_length(Context *ctx, DelayedSum below) {
    const Expr *shortest = extreme(ctx, below, 1, -1).delay;
    const Expr *least = expr_multiply(ctx, expr_integer(ctx, DEFAULT_REPEATS), shortest);
    const Expr *most = expr_multiply(ctx, expr_integer(ctx, MOST_DEFAULT_REPEATS), shortest);
    const Expr *two = expr_multiply(ctx, expr_integer(ctx, 2), extreme(ctx, below, 1, 1).delay);
    if (delay_compare(ctx, two, least) < 0) return least;
    return delay_compare(ctx, two, most) < 0 ? two : most;
}

/* Whether the division has gone far enough to leave out the term at this delay. One that passes the
 * last term above the line never ends, so its length can be foreseen. */
static bool is_late(Context *ctx, Quotient q, const Expr *delay, double until) {
    const bool endless = delay_compare(ctx, delay, extreme(ctx, q.above, 0, 1).delay) > 0;
    const Expr *longest = extreme(ctx, q.below, 1, 1).delay;
    if (until > 0 && !delay->has_symbol && !longest->has_symbol) {
        const double left = until - constant_to_complex(ctx, delay).re;
        if (endless) check_length(ctx, left / constant_to_complex(ctx, longest).re);
        return left < 0;
    }
    const Expr *first = extreme(ctx, q.above, 0, -1).delay;
    return endless &&
           delay_compare(ctx, delay, expr_add(ctx, first, usual_length(ctx, q.below))) >= 0;
}

static DelayedSum divide(Context *ctx, Quotient q, double until, const Expr **horizon) {
    DelayedSum result = {0};
    for (DelayedSum rest = delayed_simplify(ctx, q.above); rest.terms.count > 0;) {
        Delayed next = extreme(ctx, rest, 0, -1);
        if (is_late(ctx, q, next.delay, until)) {
            *horizon = next.delay;
            break;
        }
        delayed_add(ctx, &result, next.delay, next.weight);
        next.weight = expr_negate(ctx, next.weight);
        add_multiple(ctx, &rest, next, q.below);
        rest = delayed_simplify(ctx, rest);
    }
    return result;
}

DelayedSum delayed_from_formula(Context *ctx, const Expr *e, double until, const Expr **horizon) {
    const Walk walk = expr_walk(ctx, &e, 1);
    Part *parts = NEW_ARRAY(ctx, Part, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        parts[i] = read_node(ctx, &walk, parts, walk.nodes.items[i]);
    Quotient q = operand(ctx, &walk, parts, e);
    q.above = delayed_simplify(ctx, q.above);
    *horizon = NULL;
    return q.below.terms.count ? divide(ctx, q, until, horizon) : q.above;
}
