/* Putting values into whole results, and bringing them into a form. */
#ifndef IO_SCRIPT_SUBSTITUTE_H
#define IO_SCRIPT_SUBSTITUTE_H

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "io/script/values.h"

/* Adds the fields of a record, an equation x = value, the values of a circuit, or a list of these.
 */
void substitution_add_all(Context *ctx, Substitution *substitution, const Value *source);

/* A transfer function stays in lowest terms, and keeps its label. */
const Value *value_substitute(Context *ctx, const Value *value, const Substitution *substitution);
const Value *value_in_form(Context *ctx, const Value *value, Form form);

/* In the order of their names. */
ExprList value_symbols(Context *ctx, const Value *value);
/* A value for a symbol that does not occur is most often a slip. */
void warn_if_absent(Context *ctx, const Value *value, const Expr *symbol);

#endif
