/* Factoring in many variables.
 *
 * Choose a main variable x. The factors free of x make up the content, the gcd of the coefficients
 * of the powers of x, which is factored in turn. If the rest has degree 1 in x it is irreducible;
 * with one symbol for each element, that is all a circuit ever needs:
 *
 *     a*c*x + a*d + b*c*x + b*d = (a + b) * (c*x + d).
 *
 * Binomials, and whatever else is a polynomial in one quotient of monomials, go to dense_factor().
 * Otherwise repeated factors are divided out, and the other variables get random integer values.
 * By Hilbert's theorem the image in x almost always splits just as f does. An irreducible image
 * proves f irreducible; else its factors are lifted (lift.c), and failing that, a point is drawn
 * from a wider range. */
#include <stdlib.h>

#include "cas/poly/sparse/lift.h"
#include "cas/poly/sparse/packing.h"

enum { FIRST_ANCHOR_BITS = 7, MORE_ANCHOR_BITS = 5, MOST_ANCHOR_BITS = 57 };

/* A variable of degree 1, or else the one with the shortest leading coefficient. */
static size_t main_variable(Context *ctx, Poly f, const uint32_t *degrees) {
    size_t best = 0;
    double least = 0;
    for (size_t x = 0; x < f.packing.variables; x++)
        if (degrees[x] == 1) return x;
    for (size_t x = 0; x < f.packing.variables; x++) {
        if (!degrees[x]) continue;
        const double cost = (double)poly_leading(ctx, f, x).count * degrees[x];
        if (least == 0 || cost < least) best = x, least = cost;
    }
    return best;
}

static DensePoly image_at(Context *ctx, Poly f, size_t x, const uint64_t *anchor) {
    Region *scratch = region_enter(ctx);
    const DensePoly image = dense_new(ctx, (size_t)poly_degree(f, x) + 1);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, f.packing.variables);
    for (size_t i = 0; i < f.count; i++) {
        Integer value = f.coefficients[i];
        for (size_t k = poly_powers(f, i, powers); k--;) {
            const Integer base = integer_of((int64_t)anchor[powers[k].variable]);
            value = integer_multiply(ctx, value,
                                     integer_power(ctx, base, (uint64_t)powers[k].exponent));
        }
        Integer *c = &image.coefficients[poly_exponent(f, i, x)];
        *c = integer_add(ctx, *c, value);
    }
    return dense_keep(ctx, scratch, dense_trim(image));
}

/* The irreducible factors of f at the anchor; none if it loses degree or gains a repeated root. */
static DenseFactorList factors_at(Context *ctx, Poly f, size_t x, const uint64_t *anchor) {
    const DensePoly image = image_at(ctx, f, x, anchor);
    if (image.count <= poly_degree(f, x) ||
        dense_gcd(ctx, image, dense_derivative(ctx, image)).count > 1)
        return (DenseFactorList){0};
    return dense_factor(ctx, image);
}

/* f is primitive in x and has no repeated factor. */
static PolyList split_square_free(Context *ctx, Poly f, size_t x) {
    const size_t n = f.packing.variables;
    PolyList factors = {0};
    Random random = {f.count};
    uint64_t *anchor = NEW_ARRAY(ctx, uint64_t, n);
    size_t left = 0; /* of the factors of the latest image */
    for (unsigned bits = FIRST_ANCHOR_BITS; left != 1 && poly_degree(f, x) > 1;) {
        progress(ctx, "factoring", 0, 0);
        for (size_t k = 0; k < n; k++)
            anchor[k] = k == x ? 1 : 2 + random_below(&random, UINT64_C(1) << bits);
        const DenseFactorList images = factors_at(ctx, f, x, anchor);
        left = images.count;
        for (size_t i = 0; i < images.count && left > 1; i++) {
            Poly factor;
            if (!poly_lift_factor(ctx, f, x, anchor, images.items[i].poly, &factor)) break;
            LIST_PUSH(ctx, factors, factor);
            f = poly_quotient(ctx, f, factor);
            left--;
        }
        if (bits < MOST_ANCHOR_BITS) bits += MORE_ANCHOR_BITS;
    }
    LIST_PUSH(ctx, factors, f);
    return factors;
}

/* Terms whose exponents lie on a line, in steps of `direction` from the last term. They make a
 * polynomial in one quotient of monomials, as x^4 - y^6 does in x^2/y^3. */
typedef struct {
    int64_t *direction;
    DensePoly poly;
} Line;

static int64_t offset_of(Poly f, size_t term, size_t variable) {
    return (int64_t)poly_exponent(f, term, variable) - poly_exponent(f, f.count - 1, variable);
}

static bool find_line(Context *ctx, Poly f, Line *line) {
    const size_t n = f.packing.variables;
    size_t first = 0;
    while (!offset_of(f, 0, first)) first++;
    uint64_t steps = 0;
    for (size_t k = 0; k < n; k++) steps = word_gcd(steps, (uint64_t)llabs(offset_of(f, 0, k)));
    line->direction = NEW_ARRAY(ctx, int64_t, n);
    for (size_t k = 0; k < n; k++) line->direction[k] = offset_of(f, 0, k) / (int64_t)steps;
    for (size_t i = 1; i < f.count; i++)
        for (size_t k = 0; k < n; k++)
            if (offset_of(f, i, k) !=
                offset_of(f, i, first) / line->direction[first] * line->direction[k])
                return false;
    line->poly = dense_new(ctx, (size_t)steps + 1);
    for (size_t i = 0; i < f.count; i++)
        line->poly.coefficients[offset_of(f, i, first) / line->direction[first]] =
            f.coefficients[i];
    return true;
}

static void split_line(Context *ctx, Line line, Packing packing, FactorList *factors) {
    const DenseFactorList found = dense_factor(ctx, line.poly);
    for (size_t i = 0; i < found.count; i++) {
        const DensePoly g = found.items[i].poly;
        PolyBuilder builder = builder_new(ctx, packing, 0);
        for (size_t e = g.count; e--;) {
            if (!integer_sign(g.coefficients[e])) continue;
            uint64_t *monomial = builder_add(ctx, &builder, g.coefficients[e], NULL);
            for (size_t k = 0; k < packing.variables; k++) {
                const int64_t d = line.direction[k];
                monomial_set(packing, monomial, k,
                             (uint32_t)llabs(d) * (uint32_t)(d < 0 ? g.count - 1 - e : e));
            }
        }
        LIST_PUSH(ctx, *factors, (Factor){builder.poly, (int64_t)found.items[i].multiplicity});
    }
}

static void split_primitive(Context *ctx, Poly f, size_t x, FactorList *factors) {
    Line line;
    if (poly_degree(f, x) == 1) {
        LIST_PUSH(ctx, *factors, (Factor){f, 1});
    } else if (find_line(ctx, f, &line)) {
        split_line(ctx, line, f.packing, factors);
    } else {
        Poly repeated = poly_gcd(ctx, f, poly_derivative(ctx, f, x));
        const PolyList found = split_square_free(ctx, poly_quotient(ctx, f, repeated), x);
        for (size_t i = 0; i < found.count; i++) {
            Factor factor = {found.items[i], 1};
            while (poly_divides(ctx, repeated, factor.poly, &repeated)) factor.exponent++;
            LIST_PUSH(ctx, *factors, factor);
        }
    }
}

static FactorList split(Context *ctx, Poly f) {
    FactorList factors = {0};
    const uint32_t *lowest = poly_lowest_degrees(ctx, f);
    for (size_t k = 0; k < f.packing.variables; k++)
        if (lowest[k])
            LIST_PUSH(ctx, factors,
                      (Factor){poly_variable(ctx, f.packing.variables, k, 1), lowest[k]});
    f = poly_lower(ctx, poly_primitive(ctx, f), lowest);
    while (!poly_is_constant(f)) {
        const size_t x = main_variable(ctx, f, poly_degrees(ctx, f));
        const Poly content = poly_content_in(ctx, f, x);
        split_primitive(ctx, poly_quotient(ctx, f, content), x, &factors);
        f = content;
    }
    return factors;
}

FactorList poly_factor(Context *ctx, Poly p) {
    Region *scratch = region_enter(ctx);
    const FactorList found = split(ctx, p);
    region_leave(ctx, scratch);
    FactorList factors = {0};
    for (size_t i = 0; i < found.count; i++)
        LIST_PUSH(ctx, factors,
                  (Factor){poly_copy(ctx, found.items[i].poly), found.items[i].exponent});
    region_free(ctx, scratch);
    return factors;
}
