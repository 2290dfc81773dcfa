/* Making a call of a function: its symmetry, and the points where its value is known exactly. */
#include <float.h>
#include <math.h>

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/store.h"

typedef enum { PARITY_NONE, PARITY_ODD, PARITY_EVEN } Parity;

static const struct {
    const char *name;
    Parity parity;
} functions[] = {
    [FUNCTION_NONE] = {"", PARITY_NONE},       [FUNCTION_EXP] = {"exp", PARITY_NONE},
    [FUNCTION_LOG] = {"log", PARITY_NONE},     [FUNCTION_SIN] = {"sin", PARITY_ODD},
    [FUNCTION_COS] = {"cos", PARITY_EVEN},     [FUNCTION_TAN] = {"tan", PARITY_ODD},
    [FUNCTION_ATAN] = {"atan", PARITY_ODD},    [FUNCTION_SINH] = {"sinh", PARITY_ODD},
    [FUNCTION_COSH] = {"cosh", PARITY_EVEN},   [FUNCTION_TANH] = {"tanh", PARITY_ODD},
    [FUNCTION_ABS] = {"abs", PARITY_EVEN},     [FUNCTION_STEP] = {"u", PARITY_NONE},
    [FUNCTION_DELTA] = {"delta", PARITY_EVEN}, [FUNCTION_GROUP] = {"", PARITY_NONE},
    [FUNCTION_EXPANSION] = {"", PARITY_NONE},
};

const char *function_name(Function function) {
    return functions[function].name;
}

Function function_find(const char *name) {
    for (Function f = FUNCTION_EXP; f <= FUNCTION_DELTA; f++)
        if (string_equal(functions[f].name, name)) return f;
    return FUNCTION_NONE;
}

static const Expr *make_call(Context *ctx, Function function, const Expr *const *args,
                             size_t count) {
    return store_intern(
        ctx, &(Blueprint){.kind = EXPR_CALL, .function = function, .args = args, .count = count});
}

/* The sign of a product of numbers, pi and their powers; 0 for anything else. */
static int constant_sign(const Expr *e) {
    if (e->has_symbol || !e->is_real) return 0;
    if (e->kind == EXPR_NUMBER) return rational_sign(*e->number);
    if (e->kind == EXPR_POWER) return e->args[0]->height == 0 && constant_sign(e->args[0]) > 0;
    if (e->kind != EXPR_PRODUCT) return e->kind == EXPR_PI || expr_is_call(e, FUNCTION_EXP);
    int sign = 1;
    for (size_t i = 0; i < e->count; i++) sign *= constant_sign(e->args[i]);
    return sign;
}

/* Angles are counted in twelfths of pi, from 0 to 23. */
enum { QUARTER_TURN = 6, HALF_TURN = 12, FULL_TURN = 24 };

/* Whether x is `unit` times an angle of 30 or 45 degrees, or a multiple of those. */
static bool is_school_angle(Context *ctx, const Expr *x, const Expr *unit, int64_t *angle) {
    if (x->digits || (!expr_is(x, 0) && expr_without_coefficient(ctx, x) != unit)) return false;
    const Rational count =
        rational_multiply(ctx, *expr_coefficient(ctx, x)->number, rational_of(HALF_TURN));
    if (!rational_is_integer(count)) return false;
    *angle = integer_modulo(ctx, count.numerator, integer_of(FULL_TURN)).small;
    return *angle % 2 == 0 || *angle % 3 == 0;
}

/* The sines of 0, 30, 45, 60 and 90 degrees are sqrt(0/4), sqrt(1/4), ... sqrt(4/4). */
static const Expr *school_sine(Context *ctx, int64_t angle) {
    if (angle >= HALF_TURN) return expr_negate(ctx, school_sine(ctx, angle - HALF_TURN));
    if (angle > QUARTER_TURN) angle = HALF_TURN - angle;
    const int64_t quarters = angle == 0 ? 0 : angle == QUARTER_TURN ? 4 : angle - 1;
    return expr_sqrt(ctx, expr_fraction(ctx, quarters, 4));
}

/* The rules below return NULL where they know nothing. */

static const Expr *trigonometric(Context *ctx, Function function, const Expr *x) {
    int64_t angle;
    if (x->has_symbol || !is_school_angle(ctx, x, expr_pi(ctx), &angle)) return NULL;
    const Expr *sine = school_sine(ctx, angle), *cosine = school_sine(ctx, angle + QUARTER_TURN);
    return function == FUNCTION_SIN   ? sine
           : function == FUNCTION_COS ? cosine
                                      : expr_divide(ctx, sine, cosine);
}

static const Expr *exponential(Context *ctx, const Expr *x) {
    int64_t angle;
    if (expr_is_call(x, FUNCTION_LOG)) return x->args[0];
    if (x->kind == EXPR_PRODUCT && expr_without_coefficient(ctx, x)->kind == EXPR_SUM)
        return expr_call(ctx, FUNCTION_EXP, expr_add(ctx, x, expr_integer(ctx, 0)));
    if (x->has_symbol) return NULL;
    const Expr *j = expr_j(ctx);
    if (!is_school_angle(ctx, x, expr_multiply(ctx, j, expr_pi(ctx)), &angle)) return NULL;
    const Expr *cosine = school_sine(ctx, angle + QUARTER_TURN);
    return expr_add(ctx, cosine, expr_multiply(ctx, j, school_sine(ctx, angle)));
}

static const Expr *logarithm(Context *ctx, const Expr *x) {
    if (expr_is(x, 0)) fail(ctx, ERROR_UNSOLVABLE, "log(0) has no value");
    if (expr_is(x, 1)) return expr_integer(ctx, 0);
    return expr_is_call(x, FUNCTION_EXP) && x->is_real ? x->args[0] : NULL;
}

static const Expr *arctangent(Context *ctx, const Expr *x) {
    static const int64_t angles[] = {0, 2, 3, 4};
    for (size_t i = 0; i < COUNT_OF(angles) && !x->has_symbol; i++) {
        const Expr *angle =
            expr_multiply(ctx, expr_fraction(ctx, angles[i], HALF_TURN), expr_pi(ctx));
        if (trigonometric(ctx, FUNCTION_TAN, angle) == x) return angle;
    }
    return NULL;
}

/* x has no minus sign in front. */
static const Expr *absolute(Context *ctx, const Expr *x) {
    if (expr_is(x, 0) || constant_sign(x) > 0 || expr_is_call(x, FUNCTION_ABS)) return x;
    if (x->is_real && expr_is_call(x, FUNCTION_EXP)) return x;
    if (x->kind == EXPR_J) return expr_integer(ctx, 1);
    if (x->kind != EXPR_PRODUCT || x->args[0]->kind != EXPR_NUMBER) return NULL;
    return expr_multiply(ctx, x->args[0],
                         expr_call(ctx, FUNCTION_ABS, expr_without_coefficient(ctx, x)));
}

static const Expr *known_value(Context *ctx, Function function, const Expr *x) {
    switch (function) {
    case FUNCTION_EXP: return exponential(ctx, x);
    case FUNCTION_LOG: return logarithm(ctx, x);
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_TAN: return trigonometric(ctx, function, x);
    case FUNCTION_ATAN: return arctangent(ctx, x);
    case FUNCTION_SINH:
    case FUNCTION_TANH: return expr_is(x, 0) ? x : NULL;
    case FUNCTION_COSH: return expr_is(x, 0) ? expr_integer(ctx, 1) : NULL;
    case FUNCTION_ABS: return absolute(ctx, x);
    case FUNCTION_STEP:
        return expr_is(x, 0) || constant_sign(x) ? expr_integer(ctx, constant_sign(x) >= 0) : NULL;
    case FUNCTION_DELTA: return constant_sign(x) ? expr_integer(ctx, 0) : NULL;
    case FUNCTION_GROUP: return x->kind == EXPR_SUM || x->kind == EXPR_PRODUCT ? NULL : x;
    default: return NULL;
    }
}

/* A function of a rounded number is a rounded number, where a double can hold it. */
static const Expr *rounded_value(Context *ctx, const Expr *call) {
    if (call->args[0]->kind != EXPR_NUMBER || !call->digits || call->digits > DBL_DIG) return call;
    const Complex value = expr_evaluate(ctx, call);
    if (value.im != 0 || !isnormal(value.re)) return call;
    return expr_trusted_to(ctx, rational_from_double(ctx, value.re), call->digits);
}

const Expr *expr_call(Context *ctx, Function function, const Expr *argument) {
    const Parity parity = functions[function].parity;
    if (parity != PARITY_NONE && expr_has_minus(argument)) {
        const Expr *mirrored = expr_call(ctx, function, expr_negate(ctx, argument));
        return parity == PARITY_ODD ? expr_negate(ctx, mirrored) : mirrored;
    }
    const Expr *known = known_value(ctx, function, argument);
    return known ? known : rounded_value(ctx, make_call(ctx, function, &argument, 1));
}

const Expr *expr_delta(Context *ctx, const Expr *argument, unsigned derivative) {
    if (derivative == 0 || constant_sign(argument)) return expr_call(ctx, FUNCTION_DELTA, argument);
    const Expr *const args[] = {argument, expr_integer(ctx, derivative)};
    return make_call(ctx, FUNCTION_DELTA, args, 2);
}

const Expr *expr_group(Context *ctx, const Expr *a) {
    return expr_call(ctx, FUNCTION_GROUP, a);
}
