/* Putting definitions into formulas, where definitions may use one another in any order. */
#ifndef CIRCUIT_RESOLVE_H
#define CIRCUIT_RESOLVE_H

#include "cas/expr/walk.h"

typedef struct {
    const Expr *formula; /* NULL for a free symbol. The symbol itself is free within it */
    bool reluctant;      /* the symbol stays as it is, unless something goes into its formula */
} Definition;

/* Set the first two fields. */
typedef struct {
    Definition (*define)(Context *ctx, const void *data, const Expr *symbol);
    const void *data;
    Substitution finished, begun;
} Resolver;

/* NULL gives NULL. Definitions that go round in a circle fail with ERROR_INPUT. */
const Expr *resolve(Context *ctx, Resolver *resolver, const Expr *formula);

#endif
