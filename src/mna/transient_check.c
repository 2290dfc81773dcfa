/* Circuits that have a transform, but not the one that a question about time has in mind. */
#include "cas/expr/walk.h"
#include "circuit/model/steady.h"
#include "mna/transient.h"

/* DC 5/(s + 1) is 5 V through a filter. As a transform it would be an impulse through it. */
static void check_source(Context *ctx, const Element *source) {
    if (source->mode != SOURCE_DC || !source->value || source->waveform ||
        !expr_contains(ctx, source->value, expr_s(ctx)) || !value_at_dc(ctx, source->value))
        return;
    fail(ctx, ERROR_INPUT,
         "%s%s is a DC level times a transfer function, which is no signal in time; take the "
         "equivalent with STEP sources, or if the value is a Laplace transform, leave out DC",
         origin_prefix(ctx, source->origin), source->name);
}

void transient_check(Context *ctx, const Circuit *circuit) {
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    const Element *diode = NULL;
    bool biased = false;
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element->kind == ELEMENT_DIODE && !diode) diode = element;
        if (!element_is_source(element)) continue;
        check_source(ctx, element);
        biased |= !expr_is(source_dc_level(ctx, element), 0);
    }
    if (!diode) return;
    if (!biased)
        fail(ctx, ERROR_UNSOLVABLE,
             "%s%s would switch with the signal, which no linear analysis can follow; 'short' or "
             "'open' gives the circuit in one state, and 'dc' the states at one level",
             origin_prefix(ctx, diode->origin), diode->name);
    warn(ctx,
         "each diode is held in its state at the bias, so rectifying and clipping do not show");
}
