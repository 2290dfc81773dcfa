/* What the constructors share. See canonical.c for the form that they keep. */
#ifndef CAS_EXPR_CANONICAL_H
#define CAS_EXPR_CANONICAL_H

#include "cas/expr/expr.h"

/* Orders the terms of a sum by their factors other than the coefficient: 0 for like terms. */
int compare_terms(const Expr *a, const Expr *b);
/* Orders the factors of a product by their bases: 0 for powers of one base. */
int compare_factors(const Expr *a, const Expr *b);

/* Whether e is the square root of a positive integer. */
bool is_surd(const Expr *e);

/* Interns a node whose arguments are in canonical form and order. */
const Expr *make_node(Context *ctx, ExprKind kind, const Expr *const *args, size_t count);

/* Room for the arguments of a node under construction: on the stack when they are few. */
enum { FEW_ARGUMENTS = 24 };

typedef struct {
    const Expr **items;
    size_t count;
    const Expr *few[FEW_ARGUMENTS];
} Workspace;

static inline void workspace_open(Context *ctx, Workspace *work, size_t capacity) {
    work->count = 0;
    work->items = work->few;
    if (capacity > FEW_ARGUMENTS) work->items = block_resize(ctx, NULL, capacity, sizeof(Expr *));
}

static inline void workspace_close(Context *ctx, Workspace *work) {
    if (work->items != work->few) block_free(ctx, work->items);
}

/* A number in the making, with the digits to which it can be trusted. */
typedef struct {
    Rational value;
    unsigned digits;
} Tally;

#endif
