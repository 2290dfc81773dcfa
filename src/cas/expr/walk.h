/* Visiting a DAG without recursion. A walk lists each distinct node once, arguments before the
 * nodes that use them, so an algorithm is one loop with an array of results:
 *
 *     Walk walk = expr_walk(ctx, &e, 1);
 *     for (size_t i = 0; i < walk.nodes.count; i++)
 *         result[i] = ... result[walk_index(&walk, walk.nodes.items[i]->args[0])] ...
 *
 * Everything here costs time in proportion to the number of distinct nodes. */
#ifndef CAS_EXPR_WALK_H
#define CAS_EXPR_WALK_H

#include "cas/base/map.h"
#include "cas/expr/expr.h"

typedef struct {
    ExprList nodes;
    WordMap index;
} Walk;

Walk expr_walk(Context *ctx, const Expr *const *roots, size_t count);

/* The key under which to enter an expression in a WordMap. */
static inline uint64_t expr_key(const Expr *e) {
    return (uint64_t)(uintptr_t)e;
}

/* Where e stands in walk->nodes, or NOT_FOUND. */
static inline size_t walk_index(const Walk *walk, const Expr *e) {
    return word_map_get(&walk->index, expr_key(e));
}

bool expr_contains(Context *ctx, const Expr *e, const Expr *part);
/* The symbols of e, in the order of their names. */
ExprList expr_symbols(Context *ctx, const Expr *e);

/* Replacements of nodes, usually symbols; start with {0}. */
typedef struct {
    ExprList values;
    WordMap index;
} Substitution;

void substitution_put(Context *ctx, Substitution *substitution, const Expr *from, const Expr *to);
/* NULL when `from` has no replacement. */
const Expr *substitution_get(const Substitution *substitution, const Expr *from);
/* Makes all the replacements at once; it does not look into what it puts in. */
const Expr *expr_substitute(Context *ctx, const Expr *e, const Substitution *substitution);
const Expr *expr_replace(Context *ctx, const Expr *e, const Expr *from, const Expr *to);

/* Rebuilds e from the leaves up, passing each rebuilt node through `rule`. */
typedef const Expr *RewriteRule(Context *ctx, const Expr *node, const void *data);
const Expr *expr_rewrite(Context *ctx, const Expr *e, RewriteRule *rule, const void *data);

#endif
