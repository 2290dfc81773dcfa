/* The hand-analysis figures of diodes and transistors, and the states that they can be in. */
#ifndef CIRCUIT_MODEL_DEVICE_H
#define CIRCUIT_MODEL_DEVICE_H

#include "circuit/circuit.h"

/* The pins of a transistor. */
enum { PIN_BASE = 0, PIN_COLLECTOR = 1, PIN_EMITTER = 2 };
enum { PIN_GATE = 0, PIN_DRAIN = 1, PIN_SOURCE = 2 };

typedef enum {
    STATE_OFF,
    STATE_ON,
    STATE_CUT_OFF,
    STATE_ACTIVE,     /* of a BJT */
    STATE_SATURATION, /* a BJT with both junctions on; a MOSFET that amplifies */
    STATE_REVERSE,    /* a BJT with only its collector junction on */
    STATE_TRIODE
} DeviceState;

bool element_is_device(const Element *element);
bool circuit_has_devices(const Circuit *circuit);

/* "on", "cut-off". */
const char *device_state_name(DeviceState state);
/* Fails, listing its states, unless the device has one of that name. */
DeviceState device_state_find(Context *ctx, const Element *device, const char *name);
/* Whether a transistor in that state has the hybrid-pi model. */
bool device_amplifies(const Element *device, DeviceState state);

/* The value or its default: a diode's drop of 0.7 V, and for a transistor the symbol beta_Q1 or
 * k_M1. */
const Expr *device_value(Context *ctx, const Element *device);
/* A setting or its default; NULL where it has none. */
const Expr *device_setting(Context *ctx, const Element *device, SettingKey key);
/* The collector-emitter voltage of a saturated BJT. */
const Expr *device_saturation_voltage(Context *ctx);

/* The circuit with device_value() written in, so that its symbols can be given values. */
const Circuit *circuit_with_device_values(Context *ctx, const Circuit *circuit);

#endif
