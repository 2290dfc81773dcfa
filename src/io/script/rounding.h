/* Rounding constants to decimals that are right to every digit. */
#ifndef IO_SCRIPT_ROUNDING_H
#define IO_SCRIPT_ROUNDING_H

#include "io/script/values.h"

/* For a formula without symbols. 0, 1 and -1 stay exact, so that x - y does not become x - 1.0*y.
 */
const Expr *constant_rounded(Context *ctx, const Expr *e, unsigned digits);
/* With the constants of all its formulas rounded. */
const Value *value_rounded(Context *ctx, const Value *value, unsigned digits);

/* Whether e is a rounded constant that is not yet of the form a + b*j, as 1.5/log(10) is not. */
bool is_unfinished_number(Context *ctx, const Expr *e);

#endif
