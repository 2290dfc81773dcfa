/* How a formula behaves as a variable h falls to 0 through positive values:
 *
 *     exp(growth) * (c_1 h^e_1 + c_2 h^e_2 + ... + O(h^order))
 *
 * The exponents are rational and rising. The coefficients are cancelled formulas other than 0, and
 * may hold log(h), which is slower than any power. The growth is a real sum of negative powers of
 * h, so its exponential is faster than any power. A series without terms only bounds its formula,
 * as O(1) does sin(1/h). */
#ifndef CAS_POLY_SERIES_SERIES_H
#define CAS_POLY_SERIES_SERIES_H

#include "cas/expr/expr.h"

typedef struct {
    Rational exponent;
    const Expr *coefficient;
} SeriesTerm;

typedef LIST(SeriesTerm) SeriesTermList;

typedef struct {
    SeriesTermList growth, terms;
    Rational order;
} Series;

typedef struct {
    Context *ctx;
    const Expr *h, *log_h; /* two symbols */
    int64_t length;        /* how far past its first exponent a series is followed */
    bool stuck;            /* set when a step fails; all results are then void */
} Expansion;

/* The first exponent, or the order if there are no terms. */
Rational series_valuation(Series a);
/* Whether the growth is absent (0), or sends its exponential to infinity (1) or to zero (-1). */
int series_growth_sign(Expansion *x, SeriesTermList growth);
Series series_give_up(Expansion *x);
Series series_monomial(Expansion *x, const Expr *coefficient, Rational exponent);
Series series_constant(Expansion *x, const Expr *value);
/* Writes a decaying series as O(h^length). Gives up on a growing one. */
Series series_without_growth(Expansion *x, Series a);

Series series_add(Expansion *x, Series a, Series b);
Series series_multiply(Expansion *x, Series a, Series b);
Series series_scale(Expansion *x, Series a, const Expr *factor);
/* f(a), for a formula f in h that is analytic at `centre`, and an `offset` = a - centre -> 0. */
Series series_compose(Expansion *x, const Expr *f, const Expr *centre, Series offset);

/* The series of a formula in h (expand.c). */
Series series_of(Expansion *x, const Expr *e);

#endif
