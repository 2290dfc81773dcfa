/* Roots move continuously with the gain, so stability can change only where one passes through
 * the origin (the last coefficient is 0), through infinity (the first is 0), or where a pair
 * crosses the axis. A pair r, -r makes the last Hurwitz determinant but one vanish (Orlando).
 * Between the real roots of these three polynomials, one sample tells for the whole interval:
 *
 *     s^3 + 18*s^2 + 77*s + K      K*(1386 - K) = 0; of the samples, only that between is stable */
#include "cas/system/critical.h"

#include <math.h>

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/roots/real.h"
#include "cas/system/routh.h"

/* At a gain that is right to so many digits, the roots that belong on the axis are this near it. */
enum { GAIN_DIGITS = 120 };
static const double ON_AXIS = 1e-25;

typedef struct {
    Context *ctx;
    ExprList p; /* with coefficients that are polynomials in the gain */
    const Expr *gain;
    const Expr *cleared; /* the denominator that p was multiplied by */
    size_t least_degree;
} Family;

static ExprList member_at(const Family *f, ExprList p, const Expr *value) {
    const Expr **items = NEW_ARRAY(f->ctx, const Expr *, p.count);
    for (size_t k = 0; k < p.count; k++)
        items[k] = expr_replace(f->ctx, p.items[k], f->gain, value);
    return coefficients_new(f->ctx, items, p.count);
}

/* Item k is the determinant of order k + 1. None for an irregular array: one of them is then 0. */
static ExprList hurwitz_determinants(Context *ctx, const RouthArray *array) {
    ExprList determinants = {0};
    const Expr *product = expr_integer(ctx, 1);
    for (size_t i = 1; array->regular && i < array->rows.count; i++) {
        const Expr *entry = array->rows.items[i].entries.items[0];
        product = expr_cancel(ctx, expr_multiply(ctx, product, entry));
        LIST_PUSH(ctx, determinants, product);
    }
    return determinants;
}

static int sign_at(const Family *f, const RealRoot *root, const Expr *polynomial) {
    return real_root_sign_of(f->ctx, root, polynomial, f->gain);
}

/* p without the coefficients that vanish at the root. */
static ExprList survivors(const Family *f, const RealRoot *root) {
    const Expr **items = COPY_ARRAY(f->ctx, const Expr *, f->p.items, f->p.count);
    for (size_t k = 0; k < f->p.count; k++)
        if (sign_at(f, root, items[k]) == 0) items[k] = expr_integer(f->ctx, 0);
    return coefficients_new(f->ctx, items, f->p.count);
}

static bool is_stable_at_root(const Family *f, const RealRoot *root) {
    const ExprList p = survivors(f, root);
    if (p.count <= f->least_degree || sign_at(f, root, f->cleared) == 0) return false;
    const RouthArray array = routh_array(f->ctx, p, ROUTH_QUIET);
    const ExprList determinants = hurwitz_determinants(f->ctx, &array);
    const int lead = sign_at(f, root, coefficients_leading(p));
    for (size_t k = 0; k < determinants.count; k++)
        if (sign_at(f, root, determinants.items[k]) != (k % 2 ? 1 : lead)) return false;
    return array.regular;
}

/* Between roots.items[i - 1] and roots.items[i]; a whole number where one is at hand. */
static Rational sample_before(Context *ctx, RealRootList roots, size_t i) {
    if (roots.count == 0) return rational_of(0);
    const Rational edge = i ? roots.items[i - 1].high : roots.items[0].low;
    const Rational whole = rational_from_integer(rational_floor(ctx, edge));
    const Rational next = rational_add(ctx, whole, rational_of(i ? 1 : -1));
    if (i == 0 || i == roots.count || rational_compare(ctx, next, roots.items[i].low) < 0)
        return next;
    return rational_divide(ctx, rational_add(ctx, edge, roots.items[i].low), rational_of(2));
}

static bool is_stable_before(const Family *f, RealRootList roots, size_t i) {
    const Expr *sample = expr_number(f->ctx, sample_before(f->ctx, roots, i));
    const Stability verdict = stability_of_polynomial(f->ctx, member_at(f, f->p, sample));
    if (steps_wanted(f->ctx))
        step(f->ctx, NULL, "At %s = %s, and so in its whole interval, it is %s", f->gain->name,
             expr_describe(f->ctx, constant_shorten(f->ctx, sample, ROOT_DIGITS)),
             stability_name(verdict));
    return verdict == STABILITY_STABLE;
}

static void add_frequency(Context *ctx, RootList *frequencies, const Expr *w) {
    const Root root = {w, w, expr_integer(ctx, 0), constant_to_complex(ctx, w), 1};
    LIST_PUSH(ctx, *frequencies, root);
}

/* The squares of the frequencies are the common roots of the even and odd parts. */
static void add_exact_frequencies(Context *ctx, RootList *frequencies, ExprList p) {
    const AxisParts parts = axis_parts(ctx, p);
    const Expr *x = expr_s(ctx);
    const ExprList common = coefficients_gcd(ctx, parts.even, parts.odd);
    const RealRootList squares = real_roots_find(ctx, expr_from_coefficients(ctx, common, x), x);
    for (size_t i = 0; i < squares.count; i++) {
        const Root square = squares.items[i].root;
        if (!formula_has_sign(ctx, square.value, 1)) continue;
        add_frequency(ctx, frequencies,
                      square.value->digits ? expr_from_double(ctx, sqrt(square.number.re))
                                           : expr_positive_sqrt(ctx, square.value));
    }
}

static void add_rounded_frequencies(Context *ctx, RootList *frequencies, ExprList p) {
    const RootList roots =
        roots_find(ctx, expr_from_coefficients(ctx, p, expr_s(ctx)), expr_s(ctx));
    for (size_t i = 0; i < roots.count; i++) {
        const Complex root = roots.items[i].number;
        if (fabs(root.re) < ON_AXIS * root.im)
            add_frequency(ctx, frequencies, expr_from_double(ctx, root.im));
    }
}

static GainEnd end_at(const Family *f, const RealRoot *root, bool included) {
    Context *ctx = f->ctx;
    const ExprList p = survivors(f, root);
    GainEnd end = {true, root->root, included, p.count < f->p.count, {0}};
    if (p.count == 0 || included) return end;
    if (expr_is(p.items[0], 0)) add_frequency(ctx, &end.frequencies, p.items[0]);
    if (root->root.value->digits) {
        const Expr *near = expr_number(ctx, real_root_approximate(ctx, root, GAIN_DIGITS));
        add_rounded_frequencies(ctx, &end.frequencies, member_at(f, p, near));
    } else {
        add_exact_frequencies(ctx, &end.frequencies, member_at(f, p, root->root.value));
    }
    return end;
}

static Family family_new(Context *ctx, ExprList p, const Expr *gain, size_t least_degree) {
    const Expr *whole = expr_from_coefficients(ctx, p, expr_s(ctx));
    const Expr *part = irrational_part(ctx, whole, gain);
    if (part)
        fail(ctx, ERROR_INPUT, "the coefficients must be rational in %s, and %s is not", gain->name,
             expr_describe(ctx, part));
    const Ratio ratio = expr_ratio(ctx, whole, FORM_EXPANDED);
    return (Family){ctx, coefficients_of(ctx, ratio.numerator, expr_s(ctx)), gain,
                    ratio.denominator, least_degree};
}

static RealRootList boundaries(const Family *f) {
    Context *ctx = f->ctx;
    const RouthArray array = routh_array(ctx, f->p, ROUTH_QUIET);
    const ExprList determinants = hurwitz_determinants(ctx, &array);
    const Expr *last = determinants.count ? coefficients_leading(determinants) : f->cleared;
    const Expr *const factors[] = {coefficients_leading(f->p), last, f->cleared};
    const Expr *product = expr_product(ctx, factors, COUNT_OF(factors));
    if (steps_wanted(ctx) && array.regular) {
        for (size_t i = 0; i < array.rows.count; i++)
            step(ctx, expr_factor(ctx, array.rows.items[i].entries.items[0]),
                 "Row s^%zu of Routh's array starts with", array.rows.count - 1 - i);
        step(ctx, expr_factor(ctx, product),
             "A root can change sides only where the product of these vanishes:");
    }
    return real_roots_find(ctx, product, f->gain);
}

GainIntervalList critical_gains(Context *ctx, ExprList p, const Expr *gain, size_t least_degree) {
    const Family f = family_new(ctx, p, gain, least_degree);
    GainIntervalList intervals = {0};
    if (f.p.count <= least_degree) return intervals;
    const RealRootList roots = boundaries(&f);
    GainEnd low = {0};
    bool before = is_stable_before(&f, roots, 0);
    for (size_t i = 0; i < roots.count; i++) {
        const RealRoot *root = &roots.items[i];
        const bool at =
            sign_at(&f, root, coefficients_leading(f.p)) == 0 && is_stable_at_root(&f, root);
        const bool after = is_stable_before(&f, roots, i + 1);
        const bool closes = at ? !after : before, opens = at ? !before : after;
        const GainEnd end = closes || opens ? end_at(&f, root, at) : low;
        if (closes) LIST_PUSH(ctx, intervals, (GainInterval){before ? low : end, end});
        low = end;
        before = after;
    }
    if (before) LIST_PUSH(ctx, intervals, (GainInterval){low, {0}});
    return intervals;
}
