/* Breakaway points, damping, steady-state errors and margins, as values. */
#include <math.h>

#include "cas/roots/constant.h"
#include "cas/system/margins.h"
#include "cas/system/tracking.h"
#include "io/command/control_values.h"
#include "io/command/signal_values.h"

/* A pole is dominant in more than name when the next one decays so many times faster. */
static const double DOMINANCE = 3;

/* For programs a number, or with symbols a formula; for people the formula with its digits. */
static Value *figure_value(Context *ctx, const Expr *e, const char *label, const char *unit) {
    if (!e) return value_labelled(value_nothing(ctx), label);
    Value *shown = value_in_unit(value_formula(ctx, constant_shorten(ctx, e, ROOT_DIGITS)), unit);
    if (e->has_symbol) return value_labelled(shown, label);
    Value *number = value_in_unit(value_number(ctx, constant_to_complex(ctx, e).re), unit);
    if (!e->digits) number->view = shown;
    return value_labelled(number, label);
}

static Value *point_value(Context *ctx, const Root *root, unsigned digits) {
    Value *value = value_complex(ctx, root->number);
    if (!root->value->digits && !digits) value->formula = root->value;
    return value;
}

Value *meetings_value(Context *ctx, MeetingList meetings, unsigned digits) {
    static const char *const kinds[] = {[MEETING_BREAKAWAY] = "breakaway",
                                        [MEETING_BREAK_IN] = "break-in",
                                        [MEETING_START] = "repeated pole",
                                        [MEETING_CROSSING] = "crossing"};
    Value *points = value_list(ctx), *table = value_list(ctx), *record = value_record(ctx);
    for (size_t i = 0; i < meetings.count; i++) {
        const Meeting *m = &meetings.items[i];
        const Value *gain = figure_value(ctx, formula_round(ctx, m->gain, digits), "K", "");
        Value *point = value_record(ctx), *row = value_record(ctx);
        const Value *place = point_value(ctx, &m->point, digits);
        value_put(ctx, point, "re", value_number(ctx, m->point.number.re));
        value_put(ctx, point, "im", value_number(ctx, m->point.number.im));
        value_put(ctx, point, "exact",
                  place->formula ? value_formula(ctx, place->formula) : value_nothing(ctx));
        value_put(ctx, row, "s", place);
        Value *const both[] = {point, row};
        for (size_t k = 0; k < COUNT_OF(both); k++) {
            value_put(ctx, both[k], "gain", gain);
            value_put(ctx, both[k], "kind", value_string(ctx, kinds[m->kind]));
            value_put(ctx, both[k], "branches", value_number(ctx, m->branches));
        }
        value_append(ctx, points, point);
        value_append(ctx, table, row);
    }
    value_put(ctx, record, "points", points);
    if (meetings.count) record->view = table;
    return record;
}

static void put_damping(Context *ctx, Value *record, const Damping *d) {
    value_put(ctx, record, "natural_frequency",
              figure_value(ctx, d->frequency, "natural frequency", "rad/s"));
    value_put(ctx, record, "damping_ratio", figure_value(ctx, d->ratio, "damping ratio", ""));
    value_put(ctx, record, "Q", figure_value(ctx, d->quality, "Q", ""));
}

static void note_weak_dominance(Context *ctx, Dampings found) {
    const double first = found.dominant->poles.items[0].number.re;
    if (first > 0) warn(ctx, "the system is unstable");
    for (size_t i = 0; first < 0 && i < found.sections.count; i++) {
        const Damping *other = &found.sections.items[i];
        if (other == found.dominant || other->poles.items[0].number.re <= DOMINANCE * first)
            continue;
        note(ctx, "other poles decay less than %g times as fast, so they shape the response too",
             DOMINANCE);
        return;
    }
}

Value *dampings_value(Context *ctx, Dampings found) {
    Value *record = value_record(ctx), *sections = value_list(ctx);
    if (found.dominant) {
        value_put(ctx, record, "poles",
                  value_labelled(roots_value(ctx, found.dominant->poles, "p"), "dominant poles"));
        put_damping(ctx, record, found.dominant);
        note_weak_dominance(ctx, found);
    } else {
        note(ctx, "which poles are dominant depends on the values of the symbols");
    }
    if (found.sections.count == 1) return record;
    for (size_t i = 0; i < found.sections.count; i++) {
        const Root *pole = &found.sections.items[i].poles.items[0];
        Value *row = value_record(ctx);
        value_put(ctx, row, "pole",
                  pole->value->has_symbol ? value_formula(ctx, pole->value)
                                          : point_value(ctx, pole, 0));
        put_damping(ctx, row, &found.sections.items[i]);
        value_append(ctx, sections, row);
    }
    value_put(ctx, record, "sections", value_labelled(sections, "each real pole and pair"));
    return record;
}

static void put_limit(Context *ctx, Value *record, const char *key, const char *label,
                      const Expr *limit) {
    Value *value = limit ? readable_value(ctx, limit) : value_string(ctx, "inf");
    if (!limit) value->view = value_number(ctx, INFINITY);
    value_put(ctx, record, key, value_labelled(value, label));
}

static void put_verdict(Context *ctx, Value *record, Stability stability) {
    value_put(ctx, record, "closed_loop",
              value_labelled(value_string(ctx, stability_name(stability)), "closed loop"));
}

/* Puts in the verdict on the closed loop; true if it is stable, or may be. */
static bool put_closed_loop(Context *ctx, Value *record, System loop) {
    const System closed = system_close(ctx, loop);
    const bool has_symbol = coefficients_have_symbol(loop.numerator) ||
                            coefficients_have_symbol(loop.denominator) ||
                            (loop.delay && loop.delay->has_symbol);
    const Stability stability = !loop.delay  ? stability_of_system(ctx, closed)
                                : has_symbol ? STABILITY_CONDITIONAL
                                             : margins_find(ctx, loop).closed_loop;
    put_verdict(ctx, record, stability);
    if (stability == STABILITY_CONDITIONAL) {
        note(ctx, "the errors hold only for values that make the closed loop stable");
        const RouthArray array = routh_array(ctx, closed.denominator, ROUTH_QUIET);
        if (!loop.delay)
            value_put(ctx, record, "conditions",
                      conditions_value(ctx, &array, ROUTH_QUIET, loop.digits));
    } else if (stability != STABILITY_STABLE) {
        warn(ctx, "the closed loop is %s, so no error settles and the constants say nothing of it",
             stability_name(stability));
    }
    return stability == STABILITY_STABLE || stability == STABILITY_CONDITIONAL;
}

Value *tracking_value(Context *ctx, System loop) {
    static const char *const constants[] = {"Kp", "Kv", "Ka"};
    static const char *const inputs[] = {"step", "ramp", "parabola"};
    const Tracking t = tracking_find(ctx, loop);
    Value *record = value_record(ctx);
    value_put(ctx, record, "order", value_number(ctx, (double)t.order));
    value_put(ctx, record, "type", value_number(ctx, (double)t.type));
    for (size_t k = 0; k < TRACKED_INPUTS; k++)
        put_limit(ctx, record, constants[k], NULL, t.constants[k]);
    if (!put_closed_loop(ctx, record, loop)) return record;
    for (size_t k = 0; k < TRACKED_INPUTS; k++)
        put_limit(ctx, record, string_printf(ctx, "%s_error", inputs[k]),
                  string_printf(ctx, "%s error", inputs[k]), t.errors[k]);
    return record;
}

/* Programs see every key; people only what there is. */
static void put_measure(Context *ctx, Value *record, Value *view, const char *key,
                        const char *label, double number, const char *unit) {
    const Value *value = value_labelled(value_in_unit(value_number(ctx, number), unit), label);
    value_put(ctx, record, key, isnan(number) ? value_nothing(ctx) : value);
    if (!isnan(number)) value_put(ctx, view, key, value);
}

static Value *crossovers_value(Context *ctx, CrossoverList crossovers, const char *key,
                               const char *label, const char *unit) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < crossovers.count; i++) {
        const Crossover c = crossovers.items[i];
        Value *row = value_record(ctx);
        value_put(ctx, row, "frequency", value_in_unit(value_number(ctx, c.frequency), "rad/s"));
        value_put(ctx, row, key,
                  value_labelled(value_in_unit(value_number(ctx, c.margin), unit), label));
        value_append(ctx, list, row);
    }
    return list;
}

static void put_crossovers(Context *ctx, Value *record, Value *view, const char *key, Value *list,
                           const char *label) {
    value_put(ctx, record, key, value_labelled(list, label));
    if (list->fields.count > 1) value_put(ctx, view, key, list);
}

static void put_bands(Context *ctx, Value *record, Value *view, System loop, bool stable) {
    const Passband own = passband_find(ctx, loop);
    const Passband closed = stable ? passband_of_closed_loop(ctx, loop) : (Passband){NAN, NAN, NAN};
    const bool from_dc = !(own.low > 0);
    put_measure(ctx, record, view, "bandwidth", "open-loop bandwidth", own.high - own.low, "rad/s");
    put_measure(ctx, record, view, "band_low", "passband from", from_dc ? NAN : own.low, "rad/s");
    put_measure(ctx, record, view, "band_high", "passband to", from_dc ? NAN : own.high, "rad/s");
    put_measure(ctx, record, view, "closed_loop_bandwidth", "closed-loop bandwidth",
                closed.high - closed.low, "rad/s");
}

Value *margins_value(Context *ctx, System loop) {
    const Margins m = margins_find(ctx, loop);
    Value *record = value_record(ctx), *view = value_record(ctx);
    put_measure(ctx, record, view, "gain_margin_db", "gain margin", m.gain_margin.margin, "dB");
    put_measure(ctx, record, view, "phase_crossover", "phase crossover", m.gain_margin.frequency,
                "rad/s");
    put_measure(ctx, record, view, "phase_margin_deg", "phase margin", m.phase_margin.margin,
                "deg");
    put_measure(ctx, record, view, "gain_crossover", "gain crossover", m.phase_margin.frequency,
                "rad/s");
    put_measure(ctx, record, view, "delay_margin", "delay margin", m.delay_margin, "s");
    put_verdict(ctx, record, m.closed_loop);
    put_verdict(ctx, view, m.closed_loop);
    put_bands(ctx, record, view, loop, m.closed_loop == STABILITY_STABLE);
    put_crossovers(
        ctx, record, view, "gain_crossovers",
        crossovers_value(ctx, m.gain_crossovers, "phase_margin_deg", "phase margin", "deg"),
        "gain crossovers");
    put_crossovers(ctx, record, view, "phase_crossovers",
                   crossovers_value(ctx, m.phase_crossovers, "gain_margin_db", "gain margin", "dB"),
                   "phase crossovers");
    if (m.closed_loop != STABILITY_STABLE && m.gain_margin.margin > 0 && m.phase_margin.margin > 0)
        warn(ctx, "the margins are positive, but the closed loop is %s",
             stability_name(m.closed_loop));
    record->view = view;
    return record;
}
