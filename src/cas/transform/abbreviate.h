/* A signal as a textbook writes it, with names for the damping and the root of each quadratic:
 *
 *     exp(-alpha*t)*sin(omega_d*t)/omega_d     alpha = R/(2*L), omega_d = sqrt(1/(C*L) - alpha^2)
 */
#ifndef CAS_TRANSFORM_ABBREVIATE_H
#define CAS_TRANSFORM_ABBREVIATE_H

#include "cas/transform/signal.h"

typedef struct {
    const Expr *symbol, *meaning; /* the meaning may use earlier names */
} Abbreviation;

typedef struct {
    Signal signal;
    LIST(Abbreviation) names; /* none where the signal is short as it is */
} Abbreviated;

Abbreviated signal_abbreviate(Context *ctx, const Signal *signal);

#endif
