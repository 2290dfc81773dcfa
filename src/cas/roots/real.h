/* Real roots as exact objects that can be ordered and told apart, whether or not they have a closed
 * form. The polynomials may hold real constants such as pi and sqrt(2), but no symbol besides x. */
#ifndef CAS_ROOTS_REAL_H
#define CAS_ROOTS_REAL_H

#include "cas/roots/roots.h"

typedef struct {
    Root root;
    ExprList factor;    /* the coefficients of a square-free polynomial... */
    Rational low, high; /* ...of which it is the only root in low <= x <= high */
} RealRoot;

typedef LIST(RealRoot) RealRootList;

/* The distinct real roots, ascending, with intervals that do not meet. So the mean of one's `high`
 * and the next one's `low` lies strictly between the two. */
RealRootList real_roots_find(Context *ctx, const Expr *polynomial, const Expr *x);

/* -1, 0 or 1, exactly. The two may be roots of different polynomials. */
int real_root_compare(Context *ctx, const RealRoot *a, const RealRoot *b);

/* The sign of another polynomial in x at the root, exactly. */
int real_root_sign_of(Context *ctx, const RealRoot *root, const Expr *polynomial, const Expr *x);

/* The root as a fraction that is right to so many significant digits. */
Rational real_root_approximate(Context *ctx, const RealRoot *root, unsigned digits);

#endif
