/* The figures of a response that settles. */
#ifndef CAS_TRANSFORM_MEASURE_H
#define CAS_TRANSFORM_MEASURE_H

#include "cas/transform/sample.h"

/* The swing is the way from the level before t = 0 to the final value. A figure that does not apply
 * is NAN. A response without a swing, such as a pulse, has no rise time or overshoot; its peak is
 * its farthest point, and stands in for the swing in the settling time. */
typedef struct {
    double rise_time;       /* from 10 % to 90 % of the swing */
    double overshoot;       /* past the final value, in per cent of the swing */
    double peak, peak_time; /* of the overshoot */
    double settling_time;   /* from which it stays within 2 % of the swing */
} Figures;

Figures signal_measure(Context *ctx, const Sampler *sampler, double before, double final);

#endif
