/* Arithmetic and comparison on values. */
#ifndef IO_SCRIPT_OPERATORS_H
#define IO_SCRIPT_OPERATORS_H

#include "io/script/values.h"

/* A term of a sum, or a factor of a product. */
typedef struct {
    const Value *value;
    bool inverse; /* subtracted, or dividing */
} Operand;

/* Formulas and matrices have arithmetic; "+" also joins strings, and lists. */
const Value *values_sum(Context *ctx, const Operand *terms, size_t count);
const Value *values_product(Context *ctx, const Operand *factors, size_t count);
const Value *values_power(Context *ctx, const Value *base, const Value *exponent);
/* Fails where the matrix is singular. */
Matrix matrix_inverse(Context *ctx, Matrix m);

/* Equality of value, however the two are written. Rounded numbers need agree only in all but the
 * last of their digits, and in twelve at most. */
bool values_equal(Context *ctx, const Value *a, const Value *b);
/* The sign of a - b. Fails unless both are real numbers. */
int values_order(Context *ctx, const Value *a, const Value *b);

#endif
