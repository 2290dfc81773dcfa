#include "cas/poly/dense/operand.h"

/* A block of products of residues below TINY_PRIME adds up within 32 bits. */
enum { BLOCK = 32, TINY_PRIME = 1 << 12 };

Operand operand_new(Context *ctx, const Modulus *m, size_t count) {
    uint64_t *wide = NEW_ARRAY(ctx, uint64_t, count);
    return (Operand){wide, m->p < TINY_PRIME ? NEW_ARRAY(ctx, int16_t, count + BLOCK) : NULL};
}

Operand operand_of(Context *ctx, const Modulus *m, ResiduePoly p) {
    if (m->p >= TINY_PRIME) return (Operand){p.coefficients, NULL};
    const Operand a = operand_new(ctx, m, p.count);
    for (size_t i = 0; i < p.count; i++) operand_set(a, i, p.coefficients[i]);
    return a;
}

Operand operand_reversed(Context *ctx, const Modulus *m, ResiduePoly p) {
    const Operand a = operand_new(ctx, m, p.count);
    for (size_t i = 0; i < p.count; i++) operand_set(a, i, p.coefficients[p.count - 1 - i]);
    return a;
}

uint64_t operand_dot(const Modulus *m, Operand a, size_t i, Operand b, size_t k, size_t count) {
    if (!a.narrow) return residue_dot(m, a.wide + i, b.wide + k, count);
    uint64_t sum = 0;
    for (size_t done = 0; done < count; done += BLOCK) {
        const int16_t *u = a.narrow + i + done, *v = b.narrow + k + done;
        int32_t block = 0;
        for (size_t n = 0; n < BLOCK; n++) block += (int32_t)u[n] * v[n];
        sum += (uint32_t)block;
    }
    return sum % m->p;
}
