#include "circuit/edit/immittance.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "circuit/model/steady.h"

enum {
    MOST_NODES_TIDIED = 600,
    MOST_SYMBOLS_TIDIED = 13,
    SHORT_ENOUGH = 24 /* written symbols and numbers */
};

bool kind_adds_in_parallel(ElementKind kind) {
    return kind == ELEMENT_CAPACITOR || kind == ELEMENT_ADMITTANCE ||
           kind == ELEMENT_CURRENT_SOURCE;
}

static bool is_reactive(ElementKind kind) {
    return kind == ELEMENT_INDUCTOR || kind == ELEMENT_CAPACITOR;
}

const Expr *impedance_of_value(Context *ctx, ElementKind kind, const Expr *value) {
    if (is_reactive(kind)) value = expr_multiply(ctx, value, expr_s(ctx));
    return kind_adds_in_parallel(kind) ? expr_invert(ctx, value) : value;
}

const Expr *value_of_impedance(Context *ctx, ElementKind kind, const Expr *impedance) {
    const Expr *value = kind_adds_in_parallel(kind) ? expr_invert(ctx, impedance) : impedance;
    return is_reactive(kind) ? expr_divide(ctx, value, expr_s(ctx)) : value;
}

bool circuit_starts_charged(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element_is_source(element) && !expr_is(source_dc_level(ctx, element), 0)) return true;
    }
    return false;
}

double value_length(Context *ctx, const Expr *e) {
    Walk walk = expr_walk(ctx, &e, 1);
    double *lengths = NEW_ARRAY(ctx, double, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        lengths[i] = node->count == 0;
        for (size_t k = 0; k < node->count; k++)
            lengths[i] += lengths[walk_index(&walk, node->args[k])];
    }
    return lengths[walk_index(&walk, e)];
}

static const Expr *tidied(Context *ctx, const Expr *value) {
    if (expr_walk(ctx, &value, 1).nodes.count > MOST_NODES_TIDIED ||
        expr_symbols(ctx, value).count > MOST_SYMBOLS_TIDIED)
        return value;
    const Expr *factored = expr_factor(ctx, value);
    double length = value_length(ctx, factored);
    return length <= SHORT_ENOUGH || length <= 2 * value_length(ctx, value) ? factored : value;
}

const Expr *value_tidied(Context *ctx, const Expr *value) {
    if (value->count == 0 || value->height > MOST_NODES_TIDIED) return value;
    Region *scratch = region_enter(ctx);
    value = tidied(ctx, value);
    region_free(ctx, scratch);
    return value;
}
