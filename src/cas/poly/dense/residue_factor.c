/* Factoring modulo an odd prime p, after Cantor and Zassenhaus.
 *
 * x^(p^d) - x is the product of all monic irreducible polynomials whose degree divides d, so gcds
 * with it for d = 1, 2, ... sort the factors of f by degree. Modulo 3, x^3 - x = x(x - 1)(x + 1)
 * takes x + 1 out of (x + 1)(x^2 + 1). Among factors of one degree d, a random polynomial to the
 * power (p^d - 1)/2 is 1 modulo about half and -1 modulo the rest, and a gcd parts them.
 *
 * Raising to the power p is linear, so it is tabulated once. The cost is O(n^3) for degree n. */
#include "cas/poly/dense/residue.h"

#include "cas/base/hash.h"
#include "cas/poly/dense/operand.h"

/* So many degrees share one gcd, which costs more than the products that replace it. */
enum { DEGREES_AT_ONCE = 8 };
/* Beyond this, factoring would take many minutes. */
enum { HIGHEST_DEGREE = 5000 };

/* The matrix of a -> a^p modulo f. Column k is x^(k p). */
typedef struct {
    size_t order;
    Operand cells;
} Frobenius;

/* a * x^k. */
static ResiduePoly shift(Context *ctx, ResiduePoly a, size_t k) {
    const ResiduePoly shifted = residue_new(ctx, a.count + k);
    for (size_t i = 0; i < a.count; i++) shifted.coefficients[i + k] = a.coefficients[i];
    return residue_trim(shifted);
}

/* Frees `scratch`, after copying a into its parent. */
static ResiduePoly keep(Context *ctx, Region *scratch, ResiduePoly a) {
    region_leave(ctx, scratch);
    a = residue_copy(ctx, a);
    region_free(ctx, scratch);
    return a;
}

static Frobenius frobenius_new(Context *ctx, const Modulus *m, ResiduePoly f) {
    const size_t n = f.count - 1;
    if (n > HIGHEST_DEGREE)
        fail(ctx, ERROR_LIMIT,
             "factoring a polynomial of degree %zu is past the limit of %d; "
             "use the expanded form",
             n, HIGHEST_DEGREE);
    const Frobenius map = {n, operand_new(ctx, m, n * n)};
    Region *scratch = region_enter(ctx);
    const ResiduePoly x_to_p = residue_power(ctx, m, residue_term(ctx, 1, 1), m->p, f);
    ResiduePoly column = residue_term(ctx, 1, 0);
    for (size_t k = 0; k < n; k++) {
        progress(ctx, "factoring", 0, 0);
        for (size_t i = 0; i < column.count; i++)
            operand_set(map.cells, i * n + k, column.coefficients[i]);
        Region *step = region_enter(ctx);
        column = m->p < n ? residue_divide(ctx, m, shift(ctx, column, (size_t)m->p), f).remainder
                          : residue_multiply_modulo(ctx, m, column, x_to_p, f);
        column = keep(ctx, step, column);
    }
    region_free(ctx, scratch);
    return map;
}

static ResiduePoly frobenius_apply(Context *ctx, const Modulus *m, Frobenius map, ResiduePoly a) {
    const ResiduePoly power = residue_new(ctx, map.order);
    const Operand vector = operand_of(ctx, m, a);
    for (size_t i = 0; i < map.order; i++)
        power.coefficients[i] = operand_dot(m, map.cells, i * map.order, vector, 0, a.count);
    return residue_trim(power);
}

ResiduePolyList residue_split_degrees(Context *ctx, const Modulus *m, ResiduePoly f,
                                      size_t highest) {
    const ResiduePoly x = residue_term(ctx, 1, 1), one = residue_term(ctx, 1, 0);
    ResiduePolyList parts = {0};
    for (size_t d = 1; d < f.count; d++) LIST_PUSH(ctx, parts, one);
    const Frobenius map = frobenius_new(ctx, m, f);
    ResiduePoly power = x;
    for (size_t done = 0; done < highest && 2 * (done + 1) < f.count; done += DEGREES_AT_ONCE) {
        progress(ctx, "factoring", 0, 0);
        ResiduePoly sieves[DEGREES_AT_ONCE], product = one;
        for (size_t i = 0; i < DEGREES_AT_ONCE; i++) {
            power = frobenius_apply(ctx, m, map, power);
            sieves[i] = residue_divide(ctx, m, residue_subtract(ctx, m, power, x), f).remainder;
            Region *step = region_enter(ctx);
            product = keep(ctx, step, residue_multiply_modulo(ctx, m, product, sieves[i], f));
        }
        ResiduePoly found = residue_gcd(ctx, m, f, product);
        f = residue_divide(ctx, m, f, found).quotient;
        for (size_t i = 0; i < DEGREES_AT_ONCE && found.count > 1; i++) {
            parts.items[done + i] = residue_gcd(ctx, m, sieves[i], found);
            found = residue_divide(ctx, m, found, parts.items[done + i]).quotient;
        }
    }
    if (f.count > 1) parts.items[f.count - 2] = f;
    return parts;
}

/* A divisor of f, whose factors all have this degree: a proper one about half of the time. It
 * uses (p^d - 1)/2 = (1 + p + ... + p^(d-1)) * (p - 1)/2. */
static ResiduePoly random_divisor(Context *ctx, const Modulus *m, ResiduePoly f, size_t degree,
                                  Frobenius map, Random *random) {
    ResiduePoly a = residue_new(ctx, f.count - 1);
    for (size_t i = 0; i < a.count; i++) a.coefficients[i] = random_below(random, m->p);
    ResiduePoly norm = a = residue_trim(a);
    for (size_t i = 1; i < degree; i++) {
        a = frobenius_apply(ctx, m, map, a);
        norm = residue_multiply_modulo(ctx, m, norm, a, f);
    }
    const ResiduePoly sign = residue_power(ctx, m, norm, (m->p - 1) / 2, f);
    return residue_gcd(ctx, m, f, residue_subtract(ctx, m, sign, residue_term(ctx, 1, 0)));
}

void residue_split_equal(Context *ctx, const Modulus *m, ResiduePoly f, size_t degree,
                         ResiduePolyList *factors) {
    if (f.count <= degree + 1) {
        if (f.count > 1) LIST_PUSH(ctx, *factors, f);
        return;
    }
    const Frobenius map = degree > 1 ? frobenius_new(ctx, m, f) : (Frobenius){0};
    Random random = {f.count};
    ResiduePoly divisor = f;
    while (divisor.count == 1 || divisor.count == f.count)
        divisor = random_divisor(ctx, m, f, degree, map, &random);
    residue_split_equal(ctx, m, divisor, degree, factors);
    residue_split_equal(ctx, m, residue_divide(ctx, m, f, divisor).quotient, degree, factors);
}

bool residue_root(Context *ctx, const Modulus *m, ResiduePoly f, uint64_t *root) {
    const ResiduePoly x = residue_term(ctx, 1, 1), power = residue_power(ctx, m, x, m->p, f);
    const ResiduePoly linear = residue_gcd(ctx, m, f, residue_subtract(ctx, m, power, x));
    ResiduePolyList factors = {0};
    residue_split_equal(ctx, m, linear, 1, &factors);
    if (factors.count) *root = modular_subtract(m, 0, factors.items[0].coefficients[0]);
    return factors.count > 0;
}
