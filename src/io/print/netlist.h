/* Writing a circuit as a netlist that reads back to the same circuit. */
#ifndef IO_PRINT_NETLIST_H
#define IO_PRINT_NETLIST_H

#include "cas/base/text.h"
#include "circuit/circuit.h"

void print_netlist(Context *ctx, Text *out, const Circuit *circuit);
/* A deck that ngspice runs to the same answer. */
void print_spice_deck(Context *ctx, Text *out, const Circuit *circuit);

#endif
