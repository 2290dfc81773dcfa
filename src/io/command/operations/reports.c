/* Reports. */
#include "io/command/sweep_inputs.h"
#include "io/file.h"
#include "io/report/report.h"

static Markup asked_markup(Context *ctx, const Call *call) {
    const Format format = call_format(ctx, call);
    const bool wants_pdf =
        call->output && string_equal_caseless(file_extension(call->output), "pdf");
    if (format == FORMAT_LATEX && !wants_pdf) return MARKUP_LATEX;
    if (wants_pdf || format != FORMAT_TEXT || call_value(call, "format"))
        fail(ctx, ERROR_USAGE, "a report is HTML, or LaTeX with --format latex or -o FILE.tex");
    return MARKUP_HTML;
}

static const char *notebook_of(Context *ctx, const Call *call, const char *path, Markup markup) {
    StringList arguments = {0};
    for (size_t i = 0; i < call->given.count; i++) {
        const Field given = call->given.items[i];
        if (string_equal(given.key, "in") || string_equal(given.key, "out"))
            LIST_PUSH(ctx, arguments, value_as_text(ctx, given.value, "an argument"));
        else if (!string_equal(given.key, "file") && !string_equal(given.key, "format") &&
                 !string_equal(given.key, "title"))
            fail(ctx, ERROR_USAGE, "--%s is for netlists, and %s is a script", given.key, path);
    }
    return report_notebook(ctx, path, call_text(ctx, call, "title"), arguments, markup);
}

static const Value *run_report(Context *ctx, const Call *call) {
    const Markup markup = asked_markup(ctx, call);
    const Value *file = call_value(call, "file");
    if (file->kind == VALUE_STRING && string_equal_caseless(file_extension(file->string), "elab"))
        return value_document(ctx, notebook_of(ctx, call, file->string, markup));
    if (call_values(ctx, call, "out").count > 1)
        fail(ctx, ERROR_USAGE, "a report on a circuit has one OUT");
    return value_document(ctx, report_circuit(ctx, call, markup));
}

static const Argument report_arguments[] = {
    {ARGUMENT_REQUIRED, "file", "FILE", "a netlist, - for standard input, or a script (.elab)"},
    {ARGUMENT_OPTIONAL, "in", "IN", "a source or a probe; for a script, the first of its args"},
    {ARGUMENT_REST, "out", "OUT", "a probe; for a script, its further args"},
    {ARGUMENT_OPTION, "sweep", "LOW:HIGH[:POINTS]", "the range of the Bode plot, in hertz"},
    {ARGUMENT_OPTION, "title", "TEXT", "the heading of the report"},
    {0}};

static const Operation operations[] = {
    {"report", "one HTML page on a circuit, or a script as a notebook",
     "For a circuit: schematic, netlist, equations, transfer function, poles and zeros, stability "
     "and plots, with a slider for each value. Without IN and OUT it chooses them, and says so. "
     "For "
     "a script: comments as prose, and each statement with its result or picture. The page loads "
     "nothing from anywhere. --format latex gives a document for pdflatex.",
     "elab report examples/sallen_key.circ Vin out", report_arguments, USES_ANALYSIS | USES_FORM,
     run_report},
};

const OperationGroup reports_operations = {NULL, operations, COUNT_OF(operations)};
