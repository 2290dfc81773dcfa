/* The results of size, approx, sensitivity and noise as values. */
#ifndef IO_COMMAND_INSIGHT_VALUES_H
#define IO_COMMAND_INSIGHT_VALUES_H

#include "io/value.h"
#include "mna/insight/approx.h"
#include "mna/insight/features.h"
#include "mna/insight/noise.h"
#include "mna/insight/sensitivity.h"
#include "mna/insight/size.h"

const Value *insight_size_value(Context *ctx, const TransferSize *size);

/* `band` is NULL where nothing was measured. */
const Value *insight_approx_value(Context *ctx, const char *label,
                                  const Approximation *approximation, const Features *features,
                                  const Band *band);

/* `label` names the quantity, as in "v(3)/v(1)". */
const Value *insight_sensitivity_value(Context *ctx, const char *label, const Sensitivities *found);

const Value *insight_noise_formulas_value(Context *ctx, const NoiseFormulas *noise,
                                          const NoiseSetup *setup);
/* Adds the densities at these frequencies, or the noise within a band, to a record. */
void insight_put_noise_spectrum(Context *ctx, Value *record, const NoiseSetup *setup,
                                Frequencies frequencies);
void insight_put_noise_band(Context *ctx, Value *record, const NoiseSetup *setup, Band band);

#endif
