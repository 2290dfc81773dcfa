#include "mna/insight/variation.h"

#include "cas/base/text.h"

/* One figure of an element, in each of the three bindings. */
typedef struct {
    const char *name;
    const Expr *symbol, *bound, *valued, *tolerance;
} Figure;

/* Returns what the figure is in the varied circuit. A value that depends on s must stay in sight,
 * so its symbol is a factor that stands for 1. */
static const Expr *vary(Context *ctx, Variation *variation, Figure figure) {
    if (expr_is(figure.bound, 0)) return figure.bound;
    const bool scaled = expr_contains(ctx, figure.bound, expr_s(ctx));
    const Expr *one = expr_integer(ctx, 1);
    LIST_PUSH(ctx, variation->symbols, figure.symbol);
    LIST_PUSH(ctx, variation->names, figure.name);
    LIST_PUSH(ctx, variation->tolerances, figure.tolerance);
    substitution_put(ctx, &variation->stand_as, figure.symbol, scaled ? one : figure.bound);
    substitution_put(ctx, &variation->values, figure.symbol, scaled ? one : figure.valued);
    const bool has_others = scaled && expr_symbols(ctx, figure.bound).count > 1;
    variation->numeric &= scaled ? !has_others : !figure.bound->has_symbol;
    variation->valued &= scaled ? !has_others : !figure.valued->has_symbol;
    return scaled ? expr_multiply(ctx, figure.symbol, figure.bound) : figure.symbol;
}

static void vary_line(Context *ctx, Variation *variation, Element *line, const Element *named,
                      const Element *valued) {
    static const SettingKey keys[] = {SETTING_TD, SETTING_Z0};
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        const Expr *symbol = element_setting(named, keys[k]);
        const Figure figure = {symbol->name, symbol, element_setting(line, keys[k]),
                               element_setting(valued, keys[k]), NULL};
        element_set(ctx, line, keys[k], vary(ctx, variation, figure));
    }
}

/* The symbol is the element's name, unless a value in s uses that name for something else. */
static const Expr *own_symbol(Context *ctx, const Element *named, const Walk *in_use) {
    if (walk_index(in_use, named->value) == NOT_FOUND) return named->value;
    return expr_symbol(ctx, string_printf(ctx, "(%s)", named->name));
}

static Walk formulas_in_s(Context *ctx, const Circuit *circuit) {
    ExprList formulas = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (nominal_has_figure(element) && expr_contains(ctx, element->value, expr_s(ctx)))
            LIST_PUSH(ctx, formulas, element->value);
    }
    return expr_walk(ctx, formulas.items, formulas.count);
}

Variation variation_new(Context *ctx, const Circuit *circuit, const Binding *binding) {
    Binding all = {.mode = BIND_NUMERIC};
    all.set = binding->set;
    Circuit *varied = circuit_revise(ctx, circuit_bind(ctx, circuit, binding));
    const Circuit *valued = circuit_bind(ctx, circuit, &all);
    Circuit *plain = circuit_revise(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (nominal_has_figure(&varied->elements.items[i]))
            plain->elements.items[i].value = expr_integer(ctx, 1);
    const Circuit *named = circuit_bind(ctx, plain, &(Binding){.mode = BIND_NAMES});
    const Walk in_use = formulas_in_s(ctx, varied);
    Variation variation = {.circuit = varied, .numeric = true, .valued = true};
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t k = 0; k < order.count; k++) {
        const size_t i = order.items[k];
        Element *element = &varied->elements.items[i];
        if (element_is_source(element)) *element = valued->elements.items[i];
        if (element->kind == ELEMENT_LINE)
            vary_line(ctx, &variation, element, &named->elements.items[i],
                      &valued->elements.items[i]);
        if (!nominal_has_figure(element)) continue;
        const Figure figure = {element->name, own_symbol(ctx, &named->elements.items[i], &in_use),
                               element->value, valued->elements.items[i].value,
                               element_setting(element, SETTING_TOL)};
        element->value = vary(ctx, &variation, figure);
    }
    return variation;
}
