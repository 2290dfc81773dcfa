/* s^2 - 2 and s + sqrt(2) are coprime while sqrt(2) is just a variable, but not with its relation.
 * An image at a point where the relations hold shows that most pairs are coprime even so. The
 * others go through Euclid's algorithm on one variable after another, with each remainder divided
 * by its content. That is slow in many variables, and rare. */
#include "cas/poly/fraction/extension.h"

#include "cas/poly/sparse/zippel.h"

size_t extension_variable(Context *ctx, const Ring *ring, Poly p) {
    const uint32_t *degrees = poly_degrees(ctx, p);
    for (size_t k = 0; k < ring->variables.count; k++)
        if (degrees[k] && !ring->variables.items[k].inner) return k;
    return NOT_FOUND;
}

static bool *outer_variables(Context *ctx, const Ring *ring) {
    bool *outer = NEW_ARRAY(ctx, bool, ring->variables.count);
    for (size_t k = 0; k < ring->variables.count; k++) outer[k] = !ring->variables.items[k].inner;
    return outer;
}

static uint64_t outer_degree(const Ring *ring, Poly p, size_t term) {
    uint64_t degree = 0;
    for (size_t k = 0; k < ring->variables.count; k++)
        if (!ring->variables.items[k].inner) degree += poly_exponent(p, term, k);
    return degree;
}

Poly extension_leading(Context *ctx, const Ring *ring, Poly p) {
    return poly_coefficients_in(ctx, p, outer_variables(ctx, ring)).items[0];
}

Poly extension_lowest(Context *ctx, const Ring *ring, Poly p) {
    uint64_t lowest = UINT64_MAX;
    for (size_t i = 0; i < p.count; i++)
        if (outer_degree(ring, p, i) < lowest) lowest = outer_degree(ring, p, i);
    PolyBuilder part = builder_new(ctx, p.packing, 0);
    for (size_t i = 0; i < p.count; i++)
        if (outer_degree(ring, p, i) == lowest)
            builder_add(ctx, &part, p.coefficients[i], poly_monomial(p, i));
    return extension_leading(ctx, ring, part.poly);
}

bool extension_divide(Context *ctx, const Ring *ring, Poly a, Poly b, Fraction *quotient) {
    Poly conjugates;
    if (!ring_conjugates(ctx, ring, b, &conjugates)) return false;
    const Fraction above = ring_reduce(ctx, ring, poly_multiply(ctx, a, conjugates));
    *quotient =
        fraction_divide(ctx, above, ring_reduce(ctx, ring, poly_multiply(ctx, b, conjugates)));
    return true;
}

static bool images_are_coprime(Context *ctx, const Ring *ring, const RingPoint *point, Poly a,
                               Poly b) {
    const Modulus *m = &point->modulus;
    const uint32_t *in_a = poly_degrees(ctx, a), *in_b = poly_degrees(ctx, b);
    const uint64_t *a_values = poly_term_values(ctx, m, a, point->variables);
    const uint64_t *b_values = poly_term_values(ctx, m, b, point->variables);
    for (size_t x = 0; x < ring->variables.count; x++) {
        if (ring->variables.items[x].inner || !in_a[x] || !in_b[x]) continue;
        const ResiduePoly line = poly_line(ctx, m, a, a_values, x);
        if (line.count <= in_a[x] ||
            residue_gcd(ctx, m, line, poly_line(ctx, m, b, b_values, x)).count > 1)
            return false;
    }
    return true;
}

/* The shortest multiple of p by an element of the field: it leads with no radical. */
static Poly normalise(Context *ctx, const Ring *ring, Poly p) {
    Poly conjugates;
    if (ring_conjugates(ctx, ring, extension_leading(ctx, ring, p), &conjugates))
        p = ring_multiply_roughly(ctx, ring, p, conjugates);
    if (!p.count) return p;
    const PolyList coefficients = poly_coefficients_in(ctx, p, outer_variables(ctx, ring));
    return poly_quotient(ctx, p, poly_gcd_of(ctx, coefficients));
}

/* Divides p by the gcd of its coefficients in x, and returns that. */
static Poly remove_content(Context *ctx, const Ring *ring, const RingPoint *point, Poly *p,
                           size_t x) {
    bool *chosen = NEW_ARRAY(ctx, bool, ring->variables.count);
    chosen[x] = true;
    const PolyList coefficients = poly_coefficients_in(ctx, *p, chosen);
    Poly content = coefficients.items[0];
    for (size_t i = 1; i < coefficients.count; i++)
        content = extension_gcd(ctx, ring, point, content, coefficients.items[i]);
    Fraction quotient;
    if (extension_divide(ctx, ring, *p, content, &quotient)) *p = fraction_expand(ctx, quotient);
    if (p->count) *p = normalise(ctx, ring, *p);
    return content;
}

Poly extension_gcd(Context *ctx, const Ring *ring, const RingPoint *point, Poly a, Poly b) {
    const Poly one = poly_constant(ctx, ring->variables.count, integer_of(1));
    if (images_are_coprime(ctx, ring, point, a, b)) return one;
    Region *scratch = region_enter(ctx);
    const size_t in_a = extension_variable(ctx, ring, a), in_b = extension_variable(ctx, ring, b);
    const size_t x = in_a < in_b ? in_a : in_b;
    const Poly a_content = remove_content(ctx, ring, point, &a, x);
    const Poly b_content = remove_content(ctx, ring, point, &b, x);
    while (poly_degree(b, x)) {
        progress(ctx, "finding a common divisor", 0, 0);
        Poly rest = ring_multiply_roughly(ctx, ring, poly_pseudo_remainder(ctx, a, b, x), one);
        if (poly_degree(rest, x)) remove_content(ctx, ring, point, &rest, x);
        a = b;
        b = rest;
    }
    const Poly content = extension_gcd(ctx, ring, point, a_content, b_content);
    return poly_keep(ctx, scratch, ring_multiply_roughly(ctx, ring, b.count ? one : a, content));
}
