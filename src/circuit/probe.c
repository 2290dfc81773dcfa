#include "circuit/probe.h"

#include <string.h>

#include "cas/base/text.h"

Probe probe_between(Context *ctx, const Circuit *circuit, Node plus, Node minus) {
    const char *const *names = circuit->nodes.items;
    const char *label = minus == GROUND ? string_printf(ctx, "v(%s)", names[plus])
                                        : string_printf(ctx, "v(%s,%s)", names[plus], names[minus]);
    return (Probe){.kind = PROBE_VOLTAGE, .plus = plus, .minus = minus, .label = label};
}

static const Element *with_pins(Context *ctx, const Circuit *circuit, size_t index) {
    const Element *element = &circuit->elements.items[index];
    if (element_type(element->kind)->pin_count == 0)
        fail(ctx, ERROR_INPUT, "%s is a %s, and has no voltage or current of its own",
             element->name, element_type(element->kind)->noun);
    return element;
}

Probe probe_across(Context *ctx, const Circuit *circuit, size_t element) {
    const Element *e = with_pins(ctx, circuit, element);
    const bool opamp = e->kind == ELEMENT_OPAMP;
    const Node *pins = e->pins + (opamp ? 2 : element_is_transistor(e));
    return (Probe){.kind = PROBE_VOLTAGE,
                   .plus = pins[0],
                   .minus = opamp ? GROUND : pins[1],
                   .label = string_printf(ctx, "v(%s)", e->name)};
}

Probe probe_through(Context *ctx, const Circuit *circuit, size_t element) {
    const char *label = string_printf(ctx, "i(%s)", with_pins(ctx, circuit, element)->name);
    return (Probe){.kind = PROBE_CURRENT, .element = element, .label = label};
}

static bool is_node(Context *ctx, const Circuit *circuit, const char *name) {
    Node node;
    return circuit_find_node(circuit, name, &node) &&
           (node == GROUND || circuit_pin_counts(ctx, circuit)[node]);
}

static Probe read_voltage(Context *ctx, const Circuit *circuit, StringList names) {
    const Element *element = circuit_find_element(circuit, names.items[0]);
    if (names.count == 1 && element && !is_node(ctx, circuit, names.items[0]))
        return probe_across(ctx, circuit, circuit_index_of(circuit, element));
    const Node plus = circuit_require_node(ctx, circuit, names.items[0]);
    const Node minus =
        names.count == 2 ? circuit_require_node(ctx, circuit, names.items[1]) : GROUND;
    return probe_between(ctx, circuit, plus, minus);
}

Probe probe_read(Context *ctx, const Circuit *circuit, const char *text) {
    const size_t length = strlen(text);
    const char letter = to_lower(text[0]);
    const bool called = length > 3 && text[1] == '(' && text[length - 1] == ')';
    if (is_node(ctx, circuit, text) || !strchr(text, '(')) {
        const Element *element = circuit_find_element(circuit, text);
        if (element && !is_node(ctx, circuit, text))
            fail(ctx, ERROR_INPUT, "%s is an element, not a node; write v(%s) or i(%s)", text,
                 element->name, element->name);
        return probe_between(ctx, circuit, circuit_require_node(ctx, circuit, text), GROUND);
    }
    const StringList names =
        called ? string_split(ctx, string_slice(ctx, text + 2, length - 3), ',') : (StringList){0};
    if (letter == 'v' && (names.count == 1 || names.count == 2))
        return read_voltage(ctx, circuit, names);
    if (letter != 'i' || names.count != 1)
        fail(ctx, ERROR_INPUT,
             "%s is not a probe; write a node, v(a), v(a,b), v(ELEMENT) or i(ELEMENT)", text);
    const Element *element = circuit_require_element(ctx, circuit, names.items[0]);
    return probe_through(ctx, circuit, circuit_index_of(circuit, element));
}
