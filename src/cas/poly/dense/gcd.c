/* The gcd of integer polynomials, from its images modulo primes.
 *
 * Euclid's algorithm over the rationals makes numbers far longer than those of the answer. Modulo a
 * prime they cannot grow. If p spares the leading coefficients, the gcd modulo p has at least the
 * true degree, so an image of degree 0 proves the polynomials coprime: the usual case, for O(n^2)
 * word operations. Otherwise each monic image is scaled to a known multiple of the true leading
 * coefficient, and images are joined by Chinese remaindering until they divide both polynomials.
 *
 *     gcd(2*x^2 + 3*x + 1, 4*x^2 - 1) is x + 4 modulo 7; times gcd(2, 4), that is 2*x + 1. */
#include "cas/poly/dense/dense.h"

static DensePoly combine(Context *ctx, DensePoly known, Integer product, const Modulus *m,
                         ResiduePoly image) {
    const uint64_t inverse = modular_inverse(m, modular_from_integer(m, product));
    const DensePoly next = dense_new(ctx, image.count);
    for (size_t i = 0; i < image.count; i++)
        next.coefficients[i] =
            modular_combine(ctx, known.coefficients[i], product, m, image.coefficients[i], inverse);
    return next;
}

static DensePoly primitive_gcd(Context *ctx, DensePoly a, DensePoly b) {
    enum { SAFETY_BITS = 12 }; /* coefficients this far below the modulus are worth a trial */
    const Integer leading = integer_gcd(ctx, dense_leading(a), dense_leading(b));
    DensePoly known = {0}, quotient;
    Integer product = integer_of(1);
    for (uint64_t p = LARGEST_PRIME;; p = prime_below(p)) {
        progress(ctx, "finding a common divisor", 0, 0);
        const Modulus m = modulus_new(p);
        const uint64_t scale = modular_from_integer(&m, leading);
        if (!scale) continue;
        const ResiduePoly image =
            residue_gcd(ctx, &m, dense_reduce(ctx, &m, a), dense_reduce(ctx, &m, b));
        if (image.count == 1) return dense_constant(ctx, integer_of(1));
        if (known.count && image.count > known.count) continue; /* this prime is unlucky */
        if (image.count != known.count) {                       /* all earlier ones were */
            known = dense_new(ctx, image.count);
            product = integer_of(1);
        }
        known = combine(ctx, known, product, &m, residue_scale(ctx, &m, image, scale));
        product = integer_multiply(ctx, product, integer_from_word(ctx, p));
        if (dense_bits(known) + SAFETY_BITS > integer_bits(product)) continue;
        const DensePoly g = dense_primitive(ctx, known);
        if (dense_divides(ctx, a, g, &quotient) && dense_divides(ctx, b, g, &quotient)) return g;
    }
}

DensePoly dense_gcd(Context *ctx, DensePoly a, DensePoly b) {
    if (!a.count || !b.count) {
        const DensePoly p = a.count ? a : b;
        return p.count ? dense_scale(ctx, p, integer_of(integer_sign(dense_leading(p)))) : p;
    }
    Region *scratch = region_enter(ctx);
    const Integer content = integer_gcd(ctx, dense_content(ctx, a), dense_content(ctx, b));
    const DensePoly g = primitive_gcd(ctx, dense_primitive(ctx, a), dense_primitive(ctx, b));
    return dense_keep(ctx, scratch, dense_scale(ctx, g, content));
}

static DensePoly exact_quotient(Context *ctx, DensePoly a, DensePoly b) {
    dense_divides(ctx, a, b, &a);
    return a;
}

/* Yun's method. With p the product of f_k^k, dividing p and p' by their gcd leaves b, the product
 * of the f_k, and c, the sum of k * f_k' * b/f_k. So f_1 is the gcd of b and c - b', and so on. */
DenseFactorList dense_square_free(Context *ctx, DensePoly p) {
    DenseFactorList factors = {0};
    DensePoly b = dense_primitive(ctx, p), c = dense_derivative(ctx, b);
    for (size_t k = 0; b.count > 1; k++) {
        const DensePoly f = dense_gcd(ctx, b, c);
        if (k && f.count > 1) LIST_PUSH(ctx, factors, (DenseFactor){f, k});
        b = exact_quotient(ctx, b, f);
        c = dense_subtract(ctx, exact_quotient(ctx, c, f), dense_derivative(ctx, b));
    }
    return factors;
}
