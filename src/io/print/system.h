/* The representations of a system as one line each, which io/read/system/ reads back. */
#ifndef IO_PRINT_SYSTEM_H
#define IO_PRINT_SYSTEM_H

#include "cas/system/description.h"
#include "io/value.h"

/* A record of matrices and formulas: "A = [0, 1; -2, -3], B = [0; 1], C = [3, 1], D = 0". A rounded
 * part has ≈ in place of =. The sub-expressions that long parts share are defined first. */
const char *system_spell_parts(Context *ctx, const Value *parts);
/* "[0, 1; -2, -3]". */
const char *system_spell_matrix(Context *ctx, Matrix m);
/* "y'' + 3*y' + 2*y = u' + 3*u", and any initial values. Fails if a coefficient holds y or u. */
const Value *system_spell_differential(Context *ctx, const Differential *equation);
/* "K - 2 > 0". Like the last, it is a string that LaTeX and MathML show as mathematics. */
const Value *system_spell_positive(Context *ctx, const Expr *e);

#endif
