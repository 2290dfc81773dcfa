/* The square law of the MOSFETs in a network, as equations and in closed form. */
#ifndef MNA_OPERATING_SQUARE_LAW_H
#define MNA_OPERATING_SQUARE_LAW_H

#include "cas/expr/walk.h"
#include "mna/operating/network.h"

/* What is read at a site. */
typedef struct {
    const Expr *voltage, *current, *gate;
} SiteReading;

/* Whether some node would lie between drains alone, with nothing but lambda to fix its voltage. */
bool square_law_needs_lambda(Context *ctx, Network *network);

/* Gives each channel a linear law whose level is a new symbol, and returns the symbols. Whatever is
 * read from the network is then linear in them. */
ExprList square_law_open(Context *ctx, Network *network);

/* Zero when the readings obey the law of the channel's region. */
const Expr *square_law_equation(Context *ctx, const Network *network, const Site *channel,
                                SiteReading reading);

/* What is not negative while the channel is in its region: first the condition on vgs, and then,
 * unless it is cut off, those on vds. */
ExprList square_law_margins(Context *ctx, const Site *channel, SiteReading reading);

/* Values for the symbols of square_law_open(), given the readings of all sites in terms of them.
 * Of several solutions it takes that which lies best in the regions. False when there is no closed
 * form, or none that is of use. */
bool square_law_solve(Context *ctx, const Network *network, ExprList unknowns,
                      const SiteReading *readings, Substitution *values);

#endif
