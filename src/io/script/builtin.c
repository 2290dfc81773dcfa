#include "io/script/builtin.h"

#include "io/script/substitute.h"

enum { SIGNATURE_WIDTH = 34 };

const BuiltinGroup *builtin_group(size_t index) {
    static const BuiltinGroup *const groups[] = {&algebra_builtins, &calculus_builtins,
                                                 &number_builtins, &matrix_builtins,
                                                 &general_builtins};
    return index < COUNT_OF(groups) ? groups[index] : NULL;
}

const Builtin *builtin_find(const char *name) {
    const BuiltinGroup *group;
    for (size_t g = 0; (group = builtin_group(g)) != NULL; g++)
        for (size_t i = 0; i < group->count; i++)
            if (string_equal(group->builtins[i].name, name)) return &group->builtins[i];
    return NULL;
}

static const char *signature_of(Context *ctx, const Builtin *builtin) {
    return string_printf(ctx, "%s(%s)", builtin->name, builtin->parameters);
}

void builtin_describe(Context *ctx, Text *out, const Builtin *builtin) {
    text_printf(ctx, out, "  %-*s %s\n", SIGNATURE_WIDTH, signature_of(ctx, builtin),
                builtin->summary);
}

void builtin_overview(Context *ctx, Text *out) {
    const BuiltinGroup *group;
    for (size_t g = 0; (group = builtin_group(g)) != NULL; g++) {
        text_printf(ctx, out, "%s%s:\n", g ? "\n" : "", group->title);
        for (size_t i = 0; i < group->count; i++) builtin_describe(ctx, out, &group->builtins[i]);
    }
}

static bool takes_keyword(Context *ctx, const Builtin *builtin, const char *key) {
    StringList keywords = string_split(ctx, builtin->keywords, ',');
    for (size_t i = 0; i < keywords.count; i++)
        if (string_equal(keywords.items[i], key) || *keywords.items[i] == '*') return true;
    return false;
}

Arguments arguments_for(Context *ctx, Script *script, const Builtin *builtin, FieldList given) {
    const Value **values = NEW_ARRAY(ctx, const Value *, given.count);
    Arguments arguments = {.script = script, .values = values};
    for (const Field *field = given.items; field < given.items + given.count; field++) {
        if (!field->key)
            values[arguments.count++] = field->value;
        else if (!builtin->keywords)
            values[arguments.count++] =
                value_equation(ctx, evaluate_name(ctx, script, field->key), field->value);
        else if (keyword_value(&arguments, field->key))
            fail(ctx, ERROR_INPUT, "%s is given twice", field->key);
        else if (takes_keyword(ctx, builtin, field->key))
            LIST_PUSH(ctx, arguments.named, *field);
        else
            fail(ctx, ERROR_INPUT, "there is no '%s' in %s", field->key,
                 signature_of(ctx, builtin));
    }
    if (arguments.count < builtin->least || arguments.count > builtin->most)
        fail(ctx, ERROR_INPUT, "too %s arguments for %s",
             arguments.count < builtin->least ? "few" : "many", signature_of(ctx, builtin));
    return arguments;
}

const Value *keyword_value(const Arguments *arguments, const char *name) {
    for (size_t i = 0; i < arguments->named.count; i++)
        if (string_equal(arguments->named.items[i].key, name))
            return arguments->named.items[i].value;
    return NULL;
}

const Expr *argument_formula(Context *ctx, const Arguments *arguments, size_t index) {
    return value_scalar(ctx, arguments->values[index]);
}

const Expr *value_to_symbol(Context *ctx, const Value *value) {
    const Expr *symbol = value->kind == VALUE_STRING ? value_as_formula(ctx, value, "the symbol")
                                                     : value_scalar(ctx, value);
    if (symbol->kind != EXPR_SYMBOL)
        fail(ctx, ERROR_INPUT,
             "expected a symbol, found %s; a name that is a variable too needs quotes",
             expr_describe(ctx, symbol));
    return symbol;
}

const Expr *argument_variable(Context *ctx, const Arguments *arguments, size_t index) {
    if (index < arguments->count) return value_to_symbol(ctx, arguments->values[index]);
    ExprList symbols = value_symbols(ctx, arguments->values[0]), variables = {0};
    for (size_t i = 0; i < symbols.count; i++)
        if (expr_is_variable(symbols.items[i])) LIST_PUSH(ctx, variables, symbols.items[i]);
    if (symbols.count <= 1) return symbols.count ? symbols.items[0] : expr_s(ctx);
    if (variables.count != 1)
        fail(ctx, ERROR_INPUT,
             "there are several symbols: name the variable in a further argument");
    return variables.items[0];
}

ValueList argument_items(Context *ctx, const Arguments *arguments) {
    ValueList items = {0};
    const Value *list = arguments->count == 1 ? arguments->values[0] : NULL;
    if (list && list->kind == VALUE_LIST)
        for (size_t i = 0; i < list->fields.count; i++)
            LIST_PUSH(ctx, items, list->fields.items[i].value);
    else
        for (size_t i = 0; i < arguments->count; i++) LIST_PUSH(ctx, items, arguments->values[i]);
    return items;
}
