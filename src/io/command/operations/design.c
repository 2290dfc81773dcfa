/* Solving for the values of elements. */
#include "mna/design/design.h"
#include "io/command/model_inputs.h"
#include "io/read/formula.h"

typedef struct {
    const Circuit *circuit;
    ProbeList *probes;
} ProbeReader;

/* v(...) and i(...) become symbols, named as the probes are labelled. */
static const Expr *read_probe(Context *ctx, void *data, const FormulaCall *call) {
    const ProbeReader *reader = data;
    if (!string_equal_caseless(call->name, "v") && !string_equal_caseless(call->name, "i"))
        return NULL;
    Text text = {0};
    text_printf(ctx, &text, "%s(", call->name);
    for (size_t k = 0; k < call->count; k++)
        text_printf(ctx, &text, "%s%s", k > 0 ? "," : "", formula_argument_text(ctx, call, k));
    text_add_char(ctx, &text, ')');
    Probe probe = probe_read(ctx, reader->circuit, text_string(ctx, &text));
    bool known = false;
    for (size_t i = 0; i < reader->probes->count; i++)
        known |= string_equal(reader->probes->items[i].label, probe.label);
    if (!known) LIST_PUSH(ctx, *reader->probes, probe);
    return expr_symbol(ctx, probe.label);
}

static Specification specification_of(Context *ctx, const Call *call, const Circuit *circuit) {
    Specification wish = {.wanted = call_words(ctx, call, "for"),
                          .assumptions = call_words(ctx, call, "assume"),
                          .binding = input_binding(ctx, call, BIND_NUMERIC)};
    ProbeReader reader = {circuit, &wish.probes};
    FormulaOptions options = {.probes = true, .data = &reader, .call = read_probe};
    StringList given = call_words(ctx, call, "given"), poles = call_words(ctx, call, "poles");
    StringList more = call_words(ctx, call, "equations");
    for (size_t i = 0; i < more.count; i++) LIST_PUSH(ctx, given, more.items[i]);
    for (size_t i = 0; i < given.count; i++)
        LIST_PUSH(ctx, wish.conditions, formula_read_equation(ctx, given.items[i], &options));
    for (size_t i = 0; i < poles.count; i++)
        LIST_PUSH(ctx, wish.poles, formula_read(ctx, poles.items[i]));
    if (wish.wanted.count == 0)
        fail(ctx, ERROR_USAGE, "solve needs --for, with the elements to find");
    if (given.count + poles.count == 0)
        fail(ctx, ERROR_USAGE, "too few conditions: solve needs --given or --poles");
    return wish;
}

static Value *values_of(Context *ctx, const Circuit *circuit, StringList wanted, Design design) {
    Value *record = value_record(ctx);
    for (size_t k = 0; k < wanted.count; k++) {
        const Element *element = circuit_find_element(circuit, wanted.items[k]);
        Value *value = value_formula(ctx, design.values[k]);
        if (element && *element_type(element->kind)->unit)
            value->unit = element_type(element->kind)->unit;
        value_put(ctx, record,
                  element && !value_get(record, element->name) ? element->name : wanted.items[k],
                  value);
    }
    return record;
}

static const Value *run_solve(Context *ctx, const Call *call) {
    const Circuit *circuit = input_circuit(ctx, call);
    Specification specification = specification_of(ctx, call, circuit);
    DesignList designs = design_solve(ctx, circuit, &specification);
    Value *solutions = value_list(ctx), *negative = value_list(ctx), *view = value_record(ctx);
    for (size_t i = 0; i < designs.count; i++) {
        Design design = designs.items[i];
        Value *names = value_list(ctx),
              *shown = values_of(ctx, circuit, specification.wanted, design);
        for (size_t k = 0; k < design.negative.count; k++)
            value_append(ctx, names, value_string(ctx, design.negative.items[k]));
        value_append(ctx, solutions, values_of(ctx, circuit, specification.wanted, design));
        value_append(ctx, negative, names);
        if (design.negative.count > 0) {
            const char *listed = string_enumerate(ctx, design.negative, "and");
            value_put(ctx, shown, "negative", value_string(ctx, listed));
            warn(ctx, "solution %zu needs a negative %s", i + 1, listed);
        }
        if (designs.count == 1)
            view = shown;
        else
            value_put(ctx, view, string_printf(ctx, "solution %zu", i + 1), shown);
    }
    Value *result = value_record(ctx);
    value_put(ctx, result, "solutions", solutions);
    value_put(ctx, result, "negative", negative);
    result->view = view;
    return result;
}

static const Argument solve_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_REST, "equations", "EQUATION", "further conditions, as for --given"},
    {ARGUMENT_REPEATED, "for", "NAME,...", "the elements, parameters or symbols to find"},
    {ARGUMENT_REPEATED, "given", "EQUATION", "a condition, such as 'v(2)=3' or 'i(R1)=2*i(R3)'"},
    {ARGUMENT_REPEATED, "poles", "P,...", "poles that the circuit must have, in rad/s"},
    ASSUME_ARGUMENT,
    {0}};

static const Operation operations[] = {
    {"solve", "the values of elements that meet given conditions",
     "With only DC sources, or with diodes or transistors, the conditions are on the operating "
     "point. Otherwise, and when one of them holds s, they must hold for every s. Every real "
     "solution is given, and those that need a negative R, L or C are marked.",
     "elab solve examples/divider.circ --for R2 --given 'v(2)=2'", solve_arguments,
     USES_NETLIST | USES_SET | USES_STEPS, run_solve},
};

const OperationGroup design_operations = {NULL, operations, COUNT_OF(operations)};
