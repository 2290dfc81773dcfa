/* A circuit in which every element's value can be varied alone. */
#ifndef MNA_INSIGHT_VARIATION_H
#define MNA_INSIGHT_VARIATION_H

#include "mna/insight/nominal.h"

typedef struct {
    const Circuit *circuit; /* each value is a symbol of its own, or a multiple of one */
    ExprList symbols;       /* in the order of the elements' names */
    StringList names;       /* by symbol */
    ExprList tolerances;    /* by symbol; NULL for none */
    Substitution stand_as;  /* takes the symbols to what the binding asks for */
    Substitution values;    /* takes them to their values */
    bool numeric;           /* whether they all stand as numbers */
    bool valued;            /* whether they all have values */
} Variation;

/* For a linear circuit that is not bound. An element whose value is 0 has no relative change, and
 * is left out. A line has two symbols, for its impedance and its delay. */
Variation variation_new(Context *ctx, const Circuit *circuit, const Binding *binding);

#endif
