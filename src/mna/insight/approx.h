/* Short formulas for the transfer functions of large circuits. */
#ifndef MNA_INSIGHT_APPROX_H
#define MNA_INSIGHT_APPROX_H

#include "cas/approximate/match.h"
#include "mna/insight/measure.h"
#include "mna/insight/nominal.h"

/* Why an element is not in the formula. */
typedef enum {
    DROP_OPENED,
    DROP_SHORTED,
    DROP_ZERO_GAIN,
    DROP_INFINITE_GAIN,
    DROP_WITH_TERMS, /* it stayed in the circuit, but cancelled or went with the small terms */
    DROP_KIND_COUNT
} DropKind;

typedef struct {
    Ratio ratio;
    Measurement measurement;             /* of no points where nothing was measured */
    StringList dropped[DROP_KIND_COUNT]; /* the names of elements */
    MatchList matches;                   /* the transconductances that were taken as equal */
} Approximation;

/* Fails with ERROR_LIMIT for a circuit too large to search or measure. */
void approx_check_size(Context *ctx, const Transfer *transfer);

/* The shortest formula found whose measured error is within `error`. The transfer is that of
 * nominal->symbolic. Fails with ERROR_LIMIT when none is found. */
Approximation approx_search(Context *ctx, const Nominal *nominal, const Transfer *transfer,
                            const Yardstick *yardstick, double error);

/* The formula where these monomials are large: see cas/approximate/assume.h. It is measured unless
 * the yardstick is NULL. */
Approximation approx_assuming(Context *ctx, const Nominal *nominal, const Transfer *transfer,
                              const Yardstick *yardstick, ExprList large);

#endif
