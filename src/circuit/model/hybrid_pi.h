/* Replacing diodes and transistors by linear elements. The model of a BJT is
 *
 *     base --R_b--+-----C_mu-----+------+-- collector
 *                 |              |      |
 *             R_pi, C_pi    G: gm*v_pi  R_o
 *                 |              |      |
 *                 +--------------+------+-- emitter
 *
 * and that of a MOSFET is the same without R_b and R_pi. Both polarities have the same model. */
#ifndef CIRCUIT_MODEL_HYBRID_PI_H
#define CIRCUIT_MODEL_HYBRID_PI_H

#include "circuit/bind.h"
#include "circuit/circuit.h"

typedef enum {
    PART_GM,
    PART_INPUT_RESISTANCE,
    PART_OUTPUT_RESISTANCE, /* also the resistance of a diode; one of 0 is a wire */
    PART_INPUT_CAPACITANCE,
    PART_FEEDBACK_CAPACITANCE,
    PART_BASE_RESISTANCE,
    PART_COUNT
} Part;

typedef struct {
    bool has[PART_COUNT];
    const Expr *values[PART_COUNT]; /* NULL leaves the part without a value */
    bool reversed;                  /* whether drain and source have changed places */
} SmallSignal;

/* "G_Q1", "R_pi_Q1", "C_gs_M1", "R_d_D1". */
const char *hybrid_pi_name(Context *ctx, const Element *device, Part part);

/* `models` is by element, and is read for the devices alone. */
const Circuit *hybrid_pi_apply(Context *ctx, const Circuit *circuit, const SmallSignal *models);

/* The circuit without each R_o_Q1 that has no value while G_Q1 has a number, unless the binding or
 * a formula names it. That is how a model written earlier shows that there was no Early voltage. */
const Circuit *hybrid_pi_without_unknown_ro(Context *ctx, const Circuit *circuit,
                                            const Binding *binding);

#endif
