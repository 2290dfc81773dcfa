/* Whether a system is stable. The verdicts are exact: they come from Routh's array, not from
 * rounded roots. Symbols may have any real value. */
#ifndef CAS_SYSTEM_STABILITY_H
#define CAS_SYSTEM_STABILITY_H

#include "cas/system/system.h"

typedef enum {
    STABILITY_STABLE,      /* every pole is in the left half-plane */
    STABILITY_MARGINAL,    /* but for simple ones on the imaginary axis */
    STABILITY_UNSTABLE,    /* some response grows without bound */
    STABILITY_NOT_STABLE,  /* one of the last two */
    STABILITY_CONDITIONAL, /* it depends on the symbols */
    STABILITY_UNDECIDED    /* a loop with a delay, too near the edge to tell */
} Stability;

/* "stable", "marginally stable"... */
const char *stability_name(Stability stability);

/* From the roots of a real polynomial other than 0. */
Stability stability_of_polynomial(Context *ctx, ExprList p);
/* From its poles. One with more zeros than poles has a pole at infinity, and is unstable. */
Stability stability_of_system(Context *ctx, System system);

#endif
