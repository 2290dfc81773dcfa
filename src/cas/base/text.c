#include "cas/base/text.h"

#include <stdio.h>
#include <string.h>

enum { FIRST_CAPACITY = 64, STREAM_BUFFER = 1 << 16, LISTED_WORDS = 8 };

void text_flush(Context *ctx, Text *text) {
    if (!text->drain || !text->length) return;
    const size_t length = text->length;
    text->length = 0;
    text->drain(ctx, text->target, text->bytes, length);
}

char *text_reserve(Context *ctx, Text *text, size_t size) {
    if (text->capacity - text->length <= size && text->capacity >= STREAM_BUFFER)
        text_flush(ctx, text);
    if (text->capacity - text->length <= size) {
        const size_t capacity = text->capacity + text->capacity / 2 + size + FIRST_CAPACITY;
        text->bytes = block_resize(ctx, text->bytes, capacity, 1);
        text->capacity = capacity;
    }
    return text->bytes + text->length;
}

void text_add_bytes(Context *ctx, Text *text, const char *bytes, size_t length) {
    if (!length) return;
    memcpy(text_reserve(ctx, text, length), bytes, length);
    text->length += length;
}

void text_add(Context *ctx, Text *text, const char *string) {
    text_add_bytes(ctx, text, string, strlen(string));
}

void text_add_char(Context *ctx, Text *text, char c) {
    *text_reserve(ctx, text, 1) = c;
    text->length++;
}

void text_repeat(Context *ctx, Text *text, char c, size_t count) {
    memset(text_reserve(ctx, text, count), c, count);
    text->length += count;
}

void text_vprintf(Context *ctx, Text *text, const char *format, va_list arguments) {
    char buffer[256];
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(buffer, sizeof buffer, format, again);
    va_end(again);
    if (length < 0) fail(ctx, ERROR_LIMIT, "a text is past the limit of 2 GB");
    char *room = text_reserve(ctx, text, (size_t)length);
    if ((size_t)length < sizeof buffer)
        memcpy(room, buffer, (size_t)length);
    else
        vsnprintf(room, (size_t)length + 1, format, arguments);
    text->length += (size_t)length;
}

void text_printf(Context *ctx, Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(ctx, text, format, arguments);
    va_end(arguments);
}

const char *text_string(Context *ctx, Text *text) {
    *text_reserve(ctx, text, 0) = '\0';
    return text->bytes;
}

const char *string_slice(Context *ctx, const char *bytes, size_t length) {
    char *copy = NEW_ARRAY(ctx, char, length + 1);
    return length ? memcpy(copy, bytes, length) : copy;
}

const char *string_copy(Context *ctx, const char *string) {
    return string_slice(ctx, string, strlen(string));
}

const char *string_printf(Context *ctx, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(ctx, &text, format, arguments);
    va_end(arguments);
    const char *string = string_slice(ctx, text.bytes, text.length);
    block_free(ctx, text.bytes);
    return string;
}

const char *string_enumerate(Context *ctx, StringList words, const char *conjunction) {
    Text text = {0};
    const size_t shown = words.count > LISTED_WORDS + 4 ? LISTED_WORDS : words.count;
    for (size_t i = 0; i < shown; i++) {
        if (i > 0 && i + 1 < words.count) text_add(ctx, &text, ", ");
        if (i > 0 && i + 1 == words.count) text_printf(ctx, &text, " %s ", conjunction);
        text_add(ctx, &text, words.items[i]);
    }
    if (shown < words.count)
        text_printf(ctx, &text, " %s %zu more", conjunction, words.count - shown);
    return text_string(ctx, &text);
}

static const char *trimmed(Context *ctx, const char *start, const char *end) {
    while (start < end && (*start == ' ' || *start == '\t')) start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t')) end--;
    return string_slice(ctx, start, (size_t)(end - start));
}

StringList string_split(Context *ctx, const char *string, char separator) {
    StringList parts = {0};
    size_t depth = 0;
    for (const char *at = string;; at++) {
        if (!*at || (*at == separator && depth == 0)) {
            LIST_PUSH(ctx, parts, trimmed(ctx, string, at));
            if (!*at) return parts;
            string = at + 1;
        } else if (strchr("([{", *at)) {
            depth++;
        } else if (strchr(")]}", *at) && depth > 0) {
            depth--;
        }
    }
}

bool string_equal(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

bool string_equal_caseless(const char *a, const char *b) {
    while (*a && to_lower(*a) == to_lower(*b)) a++, b++;
    return to_lower(*a) == to_lower(*b);
}
