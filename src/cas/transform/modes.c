/* The inverse transform of each partial fraction, in real form. A linear factor gives
 *
 *     1/(s - r)^(k + 1)   <->   t^k * exp(r*t) / k!.
 *
 * A quadratic one is x^2 + W with x = s - centre, and the shift only adds exp(centre*t). With
 * f_k <-> 1/(x^2 + W)^k and g_k <-> x/(x^2 + W)^k, differentiating by x gives
 *
 *     f_1 = S = sin(w*t)/w      f_(k+1) = ((2*k - 1)*f_k - t*g_k) / (2*k*W)
 *     g_1 = C = cos(w*t)        g_(k+1) = t*f_k / (2*k)                       where w^2 = W.
 *
 * These hold for either sign of W, so one formula serves every damping but the critical. Where W is
 * known to be negative, C and S are written as exponentials. */
#include "cas/transform/modes.h"

#include "cas/base/hash.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

enum { TRIALS = 256, TRIAL_OCTAVES = 24 };

/* cosine(t)*C + sine(t)*S, for two polynomials in t. */
typedef struct {
    ExprList cosine, sine;
} Pair;

static const Expr *tidy(Context *ctx, const Expr *e) {
    return e->has_symbol ? expr_factor(ctx, e) : coefficient_cancel(ctx, e);
}

static void add_mode(Context *ctx, ModeList *modes, Mode mode) {
    if (!expr_is(mode.cosine, 0) || !expr_is(mode.sine, 0)) LIST_PUSH(ctx, *modes, mode);
}

static Mode real_mode(Context *ctx, const Expr *rate, const Expr *amplitude, size_t power) {
    const Expr *zero = expr_integer(ctx, 0);
    return (Mode){rate, zero, amplitude, zero, (unsigned)power, formula_has_sign(ctx, rate, -1),
                  false};
}

static void add_linear(Context *ctx, ModeList *modes, Factor factor, const ExprList *numerators) {
    const Expr *leading = factor.coefficients.items[1];
    const Expr *rate =
        tidy(ctx, expr_negate(ctx, expr_divide(ctx, factor.coefficients.items[0], leading)));
    const Expr *divisor = leading;
    for (unsigned k = 0; k < factor.multiplicity; k++) {
        const Expr *amplitude = expr_divide(ctx, coefficients_get(ctx, numerators[k], 0), divisor);
        add_mode(ctx, modes, real_mode(ctx, rate, tidy(ctx, amplitude), k));
        divisor =
            expr_multiply(ctx, expr_multiply(ctx, divisor, leading), expr_integer(ctx, k + 1));
    }
}

/* a*(constant + slope*t). */
static Pair pair_times(Context *ctx, Pair a, const Expr *constant, const Expr *slope) {
    const Expr *items[] = {constant, slope};
    const ExprList line = coefficients_new(ctx, items, COUNT_OF(items));
    a.cosine = coefficients_multiply(ctx, a.cosine, line);
    a.sine = coefficients_multiply(ctx, a.sine, line);
    return a;
}

static Pair pair_subtract(Context *ctx, Pair a, Pair b) {
    a.cosine = coefficients_subtract(ctx, a.cosine, b.cosine);
    a.sine = coefficients_subtract(ctx, a.sine, b.sine);
    return a;
}

static Pair invert_quadratic(Context *ctx, Factor factor, Quadratic q, const ExprList *numerators) {
    const Expr *zero = expr_integer(ctx, 0);
    const ExprList one = coefficients_power(ctx, factor.coefficients, 0);
    Pair f = {.sine = one}, g = {.cosine = one}, total = {0};
    for (int64_t k = 1;; k++) {
        const Expr *scale =
            expr_negate(ctx, expr_raise(ctx, coefficients_leading(factor.coefficients), -k));
        const Expr *of_g = expr_multiply(ctx, scale, coefficients_get(ctx, numerators[k - 1], 1));
        const Expr *of_f =
            expr_multiply(ctx, scale, coefficients_evaluate(ctx, numerators[k - 1], q.centre));
        total = pair_subtract(ctx, total, pair_times(ctx, g, of_g, zero));
        total = pair_subtract(ctx, total, pair_times(ctx, f, of_f, zero));
        if (k == factor.multiplicity) return total;

        const Expr *share = expr_divide(ctx, expr_fraction(ctx, -1, 2 * k), q.square);
        const Expr *odd_share = expr_multiply(ctx, expr_integer(ctx, 2 * k - 1), share);
        const Pair from_f = pair_times(ctx, f, odd_share, zero);
        const Pair from_g = pair_times(ctx, g, zero, share);
        g = pair_times(ctx, f, zero, expr_fraction(ctx, 1, 2 * k));
        f = pair_subtract(ctx, from_f, from_g);
    }
}

/* A root of symbols reads best where it stands; one of numbers is worked into the fraction. */
static const Expr *over_root(Context *ctx, const Expr *a, const Expr *root) {
    const Expr *quotient = expr_divide(ctx, tidy(ctx, a), root);
    return root->has_symbol ? quotient : tidy(ctx, quotient);
}

/* c*cosh(w*t) + s*sinh(w*t)/w = (c + s/w)/2*exp(w*t) + (c - s/w)/2*exp(-w*t). */
static void add_exponentials(Context *ctx, ModeList *modes, Quadratic q, Mode pair) {
    for (int side = 1; side >= -1; side -= 2) {
        const Expr *width = side > 0 ? q.width : expr_negate(ctx, q.width);
        const Expr *sum = expr_add(ctx, pair.cosine, over_root(ctx, pair.sine, width));
        const Expr *half = expr_multiply(ctx, expr_fraction(ctx, 1, 2), sum);
        Mode mode = real_mode(ctx, expr_add(ctx, pair.rate, width),
                              width->has_symbol ? half : tidy(ctx, half), pair.power);
        mode.decays = mode.decays || pair.decays;
        add_mode(ctx, modes, mode);
    }
}

/* Whether e is positive at many points. That proves nothing, and only chooses between two forms
 * that are both right: the poles of an RC network are real, though no one term of e shows it. */
static bool seems_positive(Context *ctx, const Expr *e) {
    const ExprList symbols = expr_symbols(ctx, e);
    Evaluator *evaluator = evaluator_new(ctx, e, symbols.items, symbols.count);
    Complex *point = NEW_ARRAY(ctx, Complex, symbols.count);
    Random random = {0};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        const int octaves = 1 + (int)(trial % TRIAL_OCTAVES);
        for (size_t i = 0; i < symbols.count; i++) {
            const int octave = (int)random_below(&random, 2 * (uint64_t)octaves) - octaves;
            point[i].re = ldexp(1 + (double)random_below(&random, TRIALS) / TRIALS, octave);
        }
        const Complex value = evaluator_run(evaluator, point);
        if (!(value.re >= 0) || value.im != 0) return false;
    }
    return true;
}

static void add_quadratic(Context *ctx, ModeList *modes, Factor factor,
                          const ExprList *numerators) {
    const Quadratic q = quadratic_complete(ctx, factor.coefficients);
    const Pair pair = invert_quadratic(ctx, factor, q, numerators);
    const ExprList monic = coefficients_monic(ctx, factor.coefficients);
    Mode mode = {.rate = tidy(ctx, q.centre), .any_damping = q.sign == 0};
    mode.decays = formula_has_sign(ctx, q.centre, -1) && formula_has_sign(ctx, monic.items[0], 1);
    mode.frequency = q.sign ? q.width : quadratic_width(ctx, q, -1);
    const bool real_poles = q.sign ? q.sign > 0 : seems_positive(ctx, q.square);
    for (; mode.power < factor.multiplicity; mode.power++) {
        mode.cosine = tidy(ctx, coefficients_get(ctx, pair.cosine, mode.power));
        mode.sine = coefficients_get(ctx, pair.sine, mode.power);
        if (real_poles) {
            add_exponentials(ctx, modes, q, mode);
        } else {
            mode.sine = over_root(ctx, mode.sine, mode.frequency);
            add_mode(ctx, modes, mode);
        }
    }
}

static void round_modes(Context *ctx, ModeList modes, size_t first, unsigned digits) {
    for (Mode *mode = modes.items + first; first < modes.count; first++, mode++) {
        mode->rate = formula_round(ctx, mode->rate, digits);
        mode->frequency = formula_round(ctx, mode->frequency, digits);
        mode->cosine = formula_round(ctx, mode->cosine, digits);
        mode->sine = formula_round(ctx, mode->sine, digits);
    }
}

static void add_factor(Context *ctx, ModeList *modes, const Fractions *fractions, size_t index,
                       const Expr *x, Rounding rounding) {
    const Factor factor = fractions->factors.items[index];
    const ExprList q = factor.coefficients;
    const bool numeric = !coefficients_have_symbol(q) && coefficients_are_real(ctx, q);
    const size_t first = modes->count;
    if (numeric && (q.count > 3 || (rounding.given && !expr_is(q.items[0], 0)))) {
        modes_add_rounded(ctx, modes, fractions, index, rounding);
        if (steps_wanted(ctx))
            step(ctx, expr_from_coefficients(ctx, q, x),
                 "Poles and residues are rounded numbers for the factor");
        return;
    }
    if (q.count > 3 && coefficients_have_symbol(q)) factor_needs_values(ctx, factor, x);
    if (q.count > 3)
        fail(ctx, ERROR_INPUT, "the factor %s has complex coefficients, so the signal is not real",
             expr_describe(ctx, expr_from_coefficients(ctx, q, x)));
    const ExprList *numerators = fractions_over(ctx, fractions, index);
    if (q.count == 2)
        add_linear(ctx, modes, factor, numerators);
    else
        add_quadratic(ctx, modes, factor, numerators);
    round_modes(ctx, *modes, first, rounding.given);
}

/* The limit of s*F(s) for the proper part F. */
static const Expr *onset_of(Context *ctx, const Fractions *fractions) {
    size_t degree = 0;
    const Expr *leading = expr_integer(ctx, 1);
    for (size_t i = 0; i < fractions->factors.count; i++) {
        const Factor factor = fractions->factors.items[i];
        const Expr *top = coefficients_leading(factor.coefficients);
        degree += factor_degree(factor) * factor.multiplicity;
        leading = expr_multiply(ctx, leading, expr_raise(ctx, top, factor.multiplicity));
    }
    if (degree == 0) return expr_integer(ctx, 0);
    const Expr *above = coefficients_get(ctx, fractions->numerator, degree - 1);
    return tidy(ctx, expr_divide(ctx, above, leading));
}

Piece piece_from_ratio(Context *ctx, const Expr *e, const Expr *x, Rounding rounding) {
    const CoefficientRatio ratio = coefficients_of_ratio(ctx, e, x);
    FactorList factors = factors_find(ctx, ratio.denominator, x);
    if (!rounding.given) factors = factors_split_biquadratics(ctx, factors);
    const Fractions fractions = fractions_new(ctx, ratio, factors);
    if (steps_wanted(ctx))
        step(ctx, formula_round(ctx, fractions_formula(ctx, &fractions, x), rounding.given),
             "Partial fractions");
    Piece piece = {.delay = expr_integer(ctx, 0)};
    for (size_t i = 0; i < factors.count; i++)
        add_factor(ctx, &piece.modes, &fractions, i, x, rounding);
    for (size_t k = 0; k < fractions.polynomial.count; k++)
        LIST_PUSH(ctx, piece.impulses,
                  formula_round(ctx, tidy(ctx, fractions.polynomial.items[k]), rounding.given));
    piece.onset = formula_round(ctx, onset_of(ctx, &fractions), rounding.given);
    return piece;
}
