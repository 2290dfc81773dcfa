/* Formulas without symbols, such as sqrt(2) - pi/exp(1), to any number of digits. */
#ifndef CAS_ROOTS_CONSTANT_H
#define CAS_ROOTS_CONSTANT_H

#include "cas/expr/expr.h"
#include "cas/roots/ball.h"

/* Rounded numbers are taken at their face value. */
Ball constant_enclose(Precision p, const Expr *e);
Ball *constants_enclose(Precision p, ExprList constants);

/* A ball in which each part is exactly 0 or right to so many bits. A part that is still lost in
 * the error after some thousands of bits counts as 0. */
Ball constant_resolve(Context *ctx, const Expr *e, int64_t bits);
Complex constant_to_complex(Context *ctx, const Expr *e);

/* Whether e is real and of one sign (-1, 0 or 1) for all positive values of its symbols, if any. */
bool formula_sign(Context *ctx, const Expr *e, int *sign);
bool formula_has_sign(Context *ctx, const Expr *e, int sign);

/* The bits that rounding to so many digits needs, with some to spare. */
int64_t bits_for_digits(unsigned digits);
/* The real part of the centre as a rounded number; 0 stays exact. */
const Expr *ball_round(Context *ctx, Ball a, unsigned digits);

/* e with its rounded numbers taken as exact, and the way back. With 0 digits e stays as it is. */
const Expr *formula_unround(Context *ctx, const Expr *e);
const Expr *formula_round(Context *ctx, const Expr *e, unsigned digits);

/* formula_round() for a fraction too long to read; anything else stays as it is. */
const Expr *constant_shorten(Context *ctx, const Expr *e, unsigned digits);

#endif
