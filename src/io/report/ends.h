/* A likely input and output of a circuit, for a report that names none. */
#ifndef IO_REPORT_ENDS_H
#define IO_REPORT_ENDS_H

#include "circuit/circuit.h"

/* An AC source; or else a signal; or else any source; or else the node `in`, or the first node. */
const char *ends_guess_input(Context *ctx, const Circuit *circuit);

/* The node `out`; or else the op-amp output, or failing that the node, farthest from the input. */
const char *ends_guess_output(Context *ctx, const Circuit *circuit, const char *in);

#endif
