/* A sparse linear system, written as a sum of stamps. With e_k the k-th unit vector,
 *
 *     A = sum of  weight * (e_row.plus - e_row.minus) * (e_column.plus - e_column.minus)^T.
 *
 * Rows and columns are numbered from 1. Number 0 is a dummy, with e_0 = 0, so that whoever makes a
 * stamp need not care whether one of its ends is ground. Every solver reads this one form. */
#ifndef CAS_LINEAR_SYSTEM_H
#define CAS_LINEAR_SYSTEM_H

#include "cas/expr/expr.h"

/* The vector e_plus - e_minus. */
typedef struct {
    uint32_t plus, minus;
} Edge;

static inline bool edge_equal(Edge a, Edge b) {
    return a.plus == b.plus && a.minus == b.minus;
}

typedef struct {
    Edge row, column;
    const Expr *weight; /* any formula; 1/R is taken apart by the solver */
    size_t owner;       /* the caller's: who made this stamp */
} Stamp;

typedef struct {
    size_t order;
    LIST(Stamp) stamps;
} LinearSystem;

typedef struct {
    Edge edge;
    const Expr *weight;
} Component;

/* The sum of weight * edge over its components. */
typedef LIST(Component) Vector;

#endif
