/* Floating-point answers about a linear system, at many values of s. This is the one door to the
 * sparse LU solver. The answers are the same, bit for bit, for any number of threads. */
#ifndef CAS_LINEAR_SPARSE_LU_NUMERIC_H
#define CAS_LINEAR_SPARSE_LU_NUMERIC_H

#include <float.h>
#include <math.h>

#include "cas/linear/system.h"
#include "cas/number/complex.h"

/* The values of s, and how to work through them. */
typedef struct {
    const Complex *s;
    size_t count;
    unsigned jobs; /* threads; 0 to let the solver choose */
    bool slopes;   /* whether derivatives by s are wanted */
} Points;

/* With x the solution of A x = drive, asks for output . x, for every drive and every output. */
typedef struct {
    const LinearSystem *system;
    const Vector *drives, *outputs; /* without outputs, each of the unknowns 1 .. order is one */
    size_t drive_count, output_count;
    bool transposed;   /* A^T x = drive: the adjoint system, without conjugation */
    double negligible; /* an error this small is acceptable even in a value of 0 */
} NumericProblem;

typedef struct {
    Complex value; /* not a number where the equations do not determine it */
    Complex slope; /* d value / ds, where wanted */
    double error;  /* an estimate of the absolute error; a part smaller than this is given as 0 */
} Reading;

typedef struct {
    Reading *readings;  /* by point, then by drive, then by output */
    bool near_singular; /* whether A was singular to double precision at some point */
} NumericSolution;

/* Fails with ERROR_INPUT, naming them, when a weight holds symbols other than s. */
NumericSolution numeric_solve(Context *ctx, const NumericProblem *problem, Points points);

/* A reading in which a part that is lost in the error, in rounding or in underflow is zero. */
static inline Reading reading_new(Complex value, double error) {
    double lost =
        error + 8 * DBL_EPSILON * fmin(fabs(value.re) + fabs(value.im), DBL_MAX) + DBL_MIN;
    if (fabs(value.re) < lost) value.re = 0;
    if (fabs(value.im) < lost) value.im = 0;
    return (Reading){.value = value, .error = error};
}

static inline Reading reading_missing(void) {
    return (Reading){{NAN, NAN}, {NAN, NAN}, INFINITY};
}

static inline bool reading_exists(Reading reading) {
    return isfinite(reading.value.re) && isfinite(reading.value.im);
}

#endif
