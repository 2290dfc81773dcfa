#include "io/read/lexer.h"

#include <string.h>

#include "cas/base/character.h"

enum { LONGEST_QUOTED_TOKEN = 40, MAX_TEXT_LENGTH = INT32_MAX };

static const char TRIPLE_QUOTE[] = "\"\"\"";

const char *span_text(Context *ctx, const char *text, Span span) {
    return string_slice(ctx, text + span.offset, span.length);
}

static Span span_between(const Lexer *lexer, const char *start, const char *end) {
    return (Span){(uint32_t)(start - lexer->text), (uint32_t)(end - start)};
}

_Noreturn void lexer_fail(Context *ctx, const Lexer *lexer, Span span, const char *cause) {
    *lexer->blame = span;
    fail(ctx, ERROR_INPUT, "%s", cause);
}

static const char *describe_token(Context *ctx, const Lexer *lexer) {
    const Token *token = &lexer->token;
    if (token->kind == TOKEN_END) return "the end";
    if (token->kind == TOKEN_NEWLINE) return "the end of the line";
    if (token->kind == TOKEN_STRING) return "a string";
    if (token->span.length > LONGEST_QUOTED_TOKEN)
        return token->kind == TOKEN_NAME ? "a name" : "a number";
    return string_printf(ctx, "'%s'", span_text(ctx, lexer->text, token->span));
}

_Noreturn void lexer_expected(Context *ctx, const Lexer *lexer, const char *wanted) {
    lexer_fail(ctx, lexer, lexer->token.span,
               string_printf(ctx, "expected %s, found %s", wanted, describe_token(ctx, lexer)));
}

static const char *skip_blanks(const Lexer *lexer, const char *p) {
    bool lines_matter = lexer->script && !lexer->open_brackets;
    for (;;) {
        if (*p == '#' && lexer->script) p += strcspn(p, "\n");
        Character character = character_read(p);
        char c = character_plain(character);
        if (c != ' ' && c != '\t' && c != '\r' && (c != '\n' || lines_matter)) return p;
        p += character.length;
    }
}

/* A name may hold dots, as X1.R2 does. */
static const char *scan_name(const char *p) {
    for (;;) {
        size_t length = character_in_name(p);
        if (!length && (*p != '.' || !character_in_name(p + 1))) return p;
        p += length ? length : 1;
    }
}

static const char *scan_number(Context *ctx, Lexer *lexer, const char *p) {
    NumberReading reading = number_scan(ctx, p, lexer->numbers);
    if (reading.fault) {
        *lexer->blame = span_between(lexer, p, p + reading.length);
        fail(ctx, reading.past_limit ? ERROR_LIMIT : ERROR_INPUT, "%s", reading.fault);
    }
    lexer->token.number = reading.value;
    return p + reading.length;
}

/* Between triple quotes everything stands for itself. */
static const char *scan_long_string(Context *ctx, Lexer *lexer, const char *quote) {
    const char *start = quote + strlen(TRIPLE_QUOTE), *end = strstr(start, TRIPLE_QUOTE);
    if (!end) {
        lexer->token.kind = TOKEN_END;
        lexer_fail(ctx, lexer, span_between(lexer, quote, start), "this string is never closed");
    }
    lexer->token.string = string_slice(ctx, start, (size_t)(end - start));
    return end + strlen(TRIPLE_QUOTE);
}

/* A backslash escapes only a quote or another backslash, and makes \n. Others stay, for LaTeX. */
static const char *scan_string(Context *ctx, Lexer *lexer, const char *quote) {
    if (!strncmp(quote, TRIPLE_QUOTE, strlen(TRIPLE_QUOTE)))
        return scan_long_string(ctx, lexer, quote);
    Text string = {0};
    const char *p = quote + 1;
    for (; *p != '"'; p++) {
        if (!*p || *p == '\n')
            lexer_fail(ctx, lexer, span_between(lexer, quote, p),
                       "this string is not closed on its line; write several lines between \"\"\"");
        bool escaped = *p == '\\' && (p[1] == '"' || p[1] == '\\' || p[1] == 'n');
        p += escaped;
        text_add_bytes(ctx, &string, escaped && *p == 'n' ? "\n" : p, 1);
    }
    lexer->token.string = text_string(ctx, &string);
    return p + 1;
}

static _Noreturn void refuse_character(Context *ctx, const Lexer *lexer, const char *p) {
    Character character = character_read(p);
    const char *cause = "this is not UTF-8 text";
    if (character.length && (character.code < ' ' || character.code == '\x7f'))
        cause = "unexpected control character";
    else if (character.length)
        cause = string_printf(ctx, "unexpected character '%.*s'", (int)character.length, p);
    lexer_fail(ctx, lexer, span_between(lexer, p, p + 1), cause);
}

static const char *scan_mark(Context *ctx, Lexer *lexer, const char *p) {
    Character character = character_read(p);
    char c = character_plain(character), *mark = lexer->token.mark;
    if (!c || *p == '~' || !strchr("*+-/^()[]{},;:=~<>!&|?.'", c)) refuse_character(ctx, lexer, p);
    mark[0] = c;
    if (p[0] == '*' && p[1] == '*') {
        mark[0] = '^';
        return p + 2;
    }
    if ((p[1] == '=' && strchr("<>=!", c)) || (p[1] == c && strchr("&|", c))) {
        mark[1] = p[1];
        return p + 2;
    }
    if (c == '(' || c == '[' || c == '{') lexer->open_brackets++;
    if ((c == ')' || c == ']' || c == '}') && lexer->open_brackets) lexer->open_brackets--;
    return p + character.length;
}

static TokenKind kind_at(const Lexer *lexer, const char *p) {
    if (!*p) return TOKEN_END;
    if (*p == '\n') return TOKEN_NEWLINE;
    if (is_digit(*p) || (*p == '.' && is_digit(p[1]))) return TOKEN_NUMBER;
    if (*p == '"' && lexer->script) return TOKEN_STRING;
    return character_in_name(p) ? TOKEN_NAME : TOKEN_MARK;
}

void lexer_advance(Context *ctx, Lexer *lexer) {
    lexer->consumed = lexer->token.span.offset + lexer->token.span.length;
    const char *start = skip_blanks(lexer, lexer->text + lexer->consumed), *end = start;
    lexer->token = (Token){.kind = kind_at(lexer, start)};
    switch (lexer->token.kind) {
    case TOKEN_END: break;
    case TOKEN_NEWLINE: end++; break;
    case TOKEN_NUMBER: end = scan_number(ctx, lexer, start); break;
    case TOKEN_NAME: end = scan_name(start); break;
    case TOKEN_STRING: end = scan_string(ctx, lexer, start); break;
    case TOKEN_MARK: end = scan_mark(ctx, lexer, start); break;
    }
    if (end - lexer->text >= MAX_TEXT_LENGTH)
        fail(ctx, ERROR_LIMIT, "the text is past the limit of 2 GB");
    lexer->token.span = span_between(lexer, start, end);
}

bool lexer_at(const Lexer *lexer, const char *mark) {
    return lexer->token.mark[0] == mark[0] && lexer->token.mark[1] == mark[1];
}

bool lexer_at_word(const Lexer *lexer, const char *word) {
    Span span = lexer->token.span;
    return lexer->token.kind == TOKEN_NAME && span.length == strlen(word) &&
           !memcmp(lexer->text + span.offset, word, span.length);
}

bool lexer_take(Context *ctx, Lexer *lexer, const char *mark) {
    if (!lexer_at(lexer, mark)) return false;
    lexer_advance(ctx, lexer);
    return true;
}

bool lexer_take_word(Context *ctx, Lexer *lexer, const char *word) {
    if (!lexer_at_word(lexer, word)) return false;
    lexer_advance(ctx, lexer);
    return true;
}

Span lexer_take_raw(Context *ctx, Lexer *lexer) {
    Span *span = &lexer->token.span;
    const char *start = skip_blanks(lexer, lexer->text + span->offset + span->length), *end = start;
    /* Brackets may stand in pairs within the word, as in KiCad's Net-(C1-Pad1). */
    for (size_t depth = 0; *end && !strchr(" \t\r\n,", *end) && (*end != ')' || depth); end++) {
        if (*end == '(') depth++;
        if (*end == ')') depth--;
    }
    Span word = *span = span_between(lexer, start, end);
    if (start == end) lexer_fail(ctx, lexer, word, "expected a node or an element");
    lexer_advance(ctx, lexer);
    return word;
}
