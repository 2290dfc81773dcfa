/* The small-signal circuit: each diode and transistor replaced by its model at the bias point. */
#ifndef MNA_OPERATING_SMALL_SIGNAL_H
#define MNA_OPERATING_SMALL_SIGNAL_H

#include "circuit/bind.h"

typedef struct {
    bool high_frequency; /* whether the models have their capacitances */
    bool no_early;       /* whether they lack r_o */
    bool for_netlist;    /* whether the result is to be printed, rather than analysed */
    StringList assumptions;
} Modelling;

/* The circuit with its devices replaced, and all else as it is written. A part has a value where
 * the netlist gives one, or where the bias under `binding` gives a number.
 *
 * An r_o that cannot be had, for want of va or lambda, is left out when the binding is numeric and
 * does not name it. What the models use up is taken out of `binding`, so that it fits the result.
 */
const Circuit *small_signal_models(Context *ctx, const Circuit *circuit, Modelling how,
                                   Binding *binding);

/* For analyses of that circuit: its sources lose their DC levels, but every node stays. A source
 * with nothing left becomes a wire or a gap, unless it is among the `named` or controls another.
 * Where no source has a signal, those on the node `input` (which may be NULL) get one. */
const Circuit *small_signal_sources(Context *ctx, const Circuit *circuit, StringList named,
                                    const char *input, Binding *binding);

#endif
