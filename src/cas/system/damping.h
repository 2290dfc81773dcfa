/* Poles as natural frequencies and damping ratios: s^2 + 2*zeta*omega*s + omega^2. */
#ifndef CAS_SYSTEM_DAMPING_H
#define CAS_SYSTEM_DAMPING_H

#include "cas/roots/roots.h"
#include "cas/system/system.h"

/* One real pole, or a pair. Symbols count as positive. */
typedef struct {
    RootList poles;
    const Expr *frequency; /* in rad/s */
    const Expr *ratio;     /* 1 or -1 for one real pole; NULL at the origin */
    const Expr *quality;   /* Q = 1/(2*ratio); NULL for one pole, and without damping */
} Damping;

typedef LIST(Damping) DampingList;

typedef struct {
    DampingList sections; /* without symbols, from right to left */
    /* The rightmost, and of those the least damped; NULL where that depends on the symbols. */
    const Damping *dominant;
} Dampings;

/* The two poles of a second-order system are one section even when they are real, unless they lie
 * on both sides of the origin or at it. Fails for a system without poles. It records steps. */
Dampings damping_find(Context *ctx, System system);

#endif
