/* Reducing a circuit by the moves that one makes on paper. */
#ifndef CIRCUIT_EDIT_SIMPLIFY_SIMPLIFY_H
#define CIRCUIT_EDIT_SIMPLIFY_SIMPLIFY_H

#include "circuit/circuit.h"

typedef struct {
    bool impedance; /* whether unlike passive elements merge too, into a Z */
    bool wye_delta;
    StringList preserved; /* nodes and elements */
} Simplification;

/* Joins the ends of wires, and merges like elements in series and in parallel until none are left.
 * Every node and element that keeps its name keeps its voltage and current. Ground, control nodes,
 * controlling elements and coupled inductors always stay.
 *
 * Values are taken as they stand, so the circuit should come from circuit_with_values(). */
const Circuit *circuit_simplify(Context *ctx, const Circuit *circuit, Simplification how);

#endif
