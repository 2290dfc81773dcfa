/* A declared port is a voltage source with a portnum, behind a resistor of z0 that is named for it:
 *
 *     a --- R_ser_V1 --- V1.ser --- V1 --- b
 *
 * Other analyses see just those two elements; `ports` takes both out, and looks in at a and b. */
#ifndef CIRCUIT_PORT_H
#define CIRCUIT_PORT_H

#include "circuit/circuit.h"

/* NULL unless `source` is a declared port. One that an edit has parted from its resistor is not. */
const Element *port_resistor(Context *ctx, const Circuit *circuit, const Element *source);

/* Gives each source with a portnum its resistor, unless the circuit has that already. The elements
 * before `first` stay as they are. */
void port_add_resistors(Context *ctx, Circuit *circuit, size_t first);

#endif
