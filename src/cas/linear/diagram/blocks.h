/* Factoring the polynomial of a pairing without computing it. */
#ifndef CAS_LINEAR_DIAGRAM_BLOCKS_H
#define CAS_LINEAR_DIAGRAM_BLOCKS_H

#include "cas/linear/diagram/pairing.h"

/* The polynomial is the product of the blocks' polynomials and of the loose weights. */
typedef struct {
    bool negative;
    LIST(Pairing) blocks; /* their pairs keep the order that they had */
    ExprList loose; /* the takes of the pairs that are in every base, the skips of those in none */
} Blocks;

/* `base` is any base. A block that is generic (pairing.h) is irreducible, but for a power of s. */
Blocks blocks_find(Context *ctx, const Pairing *pairing, const bool *base);

#endif
