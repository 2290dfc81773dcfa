#include "mna/operating/describe.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "mna/operating/pivot.h"

ExprList site_margins(Context *ctx, const Site *site, SiteReading reading) {
    if (!site_is_junction(site)) return square_law_margins(ctx, site, reading);
    ExprList margins = {0};
    LIST_PUSH(ctx, margins, junction_margin(ctx, site, reading.voltage, reading.current));
    return margins;
}

static bool is_nil(const Expr *e) {
    return e->kind == EXPR_NUMBER && rational_sign(*e->number) == 0;
}

static bool carries_current(const Site *site, SiteReading reading) {
    return junction_conducts(site) && !is_nil(reading.current);
}

static const Expr *quotient(Context *ctx, const Expr *a, const Expr *b) {
    return is_nil(b) ? NULL : expr_factor(ctx, expr_divide(ctx, a, b));
}

static const Expr *setting_or(const Element *device, SettingKey key, const Expr *otherwise) {
    const Expr *given = element_setting(device, key);
    return given ? given : otherwise;
}

static DevicePoint diode_point(Context *ctx, const Site *site, SiteReading reading) {
    bool on = carries_current(site, reading) || (site->assumed && junction_conducts(site));
    SettingKey resistance = junction_conducts(site) ? SETTING_RON : SETTING_ROFF;
    return (DevicePoint){.device = site->device,
                         .state = on ? STATE_ON : STATE_OFF,
                         .current = reading.current,
                         .voltage = reading.voltage,
                         .r_o = device_setting(ctx, site->device, resistance)};
}

/* `sites` and `readings` start with the emitter junction, and the collector junction follows. */
static DevicePoint bjt_point(Context *ctx, const Site *sites, const SiteReading *readings) {
    const Element *bjt = sites[0].device;
    const Expr *beta = sites[0].gain, *va = element_setting(bjt, SETTING_VA);
    bool forward = carries_current(&sites[0], readings[0]);
    bool backward = carries_current(&sites[1], readings[1]);
    const Expr *ic = expr_subtract(ctx, expr_multiply(ctx, beta, readings[0].current),
                                   expr_multiply(ctx, sites[1].gain, readings[1].current));
    DevicePoint point = {
        .device = bjt,
        .state = forward ? (backward ? STATE_SATURATION : STATE_ACTIVE)
                         : (backward ? STATE_REVERSE : STATE_CUT_OFF),
        .current = expr_factor(ctx, ic),
        .voltage = expr_factor(ctx, expr_subtract(ctx, readings[0].voltage, readings[1].voltage)),
        .input_current = expr_factor(ctx, expr_add(ctx, readings[0].current, readings[1].current)),
        .input_voltage = readings[0].voltage};
    if (point.state != STATE_ACTIVE) return point;
    point.gm = setting_or(bjt, SETTING_GM, quotient(ctx, ic, device_setting(ctx, bjt, SETTING_VT)));
    point.r_pi = setting_or(bjt, SETTING_RPI, point.gm ? quotient(ctx, beta, point.gm) : NULL);
    point.r_o = setting_or(bjt, SETTING_RO, va && !is_nil(va) ? quotient(ctx, va, ic) : NULL);
    return point;
}

/* gm and 1/r_o are the slopes of the square law. Where the bias leaves lambda out, so does gm, and
 * r_o is the textbook's 1/(lambda id). */
static DevicePoint mosfet_point(Context *ctx, const Network *network, const Site *site,
                                SiteReading reading) {
    const Element *mosfet = site->device;
    DevicePoint point = {.device = mosfet,
                         .state = site->state,
                         .current = reading.current,
                         .voltage = reading.voltage,
                         .input_current = expr_integer(ctx, 0),
                         .input_voltage = reading.gate,
                         .reversed = site->reversed};
    const Expr *overdrive = expr_factor(ctx, expr_subtract(ctx, reading.gate, site->knee));
    if (is_nil(overdrive)) point.state = STATE_CUT_OFF;
    if (point.state == STATE_CUT_OFF) return point;
    const Expr *lambda = setting_or(mosfet, SETTING_LAMBDA, expr_integer(ctx, 0));
    const Expr *factor = expr_integer(ctx, 1);
    if (network->modulated)
        factor = expr_add(ctx, factor, expr_multiply(ctx, lambda, reading.voltage));
    const Expr *u = point.state == STATE_TRIODE ? reading.voltage : overdrive;
    const Expr *k = expr_multiply(ctx, site->gain, factor);
    const Expr *slope =
        expr_add(ctx, expr_multiply(ctx, k, expr_subtract(ctx, overdrive, u)),
                 expr_divide(ctx, expr_multiply(ctx, lambda, reading.current), factor));
    point.gm = setting_or(mosfet, SETTING_GM, expr_factor(ctx, expr_multiply(ctx, k, u)));
    point.r_o = setting_or(mosfet, SETTING_RO,
                           quotient(ctx, expr_integer(ctx, 1), expr_factor(ctx, slope)));
    return point;
}

static void show(Context *ctx, const DevicePoint *point, const char *what, const Expr *value) {
    if (value) step(ctx, value, "%s: %s", point->device->name, what);
}

static void write_steps(Context *ctx, const DevicePoint *point) {
    const Element *device = point->device;
    step(ctx, NULL, "The state of %s is: %s", device->name, device_state_name(point->state));
    if (device->kind == ELEMENT_DIODE) {
        bool on = point->state == STATE_ON;
        show(ctx, point, on ? "its current" : "its voltage", on ? point->current : point->voltage);
        return;
    }
    bool bjt = device->kind == ELEMENT_BJT, amplifies = device_amplifies(device, point->state);
    show(ctx, point, bjt ? "the base loop gives ib" : "the gate has vgs",
         bjt ? point->input_current : point->input_voltage);
    show(ctx, point, bjt ? (amplifies ? "ic = beta*ib" : "ic") : "the square law gives id",
         point->current);
    show(ctx, point, bjt ? "the collector loop gives vce" : "the drain loop gives vds",
         point->voltage);
    if (!amplifies) return;
    if (!element_setting(device, SETTING_GM))
        show(ctx, point, bjt ? "gm = ic/vt" : "gm = d id/d vgs", point->gm);
    if (!element_setting(device, SETTING_RPI)) show(ctx, point, "r_pi = beta/gm", point->r_pi);
    if (!element_setting(device, SETTING_RO))
        show(ctx, point, bjt ? "r_o = va/ic" : "1/r_o = d id/d vds, so r_o", point->r_o);
}

static void gather_conditions(Context *ctx, const Site *site, SiteReading reading,
                              OperatingPoint *point) {
    ExprList margins = site_margins(ctx, site, reading);
    for (size_t k = 0; k < margins.count; k++) {
        int sign;
        if (margins.items[k]->has_symbol &&
            (point->determinant || !expr_known_sign(ctx, margins.items[k], &sign)))
            LIST_PUSH(ctx, point->conditions, (Condition){site->device, margins.items[k]});
    }
}

static const char *condition_in_words(const DevicePoint *point) {
    bool bjt = point->device->kind == ELEMENT_BJT;
    switch (point->state) {
    case STATE_ON: return "on, which holds while its current is positive";
    case STATE_OFF: return "off, which holds while its voltage is below its drop";
    case STATE_ACTIVE: return "active, which holds while ib > 0 and vce > 0.2 V";
    case STATE_REVERSE:
        return "reverse-active, which holds while only its collector junction is on";
    case STATE_TRIODE: return "in the triode region, which holds while 0 < vds < vgs - vth";
    case STATE_CUT_OFF:
        return bjt ? "cut off, which holds while both its junctions are off"
                   : "cut off, which holds while vgs < vth";
    default:
        return bjt ? "saturated, which holds while ib > 0 and ic < beta*ib"
                   : "in saturation, which holds while 0 < vgs - vth < vds";
    }
}

/* The devices of each sort that deserve a remark. */
typedef struct {
    StringList matched, estimated, idle, at_edge, reversed, from_model;
} Remarks;

static void note_site(Context *ctx, const Network *network, const Site *site, SiteReading reading,
                      Remarks *remarks) {
    const char *name = site->device->name;
    if (site->reversed) LIST_PUSH(ctx, remarks->reversed, name);
    if (site->device->from_model && site->kind != SITE_COLLECTOR)
        LIST_PUSH(ctx, remarks->from_model, name);
    if (!site_is_junction(site)) return;
    if (site->leaders.count == 1 && carries_current(site, reading)) {
        const char *other = network->sites.items[site->leaders.items[0]].device->name;
        LIST_PUSH(ctx, remarks->matched, string_printf(ctx, "%s to %s", name, other));
    } else if (site->leaders.count > 1) {
        LIST_PUSH(ctx, remarks->estimated, site->name);
    }
    if (!is_nil(reading.current) ||
        !expr_is_zero(ctx, expr_subtract(ctx, reading.voltage, site->knee)))
        return;
    if (site->kind == SITE_EMITTER) LIST_PUSH(ctx, remarks->at_edge, name);
    if (site->kind == SITE_DIODE) LIST_PUSH(ctx, remarks->idle, name);
}

static void remark(Context *ctx, StringList *to, StringList names, const char *before,
                   const char *after) {
    if (names.count > 0)
        LIST_PUSH(ctx, *to,
                  string_printf(ctx, "%s%s%s", before, string_enumerate(ctx, names, "and"), after));
}

static void write_remarks(Context *ctx, const Remarks *remarks, OperatingPoint *point) {
    remark(ctx, &point->notes, remarks->from_model, "the figures for ",
           " come from hand-analysis models that use a few values of the .model cards, so SPICE's "
           "will differ");
    remark(ctx, &point->notes, remarks->matched,
           "junctions with one drop are taken as matched, with equal currents: ", "");
    remark(ctx, &point->notes, remarks->reversed, "drain and source change places in ", "");
    remark(ctx, &point->notes, remarks->idle, "no current flows in ",
           ", at the edge of conduction; a node that only off diodes reach could also lie further "
           "from it");
    remark(ctx, &point->warnings, remarks->estimated, "constant drops do not fix the current in ",
           "; it is estimated as for matched devices");
    remark(ctx, &point->warnings, remarks->at_edge, "a constant vbe leaves ",
           " at the very edge of conduction, where a real transistor may carry a current");
}

void describe_devices(Context *ctx, const Network *network, const SiteReading *readings,
                      OperatingPoint *point) {
    Remarks remarks = {0};
    for (size_t i = 0; i < network->sites.count;) {
        const Site *site = &network->sites.items[i];
        DevicePoint device = site->kind == SITE_DIODE ? diode_point(ctx, site, readings[i])
                             : site->kind == SITE_EMITTER
                                 ? bjt_point(ctx, site, &readings[i])
                                 : mosfet_point(ctx, network, site, readings[i]);
        size_t first = point->conditions.count;
        for (size_t end = i + (site->kind == SITE_EMITTER ? 2 : 1); i < end; i++) {
            gather_conditions(ctx, &network->sites.items[i], readings[i], point);
            note_site(ctx, network, &network->sites.items[i], readings[i], &remarks);
        }
        LIST_PUSH(ctx, point->devices, device);
        if (point->determinant) continue;
        if (point->conditions.count > first)
            LIST_PUSH(ctx, point->notes,
                      string_printf(ctx, "%s is taken to be %s", device.device->name,
                                    condition_in_words(&device)));
        if (steps_wanted(ctx)) write_steps(ctx, &device);
    }
    write_remarks(ctx, &remarks, point);
}
