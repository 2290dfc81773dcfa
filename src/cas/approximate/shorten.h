/* Making a formula shorter, with its true error as the judge. */
#ifndef CAS_APPROXIMATE_SHORTEN_H
#define CAS_APPROXIMATE_SHORTEN_H

#include "cas/approximate/target.h"

/* A formula of more terms is not multiplied out. */
enum { SHORTEN_MOST_TERMS = 1500 };

/* Drops terms from sums at any depth, cancels and factors, for as long as the error at the samples
 * stays within the budget. The numerator is NULL when the error is past that to begin with. */
Ratio shorten_ratio(Context *ctx, Ratio ratio, const Target *target);

/* The same value, in lowest terms and with brackets, unless that is longer. */
Ratio shorten_exactly(Context *ctx, Ratio ratio);

#endif
