/* The figures come from walks along the signal in strides within which it turns at most once, and
 * bisection where something happens. A walk leaps over stretches where nothing can, and the
 * envelope says when nothing more will. */
#include "cas/transform/measure.h"

#include <math.h>

#include "cas/base/context.h"

enum {
    MAX_STRIDES = 400000,
    SHORT_WALK = 2000, /* strides, before the highest point is first sought roughly */
    LEAP_EVERY = 16,   /* strides, between two tries at a leap */
    BISECTIONS = 60,
    SECTIONS = 24,
    FIRST_WINDOW = 16,
    FIGURE_DIGITS = 9
};

#define RISE_LOW 0.1
#define RISE_HIGH 0.9
#define SETTLING_BAND 0.02
#define LEAST_OVERSHOOT 1e-7
#define SLOPE_STEP 1e-5   /* of the stretch in which a peak is sought */
#define SURVEY_RATIO 1.01 /* of the times of a rough search */
#define GOLDEN 0.381966
#define NEAR_MISS 0.9 /* a turn that a sample shows this close to a level may reach it */

/* The distance from the final value, in swings: it goes from -1 to 0. */
typedef struct {
    Context *ctx;
    const Sampler *sampler;
    double final, swing;
    bool folded; /* whether the distance is taken without its sign */
    size_t strides;
} Track;

/* Three samples in a row. At the start and after a leap they are the same. */
typedef struct {
    Sample left, middle, right;
} Window;

static Sample on_track(const Track *track, double time, double value) {
    const double distance = (value - track->final) / track->swing;
    return (Sample){time, track->folded ? fabs(distance) : distance};
}

static Sample sample_at(const Track *track, double time) {
    return on_track(track, time, sampler_value(track->ctx, track->sampler, time));
}

static Sample glance_at(const Track *track, double time) {
    return on_track(track, time, sampler_glance(track->ctx, track->sampler, time));
}

static Window window_at(const Track *track, double time) {
    const Sample sample = glance_at(track, time);
    return (Window){sample, sample, sample};
}

/* A time before which the track, from this sample on, stays on its side of the level. */
static double clear_until(const Track *track, Sample from, double level) {
    const double margin =
        (fabs(level - from.value) - GLANCE_ERROR * fabs(from.value)) * fabs(track->swing);
    return from.time + fmin(from.time, sampler_clearance(track->sampler, from.time, margin));
}

static void leap(const Track *track, Window *window, double level) {
    const double left = window->left.time, stride = window->middle.time - left;
    if (track->strides % LEAP_EVERY != 0) return;
    const double reach = clear_until(track, window->left, level);
    if (reach > left + LEAP_EVERY * stride) *window = window_at(track, reach);
}

static double envelope(const Track *track, double time) {
    return sampler_envelope(track->sampler, time) / fabs(track->swing);
}

/* False when the signal has come to rest, or the walk has gone on too long. */
static bool advance(Track *track, Sample *sample) {
    const double stride = sampler_stride(track->sampler, sample->time);
    progress(track->ctx, "measuring the response", 0, 0);
    if (!isfinite(stride) || ++track->strides > MAX_STRIDES) return false;
    *sample = glance_at(track, sample->time + stride);
    return true;
}

/* The two glances lie on different sides of the level; a closer look may move one across it. */
static double crossing(const Track *track, Sample a, Sample b, double level) {
    const double width = b.time - a.time;
    if ((sample_at(track, a.time).value >= level) != (a.value >= level))
        a.time = fmax(0, a.time - width);
    if ((sample_at(track, b.time).value >= level) != (b.value >= level)) b.time += width;
    for (int i = 0; i < BISECTIONS; i++) {
        const Sample middle = sample_at(track, (a.time + b.time) / 2);
        *((middle.value >= level) == (a.value >= level) ? &a : &b) = middle;
    }
    return b.time;
}

static double first_reaches(Track *track, double level) {
    Window w = window_at(track, 0);
    while (w.right.value < level) {
        w.left = w.middle, w.middle = w.right;
        leap(track, &w, level);
        if (!advance(track, &w.right)) return NAN;
    }
    return crossing(track, w.middle, w.right, level);
}

/* The middle is higher than both ends. This finds the height of the top, by golden sections... */
static Sample rough_summit(Track *track, Window w) {
    for (int i = 0; i < SECTIONS; i++, track->strides++) {
        const bool rightward = w.right.time - w.middle.time > w.middle.time - w.left.time;
        Sample *far = rightward ? &w.right : &w.left, *near = rightward ? &w.left : &w.right;
        const Sample next = glance_at(track, w.middle.time + GOLDEN * (far->time - w.middle.time));
        if (next.value > w.middle.value)
            *near = w.middle, w.middle = next;
        else
            *far = next;
    }
    return w.middle;
}

/* ...and this its time too, from the sign of the slope. */
static Sample summit(const Track *track, Window w) {
    double low = w.left.time, high = w.right.time;
    const double step = (high - low) * SLOPE_STEP;
    for (int i = 0; i < BISECTIONS / 2; i++) {
        const double middle = (low + high) / 2;
        const double before = sample_at(track, fmax(0, middle - step)).value;
        *(sample_at(track, middle + step).value > before ? &low : &high) = middle;
    }
    const Sample top = sample_at(track, low), inside = sample_at(track, w.middle.time);
    return top.value > inside.value ? top : inside;
}

/* Whether the track turns in the window, and may reach the level as it does. */
static bool may_reach(const Track *track, Window w, double level) {
    if (w.middle.value < w.left.value || w.middle.value < w.right.value) return false;
    if (w.middle.value <= NEAR_MISS * level) return false;
    return w.left.value >= level || clear_until(track, w.left, level) <= w.right.time;
}

/* The highest point so far, and the height that a better one must pass. */
typedef struct {
    Window window;
    double level;
    bool found;
} Record;

/* Without a high point known early, each ripple on a slow rise would be a record. */
static void survey(const Track *track, double time, Record *record) {
    while (isfinite(time) && envelope(track, time) > record->level) {
        const Sample sample = glance_at(track, time);
        const double level = sample.value * (1 - 2 * LEAST_OVERSHOOT);
        if (level > record->level) *record = (Record){{sample, sample, sample}, level, true};
        time *= SURVEY_RATIO;
    }
}

/* The highest point; its value is 0 if none is above `least`. */
static Sample highest(Track *track, double least) {
    Record best = {.level = least};
    Window w = window_at(track, 0);
    size_t turn = 0;
    for (bool more = true; more; w.left = w.middle, w.middle = w.right) {
        if (++turn == SHORT_WALK) survey(track, w.right.time, &best);
        if (w.left.value < best.level) leap(track, &w, best.level);
        more = envelope(track, w.left.time) > best.level && advance(track, &w.right);
        if (!may_reach(track, w, best.level)) continue;
        const double height = rough_summit(track, w).value;
        if (height > best.level * (1 + LEAST_OVERSHOOT)) best = (Record){w, height, true};
    }
    return best.found ? summit(track, best.window) : (Sample){0, 0};
}

/* The last time from `from` to `to` at which the track comes into the band, or NAN. */
static double last_entry(Track *track, double from, double to) {
    Window w = window_at(track, from);
    Sample outside = {NAN, 0}, inside = outside;
    for (; w.left.time <= to; w.left = w.middle, w.middle = w.right) {
        leap(track, &w, SETTLING_BAND);
        if (!advance(track, &w.right)) break;
        Sample top = w.middle;
        if (top.value < SETTLING_BAND && may_reach(track, w, SETTLING_BAND))
            top = rough_summit(track, w);
        if (top.value >= SETTLING_BAND) outside = top, inside = w.right;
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
