/* The operating point, and the small-signal circuit there. */
#include "mna/operating/operating.h"
#include "circuit/edit/naming.h"
#include "circuit/edit/regime.h"
#include "io/command/model_inputs.h"

static OperatingPoint point_for(Context *ctx, const Call *call, const Circuit *circuit,
                                ProbeList probes) {
    OperatingQuestion question = {.probes = probes,
                                  .assumptions = call_words(ctx, call, "assume"),
                                  .wish = input_wish(ctx, call),
                                  .floating = call_flag(call, "float")};
    OperatingPoint point = operating_point(ctx, circuit, &question);
    operating_report(ctx, &point);
    return point;
}

static const Value *run_dc(Context *ctx, const Call *call) {
    const Circuit *circuit = input_valued_circuit(ctx, call);
    enum { MANY_NODES = 2000 };
    if (circuit->nodes.count > MANY_NODES && !call_flag(call, "float"))
        note(ctx, "the exact fractions of so large a circuit may take long; --float is quick");
    ProbeList probes = analysis_probes(ctx, circuit);
    OperatingPoint point = point_for(ctx, call, circuit, probes);
    const Value **readings = NEW_ARRAY(ctx, const Value *, probes.count);
    for (size_t i = 0; i < probes.count; i++) /* the empty unit has a fraction's digits shown */
        readings[i] = value_in_unit(value_formula(ctx, point.readings[i]), "");
    Value *result = analysis_value(ctx, circuit, readings), *states = value_record(ctx);
    for (size_t i = 0; i < point.devices.count; i++) {
        const DevicePoint *device = &point.devices.items[i];
        value_put(ctx, states, device->device->name,
                  value_string(ctx, device_state_name(device->state)));
    }
    if (point.devices.count > 0) value_put(ctx, result, "states", states);
    return result;
}

static void put_figure(Context *ctx, Value *record, const char *key, const Expr *figure,
                       const char *unit) {
    if (figure) value_put(ctx, record, key, value_in_unit(value_formula(ctx, figure), unit));
}

static const Value *device_value_at(Context *ctx, const DevicePoint *point) {
    Value *record = value_record(ctx);
    bool bjt = point->device->kind == ELEMENT_BJT;
    value_put(ctx, record, "region", value_string(ctx, device_state_name(point->state)));
    if (point->device->kind == ELEMENT_DIODE) {
        put_figure(ctx, record, "id", point->current, "A");
        put_figure(ctx, record, "vd", point->voltage, "V");
        return record;
    }
    if (bjt) put_figure(ctx, record, "ib", point->input_current, "A");
    put_figure(ctx, record, bjt ? "ic" : "id", point->current, "A");
    if (bjt)
        put_figure(ctx, record, "ie",
                   expr_factor(ctx, expr_add(ctx, point->current, point->input_current)), "A");
    put_figure(ctx, record, bjt ? "vbe" : "vgs", point->input_voltage, "V");
    put_figure(ctx, record, bjt ? "vce" : "vds", point->voltage, "V");
    put_figure(ctx, record, "gm", point->gm, "S");
    put_figure(ctx, record, "r_pi", point->r_pi, "ohm");
    put_figure(ctx, record, "r_o", point->r_o, "ohm");
    return record;
}

static const Circuit *with_devices(Context *ctx, const Circuit *circuit) {
    if (!circuit_has_devices(circuit))
        fail(ctx, ERROR_INPUT,
             "the circuit has no transistor or diode; 'dc' gives its operating point");
    return circuit;
}

static const Value *run_bias(Context *ctx, const Call *call) {
    const Circuit *circuit = with_devices(ctx, input_valued_circuit(ctx, call));
    OperatingPoint point = point_for(ctx, call, circuit, (ProbeList){0});
    Value *devices = value_record(ctx), *result = value_record(ctx);
    for (size_t i = 0; i < point.devices.count; i++)
        value_put(ctx, devices, point.devices.items[i].device->name,
                  device_value_at(ctx, &point.devices.items[i]));
    value_put(ctx, result, "devices", devices);
    result->view = devices;
    return result;
}

static const Value *run_hybrid_pi(Context *ctx, const Call *call) {
    Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    Modelling how = input_modelling(ctx, call);
    how.for_netlist = true;
    const Circuit *linear = small_signal_models(ctx, input_circuit(ctx, call), how, &binding);
    if (binding.mode == BIND_DEFAULT) binding.mode = BIND_NUMERIC;
    return value_circuit(ctx, regime_ac(ctx, circuit_with_values(ctx, linear, &binding), false));
}

static const Argument dc_arguments[] = {
    FILE_ARGUMENT,
    ASSUME_ARGUMENT,
    {ARGUMENT_FLAG, "float", NULL, "work in floating point, which suits large circuits"},
    {0}};
static const Argument device_arguments[] = {FILE_ARGUMENT, ASSUME_ARGUMENT, {0}};

enum { BIASES = USES_NETLIST | USES_SET | USES_SYMBOLS | USES_STEPS };

static const Operation operations[] = {
    {"dc", "the exact operating point",
     "Capacitors are open and inductors shorted. AC sources, steps and signals are off, and a "
     "waveform is at its resting level. Diodes and transistors find their own states where the "
     "values decide them. A transistor's voltage and current are those from collector to emitter, "
     "or from drain to source.",
     "elab dc examples/rectifier.circ", dc_arguments, BIASES | USES_FORM, run_dc},
    {"bias", "each transistor's region, currents and small-signal values",
     "A BJT has a constant vbe and ic = beta*ib, and saturates at vce = 0.2 V. A MOSFET follows "
     "the "
     "square law. The figures of a PNP or PMOS transistor are positive in its own normal "
     "direction.",
     "elab bias examples/common_emitter.circ", device_arguments, BIASES, run_bias},
    {"hybrid-pi", "the small-signal circuit, with the values of the bias point",
     "Q1 becomes G_Q1, R_pi_Q1 and R_o_Q1, and with --model hf also C_pi_Q1 and C_mu_Q1. Without "
     "va "
     "or lambda, R_o_Q1 has no value, and --numeric leaves it out.",
     "elab hybrid-pi examples/common_emitter.circ", device_arguments, BIASES | USES_MODEL,
     run_hybrid_pi},
};

const OperationGroup operating_operations = {"Operating point, transistors and design", operations,
                                             COUNT_OF(operations)};
