/* Products of fractions. Nothing is multiplied out: the lists of factors are joined, and a factor
 * is split only when it shares a divisor with one on the other side of the bar.
 *
 *     (x^2 - 1) * (x + 1)^-2   becomes   (x - 1) * (x + 1)^-1.
 *
 * So each gcd is between two small factors rather than two large products. */
#include "cas/poly/fraction/fraction.h"

#include <math.h>

static void check_exponent(Context *ctx, double exponent) {
    if (fabs(exponent) > 0x1p61) fail(ctx, ERROR_LIMIT, "an exponent is past the limit of 2^61");
}

static int64_t add_exponents(Context *ctx, int64_t a, int64_t b) {
    check_exponent(ctx, (double)a + (double)b);
    return a + b;
}

static int64_t multiply_exponents(Context *ctx, int64_t a, int64_t b) {
    check_exponent(ctx, (double)a * (double)b);
    return a * b;
}

Monomial monomial_multiply(Context *ctx, Monomial a, Monomial b) {
    if (!a.count || !b.count) return a.count ? a : b;
    Monomial product = {NEW_ARRAY(ctx, VariablePower, a.count + b.count), 0, 0};
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        const bool from_a =
            k == b.count || (i < a.count && a.items[i].variable <= b.items[k].variable);
        VariablePower power = from_a ? a.items[i++] : b.items[k++];
        if (from_a && k < b.count && b.items[k].variable == power.variable)
            power.exponent = add_exponents(ctx, power.exponent, b.items[k++].exponent);
        if (power.exponent) product.items[product.count++] = power;
    }
    return product;
}

int64_t monomial_exponent(Monomial monomial, size_t variable) {
    for (size_t i = 0; i < monomial.count; i++)
        if (monomial.items[i].variable == variable) return monomial.items[i].exponent;
    return 0;
}

Fraction fraction_variable(Context *ctx, size_t variables, size_t variable, int64_t exponent) {
    const VariablePower power = {(uint32_t)variable, exponent};
    Fraction f = fraction_constant(variables, rational_of(1));
    if (exponent) f.monomial = (Monomial){COPY_ARRAY(ctx, VariablePower, &power, 1), 1, 0};
    return f;
}

Fraction fraction_from_factor(Context *ctx, Factor factor) {
    Fraction f = fraction_constant(factor.poly.packing.variables, rational_of(1));
    if (factor.exponent) f.factors = (FactorList){COPY_ARRAY(ctx, Factor, &factor, 1), 1, 0};
    return f;
}

Fraction fraction_from_poly(Context *ctx, Poly p) {
    const Integer content = poly_content(ctx, p);
    const uint32_t *lowest = poly_lowest_degrees(ctx, p);
    Fraction f = fraction_from_factor(
        ctx, (Factor){poly_lower(ctx, poly_unscale(ctx, p, content), lowest), p.count > 1});
    f.scale = rational_from_integer(content);
    for (uint32_t k = 0; k < f.variables; k++)
        if (lowest[k]) LIST_PUSH(ctx, f.monomial, (VariablePower){k, lowest[k]});
    return f;
}

/* The same fraction with lists of its own. */
static Fraction unshare(Context *ctx, Fraction f) {
    const size_t powers = f.monomial.count, factors = f.factors.count;
    f.monomial = (Monomial){COPY_ARRAY(ctx, VariablePower, f.monomial.items, powers), powers, 0};
    f.factors = (FactorList){COPY_ARRAY(ctx, Factor, f.factors.items, factors), factors, 0};
    return f;
}

Fraction fraction_copy(Context *ctx, Fraction f) {
    f = unshare(ctx, f);
    f.scale = rational_copy(ctx, f.scale);
    for (size_t i = 0; i < f.factors.count; i++)
        f.factors.items[i].poly = poly_copy(ctx, f.factors.items[i].poly);
    return f;
}

static void remove_factor(FactorList *list, size_t index) {
    list->items[index] = list->items[--list->count];
}

static void postpone(Context *ctx, FactorList *pending, Poly p, int64_t exponent) {
    if (exponent && !poly_is_constant(p)) LIST_PUSH(ctx, *pending, (Factor){p, exponent});
}

/* Enters a factor in the list, or else its pieces among the pending ones. */
static void enter_factor(Context *ctx, FactorList *list, Factor factor, FactorList *pending) {
    for (size_t i = 0; i < list->count; i++) {
        if (!poly_equal(list->items[i].poly, factor.poly)) continue;
        Factor *same = &list->items[i];
        const bool above = same->exponent > 0;
        same->exponent = add_exponents(ctx, same->exponent, factor.exponent);
        if (same->exponent && above == (same->exponent > 0)) return;
        postpone(ctx, pending, same->poly, same->exponent);
        remove_factor(list, i);
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        const Factor other = list->items[i];
        if ((other.exponent > 0) == (factor.exponent > 0)) continue;
        const Poly g = poly_gcd(ctx, other.poly, factor.poly);
        if (poly_is_constant(g)) continue;
        remove_factor(list, i);
        postpone(ctx, pending, poly_quotient(ctx, other.poly, g), other.exponent);
        postpone(ctx, pending, poly_quotient(ctx, factor.poly, g), factor.exponent);
        postpone(ctx, pending, g, other.exponent + factor.exponent);
        return;
    }
    LIST_PUSH(ctx, *list, factor);
}

static FactorList join_factors(Context *ctx, FactorList a, FactorList b) {
    if (a.count < b.count) return join_factors(ctx, b, a);
    if (!b.count) return a;
    FactorList list = {COPY_ARRAY(ctx, Factor, a.items, a.count), a.count, 0};
    FactorList pending = {COPY_ARRAY(ctx, Factor, b.items, b.count), b.count, 0};
    while (pending.count) {
        const Factor factor = pending.items[--pending.count];
        enter_factor(ctx, &list, factor, &pending);
    }
    return list;
}

Fraction fraction_multiply(Context *ctx, Fraction a, Fraction b) {
    if (fraction_is_zero(a) || fraction_is_zero(b)) return fraction_is_zero(a) ? a : b;
    if (!rational_equal(b.scale, rational_of(1)))
        a.scale = rational_multiply(ctx, a.scale, b.scale);
    a.monomial = monomial_multiply(ctx, a.monomial, b.monomial);
    a.factors = join_factors(ctx, a.factors, b.factors);
    return a;
}

Fraction fraction_power(Context *ctx, Fraction f, int64_t exponent) {
    if (!exponent) return fraction_constant(f.variables, rational_of(1));
    f = unshare(ctx, f);
    f.scale = rational_power(ctx, f.scale, exponent);
    for (size_t i = 0; i < f.monomial.count; i++)
        f.monomial.items[i].exponent =
            multiply_exponents(ctx, f.monomial.items[i].exponent, exponent);
    for (size_t i = 0; i < f.factors.count; i++)
        f.factors.items[i].exponent =
            multiply_exponents(ctx, f.factors.items[i].exponent, exponent);
    return f;
}

Fraction fraction_divide(Context *ctx, Fraction a, Fraction b) {
    return fraction_multiply(ctx, a, fraction_power(ctx, b, -1));
}

/* What has exponents of this sign, raised to that sign. */
static Fraction side_of_bar(Context *ctx, Fraction f, int sign, Integer number) {
    Fraction side = fraction_constant(f.variables, rational_from_integer(number));
    for (size_t i = 0; i < f.monomial.count; i++) {
        const VariablePower power = {f.monomial.items[i].variable,
                                     sign * f.monomial.items[i].exponent};
        if (power.exponent > 0) LIST_PUSH(ctx, side.monomial, power);
    }
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = {f.factors.items[i].poly, sign * f.factors.items[i].exponent};
        if (factor.exponent > 0) LIST_PUSH(ctx, side.factors, factor);
    }
    return side;
}

Fraction fraction_numerator(Context *ctx, Fraction f) {
    return side_of_bar(ctx, f, 1, f.scale.numerator);
}

Fraction fraction_denominator(Context *ctx, Fraction f) {
    return side_of_bar(ctx, f, -1, f.scale.denominator);
}

Poly fraction_expand(Context *ctx, Fraction f) {
    poly_check_product(ctx, f.factors);
    Poly p = poly_constant(ctx, f.variables, f.scale.numerator);
    for (size_t i = 0; i < f.monomial.count; i++) {
        const VariablePower power = f.monomial.items[i];
        if (power.exponent < 0) continue;
        p = poly_widen(ctx, p, packing_new(ctx, f.variables, (double)power.exponent));
        monomial_set(p.packing, p.monomials, power.variable, (uint32_t)power.exponent);
    }
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (factor.exponent > 0)
            p = poly_multiply(ctx, p, poly_power(ctx, factor.poly, (uint64_t)factor.exponent));
    }
    return p;
}
