/* Bringing a system of polynomial equations to triangular form. */
#ifndef CAS_EQUATIONS_TRIANGULAR_H
#define CAS_EQUATIONS_TRIANGULAR_H

#include "cas/expr/expr.h"

/* A polynomial that fixes one unknown, once those of all later pivots are known. */
typedef struct {
    const Expr *unknown, *polynomial;
} Pivot;

/* The points at which every pivot is zero and nothing in `nonzero` is. The factors of the pivots'
 * leading coefficients are among `nonzero`. */
typedef struct {
    LIST(Pivot) pivots;
    ExprList nonzero;
} Triangle;

typedef LIST(Triangle) TriangleList;

/* Triangles that share no point, and together hold the points at which the numerators of all the
 * `equations` are zero and that of no formula in `nonzero` is. */
TriangleList triangles_find(Context *ctx, ExprList equations, ExprList nonzero, ExprList unknowns);

#endif
