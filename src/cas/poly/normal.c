/* Every normal form takes the same road: choose variables (fraction/ring.c), compute a fraction in
 * them (evaluate.c), settle its radicals (settle.c), and write it out again (write.c). */
#include "cas/poly/normal.h"

#include <math.h>

#include "cas/poly/fraction/gather.h"
#include "cas/poly/fraction/ring.h"

static const Expr *quotient_of(Context *ctx, Ratio ratio) {
    return expr_divide(ctx, ratio.numerator, ratio.denominator);
}

static const Expr *collect(Context *ctx, const Expr *sum, const Expr *x) {
    const Gathered gathered = gather_terms(ctx, sum, x);
    const ExprList terms = gathered.powers;
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *coefficient = gathered.coefficients.items[i];
        terms.items[i] = expr_is(terms.items[i], 1)
                             ? coefficient
                             : expr_multiply(ctx, pull_sign(ctx, coefficient), terms.items[i]);
    }
    return expr_sum(ctx, terms.items, terms.count);
}

static size_t count_symbolic_roots(const Ring *ring) {
    size_t count = 0;
    for (size_t k = 0; k < ring->variables.count; k++)
        count += ring->variables.items[k].index && ring->variables.items[k].base->has_symbol;
    return count;
}

/* A root that has cancelled out still left its mark, by making its symbols part of the field. */
static bool has_lost_root(Context *ctx, const Ring *ring, Ratio ratio) {
    const size_t before = count_symbolic_roots(ring);
    const Expr *const sides[] = {ratio.numerator, ratio.denominator};
    return before && count_symbolic_roots(ring_of_prepared(ctx, sides, 2, ring->aim)) < before;
}

/* A collected form is gathered by powers of x. */
static Ratio normal_ratio(Context *ctx, const Expr *e, Form form, const Expr *x) {
    if (form == FORM_NESTED || !e->height) return expr_split_quotient(ctx, e);
    Region *scratch = region_enter(ctx);
    Ring *ring = ring_new(ctx, &e, 1, form == FORM_EXPANDED ? AIM_CANONICAL : AIM_READABLE);
    const Fraction f = ring_settle(ctx, ring, *ring_evaluate(ctx, ring));
    Ratio ratio = form == FORM_FACTORED ? ring_write_factored(ctx, ring, f)
                                        : ring_write_expanded(ctx, ring, f);
    if (form == FORM_EXPANDED && has_lost_root(ctx, ring, ratio))
        ratio = normal_ratio(ctx, quotient_of(ctx, ratio), form, x);
    if (form == FORM_COLLECTED) {
        ratio.numerator = collect(ctx, ratio.numerator, x);
        ratio.denominator = collect(ctx, ratio.denominator, x);
    }
    region_free(ctx, scratch);
    return ratio;
}

Ratio expr_ratio(Context *ctx, const Expr *e, Form form) {
    const Expr *x = expr_s(ctx);
    if (form == FORM_COLLECTED && !expr_contains(ctx, e, x)) x = expr_symbol(ctx, "z");
    return normal_ratio(ctx, e, form, x);
}

const Expr *expr_in_form(Context *ctx, const Expr *e, Form form) {
    return form == FORM_NESTED || !e->height ? e : quotient_of(ctx, expr_ratio(ctx, e, form));
}

const Expr *expr_cancel(Context *ctx, const Expr *e) {
    return expr_in_form(ctx, e, FORM_EXPANDED);
}

const Expr *expr_factor(Context *ctx, const Expr *e) {
    return expr_in_form(ctx, e, FORM_FACTORED);
}

const Expr *expr_collect(Context *ctx, const Expr *e, const Expr *x) {
    return quotient_of(ctx, normal_ratio(ctx, e, FORM_COLLECTED, x));
}

const Expr *expr_expand(Context *ctx, const Expr *e) {
    if (!e->height) return e;
    Region *scratch = region_enter(ctx);
    Ring *ring = ring_new(ctx, &e, 1, AIM_EXPANDED);
    e = ring_write_terms(ctx, ring, *ring_evaluate(ctx, ring));
    region_free(ctx, scratch);
    return e;
}

/* Whether p holds x only in whole powers, and in them only if they are allowed. */
static bool is_polynomial(Context *ctx, const Ring *ring, Poly p, const Expr *x, bool allowed) {
    uint32_t *steps = NEW_ARRAY(ctx, uint32_t, ring->variables.count);
    poly_gather_steps(ctx, p, steps);
    for (size_t k = 0; k < ring->variables.count; k++) {
        if (!steps[k]) continue;
        const Expr *power = variable_power(ctx, &ring->variables.items[k], steps[k]);
        int64_t n;
        const bool whole = expr_base(power) == x && expr_to_int(expr_exponent(ctx, power), &n);
        if (whole ? !allowed : expr_contains(ctx, power, x)) return false;
    }
    return true;
}

static const Expr *write_cancelled(Context *ctx, const Ring *ring, Fraction f) {
    return quotient_of(ctx, ring_write_expanded(ctx, ring, ring_settle(ctx, ring, f)));
}

static bool find_coefficients(Context *ctx, const Expr *e, const Expr *x, ExprList *coefficients) {
    Ring *ring = ring_new(ctx, &e, 1, AIM_CANONICAL);
    const Fraction f = ring_expand(ctx, ring, ring_settle(ctx, ring, *ring_evaluate(ctx, ring)));
    const Fraction below = fraction_denominator(ctx, f);
    if (!is_polynomial(ctx, ring, fraction_expand(ctx, below), x, false)) return false;
    const Poly above = fraction_expand(ctx, f);
    if (!is_polynomial(ctx, ring, above, x, true)) return false;
    const size_t k = ring_find(ring, x);
    const uint32_t degree = k == NOT_FOUND ? 0 : poly_degree(above, k);
    const uint32_t step = degree ? (uint32_t)ring->variables.items[k].unit.denominator.small : 1;
    dense_check_degree(ctx, floor((double)degree / step));
    for (uint32_t i = 0; above.count && i <= degree; i += step) {
        Region *scratch = region_enter(ctx);
        const Fraction part =
            fraction_from_poly(ctx, degree ? poly_coefficient(ctx, above, k, i) : above);
        const Expr *coefficient = write_cancelled(ctx, ring, fraction_divide(ctx, part, below));
        region_free(ctx, scratch);
        LIST_PUSH(ctx, *coefficients, coefficient);
    }
    while (coefficients->count && expr_is(coefficients->items[coefficients->count - 1], 0))
        coefficients->count--;
    return true;
}

bool expr_polynomial_in(Context *ctx, const Expr *e, const Expr *x, ExprList *coefficients) {
    Region *scratch = region_enter(ctx);
    ExprList found = {0};
    const bool polynomial = find_coefficients(ctx, e, x, &found);
    region_leave(ctx, scratch);
    *coefficients =
        (ExprList){COPY_ARRAY(ctx, const Expr *, found.items, found.count), found.count, 0};
    region_free(ctx, scratch);
    return polynomial;
}

const Expr *expr_from_coefficients(Context *ctx, ExprList coefficients, const Expr *x) {
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, coefficients.count);
    for (size_t k = 0; k < coefficients.count; k++)
        terms[k] = expr_multiply(ctx, coefficients.items[k], expr_raise(ctx, x, (int64_t)k));
    return expr_sum(ctx, terms, coefficients.count);
}

/* With a/b = n/d in lowest terms, the gcd is a/n. For fractions that is the gcd of the numerators
 * over the lcm of the denominators. */
const Expr *expr_gcd(Context *ctx, const Expr *a, const Expr *b) {
    Region *scratch = region_enter(ctx);
    const Expr *const formulas[] = {a, b};
    Ring *ring = ring_new(ctx, formulas, COUNT_OF(formulas), AIM_READABLE);
    const Fraction *f = ring_evaluate(ctx, ring);
    Fraction g = fraction_is_zero(f[0]) ? f[1] : f[0];
    if (!fraction_is_zero(f[0]) && !fraction_is_zero(f[1])) {
        const Fraction ratio = ring_cancel(ctx, ring, fraction_divide(ctx, f[0], f[1]));
        g = fraction_divide(ctx, g, fraction_numerator(ctx, ratio));
    }
    Ratio gcd = ring_write_expanded(ctx, ring, ring_settle(ctx, ring, g));
    gcd.numerator = pull_sign(ctx, gcd.numerator);
    if (expr_has_minus(gcd.numerator)) gcd.numerator = expr_negate(ctx, gcd.numerator);
    region_free(ctx, scratch);
    return quotient_of(ctx, gcd);
}
