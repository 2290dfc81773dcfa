/* Turning the conditions on a circuit into polynomial equations. */
#ifndef MNA_DESIGN_CONDITIONS_H
#define MNA_DESIGN_CONDITIONS_H

#include "mna/design/design.h"
#include "mna/operating/operating.h"

/* A specification with every value put in but those wanted. */
typedef struct {
    const Circuit *circuit;
    ExprList unknowns, conditions, poles;
    ProbeList probes;
} Problem;

typedef struct {
    ExprList equations, nonzero;
    ExprList inner_unknowns; /* drain currents, to be found with the others */
    OperatingPoint point;    /* at DC: the states that a solution must respect */
} Equations;

Problem problem_new(Context *ctx, const Circuit *circuit, const Specification *specification);

/* `assumptions` give the states of devices. */
Equations problem_equations(Context *ctx, const Problem *problem, StringList assumptions);

#endif
