/* Measuring a formula against the exact circuit, over a band. */
#ifndef MNA_INSIGHT_MEASURE_H
#define MNA_INSIGHT_MEASURE_H

#include "cas/approximate/target.h"
#include "mna/sweep/frequencies.h"

typedef LIST(Complex) ComplexList;
typedef LIST(double) HertzList;

/* Each root is listed as often as it occurs, nearest the origin first, in rad/s. */
typedef struct {
    const Expr *formula; /* in s alone and in lowest terms */
    bool rational;       /* there are no roots unless it is */
    ComplexList poles, zeros;
} Landmarks;

Landmarks landmarks_of(Context *ctx, const Expr *formula);
/* Whether every weight is rational in s, as it is in a circuit without delays. */
bool landmarks_exist(Context *ctx, const LinearSystem *system);

/* The exact circuit, with every value put in. */
typedef struct {
    Transfer transfer;
    Landmarks landmarks; /* without a formula for a circuit with delays */
    Band band;
} Yardstick;

/* Fails with the cause when the circuit has no solution, or the transfer function is zero. */
Yardstick yardstick_new(Context *ctx, Transfer numeric, Band band);

/* A few frequencies that show the shape of the response. */
HertzList yardstick_samples(Context *ctx, const Yardstick *yardstick);
/* The exact response at those of the frequencies where it exists and is not 0. */
Target yardstick_target(Context *ctx, const Yardstick *yardstick, HertzList hertz);

typedef struct {
    double error; /* the greatest |formula/exact - 1| that was found */
    double hertz; /* where */
    size_t points;
} Measurement;

/* For a formula in s alone. */
Measurement yardstick_measure(Context *ctx, const Yardstick *yardstick, const Expr *formula);

#endif
