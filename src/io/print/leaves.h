/* A value as a flat list of scalars, for formats that cannot nest. */
#ifndef IO_PRINT_LEAVES_H
#define IO_PRINT_LEAVES_H

#include "io/value.h"

/* Each key is a path: "nodes.out", "poles.1", "matrix.2.1". Positions count from 1, and the path
 * of a value that is itself a scalar is "". */
typedef LIST(Field) Leaves;

Leaves leaves_of(Context *ctx, const Value *value);

#endif
