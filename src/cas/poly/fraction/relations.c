/* Computing with radicals. With y^q = r, each polynomial has one form of degree below q in y.
 *
 * A radical leaves a denominator when that is multiplied by its conjugates: (a + b*y)(a - b*y) is
 * a^2 - b^2*r for q = 2. For any q, multiplying by p is a linear map on 1, y, ..., y^(q-1), and the
 * product of the conjugates is its adjugate. Faddeev and LeVerrier's recurrence finds that from
 * traces alone, and the trace of a polynomial is q times its part free of y. */
#include "cas/poly/fraction/ring.h"

/* Conjugates multiply a degree by the product of the indices, which is kept below this. */
enum { HIGHEST_EXTENSION = 64 };

/* The terms whose exponent of y has this quotient by q, with the remainder for their exponent. */
static Poly block_of(Context *ctx, Poly p, size_t y, uint32_t q, uint32_t quotient) {
    PolyBuilder builder = builder_new(ctx, p.packing, 0);
    for (size_t i = 0; i < p.count; i++) {
        const uint32_t exponent = poly_exponent(p, i, y);
        if (exponent / q != quotient) continue;
        uint64_t *monomial = builder_add(ctx, &builder, p.coefficients[i], poly_monomial(p, i));
        monomial_set(p.packing, monomial, y, exponent % q);
    }
    return builder.poly;
}

/* Horner's rule in y^q = above/below; the result is still to be divided by below^blocks. */
static Poly replace_powers(Context *ctx, Poly p, size_t y, const Variable *radical,
                           uint32_t blocks) {
    Region *scratch = region_enter(ctx);
    const uint32_t q = (uint32_t)radical->index;
    const Poly above = fraction_expand(ctx, radical->radicand);
    const Poly below = fraction_expand(ctx, fraction_denominator(ctx, radical->radicand));
    Poly sum = block_of(ctx, p, y, q, blocks), weight = below;
    for (uint32_t k = blocks; k--;) {
        const Poly next = poly_multiply(ctx, block_of(ctx, p, y, q, k), weight);
        sum = poly_add(ctx, poly_multiply(ctx, sum, above), next);
        if (k) weight = poly_multiply(ctx, weight, below);
    }
    return poly_keep(ctx, scratch, sum);
}

Fraction ring_reduce(Context *ctx, const Ring *ring, Poly p) {
    Fraction divisor = fraction_constant(ring->variables.count, rational_of(1));
    for (size_t i = ring->radicals.count; i--;) {
        const size_t y = ring->radicals.items[i];
        const Variable *radical = &ring->variables.items[y];
        const uint32_t blocks = (uint32_t)(poly_degree(p, y) / radical->index);
        if (!blocks) continue;
        p = replace_powers(ctx, p, y, radical, blocks);
        const Fraction below = fraction_denominator(ctx, radical->radicand);
        divisor = fraction_multiply(ctx, divisor, fraction_power(ctx, below, blocks));
    }
    const Fraction f = fraction_from_poly(ctx, p);
    return ring->radicals.count ? fraction_divide(ctx, f, divisor) : f;
}

Fraction ring_shift_radical(Context *ctx, const Ring *ring, Fraction f, size_t y, int64_t times) {
    const Variable *radical = &ring->variables.items[y];
    f = fraction_multiply(ctx, f, fraction_variable(ctx, f.variables, y, -times * radical->index));
    return fraction_multiply(ctx, f, fraction_power(ctx, radical->radicand, times));
}

Fraction ring_reduce_monomial(Context *ctx, const Ring *ring, Fraction f) {
    for (size_t i = ring->radicals.count; i--;) {
        const size_t y = ring->radicals.items[i];
        const int64_t times = monomial_exponent(f.monomial, y) / ring->variables.items[y].index;
        if (times) f = ring_shift_radical(ctx, ring, f, y, times);
    }
    return f;
}

/* Multiplies out and reduces the numerator, all at once. */
static Fraction flatten(Context *ctx, const Ring *ring, Fraction f) {
    const Fraction above = ring_reduce(ctx, ring, fraction_expand(ctx, f));
    return fraction_divide(ctx, above, fraction_denominator(ctx, f));
}

static Fraction flatten_power(Context *ctx, const Ring *ring, Fraction base, int64_t exponent) {
    if (exponent == 1) return base;
    const Fraction half = flatten_power(ctx, ring, base, exponent / 2);
    const Fraction square = flatten(ctx, ring, fraction_power(ctx, half, 2));
    return exponent % 2 ? flatten(ctx, ring, fraction_multiply(ctx, square, base)) : square;
}

/* Reducing after each step keeps (1 + sqrt(2) + sqrt(3))^100 at four terms throughout. */
Fraction ring_condense(Context *ctx, const Ring *ring, Fraction f) {
    enum { FEW_FACTORS = 3 };
    if (!ring->radicals.count) return f;
    Fraction algebraic = fraction_constant(f.variables, rational_of(1)), product = algebraic;
    double count = 0;
    for (size_t i = 0; i < f.factors.count; i++) {
        const Factor factor = f.factors.items[i];
        if (factor.exponent < 0 || !ring_has_radical(ring, factor.poly)) continue;
        LIST_PUSH(ctx, algebraic.factors, factor);
        count += (double)factor.exponent;
    }
    if (count <= FEW_FACTORS) return f;
    for (size_t i = 0; i < algebraic.factors.count; i++) {
        const Factor factor = algebraic.factors.items[i];
        const Fraction base = fraction_from_factor(ctx, (Factor){factor.poly, 1});
        const Fraction power = flatten_power(ctx, ring, base, factor.exponent);
        product = flatten(ctx, ring, fraction_multiply(ctx, product, power));
    }
    return fraction_multiply(ctx, fraction_divide(ctx, f, algebraic), product);
}

Fraction ring_expand(Context *ctx, const Ring *ring, Fraction f) {
    return ring->radicals.count ? flatten(ctx, ring, ring_condense(ctx, ring, f)) : f;
}

/* A relation with a denominator sends factors across the bar, which then need their turn. They hold
 * only radicals from further inside, so this ends. */
Fraction ring_expand_both(Context *ctx, const Ring *ring, Fraction f) {
    size_t rounds = ring->radicals.count > 0;
    for (size_t i = 0; i < ring->radicals.count; i++) {
        const Fraction radicand = ring->variables.items[ring->radicals.items[i]].radicand;
        rounds += ring_has_radical(ring, fraction_expand(ctx, fraction_denominator(ctx, radicand)));
    }
    for (; rounds && !fraction_is_zero(f); rounds--) {
        const Fraction inverse = ring_expand(ctx, ring, fraction_power(ctx, f, -1));
        f = ring_expand(ctx, ring, fraction_power(ctx, inverse, -1));
    }
    return f;
}

bool ring_has_radical(const Ring *ring, Poly p) {
    for (size_t i = 0; i < ring->radicals.count; i++)
        if (poly_degree(p, ring->radicals.items[i])) return true;
    return false;
}

Poly ring_multiply_roughly(Context *ctx, const Ring *ring, Poly a, Poly b) {
    Fraction product = ring_reduce(ctx, ring, poly_multiply(ctx, a, b));
    product.scale = rational_of(rational_sign(product.scale));
    return fraction_expand(ctx, product);
}

static Poly adjugate(Context *ctx, const Ring *ring, Poly p, size_t y) {
    const int64_t q = ring->variables.items[y].index;
    Poly b = poly_constant(ctx, ring->variables.count, integer_of(1));
    for (int64_t k = 1; k < q; k++) {
        const Poly a = ring_multiply_roughly(ctx, ring, p, b);
        const Poly trace = poly_scale(ctx, poly_coefficient(ctx, a, y, 0), integer_of(q));
        b = poly_subtract(ctx, poly_scale(ctx, a, integer_of(k)), trace);
        if (!poly_degree(ring_multiply_roughly(ctx, ring, p, b), y)) break;
    }
    return b;
}

bool ring_conjugates(Context *ctx, const Ring *ring, Poly p, Poly *multiplier) {
    *multiplier = poly_constant(ctx, ring->variables.count, integer_of(1));
    double extension = 1;
    for (size_t i = ring->radicals.count; i--;) {
        const size_t y = ring->radicals.items[i];
        const uint32_t degree = poly_degree(p, y);
        if (!degree) continue;
        const int64_t q = ring->variables.items[y].index;
        const bool factor = poly_lowest_degrees(ctx, p)[y] == degree;
        if (!factor) extension *= (double)q;
        if (extension > HIGHEST_EXTENSION || q > INT32_MAX) return false;
        const Poly conjugates =
            factor ? poly_variable(ctx, ring->variables.count, y, (uint32_t)q - degree)
                   : adjugate(ctx, ring, p, y);
        p = ring_multiply_roughly(ctx, ring, p, conjugates);
        *multiplier = ring_multiply_roughly(ctx, ring, *multiplier, conjugates);
    }
    return p.count && !ring_has_radical(ring, p);
}
