/* Hensel lifting: Newton's iteration on a factorisation. If f = g*h modulo m, and u is the inverse
 * of h modulo g and m, then
 *
 *     g + (u * f rem g)
 *
 * divides f modulo m^2. The inverse follows by its own Newton step, u * (2 - u*h) rem g.
 *
 *     x^2 - 2 = (x - 3)(x + 3) modulo 7,   and (x - 10)(x + 10) modulo 49.
 *
 * Each step doubles the digits, so the last costs as much as all before it: a few products of
 * polynomials. Many factors are lifted as two halves, and each half again. */
#include "cas/poly/dense/split.h"

#include <math.h>

typedef struct {
    const Modulus *m;
    LIST(Integer) moduli; /* falling powers of p, each at most the square of the next */
} Lift;

static DensePoly from_residues(Context *ctx, ResiduePoly p) {
    const DensePoly lifted = dense_new(ctx, p.count);
    for (size_t i = 0; i < p.count; i++)
        lifted.coefficients[i] = integer_of((int64_t)p.coefficients[i]);
    return lifted;
}

static ResiduePoly product_of(Context *ctx, const Modulus *m, const ResiduePoly *factors,
                              size_t count) {
    ResiduePoly product = factors[0];
    for (size_t i = 1; i < count; i++) product = residue_multiply(ctx, m, product, factors[i]);
    return product;
}

static DensePoly multiply_modulo(Context *ctx, DensePoly a, DensePoly b, DensePoly g,
                                 Integer modulus) {
    return dense_divide_modulo(ctx, dense_multiply(ctx, a, b), g, modulus).remainder;
}

/* The monic divisor of f that is g0 modulo p, where f is g0 * h0. */
static DensePoly lift_divisor(Context *ctx, const Lift *lift, DensePoly f, ResiduePoly g0,
                              ResiduePoly h0) {
    Region *scratch = region_enter(ctx);
    const DensePoly two = dense_constant(ctx, integer_of(2));
    DensePoly g = from_residues(ctx, g0);
    DensePoly u = from_residues(ctx, residue_invert(ctx, lift->m, h0, g0));
    for (size_t i = lift->moduli.count - 1; i--;) {
        const Integer coarse = lift->moduli.items[i + 1], fine = lift->moduli.items[i];
        const DenseDivision division = dense_divide_modulo(ctx, f, g, fine);
        const DensePoly h = dense_divide_modulo(ctx, division.quotient, g, coarse).remainder;
        const DensePoly near_one = multiply_modulo(ctx, u, h, g, coarse);
        u = multiply_modulo(ctx, u, dense_subtract(ctx, two, near_one), g, coarse);
        g = dense_add(ctx, g, multiply_modulo(ctx, u, division.remainder, g, fine));
    }
    return dense_keep(ctx, scratch, g);
}

static void lift_all(Context *ctx, const Lift *lift, DensePoly f, const ResiduePoly *factors,
                     size_t count, DensePolyList *lifted) {
    if (count == 1) {
        LIST_PUSH(ctx, *lifted, f);
        return;
    }
    const size_t half = count / 2;
    const DensePoly g = lift_divisor(ctx, lift, f, product_of(ctx, lift->m, factors, half),
                                     product_of(ctx, lift->m, factors + half, count - half));
    const DensePoly h = dense_divide_modulo(ctx, f, g, lift->moduli.items[0]).quotient;
    lift_all(ctx, lift, g, factors, half, lifted);
    lift_all(ctx, lift, h, factors + half, count - half, lifted);
}

static Integer lift_inverse(Context *ctx, const Lift *lift, Integer a) {
    Integer u = integer_of((int64_t)modular_inverse(lift->m, modular_from_integer(lift->m, a)));
    for (size_t i = lift->moduli.count - 1; i--;) {
        const Integer step = integer_subtract(ctx, integer_of(2), integer_multiply(ctx, a, u));
        u = integer_modulo(ctx, integer_multiply(ctx, u, step), lift->moduli.items[i]);
    }
    return u;
}

LiftedFactors hensel_lift(Context *ctx, DensePoly f, const Modulus *m, ResiduePolyList factors,
                          size_t bits) {
    Lift lift = {.m = m};
    const Integer p = integer_of((int64_t)m->p);
    for (size_t k = (size_t)((double)bits / log2((double)m->p)) + 2; k > 1; k = (k + 1) / 2)
        LIST_PUSH(ctx, lift.moduli, integer_power(ctx, p, k));
    LIST_PUSH(ctx, lift.moduli, p);
    LiftedFactors lifted = {.modulus = lift.moduli.items[0]};
    const DensePoly monic = dense_modulo(
        ctx, dense_scale(ctx, f, lift_inverse(ctx, &lift, dense_leading(f))), lifted.modulus);
    lift_all(ctx, &lift, monic, factors.items, factors.count, &lifted.factors);
    return lifted;
}
