/* The way in to a script: parsing its text, running it, and placing its errors. */
#include <string.h>

#include "io/file.h"
#include "io/read/netlist/encoding.h"
#include "io/script/builtin.h"
#include "io/script/select.h"

enum { MAX_SCRIPT_SIZE = 256 << 20, MAX_CAUSE_LENGTH = ERROR_MESSAGE_SIZE / 2 };
/* A file that runs another counts as so many levels, so a circle of them ends soon. */
enum { LEVELS_PER_FILE = 100 };

typedef struct {
    Script *script;
    Source source;
    const Value *result;
} Run;

static const Value *argument_value(Context *ctx, const char *argument) {
    NumberReading reading = number_read(ctx, argument, strlen(argument), NUMBERS_NATIVE);
    if (!reading.length || reading.fault) return value_string(ctx, argument);
    return value_formula(ctx, expr_number(ctx, reading.value));
}

/* The work on circuits is kept in so many bytes, and in at most one part in so many of all. */
enum { NOTEBOOK_BYTES = 128 << 20, NOTEBOOK_SHARE = 8 };

Script *script_new(Context *ctx, const ScriptOptions *options) {
    Region *home = region_enter(ctx);
    Script *script = NEW(ctx, Script);
    script->options = *options;
    script->home = home;
    const size_t share = ctx->limits.memory / NOTEBOOK_SHARE;
    script->notebook = notebook_new(ctx, share < NOTEBOOK_BYTES ? share : NOTEBOOK_BYTES);
    frame_open(ctx, script, &script->globals);
    Value *arguments = value_list(ctx);
    for (size_t i = 0; i < options->arguments.count; i++)
        value_add(ctx, arguments, NULL, argument_value(ctx, options->arguments.items[i]));
    frame_set(ctx, script, "args", arguments);
    region_leave(ctx, home);
    return script;
}

const char *script_path(Context *ctx, const Script *script, const char *path) {
    const char *own = script->site.source->path, *slash = own ? strrchr(own, '/') : NULL;
    if (!slash || *path == '/' || string_equal(path, "-")) return path;
    /* Whoever typed an argument meant it from where they stood. */
    for (size_t i = 0; i < script->options.arguments.count; i++)
        if (string_equal(path, script->options.arguments.items[i])) return path;
    return string_printf(ctx, "%.*s%s", (int)(slash + 1 - own), own, path);
}

/* Makes a lasting copy of the source the place of errors, and gives a parser for it. */
static Parser open_source(Context *ctx, Script *script, Source source) {
    Source *kept = NEW(ctx, Source);
    kept->path = source.path ? string_copy(ctx, source.path) : NULL;
    kept->text = string_copy(ctx, source.text);
    script->site = (Site){kept, {0, 0}};
    return statement_parser(kept->text, &script->site.span);
}

/* The comment lines between two places, without their marks. A blank line stays one. */
static const char *comment_between(Context *ctx, const char *from, const char *to) {
    Text comment = {0};
    bool gap = false;
    for (const char *line = from; line < to; line += strcspn(line, "\n") + 1) {
        const char *mark = line + strspn(line, " \t");
        if (*mark != '#' || mark[1] == '!') {
            gap = comment.length > 0;
            continue;
        }
        const char *words = mark + 1 + (mark[1] == ' ');
        if (gap) text_add_char(ctx, &comment, '\n');
        text_add_bytes(ctx, &comment, words, strcspn(words, "\r\n"));
        text_add_char(ctx, &comment, '\n');
        gap = false;
    }
    return text_string(ctx, &comment);
}

/* Announces what lies between `from` and the end of the statement, and returns that end. A comment
 * after a statement on its line is a part of its text. */
static const char *announce(Context *ctx, const Script *script, const char *from, Span statement) {
    const char *start = script->site.source->text + statement.offset;
    const char *end = start + statement.length;
    if (end[strspn(end, " \t;")] == '#') end += strcspn(end, "\r\n");
    const char *comment = comment_between(ctx, from, start);
    if (*comment || end > start)
        script->options.announce(ctx, script->options.data, comment,
                                 string_slice(ctx, start, (size_t)(end - start)));
    return end;
}

static const Value *run_source(Context *ctx, Script *script, Source source, bool announced) {
    region_switch(ctx, script->home);
    Parser parser = open_source(ctx, script, source);
    Block block = parse_script(ctx, &parser);
    region_switch(ctx, script->frame->region);

    const char *told = parser.lexer.text;
    const Value *result = NULL;
    for (const Statement *next = block.items; next < block.items + block.count; next++) {
        if (announced) told = announce(ctx, script, told, next->span);
        result = execute_statement(ctx, script, next);
    }
    if (announced) announce(ctx, script, told, parser.lexer.token.span);
    return result ? result : value_nothing(ctx);
}

static const char *read_script(Context *ctx, const char *path) {
    const Text file = file_read(ctx, path, MAX_SCRIPT_SIZE);
    return decode_verbatim(ctx, file.bytes, file.length, path).bytes;
}

void script_include(Context *ctx, Script *script, const char *path) {
    Site site = script->site;
    script->depth += LEVELS_PER_FILE;
    run_source(ctx, script, (Source){path, read_script(ctx, path)}, false);
    script->depth -= LEVELS_PER_FILE;
    script->site = site;
}

static void run_statements(Context *ctx, void *data) {
    Run *run = data;
    run->result = run_source(ctx, run->script, run->source, run->script->options.announce != NULL);
}

static void run_expression(Context *ctx, void *data) {
    Run *run = data;
    Script *script = run->script;
    region_switch(ctx, script->home);
    Parser parser = open_source(ctx, script, run->source);
    Block block = parse_result(ctx, &parser);
    region_switch(ctx, script->globals.region);
    for (size_t i = 0; i + 1 < block.count; i++) execute_statement(ctx, script, &block.items[i]);
    frame_tidy(ctx, script);
    run->result = evaluate(ctx, script, &block.items[block.count - 1].value);
}

static const char *message_at(Context *ctx, Site site, const char *cause) {
    const Source *source = site.source;
    if (source->path) return caret_message(ctx, source->path, 1, source->text, site.span, cause);
    return string_printf(ctx, "%s\n%s", cause, caret_show(ctx, source->text, site.span));
}

static const Value *run_guarded(Context *ctx, Run run, void (*body)(Context *, void *)) {
    Script *script = run.script;
    Region *outside = ctx->current;
    script->site = (Site){NULL, {0, 0}};
    ErrorKind error = context_try(ctx, body, &run);
    region_switch(ctx, outside);
    bool in_call = script->call_depth > 0;
    script->frame = &script->globals;
    script->held.count = script->depth = script->call_depth = 0;
    if (error == ERROR_NONE) return value_copy(ctx, run.result);

    script->globals.collect_at = 0;
    if (error == ERROR_MEMORY || error == ERROR_CANCELLED || !script->site.source) fail_again(ctx);
    const char *cause = string_printf(ctx, "%.*s", MAX_CAUSE_LENGTH, ctx->message);
    const char *message = message_at(ctx, script->site, cause);
    /* A wrong call within a script is a fault of the file, not of the command line. */
    if (error == ERROR_USAGE) error = ERROR_INPUT;
    if (!in_call) fail(ctx, error, "%s", message);
    fail(ctx, error, "%s\n%s", message, message_at(ctx, script->outer_call, "called from here"));
}

const Value *script_run(Context *ctx, Script *script, const char *path, const char *text) {
    return run_guarded(ctx, (Run){script, {path, text}, NULL}, run_statements);
}

const Value *script_run_file(Context *ctx, Script *script, const char *path) {
    return script_run(ctx, script, path, read_script(ctx, path));
}

const Value *script_evaluate(Context *ctx, Script *script, const char *text) {
    return run_guarded(ctx, (Run){script, {NULL, text}, NULL}, run_expression);
}

static void parse_only(Context *ctx, void *parser) {
    parse_script(ctx, parser);
}

bool script_is_unfinished(Context *ctx, const char *text) {
    Region *scratch = region_enter(ctx);
    Span blame;
    Parser parser = statement_parser(text, &blame);
    ErrorKind error = context_try(ctx, parse_only, &parser);
    region_free(ctx, scratch);
    return error == ERROR_INPUT && parser.lexer.token.kind == TOKEN_END;
}

void script_set(Context *ctx, Script *script, const char *name, const Value *value) {
    Region *outside = region_switch(ctx, script->globals.region);
    frame_set(ctx, script, name, value_copy(ctx, value));
    region_switch(ctx, outside);
}

const Value *script_get(const Script *script, const char *name) {
    return frame_get(script, name);
}

StringList script_variable_names(Context *ctx, const Script *script) {
    return value_field_names(ctx, script->globals.variables);
}
