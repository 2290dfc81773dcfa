/* Exact questions about a bound, linear circuit. An unsolvable one fails with its cause. */
#ifndef MNA_TRANSFER_H
#define MNA_TRANSFER_H

#include "cas/linear/solve.h"
#include "mna/mna.h"

/* "OUT over IN", set up for any solver, exact or floating-point. */
typedef struct {
    const Mna *mna; /* its circuit has a test source added, where one was needed */
    Question question;
    const char *label; /* "v(3)/v(1)" */
} Transfer;

/* `in` is a source, and all others are then off; or a probe, and the AC sources drive both. */
Transfer transfer_prepare(Context *ctx, const Circuit *circuit, const char *in, const char *out);
Answer transfer_solve(Context *ctx, const Transfer *transfer, Wish wish);

/* linear_solve(), with a singular system explained. */
const Answer *mna_solve(Context *ctx, const Mna *mna, const Question *questions, size_t count,
                        Wish wish);

/* The impedance between two nodes, with the independent sources off. */
Answer impedance_between(Context *ctx, const Circuit *circuit, Node a, Node b, Wish wish);
/* The same between an element's terminals, with the element taken out. */
Answer impedance_seen_by(Context *ctx, const Circuit *circuit, size_t element, Wish wish);

#endif
