/* Design equations: the values that make a circuit meet given conditions. */
#ifndef MNA_DESIGN_DESIGN_H
#define MNA_DESIGN_DESIGN_H

#include "circuit/bind.h"
#include "mna/analyze.h"

typedef struct {
    StringList wanted; /* elements, parameters or symbols */
    /* Each is to be 0. They may use the names of elements and parameters, and for a voltage or
     * current the symbol whose name is the label of one of the `probes`. */
    ExprList conditions;
    ProbeList probes;
    ExprList poles; /* a complex one brings its conjugate */
    StringList assumptions;
    Binding binding; /* only its assignments count */
} Specification;

typedef struct {
    const Expr *const *values; /* in the order of `wanted` */
    StringList negative;       /* the R, L and C that it makes negative */
} Design;

typedef LIST(Design) DesignList;

/* Every real solution, those without negative elements first. The conditions are on the operating
 * point if the circuit has a diode or transistor, or only DC sources and no condition holds s.
 * Otherwise they are on what `analyze` gives, and must hold for every s.
 *
 * Fails with ERROR_UNSOLVABLE when there is no solution, or too few conditions to fix one. */
DesignList design_solve(Context *ctx, const Circuit *circuit, const Specification *specification);

#endif
