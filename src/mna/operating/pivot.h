/* Finding consistent states for the junctions of a network, exactly. */
#ifndef MNA_OPERATING_PIVOT_H
#define MNA_OPERATING_PIVOT_H

#include "mna/operating/network.h"

/* Turns as few junctions as it takes to make the system regular. False when it finds no way. */
bool pivot_to_regular(Context *ctx, Network *network);

/* Leaves no junction in a state that is known to be wrong, unless it is assumed. The laws of the
 * channels stay as they are. Fails when there are no such states. */
void pivot_to_consistent(Context *ctx, Network *network);

/* What is not negative while the junction is in its right state: the current of one that conducts,
 * and otherwise the voltage that it lacks. */
const Expr *junction_margin(Context *ctx, const Site *junction, const Expr *voltage,
                            const Expr *current);

static inline bool junction_conducts(const Site *junction) {
    return junction->state == STATE_ON || junction->leaders.count > 0;
}

/* Whether e is negative for all positive values of its symbols. */
bool is_known_negative(Context *ctx, const Expr *e);

/* Puts a junction in its other state; those that shared its current stop doing so. */
void junction_turn(Context *ctx, Network *network, size_t index);

/* For an off junction with no voltage to spare. If it closes a loop of junctions that are on, it
 * takes its share of their current, and the result is true. */
bool junction_share(Context *ctx, Network *network, size_t index);

#endif
