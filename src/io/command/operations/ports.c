/* N-ports: their matrices as formulas or over frequency, and Touchstone files. */
#include "cas/expr/evaluate.h"
#include "io/command/port_inputs.h"
#include "io/command/sweep_inputs.h"
#include "io/command/sweep_values.h"

static ParameterKind asked_kind(Context *ctx, const Call *call, ParameterKind otherwise) {
    return (ParameterKind)call_choice(ctx, call, "param", (int)otherwise);
}

static const Value *present(Context *ctx, const Call *call, const Network *network) {
    Format format = call_format(ctx, call);
    bool in_decibels =
        parameters_use_waves(network->kind) && format != FORMAT_CSV && format != FORMAT_TOUCHSTONE;
    Notation notation =
        (Notation)call_choice(ctx, call, "notation", in_decibels ? NOTATION_DB : NOTATION_RI);
    if (format == FORMAT_CSV) return network_table(ctx, network, notation);
    if (format != FORMAT_TOUCHSTONE) return network_value(ctx, network, notation);
    size_t named = call->output ? touchstone_ports_of_name(call->output) : 0;
    if (named && named != network->ports)
        fail(ctx, ERROR_USAGE, "the name %s promises %zu ports, but there are %zu", call->output,
             named, network->ports);
    Text text = {0};
    touchstone_write(ctx, &text, network, notation);
    return value_document(ctx, text_string(ctx, &text));
}

static const Value *as_numbers(Context *ctx, const Call *call, const Circuit *circuit,
                               const Multiport *multiport, ParameterKind kind) {
    require_numeric_references(ctx, multiport->z0, multiport->count);
    Frequencies frequencies = input_frequencies(ctx, call, 0);
    if (frequencies.count == 0) frequencies = input_card_frequencies(ctx, call, circuit);
    if (frequencies.count == 0) {
        double load = complex_abs(expr_evaluate(ctx, multiport->z0[0]));
        frequencies = input_spread(ctx, call, band_of_circuit(ctx, circuit, load), 0);
    }
    unsigned jobs = input_points(ctx, call, frequencies).jobs;
    Network network = network_of_multiport(ctx, multiport, kind, frequencies, jobs);
    return present(ctx, call, &network);
}

static const Value *as_formulas(Context *ctx, const Call *call, const Multiport *multiport,
                                ParameterKind kind) {
    Wish wish = input_wish(ctx, call);
    Form form;
    Matrix matrix = multiport_matrix(ctx, multiport, kind, wish, &form);
    if (form != wish.form) note_nesting(ctx);
    return value_labelled(value_matrix(ctx, matrix), parameters_name(kind));
}

static const Value *run_ports(Context *ctx, const Call *call) {
    const Value *file = call_value(call, "file");
    if (file->kind == VALUE_STRING && touchstone_ports_of_name(file->string)) {
        Network network =
            input_touchstone(ctx, call, file->string, asked_kind(ctx, call, PARAMETERS_KIND_COUNT));
        return present(ctx, call, &network);
    }
    bool swept = call_value(call, "freq") || call_value(call, "sweep") ||
                 call_format(ctx, call) == FORMAT_TOUCHSTONE;
    const Circuit *circuit = input_linear_circuit(ctx, call, swept ? BIND_NUMERIC : BIND_DEFAULT);
    Multiport multiport = multiport_of_circuit(ctx, circuit, input_ports(ctx, call, circuit));
    ParameterKind kind =
        asked_kind(ctx, call, call_flag(call, "nodal") ? PARAMETERS_Y : PARAMETERS_S);
    return swept ? as_numbers(ctx, call, circuit, &multiport, kind)
                 : as_formulas(ctx, call, &multiport, kind);
}

/* The choices are in the order of ParameterKind and of Notation. */
static const Argument ports_arguments[] = {
    {ARGUMENT_REQUIRED, "file", "FILE", "a netlist, - for standard input, or a Touchstone file"},
    {ARGUMENT_REST, "port", "PORT", "a node, or a,b; without any, those that the deck declares"},
    {ARGUMENT_OPTION, "param", "y|z|s|abcd|h|g|t", "the kind of matrix; s unless said"},
    {ARGUMENT_REPEATED, "z0", "Z,Z...",
     "the reference impedance of all ports or of each; 50 unless said"},
    {ARGUMENT_FLAG, "nodal", NULL, "make every node a port, for the nodal admittance matrix"},
    FREQUENCY_ARGUMENTS,
    {ARGUMENT_OPTION, "notation", "ri|ma|db",
     "real and imaginary parts, magnitude and angle, or dB and angle"},
    {0}};

static const Operation operations[] = {
    {"ports", "the Y, Z, S, ABCD, H, G or T matrix of an N-port",
     "Gives formulas in s, or with --freq or --sweep numbers; S then comes with return loss, VSWR "
     "and "
     "the stability factors K and mu. Sources are off, and a voltage source across a port is left "
     "out. --format touchstone, or -o FILE.s2p, writes a Touchstone file; given one to read, it "
     "converts it to another matrix, reference impedance or notation.",
     "elab ports examples/wilkinson.circ 1 2 3 --freq 1g", ports_arguments,
     USES_ANALYSIS | USES_FORM, run_ports},
};

const OperationGroup ports_operations = {NULL, operations, COUNT_OF(operations)};
