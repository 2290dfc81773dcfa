/* A first guess at the operating point, in floating point.
 *
 * Junctions are softened by a tiny series and a huge parallel resistance, so that every choice of
 * states has a solution. All that are then in the wrong state are turned at once; should that go
 * round in a circle, only the first is (Murty's rule). Each pivot is one sparse solution, and their
 * number grows about as the longest chain of junctions that depend on each other.
 *
 * Channels are replaced by their tangents (Newton's method), with limited steps. A leak across each
 * makes the problem nearly linear at first, and is then taken away by stages. */
#include "mna/operating/guess.h"

#include <math.h>

#include "cas/base/hash.h"
#include "cas/expr/evaluate.h"

static const double SOFT_RESISTANCE = 1e-6, SOFT_CONDUCTANCE = 1e-13;
static const double FIRST_LEAK = 1, LAST_LEAK = 1e-12; /* siemens */
static const double CONVERGED = 1e-9, RUNAWAY = 1e5;   /* volts */

enum { MOST_ITERATIONS = 60, MOST_STAGES = 200 };

static double number_of(Context *ctx, const Expr *e) {
    return e ? expr_evaluate(ctx, e).re : 0;
}

static const Expr *exactly(Context *ctx, double value) {
    return expr_number(ctx, rational_from_double(ctx, value));
}

/* The two laws of a softened junction meet at the knee, so that one of its states is right. */
static void soften(Context *ctx, Site *junction, DeviceState state) {
    junction_set(ctx, junction, state);
    const Expr *one = expr_integer(ctx, 1);
    if (state == STATE_ON && junction->law.row.count == 1) {
        junction->law =
            site_law(ctx, junction, one, exactly(ctx, -SOFT_RESISTANCE), NULL, junction->knee);
    } else if (state == STATE_OFF && !element_setting(junction->device, SETTING_ROFF)) {
        const Expr *g = exactly(ctx, -SOFT_CONDUCTANCE);
        junction->law =
            site_law(ctx, junction, g, one, NULL, expr_multiply(ctx, g, junction->knee));
    }
}

/* Two for each site: its voltage, and its current or, for a channel, vgs. */
static VectorList site_outputs(Context *ctx, const Network *network) {
    VectorList outputs = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        LIST_PUSH(ctx, outputs, edge_vector(ctx, site->voltage));
        LIST_PUSH(ctx, outputs,
                  edge_vector(ctx, site_is_junction(site) ? site->current : site->gate));
    }
    return outputs;
}

/* Turns up to `most` junctions that are in the wrong state. Returns a hash of the new states, or 0
 * when none was turned. */
static uint64_t turn_junctions(Context *ctx, Network *network, const double *readings,
                               size_t most) {
    uint64_t hash = 1;
    size_t turned = 0;
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (!site_is_junction(site)) continue;
        bool on = site->state == STATE_ON;
        site->margin = on ? readings[2 * i + 1] : number_of(ctx, site->knee) - readings[2 * i];
        if (site->margin < 0 && !site->assumed && turned < most) {
            soften(ctx, site, on ? STATE_OFF : STATE_ON);
            turned++;
        }
        hash = hash_mix(hash, site->state);
    }
    return turned > 0 ? hash | 1 : 0;
}

/* The last readings; NULL when there are none. It gives up quietly: exact pivoting follows. */
static const double *pivot_softly(Context *ctx, Network *network, VectorList outputs) {
    WordMap seen = {0};
    size_t most = SIZE_MAX;
    for (size_t round = 0;; round++) {
        progress(ctx, "finding the states of the diodes", 0, 0);
        const double *readings = network_estimate(ctx, network, outputs);
        uint64_t hash = readings ? turn_junctions(ctx, network, readings, most) : 0;
        if (hash == 0 || round > MOST_ITERATIONS + 8 * network->sites.count) return readings;
        if (word_map_get(&seen, hash) != NOT_FOUND) {
            if (most == 1) return readings;
            most = 1;
            seen = (WordMap){0};
        }
        word_map_put(ctx, &seen, hash, 0);
    }
}

static void reverse_channel(Site *channel) {
    Edge v = channel->voltage;
    channel->voltage = (Edge){v.minus, v.plus};
    channel->current = (Edge){channel->current.minus, channel->current.plus};
    if (channel->device->p_type)
        channel->gate.plus = v.minus;
    else
        channel->gate.minus = v.plus;
    channel->vgs -= channel->vds;
    channel->vds = -channel->vds;
    channel->reversed = !channel->reversed;
}

static DeviceState region_at(double overdrive, double vds) {
    if (overdrive <= 0) return STATE_CUT_OFF;
    return vds < overdrive ? STATE_TRIODE : STATE_SATURATION;
}

/* With u the lesser of vds and the overdrive, id = k (overdrive u - u^2/2) (1 + lambda vds). */
static void set_tangent(Context *ctx, const Network *network, Site *channel, double leak) {
    if (channel->vds < -CONVERGED) reverse_channel(channel);
    double k = number_of(ctx, channel->gain), vds = channel->vds;
    double lambda =
        network->modulated ? number_of(ctx, element_setting(channel->device, SETTING_LAMBDA)) : 0;
    double overdrive = fmax(channel->vgs - number_of(ctx, channel->knee), 0),
           u = fmin(vds, overdrive);
    if (overdrive == 0) k = 0;
    double plain = k * (overdrive - u / 2) * u, factor = 1 + lambda * vds;
    double gm = k * u * factor, gds = k * (overdrive - u) * factor + plain * lambda;
    double level = plain * factor - gm * channel->vgs - gds * vds;
    if (!channel->assumed) channel->state = region_at(overdrive, vds);
    channel->law = site_law(ctx, channel, exactly(ctx, -gds - leak), expr_integer(ctx, 1),
                            exactly(ctx, -gm), exactly(ctx, level));
}

static double step_towards(double from, double to, double most) {
    return from + fmax(-most, fmin(most, to - from));
}

/* Returns the greatest distance to the readings. `reach` shrinks to damp an oscillation. */
static double move_channels(Context *ctx, Network *network, const double *readings, double reach) {
    double distance = 0;
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (site_is_junction(site)) continue;
        double vds = readings[2 * i], vgs = readings[2 * i + 1];
        double overdrive = site->vgs - number_of(ctx, site->knee);
        distance = fmax(distance, fabs(vds - site->vds) / (1 + fabs(site->vds)));
        distance = fmax(distance, fabs(vgs - site->vgs) / (1 + fabs(site->vgs)));
        site->vgs = step_towards(site->vgs, vgs, reach * (1 + fabs(overdrive)));
        site->vds = step_towards(site->vds, vds, reach * (1 + fabs(site->vds)));
    }
    return distance;
}

static void set_tangents(Context *ctx, Network *network, double leak) {
    for (size_t i = 0; i < network->sites.count; i++)
        if (!site_is_junction(&network->sites.items[i]))
            set_tangent(ctx, network, &network->sites.items[i], leak);
}

/* Newton's method at one leak, until the steps are below `tolerance`. */
static bool converge(Context *ctx, Network *network, double leak, bool soft, double tolerance) {
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        set_tangents(ctx, network, leak);
        VectorList outputs = site_outputs(ctx, network);
        const double *readings =
            soft ? pivot_softly(ctx, network, outputs) : network_estimate(ctx, network, outputs);
        if (!readings) return false;
        if (move_channels(ctx, network, readings, 5.0 / (10 + iteration)) > tolerance) continue;
        set_tangents(ctx, network, leak);
        return true;
    }
    return false;
}

static Site *sites_saved(Context *ctx, const Network *network) {
    return COPY_ARRAY(ctx, Site, network->sites.items, network->sites.count);
}

/* A stage that fails is tried again from the last that did not, with a smaller stride. */
static bool drain_leaks(Context *ctx, Network *network) {
    const double tolerance = sqrt(CONVERGED);
    double leak = FIRST_LEAK, stride = 100;
    if (!converge(ctx, network, leak, true, tolerance)) return false;
    for (int stage = 0; stage < MOST_STAGES && leak > LAST_LEAK; stage++) {
        Site *saved = sites_saved(ctx, network);
        double next = fmax(leak / stride, LAST_LEAK);
        if (converge(ctx, network, next, true, tolerance)) {
            leak = next;
            stride = fmin(stride * stride, 100);
        } else {
            network->sites.items = saved;
            stride = sqrt(stride);
        }
    }
    return leak <= LAST_LEAK;
}

/* A current that a channel cannot carry goes through the leak, at an absurd voltage. */
static void refuse_runaway(Context *ctx, const Network *network) {
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (!site_is_junction(site) && site->vds > RUNAWAY)
            fail(ctx, ERROR_UNSOLVABLE,
                 "the circuit has no operating point: more current is forced through %s than its "
                 "gate voltage allows", site->name);
    }
}

void guess_states(Context *ctx, Network *network) {
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (site_is_junction(site))
            soften(ctx, site, site->state);
        else
            site->vgs = site->vds = number_of(ctx, site->knee) + 1;
    }
    if (network->channel_count == 0) {
        pivot_softly(ctx, network, site_outputs(ctx, network));
    } else if (!drain_leaks(ctx, network)) {
        refuse_runaway(ctx, network);
        set_tangents(ctx, network, FIRST_LEAK);
        if (network_singularity(ctx, network).deficiency > 0) network_explain(ctx, network);
        fail(ctx, ERROR_UNSOLVABLE,
             "found no operating point for the MOSFETs");
    }
    for (size_t i = 0; i < network->sites.count; i++)
        if (site_is_junction(&network->sites.items[i]))
            junction_set(ctx, &network->sites.items[i], network->sites.items[i].state);
}

bool guess_polish(Context *ctx, Network *network, bool leaking) {
    if (leaking) {
        refuse_runaway(ctx, network);
        return converge(ctx, network, LAST_LEAK, false, sqrt(CONVERGED));
    }
    Site *saved = sites_saved(ctx, network);
    set_tangents(ctx, network, 0);
    if (network_singularity(ctx, network).deficiency == 0 &&
        converge(ctx, network, 0, false, CONVERGED))
        return true;
    network->sites.items = saved;
    return false;
}
