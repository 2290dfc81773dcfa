#include "io/command/plot_inputs.h"

#include <stdlib.h>
#include <string.h>

#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "io/command/port_inputs.h"
#include "io/touchstone/touchstone.h"
#include "mna/transient.h"

enum { LONGEST_NAME = 50, MOST_INPUTS_SHOWN = 3 };

/* The call with all that follows the file under one name. */
static Call *with_words_as(Context *ctx, const Call *call, const char *name) {
    Call *copy = COPY_ARRAY(ctx, Call, call, 1);
    copy->given.items = COPY_ARRAY(ctx, Field, call->given.items, call->given.count);
    copy->given.capacity = 0;
    for (Field *f = copy->given.items; f < copy->given.items + copy->given.count; f++)
        if (string_equal(f->key, "in") || string_equal(f->key, "out")) f->key = name;
    return copy;
}

static void check_curve_count(Context *ctx, size_t count) {
    if (count > MOST_CURVES)
        fail(ctx, ERROR_LIMIT, "%zu curves are past the limit of %d in one plot", count,
             MOST_CURVES);
}

/* What tells a curve from the others: its own name, the stepped value, or both. */
static const char *curve_name(Context *ctx, const char *own, bool several, const char *stepped,
                              double value, const char *unit) {
    if (!stepped) return own;
    const char *step = string_printf(ctx, "%s = %s", stepped, scale_quantity(ctx, value, unit));
    return several ? string_printf(ctx, "%s, %s", own, step) : step;
}

static const char *stepped_unit(const Stepping *stepping) {
    const Element *element =
        stepping->name ? circuit_find_element(stepping->circuits[0], stepping->name) : NULL;
    return element ? subject_unit_of(element) : "";
}

static SubjectList circuit_subjects(Context *ctx, const Call *call) {
    const char *in = call_text(ctx, call, "in");
    const StringList outs = call_words(ctx, call, "out");
    if (!in || outs.count == 0)
        fail(ctx, ERROR_USAGE, "this plot needs a formula in s, or a netlist with IN and OUT");
    const Stepping stepping = input_stepping(ctx, call);
    check_curve_count(ctx, stepping.count * outs.count);
    SubjectList subjects = {0};
    for (size_t i = 0; i < stepping.count * outs.count; i++) {
        const size_t step = i % stepping.count;
        const Transfer transfer =
            transfer_prepare(ctx, stepping.circuits[step], in, outs.items[i / stepping.count]);
        const char *name =
            curve_name(ctx, transfer.label, outs.count > 1, stepping.name,
                       stepping.name ? stepping.values[step] : 0, stepped_unit(&stepping));
        LIST_PUSH(ctx, subjects, subject_of_transfer(ctx, name, transfer));
        subjects.items[i].family = outs.count == 1 ? transfer.label : NULL;
    }
    return subjects;
}

static const char *formula_name(Context *ctx, const Value *given, size_t index, size_t count) {
    const char *name = given->kind == VALUE_STRING ? given->string
                       : given->label
                           ? given->label
                           : expr_describe(ctx, value_as_formula(ctx, given, "a system"));
    if (strlen(name) <= LONGEST_NAME) return name;
    return count > 1 ? string_printf(ctx, "H%zu(s)", index + 1) : "H(s)";
}

/* Each formula takes those of the values that it has a use for. */
static ExprList formulas_with_values(Context *ctx, const Call *call, ValueList given) {
    ExprList formulas = {0};
    for (size_t i = 0; i < given.count; i++)
        LIST_PUSH(ctx, formulas, value_as_formula(ctx, given.items[i], "a system"));
    const Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    const Walk all = expr_walk(ctx, formulas.items, formulas.count);
    Substitution values = {0};
    for (size_t i = 0; i < binding.set.count; i++) {
        const Expr *symbol = expr_symbol(ctx, binding.set.items[i].name);
        if (walk_index(&all, symbol) == NOT_FOUND)
            fail(ctx, ERROR_INPUT, "there is no symbol %s to set", symbol->name);
        substitution_put(ctx, &values, symbol, binding.set.items[i].value);
    }
    for (size_t i = 0; i < formulas.count; i++)
        formulas.items[i] = expr_substitute(ctx, formulas.items[i], &values);
    return formulas;
}

static SubjectList formula_subjects(Context *ctx, const Call *call) {
    const ValueList given = call_values(ctx, with_words_as(ctx, call, "file"), "file");
    if (given.count == 0) fail(ctx, ERROR_USAGE, "there is nothing to plot");
    const ExprList formulas = formulas_with_values(ctx, call, given);
    ExprList steps = {0};
    const char *stepped = input_step_values(ctx, call, &steps);
    const size_t each = stepped ? steps.count : 1;
    check_curve_count(ctx, formulas.count * each);
    SubjectList subjects = {0};
    for (size_t i = 0; i < formulas.count * each; i++) {
        const Expr *formula = formulas.items[i / each];
        const char *own = formula_name(ctx, given.items[i / each], i / each, given.count);
        if (stepped && !expr_contains(ctx, formula, expr_symbol(ctx, stepped)))
            fail(ctx, ERROR_INPUT, "%s has no symbol %s to step", own, stepped);
        if (stepped)
            formula = expr_replace(ctx, formula, expr_symbol(ctx, stepped), steps.items[i % each]);
        const double value = stepped ? expr_evaluate(ctx, steps.items[i % each]).re : 0;
        const char *name = curve_name(ctx, own, given.count > 1, stepped, value, "");
        LIST_PUSH(ctx, subjects, subject_of_formula(ctx, name, formula));
        subjects.items[i].family = given.count == 1 ? own : NULL;
    }
    return subjects;
}

static bool is_netlist(const Context *ctx, const Value *file) {
    return input_names_a_file(ctx, file) ||
           (file->kind == VALUE_STRING && strchr(file->string, '\n'));
}

SubjectList input_subjects(Context *ctx, const Call *call) {
    return is_netlist(ctx, call_value(call, "file")) ? circuit_subjects(ctx, call)
                                                     : formula_subjects(ctx, call);
}

/* Its grid is empty where neither the call nor the deck names frequencies. */
static Span asked_span(Context *ctx, const Call *call, const Circuit *circuit) {
    const char *sweep = call_text(ctx, call, "sweep");
    Span span = {input_frequencies(ctx, call, 2),
                 .jobs = input_points(ctx, call, (Frequencies){0}).jobs};
    span.angular = call_choice(ctx, call, "unit", !circuit && span.grid.count == 0);
    span.fixed = call_value(call, "freq") || (sweep && string_split(ctx, sweep, ':').count == 3);
    if (span.fixed) return span;
    if (span.grid.count == 0 && circuit && !sweep)
        span.grid = input_card_frequencies(ctx, call, circuit);
    if (span.grid.count < 2) return (Span){.angular = span.angular, .jobs = span.jobs};
    const Band band = {span.grid.hertz[0], span.grid.hertz[span.grid.count - 1]};
    span.grid = span_grid(ctx, band, span.grid.logarithmic);
    return span;
}

Span input_span(Context *ctx, const Call *call, SubjectList subjects, int spare) {
    const Transfer *transfer = subjects.items[0].transfer;
    Span span = asked_span(ctx, call, transfer ? transfer->mna->circuit : NULL);
    if (span.grid.count == 0)
        span.grid = span_grid(ctx, span_band(ctx, subjects, span.angular, spare),
                              !call_flag(call, "linear"));
    return span;
}

WaveshapeList input_responses(Context *ctx, SubjectList subjects, const Expr *excitation) {
    WaveshapeList shapes = {0};
    const Expr *zero = expr_integer(ctx, 0);
    for (size_t i = 0; i < subjects.count; i++) {
        Subject *subject = &subjects.items[i];
        const Expr *transform = expr_multiply(ctx, subject_formula(ctx, subject), excitation);
        const char *name = subjects.count > 1 ? subject->name : "output";
        LIST_PUSH(ctx, shapes, (Waveshape){name, "", transform, zero, false});
    }
    LIST_PUSH(ctx, shapes, (Waveshape){"input", "", excitation, zero, true});
    return shapes;
}

static void add_sources(Context *ctx, const Circuit *circuit, bool from_rest,
                        WaveshapeList *shapes) {
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0, shown = 0; i < order.count && shown < MOST_INPUTS_SHOWN; i++) {
        const Element *source = &circuit->elements.items[order.items[i]];
        if (!element_is_source(source)) continue;
        if (source->mode == SOURCE_DC && !from_rest && !element_is_signal(ctx, source)) continue;
        const Expr *transform = transient_source(ctx, circuit, source);
        if (expr_is(transform, 0)) continue;
        const char *unit = source->kind == ELEMENT_VOLTAGE_SOURCE ? "V" : "A";
        const Expr *before = source->waveform ? NULL : expr_integer(ctx, 0);
        LIST_PUSH(ctx, *shapes, (Waveshape){source->name, unit, transform, before, true});
        shown++;
    }
}

WaveshapeList input_transients(Context *ctx, const Call *call, double *until) {
    call = with_words_as(ctx, call, "out");
    const StringList outs = call_words(ctx, call, "out");
    if (outs.count == 0) fail(ctx, ERROR_USAGE, "name at least one probe after the netlist");
    const Stepping stepping = input_stepping(ctx, call);
    const bool from_rest = call_flag(call, "from-rest");
    check_curve_count(ctx, stepping.count * outs.count);
    WaveshapeList shapes = {0};
    for (size_t i = 0; i < stepping.count * outs.count; i++) {
        const size_t step = i % stepping.count;
        const Circuit *circuit = stepping.circuits[step];
        const Probe probe = probe_read(ctx, circuit, outs.items[i / stepping.count]);
        const Transient response = transient_solve(ctx, circuit, probe, from_rest);
        const char *name =
            curve_name(ctx, probe.label, outs.count > 1, stepping.name,
                       stepping.name ? stepping.values[step] : 0, stepped_unit(&stepping));
        LIST_PUSH(ctx, shapes,
                  (Waveshape){name, probe.kind == PROBE_VOLTAGE ? "V" : "A", response.transform,
                              response.before, false});
    }
    const size_t outputs = shapes.count;
    add_sources(ctx, stepping.circuits[0], from_rest, &shapes);
    /* An input that changes with the step is not one curve. */
    WaveshapeList last = {0};
    if (stepping.count > 1)
        add_sources(ctx, stepping.circuits[stepping.count - 1], from_rest, &last);
    for (size_t i = 0; i < last.count && outputs + i < shapes.count; i++)
        if (last.items[i].transform != shapes.items[outputs + i].transform) shapes.count = outputs;
    if (*until == 0) *until = stepping.circuits[0]->defaults.stop_time;
    return shapes;
}

/* "21", "S21" or "12.1", as an index into the matrix. */
static size_t read_entry(Context *ctx, const char *word, size_t ports) {
    const char *digits = word + (to_lower(*word) == 's');
    char *end = NULL;
    unsigned long row = strtoul(digits, &end, 10), column = row % 10;
    if (*end == '.')
        column = strtoul(end + 1, &end, 10);
    else
        row = end - digits == 2 ? row / 10 : 0;
    if (*end || row < 1 || column < 1 || row > ports || column > ports)
        fail(ctx, ERROR_USAGE,
             "--entry takes a row and a column from 1 to %zu, such as 21 or 2.1, not %s", ports,
             word);
    return (size_t)(row - 1) * ports + (size_t)(column - 1);
}

static IndexList asked_entries(Context *ctx, const Call *call, size_t ports, bool reflections) {
    const StringList words = call_words(ctx, call, "entry");
    IndexList entries = {0};
    for (size_t i = 0; i < words.count; i++)
        LIST_PUSH(ctx, entries, read_entry(ctx, words.items[i], ports));
    for (size_t column = 0; words.count == 0 && column < ports; column++)
        for (size_t row = 0; row < ports; row++)
            if (reflections ? row == column : ports <= 2 || column == 0)
                LIST_PUSH(ctx, entries, row * ports + column);
    return entries;
}

static const char *entry_name(Context *ctx, size_t entry, size_t ports) {
    return string_printf(ctx, "S%zu%s%zu", entry / ports + 1, ports > 9 ? "." : "",
                         entry % ports + 1);
}

static NamedSpectrumList measured(Context *ctx, const Call *call, const char *path,
                                  bool reflections, Span *span) {
    if (call_value(call, "step"))
        fail(ctx, ERROR_USAGE, "--step is for netlists, and %s is a Touchstone file", path);
    const Network network = input_touchstone(ctx, call, path, PARAMETERS_S);
    const double *hertz = network.frequencies.hertz, top = hertz[network.frequencies.count - 1];
    *span = (Span){network.frequencies, true, call_choice(ctx, call, "unit", 0), 0};
    /* A sweep in equal steps has passed a tenth of its range by its middle. */
    span->grid.logarithmic = hertz[0] > 0 && hertz[network.frequencies.count / 2] < top / 3 &&
                             !call_flag(call, "linear");
    const Spectrum *spectra = spectra_of_network(ctx, &network);
    const IndexList entries = asked_entries(ctx, call, network.ports, reflections);
    check_curve_count(ctx, entries.count);
    NamedSpectrumList chosen = {0};
    for (size_t i = 0; i < entries.count; i++)
        LIST_PUSH(ctx, chosen,
                  (NamedSpectrum){entry_name(ctx, entries.items[i], network.ports),
                                  spectra[entries.items[i]]});
    return chosen;
}

NamedSpectrumList input_scattering(Context *ctx, const Call *call, bool reflections, Span *span) {
    call = with_words_as(ctx, call, "port");
    const Value *file = call_value(call, "file");
    if (file->kind == VALUE_STRING && touchstone_ports_of_name(file->string))
        return measured(ctx, call, file->string, reflections, span);
    const Stepping stepping = input_stepping(ctx, call);
    const PortList ports = input_ports(ctx, call, stepping.circuits[0]);
    const IndexList entries = asked_entries(ctx, call, ports.count, reflections);
    check_curve_count(ctx, stepping.count * entries.count);
    const double load = complex_abs(expr_evaluate(ctx, ports.items[0].z0));
    *span = asked_span(ctx, call, stepping.circuits[0]);
    if (span->grid.count == 0)
        span->grid =
            span_grid(ctx, band_of_circuit(ctx, stepping.circuits[0], load),
                      !call_flag(call, "linear") && !subject_has_lines(stepping.circuits[0]));
    NamedSpectrumList chosen = {0};
    for (size_t step = 0; step < stepping.count; step++) {
        const Multiport multiport = multiport_of_circuit(ctx, stepping.circuits[step], ports);
        const Spectrum *spectra = spectra_of_multiport(ctx, &multiport, span);
        for (size_t i = 0; i < entries.count; i++) {
            const char *name =
                curve_name(ctx, entry_name(ctx, entries.items[i], ports.count), true, stepping.name,
                           stepping.name ? stepping.values[step] : 0, stepped_unit(&stepping));
            LIST_PUSH(ctx, chosen, (NamedSpectrum){name, spectra[entries.items[i]]});
        }
    }
    return chosen;
}
