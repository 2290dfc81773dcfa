/* Schoolbook arithmetic, quadratic in the degree. Products and quotients are arranged as dot
 * products, so that each coefficient is reduced modulo p once rather than once for each term. */
#include "cas/poly/dense/residue.h"

#include <string.h>

#include "cas/poly/dense/operand.h"

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

ResiduePoly residue_new(Context *ctx, size_t count) {
    return (ResiduePoly){count, NEW_ARRAY(ctx, uint64_t, count)};
}

ResiduePoly residue_trim(ResiduePoly p) {
    while (p.count && !p.coefficients[p.count - 1]) p.count--;
    return p;
}

ResiduePoly residue_copy(Context *ctx, ResiduePoly p) {
    return (ResiduePoly){p.count, COPY_ARRAY(ctx, uint64_t, p.coefficients, p.count)};
}

ResiduePoly residue_term(Context *ctx, uint64_t coefficient, size_t degree) {
    const ResiduePoly p = residue_new(ctx, degree + 1);
    p.coefficients[degree] = coefficient;
    return residue_trim(p);
}

static uint64_t coefficient_at(ResiduePoly p, size_t degree) {
    return degree < p.count ? p.coefficients[degree] : 0;
}

ResiduePoly residue_add(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b) {
    const ResiduePoly sum = residue_new(ctx, a.count > b.count ? a.count : b.count);
    for (size_t i = 0; i < sum.count; i++)
        sum.coefficients[i] = modular_add(m, coefficient_at(a, i), coefficient_at(b, i));
    return residue_trim(sum);
}

ResiduePoly residue_subtract(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b) {
    const ResiduePoly rest = residue_new(ctx, a.count > b.count ? a.count : b.count);
    for (size_t i = 0; i < rest.count; i++)
        rest.coefficients[i] = modular_subtract(m, coefficient_at(a, i), coefficient_at(b, i));
    return residue_trim(rest);
}

uint64_t residue_dot(const Modulus *m, const uint64_t *a, const uint64_t *b, size_t count) {
    uint64_t low = 0, high = 0, top = 0, rest;
    for (size_t i = 0; i < count; i++) {
        DoubleWord product = word_multiply(a[i], b[i]);
        low += product.low;
        product.high += low < product.low;
        high += product.high;
        top += high < product.high;
    }
    word_divide((DoubleWord){top, high}, &m->divisor, &rest);
    word_divide((DoubleWord){rest, low}, &m->divisor, &rest);
    return rest;
}

/* Two polynomials, laid out so that each coefficient of their product is one dot product. */
typedef struct {
    Operand a, b_reversed;
    size_t a_count, b_count;
} Convolution;

static uint64_t convolve(const Modulus *m, const Convolution *c, size_t k) {
    const size_t first = k < c->b_count ? 0 : k + 1 - c->b_count, end = smaller(k + 1, c->a_count);
    return operand_dot(m, c->a, first, c->b_reversed, c->b_count - 1 + first - k, end - first);
}

ResiduePoly residue_multiply(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b) {
    if (!a.count || !b.count) return (ResiduePoly){0};
    const ResiduePoly product = residue_new(ctx, a.count + b.count - 1);
    const Convolution c = {operand_of(ctx, m, a), operand_reversed(ctx, m, b), a.count, b.count};
    for (size_t k = 0; k < product.count; k++) product.coefficients[k] = convolve(m, &c, k);
    return product;
}

ResiduePoly residue_scale(Context *ctx, const Modulus *m, ResiduePoly p, uint64_t factor) {
    const ResiduePoly scaled = residue_new(ctx, factor ? p.count : 0);
    for (size_t i = 0; i < scaled.count; i++)
        scaled.coefficients[i] = modular_multiply(m, p.coefficients[i], factor);
    return scaled;
}

static uint64_t leading_inverse(const Modulus *m, ResiduePoly p) {
    const uint64_t leading = p.coefficients[p.count - 1];
    return leading == 1 ? 1 : modular_inverse(m, leading);
}

ResiduePoly residue_monic(Context *ctx, const Modulus *m, ResiduePoly p) {
    return p.count ? residue_scale(ctx, m, p, leading_inverse(m, p)) : p;
}

ResiduePoly residue_derivative(Context *ctx, const Modulus *m, ResiduePoly p) {
    const ResiduePoly slope = residue_new(ctx, p.count ? p.count - 1 : 0);
    for (size_t i = 1; i < p.count; i++)
        slope.coefficients[i - 1] = modular_multiply(m, p.coefficients[i], i % m->p);
    return residue_trim(slope);
}

uint64_t residue_evaluate(const Modulus *m, ResiduePoly p, uint64_t x) {
    uint64_t value = 0;
    for (size_t i = p.count; i--;)
        value = modular_add(m, modular_multiply(m, value, x), p.coefficients[i]);
    return value;
}

ResidueDivision residue_divide(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b) {
    if (a.count < b.count) return (ResidueDivision){{0}, a};
    const size_t degree = b.count - 1, count = a.count - degree;
    const Convolution known = {operand_new(ctx, m, count), operand_reversed(ctx, m, b), count,
                               b.count};
    const ResiduePoly r = residue_new(ctx, degree);
    const uint64_t inverse = leading_inverse(m, b);
    for (size_t k = a.count; k--;) {
        const uint64_t left = modular_subtract(m, a.coefficients[k], convolve(m, &known, k));
        if (k < degree)
            r.coefficients[k] = left;
        else
            operand_set(known.a, k - degree,
                        inverse == 1 ? left : modular_multiply(m, left, inverse));
    }
    return (ResidueDivision){{count, known.a.wide}, residue_trim(r)};
}

/* Overwrites a with a multiple of its remainder by b. For a short b, scaling a by the leading
 * coefficient of b costs less than inverting that. */
static ResiduePoly reduce_in_place(const Modulus *m, ResiduePoly a, ResiduePoly b) {
    enum { SHORT_POLY = 16 };
    const bool scaling = a.count <= SHORT_POLY;
    const uint64_t inverse = scaling ? 1 : leading_inverse(m, b);
    while (a.count >= b.count) {
        const uint64_t q = modular_multiply(m, a.coefficients[--a.count], inverse);
        for (size_t i = 0; scaling && i < a.count; i++)
            a.coefficients[i] = modular_multiply(m, a.coefficients[i], b.coefficients[b.count - 1]);
        uint64_t *top = a.coefficients + (a.count + 1 - b.count);
        for (size_t i = 0; i + 1 < b.count; i++)
            top[i] = modular_subtract(m, top[i], modular_multiply(m, q, b.coefficients[i]));
        a = residue_trim(a);
    }
    return a;
}

ResiduePoly residue_gcd(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b) {
    enum { LONG_POLY = 1000 };
    a = residue_copy(ctx, a);
    b = residue_copy(ctx, b);
    while (b.count > 1) {
        if (b.count > LONG_POLY) progress(ctx, "finding a common divisor", 0, 0);
        const ResiduePoly remainder = reduce_in_place(m, a, b);
        a = b;
        b = remainder;
    }
    return b.count ? residue_term(ctx, 1, 0) : residue_monic(ctx, m, a);
}

/* Euclid's algorithm again, keeping r = u * a modulo f for each remainder r. */
ResiduePoly residue_invert(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly f) {
    ResiduePoly r0 = f, r1 = residue_divide(ctx, m, a, f).remainder;
    ResiduePoly u0 = {0}, u1 = residue_term(ctx, 1, 0);
    while (r1.count > 1) {
        const ResidueDivision division = residue_divide(ctx, m, r0, r1);
        const ResiduePoly u2 =
            residue_subtract(ctx, m, u0, residue_multiply(ctx, m, division.quotient, u1));
        r0 = r1, r1 = division.remainder;
        u0 = u1, u1 = u2;
    }
    return r1.count ? residue_scale(ctx, m, u1, leading_inverse(m, r1)) : r1;
}

ResiduePoly residue_multiply_modulo(Context *ctx, const Modulus *m, ResiduePoly a, ResiduePoly b,
                                    ResiduePoly f) {
    return residue_divide(ctx, m, residue_multiply(ctx, m, a, b), f).remainder;
}

ResiduePoly residue_power(Context *ctx, const Modulus *m, ResiduePoly a, uint64_t exponent,
                          ResiduePoly f) {
    ResiduePoly power = residue_term(ctx, 1, 0);
    for (unsigned bit = word_bits(exponent); bit--;) {
        power = residue_multiply_modulo(ctx, m, power, power, f);
        if (exponent >> bit & 1) power = residue_multiply_modulo(ctx, m, power, a, f);
    }
    return power;
}

ResiduePoly residue_from_roots(Context *ctx, const Modulus *m, const uint64_t *roots,
                               size_t count) {
    const ResiduePoly p = residue_new(ctx, count + 1);
    uint64_t *c = p.coefficients;
    c[0] = 1;
    for (size_t n = 0; n < count; n++) {
        memmove(c + 1, c, (n + 1) * sizeof *c);
        c[0] = 0;
        for (size_t i = 0; i <= n; i++)
            c[i] = modular_subtract(m, c[i], modular_multiply(m, roots[n], c[i + 1]));
    }
    return p;
}

void residue_lagrange(const Modulus *m, ResiduePoly vanishing, uint64_t root, ResiduePoly basis) {
    uint64_t carry = 0;
    for (size_t i = basis.count; i--;) {
        carry = modular_add(m, vanishing.coefficients[i + 1], modular_multiply(m, carry, root));
        basis.coefficients[i] = carry;
    }
    const uint64_t inverse = modular_inverse(m, residue_evaluate(m, basis, root));
    for (size_t i = 0; i < basis.count; i++)
        basis.coefficients[i] = modular_multiply(m, basis.coefficients[i], inverse);
}

ResiduePoly residue_interpolate(Context *ctx, const Modulus *m, const uint64_t *x,
                                const uint64_t *y, size_t count) {
    const ResiduePoly vanishing = residue_from_roots(ctx, m, x, count);
    const ResiduePoly basis = residue_new(ctx, count), p = residue_new(ctx, count);
    for (size_t k = 0; k < count; k++) {
        if (!y[k]) continue;
        residue_lagrange(m, vanishing, x[k], basis);
        for (size_t i = 0; i < count; i++)
            p.coefficients[i] =
                modular_add(m, p.coefficients[i], modular_multiply(m, y[k], basis.coefficients[i]));
    }
    return residue_trim(p);
}
