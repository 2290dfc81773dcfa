/* The store holds every expression of a context, once. */
#ifndef CAS_EXPR_STORE_H
#define CAS_EXPR_STORE_H

#include "cas/expr/expr.h"

/* What a node consists of. Only the constructors in this folder make one. */
typedef struct {
    ExprKind kind;
    Function function;
    const Rational *number;
    unsigned digits;
    const char *name;
    const Expr *const *args;
    size_t count;
} Blueprint;

/* The one node with this content: the existing one, or else a new one. */
const Expr *store_intern(Context *ctx, const Blueprint *blueprint);

size_t store_node_count(const Context *ctx);

/* Gives back every node that the roots do not reach. Any other pointer to an expression is then
 * invalid, so only code that knows all of them may call this: a script, between statements. */
void store_collect(Context *ctx, const Expr *const *roots, size_t count);

#endif
