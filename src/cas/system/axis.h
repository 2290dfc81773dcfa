/* A system without symbols along the imaginary axis, s = j*w. For the files of this folder. */
#ifndef CAS_SYSTEM_AXIS_H
#define CAS_SYSTEM_AXIS_H

#include "cas/roots/real.h"
#include "cas/system/system.h"

/* The exact parts are polynomials in x = w^2, and leave the delay out:
 *
 *     N/D = (real + j*w*imaginary)/below,      |N/D|^2 = above/below. */
typedef struct {
    const Expr *x, *above, *below, *real, *imaginary;
    ZerosAndPoles roots;
    double log_gain, delay;
    bool negative; /* the sign of roots.gain */
    int excess;    /* poles less zeros */
} Axis;

Axis axis_new(Context *ctx, System system);

/* The roots x > 0 of a polynomial in axis->x, ascending; none for the polynomial 0. */
RealRootList axis_roots(Context *ctx, const Axis *axis, const Expr *polynomial);
double axis_frequency(const RealRoot *root);
/* A polynomial that vanishes where the magnitude is stationary. */
const Expr *axis_magnitude_slope(Context *ctx, const Axis *axis);

/* The natural logarithm of the magnitude, for w from 0 to INFINITY. */
double axis_log_magnitude(const Axis *axis, double w);
/* In radians, with the delay. It is continuous but at roots on the axis; there it is the limit from
 * the side on which `near` lies. */
double axis_phase(const Axis *axis, double w, double near);

#endif
