/* Changing one value, setting or parameter of a circuit. */
#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/edit.h"

static const Circuit *with_element(Context *ctx, const Circuit *circuit, const Element *old,
                                   Element changed) {
    Circuit *result = circuit_outline(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        circuit_add(ctx, result, element == old ? changed : *element);
    }
    return result;
}

static const Circuit *set_value(Context *ctx, const Circuit *circuit, const Element *element,
                                const Expr *value) {
    const ElementType *type = element_type(element->kind);
    if (!type->has_value)
        fail(ctx, ERROR_INPUT, "the %s %s takes no value", type->noun, element->name);
    Element changed = *element;
    changed.value = value;
    changed.waveform = NULL;
    return with_element(ctx, circuit, element, changed);
}

/* NULL unless the name reads ELEMENT.SETTING. */
static const Circuit *set_setting(Context *ctx, const Circuit *circuit, Assignment assignment) {
    const char *name = assignment.name, *dot = strrchr(name, '.');
    if (!dot) return NULL;
    const Element *element =
        circuit_find_element(circuit, string_slice(ctx, name, (size_t)(dot - name)));
    if (!element) return NULL;
    const ElementType *type = element_type(element->kind);
    SettingKey key;
    if (!setting_find(dot + 1, &key) || !(type->settings >> key & 1))
        fail(ctx, ERROR_INPUT, "the %s %s has no setting %s", type->noun, element->name, dot + 1);
    Element changed = *element;
    element_set(ctx, &changed, key, assignment.value);
    return with_element(ctx, circuit, element, changed);
}

/* A symbol that had no definition becomes a parameter. */
static const Circuit *set_parameter(Context *ctx, const Circuit *circuit, Assignment assignment) {
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    const Expr *symbol = expr_symbol(ctx, assignment.name);
    StringList known = {0};
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL)
            LIST_PUSH(ctx, known, walk.nodes.items[i]->name);
    for (size_t i = 0; i < circuit->elements.count; i++)
        LIST_PUSH(ctx, known, circuit->elements.items[i].name);
    if (walk_index(&walk, symbol) == NOT_FOUND || expr_is_variable(symbol))
        fail(ctx, ERROR_INPUT, "the circuit has no element or parameter %s%s", assignment.name,
             expr_is_variable(symbol) ? "" : name_suggestion(ctx, assignment.name, known));
    Circuit *result = circuit_outline(ctx, circuit);
    result->parameters.count = result->parameters.capacity = 0;
    Parameter changed = {symbol, assignment.value};
    for (size_t i = 0; i < circuit->parameters.count; i++)
        if (circuit->parameters.items[i].symbol != symbol)
            LIST_PUSH(ctx, result->parameters, circuit->parameters.items[i]);
    if (changed.value) LIST_PUSH(ctx, result->parameters, changed);
    for (size_t i = 0; i < circuit->elements.count; i++)
        circuit_add(ctx, result, circuit->elements.items[i]);
    return result;
}

const Circuit *edit_set(Context *ctx, const Circuit *circuit, Assignment assignment) {
    const Element *element = circuit_find_element(circuit, assignment.name);
    const Circuit *result = element ? set_value(ctx, circuit, element, assignment.value)
                                    : set_setting(ctx, circuit, assignment);
    if (!result) result = set_parameter(ctx, circuit, assignment);
    circuit_bind_values(ctx, result); /* refuses values that now define each other in a circle */
    step(ctx, assignment.value, assignment.value ? "Set %s to" : "Leave %s without a value",
         assignment.name);
    return result;
}

const Circuit *edit_set_source(Context *ctx, const Circuit *circuit, const Element *source,
                               const Element *like) {
    Element changed = *source;
    changed.mode = like->mode;
    changed.value = like->value;
    changed.waveform = like->waveform;
    element_set(ctx, &changed, SETTING_AC, element_setting(like, SETTING_AC));
    element_set(ctx, &changed, SETTING_PHASE, element_setting(like, SETTING_PHASE));
    const Circuit *result = with_element(ctx, circuit, source, changed);
    circuit_bind_values(ctx, result);
    step(ctx, NULL, "Give %s its new signal", source->name);
    return result;
}
