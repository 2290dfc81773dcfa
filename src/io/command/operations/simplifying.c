/* Series, parallel, wye and delta. */
#include "circuit/edit/naming.h"
#include "circuit/edit/relation.h"
#include "circuit/edit/simplify/simplify.h"
#include "io/command/inputs.h"

static const Circuit *valued_circuit(Context *ctx, const Call *call) {
    Binding binding = input_binding(ctx, call, BIND_NUMERIC);
    return circuit_with_values(ctx, input_circuit(ctx, call), &binding);
}

static const Value *run_simplify(Context *ctx, const Call *call) {
    Simplification how = {.impedance = call_flag(call, "impedance"),
                          .wye_delta = call_flag(call, "wye-delta"),
                          .preserved = call_words(ctx, call, "preserve")};
    return value_circuit(ctx, circuit_simplify(ctx, valued_circuit(ctx, call), how));
}

static const Value *run_wye(Context *ctx, const Call *call) {
    const Circuit *circuit = valued_circuit(ctx, call);
    Triad triad = triad_find(ctx, circuit, call_words(ctx, call, "elements"));
    return value_circuit(ctx, triad_to_wye(ctx, circuit, triad));
}

static const Value *run_delta(Context *ctx, const Call *call) {
    const Circuit *circuit = valued_circuit(ctx, call);
    Triad triad = triad_find(ctx, circuit, call_words(ctx, call, "elements"));
    return value_circuit(ctx, triad_to_delta(ctx, circuit, triad));
}

static const Value *verdict(Context *ctx, StringList names, const char *const keys[2],
                            const bool holds[2]) {
    Value *result = value_record(ctx);
    for (size_t k = 0; k < 2; k++) value_put(ctx, result, keys[k], value_boolean(ctx, holds[k]));
    const char *text =
        holds[0] == holds[1]
            ? string_printf(ctx, holds[0] ? "both in %s and in %s" : "neither in %s nor in %s",
                            keys[0], keys[1])
            : string_printf(ctx, "in %s", keys[holds[1]]);
    result->view = value_string(
        ctx, string_printf(ctx, "%s are %s", string_enumerate(ctx, names, "and"), text));
    return result;
}

static const Value *run_connection(Context *ctx, const Call *call) {
    StringList names = call_words(ctx, call, "elements");
    if (names.count != 2 && names.count != 3)
        fail(ctx, ERROR_USAGE, "connection takes two or three elements");
    const Circuit *circuit = input_circuit(ctx, call);
    if (names.count == 3) {
        Triad triad = triad_find(ctx, circuit, names);
        bool wye = triad_is_wye(circuit, &triad), delta = triad_is_delta(&triad);
        return verdict(ctx, names, (const char *[]){"wye", "delta"}, (bool[]){wye, delta});
    }
    const Element *pair[2];
    branches_find(ctx, circuit, names, pair);
    bool holds[] = {elements_in_series(ctx, circuit, pair[0], pair[1]),
                    elements_in_parallel(pair[0], pair[1])};
    return verdict(ctx, names, (const char *[]){"series", "parallel"}, holds);
}

static const Argument simplify_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_FLAG, "impedance", NULL, "merge unlike passive elements too, into a Z"},
    {ARGUMENT_FLAG, "wye-delta", NULL, "reduce bridges too, by the wye-delta transformation"},
    {ARGUMENT_REPEATED, "preserve", "NODE,...", "nodes or elements that must stay"},
    {0}};
static const Argument wye_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_SEVERAL, "elements", "ELEMENT", "the three sides of the delta"}, {0}};
static const Argument delta_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_SEVERAL, "elements", "ELEMENT", "the three arms of the wye, or its centre node"},
    {0}};
static const Argument connection_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_SEVERAL, "elements", "ELEMENT", "two or three elements"}, {0}};

enum { MERGES = USES_NETLIST | USES_SET | USES_SYMBOLS | USES_STEPS };

static const Operation operations[] = {
    {"simplify", "merge elements in series and in parallel",
     "The merged elements are R_eq1, R_eq2... Their values are worked out from the old values, or "
     "from the old names where there are none or --names is given. Whatever keeps its name keeps "
     "its voltage and current.",
     "elab simplify examples/bridge.circ --wye-delta", simplify_arguments, MERGES, run_simplify},
    {"wye", "turn a delta into a wye", NULL, "elab wye examples/bridge.circ R1 R3 R5",
     wye_arguments, MERGES, run_wye},
    {"delta", "turn a wye into a delta", NULL, "elab delta examples/bridge.circ R1 R2 R5",
     delta_arguments, MERGES, run_delta},
    {"connection", "whether two elements are in series or parallel, or three in wye or delta", NULL,
     "elab connection examples/bridge.circ R1 R3 R5", connection_arguments, USES_NETLIST,
     run_connection},
};

const OperationGroup simplifying_operations = {"Simplifying and equivalents", operations,
                                               COUNT_OF(operations)};
