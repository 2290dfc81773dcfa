/* Small dense matrices, by Bareiss's elimination. Cells may be any formulas, and results are in
 * lowest terms (expr_cancel). Large sparse systems belong to solve.h.
 *
 * A matrix of the wrong shape fails with ERROR_INPUT. */
#ifndef CAS_LINEAR_DENSE_H
#define CAS_LINEAR_DENSE_H

#include "cas/expr/matrix.h"
#include "cas/linear/system.h"

const Expr *matrix_determinant(Context *ctx, Matrix a);
size_t matrix_rank(Context *ctx, Matrix a);
/* Finds X with A X = B. False when A is singular. */
bool matrix_solve(Context *ctx, Matrix a, Matrix b, Matrix *x);
/* False when A is singular. */
bool matrix_invert(Context *ctx, Matrix a, Matrix *inverse);

/* The sum of the stamps. Unknown k is row and column k - 1. */
Matrix matrix_from_system(Context *ctx, const LinearSystem *system);
/* A matrix of one column. */
Matrix matrix_from_vector(Context *ctx, Vector vector, size_t order);
/* One stamp for each cell of a square matrix that is not 0. */
LinearSystem matrix_to_system(Context *ctx, Matrix a);

#endif
