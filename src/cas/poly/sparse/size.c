/* How long a product will be, told before any of it is computed. Three counts bound its terms: the
 * ways to pick a term from each factor, the monomials within its degree in each variable, and those
 * within its total degree. The first is exact when the factors share no variable, and the others
 * when they are dense. */
#include <limits.h>
#include <math.h>

#include "cas/poly/sparse/packing.h"

/* So many products of terms are sooner done than estimated; the result is then counted instead. */
enum { CHEAP_WORK = 1 << 22, LONG_POWER = 1000, FACTORS_PER_ROUND = 100 };

/* The ways to choose k things among n, with repetition. */
static double multisets(double n, double k) {
    double ways = 1;
    for (size_t i = 1; (double)i <= fmin(k, n - 1) && isfinite(ways); i++)
        ways = ways * (n + k - (double)i) / (double)i;
    return ways;
}

static double total_degree(Context *ctx, Poly p) {
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, p.packing.variables);
    double most = 0;
    for (size_t i = 0; i < p.count; i++) {
        double degree = 0;
        for (size_t k = poly_powers(p, i, powers); k--;) degree += (double)powers[k].exponent;
        most = fmax(most, degree);
    }
    return most;
}

static double count_monomials(Context *ctx, FactorList factors) {
    const size_t n = factors.items[0].poly.packing.variables;
    double *degrees = NEW_ARRAY(ctx, double, n), total = 0, box = 1, variables = 0;
    for (size_t i = 0; i < factors.count; i++) {
        const double exponent = fmax((double)factors.items[i].exponent, 0);
        const uint32_t *own = poly_degrees(ctx, factors.items[i].poly);
        for (size_t k = 0; k < n; k++) degrees[k] += exponent * own[k];
        total += exponent * total_degree(ctx, factors.items[i].poly);
    }
    for (size_t k = 0; k < n; k++) {
        box *= degrees[k] + 1;
        variables += degrees[k] > 0;
    }
    return fmin(box, multisets(variables + 1, total));
}

void poly_check_product(Context *ctx, FactorList factors) {
    double choices = 1, bits = 0; /* of a typical coefficient, at the least */
    double rounds = 1;            /* only a binomial's power is written down in one go */
    for (size_t i = 0; i < factors.count; i++) {
        const double exponent = fmax((double)factors.items[i].exponent, 0);
        choices *= multisets((double)factors.items[i].poly.count, exponent);
        if (factors.items[i].poly.count > 1) bits += exponent / 2;
        if (factors.items[i].poly.count > 2) rounds += exponent / FACTORS_PER_ROUND;
    }
    if (bits < LONG_POWER && (choices <= CHEAP_WORK || choices <= (double)ctx->limits.terms))
        return;
    const double terms = fmin(choices, count_monomials(ctx, factors));
    check_term_limit(ctx, terms);
    if (terms * bits / CHAR_BIT > (double)ctx->limits.memory)
        fail(ctx, ERROR_LIMIT, "multiplied out, this has numbers too long for the memory limit");
    if (bits >= LONG_POWER && terms * bits / CHAR_BIT * rounds > (double)ctx->limits.terms)
        fail(ctx, ERROR_LIMIT,
             "multiplied out, this has %.0f terms with long numbers, which is more work than the "
             "limit of %llu terms allows; raise --max-terms",
             terms, (unsigned long long)ctx->limits.terms);
}
