/* Sparse elimination on formulas, which leaves the solution as a DAG of groups. */
#ifndef CAS_LINEAR_ELIMINATION_FORMULAS_H
#define CAS_LINEAR_ELIMINATION_FORMULAS_H

#include "cas/linear/elimination/lu.h"

typedef struct {
    const ModularLu *plan;
    const Expr **cells;    /* as in the plan, but L is not divided by the pivot */
    const Expr **inverses; /* of the pivots, by stage */
    ExprList *terms;       /* by row: what is still to be added up; empty between calls */
} FormulaLu;

/* `plan` is of this system, which is regular. */
FormulaLu formulas_eliminate(Context *ctx, const LinearSystem *system, const ModularLu *plan);
const Expr *formulas_determinant(Context *ctx, const FormulaLu *lu);
/* The unknowns 0 .. order. */
const Expr *const *formulas_solve(Context *ctx, const FormulaLu *lu, Vector drive);

#endif
