/* With the overdrive u = vgs - vth, a channel carries
 *
 *     0 when cut off,    k/2 u^2 in saturation,    k (u vds - vds^2/2) in the triode region.
 *
 * The rest of the circuit makes u, vds and id linear in one unknown for each channel. Most circuits
 * then unravel one stage at a time: some equation is linear, or is a quadratic in a single
 * combination of the unknowns, and its root goes into the others. What is left over, such as a
 * differential pair, is solved as a system if it is small. */
#include "mna/operating/square_law.h"

#include "cas/base/text.h"
#include "cas/equations/equations.h"
#include "cas/expr/derivative.h"
#include "cas/roots/coefficients.h"

enum { MOST_COUPLED = 3, MOST_ROOTS = 3 };

/* A conductance of no special value, different for each site. */
static const Expr *arbitrary(Context *ctx, size_t site, int64_t scale) {
    return expr_fraction(ctx, -(int64_t)(site * site + site + 41), scale);
}

bool square_law_needs_lambda(Context *ctx, Network *network) {
    Network trial = *network;
    trial.sites.items = sites_saved(ctx, network);
    const Expr *one = expr_integer(ctx, 1);
    bool given = false;
    for (size_t i = 0; i < trial.sites.count; i++) {
        Site *site = &trial.sites.items[i];
        const Expr *g = arbitrary(ctx, i, 10007),
                   *lambda = element_setting(site->device, SETTING_LAMBDA);
        given |= lambda && !expr_is(lambda, 0);
        if (site->kind == SITE_CHANNEL)
            site->law = site_law(ctx, site, NULL, one, g, one);
        else if (site->kind != SITE_COLLECTOR)
            site->law = site_law(ctx, site, g, one, NULL, one);
    }
    return given && network_singularity(ctx, &trial).deficiency > 0;
}

static ExprList open_channels(Context *ctx, Network *network, bool loaded) {
    ExprList unknowns = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        if (site_is_junction(site)) continue;
        const Expr *x = expr_symbol(ctx, string_printf(ctx, "id(%s)", site->name));
        site->law = site_law(ctx, site, loaded ? arbitrary(ctx, i, 1009) : NULL,
                             expr_integer(ctx, 1), loaded ? arbitrary(ctx, i, 101) : NULL, x);
        LIST_PUSH(ctx, unknowns, x);
    }
    return unknowns;
}

/* The unknowns are the drain currents, unless those cannot be chosen freely, as in series. */
ExprList square_law_open(Context *ctx, Network *network) {
    ExprList unknowns = open_channels(ctx, network, false);
    if (unknowns.count == 0 || network_singularity(ctx, network).deficiency == 0) return unknowns;
    return open_channels(ctx, network, true);
}

const Expr *square_law_equation(Context *ctx, const Network *network, const Site *channel,
                                SiteReading reading) {
    if (channel->state == STATE_CUT_OFF) return reading.current;
    const Expr *overdrive = expr_subtract(ctx, reading.gate, channel->knee);
    const Expr *u = channel->state == STATE_TRIODE ? reading.voltage : overdrive;
    const Expr *mean = expr_subtract(ctx, overdrive, expr_divide(ctx, u, expr_integer(ctx, 2)));
    const Expr *lambda = element_setting(channel->device, SETTING_LAMBDA);
    const Expr *factors[] = {channel->gain, u, mean, expr_integer(ctx, 1)};
    if (network->modulated && lambda)
        factors[3] = expr_add(ctx, factors[3], expr_multiply(ctx, lambda, reading.voltage));
    return expr_subtract(ctx, reading.current, expr_product(ctx, factors, COUNT_OF(factors)));
}

ExprList square_law_margins(Context *ctx, const Site *channel, SiteReading reading) {
    const Expr *overdrive = expr_subtract(ctx, reading.gate, channel->knee);
    const Expr *headroom = expr_subtract(ctx, reading.voltage, overdrive);
    ExprList margins = {0};
    LIST_PUSH(ctx, margins,
              channel->state == STATE_CUT_OFF ? expr_negate(ctx, overdrive) : overdrive);
    if (channel->state == STATE_SATURATION) LIST_PUSH(ctx, margins, headroom);
    if (channel->state == STATE_TRIODE) {
        LIST_PUSH(ctx, margins, expr_negate(ctx, headroom));
        LIST_PUSH(ctx, margins, reading.voltage);
    }
    for (size_t i = 0; i < margins.count; i++)
        margins.items[i] = expr_cancel(ctx, margins.items[i]);
    return margins;
}

/* A channel that is still to be solved. */
typedef struct {
    const Expr *equation;
    const Expr *depth; /* greater at the true root than at the one that squaring brings in */
} Stage;

typedef struct {
    ExprList values; /* of all the unknowns; they may hold those that are still open */
    ExprList open;
    LIST(Stage) stages;
} Unravelling;

static bool holds_open(Context *ctx, const Unravelling *u, const Expr *e) {
    e = expr_cancel(ctx, e);
    for (size_t i = 0; i < u->open.count; i++)
        if (expr_contains(ctx, e, u->open.items[i])) return true;
    return false;
}

/* Whether the roots in x are linear in the other unknowns. */
static bool is_separable(Context *ctx, const Unravelling *u, const Expr *equation, const Expr *x) {
    ExprList p = coefficients_of(ctx, equation, x);
    if (p.count < 2 || p.count > 3 || holds_open(ctx, u, coefficients_leading(p))) return false;
    if (p.count == 3) {
        const Expr *four_ac[] = {expr_integer(ctx, 4), p.items[2], p.items[0]};
        return !holds_open(
            ctx, u,
            expr_subtract(ctx, expr_raise(ctx, p.items[1], 2), expr_product(ctx, four_ac, 3)));
    }
    for (size_t i = 0; i < u->open.count; i++)
        if (holds_open(ctx, u, expr_differentiate(ctx, p.items[0], u->open.items[i]))) return false;
    return true;
}

static bool is_root(const Expr *e) {
    return e->kind == EXPR_POWER && e->args[1]->kind == EXPR_NUMBER &&
           !rational_is_integer(*e->args[1]->number);
}

/* The root of a formula is positive wherever it is real, as a symbol is. */
static const Expr *root_as_symbol(Context *ctx, const Expr *node, const void *data) {
    (void)data;
    if (!is_root(node) || !node->has_symbol) return node;
    return expr_symbol(ctx,
                       string_printf(ctx, "root(%lu)", (unsigned long)(node->hash & 0xffffffff)));
}

static Substitution substitution_of(Context *ctx, ExprList unknowns, Solution solution) {
    Substitution values = {0};
    for (size_t i = 0; i < unknowns.count; i++)
        substitution_put(ctx, &values, unknowns.items[i], solution.values[i]);
    return values;
}

static bool is_real(Context *ctx, Solution solution, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (expr_contains(ctx, solution.values[i], expr_j(ctx))) return false;
    return true;
}

/* The real solution of greatest depth. False when there is none, or no telling which it is. */
static bool choose(Context *ctx, SolutionList solutions, ExprList unknowns, const Expr *depth,
                   Substitution *chosen) {
    const Expr *best = NULL;
    for (size_t i = 0; i < solutions.count; i++) {
        if (solutions.items[i].free_count > 0) return false;
        if (!is_real(ctx, solutions.items[i], unknowns.count)) continue;
        Substitution values = substitution_of(ctx, unknowns, solutions.items[i]);
        const Expr *here = expr_substitute(ctx, depth, &values);
        int sign = 1;
        if (best) {
            const Expr *gain = expr_factor(ctx, expr_subtract(ctx, here, best));
            if (!expr_known_sign(ctx, expr_rewrite(ctx, gain, root_as_symbol, NULL), &sign))
                return false;
        }
        if (sign <= 0) continue;
        best = here;
        *chosen = values;
    }
    return best != NULL;
}

static void put_in(Context *ctx, Unravelling *u, const Substitution *found) {
    for (size_t i = 0; i < u->values.count; i++)
        u->values.items[i] = expr_cancel(ctx, expr_substitute(ctx, u->values.items[i], found));
    for (size_t i = 0; i < u->stages.count; i++) {
        Stage *stage = &u->stages.items[i];
        stage->equation = expr_cancel(ctx, expr_substitute(ctx, stage->equation, found));
        stage->depth = expr_substitute(ctx, stage->depth, found);
    }
    size_t left = 0;
    for (size_t i = 0; i < u->open.count; i++)
        if (!substitution_get(found, u->open.items[i])) u->open.items[left++] = u->open.items[i];
    u->open.count = left;
}

static bool solve_one_stage(Context *ctx, Unravelling *u) {
    for (size_t k = 0; k < u->stages.count; k++)
        for (size_t i = 0; i < u->open.count; i++) {
            Stage stage = u->stages.items[k];
            ExprList x = {&u->open.items[i], 1, 0}, equation = {&stage.equation, 1, 0};
            Substitution found;
            if (!expr_contains(ctx, stage.equation, x.items[0]) ||
                !is_separable(ctx, u, stage.equation, x.items[0]) ||
                !choose(ctx, equations_solve(ctx, equation, x), x, stage.depth, &found))
                continue;
            u->stages.items[k] = u->stages.items[--u->stages.count];
            put_in(ctx, u, &found);
            return true;
        }
    return false;
}

typedef struct {
    ExprList equations, unknowns;
    SolutionList solutions;
} Coupled;

static void solve_system(Context *ctx, void *data) {
    Coupled *coupled = data;
    coupled->solutions = equations_solve(ctx, coupled->equations, coupled->unknowns);
}

static bool solve_coupled(Context *ctx, Unravelling *u) {
    Coupled coupled = {.unknowns = u->open};
    ExprList depths = {0};
    for (size_t k = 0; k < u->stages.count; k++) {
        LIST_PUSH(ctx, coupled.equations, u->stages.items[k].equation);
        LIST_PUSH(ctx, depths, u->stages.items[k].depth);
    }
    ErrorKind error = context_try(ctx, solve_system, &coupled);
    if (error != ERROR_NONE && error != ERROR_UNSOLVABLE) fail_again(ctx);
    Substitution found;
    if (error ||
        !choose(ctx, coupled.solutions, u->open, expr_sum(ctx, depths.items, depths.count), &found))
        return false;
    put_in(ctx, u, &found);
    return true;
}

/* Rounded roots, roots of roots and crowds of roots are no better than plain numbers. */
static bool is_readable(Context *ctx, ExprList values) {
    Walk walk = expr_walk(ctx, values.items, values.count);
    size_t roots = 0;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        if (node->digits || (is_root(node) && node->args[0]->kind != EXPR_NUMBER)) return false;
        roots += is_root(node);
    }
    return roots <= MOST_ROOTS;
}

static Stage stage_of(Context *ctx, const Network *network, const Site *channel,
                      SiteReading reading) {
    const Expr *depth = reading.gate;
    if (channel->state == STATE_TRIODE) depth = expr_subtract(ctx, depth, reading.voltage);
    return (Stage){expr_cancel(ctx, square_law_equation(ctx, network, channel, reading)), depth};
}

bool square_law_solve(Context *ctx, const Network *network, ExprList unknowns,
                      const SiteReading *readings, Substitution *values) {
    Unravelling u = {0};
    for (size_t i = 0; i < unknowns.count; i++) {
        LIST_PUSH(ctx, u.values, unknowns.items[i]);
        LIST_PUSH(ctx, u.open, unknowns.items[i]);
    }
    for (size_t i = 0; i < network->sites.count; i++)
        if (!site_is_junction(&network->sites.items[i]))
            LIST_PUSH(ctx, u.stages, stage_of(ctx, network, &network->sites.items[i], readings[i]));
    size_t most_coupled = network->modulated ? 1 : MOST_COUPLED;
    while (u.open.count > 0) {
        if (!solve_one_stage(ctx, &u) && (u.open.count > most_coupled || !solve_coupled(ctx, &u)))
            return false;
        if (!network->symbolic && !is_readable(ctx, u.values)) return false;
    }
    *values = substitution_of(ctx, unknowns, (Solution){u.values.items, 0});
    return true;
}
