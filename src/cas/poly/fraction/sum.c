/* Sums of fractions. Each variable and each factor is taken out with the least exponent that it has
 * in any term. That finds the common denominator and the common factors at once, without a gcd:
 *
 *     a/(p*q) + b/(p*r) = p^-1 q^-1 r^-1 * (a*r + b*q).
 *
 * Only what is left is multiplied out. If q and r share a divisor, it turns up in the bracket, and
 * cancels when the caller multiplies the two parts. */
#include <math.h>

#include "cas/poly/fraction/fraction.h"

static Rational common_scale(Context *ctx, const Fraction *terms, size_t count) {
    Integer denominator = integer_of(1);
    for (size_t i = 0; i < count; i++)
        if (!rational_is_integer(terms[i].scale))
            denominator = integer_lcm(ctx, denominator, terms[i].scale.denominator);
    return (Rational){integer_of(1), denominator};
}

/* The least exponent of something so far, and the number of terms that have had it. */
typedef struct {
    int64_t least;
    size_t terms;
} Tally;

static void tally_add(Tally *tally, int64_t exponent) {
    if (!tally->terms++ || exponent < tally->least) tally->least = exponent;
}

static int64_t tally_result(Tally tally, size_t terms) {
    return tally.terms == terms || tally.least < 0 ? tally.least : 0;
}

static Monomial common_monomial(Context *ctx, const Fraction *terms, size_t count) {
    Tally *tallies = block_resize(ctx, NULL, terms[0].variables, sizeof *tallies);
    for (size_t k = 0; k < terms[0].variables; k++) tallies[k] = (Tally){0};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < terms[i].monomial.count; k++) {
            const VariablePower power = terms[i].monomial.items[k];
            tally_add(&tallies[power.variable], power.exponent);
        }
    Monomial common = {0};
    for (uint32_t k = 0; k < terms[0].variables; k++) {
        const VariablePower power = {k, tally_result(tallies[k], count)};
        if (power.exponent) LIST_PUSH(ctx, common, power);
    }
    block_free(ctx, tallies);
    return common;
}

static size_t find_factor(FactorList list, Poly p) {
    size_t i = 0;
    while (i < list.count && !poly_equal(list.items[i].poly, p)) i++;
    return i;
}

static FactorList common_factors(Context *ctx, const Fraction *terms, size_t count) {
    FactorList seen = {0}, common = {0};
    LIST(Tally) tallies = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < terms[i].factors.count; k++) {
            const Factor factor = terms[i].factors.items[k];
            const size_t place = find_factor(seen, factor.poly);
            if (place == seen.count) {
                if (i > 0 && factor.exponent > 0) continue;
                LIST_PUSH(ctx, seen, factor);
                LIST_PUSH(ctx, tallies, (Tally){0});
            }
            tally_add(&tallies.items[place], factor.exponent);
        }
    for (size_t i = 0; i < tallies.count; i++) {
        const Factor factor = {seen.items[i].poly, tally_result(tallies.items[i], count)};
        if (factor.exponent) LIST_PUSH(ctx, common, factor);
    }
    return common;
}

/* term * inverse, by exponents alone: nothing is left below the bar. */
static Fraction cofactor(Context *ctx, Fraction term, Fraction inverse) {
    if (!rational_equal(inverse.scale, rational_of(1)))
        term.scale = rational_multiply(ctx, term.scale, inverse.scale);
    term.monomial = monomial_multiply(ctx, term.monomial, inverse.monomial);
    if (!inverse.factors.count) return term;
    const FactorList own = term.factors;
    term.factors = (FactorList){COPY_ARRAY(ctx, Factor, own.items, own.count), own.count, 0};
    for (size_t i = 0; i < inverse.factors.count; i++) {
        const size_t place = find_factor(own, inverse.factors.items[i].poly);
        if (place == own.count)
            LIST_PUSH(ctx, term.factors, inverse.factors.items[i]);
        else
            term.factors.items[place].exponent += inverse.factors.items[i].exponent;
    }
    return term;
}

/* The sum of those terms that are monomials. */
static Poly add_monomials(Context *ctx, const Fraction *terms, size_t count) {
    double highest = 0;
    size_t monomials = 0;
    for (size_t i = 0; i < count; i++) {
        monomials += !terms[i].factors.count;
        for (size_t k = 0; k < terms[i].monomial.count; k++)
            highest = fmax(highest, (double)terms[i].monomial.items[k].exponent);
    }
    const Packing packing = packing_new(ctx, terms[0].variables, highest);
    PolyBuilder builder = builder_new(ctx, packing, monomials);
    for (size_t i = 0; i < count; i++) {
        if (terms[i].factors.count) continue;
        uint64_t *monomial = builder_add(ctx, &builder, terms[i].scale.numerator, NULL);
        for (size_t k = 0; k < terms[i].monomial.count; k++) {
            const VariablePower power = terms[i].monomial.items[k];
            monomial_set(packing, monomial, power.variable, (uint32_t)power.exponent);
        }
    }
    return builder_sort(ctx, &builder);
}

/* The sum of the other terms, by halves, so that no long polynomial is copied often. */
static Poly add_products(Context *ctx, const Fraction *terms, size_t count) {
    if (count == 1) return fraction_expand(ctx, terms[0]);
    Region *scratch = count > 2 ? region_enter(ctx) : NULL;
    const Poly left = add_products(ctx, terms, count / 2);
    const Poly sum = poly_add(ctx, left, add_products(ctx, terms + count / 2, count - count / 2));
    check_term_limit(ctx, (double)sum.count);
    return scratch ? poly_keep(ctx, scratch, sum) : sum;
}

FractionSum fraction_sum(Context *ctx, const Fraction *terms, size_t count) {
    const Fraction common = {terms[0].variables, common_scale(ctx, terms, count),
                             common_monomial(ctx, terms, count), common_factors(ctx, terms, count)};
    const Fraction inverse = fraction_power(ctx, common, -1);
    Fraction *rests = NEW_ARRAY(ctx, Fraction, count);
    LIST(Fraction) products = {0};
    for (size_t i = 0; i < count; i++) {
        rests[i] = cofactor(ctx, terms[i], inverse);
        if (rests[i].factors.count) LIST_PUSH(ctx, products, rests[i]);
    }
    Poly rest = add_monomials(ctx, rests, count);
    if (products.count)
        rest = poly_add(ctx, rest, add_products(ctx, products.items, products.count));
    check_term_limit(ctx, (double)rest.count);
    return (FractionSum){common, rest};
}
