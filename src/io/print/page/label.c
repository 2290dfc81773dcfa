/* A label is typeset as mathematics when it looks like it, and as words otherwise. */
#include <string.h>

#include "io/print/name.h"
#include "io/print/page/scalar.h"
#include "io/print/unicode.h"

static const char PUNCTUATION[] = "()/,+-|";

static bool is_in_word(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || (c & 0x80);
}

static size_t word_length(const char *string) {
    size_t length = 0;
    while (is_in_word(string[length])) length++;
    return length;
}

static bool is_quantity(Context *ctx, const char *word) {
    if (string_equal(word, "re") || string_equal(word, "im") || string_equal(word, "db"))
        return false;
    const char *stem = name_split(ctx, word).stem;
    return unicode_width(stem) <= 1 || greek_by_name(stem);
}

static bool is_mathematics(Context *ctx, const char *label) {
    for (const char *at = label; *at; at++) {
        bool follows_comma = *at == ' ' && at > label && at[-1] == ',';
        if (!is_in_word(*at) && !strchr(PUNCTUATION, *at) && !follows_comma) return false;
    }
    return is_quantity(ctx, string_slice(ctx, label, word_length(label)));
}

static void write_words(const Writer *writer, const Diction *diction, const char *label) {
    char *words = COPY_ARRAY(writer->ctx, char, label, strlen(label) + 1);
    bool is_key = strspn(label, "abcdefghijklmnopqrstuvwxyz_") == strlen(label);
    for (char *at = words; is_key && *at; at++)
        if (*at == '_') *at = ' ';
    diction->words(writer->ctx, writer->out, words);
}

/* Between brackets a word in lower case is a node, which has no subscript: v(in). */
void write_label(const Writer *writer, const Diction *diction, const char *label) {
    Context *ctx = writer->ctx;
    if (!is_mathematics(ctx, label)) {
        write_words(writer, diction, label);
        return;
    }
    for (int depth = 0; *label;) {
        size_t length = word_length(label);
        const char *token = string_slice(ctx, label, length ? length : 1);
        label += strlen(token);
        depth += (*token == '(') - (*token == ')');
        if (length == 0 && *token != ' ')
            diction->sign(ctx, writer->out, token);
        else if (depth > 0 && length > 1 && to_lower(*token) == *token)
            diction->words(ctx, writer->out, token);
        else if (length > 0)
            writer->notation->name(ctx, writer->out, token);
    }
}
