#include "cas/system/system.h"

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/system/stability.h"

/* (s - 1)/(s^2 - 1) looks stable in lowest terms, but whatever was built that way is not. */
static void warn_of_hidden_modes(Context *ctx, const Expr *formula, ExprList kept) {
    const Expr *s = expr_s(ctx);
    const Ratio written = expr_split_quotient(ctx, formula);
    ExprList below = {0};
    if (!expr_polynomial_in(ctx, written.denominator, s, &below) || below.count <= kept.count)
        return;
    const CoefficientDivision lost = coefficients_divide(ctx, below, kept);
    if (lost.remainder.count || stability_of_polynomial(ctx, lost.quotient) == STABILITY_STABLE)
        return;
    const Expr *factor = expr_from_coefficients(ctx, coefficients_monic(ctx, lost.quotient), s);
    warn(ctx, "the factor %s cancels and is left out, though its modes may not decay",
         expr_describe(ctx, factor));
}

Delayed system_split_delay(Context *ctx, const Expr *formula) {
    const Expr *s = expr_s(ctx), *delay = expr_integer(ctx, 0);
    if (!irrational_part(ctx, formula, s)) return (Delayed){NULL, formula};
    const ExprList factors = expr_factors(ctx, expr_factor(ctx, formula));
    ExprList rest = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i], *base = expr_base(factor);
        ExprList line = {0};
        if (expr_is_call(base, FUNCTION_EXP) &&
            expr_polynomial_in(ctx, expr_multiply(ctx, base->args[0], expr_exponent(ctx, factor)),
                               s, &line) &&
            line.count == 2) {
            delay = expr_subtract(ctx, delay, line.items[1]);
            factor = expr_call(ctx, FUNCTION_EXP, line.items[0]);
        }
        if (irrational_part(ctx, factor, s)) return (Delayed){NULL, formula};
        LIST_PUSH(ctx, rest, factor);
    }
    delay = expr_cancel(ctx, delay);
    return (Delayed){expr_is(delay, 0) ? NULL : delay, expr_product(ctx, rest.items, rest.count)};
}

static void check_variable(Context *ctx, const Expr *formula) {
    const ExprList symbols = expr_symbols(ctx, formula);
    for (size_t i = 0; i < symbols.count; i++)
        if (expr_is_variable(symbols.items[i]) && symbols.items[i] != expr_s(ctx) &&
            (symbols.items[i] == expr_t(ctx) || !expr_contains(ctx, formula, expr_s(ctx))))
            fail(ctx, ERROR_INPUT, "a system in s is needed, and %s is in %s",
                 expr_describe(ctx, formula), symbols.items[i]->name);
}

System system_from_formula(Context *ctx, const Expr *formula) {
    check_variable(ctx, formula);
    const Expr *s = expr_s(ctx), *exact = formula_unround(ctx, formula);
    const Delayed parted = system_split_delay(ctx, exact);
    const CoefficientRatio ratio = coefficients_of_ratio(ctx, parted.weight, s);
    if (!coefficients_are_real(ctx, ratio.numerator) ||
        !coefficients_are_real(ctx, ratio.denominator))
        fail(ctx, ERROR_INPUT, "the coefficients of %s are not all real",
             expr_describe(ctx, formula));
    if (parted.delay && formula_has_sign(ctx, parted.delay, -1))
        fail(ctx, ERROR_INPUT, "the delay %s is negative; a delay of T is exp(-s*T)",
             expr_describe(ctx, parted.delay));
    if (ratio.numerator.count) warn_of_hidden_modes(ctx, exact, ratio.denominator);
    return (System){ratio.numerator, ratio.denominator, parted.delay, formula->digits};
}

void system_require_numbers(Context *ctx, System system, const char *purpose) {
    ExprList parts = {0};
    for (size_t k = 0; k < system.numerator.count; k++)
        LIST_PUSH(ctx, parts, system.numerator.items[k]);
    for (size_t k = 0; k < system.denominator.count; k++)
        LIST_PUSH(ctx, parts, system.denominator.items[k]);
    if (system.delay) LIST_PUSH(ctx, parts, system.delay);
    for (size_t i = 0; i < parts.count; i++) {
        if (!parts.items[i]->has_symbol) continue;
        const char *name = expr_symbols(ctx, parts.items[i]).items[0]->name;
        fail(ctx, ERROR_INPUT, "%s needs numbers, and %s has no value; give it with --set %s=VALUE",
             purpose, name, name);
    }
}

void system_require_no_delay(Context *ctx, System system, const char *purpose) {
    if (!system.delay) return;
    const Expr *lag = expr_negate(ctx, expr_multiply(ctx, system.delay, expr_s(ctx)));
    fail(ctx, ERROR_INPUT, "%s cannot take the delay %s; `margins` can", purpose,
         expr_describe(ctx, expr_call(ctx, FUNCTION_EXP, lag)));
}

static _Noreturn void refuse_loop(Context *ctx) {
    fail(ctx, ERROR_UNSOLVABLE, "the loop gain is -1 at every s, so the loop cannot be closed");
}

System system_close(Context *ctx, System loop) {
    const ExprList negated = coefficients_scale(ctx, loop.numerator, expr_integer(ctx, -1));
    const ExprList sum = coefficients_subtract(ctx, loop.denominator, negated);
    if (sum.count == 0) refuse_loop(ctx);
    return (System){loop.numerator, sum, NULL, loop.digits};
}

const Expr *system_feedback(Context *ctx, const Expr *forward, const Expr *back) {
    const Expr *loop = expr_multiply(ctx, forward, back);
    const Expr *difference = expr_add(ctx, expr_integer(ctx, 1), loop);
    if (expr_is_zero(ctx, difference)) refuse_loop(ctx);
    step(ctx, loop, "The gain round the loop is L =");
    step(ctx, difference, "The closed loop is the forward gain over 1 + L, which is");
    return expr_divide(ctx, forward, difference);
}

AxisParts axis_parts(Context *ctx, ExprList p) {
    ExprList parts[2] = {{0}, {0}};
    for (size_t k = 0; k < p.count; k++)
        LIST_PUSH(ctx, parts[k % 2], k % 4 < 2 ? p.items[k] : expr_negate(ctx, p.items[k]));
    const ExprList even = coefficients_new(ctx, parts[0].items, parts[0].count);
    return (AxisParts){even, coefficients_new(ctx, parts[1].items, parts[1].count)};
}
