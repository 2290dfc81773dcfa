/* A probe names one voltage or current of a circuit. */
#ifndef CIRCUIT_PROBE_H
#define CIRCUIT_PROBE_H

#include "circuit/circuit.h"

typedef enum { PROBE_VOLTAGE, PROBE_CURRENT } ProbeKind;

typedef struct {
    ProbeKind kind;
    Node plus, minus;  /* of a voltage */
    size_t element;    /* of a current: an index into the circuit's elements */
    const char *label; /* "v(3)", "v(a,b)", "i(R1)" */
} Probe;

Probe probe_between(Context *ctx, const Circuit *circuit, Node plus, Node minus);
/* An element's voltage and current are those of its first two pins; an op-amp's are those of its
 * output against ground, and a transistor's those from collector to emitter, or drain to source. */
Probe probe_across(Context *ctx, const Circuit *circuit, size_t element);
Probe probe_through(Context *ctx, const Circuit *circuit, size_t element);

/* Reads a node, v(a), v(a,b), v(ELEMENT) or i(ELEMENT). A node wins over an element of the same
 * name. Fails with the nearest spelling. */
Probe probe_read(Context *ctx, const Circuit *circuit, const char *text);

#endif
