/* The sinusoidal steady state of a bound, linear circuit. The phasor V stands for the signal
 * Re(V exp(j omega t)), so cos(omega t) has the phasor 1, and sin(omega t) has -j. */
#ifndef MNA_SWEEP_PHASORS_H
#define MNA_SWEEP_PHASORS_H

#include "mna/analyze.h"
#include "mna/sweep/sweep.h"

/* The angular frequency of the sources that are given as sinusoids. Fails unless there is just one.
 */
const Expr *phasors_own_omega(Context *ctx, const Circuit *circuit);

typedef struct {
    const Mna *mna;
    const Expr *omega;
    Vector drive;
    ProbeList probes; /* those of analysis_probes() */
} SteadyState;

/* It is driven by the sources that have an AC value, or else are sinusoids of this frequency. */
SteadyState phasors_prepare(Context *ctx, const Circuit *circuit, const Expr *omega);
bool phasors_have_symbols(Context *ctx, const SteadyState *state);

/* One for each probe. A current that the circuit leaves open, such as one that circles a ring of
 * half-wave lines, is missing, with a warning. */
const Reading *phasors_numbers(Context *ctx, const SteadyState *state);
const Answer *phasors_formulas(Context *ctx, const SteadyState *state, Wish wish);

#endif
