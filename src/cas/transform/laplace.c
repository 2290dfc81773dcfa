/* Forward: multiply the signal out (terms.h), look at each term from the time T at which it sets
 * in, which costs a factor exp(-s*T), and use one entry of the table,
 *
 *     t^k * exp(p*t)   <->   k!/(s - p)^(k + 1),
 *
 * whose real and imaginary parts give the damped cosines and sines.
 * Back: sort the transform by delays (delays.h), and take the modes of each part (modes.h). */
#include "cas/transform/laplace.h"

#include <math.h>

#include "cas/expr/derivative.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "cas/transform/delays.h"
#include "cas/transform/modes.h"
#include "cas/transform/terms.h"

/* With x = s - rate:  1/(x - j*w)^(k + 1) = (x + j*w)^(k + 1) / (x^2 + w^2)^(k + 1). */
static const Expr *transform_mode(Context *ctx, const Mode *mode) {
    const Expr *x = expr_subtract(ctx, expr_s(ctx), mode->rate), *w = mode->frequency;
    const Expr *re = x, *im = w, *factorial = expr_integer(ctx, 1);
    for (unsigned k = 1; k <= mode->power; k++) {
        const Expr *re_x = expr_multiply(ctx, re, x), *re_w = expr_multiply(ctx, re, w);
        re = expr_subtract(ctx, re_x, expr_multiply(ctx, im, w));
        im = expr_add(ctx, re_w, expr_multiply(ctx, im, x));
        factorial = expr_multiply(ctx, factorial, expr_integer(ctx, k));
    }
    const Expr *even = expr_multiply(ctx, mode->cosine, re), *square = expr_raise(ctx, x, 2);
    const Expr *above = expr_add(ctx, even, expr_multiply(ctx, mode->sine, im));
    const Expr *below = expr_add(ctx, square, expr_raise(ctx, w, 2));
    above = expr_multiply(ctx, factorial, above);
    return expr_divide(ctx, above, expr_raise(ctx, below, mode->power + 1));
}

/* f(t)*delta(t - T, k) picks (s - d/dt)^k f at T. */
static const Expr *transform_impulse(Context *ctx, const Term *term) {
    const Expr *t = expr_t(ctx), *f = term_formula(ctx, term, t);
    for (unsigned k = 0; k < term->derivative; k++) {
        const Expr *slope = expr_differentiate(ctx, f, t);
        f = expr_subtract(ctx, expr_multiply(ctx, expr_s(ctx), f), slope);
    }
    return expr_replace(ctx, f, t, term->time);
}

static const Expr *transform_term(Context *ctx, const Term *term, const Expr *start) {
    if (term->gate == GATE_IMPULSE) return transform_impulse(ctx, term);
    const ModeList modes = term_modes(ctx, term, start);
    ExprList images = {0};
    for (size_t i = 0; i < modes.count; i++)
        LIST_PUSH(ctx, images, transform_mode(ctx, &modes.items[i]));
    return expr_sum(ctx, images.items, images.count);
}

static void record_pair(Context *ctx, const Term *term, const Expr *start, const Expr *image) {
    const Expr *since = expr_subtract(ctx, expr_t(ctx), start);
    const Expr *signal = term_formula(ctx, term, expr_t(ctx));
    if (term->gate == GATE_IMPULSE)
        signal = expr_multiply(ctx, signal, expr_delta(ctx, since, term->derivative));
    else if (!expr_is(start, 0))
        signal = expr_multiply(ctx, signal, expr_call(ctx, FUNCTION_STEP, since));
    DelayedSum alone = {0};
    delayed_add(ctx, &alone, start, image);
    const char *described = expr_describe(ctx, signal);
    step(ctx, delayed_formula(ctx, delayed_simplify(ctx, alone)), "The transform of %s", described);
}

const Expr *laplace_transform(Context *ctx, const Expr *signal) {
    if (expr_contains(ctx, signal, expr_s(ctx)))
        fail(ctx, ERROR_INPUT, "a signal in t cannot hold s, as %s does",
             expr_describe(ctx, signal));
    const TermList terms =
        terms_read(ctx, formula_unround(ctx, signal), expr_t(ctx), "find the Laplace transform");
    DelayedSum sum = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *start = term_start(ctx, &terms.items[i]);
        if (!start || expr_is(terms.items[i].weight, 0)) continue;
        const Expr *image = transform_term(ctx, &terms.items[i], start);
        if (steps_wanted(ctx)) record_pair(ctx, &terms.items[i], start, image);
        delayed_add(ctx, &sum, start, image);
    }
    return formula_round(ctx, delayed_formula(ctx, delayed_simplify(ctx, sum)), signal->digits);
}

static int compare_times(const void *a, const void *b, const void *data) {
    const double first = *(const double *)a, second = *(const double *)b;
    (void)data;
    return (first > second) - (first < second);
}

/* The least time between two numeric delays, or 0. */
static double shortest_gap(Context *ctx, DelayedSum sum) {
    LIST(double) times = {0};
    for (size_t i = 0; i < sum.terms.count; i++)
        if (!sum.terms.items[i].delay->has_symbol)
            LIST_PUSH(ctx, times, constant_to_complex(ctx, sum.terms.items[i].delay).re);
    sort(ctx, times.items, times.count, sizeof *times.items, compare_times, NULL);
    double shortest = INFINITY;
    for (size_t i = 1; i < times.count; i++)
        shortest = fmin(shortest, times.items[i] - times.items[i - 1]);
    return isfinite(shortest) ? shortest : 0;
}

Signal laplace_invert(Context *ctx, const Expr *transform, double until) {
    if (expr_contains(ctx, transform, expr_t(ctx)))
        fail(ctx, ERROR_INPUT, "a transform in s cannot hold t, as %s does",
             expr_describe(ctx, transform));
    Signal signal = {0};
    const DelayedSum sum =
        delayed_from_formula(ctx, formula_unround(ctx, transform), until, &signal.horizon);
    const Rounding rounding = {transform->digits, shortest_gap(ctx, sum)};
    WordMap inverted = {0};
    for (size_t i = 0; i < sum.terms.count; i++) {
        progress(ctx, "inverting the transform", i, sum.terms.count);
        const Delayed part = sum.terms.items[i];
        if (formula_has_sign(ctx, part.delay, -1))
            fail(ctx, ERROR_INPUT, "%s would start the signal before t = 0",
                 expr_describe(ctx, delayed_formula(
                                        ctx, (DelayedSum){.terms = {sum.terms.items + i, 1, 0}})));
        const size_t earlier = word_map_get(&inverted, expr_key(part.weight));
        if (steps_wanted(ctx) && (sum.terms.count > 1 || !expr_is(part.delay, 0)))
            step(ctx, part.weight, "The part that starts at t = %s",
                 expr_describe(ctx, part.delay));
        Piece piece = earlier != NOT_FOUND
                          ? signal.pieces.items[earlier]
                          : piece_from_ratio(ctx, part.weight, expr_s(ctx), rounding);
        piece.delay = formula_round(ctx, part.delay, transform->digits);
        word_map_put(ctx, &inverted, expr_key(part.weight), i);
        LIST_PUSH(ctx, signal.pieces, piece);
    }
    if (steps_wanted(ctx))
        step(ctx, signal_formula(ctx, &signal), "The inverse transform, term by term");
    return signal;
}

const Expr *laplace_inverse(Context *ctx, const Expr *transform) {
    const Signal signal = laplace_invert(ctx, transform, 0);
    signal_note_conditions(ctx, &signal);
    return signal_formula(ctx, &signal);
}
