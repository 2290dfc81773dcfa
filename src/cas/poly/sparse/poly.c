/* What takes one pass over the terms. */
#include "cas/poly/sparse/poly.h"

#include "cas/poly/sparse/packing.h"

Poly poly_constant(Context *ctx, size_t variables, Integer value) {
    PolyBuilder builder = builder_new(ctx, packing_new(ctx, variables, 0), 1);
    if (integer_sign(value)) builder_add(ctx, &builder, value, NULL);
    return builder.poly;
}

Poly poly_term(Context *ctx, size_t variables, Integer coefficient, const uint32_t *exponents) {
    uint32_t most = 0;
    for (size_t k = 0; k < variables; k++)
        if (exponents[k] > most) most = exponents[k];
    const Poly p = poly_widen(ctx, poly_constant(ctx, variables, coefficient),
                              packing_new(ctx, variables, most));
    for (size_t k = 0; p.count && k < variables; k++)
        monomial_set(p.packing, p.monomials, k, exponents[k]);
    return p;
}

Poly poly_variable(Context *ctx, size_t variables, size_t variable, uint32_t exponent) {
    PolyBuilder builder = builder_new(ctx, packing_new(ctx, variables, exponent), 1);
    uint64_t *monomial = builder_add(ctx, &builder, integer_of(1), NULL);
    monomial_set(builder.poly.packing, monomial, variable, exponent);
    return builder.poly;
}

Poly poly_copy(Context *ctx, Poly p) {
    PolyBuilder builder = builder_new(ctx, p.packing, p.count);
    for (size_t i = 0; i < p.count; i++)
        builder_add(ctx, &builder, integer_copy(ctx, p.coefficients[i]), poly_monomial(p, i));
    return builder.poly;
}

Poly poly_keep(Context *ctx, Region *scratch, Poly p) {
    region_leave(ctx, scratch);
    p = poly_copy(ctx, p);
    region_free(ctx, scratch);
    return p;
}

bool poly_is_constant(Poly p) {
    for (size_t i = 0; p.count && i < p.packing.words; i++)
        if (p.monomials[i]) return false;
    return true;
}

static bool same_monomial(Poly a, Poly b, size_t term) {
    if (a.packing.bits == b.packing.bits)
        return !monomial_compare(poly_monomial(a, term), poly_monomial(b, term), a.packing.words);
    for (size_t k = 0; k < a.packing.variables; k++)
        if (poly_exponent(a, term, k) != poly_exponent(b, term, k)) return false;
    return true;
}

bool poly_equal(Poly a, Poly b) {
    if (a.count != b.count) return false;
    for (size_t i = 0; i < a.count; i++)
        if (integer_compare(a.coefficients[i], b.coefficients[i]) || !same_monomial(a, b, i))
            return false;
    return true;
}

uint32_t poly_degree(Poly p, size_t variable) {
    uint32_t degree = 0;
    for (size_t i = 0; i < p.count; i++) {
        const uint32_t exponent = poly_exponent(p, i, variable);
        if (exponent > degree) degree = exponent;
    }
    return degree;
}

/* The fieldwise maximum or minimum of all monomials. With the guard bits of a set, a - b keeps
 * those of the fields where a >= b, and they are spread into a mask. */
static uint32_t *extreme_degrees(Context *ctx, Poly p, bool highest) {
    uint32_t *degrees = NEW_ARRAY(ctx, uint32_t, p.packing.variables);
    if (!p.count) return degrees;
    const uint64_t guards = packing_guards(p.packing);
    Poly extreme = p;
    extreme.monomials = COPY_ARRAY(ctx, uint64_t, p.monomials, p.packing.words);
    for (size_t i = 1; i < p.count; i++)
        for (size_t w = 0; w < p.packing.words; w++) {
            const uint64_t a = extreme.monomials[w], b = poly_monomial(p, i)[w];
            const uint64_t kept = ((a | guards) - b) & guards;
            const uint64_t a_larger = kept - (kept >> (p.packing.bits - 1));
            extreme.monomials[w] = (highest ? b : a) ^ ((a ^ b) & a_larger);
        }
    poly_exponents(extreme, 0, degrees);
    return degrees;
}

uint32_t *poly_degrees(Context *ctx, Poly p) {
    return extreme_degrees(ctx, p, true);
}

uint32_t *poly_lowest_degrees(Context *ctx, Poly p) {
    return extreme_degrees(ctx, p, false);
}

/* Merges the two sorted lists of terms. */
Poly poly_add(Context *ctx, Poly a, Poly b) {
    if (!a.count || !b.count) return a.count ? a : b;
    a = poly_widen(ctx, a, b.packing);
    b = poly_widen(ctx, b, a.packing);
    PolyBuilder sum = builder_new(ctx, a.packing, a.count + b.count);
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        int order = i == a.count ? -1 : 1;
        if (i < a.count && k < b.count)
            order = monomial_compare(poly_monomial(a, i), poly_monomial(b, k), a.packing.words);
        const uint64_t *monomial = order >= 0 ? poly_monomial(a, i) : poly_monomial(b, k);
        Integer c = order >= 0 ? a.coefficients[i++] : b.coefficients[k++];
        if (!order) c = integer_add(ctx, c, b.coefficients[k++]);
        if (integer_sign(c)) builder_add(ctx, &sum, c, monomial);
    }
    return sum.poly;
}

Poly poly_subtract(Context *ctx, Poly a, Poly b) {
    return poly_add(ctx, a, poly_negate(ctx, b));
}

Poly poly_negate(Context *ctx, Poly p) {
    p.coefficients = COPY_ARRAY(ctx, Integer, p.coefficients, p.count);
    for (size_t i = 0; i < p.count; i++) p.coefficients[i] = integer_negate(p.coefficients[i]);
    return p;
}

Poly poly_scale(Context *ctx, Poly p, Integer factor) {
    if (integer_is(factor, 1)) return p;
    if (!integer_sign(factor)) p.count = 0;
    p.coefficients = COPY_ARRAY(ctx, Integer, p.coefficients, p.count);
    for (size_t i = 0; i < p.count; i++)
        p.coefficients[i] = integer_multiply(ctx, p.coefficients[i], factor);
    return p;
}

Integer poly_content(Context *ctx, Poly p) {
    Integer content = integer_of(0);
    for (size_t i = 0; i < p.count && !integer_is(content, 1); i++)
        content = integer_gcd(ctx, content, p.coefficients[i]);
    return p.count && integer_sign(p.coefficients[0]) < 0 ? integer_negate(content) : content;
}

Poly poly_unscale(Context *ctx, Poly p, Integer divisor) {
    if (integer_is(divisor, 1)) return p;
    p.coefficients = COPY_ARRAY(ctx, Integer, p.coefficients, p.count);
    for (size_t i = 0; i < p.count; i++)
        p.coefficients[i] = integer_quotient(ctx, p.coefficients[i], divisor);
    return p;
}

Poly poly_primitive(Context *ctx, Poly p) {
    return poly_unscale(ctx, p, poly_content(ctx, p));
}

size_t poly_bits(Poly p) {
    return dense_bits((DensePoly){p.count, p.coefficients});
}
