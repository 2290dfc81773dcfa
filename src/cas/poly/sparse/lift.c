/* Hensel lifting in the variables: from a factor of f(x, a, b, ...) to a factor of f.
 *
 * With y near the anchor, f = g*h is a product of power series in y. Comparing the coefficients
 * of y^k gives g_k*h_0 + g_0*h_k = (what is known), and since g_0 and h_0 are coprime, this fixes
 * g_k and h_k:
 *
 *     x^2 - 1 + 2*y - y^2 = (x - 1 + y)(x + 1 - y),   from x - 1 and x + 1 at y = 0.
 *
 * The leading coefficient of g in x is unknown, but it divides that of f. So g is lifted as a monic
 * series; times the leading coefficient of f it is a polynomial, whose primitive part is the
 * factor. Only images in two variables are lifted, modulo a prime; zippel.c makes the whole from
 * them. */
#include "cas/poly/sparse/lift.h"

/* p(y + shift), by repeated synthetic division. */
static ResiduePoly translate(Context *ctx, const Modulus *m, ResiduePoly p, uint64_t shift) {
    p = residue_copy(ctx, residue_trim(p));
    uint64_t *c = p.coefficients;
    for (size_t done = 0; done + 1 < p.count; done++)
        for (size_t i = p.count - 1; i > done; i--)
            c[i - 1] = modular_add(m, c[i - 1], modular_multiply(m, shift, c[i]));
    return p;
}

static Slice slice_translate(Context *ctx, const Modulus *m, Slice slice, uint64_t shift) {
    const Slice moved = slice_new(ctx, slice.count, 0);
    for (size_t i = 0; i < slice.count; i++)
        moved.rows[i] = translate(ctx, m, slice.rows[i], shift);
    return moved;
}

/* Exchanges x and y; the result has `count` rows. */
static Slice slice_transpose(Context *ctx, Slice slice, size_t count) {
    const Slice turned = slice_new(ctx, count, slice.count);
    for (size_t i = 0; i < slice.count; i++)
        for (size_t k = 0; k < slice.rows[i].count && k < count; k++)
            turned.rows[k].coefficients[i] = slice.rows[i].coefficients[k];
    for (size_t k = 0; k < count; k++) turned.rows[k] = residue_trim(turned.rows[k]);
    return turned;
}

/* Here the rows go with powers of y. Gives the series of the monic g, or none. */
static Slice lift_series(Context *ctx, const Modulus *m, Slice f, ResiduePoly g0) {
    const Slice g = slice_new(ctx, f.count, 0), h = slice_new(ctx, f.count, 0);
    const ResidueDivision start = residue_divide(ctx, m, f.rows[0], g0);
    const ResiduePoly inverse = residue_invert(ctx, m, start.quotient, g0);
    if (start.remainder.count || !inverse.count) return (Slice){0};
    g.rows[0] = g0;
    h.rows[0] = start.quotient;
    for (size_t k = 1; k < f.count; k++) {
        progress(ctx, "factoring", k, f.count);
        ResiduePoly error = f.rows[k];
        for (size_t i = 1; i < k; i++)
            if (g.rows[i].count && h.rows[k - i].count)
                error = residue_subtract(ctx, m, error,
                                         residue_multiply(ctx, m, g.rows[i], h.rows[k - i]));
        g.rows[k] = residue_multiply_modulo(ctx, m, error, inverse, g0);
        error = residue_subtract(ctx, m, error, residue_multiply(ctx, m, g.rows[k], h.rows[0]));
        h.rows[k] = residue_divide(ctx, m, error, g0).quotient;
    }
    return g;
}

/* The series is taken one term further than a polynomial factor can reach, to expose a false one.
 */
static bool solve_slice(Context *ctx, const Modulus *m, const SliceTask *task, Slice *divisor) {
    const size_t terms = task->degree + 2;
    const Slice f = slice_translate(ctx, m, task->inputs[0], task->anchor);
    const Slice series =
        lift_series(ctx, m, slice_transpose(ctx, f, terms), residue_monic(ctx, m, task->known));
    if (!series.count) return false;
    const Slice g = slice_transpose(ctx, series, task->known.count);
    for (size_t i = 0; i < g.count; i++) {
        g.rows[i] = residue_multiply(ctx, m, g.rows[i], f.rows[f.count - 1]);
        if (g.rows[i].count >= terms && g.rows[i].coefficients[terms - 1]) return false;
        if (g.rows[i].count >= terms) g.rows[i].count = terms - 1;
    }
    *divisor = slice_translate(ctx, m, g, modular_subtract(m, 0, task->anchor));
    return true;
}

bool poly_lift_factor(Context *ctx, Poly f, size_t x, const uint64_t *anchor, DensePoly image,
                      Poly *factor) {
    DivisorSearch search = {{&f, 1, 0}, x, poly_degrees(ctx, f), anchor, {0}, solve_slice};
    Reconstruction known = reconstruction_new(ctx, f.packing.variables);
    Random random = {f.count};
    for (uint64_t p = LARGEST_PRIME; !reconstruction_is_lost(ctx, &known, f); p = prime_below(p)) {
        const Modulus m = modulus_new(p);
        const ResiduePoly line = poly_line(ctx, &m, f, poly_term_values(ctx, &m, f, anchor), x);
        if (line.count <= search.degrees[x] ||
            residue_gcd(ctx, &m, line, residue_derivative(ctx, &m, line)).count > 1)
            continue;
        search.start = residue_scale(ctx, &m, residue_monic(ctx, &m, dense_reduce(ctx, &m, image)),
                                     line.coefficients[line.count - 1]);
        if (!zippel_interpolate(ctx, &m, &search, &random, factor)) return false;
        if (!reconstruction_add(ctx, &known, &m, *factor)) continue;
        const Poly content = poly_content_in(ctx, known.poly, x);
        *factor = poly_primitive(ctx, poly_quotient(ctx, known.poly, content));
        Poly quotient;
        return poly_divides(ctx, f, *factor, &quotient);
    }
    return false;
}
