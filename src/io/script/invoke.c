/* Calls. A name is looked up among the script's own functions, then the built-in ones and those of
 * formulas, and then the operations. solve, simplify and delta are operations too: they are taken
 * as such when their first argument is a circuit or the name of a file. */
#include <string.h>

#include "io/read/formula.h"
#include "io/script/builtin.h"
#include "io/script/operators.h"

FieldList evaluate_arguments(Context *ctx, Script *script, const Syntax *call) {
    FieldList given = {NEW_ARRAY(ctx, Field, call->count), call->count, 0};
    for (size_t i = 0; i < call->count; i++) {
        const Syntax *item = &call->items[i];
        bool named = item->kind == SYNTAX_EQUATION && item->items[0].kind == SYNTAX_NAME;
        given.items[i].key = named ? item->items[0].name : NULL;
        given.items[i].value = evaluate(ctx, script, named ? &item->items[1] : item);
    }
    script->site.span = call->span;
    return given;
}

static size_t parameter_index(Context *ctx, const Syntax *heading, const char *name) {
    for (size_t i = 0; i < heading->count; i++)
        if (string_equal(heading->items[i].name, name)) return i;
    fail(ctx, ERROR_INPUT, "%s has no argument '%s'", heading->name, name);
}

static const Value *invoke_user_function(Context *ctx, Script *script, UserFunction function,
                                         FieldList given) {
    const Syntax *heading = &function.definition->target;
    if (given.count != heading->count)
        fail(ctx, ERROR_INPUT, "%s takes %zu argument%s, not %zu",
             span_text(ctx, function.source->text, heading->span), (size_t)heading->count,
             heading->count == 1 ? "" : "s", given.count);
    const Value **values = NEW_ARRAY(ctx, const Value *, given.count);
    for (size_t i = 0; i < given.count; i++) {
        size_t slot = given.items[i].key ? parameter_index(ctx, heading, given.items[i].key) : i;
        if (values[slot]) fail(ctx, ERROR_INPUT, "%s is given twice", heading->items[slot].name);
        values[slot] = given.items[i].value;
    }
    return execute_function(ctx, script, function, values);
}

static const Value *invoke_formula_function(Context *ctx, const char *name, FieldList given) {
    ExprList arguments = {0};
    for (size_t i = 0; i < given.count; i++) {
        if (given.items[i].key) fail(ctx, ERROR_INPUT, "%s takes no named argument", name);
        LIST_PUSH(ctx, arguments, value_scalar(ctx, given.items[i].value));
    }
    return value_formula(ctx, formula_apply(ctx, name, arguments));
}

static bool is_comparison(const Syntax *node) {
    return node->kind == SYNTAX_EQUATION ||
           (node->kind == SYNTAX_OPERATOR && string_equal(node->name, "=="));
}

static const char *describe_value(Context *ctx, const Value *value) {
    enum { LONGEST = 400 };
    if (value_is_scalar(value)) return expr_describe(ctx, value_scalar(ctx, value));
    const char *text = value_to_text(ctx, value);
    return strlen(text) > LONGEST ? string_printf(ctx, "%.*s...", LONGEST, text) : text;
}

/* NULL when the claim holds; or else what there is to say about its two sides. */
static const char *refute(Context *ctx, Script *script, const Syntax *claim) {
    if (!is_comparison(claim)) return evaluate_condition(ctx, script, claim) ? NULL : "";
    const Value *left = evaluate(ctx, script, &claim->items[0]);
    const Value *right = evaluate(ctx, script, &claim->items[1]);
    script->site.span = claim->span;
    if (values_equal(ctx, left, right)) return NULL;
    const char *left_text = describe_value(ctx, left);
    return string_printf(ctx, "\n  left:  %s\n  right: %s", left_text, describe_value(ctx, right));
}

/* It works on the tree rather than on a value, so that it can show both sides. */
static const Value *invoke_assert(Context *ctx, Script *script, const Syntax *call) {
    const char *sides = refute(ctx, script, &call->items[0]);
    if (!sides) return value_nothing(ctx);
    const char *remark = "";
    if (call->count > 1)
        remark =
            string_printf(ctx, ": %s", value_to_text(ctx, evaluate(ctx, script, &call->items[1])));
    script->site.span = call->items[0].span;
    fail(ctx, ERROR_INPUT, "assertion failed%s%s", remark, sides);
}

static void add_name(Context *ctx, StringList *names, const char *name) {
    char *spelled = duplicate(ctx, name, strlen(name) + 1, 1);
    for (char *hyphen = spelled; (hyphen = strchr(hyphen, '-')) != NULL;) *hyphen = '_';
    for (size_t i = 0; i < names->count; i++)
        if (string_equal(names->items[i], spelled)) return;
    LIST_PUSH(ctx, *names, spelled);
}

StringList script_function_names(Context *ctx, const Script *script) {
    StringList names = formula_function_names(ctx), operations = operation_names(ctx);
    const BuiltinGroup *group;
    for (size_t g = 0; (group = builtin_group(g)) != NULL; g++)
        for (size_t i = 0; i < group->count; i++) add_name(ctx, &names, group->builtins[i].name);
    for (size_t i = 0; i < operations.count; i++) add_name(ctx, &names, operations.items[i]);
    for (size_t i = 0; i < script->functions.count; i++)
        add_name(ctx, &names, script->functions.items[i].definition->target.name);
    return names;
}

static _Noreturn void refuse_unknown(Context *ctx, Script *script, const Syntax *call) {
    const char *name = call->name;
    script->site.span.length = (uint32_t)strlen(name);
    if (frame_get(script, name))
        fail(ctx, ERROR_INPUT,
             "%s is a variable, not a function: write %s*(...), %s[...] or subs(%s, ...)", name,
             name, name, name);
    fail(ctx, ERROR_INPUT, "%s",
         formula_unknown_function(ctx, name, script_function_names(ctx, script)));
}

static bool is_about_circuit(FieldList given) {
    if (!given.count) return false;
    return given.items[0].value->kind == VALUE_CIRCUIT ||
           given.items[0].value->kind == VALUE_STRING;
}

const Value *script_invoke(Context *ctx, Script *script, const Syntax *node) {
    const char *name = node->name;
    if (script_function(script, name)) {
        FieldList given = evaluate_arguments(ctx, script, node);
        return invoke_user_function(ctx, script, *script_function(script, name), given);
    }
    if (string_equal(name, "assert") && (node->count == 1 || node->count == 2))
        return invoke_assert(ctx, script, node);
    const Builtin *builtin = builtin_find(name);
    const Operation *operation = string_equal(name, "run") ? NULL : operation_find(name);
    bool of_formulas = formula_has_function(name);
    if (!builtin && !operation && !of_formulas) refuse_unknown(ctx, script, node);

    FieldList given = evaluate_arguments(ctx, script, node);
    if (operation && (is_about_circuit(given) || (!builtin && !of_formulas)))
        return invoke_operation(ctx, script, operation, given);
    if (!builtin) return invoke_formula_function(ctx, name, given);
    Arguments arguments = arguments_for(ctx, script, builtin, given);
    return builtin->run(ctx, &arguments);
}
