/* The central form through which every representation of a system becomes every other: its
 * transform, with whatever a conversion would lose by reducing that to lowest terms. A signal
 * stands for the system whose impulse response it is.
 *
 *     circuit, td, nd, tf, zp, ss, de, ce  ->  Description  ->  sd, zd, td, nd, tf, zp, ss, de, ce
 */
#ifndef CAS_SYSTEM_DESCRIPTION_H
#define CAS_SYSTEM_DESCRIPTION_H

#include "cas/roots/roots.h"
#include "cas/system/state.h"

typedef struct {
    const Expr *variable;     /* s or z */
    const Expr *transform;    /* NULL with states: see description_transform() */
    CoefficientRatio given;   /* the coefficients before any cancelling; or none */
    const StateSpace *states; /* the state equations that it came from; or NULL */
} Description;

/* sum of output[k] * y^(k)  =  sum of input[k] * u^(k)  +  forcing, from t = 0 on. */
typedef struct {
    ExprList output, input;
    const Expr *forcing; /* a formula in t */
    ExprList initial;    /* y, y'... just before t = 0; none means all 0 */
} Differential;

Description description_of_transform(const Expr *transform, const Expr *variable);
/* Fails for a denominator of 0. */
Description description_of_coefficients(Context *ctx, CoefficientRatio ratio, const Expr *variable);
Description description_of_roots(Context *ctx, ExprList zeros, ExprList poles, const Expr *gain,
                                 const Expr *variable);
Description description_of_states(const StateSpace *states, const Expr *variable);
/* The transform of the solution y, with an impulse for u. */
Description description_of_differential(Context *ctx, const Differential *equation);

const Expr *description_transform(Context *ctx, const Description *description);

/* All of these fail, naming the term at fault, for a transform that is not rational. */

/* With numbers, the denominator's first coefficient is 1; with symbols, there are no fractions. */
CoefficientRatio description_coefficients(Context *ctx, const Description *description);
ZerosAndPoles description_roots(Context *ctx, const Description *description);
/* det(s I - A) of state equations, and otherwise the denominator. */
ExprList description_characteristic(Context *ctx, const Description *description);

#endif
