/* Saying why a circuit has no solution, in terms of its own nodes and elements. */
#ifndef MNA_DIAGNOSE_H
#define MNA_DIAGNOSE_H

#include "mna/mna.h"

/* For a system that was found singular. Fails with ERROR_UNSOLVABLE and the cause. */
_Noreturn void mna_explain(Context *ctx, const Mna *mna);

/* Does the same if the system is singular, and otherwise returns. */
void mna_check(Context *ctx, const Mna *mna);

/* A quick proof of solvability, for a network of positive resistors, inductors and capacitors with
 * independent sources. Returns the number of its unknowns, or 0 where it proves nothing. */
size_t passive_network_order(Context *ctx, const Circuit *bound);

#endif
