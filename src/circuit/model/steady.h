/* What sources and other elements are at DC, and what is left of a source without that part. */
#ifndef CIRCUIT_MODEL_STEADY_H
#define CIRCUIT_MODEL_STEADY_H

#include "circuit/element.h"

/* The limit of a formula as s goes to 0; NULL where it is infinite. */
const Expr *value_at_dc(Context *ctx, const Expr *value);

/* The DC level of an independent source: its value or name, or the level at which its waveform
 * rests. It is 0 for an AC source, and for a step or signal, which start at t = 0. */
const Expr *source_dc_level(Context *ctx, const Element *source);

/* Whether it has a part besides that level. An unmarked source without a value has both. */
bool source_varies(Context *ctx, const Element *source);

/* The source with its DC level taken away; one that does not vary is left with the value 0. */
Element source_without_dc(Context *ctx, const Element *source);

/* What a linear element with a value in s, or one that stores energy, is at DC. */
typedef enum { STEADY_SAME, STEADY_OPEN, STEADY_SHORT } Steady;

/* Under STEADY_SAME, *element is left as its DC version: a source at its level, a value at s = 0,
 * a line as a transformer of ratio 1 under its old name. Fails for an infinite gain. */
Steady element_at_dc(Context *ctx, Element *element);

#endif
