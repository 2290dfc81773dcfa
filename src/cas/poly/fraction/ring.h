/* The variables in which some formulas are rational functions. Each is a power of something:
 *
 *     formulas hold                 variable           relation
 *     x, sqrt(x)                    y = sqrt(x)        none: x is y^2
 *     exp(-2*s*T), exp(-3*s*T)      y = exp(-s*T)      none: they are y^2 and y^3
 *     sin(x), pi                    themselves         none
 *     j                             y = sqrt(-1)       y^2 = -1
 *     sqrt(6), sqrt(10)             sqrt(2), sqrt(3), sqrt(5), each with its relation
 *     sqrt(a + b)                   itself             y^2 = a + b
 *
 * A variable with a relation is a radical. Other identities, such as those of logarithms, go
 * unnoticed: that can leave a result longer than need be, but never makes it wrong. */
#ifndef CAS_POLY_FRACTION_RING_H
#define CAS_POLY_FRACTION_RING_H

#include "cas/base/hash.h"
#include "cas/expr/walk.h"
#include "cas/poly/fraction/fraction.h"
#include "cas/poly/normal.h"

typedef enum {
    AIM_CANONICAL, /* equal values must come out the same */
    AIM_READABLE,  /* roots may stay in a denominator */
    AIM_EXPANDED   /* 1/(a + b) is a variable too, so there are no common denominators */
} Aim;

/* base^(unit * multiplier). No base stands for Euler's number, and no multiplier for 1. */
typedef struct {
    const Expr *base, *multiplier;
    Rational unit;
    int64_t index;     /* of a radical: its power of this index is its base. Else 0. */
    Fraction radicand; /* that base, once ring_evaluate() has met it */
    bool inner;        /* whether it is a radical or occurs under one, likewise */
} Variable;

typedef struct {
    Aim aim;
    ExprList formulas;
    Walk walk;        /* their nodes, down to those that are monomials in the variables */
    Monomial *leaves; /* for each such node, its monomial */
    LIST(Variable) variables;
    IndexList radicals; /* met so far; each radicand holds only earlier ones */
    unsigned digits;    /* of the rounded numbers among the nodes */
} Ring;

/* Gives the arguments of calls and roots their normal form first. */
Ring *ring_new(Context *ctx, const Expr *const *formulas, size_t count, Aim aim);
/* For formulas in which they have it already. */
Ring *ring_of_prepared(Context *ctx, const Expr *const *formulas, size_t count, Aim aim);
/* The normal form of such an argument, whose own arguments have theirs. */
const Expr *argument_form(Context *ctx, const Expr *e);

typedef enum { ROLE_NUMBER, ROLE_LEAF, ROLE_SUM, ROLE_PRODUCT, ROLE_POWER, ROLE_WRAPPER } Role;

/* What a node of the walk does. A power has a whole exponent, and a wrapper equals its argument. */
Role ring_role(const Expr *node, Aim aim);
/* The variable that is this base or a root of it, or NOT_FOUND. */
size_t ring_find(const Ring *ring, const Expr *base);
const Expr *variable_power(Context *ctx, const Variable *variable, int64_t exponent);

/* Fails with ERROR_LIMIT if the formulas are sure to have too many terms (forecast.c). */
void ring_check_forecast(Context *ctx, const Ring *ring);
/* The formulas as fractions (evaluate.c). */
Fraction *ring_evaluate(Context *ctx, Ring *ring);

/* Arithmetic that keeps the exponent of each radical below its index (relations.c). */
Fraction ring_reduce(Context *ctx, const Ring *ring, Poly p);
Fraction ring_reduce_monomial(Context *ctx, const Ring *ring, Fraction f);
/* The same value, with so many more radicands of y and that much less of y itself. */
Fraction ring_shift_radical(Context *ctx, const Ring *ring, Fraction f, size_t y, int64_t times);
/* Where there are radicals, multiplies out the numerator, or both sides, and reduces that. */
Fraction ring_expand(Context *ctx, const Ring *ring, Fraction f);
Fraction ring_expand_both(Context *ctx, const Ring *ring, Fraction f);
/* The same for only those factors of the numerator that hold radicals, if they are many. */
Fraction ring_condense(Context *ctx, const Ring *ring, Fraction f);
/* a * b, up to a factor in the inner variables. */
Poly ring_multiply_roughly(Context *ctx, const Ring *ring, Poly a, Poly b);
bool ring_has_radical(const Ring *ring, Poly p);
/* Finds a multiplier that makes p free of radicals. False if that is too costly, or if the product
 * is 0 because the radicals depend on one another. */
bool ring_conjugates(Context *ctx, const Ring *ring, Poly p, Poly *multiplier);

/* Cancels the common factors that only the relations reveal (settle.c). */
Fraction ring_cancel(Context *ctx, const Ring *ring, Fraction f);
/* Does so, and clears radicals from the denominator as far as the aim asks. */
Fraction ring_settle(Context *ctx, const Ring *ring, Fraction f);

/* Makes the lowest term of a denominator real if it is imaginary: -j/(w - j) is 1/(1 + j*w). */
Fraction ring_orient(Context *ctx, const Ring *ring, Fraction f);

/* A point modulo a prime at which the relations hold and no denominator vanishes (point.c). */
typedef struct {
    Modulus modulus;
    uint64_t *variables, *nodes;
} RingPoint;

/* False when none was found. */
bool ring_find_point(Context *ctx, const Ring *ring, uint64_t seed, RingPoint *point);
/* Fills in the radicals and the nodes, from the modulus and the other variables. */
bool ring_complete_point(Context *ctx, const Ring *ring, const RingPoint *point);

/* The way back to expressions, for a settled fraction (write.c). */
Ratio ring_write_factored(Context *ctx, const Ring *ring, Fraction f);
Ratio ring_write_expanded(Context *ctx, const Ring *ring, Fraction f);
/* A sum in which each term has the whole denominator to itself. */
const Expr *ring_write_terms(Context *ctx, const Ring *ring, Fraction f);

#endif
