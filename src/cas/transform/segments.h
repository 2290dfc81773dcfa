/* A signal without symbols, cut at its delays. Within a segment it is the real part of
 *
 *     the sum over families of  (c_0 + c_1*x + c_2*x^2 + ...) * exp(pole*x),    x = t - start. */
#ifndef CAS_TRANSFORM_SEGMENTS_H
#define CAS_TRANSFORM_SEGMENTS_H

#include "cas/roots/ball.h"
#include "cas/transform/signal.h"

/* One number, for slow and for quick work. */
typedef struct {
    Ball ball;
    Complex number;
    double size; /* its absolute value */
} Twofold;

typedef struct {
    const Expr *rate, *frequency;
    Twofold pole;
    Twofold *coefficients;
    size_t count;
} Family;

typedef struct {
    Twofold start;
    LIST(Family) families;
} Segment;

typedef LIST(Segment) SegmentList;

/* In order of time. The first starts at 0. */
SegmentList segments_new(Precision p, const Signal *signal);

/* The value x after the start: in doubles, with an estimate of their error; and in balls,
 * without the families that are smaller than `least`. */
double segment_estimate(const Segment *segment, double x, double *error);
Ball segment_enclose(Precision p, const Segment *segment, double x, double least);

/* A bound on the size of the family at x and after; infinite unless it decays or is bounded. */
double family_bound(const Family *family, double x);

#endif
