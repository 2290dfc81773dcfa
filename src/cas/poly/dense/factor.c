/* Factoring in one variable: take out powers of x and repeated factors, then split what is left.
 *
 * Binomials get a path of their own, as they are common, may have a huge degree, and have many
 * factors modulo every prime. u^k - v^k is the product of the cyclotomic polynomials of the
 * divisors of k, in u and v; and by Capelli's theorem a binomial that is no such difference or sum
 * of powers is irreducible, with the one exception u^4 + 4*v^4. */
#include "cas/poly/dense/split.h"

static bool is_binomial(DensePoly f) {
    for (size_t i = 1; i + 1 < f.count; i++)
        if (integer_sign(f.coefficients[i])) return false;
    return true;
}

static bool is_power(Context *ctx, Integer a, size_t k) {
    a = integer_abs(a);
    if (integer_bits(a) <= k) return integer_is(a, 1);
    return !integer_compare(integer_power(ctx, integer_root(ctx, a, (unsigned)k), k), a);
}

/* p(x^k). */
static DensePoly inflate(Context *ctx, DensePoly p, size_t k) {
    const DensePoly spread = dense_new(ctx, (p.count - 1) * k + 1);
    for (size_t i = 0; i < p.count; i++) spread.coefficients[i * k] = p.coefficients[i];
    return spread;
}

/* For a prime q that does not divide n, Phi_nq(x) = Phi_n(x^q) / Phi_n(x). For one that does,
 * Phi_nq(x) = Phi_n(x^q). */
static DensePoly cyclotomic(Context *ctx, size_t n) {
    DensePoly phi = dense_new(ctx, 2);
    phi.coefficients[0] = integer_of(-1);
    phi.coefficients[1] = integer_of(1);
    size_t repeated = 1;
    for (size_t q = 2; n > 1; q++) {
        if (n % q) continue;
        dense_divides(ctx, inflate(ctx, phi, q), phi, &phi);
        for (n /= q; n % q == 0; n /= q) repeated *= q;
    }
    return inflate(ctx, phi, repeated);
}

/* v^degree * p(u*x / v). */
static DensePoly homogenise(Context *ctx, DensePoly p, Integer u, Integer v) {
    const DensePoly scaled = dense_new(ctx, p.count);
    for (size_t i = 0; i < p.count; i++) {
        if (!integer_sign(p.coefficients[i])) continue;
        const Integer weight =
            integer_multiply(ctx, integer_power(ctx, u, i), integer_power(ctx, v, p.count - 1 - i));
        scaled.coefficients[i] = integer_multiply(ctx, p.coefficients[i], weight);
    }
    return scaled;
}

static bool is_four_times_a_fourth_power(Context *ctx, Integer a, Integer b) {
    return integer_sign(b) > 0 && is_power(ctx, integer_shift(ctx, a, 2), 4) && is_power(ctx, b, 4);
}

static void split_binomial(Context *ctx, DensePoly f, DensePolyList *factors) {
    const size_t n = f.count - 1;
    const Integer a = dense_leading(f), b = f.coefficients[0];
    size_t k = 1;
    for (size_t d = 2; d <= n; d++)
        if (n % d == 0 && is_power(ctx, a, d) && is_power(ctx, b, d)) k = d;
    const bool sum = integer_sign(b) > 0;
    const bool exception =
        n % 4 == 0 && sum &&
        (is_four_times_a_fourth_power(ctx, a, b) || is_four_times_a_fourth_power(ctx, b, a));
    if (!exception && (k == 1 || (sum && !(k & (k - 1))))) {
        LIST_PUSH(ctx, *factors, f);
        return;
    }
    const Integer u = integer_root(ctx, a, (unsigned)k);
    const Integer v = integer_root(ctx, integer_abs(b), (unsigned)k);
    for (size_t d = 1; d <= 2 * k; d++) {
        if (sum ? 2 * k % d || k % d == 0 : k % d) continue;
        const DensePoly part = inflate(ctx, homogenise(ctx, cyclotomic(ctx, d), u, v), n / k);
        if (k == n)
            LIST_PUSH(ctx, *factors, part);
        else
            zassenhaus_split(ctx, part, factors);
    }
}

static DensePolyList split_square_free(Context *ctx, DensePoly f) {
    DensePolyList factors = {0};
    if (f.count > 2 && !integer_sign(f.coefficients[0])) {
        const DensePoly x = dense_new(ctx, 2);
        x.coefficients[1] = integer_of(1);
        LIST_PUSH(ctx, factors, x);
        f = (DensePoly){f.count - 1, f.coefficients + 1};
    }
    if (f.count == 2)
        LIST_PUSH(ctx, factors, f);
    else if (is_binomial(f))
        split_binomial(ctx, f, &factors);
    else
        zassenhaus_split(ctx, f, &factors);
    return factors;
}

static int compare_factors(const void *left, const void *right, const void *data) {
    (void)data;
    const DensePoly a = ((const DenseFactor *)left)->poly, b = ((const DenseFactor *)right)->poly;
    if (a.count != b.count) return a.count < b.count ? -1 : 1;
    int order = 0;
    for (size_t i = a.count; !order && i--;)
        order = integer_compare(a.coefficients[i], b.coefficients[i]);
    return order;
}

DenseFactorList dense_factor(Context *ctx, DensePoly p) {
    const DenseFactorList parts = dense_square_free(ctx, p);
    DenseFactorList factors = {0};
    for (size_t i = 0; i < parts.count; i++) {
        Region *scratch = region_enter(ctx);
        const DensePolyList found = split_square_free(ctx, parts.items[i].poly);
        region_leave(ctx, scratch);
        for (size_t k = 0; k < found.count; k++)
            LIST_PUSH(ctx, factors,
                      (DenseFactor){dense_copy(ctx, found.items[k]), parts.items[i].multiplicity});
        region_free(ctx, scratch);
    }
    sort(ctx, factors.items, factors.count, sizeof *factors.items, compare_factors, NULL);
    return factors;
}
