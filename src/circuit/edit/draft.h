/* A circuit while elements are being taken out of it. Nodes and controls follow in the end. */
#ifndef CIRCUIT_EDIT_DRAFT_H
#define CIRCUIT_EDIT_DRAFT_H

#include "circuit/circuit.h"

typedef enum { FATE_KEPT, FATE_OPENED, FATE_SHORTED } Fate;

typedef struct {
    const Circuit *original;
    Element *elements; /* copies of the original's, which may be changed */
    Fate *fates;
    const bool *favoured; /* by node, or NULL: names that should outlive a short */
    bool drop_idle;       /* whether to drop the passive elements that a short bypasses */
} Draft;

Draft draft_new(Context *ctx, const Circuit *circuit);

/* The edited circuit. Of the nodes that a short joins, ground keeps its name, or else a favoured
 * node, a word before a number, and the least. A shorted element that controls another becomes a
 * wire, and a source controlled by an opened one gives nothing and goes too. A coupling must be
 * opened with its inductors. */
const Circuit *draft_finish(Context *ctx, Draft *draft);

/* Whether a pin only senses a voltage: the control pins of E and G, and an op-amp's inputs. */
bool pin_senses(const Element *element, unsigned pin);
/* For each element, how many others name it. */
size_t *circuit_link_counts(Context *ctx, const Circuit *circuit);
/* The index of the element that this one names in its k-th link. */
size_t circuit_linked(Context *ctx, const Circuit *circuit, const Element *element, size_t k);
/* R, L, C, Z or Y. */
bool element_is_passive(const Element *element);
/* For each node, whether it is among those named. */
bool *circuit_mark_nodes(Context *ctx, const Circuit *circuit, StringList names);

#endif
