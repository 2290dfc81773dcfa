/* Finding the states of a network without symbols in floating point. */
#ifndef MNA_OPERATING_GUESS_H
#define MNA_OPERATING_GUESS_H

#include "mna/operating/network.h"

/* Leaves each junction in its likely state, and each channel in its region with its tangent there
 * as its law. Fails when the currents of the channels cannot be found. */
void guess_states(Context *ctx, Network *network);

/* With the junctions as they are, moves the channels' tangents to the solution. Without
 * `leaking`, false means that the laws alone do not fix it. */
bool guess_polish(Context *ctx, Network *network, bool leaking);

#endif
