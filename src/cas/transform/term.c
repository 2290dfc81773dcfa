/* One term of a signal, seen from the time at which it sets in. */
#include "cas/roots/coefficients.h"
#include "cas/roots/constant.h"
#include "cas/transform/terms.h"

static const Expr *line_at(Context *ctx, Line line, const Expr *x) {
    return coefficient_cancel(ctx, expr_add(ctx, expr_multiply(ctx, line.slope, x), line.offset));
}

/* All but x^power and the wave. */
static const Expr *envelope_at(Context *ctx, const Term *term, const Expr *x) {
    const Expr *weight = expr_multiply(ctx, term->weight, expr_power(ctx, term->ratio, x));
    return expr_multiply(ctx, weight,
                         expr_call(ctx, FUNCTION_EXP, line_at(ctx, term->exponent, x)));
}

static const Expr *wave_at(Context *ctx, const Term *term, const Expr *x) {
    return expr_call(ctx, term->wave == WAVE_SINE ? FUNCTION_SIN : FUNCTION_COS,
                     line_at(ctx, term->angle, x));
}

const Expr *term_formula(Context *ctx, const Term *term, const Expr *x) {
    const Expr *envelope = envelope_at(ctx, term, x), *wave = wave_at(ctx, term, x);
    return expr_multiply(ctx, expr_multiply(ctx, envelope, wave), expr_raise(ctx, x, term->power));
}

/* wave(w*x + a) = wave(a)*cos(w*x) + wave'(a)*sin(w*x), and (x + T)^k by the binomial theorem. */
ModeList term_modes(Context *ctx, const Term *term, const Expr *start) {
    const Expr *angle = line_at(ctx, term->angle, start);
    const Expr *value = wave_at(ctx, term, start);
    const Expr *slope = term->wave == WAVE_SINE
                            ? expr_call(ctx, FUNCTION_COS, angle)
                            : expr_negate(ctx, expr_call(ctx, FUNCTION_SIN, angle));
    const Expr *weight = envelope_at(ctx, term, start);
    ModeList modes = {0};
    for (int64_t k = term->power; k >= 0 && !expr_is(weight, 0); k--) {
        Mode mode = {.rate = term->exponent.slope, .frequency = term->angle.slope};
        mode.power = (unsigned)k;
        mode.cosine = expr_multiply(ctx, weight, value);
        mode.sine = expr_multiply(ctx, weight, slope);
        LIST_PUSH(ctx, modes, mode);
        weight = expr_multiply(ctx, weight, start);
        weight = expr_multiply(ctx, weight, expr_fraction(ctx, k, term->power - k + 1));
    }
    return modes;
}

const Expr *term_start(Context *ctx, const Term *term) {
    if (term->gate != GATE_NONE && !formula_has_sign(ctx, term->time, -1)) return term->time;
    return term->gate == GATE_IMPULSE ? NULL : expr_integer(ctx, 0);
}
