#ifndef CAS_POLY_SIGN_H
#define CAS_POLY_SIGN_H

#include "cas/expr/expr.h"

/* A set of signs. */
typedef enum {
    SIGN_NEGATIVE = 1,
    SIGN_ZERO = 2,
    SIGN_POSITIVE = 4,
    SIGN_REAL = SIGN_NEGATIVE | SIGN_ZERO | SIGN_POSITIVE,
    SIGN_COMPLEX = 8, /* it may not be real; this comes only with all the others */
    SIGN_ANY = SIGN_REAL | SIGN_COMPLEX
} Sign;

typedef unsigned SignSet;

/* The signs that e may take for positive values of its symbols. The set can be too large, but never
 * too small. expr_known_sign() asks whether it has a single member. */
SignSet expr_signs(Context *ctx, const Expr *e);

#endif
