/* How far a loop is from instability, and how wide a band a system passes. The systems have no
 * symbols. Frequencies are in rad/s. */
#ifndef CAS_SYSTEM_MARGINS_H
#define CAS_SYSTEM_MARGINS_H

#include "cas/system/stability.h"

typedef struct {
    double frequency; /* may be 0 or INFINITY */
    double margin;
} Crossover;

typedef LIST(Crossover) CrossoverList;

typedef struct {
    /* Where |L| = 1, ascending, with phase margins in degrees, above -180 and up to 180. */
    CrossoverList gain_crossovers;
    /* Where L is real and negative, ascending, with gain margins in dB. A delay makes them endless;
     * those that may have the least margin are here. */
    CrossoverList phase_crossovers;
    /* Of each list, the one whose margin is nearest to 0; {NAN, INFINITY} when it is empty. */
    Crossover phase_margin, gain_margin;
    Stability closed_loop; /* under negative unity feedback; the margins alone do not tell */
    double delay_margin;   /* the further delay, in seconds, that ends its stability; else NAN */
} Margins;

/* For the loop gain L. It records steps. */
Margins margins_find(Context *ctx, System loop);

/* The frequencies between which the power gain stays above half of that at a reference: at DC; or
 * if nothing passes there, at infinity; or if nothing passes there either, at the peak. */
typedef struct {
    double low, high; /* may be 0 and INFINITY; NAN when the reference gain is not finite */
    double gain;      /* at the reference */
} Passband;

Passband passband_find(Context *ctx, System system);
/* That of L/(1 + L), for a loop that is stable when closed. */
Passband passband_of_closed_loop(Context *ctx, System loop);

#endif
