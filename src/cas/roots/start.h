#ifndef CAS_ROOTS_START_H
#define CAS_ROOTS_START_H

#include "cas/base/memory.h"
#include "cas/roots/size.h"

/* First guesses for the roots of a polynomial, from the binary logarithms of the sizes of its
 * degree + 1 coefficients. The first and last of those are finite. */
Wide *roots_start(Context *ctx, const double *sizes, size_t degree);

#endif
