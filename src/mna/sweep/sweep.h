/* Floating-point questions about a bound, linear circuit in which everything has a value.
 *
 * A circuit that is singular at every s fails with its cause. Where an answer does not exist at
 * some of the points, a warning names them and the reading is not a number; where it exists at
 * none, that is an error. An answer with fewer than six good digits gets a warning. */
#ifndef MNA_SWEEP_SWEEP_H
#define MNA_SWEEP_SWEEP_H

#include "cas/linear/solve.h"
#include "cas/linear/sparse_lu/numeric.h"
#include "mna/mna.h"

/* The answer to one question at each point. */
const Reading *sweep_question(Context *ctx, const Mna *mna, Question question, Points points);

/* numeric_solve() for a problem on mna->system: any drives and outputs, or the adjoint system. */
const Reading *sweep_solve(Context *ctx, const Mna *mna, const NumericProblem *problem,
                           Points points);

/* The whole of x in A(s) x = drive, or in A(s)^T x = drive. x[k] is unknown k, and x[0] is 0.
 * Fails unless all of it exists. */
const Complex *sweep_unknowns(Context *ctx, const Mna *mna, Vector drive, Complex s,
                              bool transposed);

/* The phase of each reading in degrees, without jumps of a whole turn. Where the readings have
 * slopes, these tell how many turns lie between two distant points. */
const double *sweep_phases(Context *ctx, const Reading *readings, Points points);

/* -d phase / d omega in seconds, from a reading with its slope at s = j omega. */
double reading_group_delay(Reading reading);

/* For those who judge the readings themselves. The same as sweep_question(), without a word: */
NumericSolution sweep_silently(Context *ctx, const Mna *mna, Question question, Points points);

/* The points at which one of the `width` readings does not exist. */
typedef struct {
    size_t count, first;
    const char *names; /* "0 Hz and 1 kHz" */
} Gaps;

Gaps sweep_gaps(Context *ctx, const Reading *readings, size_t width, Points points);
void sweep_warn_of_errors(Context *ctx, const Reading *readings, size_t width, Points points,
                          double negligible);
/* Fails with the reason why the circuit has no solution at s, or at any of `names`. */
_Noreturn void sweep_explain(Context *ctx, const Mna *mna, Complex s, const char *names);

/* "1.5 kHz", or "s = -1 + 2j" off the imaginary axis. */
const char *sweep_point_name(Context *ctx, Complex s);

#endif
