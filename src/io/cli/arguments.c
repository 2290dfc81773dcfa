/* Options go anywhere, and "--" ends them. A word with a single '-' is an option only if it is one
 * of the few short spellings, so the node -2 and the formula -x need no escape. */
#include "io/cli/arguments.h"

#include <stdlib.h>
#include <string.h>

const Argument program_options[] = {
    {ARGUMENT_OPTION, "output", "FILE",
     "write the result here, replacing the file only on success; its extension chooses the format"},
    {ARGUMENT_OPTION, "max-memory", "SIZE",
     "stop past this much memory, such as 512M (default 4G)"},
    {ARGUMENT_OPTION, "max-terms", "N", "stop past this many terms in a polynomial (default 2e7)"},
    {ARGUMENT_FLAG, "help", NULL, "show help"},
    {ARGUMENT_FLAG, "version", NULL, "show the version"},
    {0}};

static const struct {
    const char *spelling, *name;
} short_options[] = {{"-n", "numeric"}, {"-o", "output"}, {"-h", "help"}};

const char *short_spelling(const char *name) {
    for (size_t i = 0; i < COUNT_OF(short_options); i++)
        if (string_equal(short_options[i].name, name)) return short_options[i].spelling;
    return NULL;
}

typedef struct {
    const char *name;  /* NULL when the word is no option */
    const char *value; /* after '=', or NULL */
} Option;

static Option option_in(Context *ctx, const char *word) {
    for (size_t i = 0; i < COUNT_OF(short_options); i++)
        if (string_equal(short_options[i].spelling, word))
            return (Option){short_options[i].name, NULL};
    if (strncmp(word, "--", 2) != 0 || !is_letter(word[2])) return (Option){NULL, NULL};
    const char *equals = strchr(word, '=');
    if (!equals) return (Option){word + 2, NULL};
    return (Option){string_slice(ctx, word + 2, (size_t)(equals - word) - 2), equals + 1};
}

static const Argument *program_option(const char *name) {
    for (const Argument *option = program_options; option->name; option++)
        if (operation_name_matches(option->name, name)) return option;
    return NULL;
}

/* Before the command is known, an option takes a value if it does so for any command. */
static bool may_take_value(const char *name) {
    const Argument *argument = program_option(name);
    const OperationGroup *group;
    for (size_t g = 0; !argument && (group = operation_group(g)); g++)
        for (size_t i = 0; !argument && i < group->count; i++)
            argument = operation_argument(&group->operations[i], name);
    return argument && argument->kind != ARGUMENT_FLAG;
}

/* The place of the first word that is neither an option nor its value; words.count if none. */
static size_t find_command(Context *ctx, StringList words, size_t from) {
    for (size_t i = from; i < words.count; i++) {
        const Option option = option_in(ctx, words.items[i]);
        if (string_equal(words.items[i], "--")) return i + 1;
        if (!option.name) return i;
        if (!option.value && may_take_value(option.name)) i++;
    }
    return words.count;
}

/* A count with an optional k, M, G or T, each `step` times the last. */
static double read_size(Context *ctx, Option option, double step) {
    static const char prefixes[] = "kmgt";
    char *rest;
    double size = strtod(option.value, &rest);
    const char *prefix = *rest ? strchr(prefixes, to_lower(*rest)) : NULL;
    for (const char *at = prefixes; prefix && at <= prefix; at++) size *= step;
    if (prefix) rest++;
    const bool known = !*rest || string_equal_caseless(rest, "b") ||
                       string_equal_caseless(rest, "ib") || string_equal_caseless(rest, "eg");
    if (!known || !(size >= 1))
        fail(ctx, ERROR_USAGE, "--%s takes a positive number such as 500000 or 64M, not %s",
             option.name, option.value);
    return size;
}

static void apply_program_option(Context *ctx, CommandLine *line, Option option) {
    const double most = (double)(SIZE_MAX / 2), most_terms = 1e18;
    if (string_equal(option.name, "help")) line->help = true;
    if (string_equal(option.name, "version")) line->version = true;
    if (string_equal(option.name, "output") && line->call) line->call->output = option.value;
    if (string_equal(option.name, "max-terms")) {
        const double terms = read_size(ctx, option, 1000);
        ctx->limits.terms = (uint64_t)(terms < most_terms ? terms : most_terms);
    }
    if (string_equal(option.name, "max-memory")) {
        /* No run fits in a bare number this small, so it counts megabytes. */
        const double least = 1 << 16, size = read_size(ctx, option, 1024);
        const bool bare = is_digit(option.value[strlen(option.value) - 1]);
        const double bytes = bare && size < least ? size * (1 << 20) : size;
        ctx->limits.memory = (size_t)(bytes < most ? bytes : most);
    }
}

/* Reads the option at *place, and steps over its value. */
static void read_option(Context *ctx, CommandLine *line, StringList words, size_t *place) {
    Option option = option_in(ctx, words.items[*place]);
    const Argument *own = line->embedded ? NULL : program_option(option.name);
    if (!own && !line->call) fail(ctx, ERROR_USAGE, "--%s needs a command", option.name);
    const Argument *argument = own ? own : call_argument(ctx, line->call, option.name);
    option.name = argument->name;
    if (argument->kind == ARGUMENT_FLAG && option.value)
        fail(ctx, ERROR_USAGE, "--%s takes no value", option.name);
    if (argument->kind != ARGUMENT_FLAG && !option.value) {
        if (++*place == words.count)
            fail(ctx, ERROR_USAGE, "--%s needs a value: %s", option.name, argument->placeholder);
        option.value = words.items[*place];
    }
    if (own)
        apply_program_option(ctx, line, option);
    else
        call_add_named(ctx, line->call, option.name,
                       option.value ? value_string(ctx, option.value) : value_boolean(ctx, true));
}

static size_t count_of_kind(const Operation *operation, ArgumentKind kind) {
    size_t count = 0;
    for (const Argument *argument = operation->arguments; argument->name; argument++)
        count += argument->kind == kind;
    return count;
}

/* Whether a word after "--" is plainly an option even so: the command has all that it needs, takes
 * no open-ended list, and has an option of that name. So a caller may append "--format json" to a
 * command line. */
static bool is_late_option(const Call *call, Option option) {
    if (!call) return false;
    for (const Argument *argument = call->operation->arguments; argument->name; argument++)
        if (argument_is_open_ended(argument)) return false;
    if (call->positional_count < count_of_kind(call->operation, ARGUMENT_REQUIRED)) return false;
    const Argument *argument = operation_argument(call->operation, option.name);
    return argument && !argument_is_positional(argument);
}

/* Reads all the words but that at `command`. */
static void read_words(Context *ctx, CommandLine *line, StringList words, size_t command) {
    size_t dashes = words.count; /* the place of "--" */
    for (size_t i = 0; i < words.count && !line->help; i++) {
        if (i == command) continue;
        const Option option = option_in(ctx, words.items[i]);
        if (i < dashes && string_equal(words.items[i], "--"))
            dashes = i;
        else if (option.name &&
                 (i < dashes || (i > dashes + 1 && is_late_option(line->call, option))))
            read_option(ctx, line, words, &i);
        else if (line->call)
            call_add_positional(ctx, line->call, value_string(ctx, words.items[i]));
    }
}

void call_add_words(Context *ctx, Call *call, StringList words) {
    read_words(ctx, &(CommandLine){.call = call, .embedded = true}, words, words.count);
}

CommandLine command_line_read(Context *ctx, StringList words) {
    CommandLine line = {0};
    const size_t first = find_command(ctx, words, 0);
    line.help = first < words.count && string_equal(words.items[first], "help");
    const size_t command = line.help ? find_command(ctx, words, first + 1) : first;
    if (command < words.count) line.call = call_new(ctx, words.items[command]);
    read_words(ctx, &line, words, command);
    return line;
}
