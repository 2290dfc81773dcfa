#include "cas/system/description.h"

#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/transform/laplace.h"

Description description_of_transform(const Expr *transform, const Expr *variable) {
    return (Description){.variable = variable, .transform = transform};
}

Description description_of_coefficients(Context *ctx, CoefficientRatio ratio,
                                        const Expr *variable) {
    if (ratio.denominator.count == 0) fail(ctx, ERROR_INPUT, "the denominator is 0");
    const Expr *above = expr_from_coefficients(ctx, ratio.numerator, variable);
    const Expr *below = expr_from_coefficients(ctx, ratio.denominator, variable);
    return (Description){variable, expr_divide(ctx, above, below), ratio, NULL};
}

static ExprList polynomial_with_roots(Context *ctx, ExprList roots, const Expr *lead) {
    ExprList p = coefficients_new(ctx, &lead, 1);
    for (size_t i = 0; i < roots.count; i++) {
        const Expr *const line[] = {expr_negate(ctx, roots.items[i]), expr_integer(ctx, 1)};
        p = coefficients_multiply(ctx, p, coefficients_new(ctx, line, COUNT_OF(line)));
    }
    return p;
}

Description description_of_roots(Context *ctx, ExprList zeros, ExprList poles, const Expr *gain,
                                 const Expr *variable) {
    CoefficientRatio ratio = {.numerator = polynomial_with_roots(ctx, zeros, gain)};
    ratio.denominator = polynomial_with_roots(ctx, poles, expr_integer(ctx, 1));
    if (!coefficients_are_real(ctx, ratio.numerator) ||
        !coefficients_are_real(ctx, ratio.denominator))
        note(ctx, "the system is not real, as a complex root lacks its conjugate");
    return description_of_coefficients(ctx, ratio, variable);
}

Description description_of_states(const StateSpace *states, const Expr *variable) {
    return (Description){.variable = variable, .states = states};
}

/* That of state equations may be far longer than they are, so it waits until it is wanted. */
const Expr *description_transform(Context *ctx, const Description *description) {
    if (description->transform) return description->transform;
    const Expr *x = description->variable, *transform = state_transfer(ctx, description->states, x);
    step(ctx, transform, "The transfer function is C (%s I - A)^-1 B + D =", x->name);
    return transform;
}

/* The k-th derivative transforms to s^k Y - s^(k-1) y(0) - ... - y^(k-1)(0). */
static const Expr *initial_terms(Context *ctx, const Differential *equation) {
    ExprList terms = {0};
    for (size_t k = 1; k < equation->output.count; k++)
        for (size_t i = 0; i < k && i < equation->initial.count; i++) {
            const Expr *const factors[] = {equation->output.items[k], equation->initial.items[i],
                                           expr_raise(ctx, expr_s(ctx), (int64_t)(k - 1 - i))};
            LIST_PUSH(ctx, terms, expr_product(ctx, factors, COUNT_OF(factors)));
        }
    return expr_sum(ctx, terms.items, terms.count);
}

Description description_of_differential(Context *ctx, const Differential *equation) {
    const Expr *s = expr_s(ctx), *left = expr_from_coefficients(ctx, equation->output, s);
    const Expr *right = expr_from_coefficients(ctx, equation->input, s);
    right = expr_add(ctx, right, initial_terms(ctx, equation));
    if (!expr_is(equation->forcing, 0))
        right = expr_add(ctx, right, laplace_transform(ctx, equation->forcing));
    step(ctx, left,
         "Transform the equation: y' becomes s*Y - y(0), and so on. On the left, Y times");
    step(ctx, right, "and on the right");
    Description description = description_of_transform(expr_divide(ctx, right, left), s);
    ExprList above = {0};
    if (expr_polynomial_in(ctx, right, s, &above))
        description.given = (CoefficientRatio){above, equation->output};
    return description;
}

static CoefficientRatio scaled(Context *ctx, CoefficientRatio ratio, const Expr *factor) {
    ratio.numerator = coefficients_scale(ctx, ratio.numerator, factor);
    ratio.denominator = coefficients_scale(ctx, ratio.denominator, factor);
    return ratio;
}

static ExprList rounded(Context *ctx, ExprList p, unsigned digits) {
    ExprList result = {0};
    for (size_t k = 0; k < p.count; k++)
        LIST_PUSH(ctx, result, formula_round(ctx, p.items[k], digits));
    return result;
}

CoefficientRatio description_coefficients(Context *ctx, const Description *description) {
    if (description->given.denominator.count) return description->given;
    const Expr *transform = description_transform(ctx, description);
    CoefficientRatio ratio =
        coefficients_of_ratio(ctx, formula_unround(ctx, transform), description->variable);
    const Expr *lead = coefficients_leading(ratio.denominator);
    if (!lead->has_symbol)
        ratio = scaled(ctx, ratio, expr_invert(ctx, lead));
    else if (formula_has_sign(ctx, lead, -1))
        ratio = scaled(ctx, ratio, expr_integer(ctx, -1));
    ratio.numerator = rounded(ctx, ratio.numerator, transform->digits);
    ratio.denominator = rounded(ctx, ratio.denominator, transform->digits);
    return ratio;
}

ZerosAndPoles description_roots(Context *ctx, const Description *description) {
    const CoefficientRatio given = description->given;
    const Expr *x = description->variable;
    if (given.denominator.count == 0)
        return roots_of_ratio(ctx, description_transform(ctx, description), x);
    ZerosAndPoles roots = {.gain = expr_integer(ctx, 0)};
    roots.poles = roots_find(ctx, expr_from_coefficients(ctx, given.denominator, x), x);
    if (given.numerator.count == 0) return roots;
    roots.zeros = roots_find(ctx, expr_from_coefficients(ctx, given.numerator, x), x);
    roots.gain = expr_factor(ctx, expr_divide(ctx, coefficients_leading(given.numerator),
                                              coefficients_leading(given.denominator)));
    return roots;
}

ExprList description_characteristic(Context *ctx, const Description *description) {
    const Expr *x = description->variable;
    if (!description->states) return description_coefficients(ctx, description).denominator;
    return coefficients_of(ctx, state_characteristic(ctx, description->states, x), x);
}
