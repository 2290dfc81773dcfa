/* Real and imaginary parts. Symbols are real, and count as positive under a root or logarithm.
 * A formula in the complex variables s or z, or one whose parts cannot be told (a root of
 * something of unknown sign), fails with ERROR_INPUT. */
#ifndef CAS_POLY_PARTS_H
#define CAS_POLY_PARTS_H

#include "cas/expr/expr.h"

typedef struct {
    const Expr *real, *imaginary;
} ComplexParts;

/* Each part is in lowest terms. */
ComplexParts expr_complex_parts(Context *ctx, const Expr *e);
const Expr *expr_conjugate(Context *ctx, const Expr *e);

#endif
