/* The inverse of a system at a target's samples, kept up to date while its weights are taken to
 * zero or to infinity. For the files of this folder. */
#ifndef CAS_APPROXIMATE_INVERSE_H
#define CAS_APPROXIMATE_INVERSE_H

#include "cas/approximate/reduce.h"
#include "cas/number/modular.h"

/* X is the inverse of A, bordered by a column X*drive and the rows output*X and reference*X. Row
 * and column 0 are the dummy's. */
typedef struct {
    const LinearSystem *system;
    size_t rows, columns, samples;
    bool has_reference;
    Complex *cells;   /* by row, column and sample */
    Complex *weights; /* by stamp and sample */
    /* The same modulo a prime, for symbols in general position. This tells zero from small. */
    Modulus modulus;
    uint64_t *residues, *weight_residues;
} Inverse;

/* The system is regular. */
Inverse inverse_new(Context *ctx, const LinearSystem *system, const Question *question,
                    const Target *target);
Inverse inverse_copy(Context *ctx, const Inverse *inverse);

typedef enum { EFFECT_SINGULAR, EFFECT_NONE, EFFECT_SOME } Effect;

/* What the limit on stamp `index` would do. Unless it is singular, this fills in the answer at each
 * sample. */
Effect inverse_foresee(const Inverse *x, size_t index, Limit limit, Complex *answers);
void inverse_apply(Context *ctx, Inverse *x, size_t index, Limit limit);
void inverse_answers(const Inverse *x, Complex *answers);

#endif
