/* N-ports: their matrices as formulas or over frequency, and Touchstone files. */
#include "mna/ports/ports.h"

#include "cas/expr/evaluate.h"
#include "io/command/sweep_inputs.h"
#include "io/command/sweep_values.h"
#include "io/read/formula.h"

enum { USUAL_Z0 = 50 };

/* One for each port; NULL without --z0. */
static const Expr *const *asked_references(Context *ctx, const Call *call, size_t count) {
    if (!call_value(call, "z0")) return NULL;
    StringList words = call_words(ctx, call, "z0");
    if (words.count != 1 && words.count != count)
        fail(ctx, ERROR_USAGE,
             "--z0 takes one impedance, or one for each of the %zu ports, not %zu", count,
             words.count);
    const Expr **z0 = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t k = 0; k < count; k++) z0[k] = formula_read(ctx, words.items[k % words.count]);
    return z0;
}

static void require_numbers(Context *ctx, const Expr *const *z0, size_t count) {
    for (size_t k = 0; z0 && k < count; k++)
        if (z0[k]->has_symbol)
            fail(ctx, ERROR_USAGE,
                 "a table needs a number for each reference impedance, not %s; give one with --z0",
                 expr_describe(ctx, z0[k]));
}

static PortList named_ports(Context *ctx, const Call *call, const Circuit *circuit) {
    ValueList given = call_values(ctx, call, "port");
    if (call_flag(call, "nodal") && given.count > 0)
        fail(ctx, ERROR_USAGE, "--nodal makes every node a port, so name none");
    if (call_flag(call, "nodal")) return ports_at_every_node(ctx, circuit);
    if (given.count == 0) return ports_declared(ctx, circuit);
    PortList ports = {0};
    for (size_t k = 0; k < given.count; k++)
        LIST_PUSH(ctx, ports,
                  port_read(ctx, circuit, value_as_text(ctx, given.items[k], "a port")));
    return ports;
}

static PortList asked_ports(Context *ctx, const Call *call, const Circuit *circuit) {
    PortList ports = named_ports(ctx, call, circuit);
    if (ports.count == 0)
        fail(ctx, ERROR_USAGE,
             "name the ports, each as a node or as a,b: the netlist declares none");
    const Expr *const *z0 = asked_references(ctx, call, ports.count);
    StringList names = {0};
    for (size_t k = 0; k < ports.count; k++) {
        if (z0) ports.items[k].z0 = z0[k];
        if (!ports.items[k].z0) ports.items[k].z0 = expr_integer(ctx, USUAL_Z0);
        LIST_PUSH(ctx, names, port_name(ctx, circuit, ports.items[k]));
    }
    if (call_values(ctx, call, "port").count == 0)
        note(ctx, "the ports, in order, are at %s", string_enumerate(ctx, names, "and"));
    return ports;
}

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

static const Value *convert_file(Context *ctx, const Call *call, const char *path) {
    static const char *const for_circuits[] = {"freq", "sweep", "nodal", "set"};
    for (size_t i = 0; i < COUNT_OF(for_circuits); i++)
        if (call_value(call, for_circuits[i]))
            fail(ctx, ERROR_USAGE, "--%s is for netlists, and %s is a Touchstone file",
                 for_circuits[i], path);
    if (call_values(ctx, call, "port").count > 0)
        fail(ctx, ERROR_USAGE, "%s has its own ports, so name none", path);
    Network read = touchstone_read_file(ctx, path);
    const Expr *const *z0 = asked_references(ctx, call, read.ports);
    require_numbers(ctx, z0, read.ports);
    Network converted = network_convert(ctx, &read, asked_kind(ctx, call, read.kind), z0);
    return present(ctx, call, &converted);
}

static const Value *as_numbers(Context *ctx, const Call *call, const Circuit *circuit,
                               const Multiport *multiport, ParameterKind kind) {
    require_numbers(ctx, multiport->z0, multiport->count);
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
    if (file->kind == VALUE_STRING && touchstone_ports_of_name(file->string))
        return convert_file(ctx, call, file->string);
    bool swept = call_value(call, "freq") || call_value(call, "sweep") ||
                 call_format(ctx, call) == FORMAT_TOUCHSTONE;
    const Circuit *circuit = input_linear_circuit(ctx, call, swept ? BIND_NUMERIC : BIND_DEFAULT);
    Multiport multiport = multiport_of_circuit(ctx, circuit, asked_ports(ctx, call, circuit));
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

const OperationGroup ports_operations = {"Ports", operations, COUNT_OF(operations)};
