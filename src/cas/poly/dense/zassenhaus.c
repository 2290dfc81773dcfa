/* Factoring over the integers, after Zassenhaus: factor modulo a prime, lift the factors to a power
 * of it that exceeds any true coefficient, and find the subsets whose products divide f.
 *
 * The degree of a true factor is a sum of degrees of modular factors, for every prime. If a quartic
 * splits as 1 + 3 modulo one prime and as 2 + 2 modulo another, it is irreducible. A few primes
 * settle most polynomials so, in O(n^3) word operations and without any long integer.
 *
 * The search through subsets is exponential at worst, so two cheap tests precede each division. */
#include "cas/poly/dense/split.h"

enum {
    FIRST_PRIME = 11,
    FEW_PRIMES = 2,  /* in a row may rule out nothing before the factors are lifted; */
    MANY_PRIMES = 7, /* or so many, where lifting is dear */
    MANY_FACTORS = 12,
    MOST_SUBSETS = 1 << 28,
    FRACTION_BITS = 62
};

typedef struct {
    bool *possible; /* for each degree, whether a factor may have it */
    size_t possible_count;
    Modulus best; /* the prime that gave the fewest factors */
    ResiduePolyList parts;
    size_t factor_count;
} Survey;

/* Takes in one factorisation by degrees; returns whether it ruled any degree out. */
static bool survey_add(Context *ctx, Survey *survey, const Modulus *m, ResiduePolyList parts) {
    const size_t n = parts.count, before = survey->possible_count;
    bool *reached = NEW_ARRAY(ctx, bool, n + 1);
    reached[0] = true;
    size_t count = 0;
    for (size_t d = 1; d <= n; d++)
        for (size_t k = (parts.items[d - 1].count - 1) / d; k--; count++)
            for (size_t sum = n; sum >= d; sum--) reached[sum] |= reached[sum - d];
    survey->possible_count = 0;
    for (size_t d = 1; d < n; d++) survey->possible_count += survey->possible[d] &= reached[d];
    if (count < survey->factor_count) {
        survey->best = *m;
        survey->parts = parts;
        survey->factor_count = count;
    }
    return survey->possible_count < before;
}

/* If f splits at all, it has a factor of at most this degree. */
static size_t highest_small_degree(const Survey *survey, size_t n) {
    size_t d = n / 2;
    while (d && !survey->possible[d]) d--;
    return d;
}

/* Each prime gets only as far as the degrees that are still in question. What lies beyond stays in
 * one piece, which is harmless: no factor of a degree in question can hold any of it. */
static Survey survey_primes(Context *ctx, DensePoly f) {
    Survey survey = {.possible = NEW_ARRAY(ctx, bool, f.count),
                     .possible_count = f.count - 2,
                     .factor_count = SIZE_MAX};
    for (size_t d = 1; d + 1 < f.count; d++) survey.possible[d] = true;
    size_t idle = 0;
    for (uint64_t p = FIRST_PRIME; survey.possible_count; p += 2) {
        const bool dear = survey.factor_count >= MANY_FACTORS || f.count > MANY_FACTORS;
        if (idle >= (dear ? MANY_PRIMES : FEW_PRIMES)) break;
        if (!is_prime(p)) continue;
        const Modulus m = modulus_new(p);
        const ResiduePoly image = residue_monic(ctx, &m, dense_reduce(ctx, &m, f));
        if (image.count < f.count ||
            residue_gcd(ctx, &m, image, residue_derivative(ctx, &m, image)).count > 1)
            continue;
        const size_t highest = highest_small_degree(&survey, f.count - 1);
        idle = survey_add(ctx, &survey, &m, residue_split_degrees(ctx, &m, image, highest))
                   ? 0
                   : idle + 1;
    }
    return survey;
}

typedef struct {
    DensePoly f; /* what is left to factor */
    LiftedFactors lifted;
    const bool *possible;
    size_t bits;        /* bound the coefficients of a factor, scaled to the leading one of f */
    uint64_t *traces;   /* of each lifted factor: see set_traces() */
    size_t *subset;     /* rising indices of lifted factors */
    size_t size, tried; /* of the subset; subsets so far */
} Search;

/* The second coefficients of monic polynomials add when those multiply. For a true factor the sum
 * is small beside the modulus, so as fractions of the modulus they add up to nearly an integer. */
static void set_traces(Context *ctx, Search *search) {
    const Integer modulus = search->lifted.modulus;
    for (size_t i = 0; i < search->lifted.factors.count; i++) {
        const DensePoly g = search->lifted.factors.items[i];
        const Integer scaled =
            integer_multiply(ctx, g.coefficients[g.count - 2], dense_leading(search->f));
        const Integer shifted =
            integer_shift(ctx, integer_modulo(ctx, scaled, modulus), FRACTION_BITS);
        search->traces[i] = (uint64_t)integer_quotient(ctx, shifted, modulus).small;
    }
}

static bool is_plausible(const Search *search) {
    const uint64_t slack = search->size + 1, whole = UINT64_C(1) << FRACTION_BITS;
    uint64_t trace = slack;
    size_t degree = 0;
    for (size_t i = 0; i < search->size; i++) {
        trace += search->traces[search->subset[i]];
        degree += search->lifted.factors.items[search->subset[i]].count - 1;
    }
    return search->possible[degree] && trace % whole <= 2 * slack;
}

/* The product of the subset, scaled to the leading coefficient of f; or only its constant term. */
static DensePoly subset_product(Context *ctx, const Search *search, bool constant_only) {
    DensePoly product = dense_constant(ctx, dense_leading(search->f));
    for (size_t i = 0; i < search->size; i++) {
        DensePoly g = search->lifted.factors.items[search->subset[i]];
        if (constant_only) g.count = 1;
        product = dense_modulo(ctx, dense_multiply(ctx, product, g), search->lifted.modulus);
    }
    return product;
}

/* The factor of f that the subset stands for, or 0. */
static DensePoly subset_factor(Context *ctx, const Search *search) {
    Region *scratch = region_enter(ctx);
    DensePoly factor = {0}, quotient;
    const DensePoly constant = subset_product(ctx, search, true);
    if (constant.count && dense_bits(constant) <= search->bits) {
        factor = dense_primitive(ctx, subset_product(ctx, search, false));
        if (!dense_divides(ctx, search->f, factor, &quotient)) factor.count = 0;
    }
    return dense_keep(ctx, scratch, factor);
}

static bool next_subset(Search *search) {
    size_t i = search->size;
    while (i && search->subset[i - 1] == search->lifted.factors.count - search->size + i - 1) i--;
    if (!i) return false;
    search->subset[i - 1]++;
    for (; i < search->size; i++) search->subset[i] = search->subset[i - 1] + 1;
    return true;
}

static DensePoly find_factor(Context *ctx, Search *search) {
    enum { PROGRESS_EVERY = 1 << 12, COST_OF_TRIAL = 64 };
    set_traces(ctx, search);
    for (size_t i = 0; i < search->size; i++) search->subset[i] = i;
    do {
        if (++search->tried % PROGRESS_EVERY == 0) progress(ctx, "factoring", 0, 0);
        if (search->tried > MOST_SUBSETS)
            fail(ctx, ERROR_LIMIT,
                 "factoring a polynomial of degree %zu is past the limit on trials",
                 search->f.count - 1);
        if (!is_plausible(search)) continue;
        const DensePoly factor = subset_factor(ctx, search);
        if (factor.count) return factor;
        progress(ctx, "factoring", 0, 0);
        search->tried += COST_OF_TRIAL;
    } while (next_subset(search));
    return (DensePoly){0};
}

static void remove_subset(Search *search) {
    DensePolyList *factors = &search->lifted.factors;
    size_t kept = 0;
    for (size_t i = 0, k = 0; i < factors->count; i++) {
        if (k < search->size && search->subset[k] == i)
            k++;
        else
            factors->items[kept++] = factors->items[i];
    }
    factors->count = kept;
}

static DensePoly recombine(Context *ctx, DensePoly f, const Survey *survey,
                           DensePolyList *factors) {
    ResiduePolyList modular = {0};
    for (size_t d = 1; d < f.count; d++)
        residue_split_equal(ctx, &survey->best, survey->parts.items[d - 1], d, &modular);
    Search search = {.f = f, .possible = survey->possible, .bits = dense_factor_bits(f), .size = 1};
    search.lifted = hensel_lift(ctx, f, &survey->best, modular, search.bits + FRACTION_BITS + 1);
    search.traces = NEW_ARRAY(ctx, uint64_t, modular.count);
    search.subset = NEW_ARRAY(ctx, size_t, modular.count);
    while (2 * search.size <= search.lifted.factors.count) {
        const DensePoly factor = find_factor(ctx, &search);
        if (factor.count) {
            LIST_PUSH(ctx, *factors, factor);
            dense_divides(ctx, search.f, factor, &search.f);
            remove_subset(&search);
        } else {
            search.size++;
        }
    }
    return search.f;
}

void zassenhaus_split(Context *ctx, DensePoly f, DensePolyList *factors) {
    const Survey survey = survey_primes(ctx, f);
    if (survey.possible_count) f = recombine(ctx, f, &survey, factors);
    LIST_PUSH(ctx, *factors, f);
}
