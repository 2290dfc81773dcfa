/* Interpolating a polynomial of high degree but few terms, after Prony. Along a geometric run of
 * points its values obey a linear recurrence whose roots give the exponents:
 *
 *     x^1000 + 3 at x = 1, r, r^2, ...   is   (r^1000)^k + 3 * 1^k.
 *
 * Berlekamp and Massey's algorithm finds the shortest recurrence. For t terms that takes 2t values,
 * whatever the degree d, and O(t^2 + t d) operations. */
#include "cas/poly/dense/residue.h"

/* The monic polynomial c of least degree with c_0 v_k + c_1 v_(k+1) + ... = 0 throughout. */
static ResiduePoly shortest_recurrence(Context *ctx, const Modulus *m, const uint64_t *values,
                                       size_t count) {
    ResiduePoly rule = residue_term(ctx, 1, 0), failed = rule; /* both in reverse */
    size_t length = 0;
    for (size_t n = 0; n < count; n++) {
        failed = residue_multiply(ctx, m, failed, residue_term(ctx, 1, 1));
        uint64_t error = 0;
        for (size_t i = 0; i < rule.count; i++)
            error = modular_add(m, error, modular_multiply(m, rule.coefficients[i], values[n - i]));
        if (!error) continue;
        const ResiduePoly mended =
            residue_subtract(ctx, m, rule, residue_scale(ctx, m, failed, error));
        if (2 * length <= n) {
            failed = residue_scale(ctx, m, rule, modular_inverse(m, error));
            length = n + 1 - length;
        }
        rule = mended;
    }
    const ResiduePoly recurrence = residue_new(ctx, length + 1);
    for (size_t i = 0; i < rule.count; i++)
        recurrence.coefficients[length - i] = rule.coefficients[i];
    return recurrence;
}

bool residue_interpolate_sparse(Context *ctx, const Modulus *m, GeometricRun run, size_t degree,
                                ResiduePoly *p) {
    const ResiduePoly recurrence = shortest_recurrence(ctx, m, run.values, run.count);
    const size_t terms = recurrence.count - 1;
    if (2 * terms >= run.count) return false;
    const ResiduePoly basis = residue_new(ctx, terms);
    const ResiduePoly found = residue_new(ctx, terms ? degree + 1 : 0);
    size_t roots = 0;
    for (uint64_t e = 0, root = 1; e < found.count;
         e++, root = modular_multiply(m, root, run.ratio)) {
        if (residue_evaluate(m, recurrence, root)) continue;
        roots++;
        residue_lagrange(m, recurrence, root, basis);
        const uint64_t at_start = residue_dot(m, basis.coefficients, run.values, terms);
        found.coefficients[e] =
            modular_multiply(m, at_start, modular_inverse(m, modular_power(m, run.start, e)));
    }
    *p = residue_trim(found);
    return roots == terms;
}
