#include "io/script/terminal/line.h"

#include <string.h>

#include "cas/base/character.h"
#include "cas/base/map.h"

static bool is_name_byte(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

static size_t step_left(const Line *line, size_t at) {
    if (at) at--;
    while (at && character_continues(line->text.bytes[at])) at--;
    return at;
}

static size_t step_right(const Line *line, size_t at) {
    if (at < line->text.length) at++;
    while (at < line->text.length && character_continues(line->text.bytes[at])) at++;
    return at;
}

static size_t word_left(const Line *line, size_t at) {
    while (at && !is_name_byte(line->text.bytes[at - 1])) at--;
    while (at && is_name_byte(line->text.bytes[at - 1])) at--;
    return at;
}

static size_t word_right(const Line *line, size_t at) {
    while (at < line->text.length && !is_name_byte(line->text.bytes[at])) at++;
    while (at < line->text.length && is_name_byte(line->text.bytes[at])) at++;
    return at;
}

/* Puts `length` bytes in place of those from `from` to `to`, and the cursor after them. */
static void splice(Context *ctx, Line *line, size_t from, size_t to, const char *bytes,
                   size_t length) {
    Text *text = &line->text;
    text_reserve(ctx, text, length + 1);
    memmove(text->bytes + from + length, text->bytes + to, text->length - to);
    memcpy(text->bytes + from, bytes, length);
    text->length = text->length - (to - from) + length;
    line->cursor = from + length;
}

static void erase(Context *ctx, Line *line, size_t from, size_t to) {
    splice(ctx, line, from, to, "", 0);
}

static void cut(Context *ctx, Line *line, size_t from, size_t to) {
    if (from < to) line->cut = string_slice(ctx, line->text.bytes + from, to - from);
    erase(ctx, line, from, to);
}

static const char *entry(const Line *line, size_t age) {
    return age ? line->history.items[line->history.count - age] : line->draft;
}

static void recall(Context *ctx, Line *line, size_t age) {
    if (age > line->history.count) return;
    if (!line->age) line->draft = string_copy(ctx, text_string(ctx, &line->text));
    line->age = age;
    splice(ctx, line, 0, line->text.length, entry(line, age), strlen(entry(line, age)));
}

/* Goes back to the latest line that holds what was typed. */
static void search(Context *ctx, Line *line) {
    if (!line->sought) line->sought = string_copy(ctx, text_string(ctx, &line->text));
    size_t age = line->age + 1;
    while (age <= line->history.count && !strstr(entry(line, age), line->sought)) age++;
    recall(ctx, line, age);
}

void line_press(Context *ctx, Line *line, int key) {
    size_t at = line->cursor, end = line->text.length;
    char byte = (char)key;
    if (key != KEY_SEARCH) line->sought = NULL;
    switch (key) {
    case KEY_HOME: line->cursor = 0; break;
    case KEY_END: line->cursor = end; break;
    case KEY_LEFT: line->cursor = step_left(line, at); break;
    case KEY_RIGHT: line->cursor = step_right(line, at); break;
    case KEY_WORD_LEFT: line->cursor = word_left(line, at); break;
    case KEY_WORD_RIGHT: line->cursor = word_right(line, at); break;
    case KEY_BACKSPACE: erase(ctx, line, step_left(line, at), at); break;
    case KEY_END_OF_INPUT:
    case KEY_DELETE: erase(ctx, line, at, step_right(line, at)); break;
    case KEY_CUT_TO_END: cut(ctx, line, at, end); break;
    case KEY_CUT_TO_START: cut(ctx, line, 0, at); break;
    case KEY_CUT_WORD: cut(ctx, line, word_left(line, at), at); break;
    case KEY_PASTE:
        if (line->cut) splice(ctx, line, at, at, line->cut, strlen(line->cut));
        break;
    case KEY_UP: recall(ctx, line, line->age + 1); break;
    case KEY_DOWN: recall(ctx, line, line->age ? line->age - 1 : 0); break;
    case KEY_SEARCH: search(ctx, line); break;
    default:
        if (key >= ' ' && key < KEY_DELETE) splice(ctx, line, at, at, &byte, 1);
    }
}

const char *line_word(Context *ctx, const Line *line) {
    const char *bytes = line->text.bytes;
    size_t start = line->cursor;
    while (start && (is_name_byte(bytes[start - 1]) || bytes[start - 1] == '.')) start--;
    return start < line->cursor ? string_slice(ctx, bytes + start, line->cursor - start) : "";
}

static int compare_names(const void *a, const void *b, const void *unused) {
    (void)unused;
    return name_compare(*(const char *const *)a, *(const char *const *)b);
}

StringList line_complete(Context *ctx, Line *line, StringList names) {
    const char *word = line_word(ctx, line);
    size_t typed = strlen(word), shared = 0;
    StringList matches = {0};
    NameMap seen = {0};
    for (const char **name = names.items; name < names.items + names.count; name++) {
        if (strncmp(*name, word, typed) != 0 || name_map_get(&seen, *name) != NOT_FOUND) continue;
        name_map_put(ctx, &seen, *name, 0);
        if (!matches.count) shared = strlen(*name);
        LIST_PUSH(ctx, matches, *name);
        while (strncmp(*name, matches.items[0], shared) != 0) shared--;
    }
    if (!matches.count) return matches;
    while (shared > typed && character_continues(matches.items[0][shared])) shared--;
    splice(ctx, line, line->cursor, line->cursor, matches.items[0] + typed, shared - typed);
    sort(ctx, matches.items, matches.count, sizeof *matches.items, compare_names, NULL);
    return matches;
}
