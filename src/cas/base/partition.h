/* Disjoint sets (union-find) over 0 .. count - 1. A set's representative is its least member. */
#ifndef CAS_BASE_PARTITION_H
#define CAS_BASE_PARTITION_H

#include "cas/base/memory.h"

typedef struct {
    size_t *parent;
} Partition;

Partition partition_new(Context *ctx, size_t count);
size_t partition_find(Partition partition, size_t member);
/* False when the two were in one set already. */
bool partition_join(Partition partition, size_t a, size_t b);

#endif
