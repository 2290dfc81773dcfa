/* A bound, linear circuit in time.
 *
 * DC sources have always been on. STEP sources, signals and unmarked sources start at t = 0, and a
 * constant AC source is off. Each capacitor and inductor starts from its ic, or else from where the
 * DC sources left it. `from_rest` switches the DC sources on at t = 0 too. */
#ifndef MNA_TRANSIENT_H
#define MNA_TRANSIENT_H

#include "mna/mna.h"

/* The right-hand side under which the unknowns are the Laplace transforms of their signals. */
Vector transient_drive(Context *ctx, const Mna *mna, bool from_rest);

typedef struct {
    const Expr *transform; /* for laplace_invert(); not simplified */
    const Expr *before;    /* the reading before t = 0; NULL where an ic or a drift hides it */
} Transient;

/* Fails for a circuit as written, bound or not, whose answer in time would mislead: one whose
 * diodes have no bias to hold their states, or with an equivalent source that is no signal. */
void transient_check(Context *ctx, const Circuit *circuit);

Transient transient_solve(Context *ctx, const Circuit *circuit, Probe probe, bool from_rest);

/* The Laplace transform of what an independent source gives from t = 0 on. */
const Expr *transient_source(Context *ctx, const Circuit *circuit, const Element *source);

#endif
