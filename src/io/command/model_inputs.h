/* The arguments that the operations on diodes and transistors share. */
#ifndef IO_COMMAND_MODEL_INPUTS_H
#define IO_COMMAND_MODEL_INPUTS_H

#include "io/command/inputs.h"
#include "mna/operating/small_signal.h"

/* clang-format off */
#define ASSUME_ARGUMENT                                                                            \
    {ARGUMENT_REPEATED, "assume", "DEVICE=STATE",                                                  \
     "the state of a diode (on, off) or transistor (active, saturation, triode, cut-off)"}
/* clang-format on */

/* --model, --no-early and --assume. */
Modelling input_modelling(Context *ctx, const Call *call);

#endif
