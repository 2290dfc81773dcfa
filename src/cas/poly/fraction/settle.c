/* Lowest terms in the presence of radicals.
 *
 * Clearing all radicals from a denominator would give a canonical form, but a poor one: it turns
 * 1/(s + sqrt(2)) into (s - sqrt(2))/(s^2 - 2), with a pole that the circuit does not have. Instead
 * the fraction is reduced over the field of the radicals. That fixes its denominator up to an
 * element of the field, and the leading coefficient, its anchor, is made rational. A denominator
 * that is itself in the field is its own anchor: 1/(1 + j) becomes (1 - j)/2. */
#include <math.h>

#include "cas/poly/fraction/extension.h"

static bool is_polynomial(Context *ctx, const Ring *ring, Fraction f) {
    const Poly below = fraction_expand(ctx, fraction_denominator(ctx, f));
    return extension_variable(ctx, ring, below) == NOT_FOUND;
}

/* f with p^exponent, one of its factors, replaced by value^exponent. */
static Fraction replace_factor(Context *ctx, Fraction f, Factor factor, Fraction value) {
    f = fraction_divide(ctx, f, fraction_from_factor(ctx, factor));
    return fraction_multiply(ctx, f, fraction_power(ctx, value, factor.exponent));
}

static bool cancel_pair(Context *ctx, const Ring *ring, const RingPoint *point, Fraction *f, Poly a,
                        Poly b) {
    const Poly g = extension_gcd(ctx, ring, point, a, b);
    Fraction a_rest, b_rest;
    if (extension_variable(ctx, ring, g) == NOT_FOUND ||
        !extension_divide(ctx, ring, a, g, &a_rest) || !is_polynomial(ctx, ring, a_rest) ||
        !extension_divide(ctx, ring, b, g, &b_rest) || !is_polynomial(ctx, ring, b_rest) ||
        fraction_is_zero(a_rest) || fraction_is_zero(b_rest))
        return false;
    *f = replace_factor(ctx, replace_factor(ctx, *f, (Factor){a, 1}, a_rest), (Factor){b, -1},
                        b_rest);
    return true;
}

/* Returns whether some factor was cancelled. The point is found on first need. */
static bool cancel_once(Context *ctx, const Ring *ring, RingPoint *point, Fraction *f) {
    for (size_t i = 0; i < f->factors.count; i++)
        for (size_t k = 0; k < f->factors.count; k++) {
            const Factor a = f->factors.items[i], b = f->factors.items[k];
            if (a.exponent < 0 || b.exponent > 0) continue;
            if (!ring_has_radical(ring, a.poly) && !ring_has_radical(ring, b.poly)) continue;
            if (extension_variable(ctx, ring, b.poly) == NOT_FOUND) continue;
            if (!point->nodes && !ring_find_point(ctx, ring, 0, point)) return false;
            if (cancel_pair(ctx, ring, point, f, a.poly, b.poly)) return true;
        }
    return false;
}

Fraction ring_cancel(Context *ctx, const Ring *ring, Fraction f) {
    RingPoint point = {0};
    while (cancel_once(ctx, ring, &point, &f)) progress(ctx, "cancelling", 0, 0);
    return ring_reduce_monomial(ctx, ring, f);
}

static bool is_numeric(Context *ctx, const Ring *ring, Poly p) {
    const uint32_t *degrees = poly_degrees(ctx, p);
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        if (degrees[k] && (!variable->index || variable->base->has_symbol)) return false;
    }
    return true;
}

/* Moves each root above the bar: always, or only those of numbers. */
static Fraction raise_roots(Context *ctx, const Ring *ring, Fraction f, bool always) {
    for (size_t i = ring->radicals.count; i--;) {
        const size_t y = ring->radicals.items[i];
        f = ring_reduce_monomial(ctx, ring, f);
        if (monomial_exponent(f.monomial, y) < 0 &&
            (always || !ring->variables.items[y].base->has_symbol))
            f = ring_shift_radical(ctx, ring, f, y, -1);
    }
    return f;
}

/* Whether p has outer variables, but not s or z, which would come first. */
static bool is_in_real_variables(Context *ctx, const Ring *ring, Poly p) {
    const size_t x = extension_variable(ctx, ring, p);
    if (x == NOT_FOUND) return false;
    const Expr *base = ring->variables.items[x].base;
    return !base || base->kind != EXPR_SYMBOL || base->is_real;
}

Fraction ring_orient(Context *ctx, const Ring *ring, Fraction f) {
    const size_t j = ring_find(ring, expr_integer(ctx, -1));
    if (j == NOT_FOUND || ring->variables.items[j].index != 2) return f;
    const Poly unit = poly_variable(ctx, f.variables, j, 1);
    Fraction turned = f;
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (factor.exponent > 0 || !is_in_real_variables(ctx, ring, factor.poly) ||
            !poly_lowest_degrees(ctx, extension_lowest(ctx, ring, factor.poly))[j])
            continue;
        const Fraction product = ring_reduce(ctx, ring, poly_multiply(ctx, factor.poly, unit));
        turned = replace_factor(ctx, turned, factor,
                                fraction_divide(ctx, product, fraction_from_poly(ctx, unit)));
    }
    return raise_roots(ctx, ring, turned, false);
}

static Fraction clear_once(Context *ctx, const Ring *ring, Fraction f, bool always) {
    f = raise_roots(ctx, ring, f, always);
    Fraction cleared = f;
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (factor.exponent > 0 || !ring_has_radical(ring, factor.poly)) continue;
        if (!always && is_in_real_variables(ctx, ring, factor.poly)) continue;
        const Poly anchor = extension_leading(ctx, ring, factor.poly);
        Poly conjugates;
        if (!ring_has_radical(ring, anchor) || !(always || is_numeric(ctx, ring, anchor)) ||
            !ring_conjugates(ctx, ring, anchor, &conjugates))
            continue;
        const Fraction product =
            ring_reduce(ctx, ring, poly_multiply(ctx, factor.poly, conjugates));
        cleared =
            replace_factor(ctx, cleared, factor,
                           fraction_divide(ctx, product, fraction_from_poly(ctx, conjugates)));
    }
    return raise_roots(ctx, ring, cleared, always);
}

/* Clearing a nested root leaves its radicand below the bar, with the roots that are in that. */
static Fraction clear_anchors(Context *ctx, const Ring *ring, Fraction f, bool always) {
    size_t rounds = 1;
    for (size_t i = 0; i < ring->radicals.count; i++) {
        const Expr *radicand = ring->variables.items[ring->radicals.items[i]].base;
        if (radicand->height > rounds) rounds = radicand->height;
    }
    if (rounds > ring->radicals.count) rounds = ring->radicals.count;
    while (rounds--) f = clear_once(ctx, ring, f, always);
    return f;
}

/* Multiplies together the factors above the bar that are elements of the field with radicals. */
static Fraction join_constants(Context *ctx, const Ring *ring, Fraction f, bool always) {
    Fraction constants = fraction_constant(f.variables, rational_of(1));
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (factor.exponent > 0 && ring_has_radical(ring, factor.poly) &&
            extension_variable(ctx, ring, factor.poly) == NOT_FOUND &&
            (always || is_numeric(ctx, ring, factor.poly)))
            LIST_PUSH(ctx, constants.factors, factor);
    }
    if (!constants.factors.count) return f;
    for (size_t i = 0; i < f.monomial.count; i++) {
        const VariablePower power = f.monomial.items[i];
        const Variable *variable = &ring->variables.items[power.variable];
        if (variable->index && power.exponent > 0 && (always || !variable->base->has_symbol))
            LIST_PUSH(ctx, constants.monomial, power);
    }
    f = fraction_divide(ctx, f, constants);
    return ring_reduce_monomial(ctx, ring,
                                fraction_multiply(ctx, f, ring_expand(ctx, ring, constants)));
}

static double length_of(Fraction f) {
    double terms = 0;
    for (size_t i = 0; i < f.factors.count; i++) terms += (double)f.factors.items[i].poly.count;
    return terms;
}

/* Whether clearing every anchor is cheap, because all factors with radicals are short. */
static bool is_short(const Ring *ring, Fraction f) {
    enum { SHORT_FACTOR = 12, FEW_RADICALS = 3 };
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (ring_has_radical(ring, factor.poly) &&
            (double)factor.poly.count * fabs((double)factor.exponent) > SHORT_FACTOR)
            return false;
    }
    return ring->radicals.count <= FEW_RADICALS;
}

Fraction ring_settle(Context *ctx, const Ring *ring, Fraction f) {
    if (!ring->radicals.count || fraction_is_zero(f)) return f;
    f = ring_cancel(ctx, ring, f);
    if (ring->aim == AIM_CANONICAL) return clear_anchors(ctx, ring, f, true);
    f = ring_orient(ctx, ring, clear_anchors(ctx, ring, f, false));
    f = join_constants(ctx, ring, f, false);
    if (!is_short(ring, f)) return f;
    const Fraction cleared = join_constants(ctx, ring, clear_anchors(ctx, ring, f, true), true);
    return length_of(cleared) < length_of(f) ? cleared : f;
}
