/* The questions that are asked of a circuit in s, and looking a netlist over. */
#include "io/command/inputs.h"
#include "io/print/netlist.h"
#include "mna/analyze.h"
#include "mna/diagnose.h"
#include "mna/equations.h"

static const Circuit *circuit_with_named_sources(Context *ctx, const Call *call) {
    Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    binding.name_signals = true;
    return input_bind(ctx, call, input_circuit(ctx, call), binding);
}

static const Value *run_tf(Context *ctx, const Call *call) {
    const Wish wish = input_wish(ctx, call);
    const Circuit *circuit = input_linear_circuit(ctx, call, BIND_DEFAULT);
    const char *in = call_text(ctx, call, "in");
    const Transfer transfer = transfer_prepare(ctx, circuit, in, call_text(ctx, call, "out"));
    return value_labelled(answer_value(ctx, transfer_solve(ctx, &transfer, wish), wish),
                          transfer.label);
}

static const Value *run_analyze(Context *ctx, const Call *call) {
    const Wish wish = input_wish(ctx, call);
    const Circuit *circuit = circuit_with_named_sources(ctx, call);
    const ProbeList probes = analysis_probes(ctx, circuit);
    const Answer *answers = analysis_solve(ctx, circuit, probes, wish);
    const Value **readings = NEW_ARRAY(ctx, const Value *, probes.count);
    bool nested = false;
    for (size_t i = 0; i < probes.count; i++) {
        readings[i] = value_ratio(ctx, answers[i].ratio);
        nested |= answers[i].form != wish.form;
    }
    if (nested) note_nesting(ctx);
    return analysis_value(ctx, circuit, readings);
}

static const Value *run_impedance(Context *ctx, const Call *call) {
    const Wish wish = input_wish(ctx, call);
    const Circuit *circuit = input_linear_circuit(ctx, call, BIND_DEFAULT);
    const char *first = call_text(ctx, call, "a"), *second = call_text(ctx, call, "b");
    const Element *element = second ? NULL : circuit_element_not_node(circuit, first);
    if (element) {
        const Answer answer =
            impedance_seen_by(ctx, circuit, circuit_index_of(circuit, element), wish);
        return value_labelled(answer_value(ctx, answer, wish),
                              string_printf(ctx, "Z(%s)", element->name));
    }
    const Node a = circuit_require_node(ctx, circuit, first);
    const Node b = second ? circuit_require_node(ctx, circuit, second) : GROUND;
    const char *label = string_printf(ctx, "Z%s", probe_between(ctx, circuit, a, b).label + 1);
    return value_labelled(answer_value(ctx, impedance_between(ctx, circuit, a, b, wish), wish),
                          label);
}

static const Value *run_equations(Context *ctx, const Call *call) {
    const Mna *mna = mna_build(ctx, circuit_with_named_sources(ctx, call), NULL, 0);
    const Vector drive = analysis_drive(ctx, mna);
    mna_record_equations(ctx, mna, drive);
    const Equations equations = mna_equations(ctx, mna, drive);
    Value *result = value_record(ctx);
    value_put(ctx, result, "A", value_matrix(ctx, equations.a));
    value_put(ctx, result, "x", value_matrix(ctx, equations.x));
    value_put(ctx, result, "z", value_matrix(ctx, equations.z));
    return result;
}

/* A node with one pin on it is often a misspelt name. */
static void warn_of_loose_ends(Context *ctx, const Circuit *circuit) {
    enum { MOST_WARNINGS = 20 };
    const size_t *pins = circuit_pin_counts(ctx, circuit);
    size_t warnings = 0;
    for (size_t i = 0; i < circuit->elements.count && warnings < MOST_WARNINGS; i++) {
        const Element *e = &circuit->elements.items[i];
        const ElementType *type = element_type(e->kind);
        if (type->two_terminal && e->pins[0] == e->pins[1] && ++warnings)
            warn(ctx, "%s%s has both ends on node %s", origin_prefix(ctx, e->origin), e->name,
                 circuit->nodes.items[e->pins[0]]);
        for (size_t k = 0; k < type->pin_count; k++)
            if (e->pins[k] != GROUND && pins[e->pins[k]] == 1 && ++warnings)
                warn(ctx, "%sonly %s touches node %s", origin_prefix(ctx, e->origin), e->name,
                     circuit->nodes.items[e->pins[k]]);
    }
}

static const Value *count_kinds(Context *ctx, const Circuit *circuit) {
    size_t counts[ELEMENT_KIND_COUNT] = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) counts[circuit->elements.items[i].kind]++;
    Value *kinds = value_record(ctx);
    for (ElementKind kind = 0; kind < ELEMENT_KIND_COUNT; kind++) {
        if (counts[kind] == 0) continue;
        const ElementType *type = element_type(kind);
        const char *label = string_printf(ctx, "%ss", type->noun);
        value_put(ctx, kinds, string_slice(ctx, &type->letter, 1),
                  value_labelled(value_number(ctx, (double)counts[kind]), label));
    }
    return kinds;
}

static size_t checked_order(Context *ctx, const Circuit *bound) {
    const size_t order = passive_network_order(ctx, bound);
    if (order) return order;
    const Mna *mna = mna_build(ctx, bound, NULL, 0);
    mna_check(ctx, mna);
    return mna->system.order;
}

static const Value *run_check(Context *ctx, const Call *call) {
    const Binding binding = input_binding(ctx, call, BIND_NUMERIC);
    const Circuit *circuit = input_circuit(ctx, call);
    warn_of_loose_ends(ctx, circuit);
    const size_t unknowns = checked_order(ctx, input_bind(ctx, call, circuit, binding));
    Value *result = value_record(ctx);
    value_put(ctx, result, "solvable", value_boolean(ctx, true));
    value_put(ctx, result, "nodes",
              value_number(ctx, (double)circuit_sorted_nodes(ctx, circuit).count));
    value_put(ctx, result, "elements", value_number(ctx, (double)circuit->elements.count));
    value_put(ctx, result, "unknowns", value_number(ctx, (double)unknowns));
    value_put(ctx, result, "kinds", count_kinds(ctx, circuit));
    return result;
}

static const Value *run_list(Context *ctx, const Call *call) {
    enum { TO_NATIVE, TO_SPICE };
    const Circuit *circuit = input_circuit(ctx, call);
    if (call_choice(ctx, call, "to", TO_NATIVE) == TO_NATIVE) return value_circuit(ctx, circuit);
    Text deck = {0};
    print_spice_deck(ctx, &deck, circuit);
    return value_document(ctx, text_string(ctx, &deck));
}

static const Argument file_only[] = {FILE_ARGUMENT, {0}};
static const Argument tf_arguments[] = {FILE_ARGUMENT, IN_ARGUMENT, OUT_ARGUMENT, {0}};
static const Argument impedance_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_REQUIRED, "a", "A", "a node, or the element that sees the impedance"},
    {ARGUMENT_OPTIONAL, "b", "B", "the other node; ground if left out"},
    {0}};
static const Argument list_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_OPTION, "to", "native|spice", "the dialect to write"}, {0}};

enum { SOLVES = USES_ANALYSIS | USES_FORM | USES_STEPS };

static const Operation operations[] = {
    {"tf", "the transfer function from IN to OUT, in lowest terms",
     "When IN is a source, all other sources are off. When it is a probe, the result is the ratio "
     "of the two probes as the AC sources drive them; a circuit without sources gets a test source "
     "at IN.",
     "elab tf examples/rlc.circ 1 3", tf_arguments, SOLVES, run_tf},
    {"analyze", "every voltage and current, in s",
     "An element's voltage is v(a) - v(b), and its current flows from a through it to b. Each "
     "source "
     "stands as a constant. With a signal or an initial condition, the results are the Laplace "
     "transforms of what transient gives.",
     "elab analyze examples/divider.circ", file_only, SOLVES, run_analyze},
    {"impedance", "the impedance between two nodes, or seen by an element",
     "The independent sources are off. Name the input source for the input impedance, and the load "
     "or the output node for the output impedance.",
     "elab impedance examples/rlc.circ Vin", impedance_arguments, SOLVES, run_impedance},
    {"equations", "the system A x = z of modified nodal analysis",
     "There is a row for the currents that leave each node, then one for the law of each element "
     "whose current is an unknown.",
     "elab equations examples/rlc.circ", file_only, USES_ANALYSIS | USES_STEPS, run_equations},
    {"check", "whether a circuit can be solved, and what it holds",
     "It uses the values where there are any, and warns of nodes that only one pin touches.",
     "elab check examples/sallen_key.circ", file_only, USES_ANALYSIS, run_check},
    {"list", "the netlist as it was understood",
     "Subcircuits are flattened, and every dialect comes out as a native netlist or a SPICE deck.",
     "elab list examples/rlc.circ --to spice", list_arguments, USES_NETLIST, run_list},
};

const OperationGroup analysis_operations = {"Analysis", operations, COUNT_OF(operations)};
