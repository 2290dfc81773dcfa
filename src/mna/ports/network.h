/* An N-port as a table of matrices over frequency, as an analyser measures it. */
#ifndef MNA_PORTS_NETWORK_H
#define MNA_PORTS_NETWORK_H

#include "mna/ports/multiport.h"
#include "mna/sweep/frequencies.h"

typedef struct {
    ParameterKind kind;
    size_t ports;
    const Complex *z0; /* by port */
    Frequencies frequencies;
    /* By frequency, then row by row; in ohms and siemens. Not numbers where there is no matrix. */
    const Complex *cells;
} Network;

static inline const Complex *network_matrix(const Network *network, size_t point) {
    return network->cells + point * network->ports * network->ports;
}

/* Where the matrix does not exist, these two warn and name one that does; if that is so at every
 * frequency, they fail. */
Network network_of_multiport(Context *ctx, const Multiport *multiport, ParameterKind kind,
                             Frequencies frequencies, unsigned jobs);
/* As another kind, or with other reference impedances; `z0` is NULL to keep them. */
Network network_convert(Context *ctx, const Network *network, ParameterKind kind,
                        const Expr *const *z0);

/* Figures from a reflection coefficient. Total reflection or more has an infinite VSWR. */
double reflection_return_loss(Complex reflection);
double reflection_vswr(Complex reflection);

/* From a two-port's S matrix. No passive source or load can make it oscillate exactly when mu > 1;
 * or when k > 1 and |det S| < 1. A factor that rounding leaves meaningless is not a number. */
typedef struct {
    double k, mu;
} StabilityFactors;

StabilityFactors two_port_stability(const Complex *s);

#endif
