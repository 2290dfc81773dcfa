/* The frequencies of a sweep, and how to choose them where the user has not. */
#ifndef MNA_SWEEP_FREQUENCIES_H
#define MNA_SWEEP_FREQUENCIES_H

#include "cas/linear/sparse_lu/numeric.h"
#include "mna/transfer.h"

enum { MOST_FREQUENCIES = 1000000 };

typedef struct {
    const double *hertz;
    size_t count;
    bool logarithmic; /* whether they suit a logarithmic axis */
} Frequencies;

typedef struct {
    double low, high;
} Band;

/* `count` values from low to high, both included; with a count of 0, enough for a table. */
Frequencies frequencies_spread(Context *ctx, Band band, size_t count, bool logarithmic);

/* Those of the deck's .ac or .sp card; none where it has no such card. */
Frequencies frequencies_of_card(Context *ctx, const Defaults *defaults);

/* s = 2 pi j f for each. */
Points frequencies_as_points(Context *ctx, Frequencies frequencies);

/* Whole decades, in hertz, that hold the poles and zeros with a decade to spare on each side.
 * For a formula in s: */
Band band_of_formula(Context *ctx, const Expr *formula);
/* For a transfer function; that of a large circuit, or one with lines, is band_of_circuit(). */
Band band_of_transfer(Context *ctx, const Transfer *transfer);
/* An estimate from the values of a bound circuit's elements alone. `load` is a resistance to reckon
 * with beside the circuit's own, or 0. */
Band band_of_circuit(Context *ctx, const Circuit *circuit, double load);

#endif
