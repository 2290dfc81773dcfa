/* Schoolbook arithmetic on arrays of 64-bit digits ("limbs"), least significant first. The caller
 * provides the room for each result. This is the inside of integer.h. */
#ifndef CAS_NUMBER_LIMBS_H
#define CAS_NUMBER_LIMBS_H

#include "cas/number/integer.h"
#include "cas/number/word.h"

/* A natural number to be read. */
typedef struct {
    const uint64_t *at;
    size_t count;
} Limbs;

/* |a|. A small integer has no limbs of its own, and is put in `*room`. */
static inline Limbs limbs_of(Integer a, uint64_t *room) {
    if (a.big) return (Limbs){a.big->limbs, a.big->count};
    *room = (uint64_t)(a.small < 0 ? -a.small : a.small);
    return (Limbs){room, a.small != 0};
}

/* Zeroed room for a result. */
Magnitude *magnitude_new(Context *ctx, size_t count);
/* The integer with this magnitude, which may have leading zeros. */
Integer magnitude_finish(Context *ctx, Magnitude *magnitude, bool negative);

/* For numbers without leading zeros, or of one length. */
int limbs_compare(Limbs a, Limbs b);

/* These write a.count limbs, may write over a, and return the carry or borrow. b is no longer. */
uint64_t limbs_add(uint64_t *sum, Limbs a, Limbs b);
uint64_t limbs_subtract(uint64_t *difference, Limbs a, Limbs b);
uint64_t limbs_scale(uint64_t *product, Limbs a, uint64_t factor, uint64_t addend);
uint64_t limbs_shift_left(uint64_t *result, Limbs a, unsigned bits);
void limbs_shift_right(uint64_t *result, Limbs a, unsigned bits);
/* total += a * factor, and total -= a * factor. */
uint64_t limbs_add_multiple(uint64_t *total, Limbs a, uint64_t factor);
uint64_t limbs_subtract_multiple(uint64_t *total, Limbs a, uint64_t factor);
/* Returns the remainder. `quotient` may be NULL. */
uint64_t limbs_divide_word(uint64_t *quotient, Limbs a, const Divisor *divisor);

/* Writes a.count + b.count limbs. */
void limbs_multiply(Context *ctx, uint64_t *product, Limbs a, Limbs b);
/* Writes a.count - b.count + 1 and b.count limbs. b is not longer than a, and has no leading zero.
 */
void limbs_divide(Context *ctx, uint64_t *quotient, uint64_t *remainder, Limbs a, Limbs b);

#endif
