#include "cas/poly/sparse/packing.h"

#include <string.h>

enum { NARROWEST_FIELD = 4, WIDEST_FIELD = 32 };

Packing packing_new(Context *ctx, size_t variables, double exponent) {
    if (exponent > INT32_MAX)
        fail(ctx, ERROR_LIMIT, "an exponent is past the limit of %ld", (long)INT32_MAX);
    uint32_t bits = NARROWEST_FIELD;
    while (bits < WIDEST_FIELD && (uint32_t)exponent >> (bits - 1)) bits *= 2;
    const size_t words = (variables * bits + WORD_BITS - 1) / WORD_BITS;
    return (Packing){(uint32_t)variables, bits, words ? (uint32_t)words : 1};
}

static uint64_t field_mask(Packing packing) {
    return (UINT64_C(1) << packing.bits) - 1;
}

static unsigned field_shift(Packing packing, size_t variable) {
    return WORD_BITS - packing.bits - (unsigned)(variable * packing.bits % WORD_BITS);
}

uint64_t packing_guards(Packing packing) {
    return UINT64_MAX / field_mask(packing) << (packing.bits - 1);
}

void monomial_set(Packing packing, uint64_t *monomial, size_t variable, uint32_t exponent) {
    uint64_t *word = monomial + variable * packing.bits / WORD_BITS;
    const unsigned shift = field_shift(packing, variable);
    *word = (*word & ~(field_mask(packing) << shift)) | (uint64_t)exponent << shift;
}

uint32_t poly_exponent(Poly p, size_t term, size_t variable) {
    const uint64_t word = poly_monomial(p, term)[variable * p.packing.bits / WORD_BITS];
    return (uint32_t)(word >> field_shift(p.packing, variable) & field_mask(p.packing));
}

void poly_exponents(Poly p, size_t term, uint32_t *exponents) {
    for (size_t k = 0; k < p.packing.variables; k++) exponents[k] = poly_exponent(p, term, k);
}

size_t poly_powers(Poly p, size_t term, VariablePower *powers) {
    const uint64_t *monomial = poly_monomial(p, term);
    const unsigned bits = p.packing.bits, log_bits = word_bits(bits) - 1;
    size_t count = 0;
    for (uint32_t i = 0; i < p.packing.words; i++)
        for (uint64_t word = monomial[i]; word;) {
            const unsigned shift = (word_bits(word) - 1) & ~(bits - 1);
            const uint32_t variable = (i * WORD_BITS + WORD_BITS - bits - shift) >> log_bits;
            powers[count++] = (VariablePower){variable, (int64_t)(word >> shift)};
            word &= (UINT64_C(1) << shift) - 1;
        }
    return count;
}

PolyBuilder builder_new(Context *ctx, Packing packing, size_t capacity) {
    const Poly poly = {packing, 0, NEW_ARRAY(ctx, Integer, capacity),
                       allocate(ctx, capacity, packing.words * sizeof(uint64_t))};
    return (PolyBuilder){poly, capacity, ctx->current};
}

static void builder_grow(Context *ctx, PolyBuilder *builder) {
    Region *before = region_switch(ctx, builder->region);
    const Poly old = builder->poly;
    *builder = builder_new(ctx, old.packing, 2 * old.count + 2);
    if (old.count) {
        memcpy(builder->poly.coefficients, old.coefficients, old.count * sizeof(Integer));
        memcpy(builder->poly.monomials, old.monomials,
               old.count * old.packing.words * sizeof(uint64_t));
    }
    builder->poly.count = old.count;
    region_switch(ctx, before);
}

uint64_t *builder_add(Context *ctx, PolyBuilder *builder, Integer coefficient,
                      const uint64_t *monomial) {
    if (builder->poly.count == builder->capacity) builder_grow(ctx, builder);
    uint64_t *slot = poly_monomial(builder->poly, builder->poly.count);
    for (size_t i = 0; monomial && i < builder->poly.packing.words; i++) slot[i] = monomial[i];
    builder->poly.coefficients[builder->poly.count++] = coefficient;
    return slot;
}

static int compare_terms(const void *a, const void *b, const void *data) {
    const Poly *p = data;
    return monomial_compare(poly_monomial(*p, *(const size_t *)b),
                            poly_monomial(*p, *(const size_t *)a), p->packing.words);
}

Poly builder_sort(Context *ctx, const PolyBuilder *builder) {
    const Poly *p = &builder->poly;
    size_t *order = NEW_ARRAY(ctx, size_t, p->count);
    for (size_t i = 0; i < p->count; i++) order[i] = i;
    sort(ctx, order, p->count, sizeof *order, compare_terms, p);
    PolyBuilder sorted = builder_new(ctx, p->packing, p->count);
    for (size_t i = 0; i < p->count;) {
        const size_t first = order[i++];
        Integer sum = p->coefficients[first];
        for (; i < p->count && !compare_terms(&first, &order[i], p); i++)
            sum = integer_add(ctx, sum, p->coefficients[order[i]]);
        if (integer_sign(sum)) builder_add(ctx, &sorted, sum, poly_monomial(*p, first));
    }
    return sorted.poly;
}

/* Repacks p, multiplying and dividing the exponents of each variable; NULL stands for all 1. */
static Poly repack(Context *ctx, Poly p, Packing packing, const uint32_t *times,
                   const uint32_t *over) {
    PolyBuilder builder = builder_new(ctx, packing, p.count);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, packing.variables);
    for (size_t i = 0; i < p.count; i++) {
        uint64_t *monomial = builder_add(ctx, &builder, p.coefficients[i], NULL);
        for (size_t k = poly_powers(p, i, powers); k--;) {
            const uint32_t v = powers[k].variable, e = (uint32_t)powers[k].exponent;
            monomial_set(packing, monomial, v, times ? e * times[v] : over ? e / over[v] : e);
        }
    }
    return builder.poly;
}

Poly poly_widen(Context *ctx, Poly p, Packing packing) {
    return p.packing.bits >= packing.bits ? p : repack(ctx, p, packing, NULL, NULL);
}

Poly poly_deflate(Context *ctx, Poly p, const uint32_t *steps) {
    return repack(ctx, p, p.packing, NULL, steps);
}

Poly poly_inflate(Context *ctx, Poly p, const uint32_t *steps) {
    const uint32_t *degrees = poly_degrees(ctx, p);
    double most = 0;
    for (size_t k = 0; k < p.packing.variables; k++)
        if ((double)degrees[k] * steps[k] > most) most = (double)degrees[k] * steps[k];
    return repack(ctx, p, packing_new(ctx, p.packing.variables, most), steps, NULL);
}

void poly_gather_steps(Context *ctx, Poly p, uint32_t *steps) {
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, p.packing.variables);
    for (size_t i = 0; i < p.count; i++)
        for (size_t k = poly_powers(p, i, powers); k--;) {
            uint32_t *step = &steps[powers[k].variable];
            if (*step != 1) *step = (uint32_t)word_gcd(*step, (uint64_t)powers[k].exponent);
        }
}

Poly poly_lower(Context *ctx, Poly p, const uint32_t *exponents) {
    const size_t words = p.packing.words;
    uint64_t *divisor = NEW_ARRAY(ctx, uint64_t, words);
    bool any = false;
    for (size_t k = 0; k < p.packing.variables; k++)
        if (exponents[k]) {
            monomial_set(p.packing, divisor, k, exponents[k]);
            any = true;
        }
    if (!any) return p;
    p.monomials = COPY_ARRAY(ctx, uint64_t, p.monomials, p.count * words);
    for (size_t i = 0; i < p.count; i++)
        for (size_t w = 0; w < words; w++) poly_monomial(p, i)[w] -= divisor[w];
    return p;
}
