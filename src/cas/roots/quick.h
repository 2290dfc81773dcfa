/* Roots in plain floating point, for pictures: fast, but not certified. An m-fold root comes out as
 * m roots that share about 16/m digits. */
#ifndef CAS_ROOTS_QUICK_H
#define CAS_ROOTS_QUICK_H

#include "cas/base/memory.h"
#include "cas/number/complex.h"

/* The `degree` roots of the sum of coefficients[k] * x^k; coefficients[degree] is not 0.
 * `near` is NULL, or the roots of a polynomial close to this one. Root k is then reached from
 * near[k], which is quicker, and follows a branch as long as the steps are small. */
Complex *roots_quick(Context *ctx, const double *coefficients, size_t degree, const Complex *near);

#endif
