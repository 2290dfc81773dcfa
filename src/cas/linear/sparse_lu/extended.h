/* Complex numbers of about 32 digits: each part is the unevaluated sum of two doubles.
 *
 * The rounding error of a sum or product of two doubles is itself a double, and a few more
 * operations find it exactly (Knuth, Dekker). So 1e15 + 1e-12 is kept as that very pair. It is the
 * same on every machine, which long double is not. */
#ifndef CAS_LINEAR_SPARSE_LU_EXTENDED_H
#define CAS_LINEAR_SPARSE_LU_EXTENDED_H

#include "cas/number/complex.h"

/* The relative error of one operation. */
#define EXTENDED_EPSILON 0x1p-104

typedef struct {
    Complex high, low;
} Extended;

static inline Extended extended_of(Complex a) {
    return (Extended){a, {0, 0}};
}

Extended extended_add(Extended a, Extended b);
Extended extended_subtract(Extended a, Extended b);
Extended extended_multiply(Extended a, Extended b);
Extended extended_invert(Extended a);

#endif
