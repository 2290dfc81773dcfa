#include "mna/ports/ports.h"

#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "circuit/port.h"

static Port port_of_source(Context *ctx, const Circuit *circuit, const Element *source) {
    Port port = {source->pins[0], source->pins[1], element_setting(source, SETTING_Z0)};
    const Element *resistor = port_resistor(ctx, circuit, source);
    if (resistor) port.plus = resistor->pins[resistor->pins[0] == port.plus];
    return port;
}

static bool same_place(Port a, Port b) {
    return (a.plus == b.plus && a.minus == b.minus) || (a.plus == b.minus && a.minus == b.plus);
}

PortList ports_declared(Context *ctx, const Circuit *circuit) {
    size_t count = 0;
    for (size_t i = 0; i < circuit->elements.count; i++)
        count += port_resistor(ctx, circuit, &circuit->elements.items[i]) != NULL;
    PortList ports = {NEW_ARRAY(ctx, Port, count), count, 0};
    bool *taken = NEW_ARRAY(ctx, bool, count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *source = &circuit->elements.items[i];
        int64_t number;
        if (!port_resistor(ctx, circuit, source)) continue;
        if (!expr_to_int(element_setting(source, SETTING_PORT), &number) || number < 1 ||
            (uint64_t)number > count || taken[number - 1])
            fail(ctx, ERROR_INPUT,
                 "%sthe %zu ports must be numbered 1 to %zu, each once, but %s is port %s",
                 origin_prefix(ctx, source->origin), count, count, source->name,
                 expr_describe(ctx, element_setting(source, SETTING_PORT)));
        taken[number - 1] = true;
        ports.items[number - 1] = port_of_source(ctx, circuit, source);
    }
    return ports;
}

static Port with_declared_z0(Context *ctx, const Circuit *circuit, Port port) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        if (!port_resistor(ctx, circuit, &circuit->elements.items[i])) continue;
        Port declared = port_of_source(ctx, circuit, &circuit->elements.items[i]);
        if (same_place(port, declared)) port.z0 = declared.z0;
    }
    return port;
}

PortList ports_at_every_node(Context *ctx, const Circuit *circuit) {
    bool *inner = NEW_ARRAY(ctx, bool, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *source = &circuit->elements.items[i];
        if (port_resistor(ctx, circuit, source)) inner[source->pins[0]] = true;
    }
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    PortList ports = {0};
    for (size_t i = 0; i < nodes.count; i++)
        if (!inner[nodes.items[i]])
            LIST_PUSH(ctx, ports,
                      with_declared_z0(ctx, circuit, (Port){(Node)nodes.items[i], GROUND, NULL}));
    return ports;
}

static Node terminal(Context *ctx, const Circuit *circuit, const char *name) {
    Node node;
    if (circuit_find_node(circuit, name, &node) && node == GROUND) return GROUND;
    return circuit_require_node(ctx, circuit, name);
}

Port port_read(Context *ctx, const Circuit *circuit, const char *text) {
    StringList names = string_split(ctx, text, ',');
    if (names.count < 1 || names.count > 2)
        fail(ctx, ERROR_USAGE, "a port is a node, or two as in a,b, but not '%s'", text);
    Port port = {terminal(ctx, circuit, names.items[0]), GROUND, NULL};
    if (names.count == 2) port.minus = terminal(ctx, circuit, names.items[1]);
    if (port.plus == port.minus)
        fail(ctx, ERROR_INPUT, "both sides of the port '%s' are the same node", text);
    return with_declared_z0(ctx, circuit, port);
}

const char *port_name(Context *ctx, const Circuit *circuit, Port port) {
    const char *plus = circuit->nodes.items[port.plus];
    if (port.minus == GROUND) return plus;
    return string_printf(ctx, "%s,%s", plus, circuit->nodes.items[port.minus]);
}

static bool is_at_a_port(Port place, PortList ports) {
    for (size_t k = 0; k < ports.count; k++)
        if (same_place(place, ports.items[k])) return true;
    return false;
}

/* By element: whether it is a source that makes way for a port, or that source's resistor. One that
 * measures a current for an F or H stays. */
static const bool *find_replaced(Context *ctx, const Circuit *circuit, PortList ports) {
    bool *replaced = NEW_ARRAY(ctx, bool, circuit->elements.count);
    bool *named = NEW_ARRAY(ctx, bool, circuit->elements.count);
    const Element *first = circuit->elements.items, *end = first + circuit->elements.count;
    for (const Element *element = first; element < end; element++)
        for (size_t k = 0; k < element->link_count; k++)
            named[circuit_require_element(ctx, circuit, element->links[k]) - first] = true;
    for (const Element *source = first; source < end; source++) {
        if (source->kind != ELEMENT_VOLTAGE_SOURCE || named[source - first] ||
            !is_at_a_port(port_of_source(ctx, circuit, source), ports))
            continue;
        replaced[source - first] = true;
        const Element *resistor = port_resistor(ctx, circuit, source);
        if (resistor)
            replaced[resistor - first] = true;
        else
            note(ctx, "%s is left out, as a port takes its place", source->name);
    }
    return replaced;
}

/* A part that touches the rest only through transformers, lines and floating ports has no voltage
 * against ground. One wire gives it one, and carries no current. */
static void ground_islands(Context *ctx, Circuit *circuit, PortList ports) {
    Partition parts = partition_new(ctx, circuit->nodes.count);
    for (size_t k = 0; k < ports.count; k++)
        partition_join(parts, ports.items[k].plus, ports.items[k].minus);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        unsigned pins = element_type(element->kind)->pin_count;
        for (unsigned k = 0; k < pins && element->kind != ELEMENT_CURRENT_SOURCE; k += 2)
            partition_join(parts, element->pins[k], k + 1 < pins ? element->pins[k + 1] : GROUND);
    }
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    for (size_t i = 0; i < nodes.count; i++) {
        Node node = (Node)nodes.items[i];
        if (!partition_join(parts, node, GROUND)) continue;
        const char *name = string_printf(ctx, "island%zu.W", i);
        circuit_add(ctx, circuit, (Element){.name = name, .kind = ELEMENT_WIRE, .pins = {node}});
    }
}

/* The circuit with a resistor of unknown value across each port, as its last elements. */
static const Circuit *terminate(Context *ctx, const Circuit *circuit, PortList ports) {
    const bool *replaced = find_replaced(ctx, circuit, ports);
    Circuit *terminated = circuit_outline(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (!replaced[i]) circuit_add(ctx, terminated, circuit->elements.items[i]);
    ground_islands(ctx, terminated, ports);
    for (size_t k = 0; k < ports.count; k++) {
        Element load = {.name = string_printf(ctx, "port%zu.R", k + 1),
                        .kind = ELEMENT_RESISTOR,
                        .pins = {ports.items[k].plus, ports.items[k].minus}};
        load.value = element_symbol(ctx, load.name);
        circuit_add(ctx, terminated, load);
    }
    return terminated;
}

Multiport multiport_of_circuit(Context *ctx, const Circuit *circuit, PortList ports) {
    const Mna *mna = mna_build(ctx, terminate(ctx, circuit, ports), NULL, 0);
    size_t first_load = mna->circuit->elements.count - ports.count;
    Multiport multiport = multiport_new(ctx, mna->system.order, ports.count);
    multiport.terminated = mna;
    for (size_t i = 0; i < mna->system.stamps.count; i++)
        if (mna->system.stamps.items[i].owner < first_load)
            LIST_PUSH(ctx, multiport.system.stamps, mna->system.stamps.items[i]);
    for (size_t k = 0; k < ports.count; k++) {
        Edge across = {mna->of_node[ports.items[k].plus], mna->of_node[ports.items[k].minus]};
        multiport_set_port(ctx, &multiport, k, across, ports.items[k].z0);
        Stamp inflow = {across, multiport_current(&multiport, k), expr_integer(ctx, -1), 0};
        LIST_PUSH(ctx, multiport.system.stamps, inflow);
    }
    return multiport;
}
