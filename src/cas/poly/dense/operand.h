/* Residues laid out for many dot products. Modulo a tiny prime they are kept in 16 bits as well and
 * taken in blocks of fixed length, which compilers turn into vector instructions. */
#ifndef CAS_POLY_DENSE_OPERAND_H
#define CAS_POLY_DENSE_OPERAND_H

#include "cas/poly/dense/residue.h"

typedef struct {
    uint64_t *wide;
    int16_t *narrow; /* followed by a block of zeros; or NULL */
} Operand;

/* So many zeros. */
Operand operand_new(Context *ctx, const Modulus *m, size_t count);
Operand operand_of(Context *ctx, const Modulus *m, ResiduePoly p);
Operand operand_reversed(Context *ctx, const Modulus *m, ResiduePoly p);

static inline void operand_set(Operand a, size_t index, uint64_t value) {
    a.wide[index] = value;
    if (a.narrow) a.narrow[index] = (int16_t)value;
}

/* The sum of a[i + n] * b[k + n] for n below `count`, which reaches the end of one of the two. */
uint64_t operand_dot(const Modulus *m, Operand a, size_t i, Operand b, size_t k, size_t count);

#endif
