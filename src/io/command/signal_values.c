#include "io/command/signal_values.h"

#include <math.h>

#include "cas/expr/walk.h"
#include "cas/roots/constant.h"
#include "cas/transform/abbreviate.h"
#include "cas/transform/laplace.h"
#include "cas/transform/measure.h"
#include "io/command/source_inputs.h"
#include "io/read/formula.h"
#include "mna/transient.h"

static const struct {
    const char *name, *formula;
} NAMED_SIGNALS[] = {
    {"step", "1"}, {"impulse", "delta(t)"}, {"ramp", "t"}, {"sine", "sin(omega*t)"}};

/* A lone unknown word is a slip sooner than a constant. */
static const Expr *named_signal(Context *ctx, const Expr *given) {
    if (given->kind != EXPR_SYMBOL || expr_is_variable(given)) return given;
    StringList names = {0};
    for (size_t i = 0; i < COUNT_OF(NAMED_SIGNALS); i++) {
        if (string_equal_caseless(given->name, NAMED_SIGNALS[i].name))
            return formula_read(ctx, NAMED_SIGNALS[i].formula);
        LIST_PUSH(ctx, names, NAMED_SIGNALS[i].name);
    }
    fail(ctx, ERROR_USAGE,
         "--input takes %s, or a formula; for a step of height %s, write '%s*u(t)'",
         string_enumerate(ctx, names, "or"), given->name, given->name);
}

const Expr *input_waveform(Context *ctx, const Call *call, const char *name) {
    const Value *given = call_value(call, name);
    if (!given || given->kind != VALUE_STRING || !text_is_waveform(ctx, given->string)) return NULL;
    const Circuit *circuit = source_from_text(ctx, given->string);
    return transient_source(ctx, circuit, &circuit->elements.items[0]);
}

const Expr *input_excitation(Context *ctx, const Call *call) {
    const Expr *waveform = input_waveform(ctx, call, "input");
    if (waveform) return waveform;
    const Expr *given = call_formula(ctx, call, "input");
    given = given ? named_signal(ctx, given) : expr_integer(ctx, 1);
    const bool is_transform =
        expr_contains(ctx, given, expr_s(ctx)) && !expr_contains(ctx, given, expr_t(ctx));
    return is_transform ? given : laplace_transform(ctx, given);
}

double input_until(Context *ctx, const Call *call, double otherwise) {
    const double until = call_number(ctx, call, "until", otherwise);
    if (call_value(call, "until") && !(until > 0 && isfinite(until)))
        fail(ctx, ERROR_USAGE, "--until needs a time after 0");
    return until;
}

/* The empty unit has the digits shown after an exact number. */
Value *readable_value(Context *ctx, const Expr *formula) {
    Value *value = value_formula(ctx, formula);
    value->view =
        value_in_unit(value_formula(ctx, constant_shorten(ctx, formula, ROOT_DIGITS)), "");
    return value;
}

static void put_formula(Context *ctx, Value *record, const char *key, const char *label,
                        const Expr *formula) {
    if (formula) value_put(ctx, record, key, value_labelled(readable_value(ctx, formula), label));
}

static void put_figure(Context *ctx, Value *record, const char *key, const char *label,
                       double figure, const char *unit) {
    if (isnan(figure)) return;
    Value *value = value_in_unit(value_number(ctx, figure), unit);
    value_put(ctx, record, key, value_labelled(value, label));
}

static bool is_real_number(Context *ctx, const Expr *e) {
    return e && !e->has_symbol && !expr_contains(ctx, e, expr_j(ctx));
}

static void put_figures(Context *ctx, Value *record, const Signal *signal, const Expr *before,
                        const Expr *final) {
    const Sampler *sampler = sampler_new(ctx, signal);
    const double start = constant_to_complex(ctx, before).re;
    const Figures f = signal_measure(ctx, sampler, start, constant_to_complex(ctx, final).re);
    if (isnan(f.settling_time) && (before != final || !isnan(f.peak)))
        note(ctx, "the response rings too long for all its figures to be measured");
    put_figure(ctx, record, "rise_time", "rise time (10 to 90 %)", f.rise_time, "s");
    put_figure(ctx, record, "overshoot", "overshoot", f.overshoot, "%");
    put_figure(ctx, record, "peak", "peak", f.peak, NULL);
    put_figure(ctx, record, "peak_time", "peak time", f.peak_time, "s");
    put_figure(ctx, record, "settling_time", "settling time (2 %)", f.settling_time, "s");
}

/* People see the formula with its long parts named, and the names below it. NULL without any. */
static const Value *abbreviated_view(Context *ctx, const Value *record, const Signal *signal,
                                     const char *label) {
    const Abbreviated brief = signal_abbreviate(ctx, signal);
    if (brief.names.count == 0) return NULL;
    Value *view = value_record(ctx), *names = value_record(ctx);
    for (size_t i = 0; i < brief.names.count; i++)
        value_put(ctx, names, brief.names.items[i].symbol->name,
                  value_formula(ctx, brief.names.items[i].meaning));
    put_formula(ctx, view, "expression", label, signal_formula(ctx, &brief.signal));
    value_put(ctx, view, "where", names);
    for (size_t i = 1; i < record->fields.count; i++)
        value_put(ctx, view, record->fields.items[i].key, record->fields.items[i].value);
    return view;
}

Value *signal_value(Context *ctx, const Signal *signal, const char *label, const Expr *before) {
    const Expr *formula = signal_formula(ctx, signal), *final = signal_final_value(ctx, signal);
    const Expr *initial = signal_initial_value(ctx, signal);
    signal_note_conditions(ctx, signal);
    Value *record = value_record(ctx);
    put_formula(ctx, record, "expression", label, formula);
    put_formula(ctx, record, "valid_until", "valid until t", signal->horizon);
    put_formula(ctx, record, "initial_value", "initial value", initial);
    put_formula(ctx, record, "final_value", "final value", final);
    if (!before) before = initial;
    if (is_real_number(ctx, final) && is_real_number(ctx, before) && formula->has_symbol &&
        !signal_free_symbol(ctx, signal) && !expr_contains(ctx, formula, expr_j(ctx)))
        put_figures(ctx, record, signal, before, final);
    record->view = abbreviated_view(ctx, record, signal, label);
    return record;
}

static void note_impulses(Context *ctx, const Signal *signal) {
    for (size_t i = 0; i < signal->pieces.count; i++) {
        if (signal->pieces.items[i].impulses.count == 0) continue;
        note(ctx, "the samples do not show impulses, such as the one at t = %s",
             expr_describe(ctx, signal->pieces.items[i].delay));
        return;
    }
}

Value *signal_samples_value(Context *ctx, const Signal *signal, const char *label, double until,
                            size_t count) {
    const Sampler *sampler = sampler_new(ctx, signal);
    if (until <= 0) until = sampler_span(ctx, sampler);
    note_impulses(ctx, signal);
    const SampleList samples = sampler_table(ctx, sampler, until, count);
    Value *points = value_list(ctx), *record = value_record(ctx);
    for (size_t i = 0; i < samples.count; i++) {
        Value *point = value_record(ctx);
        value_put(ctx, point, "time", value_in_unit(value_number(ctx, samples.items[i].time), "s"));
        value_put(ctx, point, "value",
                  value_labelled(value_number(ctx, samples.items[i].value), label));
        value_append(ctx, points, point);
    }
    value_put(ctx, record, "points", points);
    record->view = points;
    return record;
}

static Value *root_value(Context *ctx, const Root *root) {
    Value *value = value_complex(ctx, root->value->has_symbol ? (Complex){NAN, NAN} : root->number);
    if (root->value->digits && !root->value->has_symbol)
        value->view = value_formula(ctx, root->value);
    else
        value->formula = root->value;
    return value;
}

Value *roots_value(Context *ctx, RootList roots, const char *letter) {
    Value *list = value_list(ctx), *view = value_list(ctx);
    for (size_t i = 0; i < roots.count; i++) {
        const Root *root = &roots.items[i];
        const size_t first = list->fields.count + 1, last = first + root->multiplicity - 1;
        for (size_t k = first; k <= last; k++) value_append(ctx, list, root_value(ctx, root));
        const char *label = string_printf(ctx, "%s%zu", letter, first);
        if (last > first)
            label = string_printf(ctx, "%s%s%s%zu", label, last > first + 1 ? " to " : ", ", letter,
                                  last);
        value_append(ctx, view, value_labelled(root_value(ctx, root), label));
    }
    list->view = view;
    return list;
}
