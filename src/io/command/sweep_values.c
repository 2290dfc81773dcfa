#include "io/command/sweep_values.h"

#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "io/command/inputs.h"

void row_put(Context *ctx, Value *row, const char *key, double number, const char *label,
             const char *unit) {
    value_put(ctx, row, key, value_in_unit(value_labelled(value_number(ctx, number), label), unit));
}

void response_append(Context *ctx, Value *table, const Value *step, Frequencies frequencies,
                     const Reading *readings) {
    const double *phases = sweep_phases(ctx, readings, frequencies_as_points(ctx, frequencies));
    for (size_t k = 0; k < frequencies.count; k++) {
        Value *row = value_record(ctx);
        double magnitude = complex_abs(readings[k].value);
        progress(ctx, "tabulating", k, frequencies.count);
        if (step) value_put(ctx, row, "step", step);
        row_put(ctx, row, "frequency", frequencies.hertz[k], NULL, "Hz");
        row_put(ctx, row, "re", readings[k].value.re, NULL, NULL);
        row_put(ctx, row, "im", readings[k].value.im, NULL, NULL);
        row_put(ctx, row, "magnitude", magnitude, NULL, NULL);
        row_put(ctx, row, "magnitude_db", 20 * log10(magnitude), "dB", NULL);
        row_put(ctx, row, "phase_deg", phases[k], "phase", "deg");
        row_put(ctx, row, "group_delay", reading_group_delay(readings[k]), "group delay", "s");
        value_append(ctx, table, row);
    }
}

/* The probes are those of the nodes, and then a voltage and a current for each element. */
static size_t first_element_probe(const SteadyState *state) {
    return state->mna->node_count;
}

static const Element *element_at(const SteadyState *state, size_t voltage_probe) {
    return &state->mna->circuit->elements.items[state->probes.items[voltage_probe + 1].element];
}

/* readings[i] is for probe i. powers[i] is for the element whose voltage is probe i, or NULL. */
static Value *phasor_record(Context *ctx, const SteadyState *state, const Value *const *readings,
                            const Value *const *powers) {
    const Value *plain = analysis_value(ctx, state->mna->circuit, readings);
    const Field *pair = value_get(plain, "elements")->fields.items;
    Value *result = value_record(ctx), *elements = value_record(ctx);
    for (size_t i = first_element_probe(state); i < state->probes.count; i += 2, pair++) {
        Value *element = COPY_ARRAY(ctx, Value, pair->value, 1);
        element->fields.capacity = 0;
        if (powers[i]) value_put(ctx, element, "power", powers[i]);
        value_put(ctx, elements, pair->key, element);
    }
    value_put(ctx, result, "nodes", value_get(plain, "nodes"));
    value_put(ctx, result, "elements", elements);
    return result;
}

static void put_polar(Context *ctx, Value *row, const char *name, const char *unit,
                      Complex phasor) {
    NumberPair polar = notation_split(NOTATION_MA, phasor);
    row_put(ctx, row, name, polar.first, NULL, unit);
    row_put(ctx, row, string_printf(ctx, "%s_phase", name), polar.second, "phase", "deg");
}

/* The 2*pi cancels exactly, so 1 kHz comes back as 1000. */
static double hertz_of(Context *ctx, const SteadyState *state) {
    const Expr *turn = expr_multiply(ctx, expr_integer(ctx, 2), expr_pi(ctx));
    return expr_evaluate(ctx, expr_divide(ctx, state->omega, turn)).re;
}

static const Value *phasor_tables(Context *ctx, const SteadyState *state, const Reading *readings,
                                  const Value *const *powers) {
    Value *view = value_record(ctx), *nodes = value_list(ctx), *elements = value_list(ctx);
    for (size_t i = 0; i < first_element_probe(state); i++) {
        Value *row = value_record(ctx);
        const char *name = state->mna->circuit->nodes.items[state->probes.items[i].plus];
        value_put(ctx, row, "node", value_string(ctx, name));
        put_polar(ctx, row, "voltage", "V", readings[i].value);
        row_put(ctx, row, "re", readings[i].value.re, NULL, "V");
        row_put(ctx, row, "im", readings[i].value.im, NULL, "V");
        value_append(ctx, nodes, row);
    }
    for (size_t i = first_element_probe(state); i < state->probes.count; i += 2) {
        Value *row = value_record(ctx);
        value_put(ctx, row, "element", value_string(ctx, element_at(state, i)->name));
        put_polar(ctx, row, "voltage", "V", readings[i].value);
        put_polar(ctx, row, "current", "A", readings[i + 1].value);
        row_put(ctx, row, "P", powers[i]->number.re, NULL, "W");
        row_put(ctx, row, "Q", powers[i]->number.im, NULL, "var");
        value_append(ctx, elements, row);
    }
    row_put(ctx, view, "frequency", hertz_of(ctx, state), NULL, "Hz");
    value_put(ctx, view, "nodes", nodes);
    value_put(ctx, view, "elements", elements);
    return view;
}

/* The product's rounding must not show as a capacitor that takes 1e-17 W. */
static Complex complex_power_of(Reading voltage, Reading current, Amplitude amplitude) {
    double v = complex_abs(voltage.value), i = complex_abs(current.value);
    double error = v * current.error + i * voltage.error + 4 * DBL_EPSILON * v * i;
    Complex power = complex_multiply(voltage.value, complex_conjugate(current.value));
    return complex_scale(reading_new(power, error).value, amplitude == AMPLITUDE_PEAK ? 0.5 : 1);
}

Value *phasor_numbers_value(Context *ctx, const SteadyState *state, const Reading *readings,
                            Amplitude amplitude) {
    size_t count = state->probes.count;
    const Value **values = NEW_ARRAY(ctx, const Value *, count);
    const Value **powers = NEW_ARRAY(ctx, const Value *, count);
    for (size_t i = 0; i < count; i++) values[i] = value_complex(ctx, readings[i].value);
    for (size_t i = first_element_probe(state); i < count; i += 2)
        powers[i] = value_complex(ctx, complex_power_of(readings[i], readings[i + 1], amplitude));
    Value *result = phasor_record(ctx, state, values, powers);
    row_put(ctx, result, "frequency", hertz_of(ctx, state), NULL, "Hz");
    result->view = phasor_tables(ctx, state, readings, powers);
    return result;
}

/* Formulas take a symbol as real, which an impedance or admittance need not be. */
static bool has_unknown_reactance(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if ((element->kind == ELEMENT_IMPEDANCE || element->kind == ELEMENT_ADMITTANCE) &&
            element->value == element_symbol(ctx, element->name))
            return true;
    }
    return false;
}

static const Expr *power_formula(Context *ctx, Answer voltage, Answer current,
                                 Amplitude amplitude) {
    const Expr *j = expr_j(ctx), *minus_j = expr_negate(ctx, j);
    const Expr *factors[] = {
        expr_fraction(ctx, 1, amplitude == AMPLITUDE_PEAK ? 2 : 1), voltage.ratio.numerator,
        expr_invert(ctx, voltage.ratio.denominator),
        expr_replace(ctx, current.ratio.numerator, j, minus_j),
        expr_invert(ctx, expr_replace(ctx, current.ratio.denominator, j, minus_j))};
    return expr_product(ctx, factors, COUNT_OF(factors));
}

Value *phasor_formulas_value(Context *ctx, const SteadyState *state, const Answer *answers,
                             Wish wish, Amplitude amplitude) {
    size_t count = state->probes.count;
    const Value **values = NEW_ARRAY(ctx, const Value *, count);
    const Value **powers = NEW_ARRAY(ctx, const Value *, count);
    bool nested = false, with_power = !has_unknown_reactance(ctx, state->mna->circuit);
    for (size_t i = 0; i < count; i++) {
        const Expr *phasor =
            expr_divide(ctx, answers[i].ratio.numerator, answers[i].ratio.denominator);
        values[i] = value_formula(ctx, phasor);
        nested |= answers[i].form == FORM_NESTED;
    }
    for (size_t i = first_element_probe(state); with_power && i < count; i += 2) {
        const Expr *power = power_formula(ctx, answers[i], answers[i + 1], amplitude);
        const char *label = string_printf(ctx, "power(%s)", element_at(state, i)->name);
        powers[i] = value_labelled(value_formula(ctx, power), label);
    }
    if (nested && wish.form != FORM_NESTED) note_nesting(ctx);
    return phasor_record(ctx, state, values, powers);
}
