/* Writing one symbol for two that have almost the same value, as one does for a matched pair. */
#ifndef CAS_APPROXIMATE_MATCH_H
#define CAS_APPROXIMATE_MATCH_H

#include "cas/approximate/target.h"

typedef struct {
    const Expr *gone, *kept;
} Match;

typedef LIST(Match) MatchList;

/* Merges those of the symbols that are within 2% of each other, where that makes the ratio shorter
 * and still meets the target. Of two, the earlier in the list is kept. */
Ratio match_symbols(Context *ctx, Ratio ratio, ExprList symbols, const Target *target,
                    MatchList *matches);

#endif
