/* The arguments that sweeps and plots share: frequencies, threads, and an element to step. */
#ifndef IO_COMMAND_SWEEP_INPUTS_H
#define IO_COMMAND_SWEEP_INPUTS_H

#include "io/command/inputs.h"
#include "mna/sweep/frequencies.h"

/* clang-format off */
#define FREQUENCY_ARGUMENTS                                                                        \
    {ARGUMENT_REPEATED, "freq", "F,F...", "the frequencies, in hertz"},                            \
    {ARGUMENT_OPTION, "sweep", "LOW:HIGH[:POINTS]", "a range in hertz, in equal ratios; or auto"}, \
    {ARGUMENT_FLAG, "linear", NULL, "sweep in equal steps instead"},                               \
    {ARGUMENT_OPTION, "jobs", "N", "the number of threads"}
#define STEP_ARGUMENT                                                                              \
    {ARGUMENT_OPTION, "step", "NAME=VALUES",                                                       \
     "repeat for each value of an element or parameter: R1=1k,2k or R1=LOW:HIGH:POINTS"}
/* clang-format on */

/* The option `name` as LOW:HIGH, with 0 <= LOW < HIGH. False when it was not given. */
bool input_band(Context *ctx, const Call *call, const char *name, Band *band);

/* --freq or --sweep; none when neither was given, or for --sweep auto. `count` is for a sweep
 * without POINTS: see frequencies_spread(). */
Frequencies input_frequencies(Context *ctx, const Call *call, size_t count);

/* The same, or else the deck's card, or else band_of_transfer(); a note tells of the last two. */
Frequencies input_frequencies_for(Context *ctx, const Call *call, const Transfer *transfer,
                                  size_t count);

/* For those who choose the band themselves: the deck's card, if any, and a sweep of
 * `band`. Both leave a note. */
Frequencies input_card_frequencies(Context *ctx, const Call *call, const Circuit *circuit);
Frequencies input_spread(Context *ctx, const Call *call, Band band, size_t count);

/* The frequencies as values of s, with --jobs. */
Points input_points(Context *ctx, const Call *call, Frequencies frequencies);

/* The name given to --step, and its values; NULL without it. */
const char *input_step_values(Context *ctx, const Call *call, ExprList *values);

/* The circuit once for each value of --step, or just once without it. */
typedef struct {
    const char *name; /* what is stepped, or NULL */
    size_t count;
    const double *values;
    const Circuit *const *circuits; /* made linear, and bound to their values */
} Stepping;

Stepping input_stepping(Context *ctx, const Call *call);

#endif
