/* The scale of an axis: its range, where a value lies on it, and its ticks. */
#ifndef IO_DRAW_PLOT_SCALE_H
#define IO_DRAW_PLOT_SCALE_H

#include <math.h>

#include "cas/base/text.h"

enum { LABEL_DIGITS = 4 };

typedef enum {
    SCALE_LINEAR,
    SCALE_DECIBELS, /* linear, with ticks at multiples of 20 where they fit */
    SCALE_DEGREES,  /* linear, with ticks at multiples of 45 where they fit */
    SCALE_LOGARITHMIC,
    SCALE_SIGNED_LOGARITHMIC /* linear near 0, and logarithmic on both sides past the knee */
} ScaleKind;

typedef struct {
    const char *name, *unit; /* "Time" and "s"; the unit may be "" */
    ScaleKind kind;
    double low, high;
    double knee;
} Scale;

/* A scale whose range is empty, until values are included. */
static inline Scale scale_new(const char *name, const char *unit, ScaleKind kind) {
    return (Scale){name, unit, kind, INFINITY, -INFINITY, 1};
}

/* Widens the range to hold a value, if that is finite. */
void scale_include(Scale *scale, double value);
/* Widens it by a share of its length at each end. */
void scale_pad(Scale *scale, double share);
/* Widens a linear range, even an empty one or a single value, to round ends. */
void scale_round(Scale *scale);

/* 0 at the low end and 1 at the high end. */
double scale_share(const Scale *scale, double value);

typedef struct {
    double value;
    const char *label; /* NULL for a minor tick */
} Tick;

typedef struct {
    LIST(Tick) ticks;
    const char *title; /* "Time (ms)" */
} Ticks;

/* Round values, of which at most about `most` have labels. */
Ticks scale_ticks(Context *ctx, const Scale *scale, double most);

/* A number for a label, to LABEL_DIGITS and with a true minus sign: with an SI prefix, and without.
 */
const char *scale_quantity(Context *ctx, double value, const char *unit);
const char *scale_decimal(Context *ctx, double value);

#endif
