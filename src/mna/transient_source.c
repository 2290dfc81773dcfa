/* Sources as signals. SPICE's waveforms are written out with steps u(t - T), and transformed like
 * any other signal; one that repeats with period P is its first period over 1 - exp(-s*P).
 *
 *     PULSE(low high delay rise fall width period count)
 *     SIN(offset amplitude frequency delay damping degrees cycles)
 *     EXP(low high delay1 tau1 delay2 tau2)
 *     PWL(time value time value ...)
 *
 * An edge whose time is 0 or left out is a jump, where SPICE would make it one time step long. */
#include "mna/transient.h"

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "cas/transform/laplace.h"

enum { PULSE_DELAY = 2, PULSE_RISE, PULSE_FALL, PULSE_WIDTH, PULSE_PERIOD, PULSE_COUNT };
enum { SIN_FREQUENCY = 2, SIN_DELAY, SIN_DAMPING, SIN_DEGREES, SIN_CYCLES };
enum { EXP_RISE_DELAY = 2, EXP_RISE_TAU, EXP_FALL_DELAY, EXP_FALL_TAU };
enum { DEGREES_IN_PI = 180 };

typedef struct {
    Context *ctx;
    const Circuit *circuit;
    const Element *source;
    const Expr *transform;
} Job;

/* 0 where it is left out. */
static const Expr *argument(const Job *job, size_t index) {
    const ExprList given = job->source->waveform->arguments;
    return index < given.count ? given.items[index] : expr_integer(job->ctx, 0);
}

static const Expr *duration(const Job *job, size_t index) {
    const Expr *time = argument(job, index);
    if (formula_has_sign(job->ctx, time, -1))
        fail(job->ctx, ERROR_INPUT, "the time %s is negative", expr_describe(job->ctx, time));
    return time;
}

/* A number of periods, which is a waveform's last argument; 0 for no end. */
static const Expr *count_of(const Job *job, size_t index) {
    int64_t count;
    if (job->source->waveform->arguments.count > index + 1)
        fail(job->ctx, ERROR_INPUT, "its waveform takes at most %zu arguments", index + 1);
    if (!expr_to_int(argument(job, index), &count) || count < 0)
        fail(job->ctx, ERROR_INPUT, "the number of periods, %s, must be whole and not negative",
             expr_describe(job->ctx, argument(job, index)));
    return argument(job, index);
}

/* A figure from the deck's .tran card, as the decimal that was written there. */
static const Expr *from_card(Context *ctx, double value) {
    return formula_unround(ctx, expr_from_double(ctx, value));
}

static const Expr *since(Context *ctx, const Expr *time) {
    return expr_subtract(ctx, expr_t(ctx), time);
}

static const Expr *from(Context *ctx, const Expr *time, const Expr *signal) {
    return expr_multiply(ctx, signal, expr_call(ctx, FUNCTION_STEP, since(ctx, time)));
}

/* 0 before `start`, and then a straight line to 1 within `length`. */
static const Expr *edge(Context *ctx, const Expr *start, const Expr *length) {
    if (expr_is(length, 0)) return from(ctx, start, expr_integer(ctx, 1));
    const Expr *end = expr_add(ctx, start, length);
    const Expr *ramp = from(ctx, start, since(ctx, start));
    return expr_divide(ctx, expr_subtract(ctx, ramp, from(ctx, end, since(ctx, end))), length);
}

static const Expr *delay_by(Context *ctx, const Expr *time) {
    return expr_call(ctx, FUNCTION_EXP, expr_negate(ctx, expr_multiply(ctx, expr_s(ctx), time)));
}

static const Expr *swing_of(const Job *job) {
    const Expr *low = argument(job, 0);
    return expr_subtract(job->ctx, argument(job, 1), low);
}

/* One pulse from 0 to 1 and back, starting at t = 0. A period that is too short cuts it off. */
static const Expr *one_pulse(const Job *job) {
    Context *ctx = job->ctx;
    const Expr *rise = duration(job, PULSE_RISE), *fall = duration(job, PULSE_FALL);
    const Expr *up = edge(ctx, expr_integer(ctx, 0), rise), *period = duration(job, PULSE_PERIOD);
    if (job->source->waveform->arguments.count <= PULSE_WIDTH) return up;
    const Expr *top_end = expr_add(ctx, rise, duration(job, PULSE_WIDTH));
    const Expr *pulse = expr_subtract(ctx, up, edge(ctx, top_end, fall));
    const Expr *spare = expr_subtract(ctx, period, expr_add(ctx, top_end, fall));
    if (expr_is(period, 0) || !formula_has_sign(ctx, spare, -1)) return pulse;
    return expr_subtract(ctx, pulse, from(ctx, period, pulse));
}

static const Expr *pulse_transform(const Job *job) {
    Context *ctx = job->ctx;
    const Expr *period = duration(job, PULSE_PERIOD), *count = count_of(job, PULSE_COUNT);
    const Expr *train = laplace_transform(ctx, one_pulse(job)), *one = expr_integer(ctx, 1);
    if (!expr_is(period, 0))
        train = expr_divide(ctx, train, expr_subtract(ctx, one, delay_by(ctx, period)));
    if (!expr_is(period, 0) && !expr_is(count, 0)) {
        const Expr *end = delay_by(ctx, expr_multiply(ctx, count, period));
        train = expr_multiply(ctx, train, expr_subtract(ctx, one, end));
    }
    train = expr_multiply(ctx, train, delay_by(ctx, duration(job, PULSE_DELAY)));
    const Expr *floor = expr_divide(ctx, argument(job, 0), expr_s(ctx));
    return expr_add(ctx, floor, expr_multiply(ctx, swing_of(job), train));
}

static const Expr *sine_signal(const Job *job) {
    Context *ctx = job->ctx;
    const Expr *frequency = argument(job, SIN_FREQUENCY), *delay = argument(job, SIN_DELAY);
    if (expr_is(frequency, 0) && job->circuit->defaults.stop_time <= 0)
        fail(ctx, ERROR_INPUT, "SIN needs an offset, an amplitude and a frequency");
    if (expr_is(frequency, 0))
        frequency = expr_invert(ctx, from_card(ctx, job->circuit->defaults.stop_time));
    const Expr *x = since(ctx, delay), *pi = expr_pi(ctx);
    const Expr *const phase_factors[] = {argument(job, SIN_DEGREES), pi,
                                         expr_fraction(ctx, 1, DEGREES_IN_PI)};
    const Expr *const angle_factors[] = {expr_integer(ctx, 2), pi, frequency, x};
    const Expr *phase = expr_product(ctx, phase_factors, COUNT_OF(phase_factors));
    const Expr *angle =
        expr_add(ctx, expr_product(ctx, angle_factors, COUNT_OF(angle_factors)), phase);
    const Expr *loss = expr_negate(ctx, expr_multiply(ctx, argument(job, SIN_DAMPING), x));
    const Expr *decay = expr_call(ctx, FUNCTION_EXP, loss),
               *held = expr_call(ctx, FUNCTION_SIN, phase);
    const Expr *wave = expr_multiply(ctx, decay, expr_call(ctx, FUNCTION_SIN, angle));
    const Expr *shape = expr_add(ctx, held, from(ctx, delay, expr_subtract(ctx, wave, held)));
    if (!expr_is(count_of(job, SIN_CYCLES), 0)) {
        const Expr *end =
            expr_add(ctx, delay, expr_divide(ctx, argument(job, SIN_CYCLES), frequency));
        const Expr *last = expr_replace(ctx, wave, expr_t(ctx), end);
        shape = expr_add(ctx, shape, from(ctx, end, expr_subtract(ctx, last, wave)));
    }
    const Expr *offset = argument(job, 0);
    return expr_add(ctx, offset, expr_multiply(ctx, argument(job, 1), shape));
}

/* 0 before `start`, and then an exponential approach to 1. */
static const Expr *approach(Context *ctx, const Expr *start, const Expr *tau) {
    const Expr *one = expr_integer(ctx, 1);
    if (expr_is(tau, 0)) return from(ctx, start, one);
    const Expr *exponent = expr_negate(ctx, expr_divide(ctx, since(ctx, start), tau));
    return from(ctx, start, expr_subtract(ctx, one, expr_call(ctx, FUNCTION_EXP, exponent)));
}

static const Expr *exponential_signal(const Job *job) {
    Context *ctx = job->ctx;
    const Expr *rise = duration(job, EXP_RISE_DELAY), *fall = duration(job, EXP_FALL_DELAY);
    const Expr *shape = approach(ctx, rise, duration(job, EXP_RISE_TAU));
    if (job->source->waveform->arguments.count > EXP_FALL_DELAY)
        shape = expr_subtract(ctx, shape, approach(ctx, fall, duration(job, EXP_FALL_TAU)));
    const Expr *low = argument(job, 0);
    return expr_add(ctx, low, expr_multiply(ctx, swing_of(job), shape));
}

static const Expr *broken_line_signal(const Job *job) {
    Context *ctx = job->ctx;
    const ExprList points = job->source->waveform->arguments;
    if (points.count < 2 || points.count % 2)
        fail(ctx, ERROR_INPUT, "PWL needs pairs of time and value");
    ExprList terms = {0};
    LIST_PUSH(ctx, terms, points.items[1]);
    for (const Expr **p = points.items; p + 2 < points.items + points.count; p += 2) {
        const Expr *length = expr_subtract(ctx, p[2], p[0]), *rise = expr_subtract(ctx, p[3], p[1]);
        if (formula_has_sign(ctx, length, -1))
            fail(ctx, ERROR_INPUT, "the times of PWL go back, to %s", expr_describe(ctx, p[2]));
        LIST_PUSH(ctx, terms, expr_multiply(ctx, rise, edge(ctx, p[0], length)));
    }
    return expr_sum(ctx, terms.items, terms.count);
}

static const Expr *waveform_transform(const Job *job) {
    switch (job->source->waveform->kind) {
    case WAVEFORM_PULSE: return pulse_transform(job);
    case WAVEFORM_SIN: return laplace_transform(job->ctx, sine_signal(job));
    case WAVEFORM_EXP: return laplace_transform(job->ctx, exponential_signal(job));
    default: return laplace_transform(job->ctx, broken_line_signal(job));
    }
}

/* Whether u(t) or u(-t) gives the formula a level before t = 0, as in 10*u(-t) or 2 + 3*u(t). */
static bool has_earlier_level(Context *ctx, const Expr *signal) {
    const Expr *t = expr_t(ctx), *zero = expr_integer(ctx, 0);
    Substitution earlier = {0};
    substitution_put(ctx, &earlier, expr_call(ctx, FUNCTION_STEP, t), zero);
    substitution_put(ctx, &earlier, expr_call(ctx, FUNCTION_STEP, expr_negate(ctx, t)),
                     expr_integer(ctx, 1));
    const Expr *level = expr_substitute(ctx, signal, &earlier);
    return level != signal && !expr_is(level, 0) && !expr_contains(ctx, level, t);
}

static void transform_source(Context *ctx, void *data) {
    Job *job = data;
    const Element *source = job->source;
    if (source->waveform)
        job->transform = waveform_transform(job);
    else if (!source->value || (source->mode == SOURCE_AC && !element_is_signal(ctx, source)))
        job->transform = expr_integer(ctx, 0);
    else if (expr_contains(ctx, source->value, expr_t(ctx)))
        job->transform = laplace_transform(ctx, source->value);
    else if (expr_contains(ctx, source->value, expr_s(ctx)))
        job->transform = source->value;
    else
        job->transform = expr_divide(ctx, source->value, expr_s(ctx));
}

const Expr *transient_source(Context *ctx, const Circuit *circuit, const Element *source) {
    Job job = {ctx, circuit, source, NULL};
    struct Working *working = ctx->working;
    ctx->working = NULL;
    const ErrorKind error = context_try(ctx, transform_source, &job);
    ctx->working = working;
    if (error == ERROR_INPUT || error == ERROR_UNSOLVABLE)
        fail(ctx, ERROR_INPUT, "%sin the signal of %s: %s", origin_prefix(ctx, source->origin),
             source->name, ctx->message);
    if (error != ERROR_NONE) fail_again(ctx);
    if (source->value && !source->waveform && has_earlier_level(ctx, source->value))
        warn(ctx,
             "%s%s is off before t = 0, as every signal is, whatever its formula gives there; "
             "for a level that has always been on, add a DC source",
             origin_prefix(ctx, source->origin), source->name);
    return job.transform;
}
