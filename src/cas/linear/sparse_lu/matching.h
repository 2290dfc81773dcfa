/* Pairing the rows of a sparse matrix with its columns. */
#ifndef CAS_LINEAR_SPARSE_LU_MATCHING_H
#define CAS_LINEAR_SPARSE_LU_MATCHING_H

#include "cas/linear/sparse_lu/order.h"

/* For each of the rows 0 .. order - 1 a column of its own, such that as many of the pairs as
 * possible are among `cells`, which are (row, column). Diagonal cells are preferred. */
const uint32_t *matching_find(Context *ctx, size_t order, LinkList cells);

#endif
