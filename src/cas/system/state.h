/* State equations with one input and one output:
 *
 *     x' = A x + B u,      y = C x + D u.
 *
 * D is a polynomial in the variable: where it is no constant, y holds derivatives of u. In discrete
 * time the variable is z, and x' is the next sample. */
#ifndef CAS_SYSTEM_STATE_H
#define CAS_SYSTEM_STATE_H

#include "cas/base/list.h"
#include "cas/expr/matrix.h"
#include "cas/roots/coefficients.h"

typedef struct {
    Matrix a, b, c; /* n by n, n by 1, and 1 by n */
    const Expr *d;
    StringList names; /* of the states, where they have any */
} StateSpace;

typedef enum { CANONICAL_CONTROLLABLE, CANONICAL_OBSERVABLE, CANONICAL_JORDAN } Canonical;

/* State equations for a ratio of polynomials in x. The first two forms have as many states as the
 * denominator's degree, and its coefficients in their last row or column. Jordan's form is that of
 * the ratio in lowest terms, and is real: poles a +- j*b give a block [a, b; -b, a]. */
StateSpace state_realise(Context *ctx, CoefficientRatio ratio, const Expr *x, Canonical form);

/* C (x I - A)^-1 B + D, in lowest terms. */
const Expr *state_transfer(Context *ctx, const StateSpace *system, const Expr *x);
/* det(x I - A). */
const Expr *state_characteristic(Context *ctx, const StateSpace *system, const Expr *x);

/* The ranks of [B, A B, A^2 B...] and of [C; C A; C A^2...], for symbols in general position. */
size_t state_controllable_rank(Context *ctx, const StateSpace *system);
size_t state_observable_rank(Context *ctx, const StateSpace *system);

#endif
