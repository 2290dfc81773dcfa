#include "cas/base/partition.h"

Partition partition_new(Context *ctx, size_t count) {
    const Partition partition = {NEW_ARRAY(ctx, size_t, count)};
    for (size_t i = 0; i < count; i++) partition.parent[i] = i;
    return partition;
}

/* Halves the path as it climbs, which keeps the trees shallow. */
size_t partition_find(Partition partition, size_t member) {
    size_t *parent = partition.parent;
    while (parent[member] != member) {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    return member;
}

bool partition_join(Partition partition, size_t a, size_t b) {
    a = partition_find(partition, a);
    b = partition_find(partition, b);
    partition.parent[a < b ? b : a] = a < b ? a : b;
    return a != b;
}
