/* Reading a system as people and control toolboxes write it. A mistake gets a caret. The options
 * apply to each formula in the text. */
#ifndef IO_READ_SYSTEM_SYSTEM_H
#define IO_READ_SYSTEM_SYSTEM_H

#include "cas/system/description.h"
#include "io/read/formula.h"

/* Each of these three takes its parts in order or by name, bare or within tf(), zpk() or ss(), with
 * lists and matrices as MATLAB or Python has them. `x` is s or z.
 *
 *     [1 3], [1 3 2]        zeros = [], poles = [-1+2i, -1-2i], gain = 5
 *     ss([0 1; -2 -3], [0; 1], [1 0], 0) */
Description system_read_coefficients(Context *ctx, const char *text, const FormulaOptions *options,
                                     const Expr *x);
Description system_read_roots(Context *ctx, const char *text, const FormulaOptions *options,
                              const Expr *x);
Description system_read_states(Context *ctx, const char *text, const FormulaOptions *options,
                               const Expr *x);

/* A linear equation with constant coefficients, and after commas any initial values:
 *
 *     y'' + 3y' + 2y = u        d^2x/dt^2 + 4*x = sin(t), x(0) = 1, x'(0) = 0
 *
 * The output is y, or else the name with the highest derivative. The input is any other name with
 * a derivative or with (t), or else u or x.
 *
 * u(t) is the input too, but the unit step where the equation is `to_be_solved`, has initial
 * values, or holds t elsewhere. */
Differential system_read_differential(Context *ctx, const char *text, const FormulaOptions *options,
                                      bool to_be_solved);

#endif
