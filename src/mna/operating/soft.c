/* Guessing which junctions conduct.
 *
 * They are softened by a tiny series and a huge parallel resistance, so that every choice of states
 * has a solution, and all that are then in the wrong state are turned at once. Small circuits
 * settle in a few such rounds, but large ones thrash.
 *
 * For those, an interior-point method comes first. Each junction is given both a current i > 0 and
 * a spare voltage w > 0, and Newton's method drives the products i w to 0 together:
 *
 *     w0 i + i0 w = i0 w0 + target,
 *
 * which is a resistor of w0/i0 with a source. Whichever of i and w survives tells the state. That
 * takes some tens of sparse solutions, however many junctions there are. */
#include "mna/operating/soft.h"

#include <math.h>

#include "cas/expr/evaluate.h"

static const double SOFT_RESISTANCE = 1e-5, SOFT_CONDUCTANCE = 1e-12;
static const double FIRST_CURRENT = 10, FIRST_SPARE = 1000, LAST_PRODUCT = 1e-15;
static const double STEP_SHARE = 0.99; /* of the way to the nearest i = 0 or w = 0 */

enum { BOLD_ROUNDS = 12, MOST_INTERIOR_STEPS = 100 };

double soft_number(Context *ctx, const Expr *e) {
    if (e && e->kind == EXPR_NUMBER) return rational_to_double(ctx, *e->number);
    return e ? expr_evaluate(ctx, e).re : 0;
}

const Expr *soft_formula(Context *ctx, double value) {
    return expr_number(ctx, rational_from_double(ctx, value));
}

const double *sites_estimate(Context *ctx, const Network *network) {
    VectorList outputs = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        LIST_PUSH(ctx, outputs, edge_vector(ctx, site->voltage));
        LIST_PUSH(ctx, outputs,
                  edge_vector(ctx, site_is_junction(site) ? site->current : site->gate));
    }
    progress(ctx, "estimating the operating point", 0, 0);
    return network_estimate(ctx, network, outputs);
}

/* The two laws of a softened junction meet at the knee, so that one of its states is right. */
static void soften(Context *ctx, Site *junction, DeviceState state) {
    junction_set(ctx, junction, state);
    const Expr *one = expr_integer(ctx, 1);
    if (state == STATE_ON && junction->law.row.count == 1) {
        junction->law =
            site_law(ctx, junction, one, soft_formula(ctx, -SOFT_RESISTANCE), NULL, junction->knee);
    } else if (state == STATE_OFF && !element_setting(junction->device, SETTING_ROFF)) {
        const Expr *g = soft_formula(ctx, -SOFT_CONDUCTANCE);
        junction->law =
            site_law(ctx, junction, g, one, NULL, expr_multiply(ctx, g, junction->knee));
    }
}

/* Turns the junctions that are in the wrong state, all or only the worst. False if there are none.
 */
static bool turn_junctions(Context *ctx, Network *network, const double *readings, bool all) {
    Site *worst = NULL;
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (!site_is_junction(site)) continue;
        bool on = site->state == STATE_ON;
        site->margin = on ? readings[2 * i + 1] : soft_number(ctx, site->knee) - readings[2 * i];
        if (site->margin >= 0 || site->assumed) continue;
        if (!worst || site->margin < worst->margin) worst = site;
        if (all) soften(ctx, site, on ? STATE_OFF : STATE_ON);
    }
    if (worst && !all) soften(ctx, worst, worst->state == STATE_ON ? STATE_OFF : STATE_ON);
    return worst != NULL;
}

/* Whether the states settle within so many rounds; *readings are the last, or NULL. */
static bool settle(Context *ctx, Network *network, size_t rounds, bool all,
                   const double **readings) {
    for (size_t round = 0; round < rounds; round++) {
        *readings = sites_estimate(ctx, network);
        if (!*readings || !turn_junctions(ctx, network, *readings, all)) return true;
    }
    return false;
}

/* The current leaves out that through roff, and the spare voltage counts that across ron. */
typedef struct {
    size_t site;
    double knee, ron, off_conductance;
    double current, spare;
} Pair;

typedef LIST(Pair) PairList;

static PairList interior_start(Context *ctx, const Network *network) {
    PairList pairs = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (!site_is_junction(site) || site->assumed) continue;
        double roff = soft_number(ctx, element_setting(site->device, SETTING_ROFF));
        double ron = soft_number(ctx, element_setting(site->device, SETTING_RON));
        LIST_PUSH(ctx, pairs,
                  (Pair){i, soft_number(ctx, site->knee), ron, roff > 0 ? 1 / roff : 0,
                         FIRST_CURRENT, FIRST_SPARE});
    }
    return pairs;
}

static void aim(Context *ctx, Site *junction, Pair pair, double target) {
    double r = pair.spare / pair.current + pair.ron;
    double level = pair.knee - pair.spare - target / pair.current;
    junction->law = site_law(ctx, junction, soft_formula(ctx, 1 + r * pair.off_conductance),
                             soft_formula(ctx, -r), NULL, soft_formula(ctx, level));
}

static Pair arrival(Pair pair, const double *readings) {
    double v = readings[2 * pair.site];
    pair.current = readings[2 * pair.site + 1] - pair.off_conductance * v;
    pair.spare = pair.knee + pair.ron * pair.current - v;
    return pair;
}

static double stride_keeping_sign(double stride, double from, double to) {
    return to < from ? fmin(stride, STEP_SHARE * from / (from - to)) : stride;
}

/* Moves as far towards the readings as keeps everything positive, and returns that share. */
static double interior_step(Network *network, PairList pairs, const double *readings) {
    double stride = 1;
    for (size_t k = 0; k < pairs.count; k++) {
        Pair from = pairs.items[k], to = arrival(from, readings);
        stride = stride_keeping_sign(stride, from.current, to.current);
        stride = stride_keeping_sign(stride, from.spare, to.spare);
        bool on = to.current / from.current > to.spare / from.spare;
        network->sites.items[from.site].state = on ? STATE_ON : STATE_OFF;
    }
    for (size_t k = 0; k < pairs.count; k++) {
        Pair *pair = &pairs.items[k], to = arrival(*pair, readings);
        pair->current += stride * (to.current - pair->current);
        pair->spare += stride * (to.spare - pair->spare);
    }
    return stride;
}

static void follow_interior_path(Context *ctx, Network *network) {
    PairList pairs = interior_start(ctx, network);
    double stride = 1;
    for (int round = 0; round < MOST_INTERIOR_STEPS; round++) {
        double mean = 0;
        for (size_t k = 0; k < pairs.count; k++)
            mean += pairs.items[k].current * pairs.items[k].spare / (double)pairs.count;
        if (!(mean > LAST_PRODUCT && mean < 1 / LAST_PRODUCT)) break;
        double target = mean * (stride > 0.5 ? 0.1 : 0.5); /* after a short step, aim less far */
        for (size_t k = 0; k < pairs.count; k++)
            aim(ctx, &network->sites.items[pairs.items[k].site], pairs.items[k], target);
        const double *readings = sites_estimate(ctx, network);
        if (!readings || (stride = interior_step(network, pairs, readings)) < LAST_PRODUCT) break;
    }
}

static void soften_all(Context *ctx, Network *network) {
    for (size_t i = 0; i < network->sites.count; i++)
        if (site_is_junction(&network->sites.items[i]))
            soften(ctx, &network->sites.items[i], network->sites.items[i].state);
}

const double *soft_settle(Context *ctx, Network *network) {
    const double *readings;
    soften_all(ctx, network);
    if (settle(ctx, network, BOLD_ROUNDS, true, &readings)) return readings;
    follow_interior_path(ctx, network);
    soften_all(ctx, network);
    settle(ctx, network, BOLD_ROUNDS + network->sites.count, false, &readings);
    return readings;
}
