/* Evaluating a formula in ball arithmetic. Everything comes down to exp and log:
 *
 *     pi = im log(-1)      cos(x) = (exp(j*x) + exp(-j*x))/2      x^y = exp(y*log(x)) */
#include "cas/roots/constant.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"

enum { GUARD_BITS = 32, ZERO_BITS = 3000, DOUBLE_BITS = 64, LONG_BITS = 64 };

static Ball over_j(Ball a) {
    return ball_negate(ball_times_j(a));
}

/* cosh(x) for sign 1, and sinh(x) for sign -1. */
static Ball hyperbolic(Precision p, Ball x, int sign) {
    const Ball down = ball_exp(p, ball_negate(x));
    return ball_shift(ball_add(p, ball_exp(p, x), sign > 0 ? down : ball_negate(down)), -1);
}

static Ball hyperbolic_tangent(Precision p, Ball x) {
    const Ball sine = hyperbolic(p, x, -1);
    return ball_divide(p, sine, hyperbolic(p, x, 1));
}

static Ball arc_tangent(Precision p, Ball x) {
    const Ball up = ball_log(p, ball_add(p, ball_of(1), ball_times_j(x)));
    const Ball down = ball_log(p, ball_subtract(p, ball_of(1), ball_times_j(x)));
    return ball_shift(over_j(ball_subtract(p, up, down)), -1);
}

static Ball modulus(Precision p, Ball x) {
    if (integer_sign(x.im) == 0) return integer_sign(x.re) < 0 ? ball_negate(x) : x;
    return ball_exp(p, ball_real_part(ball_log(p, x)));
}

static Ball enclose_call(Precision p, Function function, Ball x) {
    switch (function) {
    case FUNCTION_EXP: return ball_exp(p, x);
    case FUNCTION_LOG: return ball_log(p, x);
    case FUNCTION_SIN: return over_j(hyperbolic(p, ball_times_j(x), -1));
    case FUNCTION_COS: return hyperbolic(p, ball_times_j(x), 1);
    case FUNCTION_TAN: return over_j(hyperbolic_tangent(p, ball_times_j(x)));
    case FUNCTION_ATAN: return arc_tangent(p, x);
    case FUNCTION_SINH: return hyperbolic(p, x, -1);
    case FUNCTION_COSH: return hyperbolic(p, x, 1);
    case FUNCTION_TANH: return hyperbolic_tangent(p, x);
    case FUNCTION_ABS: return modulus(p, x);
    case FUNCTION_STEP: return ball_of(integer_sign(x.re) >= 0 || ball_may_be_zero(x));
    case FUNCTION_DELTA: return ball_of(0);
    default: return x;
    }
}

static Ball enclose_node(Precision p, const Expr *e, const Walk *walk, const Ball *values) {
    if (e->kind == EXPR_NUMBER) return ball_from_rational(p, *e->number);
    if (e->kind == EXPR_J) return ball_times_j(ball_of(1));
    if (e->kind == EXPR_PI) return ball_imaginary_part(ball_log(p, ball_of(-1)));
    if (e->kind == EXPR_SYMBOL) fail(p.ctx, ERROR_INPUT, "give a value for %s", e->name);
    Ball value = values[walk_index(walk, e->args[0])];
    if (e->kind == EXPR_CALL) return enclose_call(p, (Function)e->function, value);
    for (size_t i = 1; i < e->count; i++) {
        const Ball next = values[walk_index(walk, e->args[i])];
        int64_t whole;
        if (e->kind == EXPR_SUM)
            value = ball_add(p, value, next);
        else if (e->kind == EXPR_PRODUCT)
            value = ball_multiply(p, value, next);
        else if (expr_to_int(e->args[i], &whole))
            value = ball_raise(p, value, whole);
        else
            value = ball_exp(p, ball_multiply(p, next, ball_log(p, value)));
    }
    return value;
}

Ball *constants_enclose(Precision p, ExprList constants) {
    const Walk walk = expr_walk(p.ctx, constants.items, constants.count);
    Ball *values = NEW_ARRAY(p.ctx, Ball, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        values[i] = enclose_node(p, walk.nodes.items[i], &walk, values);
    Ball *results = NEW_ARRAY(p.ctx, Ball, constants.count);
    for (size_t i = 0; i < constants.count; i++)
        results[i] = values[walk_index(&walk, constants.items[i])];
    return results;
}

Ball constant_enclose(Precision p, const Expr *e) {
    Region *scratch = region_enter(p.ctx);
    return ball_keep(p.ctx, scratch, *constants_enclose(p, (ExprList){&e, 1, 0}));
}

/* Real operands keep the imaginary part of a centre at 0, which spares the search for it. */
Ball constant_resolve(Context *ctx, const Expr *e, int64_t bits) {
    const bool has_j = expr_contains(ctx, e, expr_j(ctx));
    for (Precision p = {ctx, bits + GUARD_BITS};; p.bits *= 2) {
        Ball a = constant_enclose(p, e);
        const bool re_known = ball_accuracy(ball_real_part(a)) >= (double)bits;
        const bool im_known = ball_accuracy(ball_imaginary_part(a)) >= (double)bits;
        if (re_known && (im_known || (!has_j && integer_sign(a.im) == 0))) return a;
        if (p.bits < bits + ZERO_BITS) continue;
        if (!re_known && !im_known && wide_log2(a.radius) > 0)
            fail(ctx, ERROR_UNSOLVABLE, "%s has no finite value that can be worked out",
                 expr_describe(ctx, e));
        if (ball_may_be_zero(ball_real_part(a))) a.re = integer_of(0);
        if (ball_may_be_zero(ball_imaginary_part(a))) a.im = integer_of(0);
        return a;
    }
}

Complex constant_to_complex(Context *ctx, const Expr *e) {
    if (e->kind == EXPR_NUMBER) return (Complex){rational_to_double(ctx, *e->number), 0};
    return wide_to_complex(ball_centre(constant_resolve(ctx, e, DOUBLE_BITS)));
}

bool formula_sign(Context *ctx, const Expr *e, int *sign) {
    if (e->kind == EXPR_NUMBER) {
        *sign = rational_sign(*e->number);
        return true;
    }
    if (e->has_symbol) return expr_known_sign(ctx, e, sign);
    const Ball value = constant_resolve(ctx, e, GUARD_BITS);
    *sign = integer_sign(value.re);
    return integer_sign(value.im) == 0;
}

bool formula_has_sign(Context *ctx, const Expr *e, int sign) {
    int found;
    return formula_sign(ctx, e, &found) && found == sign;
}

int64_t bits_for_digits(unsigned digits) {
    return (int64_t)digits * 10 / 3 + GUARD_BITS;
}

const Expr *ball_round(Context *ctx, Ball a, unsigned digits) {
    if (integer_sign(a.re) == 0) return expr_integer(ctx, 0);
    return expr_rounded(ctx, ball_to_rational(ctx, a), digits);
}

static const Expr *unround_number(Context *ctx, const Expr *node, const void *data) {
    (void)data;
    return node->kind == EXPR_NUMBER ? expr_number(ctx, *node->number) : node;
}

const Expr *formula_unround(Context *ctx, const Expr *e) {
    return e->digits ? expr_rewrite(ctx, e, unround_number, NULL) : e;
}

/* Exponents stay exact, and so do the plain signs of terms. */
static const Expr *round_coefficient(Context *ctx, const Expr *node, const void *data) {
    if (node->kind != EXPR_SUM && node->kind != EXPR_PRODUCT) return node;
    if (node->args[0]->kind != EXPR_NUMBER || expr_is(node->args[0], -1)) return node;
    const Expr **args = COPY_ARRAY(ctx, const Expr *, node->args, node->count);
    args[0] = expr_rounded(ctx, *args[0]->number, *(const unsigned *)data);
    return expr_rebuild(ctx, node, args);
}

const Expr *formula_round(Context *ctx, const Expr *e, unsigned digits) {
    if (digits == 0) return e;
    if (e->has_symbol) return expr_rewrite(ctx, e, round_coefficient, &digits);
    const Ball value = constant_resolve(ctx, e, bits_for_digits(digits));
    const Expr *im = ball_round(ctx, ball_imaginary_part(value), digits);
    const Expr *turned = expr_multiply(ctx, expr_j(ctx), im);
    return expr_add(ctx, ball_round(ctx, value, digits), turned);
}

const Expr *constant_shorten(Context *ctx, const Expr *e, unsigned digits) {
    const bool is_long = e->kind == EXPR_NUMBER && integer_bits(e->number->denominator) > LONG_BITS;
    return is_long ? formula_round(ctx, e, digits) : e;
}
