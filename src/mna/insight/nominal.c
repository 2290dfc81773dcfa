#include "mna/insight/nominal.h"

#include "cas/base/text.h"

bool nominal_has_figure(const Element *element) {
    return element->value && !element_is_source(element);
}

/* Writes in what is set for an element, so that the element can still stand as its name. */
static const Circuit *with_set_values(Context *ctx, const Circuit *circuit, const Circuit *numeric,
                                      const Binding *binding) {
    Circuit *revised = circuit_revise(ctx, circuit);
    for (size_t i = 0; i < binding->set.count; i++) {
        const Element *element = circuit_find_element(circuit, binding->set.items[i].name);
        if (!element) continue;
        const size_t index = circuit_index_of(circuit, element);
        if (element->value &&
            expr_contains(ctx, element->value, element_symbol(ctx, element->name)))
            continue;
        revised->elements.items[index].value = numeric->elements.items[index].value;
    }
    return revised;
}

static ExprList figures_of(Context *ctx, const Circuit *circuit) {
    ExprList figures = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (nominal_has_figure(element)) LIST_PUSH(ctx, figures, element->value);
        if (element->kind != ELEMENT_LINE) continue;
        LIST_PUSH(ctx, figures, element_setting(element, SETTING_Z0));
        LIST_PUSH(ctx, figures, element_setting(element, SETTING_TD));
    }
    return figures;
}

/* The other symbols are parameters. Each is bound as the value of an element added for it. */
static void value_parameters(Context *ctx, Nominal *nominal, const Circuit *circuit,
                             const Binding *binding) {
    const ExprList figures = figures_of(ctx, nominal->symbolic);
    const Walk walk = expr_walk(ctx, figures.items, figures.count);
    const size_t first = circuit->elements.count;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *symbol = walk.nodes.items[i];
        if (symbol->kind != EXPR_SYMBOL || symbol == expr_s(ctx) ||
            substitution_get(&nominal->values, symbol))
            continue;
        const char *name = string_printf(ctx, "Z of %s", symbol->name);
        circuit = circuit_with_element(
            ctx, circuit, (Element){.name = name, .kind = ELEMENT_IMPEDANCE, .value = symbol});
    }
    const Circuit *bound = circuit_bind(ctx, circuit, binding);
    for (size_t i = first; i < circuit->elements.count; i++)
        substitution_put(ctx, &nominal->values, circuit->elements.items[i].value,
                         bound->elements.items[i].value);
}

Nominal nominal_new(Context *ctx, const Circuit *circuit, const Binding *binding) {
    Binding all = {.mode = BIND_NUMERIC};
    all.set = binding->set;
    Nominal nominal = {.numeric = circuit_bind(ctx, circuit, &all), .complete = true};
    const Circuit *revised = with_set_values(ctx, circuit, nominal.numeric, binding);
    Circuit *symbolic = circuit_revise(ctx, circuit_bind(ctx, revised, &(Binding){0}));
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element *element = &symbolic->elements.items[i];
        const Element *valued = &nominal.numeric->elements.items[i];
        if (element_is_source(element)) *element = *valued;
        if (!nominal_has_figure(element)) continue;
        if (expr_is(valued->value, 0)) element->value = valued->value;
        if (element->value->kind != EXPR_SYMBOL) continue;
        if (expr_contains(ctx, valued->value, expr_s(ctx)))
            element->value = valued->value;
        else
            substitution_put(ctx, &nominal.values, element->value, valued->value);
    }
    nominal.symbolic = symbolic;
    value_parameters(ctx, &nominal, circuit, &all);
    for (size_t i = 0; i < nominal.values.values.count; i++)
        nominal.complete &= !nominal.values.values.items[i]->has_symbol;
    return nominal;
}
