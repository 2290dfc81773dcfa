/* Running a script file. */
#include "io/command/call.h"
#include "io/file.h"
#include "io/script/script.h"

typedef struct {
    Text *out;
    Format format;
} Listing;

/* Each result is handed on at once, so that it comes before the notes and errors of the next. */
static void show(Context *ctx, void *data, const Value *value) {
    const Listing *listing = data;
    print_value(ctx, listing->out, value, listing->format);
    if (listing->out->drain) text_flush(ctx, listing->out);
}

static void write_results(Context *ctx, Text *out, const void *data) {
    const Call *call = data;
    Listing listing = {out, call_format(ctx, call)};
    ScriptOptions options = {.frees_expressions = call->last, .data = &listing, .show = show};
    ValueList arguments = call_values(ctx, call, "arguments");
    for (size_t i = 0; i < arguments.count; i++)
        LIST_PUSH(ctx, options.arguments, value_as_text(ctx, arguments.items[i], "an argument"));
    /* The buffer must belong to this region, as the script frees its own. */
    text_reserve(ctx, out, 1);
    script_run_file(ctx, script_new(ctx, &options), call_text(ctx, call, "script"));
}

static const Value *run_script(Context *ctx, const Call *call) {
    if (call->last) {
        file_write(ctx, call->output ? call->output : "-", write_results, call);
        return NULL;
    }
    Text results = {0};
    write_results(ctx, &results, call);
    return value_document(ctx, text_string(ctx, &results));
}

static const Operation operations[] = {
    {"run", "run a script",
     "In a script every command is a function, with its options as keyword arguments: "
     "tf(circuit(\"rlc.circ\"), 1, 3, numeric=true). A line that is only an expression shows its "
     "value. elab without arguments gives a prompt for the same language.",
     "elab run examples/course/01_first_circuit.elab",
     (const Argument[]){{ARGUMENT_REQUIRED, "script", "SCRIPT", "a file, or - for standard input"},
                        {ARGUMENT_REST, "arguments", "ARGUMENT", "the items of the list args"},
                        {0}},
     0, run_script},
};

const OperationGroup scripts_operations = {"Scripts", operations, COUNT_OF(operations)};
