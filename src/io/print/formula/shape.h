/* An expression as it is read: a sum of signed terms, each with factors above and below the line.
 *
 *     (-3/2) * a * b^-2 * c^(-1/2)      is      - [3, a] / [2, b^2, sqrt(c)]
 */
#ifndef IO_PRINT_FORMULA_SHAPE_H
#define IO_PRINT_FORMULA_SHAPE_H

#include "io/print/formula/sharing.h"
#include "io/print/numeral.h"

/* A numeral when `base` is NULL. `exponent` is NULL for 1, and never a negative number. */
typedef struct {
    const Expr *base, *exponent;
    Numeral numeral;
} ShownFactor;

typedef LIST(ShownFactor) ShownFactors;

/* `above` is never empty. */
typedef struct {
    bool negative;
    ShownFactors above, below;
} ShownTerm;

typedef LIST(ShownTerm) ShownTerms;

/* The terms of e in reading order; and those terms as they are shown. */
ExprList shape_summands(Context *ctx, const Sharing *sharing, const Expr *e);
ShownTerms shape_sum(Context *ctx, const Sharing *sharing, ExprList summands);
/* The denominator may be NULL. */
ShownTerm shape_quotient(Context *ctx, const Sharing *sharing, Ratio ratio);

/* For a whole result: -(a - b)/c as (b - a)/c. Any other comes back as it is. */
Ratio shape_without_minus(Context *ctx, const Sharing *sharing, Ratio ratio);

#endif
