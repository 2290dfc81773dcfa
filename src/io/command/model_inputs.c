#include "io/command/model_inputs.h"

#include "circuit/edit/naming.h"
#include "circuit/model/device.h"

const Circuit *input_valued_circuit(Context *ctx, const Call *call) {
    Binding binding = input_binding(ctx, call, BIND_NUMERIC);
    return circuit_with_values(ctx, circuit_with_device_values(ctx, input_circuit(ctx, call)),
                               &binding);
}

Modelling input_modelling(Context *ctx, const Call *call) {
    return (Modelling){.high_frequency = call_choice(ctx, call, "model", 0) == 1,
                       .no_early = call_flag(call, "no-early"),
                       .assumptions = call_words(ctx, call, "assume")};
}
