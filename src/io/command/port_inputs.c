#include "io/command/port_inputs.h"

#include "io/read/formula.h"
#include "io/touchstone/touchstone.h"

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

void require_numeric_references(Context *ctx, const Expr *const *z0, size_t count) {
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

PortList input_ports(Context *ctx, const Call *call, const Circuit *circuit) {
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

Network input_touchstone(Context *ctx, const Call *call, const char *path, ParameterKind kind) {
    static const char *const for_circuits[] = {"freq", "sweep", "nodal", "set"};
    for (size_t i = 0; i < COUNT_OF(for_circuits); i++)
        if (call_value(call, for_circuits[i]))
            fail(ctx, ERROR_USAGE, "--%s is for netlists, and %s is a Touchstone file",
                 for_circuits[i], path);
    if (call_values(ctx, call, "port").count > 0)
        fail(ctx, ERROR_USAGE, "%s has its own ports, so name none", path);
    Network read = touchstone_read_file(ctx, path);
    const Expr *const *z0 = asked_references(ctx, call, read.ports);
    require_numeric_references(ctx, z0, read.ports);
    return network_convert(ctx, &read, kind == PARAMETERS_KIND_COUNT ? read.kind : kind, z0);
}
