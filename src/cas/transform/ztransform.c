/* Forward, each term (terms.h) is seen from the sample m at which it sets in, which costs z^-m:
 *
 *     a^n * (c*cos(w*n) + d*sin(w*n))  <->  z*(c*z + a*(d*sin(w) - c*cos(w))) / (z^2 - 2*a*z*cos(w)
 * + a^2)
 *
 * and each factor n is one -z*d/dz.
 *
 * Back, X(z)/z = sum of x[n]/z^(n + 1) is the Laplace transform of the sum of x[n]*t^n/n!. So x[n]
 * is the n-th derivative at 0 of an inverse Laplace transform, and a mode t^k*exp(p*t) gives
 *
 *     n*(n - 1)*...*(n - k + 1) * p^(n - k),      or for p = 0,   k!*delta(n - k). */
#include "cas/transform/ztransform.h"

#include "cas/expr/derivative.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/transform/modes.h"
#include "cas/transform/terms.h"

static const Expr *transform_mode(Context *ctx, const Mode *mode, const Expr *ratio,
                                  const Expr *z) {
    const Expr *a = expr_multiply(ctx, ratio, expr_call(ctx, FUNCTION_EXP, mode->rate));
    const Expr *re = expr_multiply(ctx, a, expr_call(ctx, FUNCTION_COS, mode->frequency));
    const Expr *im = expr_multiply(ctx, a, expr_call(ctx, FUNCTION_SIN, mode->frequency));
    const Expr *x = expr_subtract(ctx, z, re), *even = expr_multiply(ctx, mode->cosine, x);
    const Expr *above = expr_add(ctx, even, expr_multiply(ctx, mode->sine, im));
    const Expr *ends = expr_raise(ctx, a, 2);
    const Expr *below = expr_add(ctx, ends, expr_multiply(ctx, z, expr_subtract(ctx, x, re)));
    const Expr *image = expr_divide(ctx, expr_multiply(ctx, z, above), below);
    for (unsigned k = 0; k < mode->power; k++) {
        const Expr *slope = expr_differentiate(ctx, expr_factor(ctx, image), z);
        image = expr_negate(ctx, expr_multiply(ctx, z, slope));
    }
    return image;
}

static const Expr *transform_term(Context *ctx, const Term *term, const Expr *start,
                                  const Expr *z) {
    const Expr *delay = expr_power(ctx, z, expr_negate(ctx, start));
    if (term->gate == GATE_IMPULSE)
        return expr_multiply(ctx, delay, term_formula(ctx, term, start));
    const ModeList modes = term_modes(ctx, term, start);
    ExprList images = {0};
    for (size_t i = 0; i < modes.count; i++)
        LIST_PUSH(ctx, images, transform_mode(ctx, &modes.items[i], term->ratio, z));
    return expr_multiply(ctx, delay, expr_sum(ctx, images.items, images.count));
}

static void record_pair(Context *ctx, const Term *term, const Expr *n, const Expr *image) {
    const Expr *sequence = term_formula(ctx, term, n);
    if (term->gate != GATE_NONE) {
        const Function gate = term->gate == GATE_STEP ? FUNCTION_STEP : FUNCTION_DELTA;
        sequence =
            expr_multiply(ctx, sequence, expr_call(ctx, gate, expr_subtract(ctx, n, term->time)));
    }
    const char *described = expr_describe(ctx, sequence);
    step(ctx, expr_factor(ctx, image), "The transform of %s", described);
}

const Expr *z_transform(Context *ctx, const Expr *sequence) {
    const Expr *n = expr_symbol(ctx, "n"), *z = expr_symbol(ctx, "z");
    if (expr_contains(ctx, sequence, z))
        fail(ctx, ERROR_INPUT, "a sequence in n cannot hold z, as %s does",
             expr_describe(ctx, sequence));
    const TermList terms =
        terms_read(ctx, formula_unround(ctx, sequence), n, "find the z-transform");
    ExprList images = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *start = term_start(ctx, &terms.items[i]);
        if (!start || expr_is(terms.items[i].weight, 0)) continue;
        const Expr *image = transform_term(ctx, &terms.items[i], start, z);
        if (steps_wanted(ctx)) record_pair(ctx, &terms.items[i], n, image);
        LIST_PUSH(ctx, images, image);
    }
    const Expr *sum = expr_factor(ctx, expr_sum(ctx, images.items, images.count));
    return formula_round(ctx, sum, sequence->digits);
}

/* n*(n - 1)*...*(n - k + 1). */
static const Expr *falling_power(Context *ctx, const Expr *n, unsigned k) {
    ExprList factors = {0};
    for (unsigned i = 0; i < k; i++)
        LIST_PUSH(ctx, factors, expr_subtract(ctx, n, expr_integer(ctx, i)));
    return expr_product(ctx, factors.items, factors.count);
}

/* A pole, as modulus*exp(j*angle). `stretch` is its imaginary part over modulus*sin(angle). */
typedef struct {
    const Expr *modulus, *angle, *stretch;
} Polar;

/* Knows the angle of cos(w), and of -cos(w), for what it is. */
static const Expr *angle_of_cosine(Context *ctx, const Expr *cosine) {
    if (expr_is_call(cosine, FUNCTION_COS)) return cosine->args[0];
    const Expr *mirrored = expr_negate(ctx, cosine);
    if (!expr_is_call(mirrored, FUNCTION_COS)) return NULL;
    return expr_subtract(ctx, expr_pi(ctx), mirrored->args[0]);
}

/* False where the pole may be real. */
static bool polar_form(Context *ctx, const Mode *mode, Polar *polar) {
    const Expr *re = formula_unround(ctx, mode->rate), *im = formula_unround(ctx, mode->frequency);
    const Expr *re_squared = expr_raise(ctx, re, 2);
    const Expr *square = expr_cancel(ctx, expr_add(ctx, re_squared, expr_raise(ctx, im, 2)));
    polar->modulus = expr_positive_sqrt(ctx, square);
    polar->angle = angle_of_cosine(ctx, expr_cancel(ctx, expr_divide(ctx, re, polar->modulus)));
    if (polar->angle) {
        const Expr *sine = expr_call(ctx, FUNCTION_SIN, polar->angle);
        polar->stretch = expr_divide(ctx, im, expr_multiply(ctx, polar->modulus, sine));
        return true;
    }
    if (mode->any_damping) return false;
    polar->stretch = expr_integer(ctx, 1);
    if (formula_has_sign(ctx, re, 1)) {
        polar->angle = expr_call(ctx, FUNCTION_ATAN, expr_cancel(ctx, expr_divide(ctx, im, re)));
    } else {
        const Expr *lean =
            expr_call(ctx, FUNCTION_ATAN, expr_cancel(ctx, expr_divide(ctx, re, im)));
        const Expr *upright = expr_multiply(ctx, expr_fraction(ctx, 1, 2), expr_pi(ctx));
        polar->angle = expr_subtract(ctx, upright, lean);
    }
    const unsigned digits = mode->frequency->digits;
    polar->modulus = formula_round(ctx, polar->modulus, digits);
    polar->angle = formula_round(ctx, polar->angle, digits);
    return true;
}

/* c*cos(w*t) + d*sin(w*t) is the sum over both signs of (c -+ j*d)/2 * exp(+-j*w*t). */
static const Expr *pair_of_powers(Context *ctx, const Mode *mode, const Expr *m) {
    const Expr *square = expr_cancel(ctx, expr_negate(ctx, expr_raise(ctx, mode->frequency, 2)));
    const Expr *width = expr_positive_sqrt(ctx, square);
    const Expr *weight = expr_factor(ctx, expr_multiply(ctx, mode->sine, mode->frequency));
    const Expr *sum = expr_integer(ctx, 0);
    note(ctx, "the formula needs %s not to be 0; where it is, take the limit",
         expr_describe(ctx, square));
    for (int side = 0; side < 2; side++, width = expr_negate(ctx, width)) {
        const Expr *amplitude = expr_add(ctx, mode->cosine, expr_divide(ctx, weight, width));
        const Expr *power = expr_power(ctx, expr_add(ctx, mode->rate, width), m);
        sum = expr_add(ctx, sum, expr_multiply(ctx, amplitude, power));
    }
    return expr_multiply(ctx, expr_fraction(ctx, 1, 2), sum);
}

/* The m-th derivative at 0 of exp(rate*t)*(cosine*cos(frequency*t) + sine*sin(frequency*t)). */
static const Expr *derivative_of_wave(Context *ctx, const Mode *mode, const Expr *m) {
    Polar polar;
    if (!polar_form(ctx, mode, &polar)) return pair_of_powers(ctx, mode, m);
    const Expr *angle = expr_multiply(ctx, polar.angle, m);
    const Expr *sine = expr_factor(ctx, expr_multiply(ctx, mode->sine, polar.stretch));
    const Expr *even = expr_multiply(ctx, mode->cosine, expr_call(ctx, FUNCTION_COS, angle));
    const Expr *odd = expr_multiply(ctx, sine, expr_call(ctx, FUNCTION_SIN, angle));
    const Expr *envelope = expr_power(ctx, polar.modulus, m);
    return expr_multiply(ctx, envelope, expr_add(ctx, even, odd));
}

static const Expr *sequence_of_mode(Context *ctx, const Mode *mode, const Expr *n) {
    const Expr *k = expr_integer(ctx, mode->power), *m = expr_subtract(ctx, n, k);
    const Expr *falling = falling_power(ctx, n, mode->power);
    if (!expr_is(mode->frequency, 0))
        return expr_multiply(ctx, falling, derivative_of_wave(ctx, mode, m));
    if (expr_is(mode->rate, 0)) {
        const Expr *weight = expr_multiply(ctx, mode->cosine, falling_power(ctx, k, mode->power));
        return expr_multiply(ctx, weight, expr_delta(ctx, m, 0));
    }
    const Expr *weight = expr_divide(ctx, mode->cosine, expr_raise(ctx, mode->rate, mode->power));
    if (mode->power > 0) weight = expr_multiply(ctx, expr_factor(ctx, weight), falling);
    return expr_multiply(ctx, weight, expr_power(ctx, mode->rate, n));
}

const Expr *z_inverse(Context *ctx, const Expr *transform) {
    const Expr *n = expr_symbol(ctx, "n"), *z = expr_symbol(ctx, "z");
    if (expr_contains(ctx, transform, n))
        fail(ctx, ERROR_INPUT, "a transform in z cannot hold n, as %s does",
             expr_describe(ctx, transform));
    const Expr *exact = formula_unround(ctx, transform);
    const CoefficientRatio ratio = coefficients_of_ratio(ctx, exact, z);
    if (ratio.numerator.count > ratio.denominator.count)
        fail(ctx, ERROR_INPUT, "%s grows with z, so its sequence would start before n = 0",
             expr_describe(ctx, transform));
    const Expr *reduced = expr_divide(ctx, exact, z);
    if (steps_wanted(ctx)) step(ctx, expr_factor(ctx, reduced), "Divide by z");
    const Piece piece = piece_from_ratio(ctx, reduced, z, (Rounding){transform->digits, 0});
    ExprList terms = {0};
    for (size_t i = 0; i < piece.modes.count; i++)
        LIST_PUSH(ctx, terms, sequence_of_mode(ctx, &piece.modes.items[i], n));
    const Expr *sequence = expr_sum(ctx, terms.items, terms.count);
    step(ctx, sequence, "Multiply by z again, and invert term by term");
    return sequence;
}
