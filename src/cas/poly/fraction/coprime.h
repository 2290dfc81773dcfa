/* A coprime basis: integers above 1, pairwise coprime and none a perfect power, of which some given
 * numbers are products. It does the work of a factorisation into primes, but needs only gcds.
 * The basis of 12 and 30 is 2, 3, 5; that of 30 alone is 30. */
#ifndef CAS_POLY_FRACTION_COPRIME_H
#define CAS_POLY_FRACTION_COPRIME_H

#include "cas/base/list.h"
#include "cas/number/rational.h"

typedef LIST(Integer) IntegerList;

void coprime_add(Context *ctx, IntegerList *basis, Integer n);
/* The same, but each small prime divisor of n becomes an element. */
void coprime_add_finely(Context *ctx, IntegerList *basis, Integer n);
/* How often an element divides the numerator, less how often it divides the denominator. */
int64_t coprime_exponent(Context *ctx, Rational number, Integer element);

#endif
