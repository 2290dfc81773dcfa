/* Read, run, show. Ctrl-C is blocked rather than caught: the progress hook looks whether it is
 * pending, so work stops only at a point where that is safe, and no state is global. */
#include "io/script/prompt.h"
#include "io/draw/picture.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cas/base/character.h"
#include "io/cli/console.h"
#include "io/command/operation.h"
#include "io/print/layout.h"
#include "io/print/print.h"
#include "io/script/guide.h"
#include "io/script/terminal/editor.h"
#include "io/script/terminal/history.h"

typedef struct {
    Script *script;
    History history;
    Console console;
    Host outer;       /* the hooks of the console */
    bool interactive; /* a person is typing */
    bool editing;     /* at a terminal that can move its cursor */
    bool colour, drawing;
    bool finished, failed;
} Prompt;

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

/* Without a locale, a terminal of today is taken to speak UTF-8. */
static bool speaks_utf8(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale) return strstr(locale, "UTF") || strstr(locale, "utf");
    }
    return true;
}

static sigset_t only_interrupt(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    return set;
}

static bool interrupted(void) {
    sigset_t pending;
    return sigpending(&pending) == 0 && sigismember(&pending, SIGINT) == 1;
}

static void forget_interrupt(void) {
    sigset_t set = only_interrupt();
    int number;
    if (interrupted()) sigwait(&set, &number);
}

static bool on_progress(void *data, const char *task, double fraction) {
    const Host *outer = &((const Prompt *)data)->outer;
    return !interrupted() && (!outer->progress || outer->progress(outer->data, task, fraction));
}

static void on_notice(void *data, NoticeKind kind, const char *message) {
    const Host *outer = &((const Prompt *)data)->outer;
    if (outer->notice) outer->notice(outer->data, kind, message);
}

static void write_out(Context *ctx, void *stream, const char *bytes, size_t length) {
    if (interrupted()) fail(ctx, ERROR_CANCELLED, "interrupted");
    if (fwrite(bytes, 1, length, stream) != length || fflush(stream) != 0)
        fail(ctx, ERROR_INPUT, "cannot write the result");
}

static void show(Context *ctx, void *data, const Value *value) {
    Prompt *prompt = data;
    console_clear(&prompt->console);
    Text out = {.drain = write_out, .target = stdout};
    if (prompt->drawing)
        print_layout(ctx, &out, picture_form(value, "text"), terminal_columns());
    else
        print_value(ctx, &out, value, FORMAT_TEXT);
    text_flush(ctx, &out);
}

static StringList names_for(Context *ctx, const void *script, const char *word) {
    return guide_names(ctx, script, word);
}

static Entry read_plain_line(Context *ctx, const Prompt *prompt, const char *sign) {
    if (prompt->interactive) fputs(sign, stderr);
    Text line = {0};
    int c;
    while ((c = getchar()) != EOF && c != '\n') text_add_char(ctx, &line, (char)(c ? c : '\x7f'));
    return (Entry){c == EOF && !line.length ? ENTRY_END : ENTRY_LINE, text_string(ctx, &line)};
}

static Entry read_line(Context *ctx, Prompt *prompt, bool continues) {
    const char *sign = continues ? "....> " : "elab> ";
    if (!prompt->editing) return read_plain_line(ctx, prompt, sign);
    Editor editor = {sign,      prompt->colour, continues, prompt->history.lines,
                     names_for, prompt->script};
    Entry entry = editor_read(ctx, &editor);
    if (entry.kind == ENTRY_LINE) history_add(ctx, &prompt->history, entry.line);
    return entry;
}

/* `help NAME` and `quit`, with or without parentheses, are the prompt's own. */
static bool obey_command(Context *ctx, Prompt *prompt, const char *line) {
    static const char SEPARATORS[] = " \t\r()\"";
    const char *word = line + strspn(line, " \t"), *rest = word + strcspn(word, SEPARATORS);
    word = string_slice(ctx, word, (size_t)(rest - word));
    rest += strspn(rest, SEPARATORS);
    if (!*rest && (string_equal(word, "quit") || string_equal(word, "exit"))) {
        prompt->finished = true;
        return true;
    }
    if (operation_find(word) && rest[-1] == ' ' && !strpbrk(line, "(=") && character_in_name(rest))
        fail(ctx, ERROR_INPUT,
             "here a command is a function: write %s(...), with a file's name in quotes", word);
    if (!string_equal(word, "help") || *rest == '=') return false;
    Text out = {.drain = write_out, .target = stdout};
    guide_help(ctx, &out, prompt->script, string_slice(ctx, rest, strcspn(rest, SEPARATORS)));
    text_flush(ctx, &out);
    return true;
}

/* Reads lines until they make whole statements; NULL when there is nothing to run. */
static const char *read_statements(Context *ctx, Prompt *prompt) {
    Text text = {0};
    do {
        Entry entry = read_line(ctx, prompt, text.length > 0);
        forget_interrupt();
        prompt->finished = entry.kind == ENTRY_END;
        if (entry.kind == ENTRY_INTERRUPTED) return NULL;
        if (!text.length && obey_command(ctx, prompt, entry.line)) return NULL;
        if (text.length && !prompt->finished) text_add_char(ctx, &text, '\n');
        text_add(ctx, &text, entry.line);
    } while (!prompt->finished && script_is_unfinished(ctx, text_string(ctx, &text)));
    return text_string(ctx, &text);
}

static void take_turn(Context *ctx, void *data) {
    Prompt *prompt = data;
    const char *text = read_statements(ctx, prompt);
    if (!text) return;
    /* Progress shows once this turn has lasted long, however long the user took to type it. */
    prompt->outer = console_open(&prompt->console);
    const Value *result = script_run(ctx, prompt->script, NULL, text);
    if (result->kind != VALUE_NOTHING) script_set(ctx, prompt->script, "ans", result);
}

static void report(const Context *ctx, const Prompt *prompt, ErrorKind error) {
    if (error == ERROR_CANCELLED)
        fputs(prompt->editing ? "\r\033[Kinterrupted\n" : "\ninterrupted\n", stderr);
    else
        fprintf(stderr, "%s %s\n",
                prompt->colour && isatty(STDERR_FILENO) ? "\033[1;31merror:\033[0m" : "error:",
                ctx->message);
}

static void converse(Context *ctx, void *data) {
    Prompt *prompt = data;
    ScriptOptions options = {.frees_expressions = true, .data = prompt, .show = show};
    prompt->script = script_new(ctx, &options);
    if (prompt->editing) prompt->history = history_load(ctx);
    if (prompt->interactive)
        fputs("elab: symbolic circuit analysis. Type help for help, and quit to leave.\n", stderr);
    while (!prompt->finished && !ferror(stdout)) {
        Region *turn = region_enter(ctx);
        ErrorKind error = context_try(ctx, take_turn, prompt);
        region_free(ctx, turn);
        console_clear(&prompt->console);
        if (error != ERROR_NONE) report(ctx, prompt, error);
        prompt->failed = prompt->failed || error != ERROR_NONE;
    }
}

int prompt_run(Context *ctx) {
    const char *terminal = getenv("TERM");
    Prompt prompt = {.interactive = isatty(STDIN_FILENO) == 1};
    prompt.editing = prompt.interactive && isatty(STDOUT_FILENO) && terminal && *terminal &&
                     !string_equal(terminal, "dumb");
    prompt.colour = prompt.editing && !is_set("NO_COLOR");
    prompt.drawing = prompt.editing && speaks_utf8();

    sigset_t interrupt = only_interrupt(), mask;
    sigprocmask(SIG_BLOCK, prompt.interactive ? &interrupt : NULL, &mask);
    Host host = ctx->host;
    ctx->host = (Host){&prompt, on_notice, on_progress, NULL, ctx->host.describe};
    ErrorKind error = context_try(ctx, converse, &prompt);
    if (error != ERROR_NONE) report(ctx, &prompt, error);
    ctx->host = host;
    forget_interrupt();
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return error != ERROR_NONE || (prompt.failed && !prompt.interactive) ? EXIT_FAILURE
                                                                         : EXIT_SUCCESS;
}
