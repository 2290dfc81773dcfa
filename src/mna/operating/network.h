/* A circuit at DC, as a linear system with one open row for each thing in it that is not linear.
 *
 * Such a thing is a site: a diode, a junction of a BJT, or the channel of a MOSFET. Its row holds
 * whatever linear law is being tried for it. A BJT is two diodes and two controlled sources, as in
 * the model of Ebers and Moll, with a reverse beta of 1:
 *
 *     ib = i_emitter + i_collector,    ic = beta i_emitter - 2 i_collector.
 *
 * Its collector junction conducts from vbe - 0.2 V on, so a saturated BJT has vce = 0.2 V. */
#ifndef MNA_OPERATING_NETWORK_H
#define MNA_OPERATING_NETWORK_H

#include "cas/linear/solve.h"
#include "circuit/model/device.h"
#include "mna/analyze.h"

typedef enum { SITE_DIODE, SITE_EMITTER, SITE_COLLECTOR, SITE_CHANNEL } SiteKind;

/* row . x = level. */
typedef struct {
    Vector row;
    const Expr *level;
} Law;

/* Voltages and currents count as positive in the direction of conduction, for both polarities. */
typedef struct {
    SiteKind kind;
    const Element *device;
    const char *name;
    uint32_t row;
    Edge voltage, current, gate;
    const Expr *knee; /* the drop of a junction; the threshold of a channel */
    const Expr *gain; /* of a junction: the device's current per unit of its own. Of a channel: k */

    DeviceState state; /* a junction is on or off; a channel is in a MOSFET's region */
    bool assumed;      /* whether the user has fixed the state */
    IndexList leaders; /* of an off junction that shares the current of others: see share.c */
    bool cannot_share; /* whether sharing has been tried in vain */
    bool reversed;     /* whether drain and source have changed places */
    double margin;     /* how far a first guess found it from its other state */
    double vgs, vds;   /* where a channel's law is a tangent, the point of contact */
    Law law;
} Site;

typedef struct {
    const Circuit *circuit;
    const Mna *mna;
    LinearSystem base; /* without the rows of the sites */
    Vector drive;
    LIST(Site) sites;     /* in the order of names; a BJT's emitter, then its collector */
    const size_t *places; /* by element of `circuit`: its index in mna->circuit */
    size_t channel_count;
    bool symbolic;  /* whether any value that matters at DC holds a symbol */
    bool modulated; /* whether drain currents have the factor 1 + lambda*vds */
} Network;

typedef LIST(Vector) VectorList;

/* BJTs start active, MOSFETs in saturation, diodes off. With `devices_only`, what cannot affect a
 * device is made harmless: nodes cut off by capacitors are grounded, loops of inductors opened. */
Network *network_new(Context *ctx, const Circuit *circuit, ProbeList probes, bool devices_only);

/* For one of the probes given to network_new(). A transistor's current is that into its collector
 * or drain. */
Vector network_probe(Context *ctx, const Network *network, Probe probe);
Vector edge_vector(Context *ctx, Edge edge);

static inline bool site_is_junction(const Site *site) {
    return site->kind != SITE_CHANNEL;
}

static inline Site *sites_saved(Context *ctx, const Network *network) {
    return COPY_ARRAY(ctx, Site, network->sites.items, network->sites.count);
}

/* voltage * v + current * i + gate * vgs = level; a NULL factor is 0. */
Law site_law(Context *ctx, const Site *site, const Expr *voltage, const Expr *current,
             const Expr *gate, const Expr *level);
/* Sets the state of a junction, with its law. */
void junction_set(Context *ctx, Site *junction, DeviceState state);

/* The system and its right-hand side under the present laws. */
LinearSystem network_system(Context *ctx, const Network *network);
Vector network_drive(Context *ctx, const Network *network);
Singularity network_singularity(Context *ctx, const Network *network);
/* Fails with the reason why the system is singular. */
_Noreturn void network_explain(Context *ctx, const Network *network);

/* Each output . x, exactly. NULL when the system is singular. */
const Expr **network_solve(Context *ctx, const Network *network, VectorList outputs, Wish wish);
/* The same in floating point. NULL unless all of them exist. */
double *network_estimate(Context *ctx, const Network *network, VectorList outputs);

#endif
