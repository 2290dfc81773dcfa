/* Arguments that are written as a source is in a netlist, after its nodes. */
#ifndef IO_COMMAND_SOURCE_INPUTS_H
#define IO_COMMAND_SOURCE_INPUTS_H

#include "circuit/circuit.h"

/* Whether the text starts with DC, AC or STEP. */
bool text_has_source_keyword(Context *ctx, const char *text);
/* SIN, PULSE, PWL or EXP. sin and exp are functions too, so a formula is no waveform. */
bool text_is_waveform(Context *ctx, const char *text);

/* A circuit whose first element is such a source. */
const Circuit *source_from_text(Context *ctx, const char *text);

#endif
