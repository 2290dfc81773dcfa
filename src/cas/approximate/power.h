/* The power |H(j*w)|^2 that a real rational function of s passes, and its integral. */
#ifndef CAS_APPROXIMATE_POWER_H
#define CAS_APPROXIMATE_POWER_H

#include "cas/roots/coefficients.h"

const Expr *power_on_axis(Context *ctx, const Expr *h, const Expr *omega);

typedef enum {
    POWER_FINITE,
    POWER_IF_STABLE, /* whether the poles decay depends on the symbols */
    POWER_INFINITE   /* H does not fall off, or has a pole that does not decay */
} PowerVerdict;

typedef struct {
    PowerVerdict verdict;
    const Expr *value; /* NULL where it is infinite */
} PowerIntegral;

/* The integral of |H(j*2*pi*f)|^2 df from 0 to infinity. Symbols count as positive. */
PowerIntegral power_integral(Context *ctx, CoefficientRatio h);

#endif
