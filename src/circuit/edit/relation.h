/* How two or three two-terminal elements of a circuit are connected. */
#ifndef CIRCUIT_EDIT_RELATION_H
#define CIRCUIT_EDIT_RELATION_H

#include "circuit/circuit.h"

/* The elements of these names, which must be distinct and have two terminals. */
void branches_find(Context *ctx, const Circuit *circuit, StringList names, const Element **found);

/* Whether the wiring alone makes one current flow through both, neighbours or not. */
bool elements_in_series(Context *ctx, const Circuit *circuit, const Element *a, const Element *b);
bool elements_in_parallel(const Element *a, const Element *b);

/* Three elements, and the nodes at which they meet the rest of the circuit. */
typedef struct {
    const Element *elements[3];
    /* In a wye, element k joins corners[k] to the centre; in a delta, it lies opposite. */
    Node corners[3], centre;
} Triad;

/* These fill in the nodes. The centre of a wye carries no other current. */
bool triad_is_wye(const Circuit *circuit, Triad *triad);
bool triad_is_delta(Triad *triad);

/* The circuit with a delta of passive elements turned into a wye, or the reverse. */
const Circuit *triad_to_wye(Context *ctx, const Circuit *circuit, Triad triad);
const Circuit *triad_to_delta(Context *ctx, const Circuit *circuit, Triad triad);

/* The three elements named, or those at the one node named. */
Triad triad_find(Context *ctx, const Circuit *circuit, StringList names);

#endif
