/* How well a loop under unity feedback follows a step, a ramp and a parabola. */
#ifndef CAS_SYSTEM_TRACKING_H
#define CAS_SYSTEM_TRACKING_H

#include "cas/system/stability.h"

enum { TRACKED_INPUTS = 3 }; /* item k below is for the input t^k/k! */

typedef struct {
    size_t order, type;                    /* the poles, and those of them at the origin */
    const Expr *constants[TRACKED_INPUTS]; /* Kp, Kv and Ka; NULL stands for infinity */
    const Expr *errors[TRACKED_INPUTS];    /* likewise; they hold only if the loop is stable */
} Tracking;

/* For the loop gain. It records steps. */
Tracking tracking_find(Context *ctx, System loop);

#endif
