/* What a designer reads off an approximate transfer function. */
#ifndef MNA_INSIGHT_FEATURES_H
#define MNA_INSIGHT_FEATURES_H

#include "mna/insight/measure.h"

typedef struct {
    const Expr *formula;  /* NULL where there is no such feature */
    Complex value, exact; /* at the netlist's values: of the formula, and of the whole circuit */
    double error;         /* |value/exact - 1|; not a number without values */
} Feature;

typedef LIST(Feature) FeatureList;

typedef struct {
    FeatureList poles, zeros; /* in rad/s, nearest the origin first; of a pair, the upper one */
    Feature dc_gain;
    Feature gain_bandwidth; /* in hertz, where one real pole lies well below all others */
} Features;

/* A feature that is off by more than 30% (and `error`) belongs to the band alone, not to the
 * circuit, and is left out. A formula is shortened further as long as it gets no worse, or stays
 * within half of `error`. Without values, `exact` is NULL; only what follows exactly from the ratio
 * is then given.
 */
Features features_of(Context *ctx, Ratio ratio, const Substitution *values, const Landmarks *exact,
                     double error);

#endif
