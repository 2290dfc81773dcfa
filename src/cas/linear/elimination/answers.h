/* Answering questions by elimination. The pairing is regular. */
#ifndef CAS_LINEAR_ELIMINATION_ANSWERS_H
#define CAS_LINEAR_ELIMINATION_ANSWERS_H

#include "cas/linear/elimination/extent.h"
#include "cas/linear/solve.h"

/* The pivots, the eliminated matrix and the solutions so far. */
typedef struct Elimination Elimination;

Elimination *elimination_new(Context *ctx, const Pairing *pairing);
/* Sets a formula for each question, or NULL where its reference is zero. With the pairing's extent
 * they are quotients of interpolated polynomials; with NULL they are nested. */
void elimination_answer(Context *ctx, Elimination *elimination, const Extent *extent,
                        const Question *questions, size_t count, const Expr **formulas);
const Expr *elimination_determinant(Context *ctx, Elimination *elimination, const Extent *extent);
/* Adds the expressions that it holds. */
void elimination_gather(Context *ctx, const Elimination *elimination, ExprList *roots);

#endif
