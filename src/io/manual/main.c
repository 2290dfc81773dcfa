/* A tool of the build, not installed: writes the man page or a shell's completions from the
 * operation table. Its one argument is man, bash or zsh. */
#include <stdio.h>
#include <string.h>

#include "io/cli/arguments.h"
#include "io/command/help.h"
#include "io/file.h"
#include "io/version.h"

typedef LIST(const Operation *) OperationList;

static OperationList all_operations(Context *ctx) {
    const StringList names = operation_names(ctx);
    OperationList operations = {0};
    for (size_t i = 0; i < names.count; i++)
        LIST_PUSH(ctx, operations, operation_find(names.items[i]));
    return operations;
}

static ArgumentList all_arguments(Context *ctx, const Operation *operation) {
    ArgumentList arguments = operation_arguments(ctx, operation);
    for (const Argument *option = program_options; option->name; option++)
        LIST_PUSH(ctx, arguments, option);
    return arguments;
}

/* One line of roff: a request, then text in which nothing is special. */
static void roff(Context *ctx, Text *out, const char *request, const char *text) {
    text_printf(ctx, out, "%s\\&", request);
    for (; *text; text++) {
        const char *escape = *text == '\\'   ? "\\e"
                             : *text == '-'  ? "\\-"
                             : *text == '\'' ? "\\(aq"
                             : *text == '"'  ? "\\(dq"
                             : *text == '^'  ? "\\(ha"
                                             : NULL;
        text_add_bytes(ctx, out, escape ? escape : text, escape ? strlen(escape) : 1);
    }
    text_add_char(ctx, out, '\n');
}

static void roff_argument(Context *ctx, Text *out, const Argument *argument) {
    const char *brief = short_spelling(argument->name), *term = help_argument(ctx, argument);
    roff(ctx, out, ".TP\n.B ", brief ? string_printf(ctx, "%s, %s", brief, term) : term);
    roff(ctx, out, "", argument->help);
}

/* Gathers the options that the operation shares with others into `shared`, and names them. */
static void roff_operation(Context *ctx, Text *out, const Operation *operation,
                           ArgumentList *shared) {
    roff(ctx, out, ".SS ", help_usage(ctx, operation));
    roff(ctx, out, "", string_printf(ctx, "%s: %s.", operation->name, operation->summary));
    if (operation->details) roff(ctx, out, "", operation->details);
    const ArgumentList arguments = operation_arguments(ctx, operation);
    size_t own = 0;
    for (; operation->arguments[own].name; own++) roff_argument(ctx, out, arguments.items[own]);
    StringList names = {0};
    for (size_t i = own; i < arguments.count; i++) {
        LIST_PUSH(ctx, names, string_printf(ctx, "--%s", arguments.items[i]->name));
        size_t k = 0;
        while (k < shared->count && shared->items[k] != arguments.items[i]) k++;
        if (k == shared->count) LIST_PUSH(ctx, *shared, arguments.items[i]);
    }
    if (names.count) roff(ctx, out, ".PP\nAlso: ", string_enumerate(ctx, names, "and"));
    roff(ctx, out, ".PP\nExample:\n.B ", operation->example);
}

static void write_man(Context *ctx, Text *out) {
    text_add(
        ctx, out,
        ".TH ELAB 1 \"\" \"elab " ELAB_RELEASE "\"\n.nh\n.ad l\n"
        ".SH NAME\nelab \\- symbolic circuit analysis\n"
        ".SH SYNOPSIS\n.B elab\n[\\fICOMMAND\\fR \\fIARGUMENT\\fR... [\\fIOPTION\\fR...]]\n"
        ".SH DESCRIPTION\nelab reads a netlist and gives exact formulas. Results go to standard "
        "output; notes, warnings and progress go to standard error. Options go anywhere, and "
        "\\-\\- ends them. Without a command, elab gives a prompt.\n");
    ArgumentList shared = {0};
    const OperationGroup *group;
    for (size_t g = 0; (group = operation_group(g)); g++) {
        if (group->title) roff(ctx, out, ".SH ", group->title);
        for (size_t i = 0; i < group->count; i++)
            roff_operation(ctx, out, &group->operations[i], &shared);
    }
    text_add(ctx, out, ".SH SHARED OPTIONS\n");
    for (size_t i = 0; i < shared.count; i++) roff_argument(ctx, out, shared.items[i]);
    for (const Argument *option = program_options; option->name; option++)
        roff_argument(ctx, out, option);
    text_add(
        ctx, out,
        ".SH EXIT STATUS\n0 on success; 1 for bad input, an unsolvable circuit or a limit; 2 for "
        "a wrong call.\n.SH SEE ALSO\nThe manual and the examples are in share/doc/elab, under "
        "the prefix of the installation.\n");
}

static void add_words(Context *ctx, Text *out, StringList words) {
    for (size_t i = 0; i < words.count; i++)
        text_printf(ctx, out, "%s%s", i ? " " : "", words.items[i]);
}

/* Options may come first, so the command is the first of the `earlier` words that names one. */
static void write_search_for_command(Context *ctx, Text *out, const char *earlier) {
    const StringList names = operation_names(ctx);
    text_printf(ctx, out, "    local word command= offer=\n    for word in %s; do\n", earlier);
    text_add(ctx, out, "        case $word in ");
    for (size_t i = 0; i < names.count; i++)
        text_printf(ctx, out, "%s%s", i ? "|" : "", names.items[i]);
    text_add(ctx, out, ") command=$word; break ;; esac\n    done\n");
}

/* Shell code, the same for both shells, that sets `offer` from `command`, `previous` and `current`.
 * Where it stays empty, the shell offers files. */
static void write_offers(Context *ctx, Text *out) {
    const OperationList operations = all_operations(ctx);
    text_add(ctx, out, "    case $command:$previous:$current in\n    :*) offer='");
    add_words(ctx, out, operation_names(ctx));
    text_add(ctx, out, " --help --version' ;;\n");
    for (size_t i = 0; i < operations.count; i++) {
        const char *name = operations.items[i]->name;
        const ArgumentList arguments = all_arguments(ctx, operations.items[i]);
        StringList options = {0};
        for (size_t k = 0; k < arguments.count; k++) {
            const Argument *argument = arguments.items[k];
            const bool positional = argument_is_positional(argument);
            const char *option = string_printf(ctx, "--%s", argument->name);
            const StringList choices = argument_choices(ctx, argument);
            if (!positional) LIST_PUSH(ctx, options, option);
            if (choices.count == 0 || (positional && k > 0)) continue;
            text_printf(ctx, out, "    %s:%s:*) offer='", name, positional ? name : option);
            add_words(ctx, out, choices);
            text_add(ctx, out, "' ;;\n");
        }
        text_printf(ctx, out, "    %s:*:-*) offer='", name);
        add_words(ctx, out, options);
        text_add(ctx, out, "' ;;\n");
    }
    text_add(ctx, out, "    esac\n");
}

static void write_bash(Context *ctx, Text *out) {
    text_add(ctx, out,
             "_elab() {\n"
             "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
             "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
             "    [[ $current == = ]] && current=\n");
    write_search_for_command(ctx, out, "\"${COMP_WORDS[@]:1:COMP_CWORD - 1}\"");
    write_offers(ctx, out);
    text_add(ctx, out,
             "    COMPREPLY=($(compgen -W \"$offer\" -- \"$current\"))\n}\n"
             "complete -o default -F _elab elab\n");
}

static void write_zsh(Context *ctx, Text *out) {
    text_add(
        ctx, out,
        "#compdef elab\n"
        "    local current=$words[CURRENT] previous=$words[CURRENT-1]\n"
        "    [[ $current == --*=* ]] && compset -P 1 '*=' && previous=${current%%=*} current=\n");
    write_search_for_command(ctx, out, "$words[2,CURRENT-1]");
    write_offers(ctx, out);
    text_add(ctx, out, "    if [[ -n $offer ]]; then compadd -- ${=offer}; else _files; fi\n");
}

static void write_page(Context *ctx, Text *out, const void *data) {
    const char *kind = data;
    if (string_equal(kind, "man"))
        write_man(ctx, out);
    else if (string_equal(kind, "bash"))
        write_bash(ctx, out);
    else if (string_equal(kind, "zsh"))
        write_zsh(ctx, out);
    else
        fail(ctx, ERROR_USAGE, "the argument is man, bash or zsh");
}

static void run(Context *ctx, void *data) {
    file_write(ctx, "-", write_page, data);
}

int main(int argc, char **argv) {
    Context *ctx = argc == 2 ? context_new() : NULL;
    if (!ctx) return 1;
    const ErrorKind error = context_try(ctx, run, argv[1]);
    if (error) fprintf(stderr, "%s: %s\n", argv[0], ctx->message);
    context_free(ctx);
    return error != ERROR_NONE;
}
