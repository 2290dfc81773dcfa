/* The stamp of each element. For the files of this folder; others use mna.h. */
#ifndef MNA_STAMPS_H
#define MNA_STAMPS_H

#include "mna/mna.h"

static inline Edge mna_edge(const Mna *mna, Node plus, Node minus) {
    return (Edge){mna->of_node[plus], mna->of_node[minus]};
}

static inline Edge mna_branch(const Mna *mna, size_t element) {
    return (Edge){mna->of_branch[element], 0};
}

/* Fills in mna->system, once the unknowns are numbered. */
void stamp_elements(Context *ctx, Mna *mna, IndexList order);

/* For R, Z, C, Y, G, F and I: the current as a multiple of one voltage or other current, leaving
 * aside what stands on the right-hand side. */
Component element_current(Context *ctx, const Mna *mna, const Element *element);

const Expr *mutual_inductance(Context *ctx, const Element *coupling, const Element *a,
                              const Element *b);

bool mna_is_zero(Context *ctx, const Expr *value);

#endif
