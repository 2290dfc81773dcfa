/* A circuit with its memory taken out. For the files of this folder.
 *
 * Each quantity q that is differentiated somewhere gets a new unknown p for its derivative, and a
 * new equation that sets q to a given value. What remains is free of s: a resistive network in
 * which capacitors are voltage sources and inductors current sources. */
#ifndef MNA_STATE_NETWORK_H
#define MNA_STATE_NETWORK_H

#include "mna/transfer.h"

typedef struct {
    const char *name;
    Edge reading;   /* q, in the unknowns */
    uint32_t index; /* the unknown p, and the row that is left empty for q's equation */
} Store;

typedef struct {
    LinearSystem system;
    LIST(Store) stores;
    Vector output;
} StaticNetwork;

StaticNetwork static_network_new(Context *ctx, const Transfer *transfer);

#endif
