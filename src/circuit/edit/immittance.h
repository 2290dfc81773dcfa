/* Passive elements as impedances, and the form in which a computed value is written. */
#ifndef CIRCUIT_EDIT_IMMITTANCE_H
#define CIRCUIT_EDIT_IMMITTANCE_H

#include "circuit/circuit.h"

/* Whether values of this kind add in parallel, as those of C, Y and I do, and not in series. */
bool kind_adds_in_parallel(ElementKind kind);

/* The impedance of an R, L, C, Z or Y of that value, and the reverse. */
const Expr *impedance_of_value(Context *ctx, ElementKind kind, const Expr *value);
const Expr *value_of_impedance(Context *ctx, ElementKind kind, const Expr *impedance);

/* Whether a source may have charged a capacitor or inductor before t = 0. Where none has, an
 * element without an initial condition starts from 0. */
bool circuit_starts_charged(Context *ctx, const Circuit *circuit);

/* How many symbols and numbers it takes to write the formula out. */
double value_length(Context *ctx, const Expr *e);

/* The value as one factored fraction, unless that would be much longer than it is. */
const Expr *value_tidied(Context *ctx, const Expr *value);

#endif
