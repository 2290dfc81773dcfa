/* Evaluation: the nodes of a walk are a program without jumps, which is run for each point. */
#include "cas/expr/evaluate.h"

#include <math.h>

#include "cas/base/text.h"
#include "cas/expr/walk.h"

struct Evaluator {
    size_t node_count, variable_count;
    const Expr **nodes;
    size_t *operands; /* the places of the arguments of each node in turn */
    size_t *places;   /* by variable: its place, or NOT_FOUND */
    Wide *values;     /* by place; those of constants are filled in once */
};

static Complex times_j(Complex a) {
    return (Complex){-a.im, a.re};
}

static Complex over_j(Complex a) {
    return (Complex){a.im, -a.re};
}

static Complex complex_sinh(Complex a) {
    if (a.im == 0) return (Complex){sinh(a.re), 0};
    return (Complex){sinh(a.re) * cos(a.im), cosh(a.re) * sin(a.im)};
}

static Complex complex_cosh(Complex a) {
    if (a.im == 0) return (Complex){cosh(a.re), 0};
    return (Complex){cosh(a.re) * cos(a.im), sinh(a.re) * sin(a.im)};
}

static Complex complex_tanh(Complex a) {
    const double real = tanh(a.re), imaginary = tan(a.im);
    return complex_divide((Complex){real, imaginary}, (Complex){1, real * imaginary});
}

/* atan(a) = (log(1 + j*a) - log(1 - j*a)) / (2*j). */
static Complex complex_atan(Complex a) {
    if (a.im == 0) return (Complex){atan(a.re), 0};
    const Complex above = complex_log((Complex){1 - a.im, a.re});
    const Complex below = complex_log((Complex){1 + a.im, -a.re});
    return complex_scale(over_j(complex_subtract(above, below)), 0.5);
}

/* Far from the imaginary axis, sinh and cosh are half of one exponential, which may be huge. */
static Wide hyperbolic(Function function, Complex x) {
    const double far = 100;
    if (fabs(x.re) < far)
        return wide_new(function == FUNCTION_SINH ? complex_sinh(x) : complex_cosh(x), 0);
    const double half = x.re < 0 && function == FUNCTION_SINH ? -0.5 : 0.5;
    return wide_multiply((Wide){{half, 0}, 0}, wide_exp(complex_scale(x, x.re < 0 ? -1 : 1)));
}

static Wide call_value(Function function, Wide argument) {
    const Complex x = wide_to_complex(argument);
    switch (function) {
    case FUNCTION_EXP: return wide_exp(x);
    case FUNCTION_LOG: return wide_new(wide_log(argument), 0);
    case FUNCTION_SIN: return wide_new(over_j(complex_sinh(times_j(x))), 0);
    case FUNCTION_COS: return wide_new(complex_cosh(times_j(x)), 0);
    case FUNCTION_TAN: return wide_new(over_j(complex_tanh(times_j(x))), 0);
    case FUNCTION_ATAN: return wide_new(complex_atan(x), 0);
    case FUNCTION_SINH:
    case FUNCTION_COSH: return hyperbolic(function, x);
    case FUNCTION_TANH: return wide_new(complex_tanh(x), 0);
    case FUNCTION_ABS:
        return wide_new((Complex){complex_abs(argument.mantissa), 0}, argument.exponent);
    case FUNCTION_STEP: return (Wide){{argument.mantissa.re >= 0, 0}, 0};
    case FUNCTION_DELTA: return (Wide){{0, 0}, 0};
    default: return argument;
    }
}

static Wide power_value(const Expr *exponent, Wide base, Wide power) {
    if (exponent->kind == EXPR_NUMBER && !exponent->number->numerator.big) {
        const Rational n = *exponent->number;
        if (rational_is_integer(n)) return wide_raise(base, n.numerator.small);
        if (integer_is(n.denominator, 2)) return wide_raise(wide_sqrt(base), n.numerator.small);
    }
    const Complex x = wide_to_complex(power), plain = complex_power(wide_to_complex(base), x);
    if (isnormal(complex_abs(plain)) || complex_abs(base.mantissa) == 0) return wide_new(plain, 0);
    return wide_exp(complex_multiply(x, wide_log(base)));
}

static Wide node_value(const Expr *e, const size_t *operands, const Wide *values) {
    Wide result = values[operands[0]];
    if (e->kind == EXPR_CALL) return call_value(e->function, result);
    if (e->kind == EXPR_POWER) return power_value(e->args[1], result, values[operands[1]]);
    for (size_t k = 1; k < e->count; k++) {
        /* A step that is off silences its factors, even where they are not finite. */
        if (e->kind == EXPR_PRODUCT && expr_is_call(e->args[k], FUNCTION_STEP) &&
            values[operands[k]].mantissa.re == 0)
            return values[operands[k]];
        result = (e->kind == EXPR_SUM ? wide_add : wide_multiply)(result, values[operands[k]]);
    }
    return result;
}

static Wide leaf_value(Context *ctx, const Expr *e) {
    int exponent = 0;
    Complex value = {e->kind == EXPR_PI ? PI : 0, e->kind == EXPR_J};
    if (e->kind == EXPR_NUMBER) value.re = rational_split(ctx, *e->number, &exponent);
    const Wide wide = {value, exponent};
    return isnormal(ldexp(value.re, exponent)) ? wide_new(wide_to_complex(wide), 0) : wide;
}

static void require_values(Context *ctx, const Walk *walk, const Evaluator *evaluator) {
    bool *given = NEW_ARRAY(ctx, bool, walk->nodes.count);
    for (size_t i = 0; i < evaluator->variable_count; i++)
        if (evaluator->places[i] != NOT_FOUND) given[evaluator->places[i]] = true;
    ExprList missing = {0};
    for (size_t i = 0; i < walk->nodes.count; i++)
        if (walk->nodes.items[i]->kind == EXPR_SYMBOL && !given[i])
            LIST_PUSH(ctx, missing, walk->nodes.items[i]);
    if (missing.count == 0) return;
    expr_sort(ctx, missing.items, missing.count);
    StringList names = {0};
    for (size_t i = 0; i < missing.count; i++) LIST_PUSH(ctx, names, missing.items[i]->name);
    fail(ctx, ERROR_INPUT, "this needs numbers, but %s %s no value; give one with --set %s=...",
         string_enumerate(ctx, names, "and"), names.count == 1 ? "has" : "have", names.items[0]);
}

Evaluator *evaluator_new(Context *ctx, const Expr *e, const Expr *const *variables, size_t count) {
    const Walk walk = expr_walk(ctx, &e, 1);
    Evaluator *evaluator = NEW(ctx, Evaluator);
    evaluator->node_count = walk.nodes.count;
    evaluator->variable_count = count;
    evaluator->nodes = walk.nodes.items;
    evaluator->places = NEW_ARRAY(ctx, size_t, count);
    evaluator->values = NEW_ARRAY(ctx, Wide, walk.nodes.count);
    for (size_t i = 0; i < count; i++) evaluator->places[i] = walk_index(&walk, variables[i]);
    require_values(ctx, &walk, evaluator);
    IndexList operands = {0};
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        if (node->count == 0) evaluator->values[i] = leaf_value(ctx, node);
        for (size_t k = 0; k < node->count; k++)
            LIST_PUSH(ctx, operands, walk_index(&walk, node->args[k]));
    }
    evaluator->operands = operands.items;
    return evaluator;
}

Wide evaluator_run_wide(Evaluator *evaluator, const Complex *values) {
    for (size_t i = 0; i < evaluator->variable_count; i++)
        if (evaluator->places[i] != NOT_FOUND)
            evaluator->values[evaluator->places[i]] = wide_new(values[i], 0);
    const size_t *operands = evaluator->operands;
    for (size_t i = 0; i < evaluator->node_count; i++) {
        const Expr *node = evaluator->nodes[i];
        if (node->count == 0) continue;
        evaluator->values[i] = node_value(node, operands, evaluator->values);
        operands += node->count;
    }
    return evaluator->values[evaluator->node_count - 1];
}

Complex evaluator_run(Evaluator *evaluator, const Complex *values) {
    return wide_to_complex(evaluator_run_wide(evaluator, values));
}

Complex expr_evaluate(Context *ctx, const Expr *e) {
    if (e->kind == EXPR_NUMBER) return (Complex){rational_to_double(ctx, *e->number), 0};
    Region *scratch = region_enter(ctx);
    const Complex no_values = {0, 0};
    const Complex value = evaluator_run(evaluator_new(ctx, e, NULL, 0), &no_values);
    region_free(ctx, scratch);
    return value;
}
