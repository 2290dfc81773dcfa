/* The currents of the MOSFETs, in floating point, by Newton's method: each channel is replaced by
 * its tangent, the network is solved, and the points of contact move towards the result, by limited
 * steps. A leak across each channel makes the problem nearly linear at first, and is then taken
 * away by stages. At each step the junctions find their states anew (soft.c). */
#include "mna/operating/guess.h"

#include <math.h>

#include "mna/operating/soft.h"

static const double FIRST_LEAK = 1, LAST_LEAK = 1e-12; /* siemens */
static const double CONVERGED = 1e-9, RUNAWAY = 1e5;   /* volts */

enum { MOST_ITERATIONS = 60, MOST_STAGES = 200 };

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
    double k = soft_number(ctx, channel->gain), vds = channel->vds;
    double lambda =
        network->modulated ? soft_number(ctx, element_setting(channel->device, SETTING_LAMBDA)) : 0;
    double overdrive = fmax(channel->vgs - soft_number(ctx, channel->knee), 0),
           u = fmin(vds, overdrive);
    if (overdrive == 0) k = 0;
    double plain = k * (overdrive - u / 2) * u, factor = 1 + lambda * vds;
    double gm = k * u * factor, gds = k * (overdrive - u) * factor + plain * lambda;
    double level = plain * factor - gm * channel->vgs - gds * vds;
    if (!channel->assumed) channel->state = region_at(overdrive, vds);
    channel->law = site_law(ctx, channel, soft_formula(ctx, -gds - leak), expr_integer(ctx, 1),
                            soft_formula(ctx, -gm), soft_formula(ctx, level));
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
        double overdrive = site->vgs - soft_number(ctx, site->knee);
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
        const double *readings = soft ? soft_settle(ctx, network) : sites_estimate(ctx, network);
        if (!readings) return false;
        if (move_channels(ctx, network, readings, 5.0 / (10 + iteration)) > tolerance) continue;
        set_tangents(ctx, network, leak);
        return true;
    }
    return false;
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
                 "gate voltage allows",
                 site->name);
    }
}

void guess_states(Context *ctx, Network *network) {
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (!site_is_junction(site)) site->vgs = site->vds = soft_number(ctx, site->knee) + 1;
    }
    if (network->channel_count == 0) {
        soft_settle(ctx, network);
    } else if (!drain_leaks(ctx, network)) {
        refuse_runaway(ctx, network);
        set_tangents(ctx, network, FIRST_LEAK);
        if (network_singularity(ctx, network).deficiency > 0) network_explain(ctx, network);
        fail(ctx, ERROR_UNSOLVABLE, "found no operating point for the MOSFETs");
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
