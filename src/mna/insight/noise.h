/* Noise: independent white sources in the elements, each heard at the output through the circuit.
 * Densities are one-sided, per hertz. */
#ifndef MNA_INSIGHT_NOISE_H
#define MNA_INSIGHT_NOISE_H

#include "circuit/bind.h"
#include "mna/sweep/frequencies.h"

typedef struct {
    const Circuit *written; /* with its diodes and transistors */
    Binding as_given;       /* fits that */
    const Circuit *linear;  /* with their models, and bound */
    const char *out, *in;   /* `in` may be NULL */
    StringList noiseless;
    const Expr *temperature; /* or NULL */
    bool numbers;            /* whether the constants must be numbers, even without that */
} NoiseQuestion;

typedef struct {
    const char *name;    /* "R1", or "Q1.collector" */
    size_t element;      /* the noise is a current beside this element's own */
    const Expr *density; /* of that current */
} NoiseSource;

typedef LIST(NoiseSource) NoiseSourceList;

/* In the order of the elements' names. */
NoiseSourceList noise_sources(Context *ctx, const NoiseQuestion *question);

typedef struct {
    Transfer transfer;              /* has a drive only where `referred` */
    bool referred;                  /* to an input */
    const char *out_unit, *in_unit; /* "V" or "A" */
    NoiseSourceList sources;
    const Vector *drives; /* by source: a current of 1 */
    size_t direct;        /* the source whose current the output reads directly too, or NOT_FOUND */
} NoiseSetup;

NoiseSetup noise_prepare(Context *ctx, const NoiseQuestion *question);

typedef struct {
    const Expr *density, *input_density; /* in f; the second may be NULL */
    const Expr *total;                   /* over all frequencies, or NULL */
    const char *why_no_total;
    const Expr **densities, **totals; /* by source; a total may be NULL */
} NoiseFormulas;

NoiseFormulas noise_formulas(Context *ctx, const NoiseSetup *setup);

/* These give one number for each source at the output, then their sum, and then that sum referred
 * to the input (0 without one): densities for each frequency in turn, or integrals. */
enum { NOISE_SUM, NOISE_AT_INPUT, NOISE_EXTRA_COUNT };
const double *noise_densities(Context *ctx, const NoiseSetup *setup, Frequencies frequencies);
/* An integral at the input is infinite where the gain has a zero in the band. */
const double *noise_integrals(Context *ctx, const NoiseSetup *setup, Band band);

#endif
