#include "circuit/edit/naming.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "circuit/model/device.h"

const Circuit *circuit_with_values(Context *ctx, const Circuit *circuit, const Binding *binding) {
    const Circuit *bound = circuit_bind(ctx, circuit, binding);
    Circuit *result = circuit_outline(ctx, bound);
    for (size_t i = 0; i < bound->elements.count; i++) {
        Element element = bound->elements.items[i];
        const Element *written = &circuit->elements.items[i];
        bool has_default = element.kind == ELEMENT_OPAMP || element_is_device(&element);
        if (!has_default && element.value && element.value->kind == EXPR_SYMBOL &&
            element.value == element_symbol(ctx, element.name)) {
            element.value = NULL;
            element.mode = written->mode;
            if (element.mode == SOURCE_UNMARKED && written->value && element_is_source(written))
                element.mode = SOURCE_DC;
        }
        circuit_add(ctx, result, element);
    }
    return result;
}

const Expr *element_value_or_name(Context *ctx, const Element *element) {
    return element->value ? element->value : element_symbol(ctx, element->name);
}

const char *name_of_part(Context *ctx, const char *prefix, const char *element) {
    const char *dot = strrchr(element, '.');
    int path = dot ? (int)(dot + 1 - element) : 0;
    return string_printf(ctx, "%.*s%s_%s", path, element, prefix, element + path);
}

Namer namer_new(Context *ctx, const Circuit *circuit) {
    Namer namer = {.taken.caseless = true};
    for (size_t i = 0; i < circuit->elements.count; i++)
        name_map_put(ctx, &namer.taken, circuit->elements.items[i].name, 0);
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL)
            name_map_put(ctx, &namer.taken, walk.nodes.items[i]->name, 0);
    return namer;
}

static bool take(Context *ctx, Namer *namer, const char *name) {
    if (name_map_get(&namer->taken, name) != NOT_FOUND) return false;
    name_map_put(ctx, &namer->taken, name, 0);
    return true;
}

const char *namer_claim(Context *ctx, Namer *namer, const char *wanted) {
    const char *name = wanted;
    for (size_t k = 2; !take(ctx, namer, name); k++) name = string_printf(ctx, "%s_%zu", wanted, k);
    return name;
}

const char *namer_equivalent(Context *ctx, Namer *namer, ElementKind kind) {
    const char *name;
    do {
        name =
            string_printf(ctx, "%c_eq%zu", element_type(kind)->letter, ++namer->last_number[kind]);
    } while (!take(ctx, namer, name));
    return name;
}

Node circuit_fresh_node(Context *ctx, Circuit *circuit, const char *wanted) {
    const char *name = wanted;
    Node taken;
    for (size_t k = 2; circuit_find_node(circuit, name, &taken); k++)
        name = string_printf(ctx, "%s_%zu", wanted, k);
    return circuit_node(ctx, circuit, name);
}

size_t circuit_next_node_number(const Circuit *circuit) {
    enum { MOST_DIGITS = 9 };
    size_t greatest = 0;
    for (size_t n = 0; n < circuit->nodes.count; n++) {
        const char *name = circuit->nodes.items[n];
        size_t number = 0, length = 0;
        for (; length < MOST_DIGITS && is_digit(name[length]); length++)
            number = 10 * number + (size_t)(name[length] - '0');
        if (name[length] == '\0' && number > greatest) greatest = number;
    }
    return greatest + 1;
}

void note_counts_as_dc(Context *ctx, const char *source) {
    note(ctx,
         "%s has a value, so it counts as DC; for a step or a small signal, first mark the sources "
         "that it stands for STEP or AC",
         source);
}
