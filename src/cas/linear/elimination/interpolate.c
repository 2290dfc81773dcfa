/* The denominator D of Cramer's rule and the numerators D*x are polynomials with integer
 * coefficients, and extent.h bounds their degrees and sizes. So they are known by their values
 *
 *     on a grid of points, with one more along each variable than the degree can vary,
 *     modulo primes whose product is more than twice any coefficient.
 *
 * Each value is one sparse elimination in machine words, and that serves all unknowns at once.
 * Interpolation along one variable after another gives the coefficients modulo a prime, and Chinese
 * remaindering the integers. Nothing is guessed, and no long number appears before that last step.
 * The cost is points * primes * (the multiplications of an elimination). */
#include "cas/linear/elimination/interpolate.h"

#include <string.h>

#include "cas/base/hash.h"
#include "cas/linear/elimination/lift.h"
#include "cas/linear/elimination/sources.h"
#include "cas/poly/sparse/convert.h"

enum { PRIME_BITS = 61, MAX_UNLUCKY_PRIMES = 100, MAX_LIFTING_STEPS = 256 };

typedef struct {
    const Extent *extent;
    ModularLu *plan;
    SourceList sources;
    IndexList unknowns; /* the wanted ones */
    size_t points;
    size_t polynomials; /* D, then for each source the numerators of the wanted unknowns */
} Problem;

/* The work modulo one prime. Variable v runs through origin[v], origin[v] + 1, ... */
typedef struct {
    Modulus modulus;
    uint64_t *origin, *point;
    uint64_t *distinct, *weights; /* the values of the extent's weights, and by pair */
    uint64_t *b, *x;
    uint64_t *table; /* by polynomial and point; later by polynomial and term */
} Sampler;

static uint64_t evaluate(const Sampler *sampler, Poly p) {
    const Modulus *m = &sampler->modulus;
    uint64_t sum = 0;
    for (size_t k = 0; k < p.count; k++) {
        uint64_t term = modular_from_integer(m, p.coefficients[k]);
        for (size_t v = 0; v < p.packing.variables; v++) {
            const uint32_t exponent = poly_exponent(p, k, v);
            if (exponent)
                term = modular_multiply(m, term, modular_power(m, sampler->point[v], exponent));
        }
        sum = modular_add(m, sum, term);
    }
    return sum;
}

/* Sets the weights at the point. Returns what turns det A into D there, or 0. */
static uint64_t evaluate_weights(const Problem *problem, Sampler *sampler) {
    const Extent *extent = problem->extent;
    const Modulus *m = &sampler->modulus;
    uint64_t scale = 1, lowest = 1;
    for (size_t k = 0; k < extent->weights.count; k++) {
        const Weight *weight = &extent->weights.items[k];
        const uint64_t skip = evaluate(sampler, weight->skip);
        sampler->distinct[k] =
            modular_multiply(m, evaluate(sampler, weight->take), modular_inverse(m, skip));
        scale = modular_multiply(m, scale, modular_power(m, skip, weight->uses));
    }
    for (size_t i = 0; i < extent->pair_count; i++)
        sampler->weights[i] = sampler->distinct[extent->weight_of[i]];
    for (size_t v = 0; v < extent->variables.count; v++)
        lowest =
            modular_multiply(m, lowest, modular_power(m, sampler->point[v], extent->spans[v].low));
    return modular_multiply(m, scale, modular_inverse(m, lowest));
}

static void solve_for(const Problem *problem, Sampler *sampler, Vector vector) {
    const Modulus *m = &sampler->modulus;
    uint64_t *b = memset(sampler->b, 0, (problem->plan->order + 1) * sizeof *b);
    for (size_t i = 0; i < vector.count; i++) {
        const Edge edge = vector.items[i].edge;
        const uint64_t level = modular_from_integer(m, vector.items[i].weight->number->numerator);
        b[edge.plus] = modular_add(m, b[edge.plus], level);
        b[edge.minus] = modular_subtract(m, b[edge.minus], level);
    }
    lu_solve(problem->plan, b, sampler->x);
}

/* False when a skip or a pivot happens to vanish. */
static bool sample_point(const Problem *problem, Sampler *sampler, size_t index) {
    const Modulus *m = &sampler->modulus;
    for (size_t v = 0, rest = index; v < problem->extent->variables.count; v++) {
        sampler->point[v] = sampler->origin[v] + rest % problem->extent->spans[v].count;
        rest /= problem->extent->spans[v].count;
    }
    const uint64_t scale = evaluate_weights(problem, sampler);
    const uint64_t d = modular_multiply(m, scale, lu_repeat(problem->plan, m, sampler->weights));
    if (d == 0) return false;
    sampler->table[index] = d;
    for (size_t k = 0; k < problem->sources.count; k++) {
        solve_for(problem, sampler, problem->sources.items[k].vector);
        for (size_t i = 0; i < problem->unknowns.count; i++)
            sampler->table[index += problem->points] =
                modular_multiply(m, d, sampler->x[problem->unknowns.items[i]]);
    }
    return true;
}

/* Turns the values at origin, origin + 1, ... into coefficients, in place. Newton's form is built
 * by divided differences and multiplied out. inverses[k] is 1/k. */
static void interpolate_line(const Modulus *m, uint64_t *y, size_t count, size_t stride,
                             uint64_t origin, const uint64_t *inverses) {
    for (size_t k = 1; k < count; k++)
        for (size_t i = count - 1; i >= k; i--)
            y[i * stride] = modular_subtract(m, y[i * stride], y[(i - 1) * stride]);
    uint64_t divisor = 1;
    for (size_t k = 1; k < count; k++) {
        divisor = modular_multiply(m, divisor, inverses[k]);
        y[k * stride] = modular_multiply(m, y[k * stride], divisor);
    }
    for (size_t k = count - 1; k-- > 0;)
        for (size_t i = k; i + 1 < count; i++)
            y[i * stride] = modular_subtract(m, y[i * stride],
                                             modular_multiply(m, origin + k, y[(i + 1) * stride]));
}

static void interpolate_table(Context *ctx, const Problem *problem, const Sampler *sampler) {
    const size_t size = problem->polynomials * problem->points;
    for (size_t v = 0, stride = 1; v < problem->extent->variables.count; v++) {
        const size_t count = problem->extent->spans[v].count;
        uint64_t *inverses = NEW_ARRAY(ctx, uint64_t, count);
        for (size_t k = 1; k < count; k++) inverses[k] = modular_inverse(&sampler->modulus, k);
        for (size_t start = 0; start < size; start += stride * count)
            for (size_t k = 0; k < stride; k++)
                interpolate_line(&sampler->modulus, sampler->table + start + k, count, stride,
                                 sampler->origin[v], inverses);
        stride *= count;
    }
}

/* Fills the table with the coefficients modulo p. False for an unlucky prime. */
static bool sample_prime(Context *ctx, const Problem *problem, uint64_t p, uint64_t *table) {
    const Extent *extent = problem->extent;
    Sampler sampler = {.modulus = modulus_new(p)};
    sampler.table = table;
    sampler.origin = NEW_ARRAY(ctx, uint64_t, extent->variables.count);
    sampler.point = NEW_ARRAY(ctx, uint64_t, extent->variables.count);
    sampler.distinct = NEW_ARRAY(ctx, uint64_t, extent->weights.count);
    sampler.weights = NEW_ARRAY(ctx, uint64_t, extent->pair_count);
    sampler.b = NEW_ARRAY(ctx, uint64_t, problem->plan->order + 1);
    sampler.x = NEW_ARRAY(ctx, uint64_t, problem->plan->order + 1);
    Random random = {p};
    for (size_t v = 0; v < extent->variables.count; v++)
        sampler.origin[v] = random_below(&random, p / 2);
    for (size_t index = 0; index < problem->points; index++) {
        if (index % 256 == 255) progress(ctx, "solving modulo primes", 0, 0);
        if (!sample_point(problem, &sampler, index)) return false;
    }
    interpolate_table(ctx, problem, &sampler);
    return true;
}

/* The coefficients modulo one prime, and what Chinese remaindering needs to take them in. */
typedef struct {
    Modulus modulus;
    const uint64_t *table;
    Integer product;  /* of the primes before */
    uint64_t inverse; /* of that */
} Residues;

static const Residues *sample_primes(Context *ctx, const Problem *problem, size_t count) {
    Residues *all = NEW_ARRAY(ctx, Residues, count);
    Integer product = integer_of(1);
    uint64_t p = PRIME_CEILING;
    for (size_t k = 0, unlucky = 0; k < count; k++) {
        progress(ctx, "solving modulo primes", k, count);
        uint64_t *table = allocate(ctx, problem->polynomials, problem->points * sizeof *table);
        Region *scratch = region_enter(ctx);
        while (!sample_prime(ctx, problem, p = prime_below(p), table))
            if (++unlucky > MAX_UNLUCKY_PRIMES)
                fail(ctx, ERROR_LIMIT, "the limit of primes at which a pivot may vanish is passed");
        region_free(ctx, scratch);
        all[k] = (Residues){modulus_new(p), table, product, 0};
        all[k].inverse =
            modular_inverse(&all[k].modulus, modular_from_integer(&all[k].modulus, product));
        product = integer_multiply(ctx, product, integer_from_word(ctx, p));
    }
    return all;
}

static const Expr *rebuild_term(Context *ctx, const Problem *problem, const Residues *residues,
                                size_t primes, size_t index) {
    const Extent *extent = problem->extent;
    Region *scratch = region_enter(ctx);
    Integer value = integer_of(0);
    for (const Residues *r = residues; r < residues + primes; r++)
        value = modular_combine(ctx, value, r->product, &r->modulus, r->table[index], r->inverse);
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, expr_number(ctx, rational_from_integer(value)));
    for (size_t v = 0; v < extent->variables.count && integer_sign(value) != 0; v++) {
        const int64_t exponent = (int64_t)(index % extent->spans[v].count);
        LIST_PUSH(ctx, factors, expr_raise(ctx, extent->variables.items[v], exponent));
        index /= extent->spans[v].count;
    }
    const Expr *term = expr_product(ctx, factors.items, factors.count);
    region_free(ctx, scratch);
    return term;
}

static size_t count_primes(const Problem *problem) {
    size_t most = 0;
    for (size_t k = 0; k < problem->sources.count; k++)
        if (problem->sources.items[k].bits > most) most = problem->sources.items[k].bits;
    return (size_t)((problem->extent->bits + (double)most + 1) / PRIME_BITS) + 1;
}

/* Where all weights are numbers, the bound is often far above the answer, so lifting gets a share
 * of the work first. It gives the unknowns themselves, over the denominator 1. */
static const Expr *const *lift_numbers(Context *ctx, const Problem *problem,
                                       const LinearSystem *system) {
    const size_t share = count_primes(problem) / 3;
    const size_t steps = share < MAX_LIFTING_STEPS ? share : MAX_LIFTING_STEPS;
    if (problem->extent->variables.count > 0 || steps == 0) return NULL;
    ExprList numbers = {0};
    LIST_PUSH(ctx, numbers, expr_integer(ctx, 1));
    for (size_t k = 0; k < problem->sources.count; k++) {
        const Vector drive = problem->sources.items[k].vector;
        const Expr *const *x = lift_solution(ctx, system, problem->plan, drive, steps);
        if (!x) return NULL;
        for (size_t i = 0; i < problem->unknowns.count; i++)
            LIST_PUSH(ctx, numbers, x[problem->unknowns.items[i]]);
    }
    return numbers.items;
}

static const Expr *const *find_polynomials(Context *ctx, const Problem *problem) {
    const size_t primes = count_primes(problem);
    const Expr **polynomials = NEW_ARRAY(ctx, const Expr *, problem->polynomials);
    Region *scratch = region_enter(ctx);
    const Residues *residues = sample_primes(ctx, problem, primes);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, problem->points);
    for (size_t k = 0; k < problem->polynomials; k++) {
        progress(ctx, "combining residues", k, problem->polynomials);
        for (size_t i = 0; i < problem->points; i++)
            terms[i] = rebuild_term(ctx, problem, residues, primes, k * problem->points + i);
        polynomials[k] = expr_sum(ctx, terms, problem->points);
    }
    region_free(ctx, scratch);
    return polynomials;
}

static const Expr *as_rounded(Context *ctx, const Extent *extent, const Expr *e) {
    return expr_multiply(ctx, e, expr_rounded(ctx, rational_of(1), extent->digits));
}

/* D is found without the sign of the pivots' order, and without its lowest powers. */
const Expr *interpolate_determinant(Context *ctx, const Extent *extent, ModularLu *plan) {
    const Problem problem = {
        .extent = extent, .plan = plan, .points = (size_t)extent->terms, .polynomials = 1};
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, as_rounded(ctx, extent, find_polynomials(ctx, &problem)[0]));
    LIST_PUSH(ctx, factors, expr_integer(ctx, lu_is_odd(ctx, plan) ? -1 : 1));
    for (size_t v = 0; v < extent->variables.count; v++)
        LIST_PUSH(ctx, factors,
                  expr_raise(ctx, extent->variables.items[v], (int64_t)extent->spans[v].low));
    for (size_t k = 0; k < extent->weights.count; k++) {
        const Expr *skip = poly_to_expr(ctx, extent->weights.items[k].skip, extent->variables);
        LIST_PUSH(ctx, factors, expr_raise(ctx, skip, -(int64_t)extent->weights.items[k].uses));
    }
    return expr_product(ctx, factors.items, factors.count);
}

Solution interpolate_solution(Context *ctx, const LinearSystem *system, const Extent *extent,
                              ModularLu *plan, Vector drive, const bool *wanted) {
    Problem problem = {extent, plan, sources_of(ctx, drive), .points = (size_t)extent->terms};
    for (size_t k = 1; k <= plan->order; k++)
        if (wanted[k]) LIST_PUSH(ctx, problem.unknowns, k);
    const size_t unknowns = problem.unknowns.count, sources = problem.sources.count;
    problem.polynomials = 1 + sources * unknowns;
    const Expr *const *found = lift_numbers(ctx, &problem, system);
    if (!found) found = find_polynomials(ctx, &problem);

    const Expr **numerators = NEW_ARRAY(ctx, const Expr *, plan->order + 1);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, sources);
    for (size_t k = 0; k <= plan->order; k++) numerators[k] = expr_integer(ctx, 0);
    for (size_t i = 0; i < unknowns; i++) {
        for (size_t k = 0; k < sources; k++)
            terms[k] =
                expr_multiply(ctx, problem.sources.items[k].factor, found[1 + k * unknowns + i]);
        numerators[problem.unknowns.items[i]] = expr_sum(ctx, terms, sources);
    }
    return (Solution){numerators, as_rounded(ctx, extent, found[0])};
}
