/* A sample is taken in doubles, and again in balls when the estimate of its error is large beside
 * the signal. The size of the signal is learnt first, from probes on each of its time scales. */
#include "cas/transform/sample.h"

#include <float.h>

#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "cas/transform/segments.h"

enum {
    FIRST_BITS = 128,
    MAX_BITS = 8192,
    TABLE_DIGITS = 10,
    PROBED_SEGMENTS = 32,
    CURVE_POINTS = 400,
    MAX_CURVE_POINTS = 20000,
    SPAN_PROBES = 40,
    CLEARANCE_ROUNDS = 3,
    SHOWN_CYCLES = 5 /* periods of an oscillation, or time constants of a growth */
};

#define TOLERANCE 1e-11 /* of the signal's size */

#define SETTLED 0.005     /* of its size: a picture shows nothing smaller */
#define ALIVE 1e-9        /* likewise: a smaller mode does not hold back a search */
#define STRIDE_ANGLE 0.25 /* radians, or time constants */
#define STRIDE_GROWTH 0.02
#define JUST_BEFORE (1 - 64 * DBL_EPSILON)
#define JUST_AFTER (1 + 4 * DBL_EPSILON)

struct Sampler {
    SegmentList segments;
    int64_t bits;
    double size;    /* no more than the largest value */
    double noise;   /* the relative error of its rounded numbers */
    double horizon; /* infinite for none */
};

static double start_of(const Sampler *sampler, size_t index) {
    return index < sampler->segments.count ? sampler->segments.items[index].start.number.re
                                           : INFINITY;
}

static size_t segment_at(const Sampler *sampler, double time) {
    size_t low = 0, high = sampler->segments.count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (start_of(sampler, middle) <= time * JUST_AFTER)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static double value_in(Context *ctx, const Sampler *sampler, size_t index, double x,
                       double *error) {
    const Segment *segment = &sampler->segments.items[index];
    const double quick = segment_estimate(segment, x, error);
    if (isfinite(quick) && *error <= TOLERANCE * fmax(fabs(quick), sampler->size))
        return fabs(quick) > *error ? quick : 0;
    const double least = DBL_EPSILON * sampler->size / (double)segment->families.count;
    const Ball value = segment_enclose((Precision){ctx, sampler->bits}, segment, x, least);
    *error = wide_to_complex(value.radius).re + least;
    if (ball_may_be_zero(value) && !isfinite(quick)) return quick;
    return ball_may_be_zero(value) ? 0 : wide_to_complex(ball_centre(value)).re;
}

/* Raises sampler->size, and returns the largest error met. */
static double probe_segment(Context *ctx, Sampler *sampler, size_t index) {
    const Segment *segment = &sampler->segments.items[index];
    double end = fmin(start_of(sampler, index + 1), sampler->horizon) - start_of(sampler, index);
    double first = end, last = 0, worst = 0;
    for (size_t i = 0; i < segment->families.count; i++) {
        const Family *family = &segment->families.items[i];
        const double speed = family->pole.size;
        if (family->pole.number.re > 0) end = fmin(end, 1 / family->pole.number.re);
        if (speed > 0) first = fmin(first, 1 / speed);
        if (speed > 0) last = fmax(last, SHOWN_CYCLES * (double)family->count / speed);
    }
    if (!isfinite(first)) first = 1;
    last = fmin(end, fmax(first, last));
    for (int octave = 0; octave < DBL_MAX_EXP; octave++) {
        const double x = octave ? ldexp(fmin(first, last), octave - 2) : 0;
        double error;
        if (x > last || !isfinite(x)) break;
        sampler->size = fmax(sampler->size, fabs(value_in(ctx, sampler, index, x, &error)));
        worst = fmax(worst, error);
    }
    return worst;
}

Sampler *sampler_new(Context *ctx, const Signal *signal) {
    const Expr *symbol = signal_free_symbol(ctx, signal);
    if (symbol)
        fail(ctx, ERROR_INPUT, "the signal depends on %s; give values (--numeric, --set)",
             symbol->name);
    const Expr *formula = signal_formula(ctx, signal);
    if (expr_contains(ctx, formula, expr_j(ctx)))
        fail(ctx, ERROR_INPUT, "the signal is complex, and only a real one can be sampled");
    Sampler *sampler = NEW(ctx, Sampler);
    sampler->horizon = signal->horizon ? constant_to_complex(ctx, signal->horizon).re : INFINITY;
    sampler->noise = formula->digits ? pow(10, 1 - formula->digits) : 0;
    for (sampler->bits = FIRST_BITS;; sampler->bits *= 2) {
        sampler->segments = segments_new((Precision){ctx, sampler->bits}, signal);
        sampler->size = 0;
        const size_t count = sampler->segments.count;
        double worst = probe_segment(ctx, sampler, count - 1);
        for (size_t i = 0; i + 1 < count && i < PROBED_SEGMENTS; i++)
            worst = fmax(worst, probe_segment(ctx, sampler, i));
        const bool lost = sampler->size == 0 && signal->pieces.count > 0;
        if ((!lost && worst <= TOLERANCE * sampler->size) || sampler->bits >= MAX_BITS)
            return sampler;
    }
}

static double value_at(Context *ctx, const Sampler *sampler, double time, double *error) {
    const size_t index = segment_at(sampler, time);
    *error = 0;
    if (time < 0) return 0;
    return value_in(ctx, sampler, index, fmax(0, time - start_of(sampler, index)), error);
}

double sampler_value(Context *ctx, const Sampler *sampler, double time) {
    double error;
    return value_at(ctx, sampler, time, &error);
}

static bool is_constant(const Family *family) {
    return family->pole.size == 0 && family->count == 1;
}

static double resting_level(const Segment *segment) {
    for (size_t i = 0; i < segment->families.count; i++)
        if (is_constant(&segment->families.items[i]))
            return segment->families.items[i].coefficients[0].number.re;
    return 0;
}

/* After a million radians of ringing, doubles no longer hold the phase to TOLERANCE. */
double sampler_glance(Context *ctx, const Sampler *sampler, double time) {
    const size_t index = segment_at(sampler, time);
    const Segment *segment = &sampler->segments.items[index];
    const double x = time - start_of(sampler, index);
    double error;
    const double quick = segment_estimate(segment, fmax(0, x), &error);
    const bool good = x >= 0 && error < GLANCE_ERROR * fabs(quick - resting_level(segment));
    return good && isfinite(quick) ? quick : sampler_value(ctx, sampler, time);
}

/* Decaying modes that have run for many time constants are still alive only where they cancel each
 * other, and what is left of them then changes on the scale of the time gone by. */
static double mode_stride(const Family *family, double x) {
    const Complex pole = family->pole.number;
    if (family->pole.size == 0) return INFINITY;
    const double swing = pole.im == 0 ? INFINITY : STRIDE_ANGLE / fabs(pole.im);
    return fmax(STRIDE_ANGLE / family->pole.size, pole.re < 0 ? fmin(swing, x * STRIDE_GROWTH) : 0);
}

double sampler_stride(const Sampler *sampler, double time) {
    const size_t index = segment_at(sampler, time);
    const Segment *segment = &sampler->segments.items[index];
    const double start = start_of(sampler, index), end = start_of(sampler, index + 1);
    const double x = fmax(0, time - start);
    double stride = INFINITY;
    for (size_t i = 0; i < segment->families.count; i++) {
        const Family *family = &segment->families.items[i];
        if (family->count > 2)
            stride = fmin(stride, (end - start) * STRIDE_ANGLE / (double)family->count);
        const double own = mode_stride(family, x);
        if (own < stride && family_bound(family, x) > ALIVE * sampler->size) stride = own;
    }
    stride = fmax(stride, time * (1 - JUST_BEFORE));
    if (time * JUST_AFTER >= end * JUST_BEFORE) return end - time;
    return fmin(stride, end * JUST_BEFORE - time);
}

/* Within h, a simple mode of size b moves by at most b*|pole|*h, and never by more than 2*b. Each
 * round takes for each mode the bound that was the lesser for the h of the round before. */
double sampler_clearance(const Sampler *sampler, double time, double margin) {
    const size_t index = segment_at(sampler, time);
    const Segment *segment = &sampler->segments.items[index];
    const double x = fmax(0, time - start_of(sampler, index));
    double step = 0;
    for (int round = 0; round < CLEARANCE_ROUNDS && isfinite(step); round++) {
        double room = margin, slope = 0;
        for (size_t i = 0; i < segment->families.count; i++) {
            const Family *family = &segment->families.items[i];
            const double bound = family_bound(family, x);
            if (!isfinite(bound)) return 0;
            if (family->count > 1 || family->pole.size * step > 2)
                room -= 2 * bound;
            else
                slope += bound * family->pole.size;
        }
        if (room <= 0) break;
        step = room / slope;
    }
    return fmin(step, start_of(sampler, index + 1) * JUST_BEFORE - time);
}

/* The sum of the bounds of the last segment's families: those that decay, or all but a constant. */
static double tail_bound(const Sampler *sampler, double x, bool decaying_only) {
    const Segment *last = &sampler->segments.items[sampler->segments.count - 1];
    double bound = 0;
    for (size_t i = 0; i < last->families.count; i++) {
        const Family *family = &last->families.items[i];
        if (decaying_only ? family->pole.number.re < 0 : !is_constant(family))
            bound += family_bound(family, x);
    }
    return bound;
}

double sampler_envelope(const Sampler *sampler, double time) {
    const double start = start_of(sampler, sampler->segments.count - 1);
    return time < start ? INFINITY : tail_bound(sampler, time - start, false);
}

static double round_up(double time) {
    static const double steps[] = {1, 1.5, 2, 3, 4, 5, 6, 8, 10};
    const double power = floor(log10(time)), unit = pow(10, fabs(power));
    for (size_t i = 0;; i++) {
        const double round = power < 0 ? steps[i] / unit : steps[i] * unit;
        if (round >= time * JUST_BEFORE || i + 1 == COUNT_OF(steps)) return round;
    }
}

/* The bounds overrate modes that cancel, so the time they give is cut back while the signal is seen
 * to be at rest. */
static double settling_span(Context *ctx, const Sampler *sampler, double start, double quickest) {
    const double least = SETTLED * fmin(sampler->size, tail_bound(sampler, 0, true));
    double x = quickest;
    while (tail_bound(sampler, x, true) > least && x < DBL_MAX / 2) x *= 1.1;
    if (tail_bound(sampler, 2 * x, false) > least) return x;
    const double final = sampler_value(ctx, sampler, start + 4 * x);
    for (int i = 0; i < SPAN_PROBES * SPAN_PROBES; i++) {
        if (fabs(sampler_value(ctx, sampler, start + x) - final) > least) break;
        x -= x / SPAN_PROBES;
    }
    return x;
}

double sampler_span(Context *ctx, const Sampler *sampler) {
    if (isfinite(sampler->horizon)) return sampler->horizon * JUST_BEFORE;
    const Segment *last = &sampler->segments.items[sampler->segments.count - 1];
    const double start = last->start.number.re;
    double tail = start / 2, growth = 0, decay = 0;
    for (size_t i = 0; i < last->families.count; i++) {
        const Complex pole = last->families.items[i].pole.number;
        growth = fmax(growth, pole.re);
        decay = fmax(decay, -pole.re);
        if (pole.re == 0 && pole.im != 0) tail = fmax(tail, SHOWN_CYCLES * 2 * PI / fabs(pole.im));
    }
    if (decay > 0) tail = fmax(tail, settling_span(ctx, sampler, start, 1 / decay));
    if (growth > 0) tail = SHOWN_CYCLES / growth;
    return start + tail > 0 ? round_up(start + tail) : 1;
}

double round_to_digits(Context *ctx, double value, unsigned digits) {
    if (!isfinite(value) || value == 0) return value;
    const Decimal decimal = rational_round(ctx, rational_from_double(ctx, value), digits);
    return rational_to_double(ctx, rational_from_decimal(ctx, decimal));
}

/* The estimate of the error in doubles also tells what the rounding of the modes leaves open. */
static double rounding_error(const Sampler *sampler, double time) {
    const size_t index = segment_at(sampler, time);
    double error;
    segment_estimate(&sampler->segments.items[index], fmax(0, time - start_of(sampler, index)),
                     &error);
    return sampler->noise > 0 ? error / DBL_EPSILON * sampler->noise : 0;
}

SampleList sampler_table(Context *ctx, const Sampler *sampler, double until, size_t count) {
    SampleList samples = {NEW_ARRAY(ctx, Sample, count), count, 0};
    for (size_t i = 0; i < count; i++) {
        progress(ctx, "sampling", i, count);
        Region *scratch = region_enter(ctx);
        const double time =
            round_to_digits(ctx, until * (double)i / (double)(count - 1), DBL_DIG - 2);
        double error;
        const double value =
            value_at(ctx, sampler, fmin(time, sampler->horizon * JUST_BEFORE), &error);
        error += rounding_error(sampler, time);
        const double digits =
            isfinite(value) ? fmin(TABLE_DIGITS, floor(log10(fabs(value) / error))) : 1;
        const double unknown = error <= SETTLED * sampler->size ? 0 : NAN;
        samples.items[i] =
            (Sample){time, digits >= 1 ? round_to_digits(ctx, value, (unsigned)digits) : unknown};
        region_free(ctx, scratch);
    }
    return samples;
}

SampleList sampler_curve(Context *ctx, const Sampler *sampler, double until) {
    SampleList samples = {0};
    for (double time = 0;;) {
        progress(ctx, "sampling", 0, 0);
        LIST_PUSH(ctx, samples, (Sample){time, sampler_glance(ctx, sampler, time)});
        if (time >= until) return samples;
        double stride = fmin(sampler_stride(sampler, time), until / CURVE_POINTS);
        if (samples.count > MAX_CURVE_POINTS) stride = fmax(stride, until / MAX_CURVE_POINTS);
        time = fmin(until, time + stride);
    }
}
