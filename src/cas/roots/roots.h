/* The roots of a polynomial whose coefficients are formulas.
 *
 * Factors of degree one and two, and biquadratic ones, are solved exactly, with or without symbols.
 * The roots of any other factor are rounded numbers, right to every digit in both parts. A part
 * that is zero is exactly 0, and multiplicities are exact. */
#ifndef CAS_ROOTS_ROOTS_H
#define CAS_ROOTS_ROOTS_H

#include "cas/expr/expr.h"
#include "cas/number/complex.h"

enum { ROOT_DIGITS = 15 };

typedef struct {
    const Expr *value; /* rounded where value->digits is not 0 */
    /* value = re + j*im, taking symbols as positive. Both are NULL where it depends on the symbols
     * whether the root is real. */
    const Expr *re, *im;
    Complex number; /* the nearest doubles, unless value->has_symbol */
    unsigned multiplicity;
} Root;

typedef LIST(Root) RootList;

/* The distinct roots in the symbol x. Numeric ones come first, from right to left, and the upper of
 * a pair before the lower. Fails with ERROR_INPUT for what is not a polynomial in x, for 0, and,
 * asking for values, for a factor that has symbols and no closed form. */
RootList roots_find(Context *ctx, const Expr *polynomial, const Expr *x);

/* The same with rounded roots of so many digits. Where `unsolved` is not NULL, it receives the
 * factors that have symbols and no closed form, each raised to its multiplicity. */
RootList roots_find_with(Context *ctx, const Expr *polynomial, const Expr *x, unsigned digits,
                         ExprList *unsolved);

static inline bool root_is_real(const Root *root) {
    return root->im && expr_is(root->im, 0);
}

/* A rational function as gain * product(x - zero) / product(x - pole), in lowest terms. */
typedef struct {
    RootList zeros, poles;
    const Expr *gain;
} ZerosAndPoles;

/* Fails with ERROR_INPUT, naming the term at fault, when e is not rational in x. */
ZerosAndPoles roots_of_ratio(Context *ctx, const Expr *e, const Expr *x);

#endif
