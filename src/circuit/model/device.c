#include "circuit/model/device.h"

#include "cas/base/text.h"

static const struct {
    const char *name;
    bool diode, bjt, mosfet;
} STATES[] = {
    [STATE_OFF] = {"off", .diode = true},
    [STATE_ON] = {"on", .diode = true},
    [STATE_CUT_OFF] = {"cut-off", .bjt = true, .mosfet = true},
    [STATE_ACTIVE] = {"active", .bjt = true},
    [STATE_SATURATION] = {"saturation", .bjt = true, .mosfet = true},
    [STATE_REVERSE] = {"reverse-active", .bjt = true},
    [STATE_TRIODE] = {"triode", .mosfet = true},
};

bool element_is_device(const Element *element) {
    return element->kind == ELEMENT_DIODE || element_is_transistor(element);
}

bool circuit_has_devices(const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (element_is_device(&circuit->elements.items[i])) return true;
    return false;
}

const char *device_state_name(DeviceState state) {
    return STATES[state].name;
}

DeviceState device_state_find(Context *ctx, const Element *device, const char *name) {
    StringList names = {0};
    for (size_t k = 0; k < COUNT_OF(STATES); k++) {
        if (!(device->kind == ELEMENT_DIODE ? STATES[k].diode
              : device->kind == ELEMENT_BJT ? STATES[k].bjt
                                            : STATES[k].mosfet))
            continue;
        if (string_equal_caseless(name, STATES[k].name)) return (DeviceState)k;
        LIST_PUSH(ctx, names, STATES[k].name);
    }
    fail(ctx, ERROR_INPUT, "%s has no state '%s'; its states are %s", device->name, name,
         string_enumerate(ctx, names, "and"));
}

bool device_amplifies(const Element *device, DeviceState state) {
    return state == (device->kind == ELEMENT_BJT ? STATE_ACTIVE : STATE_SATURATION);
}

const Expr *device_value(Context *ctx, const Element *device) {
    if (device->value) return device->value;
    if (device->kind == ELEMENT_DIODE) return expr_fraction(ctx, 7, 10);
    const char *figure = device->kind == ELEMENT_BJT ? "beta" : "k";
    return element_symbol(ctx, string_printf(ctx, "%s_%s", figure, device->name));
}

const Expr *device_setting(Context *ctx, const Element *device, SettingKey key) {
    const Expr *given = element_setting(device, key);
    if (given) return given;
    switch (key) {
    case SETTING_VBE: return expr_fraction(ctx, 7, 10);
    case SETTING_VT: return expr_fraction(ctx, 26, 1000);
    case SETTING_VTH: return expr_fraction(ctx, 8, 10);
    case SETTING_RON: return expr_integer(ctx, 0);
    default: return NULL;
    }
}

const Expr *device_saturation_voltage(Context *ctx) {
    return expr_fraction(ctx, 2, 10);
}

const Circuit *circuit_with_device_values(Context *ctx, const Circuit *circuit) {
    if (!circuit_has_devices(circuit)) return circuit;
    Circuit *result = circuit_outline(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element element = circuit->elements.items[i];
        if (element_is_device(&element)) element.value = device_value(ctx, &element);
        circuit_add(ctx, result, element);
    }
    return result;
}
