/* The arguments of `plot`, as what the kinds of plot take. */
#ifndef IO_COMMAND_PLOT_INPUTS_H
#define IO_COMMAND_PLOT_INPUTS_H

#include "io/command/sweep_inputs.h"
#include "io/draw/plot/plots.h"

/* One for each formula or each OUT, and for each value of --step. */
SubjectList input_subjects(Context *ctx, const Call *call);

/* --freq or --sweep, or else the range of the deck's card, or else span_band(). */
Span input_span(Context *ctx, const Call *call, SubjectList subjects, int spare);

/* The response of each subject to a signal with this transform, and then that signal. */
WaveshapeList input_responses(Context *ctx, SubjectList subjects, const Expr *excitation);
/* Each probe of a circuit in time, and then the sources that change. */
WaveshapeList input_transients(Context *ctx, const Call *call, double *until);

/* The entries of S that --entry names, from a netlist or a Touchstone file. Without it: the
 * reflections, or else all entries of a two-port, or else the first column. */
NamedSpectrumList input_scattering(Context *ctx, const Call *call, bool reflections, Span *span);

#endif
