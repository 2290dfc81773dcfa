/* Indexing and fields. Positions count from 1, as the entries of a matrix do on paper. */
#ifndef IO_SCRIPT_SELECT_H
#define IO_SCRIPT_SELECT_H

#include "io/script/values.h"

/* value[keys...]; value.name is value["name"]. */
const Value *value_select(Context *ctx, const Value *value, ValueList keys);
const Value *value_field(Context *ctx, const Value *value, const char *name);
/* A value like the first, but with `part` at that place. A record may gain a field. */
const Value *value_with(Context *ctx, const Value *value, ValueList keys, const Value *part);

/* What `for` goes through, as a list: items, the keys of a record, the rows of a matrix, or the
 * names of a circuit's elements. */
const Value *value_items(Context *ctx, const Value *value);
/* The names that may follow a dot. */
StringList value_field_names(Context *ctx, const Value *value);

#endif
