/* Values as they stand on a card, natively and in SPICE. */
#ifndef IO_PRINT_NETLIST_FIGURES_H
#define IO_PRINT_NETLIST_FIGURES_H

#include "cas/base/text.h"
#include "circuit/circuit.h"

/* 4.7k, 100n, 0.7. NULL unless e is a number that decimal digits can spell. */
const char *figure_of(Context *ctx, const Expr *e);
/* formula_to_string(), which fails with ERROR_LIMIT where that would be too long to write. */
const char *formula_on_card(Context *ctx, const Expr *e);
/* The .ac and .tran cards. `tran_ending` is NULL for a native netlist; in SPICE it ends the latter.
 */
void print_analysis_cards(Context *ctx, Text *out, Defaults defaults, const char *tran_ending);
/* "SIN". */
const char *waveform_keyword(WaveformKind kind);

#endif
