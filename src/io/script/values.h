/* What scripts do with whole values: copy them, build on them, and look through them.
 *
 * Scripts keep three notes in a Value. `serial` tells a circuit and its copies from all others.
 * `depth` counts the lists and records within each other that a script has built. `has_room` marks
 * a list whose spare slots are zero until one longer list takes them. */
#ifndef IO_SCRIPT_VALUES_H
#define IO_SCRIPT_VALUES_H

#include "io/command/call.h"

enum { VALUE_MAX_DEPTH = 100 };

/* A copy in the current region that shares nothing but expressions. What the original holds twice,
 * the copy holds twice, so the cost is that of the distinct parts. */
Value *value_copy(Context *ctx, const Value *value);
/* Appends every expression that the value points to. */
void value_gather_formulas(Context *ctx, const Value *value, ExprList *formulas);

/* value_put(), within the limit on depth. The key is NULL for a list. */
void value_add(Context *ctx, Value *container, const char *key, const Value *item);
/* The list with one more item. A run of these takes constant time each. */
const Value *value_appended(Context *ctx, const Value *list, const Value *item);

/* The same shape, with `change` applied to every formula in it. Numbers count as formulas only when
 * they are the whole value. */
typedef const Expr *Change(Context *ctx, const Expr *formula, const void *data);
const Value *value_map(Context *ctx, const Value *value, Change *change, const void *data);

/* An equation is a record of `left` and `right`. */
const Value *value_equation(Context *ctx, const Value *left, const Value *right);
bool value_is_equation(const Value *value);

/* Whether it counts as a formula in arithmetic; and that formula. Strings do not count. */
bool value_is_scalar(const Value *value);
const Expr *value_scalar(Context *ctx, const Value *value);
/* A matrix, a list of rows, or a list of formulas as a column. */
Matrix value_to_matrix(Context *ctx, const Value *value);
int64_t value_to_integer(Context *ctx, const Value *value);
/* A string as it is, and anything else as it would be shown, on one line where it can be. */
const char *value_to_text(Context *ctx, const Value *value);
/* What the value looks like in a format, with a final newline. */
const char *value_formatted(Context *ctx, const Value *value, Format format);

#endif
