/* Edits of a circuit. Each gives a new circuit, keeps names, and records its moves as steps. One
 * that would leave a control without its element or node is refused by name. */
#ifndef CIRCUIT_EDIT_EDIT_H
#define CIRCUIT_EDIT_EDIT_H

#include "circuit/bind.h"

/* Takes out elements of any kind. */
const Circuit *edit_remove(Context *ctx, const Circuit *circuit, StringList names);
/* These replace two-terminal elements by a gap, or by a joint. */
const Circuit *edit_open(Context *ctx, const Circuit *circuit, StringList names);
const Circuit *edit_short(Context *ctx, const Circuit *circuit, StringList names);

/* Room for an element in series with another: from `from` to `to`, it points the same way. */
typedef struct {
    const Circuit *circuit;
    const char *from, *to;
} Gap;

/* Moves a terminal of the element from the node `at` to a new node. Without `at`, it is the second
 * terminal; without `new_node`, the name is the next free number. */
Gap edit_make_gap(Context *ctx, const Circuit *circuit, const char *name, const char *at,
                  const char *new_node);

/* The name is that of an element, of a setting (Q1.va), of a parameter, or of a symbol in a value.
 * A NULL value takes the old one away. */
const Circuit *edit_set(Context *ctx, const Circuit *circuit, Assignment assignment);

/* Gives a source the keyword, value, waveform and AC part of `like`. */
const Circuit *edit_set_source(Context *ctx, const Circuit *circuit, const Element *source,
                               const Element *like);

/* Takes out dangling and self-connected elements until none is left, but none that controls another
 * and none that is the last on a preserved node. */
const Circuit *edit_trim(Context *ctx, const Circuit *circuit, StringList preserved);

/* Renames the nodes 1, 2, 3... in the order of their old names. */
const Circuit *edit_clean(Context *ctx, const Circuit *circuit);

#endif
