#include "io/read/netlist/source.h"

#include <string.h>

#include "io/read/netlist/recognise.h"

static bool is_blank(char c) {
    return c == ' ' || c == '\n' || c == '\0';
}

/* "$ note" and "$note" are comments, but PSpice's $N_0001 and $G_VDD and KLayout's $12 are nodes.
 */
static bool dollar_starts_comment(const char *at, size_t words_before) {
    if (is_blank(at[1])) return true;
    if (words_before <= 2) return false;
    return !is_digit(at[1]) && !(is_letter(at[1]) && at[2] == '_');
}

static bool word_starts_comment(const char *at, Dialect dialect, size_t words_before) {
    if (dialect == DIALECT_LCAPY) return false;
    if (*at == '/') return at[1] == '/';
    if (*at == '#') return is_blank(at[1]);
    return *at == '$' &&
           (dialect == DIALECT_SPICE ? dollar_starts_comment(at, words_before) : is_blank(at[1]));
}

/* Where the comment of the line from `start` to `end` begins, or `end`. */
static char *find_comment(char *start, char *end, Dialect dialect) {
    if (strchr("*#%;$", *start) || (start[0] == '/' && start[1] == '/')) return start;
    size_t words = 1;
    for (char *p = start + 1; p < end; p++) {
        char *close = *p == '"' ? memchr(p + 1, '"', (size_t)(end - p - 1)) : NULL;
        if (*p == ';') return p;
        if (*p != ' ' && p[-1] == ' ' && word_starts_comment(p, dialect, words++)) return p;
        if (close) p = close;
    }
    return end;
}

static void blank_out(char *from, char *to) {
    memset(from, ' ', (size_t)(to - from));
}

/* HSPICE's \\ at the end of a line. In a title it is text, and must not swallow the next card. */
static bool joins_next_line(const char *start, const char *stop) {
    if (stop - start <= 2 || stop[-1] != '\\' || stop[-2] != '\\') return false;
    for (const char *title = ".title "; *title; title++)
        if (to_lower(*start++) != *title) return true;
    return false;
}

static void cut_into_cards(Context *ctx, Source *source, size_t length) {
    char *card_end = NULL, *limit = source->clean + length;
    bool joined = false;
    uint32_t number = 1;
    for (char *start = source->clean, *end; start < limit; start = end + 1, number++) {
        end = memchr(start, '\n', (size_t)(limit - start));
        if (!end) end = limit;
        while (start < end && *start == ' ') start++;
        char *stop = start < end ? find_comment(start, end, source->dialect) : end;
        while (stop > start && stop[-1] == ' ') stop--;
        if (stop == start) continue;
        if (card_end && (joined || *start == '+'))
            blank_out(card_end, *start == '+' ? start + 1 : start);
        else
            LIST_PUSH(ctx, source->cards,
                      (Card){source, (uint32_t)(start - source->clean), number});
        joined = joins_next_line(start, stop);
        card_end = joined ? stop - 2 : stop;
        *card_end = '\0';
    }
}

static void take_title(Context *ctx, Source *source, size_t start) {
    char *from = source->clean + start, *to = from + strcspn(from, "\n");
    const char *first = from + strspn(from, "* "), *last = to;
    while (last > first && (last[-1] == ' ' || last[-1] == '*')) last--;
    if (last > first) source->title = string_slice(ctx, first, (size_t)(last - first));
    blank_out(from, to);
}

static bool has_more_lines(const char *text) {
    text += strcspn(text, "\n");
    return text[strspn(text, " \n")] != '\0';
}

/* SPICE takes the first line whatever it is. A card such as .title or .subckt we still read. */
static void find_spice_title(Context *ctx, Source *source) {
    if (source->text[strspn(source->text, " ")] == '.') return;
    take_title(ctx, source, 0);
    if (source->title && has_more_lines(source->text) && starts_with_evident_element(source->text))
        warn(ctx,
             "%s:1: '%.60s' is taken as the title, as the first line of a SPICE deck always is; if "
             "it is an element, put a title above it",
             source->path, source->title);
}

static void find_native_title(Context *ctx, Source *source) {
    size_t start = strspn(source->text, " \n");
    bool doubtful;
    if (strchr(".*#%;$/", source->text[start])) return;
    if (starts_with_element(source->text + start, &doubtful)) return;
    take_title(ctx, source, start);
    if (doubtful)
        note(ctx, "%s: '%.60s' is taken as the title, not as an element", source->path,
             source->title);
}

const Source *source_new(Context *ctx, const char *path, Text text, Dialect dialect,
                         Titling titling) {
    Source *source = NEW(ctx, Source);
    *source = (Source){.path = path, .text = text.bytes, .dialect = dialect};
    source->clean = duplicate(ctx, text.bytes, text.length + 1, 1);
    if (titling == SOURCE_WITH_TITLE && dialect == DIALECT_SPICE) find_spice_title(ctx, source);
    if (titling == SOURCE_WITH_TITLE && dialect == DIALECT_NATIVE) find_native_title(ctx, source);
    cut_into_cards(ctx, source, text.length);
    return source;
}
