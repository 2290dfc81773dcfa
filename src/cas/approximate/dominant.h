/* The largest terms of a determinant, drawn from its diagram without listing the others. */
#ifndef CAS_APPROXIMATE_DOMINANT_H
#define CAS_APPROXIMATE_DOMINANT_H

#include "cas/approximate/target.h"
#include "cas/linear/diagram/diagram.h"

/* At most `count` terms, largest first. The size of a term is its greatest share of the whole
 * polynomial at any of the target's samples, so each power of s counts where it matters. */
ExprList dominant_terms(Context *ctx, const Diagram *diagram, const Target *target, size_t count);

#endif
