/* Signals and roots between the command line and the algebra, for all operations that need them. */
#ifndef IO_COMMAND_SIGNAL_VALUES_H
#define IO_COMMAND_SIGNAL_VALUES_H

#include "cas/roots/roots.h"
#include "cas/transform/signal.h"
#include "io/command/call.h"

/* clang-format off */
#define INPUT_ARGUMENT                                                                             \
    {ARGUMENT_OPTION, "input", "SIGNAL",                                                           \
     "step (the default), impulse, ramp, sine, a formula in t or in s, or a SPICE waveform"}
#define FROM_REST_ARGUMENT                                                                         \
    {ARGUMENT_FLAG, "from-rest", NULL, "switch the DC sources on at t = 0 too"}
#define UNTIL_ARGUMENT                                                                             \
    {ARGUMENT_OPTION, "until", "TIME", "how far to sample, and to work out a signal that repeats"}
/* clang-format on */

/* The Laplace transform of an argument such as PULSE(0 5 1m); NULL where it is no waveform. */
const Expr *input_waveform(Context *ctx, const Call *call, const char *name);
/* The Laplace transform of --input. */
const Expr *input_excitation(Context *ctx, const Call *call);
/* --until, which must be positive. */
double input_until(Context *ctx, const Call *call, double otherwise);

/* A record of the formula, its initial and final value and, where it has no symbols and settles,
 * its figures. `before` is its level before t = 0, or NULL to measure from its initial value. */
Value *signal_value(Context *ctx, const Signal *signal, const char *label, const Expr *before);
/* A record with a table of `count` samples; up to sampler_span() where `until` is 0. */
Value *signal_samples_value(Context *ctx, const Signal *signal, const char *label, double until,
                            size_t count);

/* A formula that people also see in digits if it is a number, and only so if it is a long one. */
Value *readable_value(Context *ctx, const Expr *formula);

/* A list with each root as often as it counts. People see them numbered, as p1, p2... for "p". */
Value *roots_value(Context *ctx, RootList roots, const char *letter);

#endif
