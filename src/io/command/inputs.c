#include "io/command/inputs.h"

#include <string.h>

#include "cas/expr/walk.h"
#include "circuit/model/hybrid_pi.h"
#include "io/file.h"
#include "io/read/formula.h"
#include "mna/analyze.h"

ReadOptions input_read_options(Context *ctx, const Call *call) {
    ReadOptions options = {.dialect = (Dialect)(call_choice(ctx, call, "dialect", -1) + 1)};
    const ValueList opamps = call_values(ctx, call, "opamp");
    for (size_t i = 0; i < opamps.count; i++)
        LIST_PUSH(ctx, options.opamps, value_as_text(ctx, opamps.items[i], "--opamp"));
    return options;
}

const Circuit *input_circuit(Context *ctx, const Call *call) {
    const Value *file = call_value(call, "file");
    if (file->kind == VALUE_CIRCUIT) return file->circuit;
    if (!file->string)
        fail(ctx, ERROR_USAGE, "%s needs a circuit or the name of a netlist, not %s",
             call->operation->name, value_kind_name(file->kind));
    const ReadOptions options = input_read_options(ctx, call);
    if (strchr(file->string, '\n'))
        return netlist_read_text(ctx, file->string, "netlist", &options);
    return netlist_read_file(ctx, file->string, &options);
}

static void read_assignments(Context *ctx, const char *text, Binding *binding) {
    const StringList parts = string_split(ctx, text, ',');
    for (size_t i = 0; i < parts.count; i++) {
        const StringList sides = string_split(ctx, parts.items[i], '=');
        if (sides.count != 2 || !*sides.items[0] || !*sides.items[1])
            fail(ctx, ERROR_USAGE, "--set takes NAME=VALUE, not %s%s", text,
                 i > 0 && is_digit(*parts.items[i]) ? "; write a decimal point, not a comma" : "");
        LIST_PUSH(ctx, binding->set,
                  (Assignment){sides.items[0], formula_read(ctx, sides.items[1])});
    }
}

Binding input_binding(Context *ctx, const Call *call, BindMode otherwise) {
    Binding binding = {.mode = otherwise, .keep = call_words(ctx, call, "keep")};
    const bool numeric = call_flag(call, "numeric") || binding.keep.count > 0;
    if (numeric && call_flag(call, "names"))
        fail(ctx, ERROR_USAGE, "--names cannot go with --numeric or --keep");
    if (numeric) binding.mode = BIND_NUMERIC;
    if (call_flag(call, "names")) binding.mode = BIND_NAMES;
    const ValueList given = call_values(ctx, call, "set");
    for (size_t i = 0; i < given.count; i++) {
        const Value *value = given.items[i];
        if (value->kind != VALUE_RECORD)
            read_assignments(ctx, value_as_text(ctx, value, "--set"), &binding);
        for (size_t k = 0; value->kind == VALUE_RECORD && k < value->fields.count; k++) {
            const Field field = value->fields.items[k];
            LIST_PUSH(ctx, binding.set,
                      (Assignment){field.key, value_as_formula(ctx, field.value, field.key)});
        }
    }
    return binding;
}

const Circuit *input_bind(Context *ctx, const Call *call, const Circuit *circuit, Binding binding) {
    if (binding.mode == BIND_NUMERIC)
        circuit = hybrid_pi_without_unknown_ro(ctx, circuit, &binding);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->kind != ELEMENT_DIODE && !element_is_transistor(element)) continue;
        circuit = input_linearised(ctx, call, circuit, &binding);
        break;
    }
    const Circuit *bound = circuit_bind(ctx, circuit, &binding);
    if (!binding.name_signals || !analysis_is_transient(ctx, bound)) return bound;
    binding.name_signals = false; /* in a transient, a bare name would be taken for a step */
    return circuit_bind(ctx, circuit, &binding);
}

const Circuit *input_linear_circuit(Context *ctx, const Call *call, BindMode otherwise) {
    const Binding binding = input_binding(ctx, call, otherwise);
    return input_bind(ctx, call, input_circuit(ctx, call), binding);
}

Wish input_wish(Context *ctx, const Call *call) {
    const Form form = (Form)call_choice(ctx, call, "form", FORM_FACTORED);
    return (Wish){form, .may_nest = form == FORM_FACTORED};
}

const Expr *input_set_in(Context *ctx, const Call *call, const Expr *formula) {
    const Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    Substitution values = {0};
    for (size_t i = 0; i < binding.set.count; i++) {
        const char *name = binding.set.items[i].name;
        if (!expr_contains(ctx, formula, expr_symbol(ctx, name))) {
            const ExprList symbols = expr_symbols(ctx, formula);
            StringList names = {0};
            for (size_t k = 0; k < symbols.count; k++)
                LIST_PUSH(ctx, names, symbols.items[k]->name);
            fail(ctx, ERROR_INPUT, "the formula has no symbol %s%s", name,
                 name_suggestion(ctx, name, names));
        }
        substitution_put(ctx, &values, expr_symbol(ctx, name), binding.set.items[i].value);
    }
    return expr_substitute(ctx, formula, &values);
}

/* A name such as filter.circ would read as a symbol. */
bool input_names_a_file(const Context *ctx, const Value *value) {
    static const char *const extensions[] = {"circ",  "cir", "sp",  "spi",
                                             "spice", "net", "ckt", "sch"};
    if (value->kind != VALUE_STRING) return value->kind == VALUE_CIRCUIT;
    const char *extension = file_extension(value->string);
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (string_equal_caseless(extension, extensions[i])) return true;
    return string_equal(value->string, "-") || (*extension && file_exists(ctx, value->string));
}

const Expr *input_system(Context *ctx, const Call *call, BindMode otherwise) {
    const char *in = call_text(ctx, call, "in"), *out = call_text(ctx, call, "out");
    if (!in && !out && !input_names_a_file(ctx, call_value(call, "file")))
        return input_set_in(ctx, call, call_formula(ctx, call, "file"));
    if (!in || !out)
        fail(ctx, ERROR_USAGE,
             "%s needs a formula in s (in quotes), or a netlist with both IN and OUT",
             call->operation->name);
    const Transfer transfer =
        transfer_prepare(ctx, input_linear_circuit(ctx, call, otherwise), in, out);
    const Ratio ratio = transfer_solve(ctx, &transfer, (Wish){FORM_FACTORED, false}).ratio;
    return expr_divide(ctx, ratio.numerator, ratio.denominator);
}

void note_nesting(Context *ctx) {
    note(ctx, "the result is too long to read multiplied out, so it is nested; "
              "--form expanded gives every term");
}

Value *answer_value(Context *ctx, Answer answer, Wish wish) {
    if (answer.form != wish.form) note_nesting(ctx);
    return value_ratio(ctx, answer.ratio);
}

Value *analysis_value(Context *ctx, const Circuit *circuit, const Value *const *readings) {
    const ProbeList probes = analysis_probes(ctx, circuit);
    const size_t node_count = circuit_sorted_nodes(ctx, circuit).count;
    Value *labelled = NEW_ARRAY(ctx, Value, probes.count);
    for (size_t i = 0; i < probes.count; i++) {
        labelled[i] = *readings[i];
        labelled[i].label = probes.items[i].label;
    }
    Value *nodes = value_record(ctx), *elements = value_record(ctx), *result = value_record(ctx);
    for (size_t i = 0; i < node_count; i++)
        value_put(ctx, nodes, circuit->nodes.items[probes.items[i].plus], &labelled[i]);
    for (size_t i = node_count; i < probes.count; i += 2) {
        Value *pair = value_record(ctx);
        value_put(ctx, pair, "voltage", &labelled[i]);
        value_put(ctx, pair, "current", &labelled[i + 1]);
        value_put(ctx, elements, circuit->elements.items[probes.items[i + 1].element].name, pair);
    }
    value_put(ctx, result, "nodes", nodes);
    value_put(ctx, result, "elements", elements);
    return result;
}
