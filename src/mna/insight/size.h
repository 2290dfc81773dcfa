/* How large a transfer function is, found without multiplying it out. */
#ifndef MNA_INSIGHT_SIZE_H
#define MNA_INSIGHT_SIZE_H

#include "cas/linear/count.h"
#include "mna/transfer.h"

typedef struct {
    TermCounts terms;
    bool by_power; /* false where the degree is too high for that, or s is not in powers alone */
    size_t nodes;  /* of the nested form's DAG */
} TransferSize;

TransferSize size_of_transfer(Context *ctx, const Transfer *transfer);

/* The sum of the counts for all powers. */
Integer size_total(Context *ctx, DensePoly counts);

#endif
