/* Circuits, lists, strings and output. */
#include <string.h>

#include "io/command/inputs.h"
#include "io/draw/picture.h"
#include "io/file.h"
#include "io/read/formula.h"
#include "io/read/netlist.h"
#include "io/script/builtin.h"
#include "io/script/select.h"

/* A netlist in place starts on the line after its opening quotes. */
static const Value *run_circuit(Context *ctx, const Arguments *arguments) {
    const Value *source = arguments->values[0];
    if (source->kind != VALUE_STRING)
        fail(ctx, ERROR_INPUT, "expected a file's name in quotes, or a netlist between \"\"\"");
    Call *call = call_new(ctx, "list");
    for (size_t i = 0; i < arguments->named.count; i++)
        call_add_named(ctx, call, arguments->named.items[i].key, arguments->named.items[i].value);
    ReadOptions options = input_read_options(ctx, call);
    const char *text = source->string;
    const Circuit *circuit = NULL;
    if (strchr(text, '\n')) {
        const char *name = script_path(ctx, arguments->script, "(netlist)");
        circuit = netlist_read_text(ctx, text + strspn(text, "\r\n"), name, &options);
    } else {
        circuit = netlist_read_file(ctx, script_path(ctx, arguments->script, text), &options);
    }
    return script_circuit(ctx, arguments->script, value_circuit(ctx, circuit));
}

static const char *joined_text(Context *ctx, const Arguments *arguments, const char *between) {
    Text text = {0};
    for (size_t i = 0; i < arguments->count; i++) {
        if (i) text_add(ctx, &text, between);
        text_add(ctx, &text, value_to_text(ctx, arguments->values[i]));
    }
    return text_string(ctx, &text);
}

/* A probe is a symbol with the probe's name, so it can stand in an equation. */
static const Value *probe_symbol(Context *ctx, char letter, const Arguments *arguments) {
    const char *name = string_printf(ctx, "%c(%s)", letter, joined_text(ctx, arguments, ","));
    return value_formula(ctx, expr_symbol(ctx, name));
}

static const Value *run_voltage(Context *ctx, const Arguments *arguments) {
    return probe_symbol(ctx, 'v', arguments);
}

static const Value *run_current(Context *ctx, const Arguments *arguments) {
    return probe_symbol(ctx, 'i', arguments);
}

static const Value *run_print(Context *ctx, const Arguments *arguments) {
    const Value *name = keyword_value(arguments, "format");
    if (!name)
        return value_document(ctx, string_printf(ctx, "%s\n", joined_text(ctx, arguments, " ")));
    Format format = format_named(ctx, name);
    Text text = {0};
    for (size_t i = 0; i < arguments->count; i++)
        print_value(ctx, &text, arguments->values[i], format);
    return value_document(ctx, text_string(ctx, &text));
}

typedef struct {
    const Value *value;
    Format format;
} Export;

static void write_export(Context *ctx, Text *out, const void *data) {
    const Export *export = data;
    print_value(ctx, out, export->value, export->format);
}

static const Value *run_export(Context *ctx, const Arguments *arguments) {
    const Value *path = arguments->values[1], *name = keyword_value(arguments, "format");
    if (path->kind != VALUE_STRING)
        fail(ctx, ERROR_INPUT, "write the value first, and then the file's name in quotes");
    Export export = {arguments->values[0],
                     name ? format_named(ctx, name) : format_of_path(path->string)};
    if (export.format == FORMAT_TOUCHSTONE && export.value->kind != VALUE_DOCUMENT)
        fail(ctx, ERROR_INPUT, "for a Touchstone file, export ports(..., format=touchstone)");
    if (export.format == FORMAT_LATEX) export.value = picture_form(export.value, "latex");
    file_write(ctx, path->string, write_export, &export);
    return value_nothing(ctx);
}

static const Value *run_length(Context *ctx, const Arguments *arguments) {
    size_t count = value_items(ctx, arguments->values[0])->fields.count;
    return value_formula(ctx, expr_integer(ctx, (int64_t)count));
}

static const Value *run_append(Context *ctx, const Arguments *arguments) {
    const Value *list = arguments->values[0];
    if (list->kind != VALUE_LIST)
        fail(ctx, ERROR_INPUT, "expected a list, found %s", value_kind_name(list->kind));
    return value_appended(ctx, list, arguments->values[1]);
}

static const Value *run_text(Context *ctx, const Arguments *arguments) {
    return value_string(ctx, joined_text(ctx, arguments, ""));
}

static const Value *run_formula(Context *ctx, const Arguments *arguments) {
    const Value *value = arguments->values[0];
    if (value->kind != VALUE_STRING) return value_formula(ctx, value_scalar(ctx, value));
    return value_formula(ctx, formula_read(ctx, value->string));
}

/* Used rightly, run() is a statement (execute.c), and so never comes here. */
static const Value *refuse_run(Context *ctx, const Arguments *arguments) {
    (void)arguments;
    fail(ctx, ERROR_INPUT, "run() has no value: write it on a line of its own");
}

/* assert() needs the tree of its claim (invoke.c), so only a wrong count of arguments comes here,
 * and that is refused before the function is needed. */
static const Builtin builtins[] = {
    {"circuit", "file or netlist", 1, 1, "dialect,opamp", run_circuit, "reads a circuit"},
    {"v", "node[, node]", 1, 2, NULL, run_voltage, "a voltage probe; or v(element)"},
    {"i", "element", 1, 1, NULL, run_current, "a current probe"},
    {"print", "x...[, format=latex]", 0, ANY_NUMBER, "format", run_print, "on one line"},
    {"assert", "claim[, remark]", 1, 2, NULL, NULL, "stops unless the claim holds"},
    {"export", "x, file[, format=latex]", 2, 2, "format", run_export, "writes a file"},
    {"run", "file", 1, 1, NULL, refuse_run, "runs another script as a part of this"},
    {"length", "list", 1, 1, NULL, run_length, "the number of items"},
    {"append", "list, x", 2, 2, NULL, run_append, "the list with one more item"},
    {"text", "x...", 0, ANY_NUMBER, NULL, run_text, "all of them as one string"},
    {"formula", "string", 1, 1, NULL, run_formula, "reads a formula"},
};

const BuiltinGroup general_builtins = {"Scripts", builtins, COUNT_OF(builtins)};
