/* A polynomial seen as one in some of its variables, with the others in its coefficients. */
#include "cas/poly/sparse/packing.h"

Poly poly_coefficient(Context *ctx, Poly p, size_t variable, uint32_t exponent) {
    PolyBuilder builder = builder_new(ctx, p.packing, 0);
    for (size_t i = 0; i < p.count; i++) {
        if (poly_exponent(p, i, variable) != exponent) continue;
        uint64_t *monomial = builder_add(ctx, &builder, p.coefficients[i], poly_monomial(p, i));
        monomial_set(p.packing, monomial, variable, 0);
    }
    return builder.poly;
}

Poly poly_leading(Context *ctx, Poly p, size_t variable) {
    return poly_coefficient(ctx, p, variable, poly_degree(p, variable));
}

Poly poly_derivative(Context *ctx, Poly p, size_t variable) {
    PolyBuilder builder = builder_new(ctx, p.packing, p.count);
    for (size_t i = 0; i < p.count; i++) {
        const uint32_t exponent = poly_exponent(p, i, variable);
        if (!exponent) continue;
        const Integer c = integer_multiply(ctx, p.coefficients[i], integer_of(exponent));
        monomial_set(p.packing, builder_add(ctx, &builder, c, poly_monomial(p, i)), variable,
                     exponent - 1);
    }
    return builder.poly;
}

Poly poly_substitute(Context *ctx, Poly p, size_t variable, Integer value) {
    PolyBuilder builder = builder_new(ctx, p.packing, p.count);
    for (size_t i = 0; i < p.count; i++) {
        const Integer power = integer_power(ctx, value, poly_exponent(p, i, variable));
        const Integer c = integer_multiply(ctx, p.coefficients[i], power);
        monomial_set(p.packing, builder_add(ctx, &builder, c, poly_monomial(p, i)), variable, 0);
    }
    return builder_sort(ctx, &builder);
}

Poly poly_pseudo_remainder(Context *ctx, Poly a, Poly b, size_t variable) {
    const uint32_t degree = poly_degree(b, variable);
    const Poly leading = poly_coefficient(ctx, b, variable, degree);
    for (uint32_t top = poly_degree(a, variable) + 1; top-- > degree;) {
        Region *scratch = region_enter(ctx);
        const Poly shift = poly_variable(ctx, a.packing.variables, variable, top - degree);
        const Poly term = poly_multiply(ctx, poly_coefficient(ctx, a, variable, top), shift);
        const Poly scaled = poly_multiply(ctx, a, leading);
        a = poly_keep(ctx, scratch, poly_subtract(ctx, scaled, poly_multiply(ctx, term, b)));
    }
    return a;
}

/* The fields of the chosen variables in the monomials of p. */
typedef struct {
    Poly p;
    uint64_t *mask;
} Selection;

static int compare_selected(const void *left, const void *right, const void *data) {
    const Selection *selection = data;
    const uint64_t *a = poly_monomial(selection->p, *(const size_t *)left);
    const uint64_t *b = poly_monomial(selection->p, *(const size_t *)right);
    for (size_t w = 0; w < selection->p.packing.words; w++) {
        const uint64_t mask = selection->mask[w];
        if ((a[w] ^ b[w]) & mask) return (a[w] & mask) > (b[w] & mask) ? -1 : 1;
    }
    return 0;
}

PolyList poly_coefficients_in(Context *ctx, Poly p, const bool *chosen) {
    const Selection selection = {p, NEW_ARRAY(ctx, uint64_t, p.packing.words)};
    for (size_t k = 0; k < p.packing.variables; k++)
        if (chosen[k]) monomial_set(p.packing, selection.mask, k, (1U << (p.packing.bits - 1)) - 1);
    size_t *order = NEW_ARRAY(ctx, size_t, p.count);
    for (size_t i = 0; i < p.count; i++) order[i] = i;
    sort(ctx, order, p.count, sizeof *order, compare_selected, &selection);

    PolyBuilder all = builder_new(ctx, p.packing, p.count);
    PolyList coefficients = {0};
    for (size_t i = 0; i < p.count; i++) {
        uint64_t *monomial =
            builder_add(ctx, &all, p.coefficients[order[i]], poly_monomial(p, order[i]));
        for (size_t w = 0; w < p.packing.words; w++) monomial[w] &= ~selection.mask[w];
        if (!i || compare_selected(&order[i - 1], &order[i], &selection))
            LIST_PUSH(ctx, coefficients, (Poly){p.packing, 0, all.poly.coefficients + i, monomial});
        coefficients.items[coefficients.count - 1].count++;
    }
    return coefficients;
}

DensePoly poly_to_dense(Context *ctx, Poly p, size_t variable) {
    const DensePoly dense = dense_new(ctx, p.count ? (size_t)poly_degree(p, variable) + 1 : 0);
    for (size_t i = 0; i < p.count; i++)
        dense.coefficients[poly_exponent(p, i, variable)] = p.coefficients[i];
    return dense;
}

Poly poly_from_dense(Context *ctx, DensePoly p, size_t variables, size_t variable) {
    const Packing packing = packing_new(ctx, variables, p.count ? (double)p.count - 1 : 0);
    PolyBuilder builder = builder_new(ctx, packing, 0);
    for (size_t i = p.count; i--;)
        if (integer_sign(p.coefficients[i]))
            monomial_set(packing, builder_add(ctx, &builder, p.coefficients[i], NULL), variable,
                         (uint32_t)i);
    return builder.poly;
}
