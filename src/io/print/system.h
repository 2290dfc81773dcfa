/* The representations of a system as one line each, which io/read/system/ reads back. */
#ifndef IO_PRINT_SYSTEM_H
#define IO_PRINT_SYSTEM_H

#include "cas/system/description.h"

/* "num = [1, 3], den = [1, 3, 2]", from rows. A rounded part has ≈ in place of =. */
const char *system_spell_coefficients(Context *ctx, Matrix numerator, Matrix denominator);
/* "zeros = [-3], poles = [-1, -2], gain = 1", from rows. */
const char *system_spell_roots(Context *ctx, Matrix zeros, Matrix poles, const Expr *gain);
/* "A = [0, 1; -2, -3], B = [0; 1], C = [3, 1], D = 0". */
const char *system_spell_states(Context *ctx, const StateSpace *system);
/* "y'' + 3*y' + 2*y = u' + 3*u", and any initial values. Fails if a coefficient holds y or u. */
const char *system_spell_differential(Context *ctx, const Differential *equation);

#endif
