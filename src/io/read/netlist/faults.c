#include "io/read/netlist/faults.h"

#include <string.h>

#include "cas/base/shortage.h"
#include "io/read/caret.h"

enum { MAX_ERRORS = 10, MAX_FAILURES = 200, MAX_REMARKS = 20, MAX_CAUSE_LENGTH = 500 };

static char *formatted(Context *ctx, const char *format, va_list arguments) {
    Text text = {0};
    text_vprintf(ctx, &text, format, arguments);
    text_string(ctx, &text);
    return text.bytes;
}

static _Noreturn void fail_at(Faults *faults, ErrorKind kind, Word at, const char *cause) {
    faults->blame = at;
    faults->located = true;
    fail(faults->ctx, kind, "%s", cause);
}

void reject(Faults *faults, Word at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = formatted(faults->ctx, format, arguments);
    va_end(arguments);
    fail_at(faults, ERROR_INPUT, at, cause);
}

void reject_past_limit(Faults *faults, Word at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = formatted(faults->ctx, format, arguments);
    va_end(arguments);
    fail_at(faults, ERROR_LIMIT, at, cause);
}

static bool is_new(Faults *faults, const char *key) {
    if (name_map_get(&faults->seen, key) != NOT_FOUND) return false;
    name_map_put(faults->ctx, &faults->seen, string_copy(faults->ctx, key), 0);
    return true;
}

static const char *shortened(Context *ctx, const char *cause) {
    size_t length = MAX_CAUSE_LENGTH;
    if (strlen(cause) <= length) return cause;
    while (length && ((unsigned char)cause[length] & 0xc0) == 0x80) length--;
    return string_printf(ctx, "%.*s...", (int)length, cause);
}

static void show_remark(Faults *faults, NoticeKind kind, Word at, const char *message) {
    Context *ctx = faults->ctx;
    if (faults->remarks++ == MAX_REMARKS) {
        warn(ctx, "there are more warnings about this netlist, which are not shown");
        return;
    }
    size_t line = caret_place(at.source->text, at.offset).line;
    (kind == NOTICE_NOTE ? note : warn)(ctx, "%s:%zu: %s", at.source->path, line,
                                        shortened(ctx, message));
}

void remark(Faults *faults, NoticeKind kind, Word at, const char *format, ...) {
    Context *ctx = faults->ctx;
    if (faults->quiet || faults->remarks > MAX_REMARKS) return;
    va_list arguments;
    va_start(arguments, format);
    char *message = formatted(ctx, format, arguments);
    va_end(arguments);
    if (is_new(faults, message)) show_remark(faults, kind, at, message);
    block_free(ctx, message);
}

static _Noreturn void fail_with_all(Faults *faults, ErrorKind kind, const char *ending) {
    Text all = {0};
    for (size_t i = 0; i < faults->errors.count; i++)
        text_printf(faults->ctx, &all, "%s%s", i ? "\n" : "", faults->errors.items[i]);
    faults->given_up = true;
    fail(faults->ctx, kind, "%s%s", text_string(faults->ctx, &all), ending);
}

/* A cause that already starts with the file and line gets them only once. */
static const char *without_origin(const char *cause, const char *path) {
    size_t length = strlen(path);
    if (strncmp(cause, path, length) != 0 || cause[length] != ':') return cause;
    const char *rest = cause + length + 1;
    rest += strspn(rest, "0123456789");
    return rest[0] == ':' && rest[1] == ' ' ? rest + 2 : cause;
}

static void keep_error(Faults *faults, Word at) {
    Context *ctx = faults->ctx;
    const char *cause = shortened(ctx, without_origin(ctx->message, at.source->path));
    if (!is_new(faults, string_printf(ctx, "%s@%lu", at.source->path, (unsigned long)at.offset)))
        return;
    const char *message = caret_message(ctx, at.source->path, 1, at.source->text,
                                        (Span){at.offset, at.length}, cause);
    LIST_PUSH(ctx, faults->errors, message);
}

void faults_attempt(Faults *faults, Word at, void (*body)(Context *ctx, void *data), void *data) {
    Context *ctx = faults->ctx;
    faults->located = false;
    ErrorKind error = context_try(ctx, body, data);
    if (error == ERROR_NONE) return;
    pass_on_shortage(ctx, error);
    if (error == ERROR_USAGE) fail_again(ctx);
    if (faults->given_up || (error == ERROR_LIMIT && !faults->located)) fail_again(ctx);
    keep_error(faults, faults->located ? faults->blame : at);
    faults->located = false;
    if (error == ERROR_LIMIT) fail_with_all(faults, ERROR_LIMIT, "");
    if (++faults->failures == MAX_FAILURES || faults->errors.count == MAX_ERRORS)
        fail_with_all(faults, ERROR_INPUT, "\nthe rest of the netlist was not read");
}

void faults_try_quietly(Faults *faults, void (*body)(Context *ctx, void *data), void *data) {
    if (faults->quiet_failures == MAX_FAILURES) return;
    faults->quiet = true;
    ErrorKind error = context_try(faults->ctx, body, data);
    pass_on_shortage(faults->ctx, error);
    faults->quiet_failures += error != ERROR_NONE;
    faults->quiet = faults->located = false;
}

void faults_report(Faults *faults) {
    if (faults->errors.count) fail_with_all(faults, ERROR_INPUT, "");
}

Word card_place(Card card) {
    size_t length = strcspn(card.source->clean + card.start, " ");
    return (Word){NULL, card.source, card.start, (uint32_t)length};
}
