#include "io/command/help.h"

#include <string.h>

enum { PAGE_WIDTH = 80, NAME_WIDTH = 16, TERM_WIDTH = 26 };

/* Fills lines from column `indent`, where the first already stands. */
static void wrap(Context *ctx, Text *out, const char *words, size_t indent) {
    for (size_t column = indent; *words; words += strspn(words, " ")) {
        const size_t length = strcspn(words, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            text_add_char(ctx, out, '\n');
            text_repeat(ctx, out, ' ', column = indent);
        } else if (column > indent) {
            text_add_char(ctx, out, ' ');
            column++;
        }
        text_add_bytes(ctx, out, words, length);
        column += length;
        words += length;
    }
    text_add_char(ctx, out, '\n');
}

static void entry(Context *ctx, Text *out, const char *term, const char *meaning, size_t width) {
    text_printf(ctx, out, "  %s", term);
    const size_t used = 2 + strlen(term);
    if (used + 2 > width) text_add_char(ctx, out, '\n');
    text_repeat(ctx, out, ' ', used + 2 > width ? width : width - used);
    wrap(ctx, out, meaning, width);
}

void help_entry(Context *ctx, Text *out, const char *term, const char *meaning) {
    entry(ctx, out, term, meaning, TERM_WIDTH);
}

void help_overview(Context *ctx, Text *out) {
    const OperationGroup *group;
    for (size_t g = 0; (group = operation_group(g)); g++) {
        if (group->title) text_printf(ctx, out, "%s%s\n", g ? "\n" : "", group->title);
        for (size_t i = 0; i < group->count; i++)
            entry(ctx, out, group->operations[i].name, group->operations[i].summary, NAME_WIDTH);
    }
}

const char *help_argument(Context *ctx, const Argument *argument) {
    if (argument_is_positional(argument)) return argument->placeholder;
    if (argument->kind == ARGUMENT_FLAG) return string_printf(ctx, "--%s", argument->name);
    return string_printf(ctx, "--%s %s", argument->name, argument->placeholder);
}

const char *help_usage(Context *ctx, const Operation *operation) {
    Text usage = {0};
    text_add(ctx, &usage, operation->name);
    for (const Argument *argument = operation->arguments; argument && argument->name; argument++) {
        const char *word = argument->placeholder;
        if (argument->kind == ARGUMENT_REQUIRED) text_printf(ctx, &usage, " %s", word);
        if (argument->kind == ARGUMENT_OPTIONAL) text_printf(ctx, &usage, " [%s]", word);
        if (argument->kind == ARGUMENT_SEVERAL) text_printf(ctx, &usage, " %s...", word);
        if (argument->kind == ARGUMENT_REST)
            text_printf(ctx, &usage, " [%s%s]", word, strstr(word, "...") ? "" : "...");
    }
    return text_string(ctx, &usage);
}

void help_operation(Context *ctx, Text *out, const Operation *operation) {
    text_printf(ctx, out, "elab %s\n\n", help_usage(ctx, operation));
    wrap(ctx, out, string_printf(ctx, "%s: %s.", operation->name, operation->summary), 0);
    if (operation->details) wrap(ctx, out, operation->details, 0);
    text_add_char(ctx, out, '\n');
    const ArgumentList arguments = operation_arguments(ctx, operation);
    for (size_t i = 0; i < arguments.count; i++)
        help_entry(ctx, out, help_argument(ctx, arguments.items[i]), arguments.items[i]->help);
    text_printf(ctx, out, "\nExample:\n  %s\n", operation->example);
}
