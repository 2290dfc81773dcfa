/* Complex floating point with an exponent of its own, for products of thousands of element values
 * that no double can hold. The value is mantissa * 2^exponent. */
#ifndef CAS_NUMBER_WIDE_H
#define CAS_NUMBER_WIDE_H

#include <stdint.h>

#include "cas/number/complex.h"

typedef struct {
    Complex
        mantissa; /* zero, not finite, or far enough from both ends of the range to be squared */
    int64_t exponent;
} Wide;

Wide wide_new(Complex mantissa, int64_t exponent);
/* Overflows to infinity, and underflows to zero. */
Complex wide_to_complex(Wide a);

Wide wide_add(Wide a, Wide b);
Wide wide_multiply(Wide a, Wide b);
Wide wide_divide(Wide a, Wide b);
Wide wide_raise(Wide a, int64_t n);
Wide wide_sqrt(Wide a);
Wide wide_exp(Complex a);
Complex wide_log(Wide a);

#endif
