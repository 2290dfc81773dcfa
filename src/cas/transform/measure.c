/* The figures come from walks along the signal in strides within which it turns at most once, and
 * bisection where something happens. The envelope says when nothing more can. */
#include "cas/transform/measure.h"

#include <math.h>

#include "cas/base/context.h"

enum { MAX_STRIDES = 400000, BISECTIONS = 60, FIRST_WINDOW = 16, FIGURE_DIGITS = 9 };

#define RISE_LOW 0.1
#define RISE_HIGH 0.9
#define SETTLING_BAND 0.02
#define LEAST_OVERSHOOT 1e-7
#define SLOPE_STEP 1e-5 /* of the stretch in which a peak is sought */
#define NEAR_MISS 0.9   /* a turn that a sample shows this close to a level may reach it */

/* The distance from the final value, in swings: it goes from -1 to 0. */
typedef struct {
    Context *ctx;
    const Sampler *sampler;
    double final, swing;
    bool folded; /* whether the distance is taken without its sign */
    size_t strides;
} Track;

static Sample sample_at(const Track *track, double time) {
    const double value = sampler_value(track->ctx, track->sampler, time);
    const double distance = (value - track->final) / track->swing;
    return (Sample){time, track->folded ? fabs(distance) : distance};
}

static double envelope(const Track *track, double time) {
    return sampler_envelope(track->sampler, time) / fabs(track->swing);
}

/* False when the signal has come to rest, or the walk has gone on too long. */
static bool advance(Track *track, Sample *sample) {
    const double stride = sampler_stride(track->sampler, sample->time);
    progress(track->ctx, "measuring the response", 0, 0);
    if (!isfinite(stride) || ++track->strides > MAX_STRIDES) return false;
    *sample = sample_at(track, sample->time + stride);
    return true;
}

/* The two samples lie on different sides of the level. */
static double crossing(const Track *track, Sample a, Sample b, double level) {
    for (int i = 0; i < BISECTIONS; i++) {
        const Sample middle = sample_at(track, (a.time + b.time) / 2);
        *((middle.value >= level) == (a.value >= level) ? &a : &b) = middle;
    }
    return b.time;
}

static double first_reaches(Track *track, double level) {
    Sample sample = sample_at(track, 0), previous = sample;
    while (sample.value < level) {
        previous = sample;
        if (!advance(track, &sample)) return NAN;
    }
    return crossing(track, previous, sample, level);
}

/* The top between two times, given a sample between them that is higher than both ends. */
static Sample summit(const Track *track, double low, Sample inside, double high) {
    const double step = (high - low) * SLOPE_STEP;
    for (int i = 0; i < BISECTIONS / 2; i++) {
        const double middle = (low + high) / 2;
        const double before = sample_at(track, fmax(0, middle - step)).value;
        *(sample_at(track, middle + step).value > before ? &low : &high) = middle;
    }
    const Sample top = sample_at(track, low);
    return top.value > inside.value ? top : inside;
}

/* The highest point; its value is 0 if none is above `least`. */
static Sample highest(Track *track, double least) {
    Sample best = {0, 0}, middle = sample_at(track, 0), left = middle, right = middle;
    for (bool more = true; more; left = middle, middle = right) {
        more = envelope(track, left.time) > fmax(best.value, least) && advance(track, &right);
        if (middle.value < left.value || middle.value < right.value) continue;
        if (middle.value <= NEAR_MISS * fmax(best.value, least)) continue;
        const Sample top = summit(track, left.time, middle, right.time);
        if (top.value > fmax(best.value, least) * (1 + LEAST_OVERSHOOT)) best = top;
    }
    return best;
}

/* The last time from `from` to `to` at which the track comes into the band, or NAN. */
static double last_entry(Track *track, double from, double to) {
    Sample middle = sample_at(track, from), left = middle, right = middle;
    Sample outside = {NAN, 0}, inside = outside;
    for (; left.time <= to && advance(track, &right); left = middle, middle = right) {
        Sample top = middle;
        if (top.value >= left.value && top.value >= right.value &&
            top.value > NEAR_MISS * SETTLING_BAND && top.value < SETTLING_BAND)
            top = summit(track, left.time, middle, right.time);
        if (top.value >= SETTLING_BAND) outside = top, inside = right;
    }
    return isnan(outside.time) ? NAN : crossing(track, outside, inside, SETTLING_BAND);
}

/* Looks back from where the envelope enters the band, over ever longer stretches. */
static double settling_time(Track *track) {
    double low = 0, end = sampler_stride(track->sampler, 0);
    while (isfinite(end) && envelope(track, end) >= SETTLING_BAND) low = end, end *= 2;
    if (!isfinite(end)) return envelope(track, 0) < SETTLING_BAND ? 0 : NAN;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + end) / 2;
        *(envelope(track, middle) >= SETTLING_BAND ? &low : &end) = middle;
    }
    double window = fmin(end, FIRST_WINDOW * sampler_stride(track->sampler, end));
    for (;; window *= 2) {
        const double entry = last_entry(track, fmax(0, end - window), end);
        if (track->strides > MAX_STRIDES) return NAN;
        if (!isnan(entry)) return entry;
        if (window >= end) return 0;
    }
}

Figures signal_measure(Context *ctx, const Sampler *sampler, double before, double final) {
    Figures figures = {NAN, NAN, NAN, NAN, NAN};
    const bool swings = final != before;
    Track track = {ctx, sampler, final, swings ? final - before : 1, !swings, 0};
    if (swings) {
        const double low = first_reaches(&track, RISE_LOW - 1);
        figures.rise_time = first_reaches(&track, RISE_HIGH - 1) - low;
        track.strides = 0;
    }
    const Sample top = highest(&track, swings ? LEAST_OVERSHOOT : 0);
    if (track.strides <= MAX_STRIDES) {
        if (swings) figures.overshoot = 100 * top.value;
        if (top.value > 0) figures.peak_time = top.time;
        if (top.value > 0) figures.peak = sampler_value(ctx, sampler, top.time);
    }
    if (swings || !isnan(figures.peak)) {
        track = (Track){ctx, sampler, final, swings ? final - before : top.value, true, 0};
        figures.settling_time = settling_time(&track);
    }
    double *all[] = {&figures.rise_time, &figures.overshoot, &figures.peak, &figures.peak_time,
                     &figures.settling_time};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        *all[i] = round_to_digits(ctx, *all[i], FIGURE_DIGITS);
    return figures;
}
