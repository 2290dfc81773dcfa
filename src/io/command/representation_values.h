/* A system in each of the representations that `transmute` gives. Every value has an `expression`
 * that reads back. In MATLAB and Python, the first three are calls of a control toolbox. */
#ifndef IO_COMMAND_REPRESENTATION_VALUES_H
#define IO_COMMAND_REPRESENTATION_VALUES_H

#include "cas/system/description.h"
#include "io/print/print.h"

/* `x` is s, or z for a system in discrete time. */
Value *coefficients_value(Context *ctx, CoefficientRatio ratio, const Expr *x, Format format);
Value *zeros_and_poles_value(Context *ctx, ZerosAndPoles roots, const Expr *x, Format format);
/* With the rank tests. */
Value *states_value(Context *ctx, const StateSpace *system, const Expr *x, Format format);

Value *differential_value(Context *ctx, const Differential *equation);
Value *characteristic_value(Context *ctx, ExprList polynomial, const Expr *x, Format format);

/* A script's list of formulas, lists and matrices, as the text that the readers take. */
const char *parts_as_text(Context *ctx, const Value *list);

#endif
