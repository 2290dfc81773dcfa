/* Solving systems of polynomial and rational equations. Symbols other than the unknowns are
 * parameters in general position: a*x = b gives x = b/a, and the case a = 0 is not pursued. */
#ifndef CAS_EQUATIONS_EQUATIONS_H
#define CAS_EQUATIONS_EQUATIONS_H

#include "cas/expr/expr.h"

typedef struct {
    /* One for each unknown. An unknown that may be anything is its own value, and the other values
     * may then hold it: x + y = 1 gives x = 1 - y, y = y. */
    const Expr *const *values;
    size_t free_count;
} Solution;

typedef LIST(Solution) SolutionList;

/* Every solution, complex ones too and each once, of "equation = 0" for all the equations; none
 * makes a denominator zero. Values are exact where there is a closed form, and otherwise rounded.
 *
 * Fails with ERROR_INPUT when an unknown stands inside a function or a root, and with
 * ERROR_UNSOLVABLE when a solution has neither a closed form nor a numeric value. */
SolutionList equations_solve(Context *ctx, ExprList equations, ExprList unknowns);

/* The same, without the solutions that make a formula of `nonzero` zero. */
SolutionList equations_solve_where(Context *ctx, ExprList equations, ExprList nonzero,
                                   ExprList unknowns);

#endif
