/* A value in the course of simplifying. Expressions are interned for good, and a long ladder goes
 * through gigabytes of fractions, so an exact number is held apart until it is final. */
#ifndef CIRCUIT_EDIT_SIMPLIFY_AMOUNT_H
#define CIRCUIT_EDIT_SIMPLIFY_AMOUNT_H

#include "cas/expr/expr.h"

typedef struct {
    const Expr *formula; /* NULL for an exact number */
    Rational number;
    void *block; /* the memory of a kept number, or NULL */
} Amount;

Amount amount_of(const Expr *value);
const Expr *amount_formula(Context *ctx, Amount a);
bool amount_is_zero(Amount a);

/* The results may borrow from the operands and from the current region. */
Amount amount_add(Context *ctx, Amount a, Amount b);
Amount amount_multiply(Context *ctx, Amount a, Amount b);
Amount amount_negate(Context *ctx, Amount a);
Amount amount_invert(Context *ctx, Amount a);

/* A copy that lives in `home` until it is released. */
Amount amount_keep(Context *ctx, Region *home, Amount a);
void amount_release(Context *ctx, Amount *a);

#endif
