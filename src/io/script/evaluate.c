/* The value of an expression. Each case first evaluates all of its operands, which are then held,
 * and only then works with them: an operand may call a function that gives memory back. */
#include <string.h>

#include "io/read/formula.h"
#include "io/script/machine.h"
#include "io/script/operators.h"
#include "io/script/rounding.h"
#include "io/script/select.h"

enum { MAX_DEPTH = 4000, LONG_CHAIN = 100 };

void script_descend(Context *ctx, Script *script) {
    if (++script->depth > MAX_DEPTH)
        fail(ctx, ERROR_LIMIT, "calls and brackets are nested past the limit of %d levels",
             MAX_DEPTH);
}

/* a.b.c, where a key may itself hold dots, as the name X1.R2 does. */
static const Value *select_path(Context *ctx, const Value *value, const char *path) {
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.')) {
        const char *key = string_slice(ctx, path, (size_t)(dot - path));
        StringList names = value_field_names(ctx, value);
        size_t i = 0;
        while (i < names.count && !string_equal_caseless(names.items[i], key)) i++;
        if (i == names.count) continue;
        value = value_field(ctx, value, key);
        path = dot + 1;
    }
    return value_field(ctx, value, path);
}

static bool is_truth(const char *name) {
    return string_equal(name, "true") || string_equal(name, "false");
}

const Value *evaluate_name(Context *ctx, Script *script, const char *name) {
    const char *dot = strchr(name, '.');
    const char *head = dot ? string_slice(ctx, name, (size_t)(dot - name)) : name;
    const Value *variable = frame_get(script, head);
    if (variable) return dot ? select_path(ctx, variable, dot + 1) : variable;
    if (is_truth(name)) return value_boolean(ctx, string_equal(name, "true"));
    if (script_function(script, name))
        fail(ctx, ERROR_INPUT, "%s is a function: call it, as in %s(x)", name, name);
    return value_formula(ctx, formula_name(ctx, name));
}

static ValueList evaluate_items(Context *ctx, Script *script, const Syntax *node) {
    ValueList items = {NEW_ARRAY(ctx, const Value *, node->count), node->count, 0};
    for (size_t i = 0; i < node->count; i++)
        items.items[i] = evaluate(ctx, script, &node->items[i]);
    script->site.span = node->span;
    return items;
}

/* Whether the tree is arithmetic on numbers and symbols alone. */
static bool is_plain(const Script *script, const Syntax *node) {
    if (node->kind == SYNTAX_NAME)
        return !strchr(node->name, '.') && !frame_get(script, node->name) &&
               !script_function(script, node->name) && !is_truth(node->name);
    if (node->kind != SYNTAX_NUMBER && node->kind != SYNTAX_SUM && node->kind != SYNTAX_PRODUCT &&
        node->kind != SYNTAX_POWER && node->kind != SYNTAX_NEGATIVE)
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (!is_plain(script, &node->items[i])) return false;
    return true;
}

/* A pasted result may have a million terms, and needs no Value for each of their factors. */
static const Value *evaluate_chain(Context *ctx, Script *script, const Syntax *node) {
    if (node->count >= LONG_CHAIN && is_plain(script, node))
        return value_formula(ctx, formula_of_syntax(ctx, node));
    ValueList items = evaluate_items(ctx, script, node);
    Operand *operands = NEW_ARRAY(ctx, Operand, items.count);
    for (size_t i = 0; i < items.count; i++)
        operands[i] = (Operand){items.items[i], node->items[i].inverse};
    return node->kind == SYNTAX_SUM ? values_sum(ctx, operands, items.count)
                                    : values_product(ctx, operands, items.count);
}

bool evaluate_condition(Context *ctx, Script *script, const Syntax *node) {
    const Value *value = evaluate(ctx, script, node);
    if (value->kind != VALUE_BOOLEAN)
        fail(ctx, ERROR_INPUT, "expected true or false, found %s", value_kind_name(value->kind));
    return value->boolean;
}

static bool evaluate_operator(Context *ctx, Script *script, const Syntax *node) {
    const char *mark = node->name;
    if (string_equal(mark, "!")) return !evaluate_condition(ctx, script, &node->items[0]);
    if (string_equal(mark, "&&") || string_equal(mark, "||")) {
        bool left = evaluate_condition(ctx, script, &node->items[0]);
        return left == (*mark == '|') ? left : evaluate_condition(ctx, script, &node->items[1]);
    }
    ValueList sides = evaluate_items(ctx, script, node);
    if (*mark == '=' || *mark == '!')
        return values_equal(ctx, sides.items[0], sides.items[1]) == (*mark == '=');
    int order = values_order(ctx, sides.items[0], sides.items[1]);
    return order ? (order < 0) == (*mark == '<') : mark[1] == '=';
}

static const Value *evaluate_record(Context *ctx, Script *script, const Syntax *node) {
    Value *record = value_record(ctx);
    for (const Syntax *key = node->items; key < node->items + node->count; key += 2) {
        script->site.span = key->span;
        if (value_get(record, key->name))
            fail(ctx, ERROR_INPUT, "the field '%s' is given twice", key->name);
        value_add(ctx, record, key->name, evaluate(ctx, script, key + 1));
    }
    return record;
}

static const Value *list_of(Context *ctx, ValueList items) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < items.count; i++) value_add(ctx, list, NULL, items.items[i]);
    return list;
}

/* The nodes whose value is made from the values of all their items. */
static const Value *combine(Context *ctx, const Syntax *node, ValueList items) {
    const Value **item = items.items;
    switch (node->kind) {
    case SYNTAX_NEGATIVE: {
        Operand factors[] = {{value_formula(ctx, expr_integer(ctx, -1)), false}, {item[0], false}};
        return values_product(ctx, factors, COUNT_OF(factors));
    }
    case SYNTAX_POWER: return values_power(ctx, item[0], item[1]);
    case SYNTAX_EQUATION: return value_equation(ctx, item[0], item[1]);
    case SYNTAX_MATRIX: return value_matrix(ctx, value_to_matrix(ctx, list_of(ctx, items)));
    case SYNTAX_INDEX: return value_select(ctx, item[0], (ValueList){item + 1, items.count - 1, 0});
    case SYNTAX_FIELD: return select_path(ctx, item[0], node->name);
    default: return list_of(ctx, items);
    }
}

static const Value *evaluate_node(Context *ctx, Script *script, const Syntax *node) {
    switch (node->kind) {
    case SYNTAX_NUMBER: return value_formula(ctx, expr_number(ctx, *node->number));
    case SYNTAX_NAME: return evaluate_name(ctx, script, node->name);
    case SYNTAX_STRING: return value_string(ctx, node->name);
    case SYNTAX_SUM:
    case SYNTAX_PRODUCT: return evaluate_chain(ctx, script, node);
    case SYNTAX_CALL: return script_invoke(ctx, script, node);
    case SYNTAX_OPERATOR: return value_boolean(ctx, evaluate_operator(ctx, script, node));
    case SYNTAX_RECORD: return evaluate_record(ctx, script, node);
    default: return combine(ctx, node, evaluate_items(ctx, script, node));
    }
}

const Value *evaluate(Context *ctx, Script *script, const Syntax *node) {
    size_t held = script->held.count;
    script->site.span = node->span;
    script_descend(ctx, script);
    const Value *value = evaluate_node(ctx, script, node);
    script->depth--;
    script->site.span = node->span;
    if (value->kind == VALUE_FORMULA && is_unfinished_number(ctx, value->formula))
        value = value_formula(ctx, constant_rounded(ctx, value->formula, value->formula->digits));
    script->held.count = held;
    return frame_hold(ctx, script, value);
}
