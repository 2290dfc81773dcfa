#include "io/read/caret.h"

#include <string.h>

#include "cas/base/character.h"

/* How many bytes of a long line are shown on each side of the caret. */
enum { MARGIN = 60 };

static bool ends_line(char c) {
    return c == '\0' || c == '\n' || c == '\r';
}

static size_t count_characters(const char *from, const char *to) {
    size_t count = 0;
    for (; from < to; from++) count += !character_continues(*from);
    return count;
}

Place caret_place(const char *text, size_t offset) {
    Place place = {1, 1};
    for (size_t i = 0; i < offset && text[i]; i++) {
        if (text[i] == '\n')
            place = (Place){place.line + 1, 1};
        else
            place.column += !character_continues(text[i]);
    }
    return place;
}

static void add_printable(Context *ctx, Text *out, const char *from, const char *to) {
    for (; from < to; from++) {
        bool control = (unsigned char)*from < ' ' || *from == '\x7f';
        text_add_bytes(ctx, out, control ? " " : from, 1);
    }
}

const char *caret_show(Context *ctx, const char *text, Span span) {
    const char *at = text + strnlen(text, span.offset), *start = at, *end = at;
    while (start > text && !ends_line(start[-1]) && at - start < MARGIN) start--;
    while (start < at && character_continues(*start)) start++;
    while (!ends_line(*end) && end - at < MARGIN) end++;
    while (end > at && character_continues(*end)) end--;
    const char *lead = start > text && !ends_line(start[-1]) ? "    ..." : "    ";

    Text out = {0};
    text_add(ctx, &out, lead);
    add_printable(ctx, &out, start, end);
    text_add(ctx, &out, ends_line(*end) ? "\n" : "...\n");
    text_repeat(ctx, &out, ' ', strlen(lead) + count_characters(start, at));
    text_add_char(ctx, &out, '^');
    size_t marked = count_characters(at, span.length < (size_t)(end - at) ? at + span.length : end);
    if (marked > 1) text_repeat(ctx, &out, '~', marked - 1);
    return text_string(ctx, &out);
}

const char *caret_message(Context *ctx, const char *file, size_t first_line, const char *text,
                          Span span, const char *cause) {
    Place place = caret_place(text, span.offset);
    return string_printf(ctx, "%s:%zu:%zu: %s\n%s", file, first_line + place.line - 1, place.column,
                         cause, caret_show(ctx, text, span));
}
