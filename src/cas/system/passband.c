/* The half-power frequencies are the roots of 2*|N|^2 - g^2*|D|^2, with g the reference gain. */
#include <math.h>

#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "cas/system/axis.h"
#include "cas/system/margins.h"

enum { PEAK_DIGITS = 40, MOST_SCAN_STEPS = 1000000 };

static const Passband NO_BAND = {NAN, NAN, INFINITY};
/* A scan moves on by this share of the frequency, or of a radian of delay. */
static const double SCAN_STEP = 0.005;

/* The square of the frequency at which the magnitude is greatest. */
static const Expr *peak_of(Context *ctx, const Axis *axis) {
    const RealRootList flat = axis_roots(ctx, axis, axis_magnitude_slope(ctx, axis));
    const RealRoot *best = &flat.items[0];
    for (size_t i = 1; i < flat.count; i++)
        if (axis_log_magnitude(axis, axis_frequency(&flat.items[i])) >
            axis_log_magnitude(axis, axis_frequency(best)))
            best = &flat.items[i];
    return expr_number(ctx, real_root_approximate(ctx, best, PEAK_DIGITS));
}

static Passband band_around(Context *ctx, const Axis *axis, double w, const Expr *power) {
    Passband band = {0, INFINITY, constant_to_complex(ctx, expr_sqrt(ctx, power)).re};
    const Expr *twice = expr_multiply(ctx, expr_integer(ctx, 2), axis->above);
    const RealRootList edges =
        axis_roots(ctx, axis, expr_subtract(ctx, twice, expr_multiply(ctx, power, axis->below)));
    for (size_t i = 0; i < edges.count; i++) {
        const double edge = axis_frequency(&edges.items[i]);
        if (edge < w) band.low = edge;
        if (edge > w) band.high = fmin(band.high, edge);
    }
    return band;
}

Passband passband_find(Context *ctx, System system) {
    system_require_numbers(ctx, system, "a bandwidth");
    const Axis axis = axis_new(ctx, system);
    const Expr *at = expr_integer(ctx, 0);
    if (expr_is(system.denominator.items[0], 0)) return NO_BAND;
    if (expr_is(system.numerator.items[0], 0)) {
        if (axis.excess == 0)
            return band_around(ctx, &axis, INFINITY, expr_raise(ctx, axis.roots.gain, 2));
        if (axis.excess < 0 || axis_roots(ctx, &axis, axis.below).count) return NO_BAND;
        at = peak_of(ctx, &axis);
    }
    const Expr *power = expr_replace(ctx, expr_divide(ctx, axis.above, axis.below), axis.x, at);
    return band_around(ctx, &axis, sqrt(constant_to_complex(ctx, at).re), power);
}

/* |L/(1 + L)| = 1/|1 + 1/L|. */
static double closed_magnitude(const Axis *axis, double w) {
    const double size = exp(-axis_log_magnitude(axis, w)), angle = axis_phase(axis, w, w);
    return isinf(size) ? 0 : 1 / hypot(1 + size * cos(angle), size * sin(angle));
}

static double room_among(RootList roots, double w) {
    double room = INFINITY;
    for (size_t i = 0; i < roots.count; i++) {
        const Complex root = roots.items[i].number;
        if (root.im > 0) room = fmin(room, hypot(root.re, w - root.im) + SCAN_STEP * root.im);
    }
    return room;
}

/* Steps shrink near a zero or pole, so that none jumps a notch. */
static double scan_step(const Axis *axis, double w, double scale) {
    const double room = fmin(room_among(axis->roots.zeros, w), room_among(axis->roots.poles, w));
    return SCAN_STEP * fmin(room, fmin(fmax(w, scale), 1 / axis->delay));
}

static double first_drop(const Axis *axis, double level, double scale) {
    double low = 0, high = scan_step(axis, 0, scale);
    for (size_t i = 0; closed_magnitude(axis, high) > level; i++) {
        if (i == MOST_SCAN_STEPS) return NAN;
        low = high;
        high += scan_step(axis, high, scale);
    }
    for (double middle; (middle = low + (high - low) / 2) > low && middle < high;)
        *(closed_magnitude(axis, middle) > level ? &low : &high) = middle;
    return high;
}

Passband passband_of_closed_loop(Context *ctx, System loop) {
    const System closed = system_close(ctx, loop);
    const Passband prompt = passband_find(ctx, closed);
    if (!loop.delay) return prompt;
    if (expr_is(loop.numerator.items[0], 0) || isnan(prompt.high)) return NO_BAND;
    const Axis axis = axis_new(ctx, loop);
    const double scale = SCAN_STEP * fmin(prompt.high, 1 / axis.delay);
    return (Passband){0, first_drop(&axis, prompt.gain / sqrt(2), scale), prompt.gain};
}
