/* Answering questions by elimination. The pairing is regular. */
#ifndef CAS_LINEAR_ELIMINATION_ANSWERS_H
#define CAS_LINEAR_ELIMINATION_ANSWERS_H

#include "cas/linear/elimination/extent.h"
#include "cas/linear/solve.h"

/* Sets a formula for each question, or NULL where its reference is zero. With an extent they are
 * quotients of interpolated polynomials; with NULL they are nested. */
void elimination_answer(Context *ctx, const Pairing *pairing, const Extent *extent,
                        const Question *questions, size_t count, const Expr **formulas);
const Expr *elimination_determinant(Context *ctx, const Pairing *pairing, const Extent *extent);

#endif
