/* Every voltage and current of a bound, linear circuit, in s. */
#ifndef MNA_ANALYZE_H
#define MNA_ANALYZE_H

#include "cas/linear/solve.h"
#include "mna/mna.h"

/* The node voltages, then the voltage and the current of each element that has them, all in the
 * order of names. */
typedef LIST(Probe) ProbeList;
ProbeList analysis_probes(Context *ctx, const Circuit *circuit);

/* Whether any source is a signal, or any element has an initial condition. */
bool analysis_is_transient(Context *ctx, const Circuit *circuit);

/* The right-hand side: that of the transient if there is one. Otherwise each source is a constant:
 * its AC level where it has one, else its value. */
Vector analysis_drive(Context *ctx, const Mna *mna);

/* One answer for each probe, under analysis_drive(). */
const Answer *analysis_solve(Context *ctx, const Circuit *circuit, ProbeList probes, Wish wish);

#endif
