#include "io/script/substitute.h"

#include "circuit/bind.h"
#include "io/script/builtin.h"

static void add_circuit(Context *ctx, Substitution *substitution, const Circuit *circuit) {
    const Circuit *bound = circuit_bind_values(ctx, circuit);
    for (const Element *e = bound->elements.items;
         e < bound->elements.items + bound->elements.count; e++)
        if (e->value) substitution_put(ctx, substitution, element_symbol(ctx, e->name), e->value);

    /* Parameters may use each other, though not in a circle. */
    Substitution parameters = {0};
    const Parameter *first = circuit->parameters.items, *end = first + circuit->parameters.count;
    for (const Parameter *p = first; p < end; p++)
        substitution_put(ctx, &parameters, p->symbol, p->value);
    for (const Parameter *p = first; p < end; p++) {
        const Expr *value = p->value, *before = NULL;
        for (size_t round = 0; value != before && round < circuit->parameters.count; round++) {
            before = value;
            value = expr_substitute(ctx, value, &parameters);
        }
        substitution_put(ctx, substitution, p->symbol, value);
    }
}

static void add_pair(Context *ctx, Substitution *substitution, const Value *from, const Value *to) {
    const Expr *symbol = value_to_symbol(ctx, from);
    substitution_put(ctx, substitution, symbol, value_scalar(ctx, to));
}

void substitution_add_all(Context *ctx, Substitution *substitution, const Value *source) {
    const Field *fields = source->fields.items;
    if (value_is_equation(source))
        add_pair(ctx, substitution, value_get(source, "left"), value_get(source, "right"));
    else if (source->kind == VALUE_CIRCUIT)
        add_circuit(ctx, substitution, source->circuit);
    else if (source->kind == VALUE_LIST)
        for (size_t i = 0; i < source->fields.count; i++)
            substitution_add_all(ctx, substitution, fields[i].value);
    else if (source->kind == VALUE_RECORD)
        for (size_t i = 0; i < source->fields.count; i++)
            add_pair(ctx, substitution, value_string(ctx, fields[i].key), fields[i].value);
    else
        fail(ctx, ERROR_INPUT, "expected x=value, a record or a circuit, found %s",
             value_kind_name(source->kind));
}

/* Constants are worked out, so that 1/(1 + j) shows its two parts. */
static const Expr *substituted(Context *ctx, const Expr *e, const void *substitution) {
    e = expr_substitute(ctx, e, substitution);
    return e->has_symbol || e->kind == EXPR_NUMBER ? e : expr_cancel(ctx, e);
}

/* A nested form with several symbols may have more terms than could ever be written out. */
static bool must_stay_nested(Context *ctx, const Expr *e) {
    Walk walk = expr_walk(ctx, &e, 1);
    size_t symbols = 0, groups = 0;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        symbols += node->kind == EXPR_SYMBOL;
        groups += expr_is_call(node, FUNCTION_GROUP) || expr_is_call(node, FUNCTION_EXPANSION);
    }
    return groups && symbols > 1;
}

const Value *value_substitute(Context *ctx, const Value *value, const Substitution *substitution) {
    const Value *result = value_map(ctx, value, substituted, substitution);
    if (value->kind != VALUE_RATIO || !result->formula->has_symbol ||
        must_stay_nested(ctx, result->formula))
        return result;
    Value *ratio = value_ratio(ctx, expr_ratio(ctx, result->formula, FORM_FACTORED));
    return value_labelled(ratio, value->label);
}

static const Expr *in_form(Context *ctx, const Expr *e, const void *form) {
    return expr_in_form(ctx, e, *(const Form *)form);
}

const Value *value_in_form(Context *ctx, const Value *value, Form form) {
    return value_map(ctx, value, in_form, &form);
}

ExprList value_symbols(Context *ctx, const Value *value) {
    ExprList formulas = {0}, symbols = {0};
    value_gather_formulas(ctx, value, &formulas);
    Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL) LIST_PUSH(ctx, symbols, walk.nodes.items[i]);
    expr_sort(ctx, symbols.items, symbols.count);
    return symbols;
}

void warn_if_absent(Context *ctx, const Value *value, const Expr *symbol) {
    if (expr_is_variable(symbol)) return;
    ExprList symbols = value_symbols(ctx, value);
    StringList names = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        if (symbols.items[i] == symbol) return;
        LIST_PUSH(ctx, names, symbols.items[i]->name);
    }
    warn(ctx, "%s does not occur in the formula%s", symbol->name,
         name_suggestion(ctx, symbol->name, names));
}
