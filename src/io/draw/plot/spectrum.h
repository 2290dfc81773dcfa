/* Frequency responses, sampled closely enough to be drawn with straight lines. */
#ifndef IO_DRAW_PLOT_SPECTRUM_H
#define IO_DRAW_PLOT_SPECTRUM_H

#include "io/draw/plot/figure.h"
#include "io/draw/plot/subject.h"
#include "mna/ports/network.h"

/* The frequencies of a plot. */
typedef struct {
    Frequencies grid;
    bool fixed;   /* whether they are all that is wanted, or only the start */
    bool angular; /* whether they are shown in rad/s */
    unsigned jobs;
} Span;

typedef struct {
    double hertz;
    Complex value;
    Complex slope; /* d ln H / d ln f; not a number where unknown */
    double phase;  /* in degrees, without jumps of a turn; not a number where the value is 0 */
    bool extreme;  /* near a pole or zero on the axis, and so no guide to a range */
} Tone;

/* Ascending, and without the frequencies at which there is no value. */
typedef LIST(Tone) Spectrum;

/* A curve against frequency must be smooth; one in the plane must also take short steps. */
typedef enum { DRAWN_AGAINST_FREQUENCY, DRAWN_IN_PLANE } Drawn;

Spectrum spectrum_of_subject(Context *ctx, Subject *subject, const Span *span, Drawn drawn);
/* One for each entry of the S matrix, row by row. */
const Spectrum *spectra_of_multiport(Context *ctx, const Multiport *multiport, const Span *span);
const Spectrum *spectra_of_network(Context *ctx, const Network *network);
/* One frequency, without a word if there is no value. The phase is not set. */
Tone subject_tone(Context *ctx, const Subject *subject, double hertz);

/* The columns of spectrum_record(). */
#define SPECTRUM_COLUMNS "frequency,re,im,magnitude_db,phase_deg"
void spectrum_record(Context *ctx, Figure *figure, const char *name, Spectrum spectrum);

static inline double tone_decibels(Tone tone) {
    return 20 * log10(complex_abs(tone.value));
}

/* In span.c. A grid to start from. */
Frequencies span_grid(Context *ctx, Band band, bool logarithmic);
/* Whole decades of the unit shown, with `spare` of them on each side of what happens. */
Band span_band(Context *ctx, SubjectList subjects, bool angular, int spare);
Scale span_scale(const Span *span);
/* A frequency in the unit shown, as a number and as words. */
double span_place(const Span *span, double hertz);
const char *span_words(Context *ctx, const Span *span, double hertz);
const char *span_words_to(Context *ctx, const Span *span, double hertz, unsigned digits);

#endif
