/* An order of elimination that keeps a sparse matrix sparse. */
#ifndef CAS_LINEAR_SPARSE_LU_ORDER_H
#define CAS_LINEAR_SPARSE_LU_ORDER_H

#include "cas/base/list.h"

/* Two vertices that are neighbours: a cell of the matrix, or its mirror image, is not zero. */
typedef struct {
    uint32_t a, b;
} Link;

typedef LIST(Link) LinkList;

/* The vertices 0 .. count - 1, in the order in which to eliminate them. A link may be repeated, and
 * may join a vertex to itself. */
const uint32_t *order_for_elimination(Context *ctx, size_t count, LinkList links);

#endif
