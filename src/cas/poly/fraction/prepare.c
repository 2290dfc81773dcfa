/* Normal forms inside calls and roots, from the innermost outwards, so that sin(2*(x + 1)) and
 * sin(2*x + 2) become one node and hence one variable. */
#include "cas/poly/fraction/gather.h"
#include "cas/poly/fraction/ring.h"

static const Expr *write_quotient(Context *ctx, const Ring *ring, Fraction f, bool signed_apart) {
    const Ratio ratio = ring_write_expanded(ctx, ring, f);
    return expr_divide(ctx, signed_apart ? pull_sign(ctx, ratio.numerator) : ratio.numerator,
                       ratio.denominator);
}

static const Expr *cancel_prepared(Context *ctx, const Expr *e) {
    Ring *ring = ring_of_prepared(ctx, &e, 1, AIM_CANONICAL);
    return write_quotient(ctx, ring, ring_settle(ctx, ring, *ring_evaluate(ctx, ring)), true);
}

/* Turns 2*(a + b) into 2*a + 2*b. */
static const Expr *distribute_number(Context *ctx, const Expr *e) {
    return expr_add(ctx, e, expr_integer(ctx, 0));
}

/* Lowest terms, but with each power of the variables over a denominator of its own, as in
 * w*t + pi/4 or t - a/b. */
const Expr *argument_form(Context *ctx, const Expr *e) {
    if (!e->height) return e;
    Region *scratch = region_enter(ctx);
    e = distribute_number(ctx, cancel_prepared(ctx, e));
    const Ratio ratio = expr_split_quotient(ctx, e);
    const Gathered above = gather_terms(ctx, distribute_number(ctx, ratio.numerator), NULL);
    const Gathered below = gather_terms(ctx, ratio.denominator, NULL);
    if (below.powers.count == 1 && expr_is(below.powers.items[0], 1)) {
        for (size_t i = 0; i < above.powers.count; i++) {
            const Expr *coefficient =
                expr_divide(ctx, above.coefficients.items[i], ratio.denominator);
            above.powers.items[i] =
                expr_multiply(ctx, cancel_prepared(ctx, coefficient), above.powers.items[i]);
        }
        e = distribute_number(ctx, expr_sum(ctx, above.powers.items, above.powers.count));
    }
    region_free(ctx, scratch);
    return e;
}

/* Takes out the terms whose exponential is algebraic: exp(x + j*pi + 2*log(y)) is -y^2*exp(x). */
static const Expr *prepare_exponential(Context *ctx, const Expr *argument) {
    const ExprList terms = expr_terms(ctx, argument);
    ExprList factors = {0}, kept = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *term = terms.items[i], *rest = expr_without_coefficient(ctx, term);
        const Expr *factor = expr_is_call(rest, FUNCTION_LOG)
                                 ? expr_power(ctx, rest->args[0], expr_coefficient(ctx, term))
                                 : expr_call(ctx, FUNCTION_EXP, term);
        if (expr_is_call(factor, FUNCTION_EXP) && factor->args[0] == term)
            LIST_PUSH(ctx, kept, term);
        else
            LIST_PUSH(ctx, factors, factor);
    }
    LIST_PUSH(ctx, factors, expr_call(ctx, FUNCTION_EXP, expr_sum(ctx, kept.items, kept.count)));
    return expr_product(ctx, factors.items, factors.count);
}

static const Expr *prepare_call(Context *ctx, const Expr *call) {
    const Expr *args[] = {argument_form(ctx, call->args[0]), call->args[call->count - 1]};
    const Function function = call->function;
    if (function == FUNCTION_EXP) return prepare_exponential(ctx, args[0]);
    const bool symmetric =
        function != FUNCTION_LOG && function != FUNCTION_STEP && call->count == 1;
    if (symmetric) args[0] = pull_sign(ctx, args[0]);
    return expr_rebuild(ctx, call, args);
}

/* Where a and b^2 are rational, and so is d = sqrt(a^2 - b^2), the root of a + b is that of
 * (a + d)/2 plus or minus that of (a - d)/2. Returns NULL for anything else. */
static const Expr *denest(Context *ctx, const Expr *radicand) {
    if (radicand->kind != EXPR_SUM || radicand->count != 2 || radicand->digits) return NULL;
    const Expr *a = radicand->args[0], *b = radicand->args[1], *square = expr_raise(ctx, b, 2);
    if (a->kind != EXPR_NUMBER || square->kind != EXPR_NUMBER) return NULL;
    if (expr_has_minus(a) && !expr_has_minus(square)) return NULL;
    const Expr *d = expr_sqrt(ctx, expr_subtract(ctx, expr_raise(ctx, a, 2), square));
    if (d->kind != EXPR_NUMBER) return NULL;
    const Expr *two = expr_integer(ctx, 2);
    const Expr *first = expr_sqrt(ctx, expr_divide(ctx, expr_add(ctx, a, d), two));
    const Expr *second = expr_sqrt(ctx, expr_divide(ctx, expr_subtract(ctx, a, d), two));
    return expr_has_minus(b) ? expr_subtract(ctx, first, second) : expr_add(ctx, first, second);
}

/* A positive number comes out of a root, so that sqrt(4*x + 4) meets sqrt(x + 1). */
static const Expr *prepare_root(Context *ctx, const Expr *base, const Expr *exponent) {
    Ring *ring = ring_of_prepared(ctx, &base, 1, AIM_CANONICAL);
    Fraction f = ring_expand(ctx, ring, ring_settle(ctx, ring, *ring_evaluate(ctx, ring)));
    const Expr *whole = distribute_number(ctx, write_quotient(ctx, ring, f, false));
    if (exponent->kind != EXPR_NUMBER || ring->digits || !whole->height)
        return expr_power(ctx, whole, exponent);
    const Expr *root = integer_is(exponent->number->denominator, 2) ? denest(ctx, whole) : NULL;
    if (root) return expr_power(ctx, root, expr_add(ctx, exponent, exponent));
    const Expr *size = expr_number(ctx, rational_abs(f.scale));
    f.scale = rational_of(rational_sign(f.scale));
    const Expr *rest = expr_power(ctx, write_quotient(ctx, ring, f, false), exponent);
    return expr_multiply(ctx, expr_power(ctx, size, exponent), rest);
}

static const Expr *prepare_denominator(Context *ctx, const Expr *base, const Expr *exponent) {
    Ring *ring = ring_of_prepared(ctx, &base, 1, AIM_EXPANDED);
    return expr_power(ctx, ring_write_terms(ctx, ring, *ring_evaluate(ctx, ring)), exponent);
}

static bool needs_preparing(const Expr *node, Aim aim) {
    if (node->height <= 1) return false;
    const Role role = ring_role(node, aim);
    return role == ROLE_LEAF ||
           (role == ROLE_POWER && aim == AIM_EXPANDED && expr_has_minus(node->args[1]));
}

static const Expr *prepare_node(Context *ctx, const Expr *node, const void *data) {
    if (!needs_preparing(node, *(const Aim *)data)) return node;
    Region *scratch = region_enter(ctx);
    int64_t n;
    if (node->kind == EXPR_CALL)
        node = prepare_call(ctx, node);
    else if (expr_to_int(node->args[1], &n))
        node = prepare_denominator(ctx, node->args[0], node->args[1]);
    else
        node = prepare_root(ctx, node->args[0], argument_form(ctx, node->args[1]));
    region_free(ctx, scratch);
    return node;
}

Ring *ring_new(Context *ctx, const Expr *const *formulas, size_t count, Aim aim) {
    Ring *ring = ring_of_prepared(ctx, formulas, count, aim);
    bool ready = true;
    for (size_t i = 0; ready && i < ring->walk.nodes.count; i++)
        ready = !needs_preparing(ring->walk.nodes.items[i], aim);
    if (ready) return ring;
    const Expr **prepared = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t i = 0; i < count; i++)
        prepared[i] = expr_rewrite(ctx, formulas[i], prepare_node, &aim);
    return ring_of_prepared(ctx, prepared, count, aim);
}
