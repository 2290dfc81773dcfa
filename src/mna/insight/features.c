/* Root splitting. Where the roots of a0 + a1*s + a2*s^2 + ... lie far apart, two neighbouring terms
 * outweigh all others near each, so root k is about -a[k]/a[k+1]. Two roots that lie close
 * together, as a complex pair does, are those of three neighbouring terms. For
 *
 *     1 + (R1*C1 + R2*C2)*s + R1*C1*R2*C2*s^2,   R1*C1 >> R2*C2,
 *
 * this and a little pruning give -1/(R1*C1) and -1/(R2*C2). Each result is held against the nearest
 * root of the exact circuit that no other has claimed. */
#include "mna/insight/features.h"

#include <math.h>

#include "cas/approximate/length.h"
#include "cas/approximate/shorten.h"
#include "cas/expr/evaluate.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"

#define WORST_ERROR 0.3
#define ROOM_FOR_ROUNDING 1.001
#define MOST_OVERLAP 0.16 /* a0*a2/a1^2 of two roots in the ratio 4, which split within 25% */
#define WELL_APART 8.0    /* a ratio of two roots */

typedef struct {
    const Substitution *values;
    const Landmarks *exact; /* NULL without values */
    double error;
} Judge;

static Complex value_of(Context *ctx, const Judge *judge, const Expr *e) {
    return expr_evaluate(ctx, expr_substitute(ctx, e, judge->values));
}

static bool can_divide_by(Context *ctx, const Judge *judge, const Expr *e) {
    return !expr_is_zero(ctx, expr_substitute(ctx, e, judge->values));
}

static double relative_error(Complex value, Complex exact) {
    const double gap = complex_abs(complex_subtract(value, exact));
    return gap == 0 ? 0 : gap / complex_abs(exact);
}

static const Expr *quotient_of(Context *ctx, Ratio ratio) {
    return expr_divide(ctx, ratio.numerator, ratio.denominator);
}

static const Expr *tidied(Context *ctx, const Expr *e) {
    return quotient_of(ctx, shorten_exactly(ctx, expr_split_quotient(ctx, e)));
}

/* The formula, shortened for as long as it stays within `budget` of `goal`. */
static const Expr *shortened(Context *ctx, const Judge *judge, const Expr *e, Complex goal,
                             double budget) {
    const Complex origin = {0, 0};
    const Target target = {judge->values, &origin, &goal, 1, budget};
    if (complex_abs(goal) == 0) return e;
    const Ratio ratio = shorten_ratio(ctx, expr_split_quotient(ctx, e), &target);
    return ratio.numerator ? quotient_of(ctx, ratio) : tidied(ctx, e);
}

static Feature judged(Context *ctx, const Judge *judge, const Expr *formula, Complex exact) {
    Feature feature = {formula, value_of(ctx, judge, formula), exact, 0};
    feature.error = relative_error(feature.value, exact);
    if (!(feature.error <= fmax(WORST_ERROR, judge->error))) feature.formula = NULL;
    return feature;
}

static Feature fitted(Context *ctx, const Judge *judge, const Expr *formula, Complex exact) {
    const Feature whole = judged(ctx, judge, formula, exact);
    if (!whole.formula) return whole;
    const double budget = fmax(judge->error / 2, ROOM_FOR_ROUNDING * whole.error);
    return judged(ctx, judge, shortened(ctx, judge, formula, exact, budget), exact);
}

static Feature unjudged(const Expr *formula) {
    return (Feature){formula, {NAN, NAN}, {NAN, NAN}, NAN};
}

/* The roots of a[0] + a[1]*s + a[2]*s^2 are -d +- sqrt(d^2 - w^2). */
typedef struct {
    const Expr *d, *w2;
} Quadratic;

/* The sharper a resonance, the better its frequency must be known. */
static Quadratic quadratic_of(Context *ctx, const Judge *judge, const Expr *const *a) {
    const Expr *d = expr_divide(ctx, a[1], expr_multiply(ctx, expr_integer(ctx, 2), a[2]));
    const Expr *w2 = expr_divide(ctx, a[0], a[2]);
    const Complex damping = value_of(ctx, judge, d), square = value_of(ctx, judge, w2);
    const double budget = judge->error / 4;
    const double bluntness = fmin(1, complex_abs(damping) / sqrt(complex_abs(square)));
    d = shortened(ctx, judge, d, damping, budget);
    return (Quadratic){d, shortened(ctx, judge, w2, square, budget * bluntness)};
}

/* NULL for the lower root of a complex pair. */
static const Expr *quadratic_root(Context *ctx, const Judge *judge, Quadratic q, int sign) {
    const Expr *d2 = expr_raise(ctx, q.d, 2), *square = expr_subtract(ctx, d2, q.w2);
    const bool pair = value_of(ctx, judge, square).re < 0;
    if (pair && sign < 0) return NULL;
    const Expr *root = expr_sqrt(ctx, pair ? expr_subtract(ctx, q.w2, d2) : square);
    root = expr_multiply(ctx, pair ? expr_j(ctx) : expr_integer(ctx, sign), root);
    return expr_subtract(ctx, root, q.d);
}

/* Whether the roots that a[0] .. a[2] stand for are too close to be split. */
static bool are_close(Context *ctx, const Judge *judge, const Expr *const *a) {
    if (!can_divide_by(ctx, judge, a[1])) return true;
    const Expr *ratio = expr_divide(ctx, expr_multiply(ctx, a[0], a[2]), expr_raise(ctx, a[1], 2));
    return complex_abs(value_of(ctx, judge, ratio)) > MOST_OVERLAP;
}

typedef struct {
    const Expr *formula;
    bool plain; /* a quotient of two coefficients */
} Guess;

typedef LIST(Guess) GuessList;

static void split_roots(Context *ctx, const Judge *judge, ExprList p, GuessList *guesses) {
    for (size_t k = 0; k + 1 < p.count && (judge->exact || p.count == 2); k++) {
        const Expr *const *a = &p.items[k];
        const bool paired = k + 2 < p.count && are_close(ctx, judge, a);
        if (!can_divide_by(ctx, judge, a[paired ? 2 : 1])) continue;
        const Quadratic q = paired ? quadratic_of(ctx, judge, a) : (Quadratic){0};
        for (int sign = 1; paired && sign >= -1; sign -= 2) {
            const Expr *root = quadratic_root(ctx, judge, q, sign);
            if (root) LIST_PUSH(ctx, *guesses, (Guess){root, false});
        }
        if (paired)
            k++;
        else
            LIST_PUSH(ctx, *guesses, (Guess){expr_negate(ctx, expr_divide(ctx, a[0], a[1])), true});
    }
}

static GuessList guess_roots(Context *ctx, const Judge *judge, const Expr *polynomial) {
    const ExprList factors = expr_factors(ctx, polynomial);
    GuessList guesses = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const ExprList p = coefficients_of(ctx, expr_base(factors.items[i]), expr_s(ctx));
        int64_t repeats = 1;
        expr_to_int(expr_exponent(ctx, factors.items[i]), &repeats);
        while (repeats-- > 0) split_roots(ctx, judge, p, &guesses);
    }
    return guesses;
}

static size_t nearest_free(ComplexList roots, const bool *claimed, Complex value) {
    size_t nearest = NOT_FOUND;
    double least = INFINITY;
    for (size_t i = 0; i < roots.count; i++) {
        const double error = relative_error(value, roots.items[i]);
        if (!claimed[i] && error < least) least = error, nearest = i;
    }
    return nearest;
}

static int compare_features(const void *a, const void *b, const void *data) {
    (void)data;
    const double x = complex_abs(((const Feature *)a)->exact);
    const double y = complex_abs(((const Feature *)b)->exact);
    return (x > y) - (x < y);
}

static FeatureList roots_of(Context *ctx, const Judge *judge, const Expr *polynomial,
                            ComplexList exact) {
    const GuessList guesses = guess_roots(ctx, judge, polynomial);
    bool *claimed = NEW_ARRAY(ctx, bool, exact.count);
    FeatureList roots = {0};
    for (size_t i = 0; i < guesses.count; i++) {
        const Guess guess = guesses.items[i];
        if (!judge->exact) {
            LIST_PUSH(ctx, roots, unjudged(tidied(ctx, guess.formula)));
            continue;
        }
        const size_t k = nearest_free(exact, claimed, value_of(ctx, judge, guess.formula));
        if (k == NOT_FOUND) continue;
        const Feature root =
            (guess.plain ? fitted : judged)(ctx, judge, guess.formula, exact.items[k]);
        claimed[k] = root.formula != NULL;
        if (root.formula) LIST_PUSH(ctx, roots, root);
    }
    sort(ctx, roots.items, roots.count, sizeof(Feature), compare_features, NULL);
    return roots;
}

static Feature dc_gain(Context *ctx, const Judge *judge, CoefficientRatio h) {
    const Expr *above = coefficients_get(ctx, h.numerator, 0), *below = h.denominator.items[0];
    if (expr_is(above, 0) || !can_divide_by(ctx, judge, below)) return (Feature){0};
    const Expr *gain = expr_divide(ctx, above, below);
    if (!judge->exact) return unjudged(tidied(ctx, gain));
    const Complex origin = {0, 0};
    const Expr *s = expr_s(ctx);
    return fitted(ctx, judge, gain,
                  evaluator_run(evaluator_new(ctx, judge->exact->formula, &s, 1), &origin));
}

/* |H(0) * p1|/(2*pi) of an amplifier with a dominant pole p1, and its like for p1 = 0; or else 0.
 */
static double exact_gain_bandwidth(Context *ctx, const Landmarks *exact) {
    if (exact->poles.count == 0 || exact->poles.items[0].im != 0) return 0;
    const double pole = complex_abs(exact->poles.items[0]);
    if (exact->poles.count > 1 && complex_abs(exact->poles.items[1]) <= WELL_APART * pole) return 0;
    if (exact->zeros.count > 0 && complex_abs(exact->zeros.items[0]) <= WELL_APART * pole) return 0;
    const CoefficientRatio h = coefficients_of_ratio(ctx, exact->formula, expr_s(ctx));
    const Expr *gain = expr_divide(ctx, h.numerator.items[0], h.denominator.items[pole == 0]);
    const double size = complex_abs(expr_evaluate(ctx, gain));
    return pole == 0 ? size / (2 * PI) : size > 1 ? size * pole / (2 * PI) : 0;
}

/* Above the dominant pole, H is about b0/(a1*s). */
static Feature gain_bandwidth(Context *ctx, const Judge *judge, CoefficientRatio h) {
    const Expr *above = coefficients_get(ctx, h.numerator, 0);
    const Expr *below = coefficients_get(ctx, h.denominator, 1);
    if (!judge->exact || expr_is(above, 0) || !can_divide_by(ctx, judge, below))
        return (Feature){0};
    const double exact = exact_gain_bandwidth(ctx, judge->exact);
    if (exact == 0) return (Feature){0};
    const Expr *rate = expr_divide(ctx, above, below);
    if (value_of(ctx, judge, rate).re < 0) rate = expr_negate(ctx, rate);
    const Expr *turn = expr_multiply(ctx, expr_integer(ctx, 2), expr_pi(ctx));
    const Feature angular = fitted(ctx, judge, rate, (Complex){2 * PI * exact, 0});
    if (!angular.formula) return angular;
    return judged(ctx, judge, expr_divide(ctx, angular.formula, turn), (Complex){exact, 0});
}

Features features_of(Context *ctx, Ratio ratio, const Substitution *values, const Landmarks *exact,
                     double error) {
    const Judge judge = {values, exact, error};
    const Expr *formula = quotient_of(ctx, ratio), *s = expr_s(ctx);
    if ((exact && !exact->rational) || irrational_part(ctx, formula, s)) return (Features){0};
    if (length_expanded(ctx, ratio) > SHORTEN_MOST_TERMS) {
        note(ctx, "the formula is too long to give short poles and zeros");
        return (Features){0};
    }
    const Ratio factored = expr_ratio(ctx, formula, FORM_FACTORED);
    const CoefficientRatio h = coefficients_of_ratio(ctx, formula, s);
    const Landmarks none = {0}, *known = exact ? exact : &none;
    Features features = {.poles = roots_of(ctx, &judge, factored.denominator, known->poles)};
    features.zeros = roots_of(ctx, &judge, factored.numerator, known->zeros);
    features.dc_gain = dc_gain(ctx, &judge, h);
    features.gain_bandwidth = gain_bandwidth(ctx, &judge, h);
    return features;
}
