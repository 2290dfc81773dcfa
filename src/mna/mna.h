/* Modified nodal analysis: a bound circuit (circuit/bind.h) as a linear system A x = z in s.
 *
 * The unknowns are the node voltages, then the currents of the elements that cannot be written as
 * an admittance. Row k is Kirchhoff's current law at node k, or the law of the element whose
 * current is unknown k. Unknowns and stamps are in the order of names, not of lines. */
#ifndef MNA_MNA_H
#define MNA_MNA_H

#include "cas/linear/system.h"
#include "circuit/probe.h"

typedef struct {
    const Circuit *circuit;
    LinearSystem system;       /* a stamp's owner is the index of its element */
    size_t node_count;         /* unknowns 1 .. node_count are voltages */
    const uint32_t *of_node;   /* by node: its unknown; 0 for ground and unused nodes */
    const uint32_t *of_branch; /* by element: the unknown of its current, or 0; a line has two */
    const size_t *subject;     /* by unknown: its node, or its element */
} Mna;

/* Inductors always get a current, so the stamps hold at s = 0 too. So do a zero-valued R or Z, an
 * element that controls another, and a probed current source or capacitor that may start charged.
 * Fails for a diode or transistor, which must first be replaced by its model. */
const Mna *mna_build(Context *ctx, const Circuit *circuit, const Probe *probes, size_t count);

/* "v(3)" or "i(V1)". */
const char *mna_unknown_name(Context *ctx, const Mna *mna, size_t unknown);

/* Each of these adds something to the right-hand side z: an independent source at a level; a
 * current sent into node `into` and drawn from `from`; the initial condition of each L and C that
 * has one. */
void mna_drive_source(Context *ctx, const Mna *mna, Vector *z, size_t source, const Expr *level);
void mna_drive_current(Context *ctx, const Mna *mna, Vector *z, Node into, Node from,
                       const Expr *level);
void mna_drive_initial_conditions(Context *ctx, const Mna *mna, Vector *z);

/* The vector c such that c . x is what the probe reads. The current of an independent current
 * source or of a capacitor with an initial condition is such a product only if it was among the
 * probes given to mna_build(). */
Vector mna_probe(Context *ctx, const Mna *mna, Probe probe);

#endif
