/* Partial fractions, one factor at a time. Write the function as N/(C*q^m), with C the other
 * factors. The numerator over q^m is A = N/C modulo q. Then q divides N - A*C, which leaves the
 * same problem for q^(m - 1). For 1/(s*(s + 1)^2) and q = s + 1:
 *
 *     A = 1/s = -1 modulo q,    (1 + s)/q = 1,    A = -1 again:    -1/(s + 1)^2 - 1/(s + 1).
 *
 * N and C matter only modulo q^m, so no system of equations is solved and nothing grows large. */
#include "cas/transform/apart.h"

#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/transform/fractions.h"

Fractions fractions_new(Context *ctx, CoefficientRatio ratio, FactorList factors) {
    const CoefficientDivision division =
        coefficients_divide(ctx, ratio.numerator, ratio.denominator);
    ExprList scale = {0};
    LIST_PUSH(ctx, scale, expr_invert(ctx, coefficients_leading(ratio.denominator)));
    for (size_t i = 0; i < factors.count; i++)
        LIST_PUSH(ctx, scale,
                  expr_raise(ctx, coefficients_leading(factors.items[i].coefficients),
                             factors.items[i].multiplicity));
    const Expr *factor = expr_product(ctx, scale.items, scale.count);
    return (Fractions){division.quotient, coefficients_scale(ctx, division.remainder, factor),
                       factors};
}

static ExprList multiply_modulo(Context *ctx, ExprList a, ExprList b, ExprList modulus) {
    return coefficients_divide(ctx, coefficients_multiply(ctx, a, b), modulus).remainder;
}

static ExprList cofactor_modulo(Context *ctx, FactorList factors, size_t index, ExprList modulus) {
    ExprList product = coefficients_power(ctx, modulus, 0);
    for (size_t i = 0; i < factors.count; i++)
        for (unsigned k = 0; i != index && k < factors.items[i].multiplicity; k++)
            product = multiply_modulo(ctx, product, factors.items[i].coefficients, modulus);
    return product;
}

const ExprList *fractions_over(Context *ctx, const Fractions *fractions, size_t index) {
    const ExprList q = fractions->factors.items[index].coefficients;
    const unsigned multiplicity = fractions->factors.items[index].multiplicity;
    const ExprList modulus = coefficients_power(ctx, q, multiplicity);
    const ExprList cofactor = cofactor_modulo(ctx, fractions->factors, index, modulus);
    const ExprList inverse = coefficients_invert(ctx, cofactor, q);
    ExprList rest = coefficients_divide(ctx, fractions->numerator, modulus).remainder;
    ExprList *numerators = NEW_ARRAY(ctx, ExprList, multiplicity);
    for (unsigned k = multiplicity; k-- > 0;) {
        numerators[k] =
            multiply_modulo(ctx, coefficients_divide(ctx, rest, q).remainder, inverse, q);
        if (k == 0) break;
        rest =
            coefficients_subtract(ctx, rest, coefficients_multiply(ctx, numerators[k], cofactor));
        rest = coefficients_divide(ctx, rest, q).quotient;
    }
    return numerators;
}

const Expr *fractions_formula(Context *ctx, const Fractions *fractions, const Expr *x) {
    ExprList terms = {0};
    LIST_PUSH(ctx, terms, expr_from_coefficients(ctx, fractions->polynomial, x));
    for (size_t i = 0; i < fractions->factors.count; i++) {
        const Factor factor = fractions->factors.items[i];
        const Expr *q = expr_from_coefficients(ctx, factor.coefficients, x);
        const ExprList *numerators = fractions_over(ctx, fractions, i);
        for (unsigned k = 0; k < factor.multiplicity; k++) {
            const Expr *above = expr_factor(ctx, expr_from_coefficients(ctx, numerators[k], x));
            LIST_PUSH(ctx, terms, expr_divide(ctx, above, expr_raise(ctx, q, k + 1)));
        }
    }
    return expr_sum(ctx, terms.items, terms.count);
}

const Expr *expr_apart(Context *ctx, const Expr *e, const Expr *x) {
    const CoefficientRatio ratio = coefficients_of_ratio(ctx, formula_unround(ctx, e), x);
    const Fractions fractions = fractions_new(ctx, ratio, factors_find(ctx, ratio.denominator, x));
    return formula_round(ctx, fractions_formula(ctx, &fractions, x), e->digits);
}
