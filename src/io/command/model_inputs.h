/* The arguments that the rewrites and the operating point share. */
#ifndef IO_COMMAND_MODEL_INPUTS_H
#define IO_COMMAND_MODEL_INPUTS_H

#include "io/command/inputs.h"
#include "mna/operating/small_signal.h"

/* clang-format off */
#define ASSUME_ARGUMENT                                                                            \
    {ARGUMENT_REPEATED, "assume", "DEVICE=STATE",                                                  \
     "the state of a diode (on, off) or transistor (active, saturation, triode, cut-off)"}
/* clang-format on */

/* The circuit with its values put in, as far as --set, --keep and --names allow: see
 * circuit_with_values(). A device without a value has its default. */
const Circuit *input_valued_circuit(Context *ctx, const Call *call);

/* --model, --no-early and --assume. */
Modelling input_modelling(Context *ctx, const Call *call);

#endif
