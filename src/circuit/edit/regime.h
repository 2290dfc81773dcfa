/* The circuit as one kind of excitation sees it. Dependent sources stay, and follow their controls
 * as draft_finish() describes. */
#ifndef CIRCUIT_EDIT_REGIME_H
#define CIRCUIT_EDIT_REGIME_H

#include "circuit/circuit.h"

/* Capacitors open, inductors shorted, and each source at its DC level. */
const Circuit *regime_dc(Context *ctx, const Circuit *circuit);

/* Each source without its DC level. At `midband`, capacitors are shorts too and inductors open. */
const Circuit *regime_ac(Context *ctx, const Circuit *circuit, bool midband);

/* Independent voltage sources shorted and current sources open, but for those named. */
const Circuit *regime_without_sources(Context *ctx, const Circuit *circuit, StringList spared);

#endif
