#include "io/script/guide.h"

#include <string.h>

#include "io/command/help.h"
#include "io/read/formula.h"
#include "io/script/builtin.h"
#include "io/script/select.h"

static const char INTRODUCTION[] =
    "Every command of elab is a function here, with its options as keyword arguments.\n"
    "A name without a value is a symbol, and `ans` is the last result.\n"
    "\n"
    "  c = circuit(\"rlc.circ\")        read a netlist, or write one between \"\"\"\n"
    "  H = tf(c, V1, 3)               a transfer function\n"
    "  poles(subs(H, R1=1k, L1=1m, C1=1u))\n"
    "  tf(short(c, L1), V1, 3)        an edit leaves c as it was\n"
    "  for R in [1k, 2k]; print(R, tf(c, V1, 3, R1=R)); end\n"
    "\n"
    "  help commands                  the analyses and edits\n"
    "  help functions                 algebra, matrices, lists and output\n"
    "  help NAME                      one of them\n"
    "  quit                           or Ctrl-D\n"
    "\n"
    "Tab completes a name, Up and Ctrl-R recall earlier lines, and Ctrl-C stops long work.\n";

/* tf(FILE, IN, OUT, numeric=true, ...) */
static void add_operation_signature(Context *ctx, Text *out, const Operation *operation) {
    ArgumentList arguments = operation_arguments(ctx, operation);
    Text line = {0};
    text_printf(ctx, &line, "%s(", operation->name);
    for (size_t i = 0; i < arguments.count; i++) {
        const Argument *argument = arguments.items[i];
        if (!argument_is_positional(argument)) continue;
        bool file = string_equal(argument->placeholder, "FILE");
        text_printf(ctx, &line, "%s, ", file ? "CIRCUIT" : argument->placeholder);
    }
    for (size_t i = 0; i < line.length; i++)
        if (line.bytes[i] == '-') line.bytes[i] = '_';
    text_printf(ctx, out, "  %soption=value...)\n", text_string(ctx, &line));
    text_add(ctx, out,
             "Write the option --name VALUE below as name=VALUE, and a flag as name=true.\n\n");
}

static bool describe(Context *ctx, Text *out, const Script *script, const char *name) {
    const UserFunction *own = script_function(script, name);
    const Builtin *builtin = builtin_find(name);
    const Operation *operation = string_equal(name, "run") ? NULL : operation_find(name);
    if (own) {
        text_printf(ctx, out, "%s\n", span_text(ctx, own->source->text, own->definition->span));
        return true;
    }
    if (formula_has_function(name))
        text_printf(ctx, out, "  %s(x) is a function of formulas: %s\n", name,
                    string_enumerate(ctx, formula_function_names(ctx), "and"));
    if (builtin) builtin_describe(ctx, out, builtin);
    if (operation) {
        add_operation_signature(ctx, out, operation);
        help_operation(ctx, out, operation);
    }
    return builtin || operation || formula_has_function(name);
}

void guide_help(Context *ctx, Text *out, const Script *script, const char *topic) {
    if (!*topic)
        text_add(ctx, out, INTRODUCTION);
    else if (string_equal(topic, "commands"))
        help_overview(ctx, out);
    else if (string_equal(topic, "functions"))
        builtin_overview(ctx, out);
    else if (!describe(ctx, out, script, topic))
        fail(ctx, ERROR_INPUT, "there is no help on '%s'%s", topic,
             name_suggestion(ctx, topic, script_function_names(ctx, script)));
}

static void add_names(Context *ctx, StringList *names, const char *prefix, StringList more) {
    for (size_t i = 0; i < more.count; i++)
        LIST_PUSH(ctx, *names, string_printf(ctx, "%s%s", prefix, more.items[i]));
}

/* The variable, or the field of records within it, that a path names; or NULL. */
static const Value *follow(Context *ctx, const Script *script, const char *path) {
    StringList keys = string_split(ctx, path, '.');
    const Value *value = keys.count ? script_get(script, keys.items[0]) : NULL;
    for (size_t i = 1; value && i < keys.count; i++)
        value = value->kind == VALUE_RECORD ? value_get(value, keys.items[i]) : NULL;
    return value;
}

StringList guide_names(Context *ctx, const Script *script, const char *word) {
    static const char *const keywords[] = {"if",   "else",  "end",    "for",  "while", "break",
                                           "true", "false", "return", "help", "quit",  "function"};
    StringList names = script_function_names(ctx, script);
    StringList variables = script_variable_names(ctx, script);
    add_names(ctx, &names, "", variables);
    for (size_t i = 0; i < COUNT_OF(keywords); i++) LIST_PUSH(ctx, names, keywords[i]);
    for (size_t i = 0; i < variables.count; i++) {
        const Circuit *circuit = script_get(script, variables.items[i])->circuit;
        if (!circuit) continue;
        add_names(ctx, &names, "", circuit->nodes);
        for (size_t k = 0; k < circuit->elements.count; k++)
            LIST_PUSH(ctx, names, circuit->elements.items[k].name);
    }
    const char *dot = strrchr(word, '.');
    size_t length = dot ? (size_t)(dot - word) : 0;
    const Value *owner = length ? follow(ctx, script, string_slice(ctx, word, length)) : NULL;
    if (owner)
        add_names(ctx, &names, string_slice(ctx, word, length + 1), value_field_names(ctx, owner));
    return names;
}
