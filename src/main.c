/* The elab command: one call of one operation, or the prompt. */
#include <stdio.h>

#include "io/cli/arguments.h"
#include "io/cli/console.h"
#include "io/command/help.h"
#include "io/file.h"
#include "io/script/prompt.h"
#include "io/version.h"

enum { EXIT_DONE, EXIT_REFUSED, EXIT_WRONG_CALL };

typedef struct {
    int argc;
    char **argv;
    CommandLine line;
    int status;
} Run;

static void write_help(Context *ctx, Text *out, const void *data) {
    const CommandLine *line = data;
    if (line->version) {
        text_add(ctx, out, "elab " ELAB_RELEASE "\n");
        return;
    }
    if (line->call) {
        help_operation(ctx, out, line->call->operation);
        return;
    }
    text_add(
        ctx, out,
        "elab: symbolic circuit analysis\n\n"
        "  elab COMMAND ARGUMENT... [OPTION...]    for example: elab tf examples/rlc.circ 1 3\n"
        "  elab COMMAND --help                     its arguments, options and an example\n"
        "  elab                                    a prompt\n\n");
    help_overview(ctx, out);
    text_add(ctx, out, "\nOptions for every command\n");
    for (const Argument *option = program_options; option->name; option++) {
        const char *brief = short_spelling(option->name), *term = help_argument(ctx, option);
        help_entry(ctx, out, brief ? string_printf(ctx, "%s, %s", brief, term) : term,
                   option->help);
    }
}

typedef struct {
    const Value *value;
    Format format;
} Result;

static void write_result(Context *ctx, Text *out, const void *data) {
    const Result *result = data;
    print_value(ctx, out, result->value, result->format);
}

static void run_call(Context *ctx, Call *call) {
    if (call->output && string_equal(call->output, "-")) call->output = NULL;
    if (call->output) console_catch_signals();
    call->columns = call->output ? 0 : console_columns();
    call->last = true;
    Result result = {.format = call_format(ctx, call)};
    result.value = call_run(ctx, call);
    if (result.value) file_write(ctx, call->output ? call->output : "-", write_result, &result);
}

static void run_program(Context *ctx, void *data) {
    Run *run = data;
    StringList words = {0};
    for (int i = 1; i < run->argc; i++) LIST_PUSH(ctx, words, run->argv[i]);
    run->line = command_line_read(ctx, words);
    if (run->line.help || run->line.version)
        file_write(ctx, "-", write_help, &run->line);
    else if (run->line.call)
        run_call(ctx, run->line.call);
    else
        run->status = prompt_run(ctx);
}

int main(int argc, char **argv) {
    Context *ctx = context_new();
    if (!ctx) {
        fputs("elab: out of memory\n", stderr);
        return EXIT_REFUSED;
    }
    Console console;
    ctx->host = console_open(&console);
    Run run = {.argc = argc, .argv = argv, .status = EXIT_DONE};
    const ErrorKind error = context_try(ctx, run_program, &run);
    console_clear(&console);
    console_resume_signal();
    if (error) {
        fprintf(stderr, "elab: %s\n", ctx->message);
        run.status = error == ERROR_USAGE ? EXIT_WRONG_CALL : EXIT_REFUSED;
    }
    if (error == ERROR_USAGE)
        fprintf(stderr, "Try: elab %s%s--help\n",
                run.line.call ? run.line.call->operation->name : "", run.line.call ? " " : "");
    context_free(ctx);
    return run.status;
}
