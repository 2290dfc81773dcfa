/* A long polynomial, held as the paths through a graph. This is what a FUNCTION_EXPANSION holds:
 *
 *     monomial * GROUP(sum of terms),      term = (1 or -1) * symbols * s^k * (a GROUP or nothing).
 *
 * Different paths give different terms, and no path meets a symbol twice, s aside. So a term is a
 * power of s and a key: one bit for each symbol, and one for the sign.
 *
 *     symbols C1 C2 R1 R2       -C1*R1*R2      key 1011 1
 *
 * Of two terms with the same power of s, the one with the greater key is printed first. */
#ifndef CAS_LINEAR_STREAM_PATHS_H
#define CAS_LINEAR_STREAM_PATHS_H

#include "cas/expr/expr.h"

enum { KEY_WORD_BITS = 64, KEY_MINUS = 1, PATH_END = 0 };

typedef struct {
    const Expr *term;
    size_t to, power;
} PathArc;

typedef struct {
    size_t first_arc, end_arc;
    size_t low, high; /* the least and the greatest power of s on a path from here */
    size_t slot;      /* a table by node and power has its entry at slot + power - low */
} PathNode;

typedef struct {
    const Expr *scale;    /* the monomial before the group, without its power of s... */
    int64_t shift;        /* ...which is this */
    ExprList symbols;     /* those in the group, in the order of their names, without s */
    size_t words;         /* of a key; the least significant is first */
    LIST(PathNode) nodes; /* from PATH_END up to the root */
    LIST(PathArc) arcs;
    uint64_t *keys;   /* by arc */
    uint64_t *counts; /* of paths, by node and power */
    size_t slot_count, total;
} Paths;

/* `e` is a monomial, or has the shape above. Keeps to the limit on terms. */
Paths paths_read(Context *ctx, const Expr *e);

static inline const PathNode *paths_root(const Paths *paths) {
    return &paths->nodes.items[paths->nodes.count - 1];
}

/* The number of terms in which the group has this power of s. */
static inline uint64_t paths_count(const Paths *paths, const PathNode *node, size_t power) {
    if (power < node->low || power > node->high) return 0;
    return paths->counts[node->slot + power - node->low];
}

static inline size_t paths_bit(const Paths *paths, size_t symbol) {
    return paths->symbols.count - symbol;
}

static inline bool key_has(const uint64_t *key, size_t bit) {
    return key[bit / KEY_WORD_BITS] >> bit % KEY_WORD_BITS & 1;
}

int key_compare(const uint64_t *a, const uint64_t *b, size_t words);

/* Whether the term of the group that is printed first has a minus sign. */
bool paths_lead_with_minus(Context *ctx, const Paths *paths);

/* The group's coefficient of s^k, for k from the root's `low` to its `high`; each a DAG of the
 * same kind. */
ExprList paths_coefficients(Context *ctx, const Paths *paths);

#endif
