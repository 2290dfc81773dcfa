/* Deciding whether a formula is zero. An image other than 0 says no, in one pass over the DAG. An
 * image of 0 says that it very likely is, and multiplying out confirms that.
 *
 * Since only the verdict is wanted, the formula may first be rewritten in a way that nobody would
 * like to read: circular and hyperbolic functions become exponentials, so that all their identities
 * follow from exp(a)*exp(b) = exp(a + b). */
#include "cas/poly/budget.h"
#include "cas/poly/fraction/coprime.h"
#include "cas/poly/fraction/ring.h"
#include "cas/poly/sign.h"

/* The terms that a second look may spend, after the image has said no. */
enum { SECOND_LOOK_TERMS = 5000 };

static const Expr *logarithm_of_number(Context *ctx, Rational number) {
    IntegerList basis = {0};
    coprime_add_finely(ctx, &basis, number.numerator);
    coprime_add_finely(ctx, &basis, number.denominator);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, basis.count);
    for (size_t i = 0; i < basis.count; i++) {
        const Expr *element = expr_number(ctx, rational_from_integer(basis.items[i]));
        const Expr *times = expr_integer(ctx, coprime_exponent(ctx, number, basis.items[i]));
        terms[i] = expr_multiply(ctx, times, expr_call(ctx, FUNCTION_LOG, element));
    }
    return expr_sum(ctx, terms, basis.count);
}

static bool is_positive_number(const Expr *e) {
    return e->kind == EXPR_NUMBER && !e->digits && rational_sign(*e->number) > 0;
}

/* sinh, cosh or tanh of unit*x; the odd ones are divided by the unit, which is 1 or j. */
static const Expr *by_exponentials(Context *ctx, Function hyperbolic, const Expr *x,
                                   const Expr *unit) {
    const Expr *rising = expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, unit, x));
    const Expr *falling = expr_invert(ctx, rising), *two = expr_integer(ctx, 2);
    const Expr *even = expr_add(ctx, rising, falling);
    if (hyperbolic == FUNCTION_COSH) return expr_divide(ctx, even, two);
    const Expr *odd = expr_divide(ctx, expr_subtract(ctx, rising, falling), unit);
    return expr_divide(ctx, odd, hyperbolic == FUNCTION_SINH ? two : even);
}

static const Expr *exponential_rule(Context *ctx, const Expr *node, const void *data) {
    (void)data;
    if (node->kind == EXPR_POWER && is_positive_number(node->args[0]) &&
        node->args[1]->has_symbol) {
        const Expr *logarithm = logarithm_of_number(ctx, *node->args[0]->number);
        return expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, node->args[1], logarithm));
    }
    if (node->kind != EXPR_CALL) return node;
    const Expr *x = node->args[0];
    switch (node->function) {
    case FUNCTION_SIN: return by_exponentials(ctx, FUNCTION_SINH, x, expr_j(ctx));
    case FUNCTION_COS: return by_exponentials(ctx, FUNCTION_COSH, x, expr_j(ctx));
    case FUNCTION_TAN: return by_exponentials(ctx, FUNCTION_TANH, x, expr_j(ctx));
    case FUNCTION_SINH:
    case FUNCTION_COSH:
    case FUNCTION_TANH: return by_exponentials(ctx, node->function, x, expr_integer(ctx, 1));
    case FUNCTION_LOG: return is_positive_number(x) ? logarithm_of_number(ctx, *x->number) : node;
    default: return node;
    }
}

static bool has_calls(const Ring *ring) {
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        if (variable->multiplier || variable->base->height) return true;
    }
    return false;
}

/* Whether a variable has relations that the ring lacks, but that the constructors may apply once
 * the formula is multiplied out: abs(x)^2 = x^2, exp(j*pi/5)^5 = -1, joined exponents. */
static bool has_hidden_relations(const Ring *ring) {
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *v = &ring->variables.items[k];
        if (k && v->multiplier && v->multiplier == v[-1].multiplier) return true;
        if (v->multiplier
                ? v->multiplier->height > 2 || !v->multiplier->has_symbol
                : expr_is_call(v->base, FUNCTION_ABS) || expr_is_call(v->base, FUNCTION_STEP))
            return true;
    }
    return false;
}

static bool has_compound_radicand(const Ring *ring) {
    for (size_t k = 0; k < ring->variables.count; k++)
        if (ring->variables.items[k].index && ring->variables.items[k].base->height) return true;
    return false;
}

static void cancel_twice(Context *ctx, void *data) {
    const Expr **e = data;
    *e = expr_cancel(ctx, expr_cancel(ctx, *e));
}

static bool decide(Context *ctx, const Expr *given) {
    Ring *ring = ring_of_prepared(ctx, &given, 1, AIM_CANONICAL);
    const Expr *e = given;
    if (has_calls(ring)) {
        e = expr_rewrite(ctx, e, exponential_rule, NULL);
        ring = ring_new(ctx, &e, 1, AIM_CANONICAL);
    }
    RingPoint point;
    if (!ring_find_point(ctx, ring, 0, &point) || !point.nodes[ring->walk.nodes.count - 1]) {
        const Fraction f = *ring_evaluate(ctx, ring);
        /* Only radicals that depend on one another let a product vanish without a factor doing so.
         */
        if (fraction_is_zero(has_compound_radicand(ring) ? ring_expand(ctx, ring, f) : f))
            return true;
    }
    if (has_hidden_relations(ring) && try_within_terms(ctx, SECOND_LOOK_TERMS, cancel_twice, &e) &&
        expr_is(e, 0))
        return true;
    return !given->has_symbol && has_compound_radicand(ring) && expr_signs(ctx, given) == SIGN_ZERO;
}

bool expr_is_zero(Context *ctx, const Expr *e) {
    if (!e->height) return e->kind == EXPR_NUMBER && rational_sign(*e->number) == 0;
    Region *scratch = region_enter(ctx);
    const bool zero = decide(ctx, e);
    region_free(ctx, scratch);
    return zero;
}
