/* Signs, for positive values of all symbols. Three means are tried in turn:
 *
 *   structure   a sum of positive terms is positive, a square is not negative, and so on; a
 *               constant is enclosed in a small ball
 *   factoring   which may reveal such a structure
 *   squaring    if a and b*sqrt(r) have opposite signs, a^2 - b^2*r tells which is larger
 *
 * So R - sqrt(R^2 - 4*L) is not shown positive, as its root may be imaginary, but sqrt(R^2 + 4*L) -
 * R is. */
#include "cas/poly/sign.h"

#include "cas/expr/walk.h"
#include "cas/poly/budget.h"
#include "cas/poly/fraction/gather.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

enum {
    MOST_TERMS = 50000,
    MOST_SQUARINGS = 6,
    FIRST_BITS = 96,
    MOST_BITS = 96 << 4,
    TALLEST_CONSTANT = 40
};

static bool is_single(SignSet signs) {
    return signs == SIGN_NEGATIVE || signs == SIGN_ZERO || signs == SIGN_POSITIVE;
}

static SignSet sign_of(int sign) {
    return sign < 0 ? SIGN_NEGATIVE : sign > 0 ? SIGN_POSITIVE : SIGN_ZERO;
}

static SignSet mirror(SignSet a) {
    return (a & (SIGN_ZERO | SIGN_COMPLEX)) | (a & SIGN_NEGATIVE ? SIGN_POSITIVE : 0) |
           (a & SIGN_POSITIVE ? SIGN_NEGATIVE : 0);
}

static SignSet add_signs(SignSet a, SignSet b) {
    const SignSet either = a | b;
    if (either & SIGN_NEGATIVE && either & SIGN_POSITIVE) return either | SIGN_ZERO;
    return (either & ~(SignSet)SIGN_ZERO) | (a & b & SIGN_ZERO);
}

static SignSet multiply_signs(SignSet a, SignSet b) {
    if ((a | b) & SIGN_COMPLEX) return a == SIGN_ZERO || b == SIGN_ZERO ? SIGN_ZERO : SIGN_ANY;
    return (a & SIGN_POSITIVE ? b : 0) | (a & SIGN_NEGATIVE ? mirror(b) : 0) | (a & SIGN_ZERO);
}

static SignSet absolute_signs(SignSet a) {
    return (a & SIGN_ZERO) | (a == SIGN_ZERO ? 0 : SIGN_POSITIVE);
}

static SignSet power_signs(const Expr *exponent, SignSet base, SignSet of_exponent) {
    if ((base | of_exponent) & SIGN_COMPLEX) return SIGN_ANY;
    if (exponent->kind == EXPR_NUMBER && rational_is_integer(*exponent->number))
        return integer_is_odd(exponent->number->numerator) ? base : absolute_signs(base);
    if (base & SIGN_NEGATIVE) return SIGN_ANY;
    return of_exponent == SIGN_POSITIVE ? base : base | SIGN_POSITIVE;
}

static SignSet call_signs(Function function, SignSet x) {
    if (function == FUNCTION_ABS) return absolute_signs(x);
    if (x & SIGN_COMPLEX) return SIGN_ANY;
    switch (function) {
    case FUNCTION_EXP:
    case FUNCTION_COSH: return SIGN_POSITIVE;
    case FUNCTION_LOG: return x & SIGN_NEGATIVE ? SIGN_ANY : SIGN_REAL;
    case FUNCTION_STEP:
        return (x & SIGN_NEGATIVE ? SIGN_ZERO : 0) | (x == SIGN_NEGATIVE ? 0 : SIGN_POSITIVE);
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_TAN:
    case FUNCTION_DELTA: return SIGN_REAL;
    default: return x;
    }
}

/* For a real constant. */
static SignSet enclose(Context *ctx, const Expr *e) {
    for (int64_t bits = FIRST_BITS; bits <= MOST_BITS; bits *= 4) {
        const Ball ball = ball_real_part(constant_enclose((Precision){ctx, bits}, e));
        if (!ball_may_be_zero(ball)) return sign_of(integer_sign(ball.re));
    }
    return SIGN_REAL;
}

static SignSet node_signs(const Walk *walk, const SignSet *known, const Expr *node) {
    if (node->kind == EXPR_NUMBER) return sign_of(rational_sign(*node->number));
    if (!node->count) return node->kind == EXPR_J ? SIGN_ANY : SIGN_POSITIVE;
    SignSet signs = known[walk_index(walk, node->args[0])];
    if (node->kind == EXPR_CALL) return call_signs(node->function, signs);
    for (size_t k = 1; k < node->count; k++) {
        const SignSet next = known[walk_index(walk, node->args[k])];
        signs = node->kind == EXPR_SUM       ? add_signs(signs, next)
                : node->kind == EXPR_PRODUCT ? multiply_signs(signs, next)
                                             : power_signs(node->args[1], signs, next);
    }
    return signs;
}

static SignSet structural_signs(Context *ctx, const Expr *e) {
    const Walk walk = expr_walk(ctx, &e, 1);
    SignSet *known = NEW_ARRAY(ctx, SignSet, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        known[i] = node_signs(&walk, known, node);
        if (known[i] == SIGN_REAL && !node->has_symbol &&
            (node->height <= TALLEST_CONSTANT || node == e))
            known[i] = enclose(ctx, node);
    }
    return known[walk.nodes.count - 1];
}

/* The square root in the terms of a sum that stands highest, or NULL. Of roots of numbers only
 * those beside symbols matter: the others are decided by their normal form and a ball. */
static const Expr *outermost_root(Context *ctx, const Expr *sum) {
    const Expr *root = NULL;
    for (size_t i = 0; i < sum->count; i++) {
        const ExprList factors = expr_factors(ctx, sum->args[i]);
        for (size_t k = 0; k < factors.count; k++) {
            const Expr *factor = factors.items[k];
            if (expr_exponent(ctx, factor) == expr_fraction(ctx, 1, 2) &&
                factor->args[0]->kind != EXPR_NUMBER && (!root || factor->height > root->height))
                root = factor;
        }
    }
    return root;
}

static SignSet find_signs(Context *ctx, const Expr *e, unsigned squarings);

static SignSet signs_by_squaring(Context *ctx, const Expr *sum, unsigned squarings) {
    const Expr *root = outermost_root(ctx, sum);
    if (!root || find_signs(ctx, root->args[0], squarings) != SIGN_POSITIVE) return SIGN_ANY;
    ExprList with_root = {0}, without = {0};
    for (size_t i = 0; i < sum->count; i++) {
        const ExprList factors = expr_factors(ctx, sum->args[i]);
        size_t k = 0;
        while (k < factors.count && factors.items[k] != root) k++;
        if (k < factors.count)
            LIST_PUSH(ctx, with_root, expr_divide(ctx, sum->args[i], root));
        else
            LIST_PUSH(ctx, without, sum->args[i]);
    }
    const Expr *b = expr_sum(ctx, with_root.items, with_root.count);
    const Expr *a = expr_sum(ctx, without.items, without.count);
    const SignSet of_a = find_signs(ctx, a, squarings), of_b = find_signs(ctx, b, squarings);
    if (add_signs(of_a, of_b) != SIGN_REAL) return add_signs(of_a, of_b);
    const Expr *b_square = expr_multiply(ctx, expr_raise(ctx, b, 2), root->args[0]);
    const SignSet excess =
        find_signs(ctx, expr_subtract(ctx, expr_raise(ctx, a, 2), b_square), squarings);
    if (excess == SIGN_POSITIVE) return of_a;
    if (excess == SIGN_NEGATIVE) return of_b;
    return excess == SIGN_ZERO && is_single(of_a) && is_single(of_b) ? SIGN_ZERO : SIGN_REAL;
}

static bool is_symbolic(const Expr *factor, const Expr *unused) {
    (void)unused;
    return factor->has_symbol;
}

/* For a sum of terms that are constants times symbols, such as pi*x - 3*x + 1. */
static SignSet signs_by_coefficients(Context *ctx, const Expr *sum) {
    const Gathered gathered = gather_by(ctx, sum, is_symbolic, NULL);
    SignSet signs = SIGN_ZERO;
    for (size_t i = 0; i < gathered.powers.count; i++)
        signs =
            add_signs(signs, multiply_signs(structural_signs(ctx, gathered.powers.items[i]),
                                            structural_signs(ctx, gathered.coefficients.items[i])));
    return signs;
}

static SignSet factor_signs(Context *ctx, const Expr *factor, unsigned squarings) {
    SignSet signs = structural_signs(ctx, factor);
    if (is_single(signs) || !squarings) return signs;
    if (factor->kind == EXPR_POWER) {
        const Expr *base = factor->args[0], *exponent = factor->args[1];
        return signs & power_signs(exponent, find_signs(ctx, base, squarings - 1),
                                   structural_signs(ctx, exponent));
    }
    if (expr_is_call(factor, FUNCTION_LOG) && signs == SIGN_REAL)
        return signs & find_signs(ctx, expr_subtract(ctx, factor->args[0], expr_integer(ctx, 1)),
                                  squarings - 1);
    if (factor->kind != EXPR_SUM) return signs;
    signs &= signs_by_coefficients(ctx, factor);
    return is_single(signs) ? signs : signs & signs_by_squaring(ctx, factor, squarings - 1);
}

static SignSet find_signs(Context *ctx, const Expr *e, unsigned squarings) {
    const SignSet plain = structural_signs(ctx, e);
    if (is_single(plain)) return plain;
    const ExprList factors = expr_factors(ctx, expr_factor(ctx, e));
    SignSet signs = SIGN_POSITIVE;
    for (size_t i = 0; i < factors.count && signs != SIGN_ANY; i++)
        signs = multiply_signs(signs, factor_signs(ctx, factors.items[i], squarings));
    if (is_single(plain & signs) || factors.count == 1) return plain & signs;
    /* Factors of unknown sign may have a product that shows its own: x^3 + 1. */
    return plain & signs & structural_signs(ctx, expr_cancel(ctx, e));
}

typedef struct {
    const Expr *e;
    SignSet signs;
} Inquiry;

static void inquire(Context *ctx, void *data) {
    Inquiry *inquiry = data;
    inquiry->signs = find_signs(ctx, inquiry->e, MOST_SQUARINGS);
}

SignSet expr_signs(Context *ctx, const Expr *e) {
    if (e->kind == EXPR_NUMBER) return sign_of(rational_sign(*e->number));
    Region *scratch = region_enter(ctx);
    Inquiry inquiry = {e, SIGN_ANY};
    if (!try_within_terms(ctx, MOST_TERMS, inquire, &inquiry))
        inquiry.signs = structural_signs(ctx, e);
    region_free(ctx, scratch);
    return inquiry.signs;
}

bool expr_known_sign(Context *ctx, const Expr *e, int *sign) {
    const SignSet signs = expr_signs(ctx, e);
    if (is_single(signs)) *sign = (signs == SIGN_POSITIVE) - (signs == SIGN_NEGATIVE);
    return is_single(signs);
}

/* The part of a factor's exponent that leaves a square root whole. */
static const Expr *half_outside(Context *ctx, const Expr *factor) {
    const Expr *half = expr_fraction(ctx, 1, 2), *exponent = expr_exponent(ctx, factor);
    if (expr_is_call(factor, FUNCTION_EXP))
        return expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, half, factor->args[0]));
    if (factor->kind == EXPR_NUMBER)
        return expr_sqrt(ctx, expr_has_minus(factor) ? expr_negate(ctx, factor) : factor);
    int64_t n;
    return expr_to_int(exponent, &n) ? expr_raise(ctx, expr_base(factor), n / 2)
                                     : expr_integer(ctx, 1);
}

const Expr *expr_positive_sqrt(Context *ctx, const Expr *e) {
    e = expr_factor(ctx, e);
    if (e->kind == EXPR_NUMBER) return expr_sqrt(ctx, e);
    Region *scratch = region_enter(ctx);
    const ExprList factors = expr_factors(ctx, e);
    ExprList roots = {0};
    for (size_t i = 0; i < factors.count; i++)
        LIST_PUSH(ctx, roots, half_outside(ctx, factors.items[i]));
    const Expr *outside = expr_product(ctx, roots.items, roots.count);
    const Expr *inside = expr_divide(ctx, e, expr_raise(ctx, outside, 2));
    if (inside->digits && expr_coefficient(ctx, inside)->digits) {
        const Expr *unit = expr_integer(ctx, expr_has_minus(inside) ? -1 : 1);
        inside = expr_multiply(ctx, unit, expr_without_coefficient(ctx, inside));
    }
    if (structural_signs(ctx, inside) == SIGN_NEGATIVE) {
        outside = expr_multiply(ctx, outside, expr_j(ctx));
        inside = expr_negate(ctx, inside);
    }
    const Ratio ratio = expr_split_quotient(ctx, inside);
    const bool reciprocal =
        expr_is(ratio.numerator, 1) && structural_signs(ctx, inside) == SIGN_POSITIVE;
    region_free(ctx, scratch);
    if (reciprocal) return expr_divide(ctx, outside, expr_sqrt(ctx, ratio.denominator));
    inside = expr_add(ctx, inside, expr_integer(ctx, 0)); /* opens -(a - b) */
    return expr_multiply(ctx, outside, expr_sqrt(ctx, inside));
}
