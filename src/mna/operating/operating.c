/* The way to the operating point depends on what the circuit holds:
 *
 *                        numbers                             symbols
 *     junctions only     guess, then pivot exactly           pivot exactly, where signs are known
 *     with MOSFETs       the same, then a closed form        a closed form, changing the regions
 *                        if there is one, else Newton's      that it shows to be wrong
 */
#include "mna/operating/operating.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "mna/operating/describe.h"
#include "mna/operating/guess.h"
#include "mna/operating/pivot.h"

enum { FLOATING_DIGITS = 12, LEAKING_DIGITS = 6, MOST_CHANNELS_EXACT = 16, MOST_POLISHINGS = 8 };

/* Readings: those of the probes, then the voltage, current and gate voltage of each site. */
typedef struct {
    Network *network;
    const OperatingQuestion *question;
    const Expr **values;
    OperatingPoint point;
} Work;

static size_t reading_count(const Work *work) {
    return work->question->probes.count + 3 * work->network->sites.count;
}

static SiteReading *site_readings(Context *ctx, const Work *work) {
    SiteReading *readings = NEW_ARRAY(ctx, SiteReading, work->network->sites.count);
    const Expr **values = work->values + work->question->probes.count;
    for (size_t i = 0; i < work->network->sites.count; i++)
        readings[i] = (SiteReading){values[3 * i], values[3 * i + 1], values[3 * i + 2]};
    return readings;
}

static VectorList all_outputs(Context *ctx, const Work *work) {
    VectorList outputs = {0};
    for (size_t i = 0; i < work->question->probes.count; i++)
        LIST_PUSH(ctx, outputs, network_probe(ctx, work->network, work->question->probes.items[i]));
    for (size_t i = 0; i < work->network->sites.count; i++) {
        const Site *site = &work->network->sites.items[i];
        LIST_PUSH(ctx, outputs, edge_vector(ctx, site->voltage));
        LIST_PUSH(ctx, outputs, edge_vector(ctx, site->current));
        LIST_PUSH(ctx, outputs,
                  site_is_junction(site) ? (Vector){0} : edge_vector(ctx, site->gate));
    }
    return outputs;
}

static void read_exactly(Context *ctx, Work *work, Wish wish) {
    work->values = network_solve(ctx, work->network, all_outputs(ctx, work), wish);
    if (!work->values) network_explain(ctx, work->network);
}

static void read_rounded(Context *ctx, Work *work, unsigned digits) {
    const double *numbers = network_estimate(ctx, work->network, all_outputs(ctx, work));
    if (!numbers && network_singularity(ctx, work->network).deficiency > 0)
        network_explain(ctx, work->network);
    if (!numbers) fail(ctx, ERROR_UNSOLVABLE, "the values lie too far apart for floating point");
    work->values = NEW_ARRAY(ctx, const Expr *, reading_count(work) + 1);
    for (size_t i = 0; i < reading_count(work); i++)
        work->values[i] = expr_rounded(ctx, rational_from_double(ctx, numbers[i]), digits);
}

/* An assumption may be the user's way of saying that a source is negative. */
static bool holds_source_symbol(Context *ctx, const Network *network, const Expr *margin) {
    for (size_t i = 0; margin->has_symbol && i < network->drive.count; i++) {
        ExprList symbols = expr_symbols(ctx, network->drive.items[i].weight);
        for (size_t k = 0; k < symbols.count; k++)
            if (expr_contains(ctx, margin, symbols.items[k])) return true;
    }
    return false;
}

/* The first site, assumed or not as asked, that is known to be in the wrong state; *which tells
 * which of its margins is negative. */
static Site *wrong_site(Context *ctx, const Work *work, bool assumed, size_t *which) {
    const SiteReading *readings = site_readings(ctx, work);
    for (size_t i = 0; i < work->network->sites.count; i++) {
        Site *site = &work->network->sites.items[i];
        ExprList margins =
            site->assumed == assumed ? site_margins(ctx, site, readings[i]) : (ExprList){0};
        for (*which = 0; *which < margins.count; ++*which)
            if (is_known_negative(ctx, margins.items[*which]) &&
                !(assumed && holds_source_symbol(ctx, work->network, margins.items[*which])))
                return site;
    }
    return NULL;
}

static bool read_closed_form(Context *ctx, Work *work) {
    ExprList unknowns = square_law_open(ctx, work->network);
    if (!pivot_to_regular(ctx, work->network)) network_explain(ctx, work->network);
    read_exactly(ctx, work, (Wish){FORM_EXPANDED, false});
    Substitution found;
    if (!square_law_solve(ctx, work->network, unknowns, site_readings(ctx, work), &found))
        return false;
    Form form = work->question->wish.form;
    for (size_t i = 0; i < reading_count(work); i++)
        work->values[i] = expr_in_form(ctx, expr_substitute(ctx, work->values[i], &found),
                                       form == FORM_NESTED ? FORM_FACTORED : form);
    return true;
}

static void solve_symbolic_channels(Context *ctx, Work *work) {
    Network *network = work->network;
    for (size_t attempt = 0; attempt <= 2 * network->sites.count; attempt++) {
        if (!read_closed_form(ctx, work)) break;
        size_t which;
        Site *site = wrong_site(ctx, work, false, &which);
        if (!site) return;
        if (site_is_junction(site))
            junction_turn(ctx, network, (size_t)(site - network->sites.items));
        else if (site->state == STATE_SATURATION)
            site->state = which == 0 ? STATE_CUT_OFF : STATE_TRIODE;
        else
            site->state = STATE_SATURATION;
    }
    fail(ctx, ERROR_UNSOLVABLE,
         "the square law of the MOSFETs has no closed form here that fits their regions; give the "
         "symbols values, or state the regions with --assume");
}

static bool try_closed_form(Context *ctx, Work *work) {
    Network *network = work->network;
    if (work->question->floating || network->channel_count > MOST_CHANNELS_EXACT) return false;
    Site *saved = sites_saved(ctx, network);
    size_t which;
    if (read_closed_form(ctx, work) && !wrong_site(ctx, work, false, &which)) return true;
    network->sites.items = saved;
    return false;
}

/* Whether the junctions were in their right states already, under the channels' tangents. */
static bool confirm_junctions(Context *ctx, Network *network) {
    if (network->channel_count == network->sites.count) return true;
    const Site *before = sites_saved(ctx, network);
    pivot_to_consistent(ctx, network);
    for (size_t i = 0; i < network->sites.count; i++)
        if (junction_conducts(&before[i]) != junction_conducts(&network->sites.items[i]))
            return false;
    return true;
}

/* Returns whether the laws alone fix the solution. */
static bool polish(Context *ctx, Network *network) {
    for (int attempt = 0; attempt < MOST_POLISHINGS; attempt++) {
        bool determined = guess_polish(ctx, network, false);
        if (!determined && !guess_polish(ctx, network, true)) break;
        if (confirm_junctions(ctx, network)) return determined;
    }
    fail(ctx, ERROR_UNSOLVABLE, "found no operating point for the MOSFETs");
}

static void solve_numeric_channels(Context *ctx, Work *work) {
    Network *network = work->network;
    guess_states(ctx, network);
    confirm_junctions(ctx, network);
    if (try_closed_form(ctx, work)) return;
    bool determined = polish(ctx, network);
    read_rounded(ctx, work, determined ? FLOATING_DIGITS : LEAKING_DIGITS);
    if (!determined)
        LIST_PUSH(ctx, work->point.warnings,
                  "the square law leaves some voltage open; it is shown as a leak of 1 pS across "
                  "each MOSFET would set it. Between two drains, lambda= fixes it");
}

/* In floating point the guess is taken if it holds for the ideal junctions too. */
static void solve_junctions(Context *ctx, Work *work) {
    Network *network = work->network;
    bool floating = work->question->floating;
    size_t which;
    if (network->sites.count > 0 && !network->symbolic) guess_states(ctx, network);
    if (floating &&
        (network->sites.count == 0 || network_singularity(ctx, network).deficiency == 0)) {
        read_rounded(ctx, work, FLOATING_DIGITS);
        if (!wrong_site(ctx, work, false, &which)) return;
    }
    if (network->sites.count > 0) pivot_to_consistent(ctx, network);
    if (floating)
        read_rounded(ctx, work, FLOATING_DIGITS);
    else
        read_exactly(ctx, work, work->question->wish);
}

static void leave_unsolved(Context *ctx, Work *work) {
    Network *network = work->network;
    OperatingPoint *point = &work->point;
    point->unknowns = square_law_open(ctx, network);
    if (network->sites.count > network->channel_count) pivot_to_consistent(ctx, network);
    read_exactly(ctx, work, (Wish){FORM_FACTORED, false});
    const SiteReading *readings = site_readings(ctx, work);
    for (size_t i = 0; i < network->sites.count; i++)
        if (!site_is_junction(&network->sites.items[i]))
            LIST_PUSH(ctx, point->equations,
                      square_law_equation(ctx, network, &network->sites.items[i], readings[i]));
    LinearSystem system = network_system(ctx, network);
    point->determinant =
        linear_determinant(ctx, &system, (Wish){FORM_FACTORED, false}).ratio.numerator;
}

static void assume_state(Context *ctx, Site *site, DeviceState state) {
    bool on = state == STATE_ON || state == STATE_SATURATION ||
              state == (site->kind == SITE_EMITTER ? STATE_ACTIVE : STATE_REVERSE);
    site->assumed = true;
    if (site_is_junction(site))
        junction_set(ctx, site, on ? STATE_ON : STATE_OFF);
    else
        site->state = state;
}

static void assume(Context *ctx, Network *network, const char *text) {
    const char *equals = strchr(text, '=');
    if (!equals) fail(ctx, ERROR_USAGE, "an assumption reads like D1=on, not '%s'", text);
    const Element *device = circuit_require_element(
        ctx, network->circuit, string_slice(ctx, text, (size_t)(equals - text)));
    if (!element_is_device(device))
        fail(ctx, ERROR_INPUT, "%s is not a diode or a transistor, and has no state", device->name);
    DeviceState state = device_state_find(ctx, device, equals + 1);
    for (size_t i = 0; i < network->sites.count; i++)
        if (network->sites.items[i].device == device)
            assume_state(ctx, &network->sites.items[i], state);
}

static void check_assumptions(Context *ctx, const Work *work) {
    size_t which;
    const Site *site = work->network->sites.count > 0 ? wrong_site(ctx, work, true, &which) : NULL;
    if (!site) return;
    fail(ctx, ERROR_UNSOLVABLE, "the assumption about %s does not hold: %s would %s",
         site->device->name, site->name,
         !site_is_junction(site)   ? "lie outside that region"
         : junction_conducts(site) ? "carry a reverse current"
                                   : "have more than its drop");
}

static void require_diode_states(Context *ctx, const Work *work) {
    StringList names = {0};
    for (size_t i = 0; i < work->network->sites.count; i++) {
        const Site *site = &work->network->sites.items[i];
        for (size_t k = 0;
             site->kind == SITE_DIODE && !site->assumed && k < work->point.conditions.count; k++)
            if (work->point.conditions.items[k].device == site->device)
                LIST_PUSH(ctx, names, site->name);
    }
    if (names.count > 0)
        fail(ctx, ERROR_UNSOLVABLE,
             "the state of %s depends on symbols; give them values, or state it as in --assume "
             "%s=on",
             string_enumerate(ctx, names, "and"), names.items[0]);
}

static void solve(Context *ctx, Work *work) {
    Network *network = work->network;
    network->modulated = network->channel_count > 0 && square_law_needs_lambda(ctx, network);
    if (network->modulated)
        LIST_PUSH(
            ctx, work->point.notes,
            "only lambda fixes the voltage between two drains, so the drain currents have the "
            "factor 1 + lambda*vds");
    if (work->question->unsolved)
        leave_unsolved(ctx, work);
    else if (network->channel_count == 0)
        solve_junctions(ctx, work);
    else if (network->symbolic)
        solve_symbolic_channels(ctx, work);
    else
        solve_numeric_channels(ctx, work);
}

OperatingPoint operating_point(Context *ctx, const Circuit *circuit,
                               const OperatingQuestion *question) {
    Work work = {.network =
                     network_new(ctx, circuit, question->probes, question->probes.count == 0),
                 .question = question};
    for (size_t i = 0; i < question->assumptions.count; i++)
        assume(ctx, work.network, question->assumptions.items[i]);
    step(ctx, NULL,
         "At DC, open the capacitors, short the inductors, and keep each source's DC level");
    solve(ctx, &work);
    check_assumptions(ctx, &work);
    describe_devices(ctx, work.network, site_readings(ctx, &work), &work.point);
    if (!question->unsolved) require_diode_states(ctx, &work);
    work.point.readings = work.values;
    return work.point;
}

void operating_report(Context *ctx, const OperatingPoint *point) {
    for (size_t i = 0; i < point->notes.count; i++) note(ctx, "%s", point->notes.items[i]);
    for (size_t i = 0; i < point->warnings.count; i++) warn(ctx, "%s", point->warnings.items[i]);
}

const DevicePoint *operating_device(const OperatingPoint *point, const char *name) {
    for (size_t i = 0; i < point->devices.count; i++)
        if (string_equal_caseless(point->devices.items[i].device->name, name))
            return &point->devices.items[i];
    return NULL;
}
