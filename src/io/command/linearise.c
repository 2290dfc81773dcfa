/* What a linear analysis does with a circuit that holds diodes or transistors. */
#include <string.h>

#include "cas/base/text.h"
#include "circuit/model/device.h"
#include "io/command/model_inputs.h"

/* R1 for v(R1); any other text as it is. */
static const char *inside_probe(Context *ctx, const char *text) {
    size_t length = strlen(text);
    bool called = length > 3 && text[1] == '(' && text[length - 1] == ')';
    return called ? string_slice(ctx, text + 2, length - 3) : text;
}

/* The words of the call that may name a source. */
static StringList named_in(Context *ctx, const Call *call) {
    StringList names = {0};
    for (size_t i = 0; i < call->given.count; i++) {
        const Value *value = call->given.items[i].value;
        if (value->kind == VALUE_STRING) LIST_PUSH(ctx, names, inside_probe(ctx, value->string));
    }
    return names;
}

const Circuit *input_linearised(Context *ctx, const Call *call, const Circuit *circuit,
                                Binding *binding) {
    Modelling how = input_modelling(ctx, call);
    how.assumptions = (StringList){0}; /* an analysis may mean something else by --assume */
    StringList devices = {0};
    IndexList order = circuit_sorted_elements(ctx, circuit);
    bool transistors = false;
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element_is_device(element)) LIST_PUSH(ctx, devices, element->name);
        transistors |= element_is_transistor(element);
    }
    note(ctx, "this is for small signals, with %s replaced by the %s model",
         string_enumerate(ctx, devices, "and"),
         !transistors         ? "piecewise-linear"
         : how.high_frequency ? "high-frequency hybrid-pi"
                              : "hybrid-pi");
    const Circuit *linear = small_signal_models(ctx, circuit, how, binding);
    const char *in = call_text(ctx, call, "in");
    return small_signal_sources(ctx, linear, named_in(ctx, call), in ? inside_probe(ctx, in) : NULL,
                                binding);
}
