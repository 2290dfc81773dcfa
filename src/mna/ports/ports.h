/* A bound, linear circuit as seen from its ports. */
#ifndef MNA_PORTS_PORTS_H
#define MNA_PORTS_PORTS_H

#include "circuit/circuit.h"
#include "mna/ports/multiport.h"

typedef struct {
    Node plus, minus;
    const Expr *z0; /* the reference impedance; NULL where nothing has set one */
} Port;

typedef LIST(Port) PortList;

/* Those that a deck declares with portnum, in the order of their numbers. */
PortList ports_declared(Context *ctx, const Circuit *circuit);
/* One from each node to ground, in the order of names: their Y is the nodal admittance matrix. */
PortList ports_at_every_node(Context *ctx, const Circuit *circuit);
/* Reads a node, or "a,b". Where the deck declares that port, it has the deck's z0. */
Port port_read(Context *ctx, const Circuit *circuit, const char *text);
/* "3", or "a,b". */
const char *port_name(Context *ctx, const Circuit *circuit, Port port);

/* Every port must have a z0. The independent sources are off, except that a voltage source right
 * across a port, which would short it, is taken out. */
Multiport multiport_of_circuit(Context *ctx, const Circuit *circuit, PortList ports);

#endif
