/* A circuit seen both ways at once: in symbols, and with the values that those have. */
#ifndef MNA_INSIGHT_NOMINAL_H
#define MNA_INSIGHT_NOMINAL_H

#include "cas/expr/walk.h"
#include "circuit/bind.h"

typedef struct {
    const Circuit *symbolic, *numeric; /* bound, with the same elements in the same order */
    Substitution values;               /* for the symbols of the first */
    bool complete;                     /* whether each of those has a number */
} Nominal;

/* For a linear circuit that is not bound. What the binding sets gets that value, but stays a
 * symbol. An element whose value depends on s stands as that value. */
Nominal nominal_new(Context *ctx, const Circuit *circuit, const Binding *binding);

/* The elements whose values shape a transfer function: all that have one, but for the sources. */
bool nominal_has_figure(const Element *element);

#endif
