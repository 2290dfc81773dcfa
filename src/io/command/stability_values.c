/* Routh's array and the stable intervals of a gain, as values. */
#include <string.h>

#include "cas/roots/constant.h"
#include "io/command/control_values.h"
#include "io/command/signal_values.h"
#include "io/print/print.h"
#include "io/print/system.h"

/* Longer conditions may need to be broken or shared, as only formulas can be. */
enum { LINE_WIDTH = 50 };

static Value *rows_value(Context *ctx, const RouthArray *array, unsigned digits) {
    Value *rows = value_list(ctx), *view = value_list(ctx);
    for (size_t i = 0; i < array->rows.count; i++) {
        const ExprList entries = array->rows.items[i].entries;
        Value *row = value_list(ctx), *shown = value_list(ctx);
        for (size_t k = 0; k < entries.count; k++) {
            const Expr *entry = formula_round(ctx, entries.items[k], digits);
            value_append(ctx, row, value_formula(ctx, entry));
            value_append(ctx, shown, value_formula(ctx, constant_shorten(ctx, entry, ROOT_DIGITS)));
        }
        value_append(ctx, rows, row);
        const size_t power = array->rows.count - 1 - i;
        shown->label = string_printf(ctx, "s^%zu", power);
        shown->latex = string_printf(ctx, "s^{%zu}", power);
        shown->mathml = string_printf(ctx, "<msup><mi>s</mi><mn>%zu</mn></msup>", power);
        value_append(ctx, view, shown);
    }
    rows->view = view;
    return rows;
}

static void put_count(Context *ctx, Value *record, const char *key, const char *label,
                      const RouthArray *array, size_t count) {
    Value *value = array->counted ? value_number(ctx, (double)count) : value_nothing(ctx);
    value_put(ctx, record, key, value_labelled(value, label));
}

Value *conditions_value(Context *ctx, const RouthArray *array, unsigned options, unsigned digits) {
    const RouthConditions conditions = routh_conditions(ctx, array, options);
    if (conditions.assumed)
        note(ctx, "%s is taken as positive; if it is not, change the sign of every coefficient",
             expr_describe(ctx, conditions.assumed));
    Value *list = value_list(ctx), *lines = value_list(ctx);
    size_t longest = 0;
    for (size_t i = 0; i < conditions.positive.count; i++) {
        const Expr *condition = formula_round(ctx, conditions.positive.items[i], digits);
        value_append(ctx, list, value_formula(ctx, condition));
        const size_t length = strlen(formula_describe(ctx, condition));
        if (length > longest) longest = length;
    }
    if (longest > LINE_WIDTH) return value_labelled(list, "stable when all of these are positive");
    for (size_t i = 0; i < list->fields.count; i++)
        value_append(ctx, lines, system_spell_positive(ctx, list->fields.items[i].value->formula));
    list->view = lines;
    return value_labelled(list, "stable when");
}

Value *routh_value(Context *ctx, const RouthArray *array, unsigned options, unsigned digits) {
    Value *record = value_record(ctx), *view = value_record(ctx);
    value_put(ctx, record, "rows", rows_value(ctx, array, digits));
    put_count(ctx, record, "right_half_plane", "roots in the right half-plane", array,
              array->right);
    put_count(ctx, record, "imaginary_axis", "roots on the imaginary axis", array, array->axis);
    put_count(ctx, record, "left_half_plane", "roots in the left half-plane", array, array->left);
    value_put(ctx, record, "verdict", value_string(ctx, stability_name(array->stability)));
    if (array->stability == STABILITY_CONDITIONAL)
        value_put(ctx, record, "conditions", conditions_value(ctx, array, options, digits));
    for (size_t i = 0; i < record->fields.count; i++) {
        const Field field = record->fields.items[i];
        if (field.value->kind != VALUE_NOTHING) value_put(ctx, view, field.key, field.value);
    }
    record->view = view;
    return record;
}

static Value *frequencies_value(Context *ctx, const GainEnd *end) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < end->frequencies.count; i++)
        value_append(ctx, list, value_number(ctx, end->frequencies.items[i].number.re));
    return list;
}

/* `side` is "low" or "high". */
static void put_end(Context *ctx, Value *record, const char *side, const GainEnd *end,
                    unsigned digits) {
    const Expr *gain = end->finite ? end->gain.value : NULL;
    const bool exact = gain && !gain->digits && !digits;
    value_put(ctx, record, side,
              gain ? value_number(ctx, end->gain.number.re) : value_nothing(ctx));
    value_put(ctx, record, string_printf(ctx, "%s_exact", side),
              exact ? value_formula(ctx, gain) : value_nothing(ctx));
    value_put(ctx, record, string_printf(ctx, "%s_included", side),
              value_boolean(ctx, end->included));
    value_put(ctx, record, string_printf(ctx, "%s_frequencies", side), frequencies_value(ctx, end));
}

static const Expr *shown_gain(Context *ctx, const GainEnd *end, unsigned digits) {
    return constant_shorten(ctx, formula_round(ctx, end->gain.value, digits), ROOT_DIGITS);
}

static const char *inequality(Context *ctx, GainInterval interval, const char *name,
                              unsigned digits) {
    const GainEnd *low = &interval.low, *high = &interval.high;
    if (!low->finite && !high->finite) return string_printf(ctx, "every %s", name);
    const char *from = low->finite ? formula_to_string(ctx, shown_gain(ctx, low, digits)) : NULL;
    if (!high->finite)
        return string_printf(ctx, "%s %s %s", name, low->included ? ">=" : ">", from);
    const char *to = formula_to_string(ctx, shown_gain(ctx, high, digits));
    if (from && low->included && high->included && string_equal(from, to))
        return string_printf(ctx, "%s = %s", name, to);
    const char *upper = string_printf(ctx, "%s %s %s", name, high->included ? "<=" : "<", to);
    return from ? string_printf(ctx, "%s %s %s", from, low->included ? "<=" : "<", upper) : upper;
}

static void add_event(Context *ctx, Value *table, const Value *gain, const char *event,
                      const Value *frequency) {
    Value *row = value_record(ctx);
    value_put(ctx, row, "gain", gain);
    value_put(ctx, row, "event", value_labelled(value_string(ctx, event), "what happens"));
    value_put(ctx, row, "frequency", frequency);
    value_append(ctx, table, row);
}

static void add_events(Context *ctx, Value *table, const GainEnd *end, const char *name,
                       unsigned digits) {
    if (!end->finite) return;
    const Value *gain =
        value_labelled(value_in_unit(value_formula(ctx, shown_gain(ctx, end, digits)), ""), name);
    if (end->degree_drops) add_event(ctx, table, gain, "a pole at infinity", value_nothing(ctx));
    for (size_t i = 0; i < end->frequencies.count; i++) {
        const Expr *w = formula_round(ctx, end->frequencies.items[i].value, digits);
        add_event(
            ctx, table, gain, expr_is(w, 0) ? "a pole at the origin" : "oscillation",
            value_in_unit(value_formula(ctx, constant_shorten(ctx, w, ROOT_DIGITS)), "rad/s"));
    }
}

Value *intervals_value(Context *ctx, GainIntervalList intervals, const Expr *gain,
                       unsigned digits) {
    Value *list = value_list(ctx), *events = value_list(ctx);
    Text words = {0};
    for (size_t i = 0; i < intervals.count; i++) {
        const GainInterval *interval = &intervals.items[i];
        Value *item = value_record(ctx);
        put_end(ctx, item, "low", &interval->low, digits);
        put_end(ctx, item, "high", &interval->high, digits);
        value_append(ctx, list, item);
        text_printf(ctx, &words, "%s%s", i ? ", or " : "",
                    inequality(ctx, *interval, gain->name, digits));
        if (i == 0 || intervals.items[i - 1].high.gain.value != interval->low.gain.value)
            add_events(ctx, events, &interval->low, gain->name, digits);
        if (interval->high.gain.value != interval->low.gain.value)
            add_events(ctx, events, &interval->high, gain->name, digits);
    }
    if (intervals.count == 0) text_printf(ctx, &words, "no %s", gain->name);
    Value *record = value_record(ctx), *view = value_record(ctx);
    value_put(ctx, record, "intervals", list);
    value_put(ctx, view, "stable for", value_string(ctx, text_string(ctx, &words)));
    if (events->fields.count) value_put(ctx, view, "at the ends", events);
    record->view = view;
    return record;
}
