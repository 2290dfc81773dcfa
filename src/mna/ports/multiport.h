/* An N-port as a linear system that lacks N equations, and its matrices.
 *
 * The last N unknowns are the port currents, and the last N rows are empty. To find a matrix, those
 * rows are made to say "the given quantities are 1, 0, 0...", and the results are read off as its
 * first column; and so on. No matrix is computed by way of another, so each is found wherever it
 * exists. For S this is the circuit terminated in its reference impedances. */
#ifndef MNA_PORTS_MULTIPORT_H
#define MNA_PORTS_MULTIPORT_H

#include "cas/expr/matrix.h"
#include "cas/linear/solve.h"
#include "cas/linear/sparse_lu/numeric.h"
#include "mna/mna.h"
#include "mna/ports/parameters.h"

typedef struct {
    LinearSystem system;
    size_t count;
    Edge *voltages;
    const Expr **z0;
    const Mna *terminated; /* for explaining a fault of the circuit itself; may be NULL */
} Multiport;

/* Without stamps, and with so many unknowns before the port currents. */
Multiport multiport_new(Context *ctx, size_t inner_order, size_t count);
/* Fails unless z0 is a constant with a positive real part. */
void multiport_set_port(Context *ctx, Multiport *multiport, size_t port, Edge voltage,
                        const Expr *z0);
/* The unknown of a port's current; also the empty row of the same number. */
Edge multiport_current(const Multiport *multiport, size_t port);
/* Adds factor * quantity to a row. A wave counts here without its divisor 2 sqrt R. */
void multiport_stamp(Context *ctx, Multiport *multiport, Edge row, PortQuantity quantity,
                     const Expr *factor);

/* The exact matrix. One that does not exist fails, and names those that do. `form` receives the
 * least simplified of the forms of its entries. */
Matrix multiport_matrix(Context *ctx, const Multiport *multiport, ParameterKind kind, Wish wish,
                        Form *form);

/* The matrix at each point, row by row. Where it does not exist its readings are missing. */
NumericSolution multiport_sweep(Context *ctx, const Multiport *multiport, ParameterKind kind,
                                Points points);

/* The error to overlook in an entry of that kind, even in one that is 0. */
double multiport_negligible(ParameterKind kind);

/* "; S and Y do", naming the matrices that exist at s, or with s NULL, in general. */
const char *multiport_alternatives(Context *ctx, const Multiport *multiport, const Complex *s);

#endif
