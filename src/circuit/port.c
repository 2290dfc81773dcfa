#include "circuit/port.h"

#include <string.h>

#include "cas/base/text.h"

enum { USUAL_IMPEDANCE = 50 };

static bool has_port_number(const Element *element) {
    return element->kind == ELEMENT_VOLTAGE_SOURCE && element_setting(element, SETTING_PORT);
}

/* That of X1.V2 is X1.R_ser_V2. */
static const char *resistor_name(Context *ctx, const Element *source) {
    const char *dot = strrchr(source->name, '.'), *own = dot ? dot + 1 : source->name;
    return string_printf(ctx, "%.*sR_ser_%s", (int)(own - source->name), source->name, own);
}

const Element *port_resistor(Context *ctx, const Circuit *circuit, const Element *source) {
    if (!has_port_number(source)) return NULL;
    const Element *resistor = circuit_find_element(circuit, resistor_name(ctx, source));
    const Node inner = source->pins[0];
    return resistor && (resistor->pins[0] == inner || resistor->pins[1] == inner) ? resistor : NULL;
}

void port_add_resistors(Context *ctx, Circuit *circuit, size_t first) {
    for (size_t i = first; i < circuit->elements.count; i++) {
        Element *source = &circuit->elements.items[i];
        if (!has_port_number(source) || port_resistor(ctx, circuit, source)) continue;
        if (!element_setting(source, SETTING_Z0))
            element_set(ctx, source, SETTING_Z0, expr_integer(ctx, USUAL_IMPEDANCE));
        const Node inner = circuit_node(ctx, circuit, string_printf(ctx, "%s.ser", source->name));
        const Element resistor = {.name = resistor_name(ctx, source),
                                  .kind = ELEMENT_RESISTOR,
                                  .pins = {source->pins[0], inner},
                                  .value = element_setting(source, SETTING_Z0),
                                  .origin = source->origin};
        source->pins[0] = inner;
        circuit_add(ctx, circuit, resistor);
    }
}
