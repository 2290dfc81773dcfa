/* The results of sweeps as values: one shape for programs, and tables for people. */
#ifndef IO_COMMAND_SWEEP_VALUES_H
#define IO_COMMAND_SWEEP_VALUES_H

#include "io/touchstone/touchstone.h"
#include "io/value.h"
#include "mna/sweep/phasors.h"

/* Adds a number to a record; the label and the unit may be NULL. */
void row_put(Context *ctx, Value *row, const char *key, double number, const char *label,
             const char *unit);

typedef enum { AMPLITUDE_PEAK, AMPLITUDE_RMS } Amplitude;

/* The record of analysis_value(), with the complex power that each element takes in. */
Value *phasor_numbers_value(Context *ctx, const SteadyState *state, const Reading *readings,
                            Amplitude amplitude);
Value *phasor_formulas_value(Context *ctx, const SteadyState *state, const Answer *answers,
                             Wish wish, Amplitude amplitude);

/* Adds a row for each frequency. The readings have slopes. `step` starts each row, unless NULL. */
void response_append(Context *ctx, Value *table, const Value *step, Frequencies frequencies,
                     const Reading *readings);

/* The matrix at each frequency; with S also return loss, VSWR, and for two ports stability. */
Value *network_value(Context *ctx, const Network *network, Notation notation);
/* The same as one table, with a row for each frequency. */
Value *network_table(Context *ctx, const Network *network, Notation notation);

#endif
