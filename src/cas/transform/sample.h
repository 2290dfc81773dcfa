/* The values of a signal without symbols. Impulses count as 0. Where modes cancel each other,
 * as those of close poles do, more digits are used, so a value is right to about 1e-10 of the
 * signal's size. */
#ifndef CAS_TRANSFORM_SAMPLE_H
#define CAS_TRANSFORM_SAMPLE_H

#include "cas/transform/signal.h"

typedef struct Sampler Sampler;

typedef struct {
    double time, value;
} Sample;

typedef LIST(Sample) SampleList;

/* Fails with ERROR_INPUT, asking for values, when the signal has symbols. */
Sampler *sampler_new(Context *ctx, const Signal *signal);

/* At a jump, the value after it. */
double sampler_value(Context *ctx, const Sampler *sampler, double time);
/* The same for a search or a picture: quicker, and right to this part of its distance from rest. */
#define GLANCE_ERROR 1e-4
double sampler_glance(Context *ctx, const Sampler *sampler, double time);

/* A round length of time that shows the signal: until it settles, or some periods of what does not.
 * It is never past the horizon. */
double sampler_span(Context *ctx, const Sampler *sampler);

/* `count` >= 2 samples at equal distances from 0 to `until`. */
SampleList sampler_table(Context *ctx, const Sampler *sampler, double until, size_t count);

/* Samples from 0 to `until` for drawing with straight lines: some hundreds or thousands, closer
 * where fast modes are alive, and on both sides of each jump. */
SampleList sampler_curve(Context *ctx, const Sampler *sampler, double until);

/* For searches along the signal. The first is a step so short that the signal turns at most once
 * within it. The second bounds the distance from the final value at `time` and ever after; it is
 * infinite before the last piece starts. */
double sampler_stride(const Sampler *sampler, double time);
double sampler_envelope(const Sampler *sampler, double time);
/* A step, perhaps none, within which the signal moves by less than the margin. */
double sampler_clearance(const Sampler *sampler, double time, double margin);

/* The double nearest to the value with so many significant digits. */
double round_to_digits(Context *ctx, double value, unsigned digits);

#endif
