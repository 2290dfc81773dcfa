#ifndef CAS_POLY_LIMIT_H
#define CAS_POLY_LIMIT_H

#include "cas/expr/expr.h"

typedef enum {
    LIMIT_FINITE,
    LIMIT_PLUS_INFINITY,
    LIMIT_MINUS_INFINITY,
    LIMIT_UNBOUNDED /* infinite, of a sign that differs between the sides or cannot be told */
} LimitKind;

typedef struct {
    LimitKind kind;
    const Expr *value; /* for LIMIT_FINITE; else NULL */
} Limit;

typedef enum { SIDE_BELOW = -1, SIDE_BOTH = 0, SIDE_ABOVE = 1 } Side;

/* The limit of e as the symbol x goes to `point` along the real axis. Other symbols are in general
 * position, and count as positive where a sign is needed. A limit that does not exist, or cannot
 * be established, fails with ERROR_UNSOLVABLE. */
Limit expr_limit(Context *ctx, const Expr *e, const Expr *x, const Expr *point, Side side);
/* The same as x goes to plus infinity (sign 1) or minus infinity (sign -1). */
Limit expr_limit_at_infinity(Context *ctx, const Expr *e, const Expr *x, int sign);

#endif
