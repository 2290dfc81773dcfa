/* The gcd of sparse polynomials.
 *
 * Give all variables but x random values modulo a prime. If the leading coefficient in x survives,
 * the gcd of the two images has at least the degree of the true gcd in x. One pass over the terms
 * gives such a bound for every variable, and the bounds choose the method:
 *
 *   all are 0          the polynomials are coprime: the usual case in a circuit
 *   some are 0         the gcd is free of those variables, so it divides each of their coefficients
 *   they are b's own   try whether b divides a
 *   a has degree 1 in a variable of the gcd    its part with that variable is irreducible: try it
 *   otherwise          interpolate the gcd from images (zippel.c)
 *
 * Whatever rests on chance is confirmed by division. */
#include "cas/poly/sparse/packing.h"
#include "cas/poly/sparse/zippel.h"

/* Two primitive polynomials that no variable divides, and what is known of their gcd. */
typedef struct {
    Poly a, b; /* b has no more terms than a */
    size_t variables;
    const uint32_t *in_a, *in_b; /* their degrees */
    uint32_t *bounds;
    Modulus m;
    Random random;
} Pair;

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static uint64_t *random_point(Context *ctx, Pair *pair) {
    uint64_t *point = NEW_ARRAY(ctx, uint64_t, pair->variables);
    for (size_t k = 0; k < pair->variables; k++)
        point[k] = 1 + random_below(&pair->random, pair->m.p - 1);
    return point;
}

/* poly_line() for all variables whose bound is not yet 0, in one pass. */
static ResiduePoly *all_lines(Context *ctx, const Pair *pair, Poly p, const uint32_t *degrees,
                              const uint64_t *point) {
    const Modulus *m = &pair->m;
    ResiduePoly *lines = NEW_ARRAY(ctx, ResiduePoly, pair->variables);
    for (size_t k = 0; k < pair->variables; k++) {
        if (!pair->bounds[k]) continue;
        dense_check_degree(ctx, degrees[k]);
        lines[k] = residue_new(ctx, (size_t)degrees[k] + 1);
    }
    const uint64_t *values = poly_term_values(ctx, m, p, point);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, pair->variables);
    uint64_t total = 0;
    for (size_t i = 0; i < p.count; i++) {
        total = modular_add(m, total, values[i]);
        for (size_t k = poly_powers(p, i, powers); k--;) {
            uint64_t *c = lines[powers[k].variable].coefficients;
            if (!c) continue;
            c[powers[k].exponent] = modular_add(m, c[powers[k].exponent], values[i]);
            c[0] = modular_subtract(m, c[0], values[i]);
        }
    }
    for (size_t k = 0; k < pair->variables; k++)
        if (lines[k].count)
            lines[k].coefficients[0] = modular_add(m, lines[k].coefficients[0], total);
    return lines;
}

static void tighten_bounds(Context *ctx, Pair *pair) {
    const uint64_t *point = random_point(ctx, pair);
    const ResiduePoly *a = all_lines(ctx, pair, pair->a, pair->in_a, point);
    const ResiduePoly *b = all_lines(ctx, pair, pair->b, pair->in_b, point);
    for (size_t k = 0; k < pair->variables; k++) {
        if (!pair->bounds[k] || !a[k].coefficients[pair->in_a[k]]) continue;
        const ResiduePoly g = residue_gcd(ctx, &pair->m, a[k], residue_trim(b[k]));
        pair->bounds[k] = least(pair->bounds[k], (uint32_t)g.count - 1);
    }
}

static bool meets_bounds(const Pair *pair, const uint32_t *degrees) {
    for (size_t k = 0; k < pair->variables; k++)
        if (degrees[k] != pair->bounds[k]) return false;
    return true;
}

static Poly gcd_of_coefficients(Context *ctx, const Pair *pair, const bool *absent) {
    PolyList all = poly_coefficients_in(ctx, pair->a, absent);
    const PolyList more = poly_coefficients_in(ctx, pair->b, absent);
    for (size_t i = 0; i < more.count; i++) LIST_PUSH(ctx, all, more.items[i]);
    return poly_gcd_of(ctx, all);
}

/* Whether g divides both; if so, it becomes their whole gcd. */
static bool complete(Context *ctx, const Pair *pair, Poly *g) {
    Poly a, b;
    if (!poly_divides(ctx, pair->b, *g, &b) || !poly_divides(ctx, pair->a, *g, &a)) return false;
    if (!meets_bounds(pair, poly_degrees(ctx, *g)))
        *g = poly_multiply(ctx, *g, poly_gcd(ctx, a, b));
    return true;
}

static Poly primitive_in(Context *ctx, Poly p, size_t x) {
    return poly_primitive(ctx, poly_quotient(ctx, p, poly_content_in(ctx, p, x)));
}

static bool try_shortcuts(Context *ctx, const Pair *pair, Poly *g) {
    *g = pair->b;
    if (meets_bounds(pair, pair->in_b) && complete(ctx, pair, g)) return true;
    *g = pair->a;
    if (meets_bounds(pair, pair->in_a) && complete(ctx, pair, g)) return true;
    for (size_t x = 0; x < pair->variables; x++) {
        if (!pair->bounds[x] || (pair->in_a[x] > 1 && pair->in_b[x] > 1)) continue;
        *g = primitive_in(ctx, pair->in_b[x] == 1 ? pair->b : pair->a, x);
        return complete(ctx, pair, g);
    }
    return false;
}

/* A gcd modulo p is monic. The true one is not, but its leading coefficient divides `leading`,
 * the gcd of those of a and b: so each image is scaled to that, and the surplus removed at last. */
static ResiduePoly scaled_gcd(Context *ctx, const Modulus *m, const ResiduePoly inputs[3]) {
    const uint64_t leading = inputs[2].count ? inputs[2].coefficients[0] : 0;
    return residue_scale(ctx, m, residue_gcd(ctx, m, inputs[0], inputs[1]), leading);
}

/* Whether the first `count` values show each row to be a polynomial of few terms. */
static bool interpolate_early(Context *ctx, const Modulus *m, Slice values, GeometricRun run,
                              size_t degree, Slice divisor) {
    for (size_t i = 0; i < values.count; i++) {
        run.values = values.rows[i].coefficients;
        if (!residue_interpolate_sparse(ctx, m, run, degree, &divisor.rows[i])) return false;
    }
    return true;
}

/* The inputs are a, b and `leading`. Interpolates in y, along a run that starts at the anchor. */
static bool solve_slice(Context *ctx, const Modulus *m, const SliceTask *task, Slice *divisor) {
    enum { FIRST_LOOK = 5 };
    const size_t width = task->degree + 1;
    uint64_t *nodes = NEW_ARRAY(ctx, uint64_t, width);
    const Slice values = slice_new(ctx, task->known.count, width);
    GeometricRun run = {.start = task->anchor, .ratio = hash_mix(task->anchor, width) % m->p};
    *divisor = slice_new(ctx, values.count, 0);
    for (size_t look = FIRST_LOOK; run.count < width;) {
        const size_t k = run.count++;
        nodes[k] = k ? modular_multiply(m, nodes[k - 1], run.ratio) : run.start;
        ResiduePoly lines[3], image = task->known;
        for (size_t i = 0; k && i < COUNT_OF(lines); i++)
            lines[i] = slice_at(ctx, m, task->inputs[i], nodes[k]);
        if (k) image = scaled_gcd(ctx, m, lines);
        if (image.count != values.count) return false;
        for (size_t i = 0; i < image.count; i++)
            values.rows[i].coefficients[k] = image.coefficients[i];
        if (run.count < look || 2 * look > width) continue;
        if (interpolate_early(ctx, m, values, run, task->degree, *divisor)) return true;
        look = 2 * look - 1;
    }
    for (size_t i = 0; i < values.count; i++)
        divisor->rows[i] = residue_interpolate(ctx, m, nodes, values.rows[i].coefficients, width);
    return true;
}

/* The variable whose leading coefficients are shortest, which keeps that surplus small. */
static size_t main_variable(Context *ctx, const Pair *pair) {
    size_t best = 0, fewest = SIZE_MAX;
    for (size_t x = 0; x < pair->variables; x++) {
        if (!pair->bounds[x]) continue;
        const size_t terms = poly_leading(ctx, pair->b, x).count;
        if (terms < fewest || (terms == fewest && pair->bounds[x] > pair->bounds[best])) {
            best = x;
            fewest = terms;
        }
    }
    return best;
}

/* Fails if the bounds were too high, or the points unlucky. */
static bool try_interpolation(Context *ctx, Pair *pair, Poly *g) {
    const size_t x = main_variable(ctx, pair);
    const Poly leading_a = poly_leading(ctx, pair->a, x), leading_b = poly_leading(ctx, pair->b, x);
    Poly inputs[3] = {pair->a, pair->b, poly_gcd(ctx, leading_a, leading_b)};
    uint32_t *degrees = poly_degrees(ctx, inputs[2]);
    for (size_t k = 0; k < pair->variables; k++)
        degrees[k] = least(degrees[k] + pair->bounds[k], least(pair->in_a[k], pair->in_b[k]));
    DivisorSearch search = {{inputs, COUNT_OF(inputs), 0}, x, degrees, NULL, {0}, solve_slice};
    Reconstruction known = reconstruction_new(ctx, pair->variables);
    for (; !reconstruction_is_lost(ctx, &known, pair->b);
         pair->m = modulus_new(prime_below(pair->m.p))) {
        const Modulus *m = &pair->m;
        uint64_t *anchor = random_point(ctx, pair);
        anchor[x] = 1;
        ResiduePoly lines[COUNT_OF(inputs)];
        for (size_t i = 0; i < COUNT_OF(inputs); i++)
            lines[i] = poly_line(ctx, m, inputs[i], poly_term_values(ctx, m, inputs[i], anchor), x);
        search.anchor = anchor;
        search.start = scaled_gcd(ctx, m, lines);
        if (search.start.count != (size_t)pair->bounds[x] + 1 ||
            !zippel_interpolate(ctx, m, &search, &pair->random, g))
            return false;
        if (!reconstruction_add(ctx, &known, m, *g)) continue;
        *g = primitive_in(ctx, known.poly, x);
        if (complete(ctx, pair, g)) return true;
    }
    return false;
}

static Poly gcd_within_bounds(Context *ctx, Pair *pair) {
    bool *absent = NEW_ARRAY(ctx, bool, pair->variables);
    for (;; pair->m = modulus_new(prime_below(pair->m.p))) {
        tighten_bounds(ctx, pair);
        size_t shared = 0, others = 0, x = 0;
        for (size_t k = 0; k < pair->variables; k++) {
            absent[k] = !pair->bounds[k];
            others += absent[k] && (pair->in_a[k] || pair->in_b[k]);
            if (!absent[k]) shared++, x = k;
        }
        if (!shared) return poly_constant(ctx, pair->variables, integer_of(1));
        if (others) return gcd_of_coefficients(ctx, pair, absent);
        if (shared == 1) {
            const DensePoly a = poly_to_dense(ctx, pair->a, x), b = poly_to_dense(ctx, pair->b, x);
            return poly_from_dense(ctx, dense_gcd(ctx, a, b), pair->variables, x);
        }
        Poly g;
        if (try_shortcuts(ctx, pair, &g) || try_interpolation(ctx, pair, &g)) return g;
    }
}

static Poly primitive_gcd(Context *ctx, Poly a, Poly b) {
    const size_t n = a.packing.variables;
    if (poly_equal(a, b)) return a;
    Pair pair = {.a = a,
                 .b = b,
                 .variables = n,
                 .in_a = poly_degrees(ctx, a),
                 .in_b = poly_degrees(ctx, b),
                 .bounds = NEW_ARRAY(ctx, uint32_t, n)};
    bool overlap = false;
    for (size_t k = 0; k < n; k++) overlap |= (pair.bounds[k] = least(pair.in_a[k], pair.in_b[k]));
    if (!overlap) return poly_constant(ctx, n, integer_of(1));
    pair.m = modulus_new(LARGEST_PRIME);
    pair.random = (Random){hash_mix(a.count, b.count)};
    return gcd_within_bounds(ctx, &pair);
}

/* Polynomials in x^1000 are treated as polynomials in x. */
static Poly deflated_gcd(Context *ctx, Poly a, Poly b) {
    uint32_t *steps = NEW_ARRAY(ctx, uint32_t, a.packing.variables);
    poly_gather_steps(ctx, a, steps);
    poly_gather_steps(ctx, b, steps);
    bool spread = false;
    for (size_t k = 0; k < a.packing.variables; k++) spread |= steps[k] > 1;
    if (!spread) return primitive_gcd(ctx, a, b);
    const Poly g = primitive_gcd(ctx, poly_deflate(ctx, a, steps), poly_deflate(ctx, b, steps));
    return poly_inflate(ctx, g, steps);
}

Poly poly_gcd(Context *ctx, Poly a, Poly b) {
    if (a.count < b.count) return poly_gcd(ctx, b, a);
    if (!b.count) return a.count && integer_sign(a.coefficients[0]) < 0 ? poly_negate(ctx, a) : a;
    Region *scratch = region_enter(ctx);
    const Integer a_content = poly_content(ctx, a), b_content = poly_content(ctx, b);
    uint32_t *lowest = poly_lowest_degrees(ctx, a);
    const uint32_t *b_lowest = poly_lowest_degrees(ctx, b);
    a = poly_lower(ctx, poly_unscale(ctx, a, a_content), lowest);
    b = poly_lower(ctx, poly_unscale(ctx, b, b_content), b_lowest);
    for (size_t k = 0; k < a.packing.variables; k++) lowest[k] = least(lowest[k], b_lowest[k]);
    Poly g = poly_term(ctx, a.packing.variables, integer_gcd(ctx, a_content, b_content), lowest);
    if (b.count > 1) g = poly_multiply(ctx, g, deflated_gcd(ctx, a, b));
    return poly_keep(ctx, scratch, g);
}

static int compare_lengths(const void *left, const void *right, const void *data) {
    (void)data;
    const Poly *a = left, *b = right;
    return (a->count > b->count) - (a->count < b->count);
}

/* The shortest come first, so that the gcd is small early and mostly just divides the rest. */
Poly poly_gcd_of(Context *ctx, PolyList polys) {
    Region *scratch = region_enter(ctx);
    Poly *sorted = COPY_ARRAY(ctx, Poly, polys.items, polys.count);
    sort(ctx, sorted, polys.count, sizeof *sorted, compare_lengths, NULL);
    Poly g = poly_constant(ctx, sorted[0].packing.variables, integer_of(0)), quotient;
    for (size_t i = 0; i < polys.count; i++)
        if (i < 2 || !g.count || !poly_divides(ctx, sorted[i], g, &quotient))
            g = poly_gcd(ctx, g, sorted[i]);
    return poly_keep(ctx, scratch, g);
}

Poly poly_content_in(Context *ctx, Poly p, size_t variable) {
    Region *scratch = region_enter(ctx);
    bool *chosen = NEW_ARRAY(ctx, bool, p.packing.variables);
    chosen[variable] = true;
    return poly_keep(ctx, scratch, poly_gcd_of(ctx, poly_coefficients_in(ctx, p, chosen)));
}
