/* The state equations of a circuit. */
#ifndef MNA_STATE_STATE_H
#define MNA_STATE_STATE_H

#include "cas/system/state.h"
#include "mna/transfer.h"

/* For a transfer whose input is a source, so that its question has no reference.
 *
 * The states are the capacitor voltages and inductor currents in the order of their names, v(C1)
 * and i(L1), less those that the earlier ones fix. Any other element whose value is rational in s
 * brings states of its own: x1(O1). A state that would jump with the input has that jump taken off,
 * and its name says so: v(C1) - u*C2/(C1 + C2). A transmission line is refused. */
StateSpace state_of_circuit(Context *ctx, const Transfer *transfer);

#endif
