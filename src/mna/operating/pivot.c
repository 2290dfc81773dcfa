/* The states of the junctions are a linear complementarity problem: each has a current i >= 0 and a
 * spare voltage w >= 0, and one of the two is 0. This is the criss-cross method for it. Solve with
 * the present states, and turn the first junction whose i or w is negative. Where that would close
 * a loop of sources or leave a node floating, turn a second junction of that loop or cut with it.
 *
 *     5 V, 1k, then D1 (0.7 V, on) beside D2 (0.3 V, off):  w2 = -0.4, and turning D2 closes a
 * loop, so D1 is turned too. Then i2 = 4.7 mA and w1 = 0.4 V.
 *
 * For a passive circuit this ends at a solution, or shows that there is none. With gain it may come
 * back to states that it has seen; it then tries other junctions, and for a few of them all states.
 * A pivot costs one exact solution, so the start should be a good guess (soft.c). */
#include "mna/operating/pivot.h"

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/steps.h"

enum { MOST_SEARCHED = 10, SPARE_PIVOTS = 100 };

bool is_known_negative(Context *ctx, const Expr *e) {
    int sign;
    return expr_known_sign(ctx, e, &sign) && sign < 0;
}

const Expr *junction_margin(Context *ctx, const Site *junction, const Expr *voltage,
                            const Expr *current) {
    if (junction_conducts(junction)) return current;
    return expr_cancel(ctx, expr_subtract(ctx, junction->knee, voltage));
}

void junction_turn(Context *ctx, Network *network, size_t index) {
    Site *junction = &network->sites.items[index];
    junction->cannot_share |= junction->leaders.count > 0;
    junction_set(ctx, junction, junction_conducts(junction) ? STATE_OFF : STATE_ON);
    for (size_t i = 0; i < network->sites.count; i++) {
        Site *site = &network->sites.items[i];
        for (size_t k = 0; k < site->leaders.count; k++)
            if (site->leaders.items[k] == index) junction_set(ctx, site, STATE_OFF);
    }
}

static bool is_free(const Site *site) {
    return site_is_junction(site) && !site->assumed;
}

static int compare_margins(const void *a, const void *b, const void *data) {
    const Site *sites = data;
    double x = sites[*(const size_t *)a].margin, y = sites[*(const size_t *)b].margin;
    return (x > y) - (x < y);
}

/* The junctions that have a part in a singularity. */
static IndexList suspects(Context *ctx, const Network *network, Singularity singularity) {
    IndexList found = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (is_free(site) && singularity.tied_row[site->row]) LIST_PUSH(ctx, found, i);
    }
    return found;
}

static void sites_restore(Network *network, const Site *saved) {
    for (size_t i = 0; i < network->sites.count; i++) network->sites.items[i] = saved[i];
}

/* Whether turning the junction can fix an unknown that is free. */
static bool may_help(const Site *site, const bool *free_column) {
    if (junction_conducts(site)) return free_column[site->row];
    Edge v = site->voltage;
    return (v.plus && free_column[v.plus]) || (v.minus && free_column[v.minus]);
}

bool pivot_to_regular(Context *ctx, Network *network) {
    Singularity now = network_singularity(ctx, network);
    while (now.deficiency > 0) {
        IndexList candidates = suspects(ctx, network, now);
        /* Those nearest to their other state go first. */
        sort(ctx, candidates.items, candidates.count, sizeof(size_t), compare_margins,
             network->sites.items);
        size_t before = now.deficiency;
        for (size_t k = 0; k < candidates.count && now.deficiency > 0; k++) {
            Site *site = &network->sites.items[candidates.items[k]], saved = *site;
            if (!now.tied_row[site->row] || !may_help(site, now.free_column)) continue;
            progress(ctx, "finding the states of the diodes", 0, 0);
            junction_turn(ctx, network, candidates.items[k]);
            Singularity next = network_singularity(ctx, network);
            if (next.deficiency < now.deficiency)
                now = next;
            else
                *site = saved;
        }
        if (now.deficiency == before) return false;
    }
    return true;
}

/* By site, NULL for a channel; NULL altogether when the system is singular. */
static const Expr **margins_now(Context *ctx, const Network *network) {
    VectorList outputs = {0};
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        LIST_PUSH(ctx, outputs,
                  edge_vector(ctx, junction_conducts(site) ? site->current : site->voltage));
    }
    const Expr **values = network_solve(ctx, network, outputs, (Wish){FORM_FACTORED, false});
    for (size_t i = 0; values && i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        values[i] =
            site_is_junction(site) ? junction_margin(ctx, site, values[i], values[i]) : NULL;
    }
    return values;
}

static IndexList wrong_junctions(Context *ctx, const Network *network, const Expr **margins) {
    IndexList wrong = {0};
    for (size_t i = 0; i < network->sites.count; i++)
        if (is_free(&network->sites.items[i]) && is_known_negative(ctx, margins[i]))
            LIST_PUSH(ctx, wrong, i);
    return wrong;
}

typedef struct {
    Network *network;
    const Expr **margins;
    WordMap seen;
} Pivoting;

static uint64_t states_hash(const Network *network) {
    uint64_t hash = 0;
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        hash = hash_mix(hash_mix(hash_mix(hash, site->state), site->leaders.count),
                        site->cannot_share);
    }
    return hash;
}

/* Takes the present states if they are new and regular, and `partner`, if any, is right in them. */
static bool accept(Context *ctx, Pivoting *pivoting, size_t partner) {
    uint64_t hash = states_hash(pivoting->network);
    if (word_map_get(&pivoting->seen, hash) != NOT_FOUND) return false;
    const Expr **margins = margins_now(ctx, pivoting->network);
    if (!margins || (partner != NOT_FOUND && is_known_negative(ctx, margins[partner])))
        return false;
    word_map_put(ctx, &pivoting->seen, hash, 0);
    pivoting->margins = margins;
    return true;
}

static bool pivot_on(Context *ctx, Pivoting *pivoting, size_t index) {
    Network *network = pivoting->network;
    const Site *before = sites_saved(ctx, network);
    junction_turn(ctx, network, index);
    Singularity singularity = network_singularity(ctx, network);
    if (singularity.deficiency == 0 && accept(ctx, pivoting, NOT_FOUND)) return true;
    IndexList partners =
        singularity.deficiency > 0 ? suspects(ctx, network, singularity) : (IndexList){0};
    const Site *turned = sites_saved(ctx, network);
    for (size_t k = 0; k < partners.count; k++) {
        if (partners.items[k] == index) continue;
        junction_turn(ctx, network, partners.items[k]);
        if (accept(ctx, pivoting, partners.items[k])) return true;
        sites_restore(network, turned);
    }
    sites_restore(network, before);
    return false;
}

/* Lets the junctions of transistors, or else the diodes, share currents where they can. */
static bool start_sharing(Context *ctx, Pivoting *pivoting, bool diodes) {
    Network *network = pivoting->network;
    const Site *before = sites_saved(ctx, network);
    bool shared = false;
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (!site_is_junction(site) || (site->kind == SITE_DIODE) != diodes) continue;
        if (!site->assumed && !junction_conducts(site) && !site->cannot_share &&
            expr_is(pivoting->margins[i], 0))
            shared |= junction_share(ctx, network, i);
    }
    if (!shared || accept(ctx, pivoting, NOT_FOUND)) return shared;
    sites_restore(network, before);
    return false;
}

/* Returns the junctions that are still wrong. */
static IndexList criss_cross(Context *ctx, Pivoting *pivoting) {
    Network *network = pivoting->network;
    for (size_t round = 0;; round++) {
        progress(ctx, "finding the states of the diodes", 0, 0);
        if (start_sharing(ctx, pivoting, false)) continue;
        IndexList wrong = wrong_junctions(ctx, network, pivoting->margins);
        if (wrong.count == 0 && start_sharing(ctx, pivoting, true)) continue;
        if (round > SPARE_PIVOTS + 8 * network->sites.count) return wrong;
        size_t k = 0;
        while (k < wrong.count && !pivot_on(ctx, pivoting, wrong.items[k])) k++;
        if (k == wrong.count) return wrong;
        const Site *site = &network->sites.items[wrong.items[k]];
        step(ctx, NULL,
             junction_conducts(site) ? "Turn on %s, which has more than its drop"
                                     : "Turn off %s, whose current is negative",
             site->name);
    }
}

static IndexList free_junctions(Context *ctx, const Network *network) {
    IndexList found = {0};
    for (size_t i = 0; i < network->sites.count; i++)
        if (is_free(&network->sites.items[i])) LIST_PUSH(ctx, found, i);
    return found;
}

/* Tries every choice of states, and leaves them as they were when none is right. */
static bool search(Context *ctx, Pivoting *pivoting, IndexList junctions) {
    Network *network = pivoting->network;
    const Site *before = sites_saved(ctx, network);
    for (size_t choice = 0; choice < (size_t)1 << junctions.count; choice++) {
        progress(ctx, "trying the states of the diodes", choice, (size_t)1 << junctions.count);
        for (size_t k = 0; k < junctions.count; k++)
            junction_set(ctx, &network->sites.items[junctions.items[k]],
                         choice >> k & 1 ? STATE_ON : STATE_OFF);
        pivoting->margins = margins_now(ctx, network);
        if (pivoting->margins && wrong_junctions(ctx, network, pivoting->margins).count == 0)
            return true;
    }
    sites_restore(network, before);
    return false;
}

static _Noreturn void refuse(Context *ctx, const Site *site, bool searched) {
    fail(ctx, ERROR_UNSOLVABLE, "%s: %s %s%s",
         searched ? "the circuit has no operating point" : "found no operating point", site->name,
         junction_conducts(site) ? "would carry a reverse current, and cannot be off"
                                 : "would have more than its drop, and nothing limits its current",
         searched ? "" : "; if there is one, --assume can point to it");
}

void pivot_to_consistent(Context *ctx, Network *network) {
    Pivoting pivoting = {.network = network};
    bool regular = pivot_to_regular(ctx, network) && accept(ctx, &pivoting, NOT_FOUND);
    IndexList wrong = regular ? criss_cross(ctx, &pivoting) : (IndexList){0};
    if (regular && wrong.count == 0) return;
    IndexList junctions = free_junctions(ctx, network);
    bool few = junctions.count <= MOST_SEARCHED;
    if (few && search(ctx, &pivoting, junctions)) {
        pivoting.seen = (WordMap){0};
        wrong = criss_cross(ctx, &pivoting);
        if (wrong.count == 0) return;
    } else if (!regular) {
        network_explain(ctx, network);
    }
    refuse(ctx, &network->sites.items[wrong.items[0]], few);
}
