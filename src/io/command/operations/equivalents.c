/* Circuits that stand for another in some respect. */
#include "circuit/edit/naming.h"
#include "circuit/edit/regime.h"
#include "circuit/model/device.h"
#include "io/command/inputs.h"
#include "mna/equivalent/equivalent.h"

static const Value *run_dc_eq(Context *ctx, const Call *call) {
    return value_circuit(ctx, regime_dc(ctx, input_circuit(ctx, call)));
}

static const Value *run_ac_eq(Context *ctx, const Call *call) {
    return value_circuit(ctx, regime_ac(ctx, input_circuit(ctx, call), call_flag(call, "midband")));
}

static const Value *run_kill_sources(Context *ctx, const Call *call) {
    StringList spared = call_words(ctx, call, "except");
    return value_circuit(ctx, regime_without_sources(ctx, input_circuit(ctx, call), spared));
}

/* The load may be a diode, and stays one. Any other device makes the whole circuit linear. */
static const Circuit *linear_but_for(Context *ctx, const Call *call, const Circuit *circuit,
                                     const Element *load) {
    Binding binding = input_binding(ctx, call, BIND_NUMERIC);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element == load || !element_is_device(element)) continue;
        if (load && element_is_device(load))
            fail(ctx, ERROR_INPUT, "%s sees no linear circuit, because of %s", load->name,
                 element->name);
        circuit = input_linearised(ctx, call, circuit, &binding);
        break;
    }
    return circuit_with_values(ctx, circuit, &binding);
}

static const Value *equivalent(Context *ctx, const Call *call, EquivalentKind kind) {
    const char *first = call_text(ctx, call, "a"), *second = call_text(ctx, call, "b");
    const Circuit *written = input_circuit(ctx, call);
    const Element *load = second ? NULL : circuit_element_not_node(written, first);
    Node a;
    if (!load && !second && !circuit_find_node(written, first, &a) &&
        element_kind_of_letter(*first, &(ElementKind){0}))
        circuit_require_element(ctx, written, first);
    const Circuit *circuit = linear_but_for(ctx, call, written, load);
    if (load)
        return value_circuit(
            ctx,
            equivalent_for_load(ctx, circuit, kind, circuit_require_element(ctx, circuit, first)));
    a = circuit_require_node(ctx, circuit, first);
    Node b = second ? circuit_require_node(ctx, circuit, second) : GROUND;
    return value_circuit(ctx, equivalent_between(ctx, circuit, kind, a, b));
}

static const Value *run_thevenin(Context *ctx, const Call *call) {
    return equivalent(ctx, call, EQUIVALENT_THEVENIN);
}

static const Value *run_norton(Context *ctx, const Call *call) {
    return equivalent(ctx, call, EQUIVALENT_NORTON);
}

static const Argument file_only[] = {FILE_ARGUMENT, {0}};
static const Argument ac_eq_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_FLAG, "midband", NULL, "short the capacitors and open the inductors too"},
    {0}};
static const Argument kill_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_REPEATED, "except", "SOURCE,...", "sources that stay on"}, {0}};
static const Argument port_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_REQUIRED, "a", "LOAD", "the element that sees the equivalent, or a node"},
    {ARGUMENT_OPTIONAL, "b", "B", "the other node; ground if left out"},
    {0}};

enum { EDITS = USES_NETLIST | USES_STEPS, SOLVES = USES_ANALYSIS | USES_STEPS };

static const Operation operations[] = {
    {"dc-eq", "the circuit at DC",
     "Capacitors are opened, inductors are shorted, and each source keeps its DC level alone.",
     "elab dc-eq examples/common_emitter.circ", file_only, EDITS, run_dc_eq},
    {"ac-eq", "the circuit for signals",
     "DC voltage sources are shorted, and DC current sources opened.",
     "elab ac-eq examples/common_emitter.circ", ac_eq_arguments, EDITS, run_ac_eq},
    {"kill-sources", "short the independent voltage sources and open the current sources",
     "Dependent sources stay. A voltage source whose current controls one becomes a wire.",
     "elab kill-sources examples/bridge.circ", kill_arguments, EDITS, run_kill_sources},
    {"thevenin", "the source Vth and impedance Zth that a load or two nodes see", NULL,
     "elab thevenin examples/bridge.circ R5", port_arguments, SOLVES, run_thevenin},
    {"norton", "the source Ino and impedance Zno that a load or two nodes see", NULL,
     "elab norton examples/divider.circ 2 0", port_arguments, SOLVES, run_norton},
};

const OperationGroup equivalents_operations = {NULL, operations, COUNT_OF(operations)};
