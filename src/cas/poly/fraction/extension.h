/* Polynomials over a field with radicals. The radicals and the variables under them (the inner
 * ones) make up the field; the polynomials are in the other, outer, variables. */
#ifndef CAS_POLY_FRACTION_EXTENSION_H
#define CAS_POLY_FRACTION_EXTENSION_H

#include "cas/poly/fraction/ring.h"

/* The first outer variable of p, or NOT_FOUND for an element of the field. */
size_t extension_variable(Context *ctx, const Ring *ring, Poly p);
/* The coefficient of the leading term in the outer variables, and that of one of lowest degree. */
Poly extension_leading(Context *ctx, const Ring *ring, Poly p);
Poly extension_lowest(Context *ctx, const Ring *ring, Poly p);
/* a / b, as a fraction without radicals below the bar. */
bool extension_divide(Context *ctx, const Ring *ring, Poly a, Poly b, Fraction *quotient);
/* The gcd, up to an element of the field. Confirm it by division: where radicals depend on one
 * another there is no field, and it may be anything. */
Poly extension_gcd(Context *ctx, const Ring *ring, const RingPoint *point, Poly a, Poly b);

#endif
