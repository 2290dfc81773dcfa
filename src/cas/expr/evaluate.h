/* The value of an expression in complex floating point. For an exact value, substitute numbers. */
#ifndef CAS_EXPR_EVALUATE_H
#define CAS_EXPR_EVALUATE_H

#include "cas/expr/expr.h"
#include "cas/number/wide.h"

/* An expression prepared for evaluation at many points. Intermediate results carry an exponent of
 * their own, so a ratio of two huge determinants does not overflow. */
typedef struct Evaluator Evaluator;

/* Fails with ERROR_INPUT, naming them, when e holds symbols other than `variables`. */
Evaluator *evaluator_new(Context *ctx, const Expr *e, const Expr *const *variables, size_t count);
/* `values` are those of the variables. At a pole the result is not finite. delta() counts as 0. */
Complex evaluator_run(Evaluator *evaluator, const Complex *values);
Wide evaluator_run_wide(Evaluator *evaluator, const Complex *values);

/* For an expression without symbols. */
Complex expr_evaluate(Context *ctx, const Expr *e);

#endif
