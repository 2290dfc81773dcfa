/* From a rational function to the modes of its inverse Laplace transform. */
#ifndef CAS_TRANSFORM_MODES_H
#define CAS_TRANSFORM_MODES_H

#include "cas/transform/fractions.h"
#include "cas/transform/signal.h"

typedef struct {
    unsigned given;  /* the digits of the function's rounded numbers; 0 when it is exact */
    double shortest; /* the least time between two pieces of the signal; 0 for none */
} Rounding;

/* The piece, without a delay, of the exact rational function e of x. It records steps. */
Piece piece_from_ratio(Context *ctx, const Expr *e, const Expr *x, Rounding rounding);

/* Appends the rounded modes of one factor, which is real, has no symbols, and is not x itself. */
void modes_add_rounded(Context *ctx, ModeList *modes, const Fractions *fractions, size_t index,
                       Rounding rounding);

#endif
