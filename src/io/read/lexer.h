/* Cutting formulas and scripts into tokens. The lexer is always one token ahead of the parser. */
#ifndef IO_READ_LEXER_H
#define IO_READ_LEXER_H

#include "io/read/caret.h"
#include "io/read/number.h"

typedef enum {
    TOKEN_END,
    TOKEN_NEWLINE, /* only in scripts, and never within brackets */
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_STRING, /* only in scripts */
    TOKEN_MARK    /* an operator or a bracket */
} TokenKind;

typedef struct {
    TokenKind kind;
    Span span;
    char mark[3]; /* in its plain spelling: "^" for "**", "-" for a typographic minus */
    Rational number;
    const char *string; /* without its quotes and escapes */
} Token;

/* Set the first four fields, then call lexer_advance() for the first token. */
typedef struct {
    const char *text;
    NumberDialect numbers;
    bool script; /* whether there are strings, comments and lines */
    Span *blame; /* set to the place of a mistake before failing */

    Token token;
    uint32_t consumed; /* the end of the token before it */
    size_t open_brackets;
} Lexer;

void lexer_advance(Context *ctx, Lexer *lexer);

/* Whether the token is this mark, or this name. */
bool lexer_at(const Lexer *lexer, const char *mark);
bool lexer_at_word(const Lexer *lexer, const char *word);
/* The same, and if so, passes it. */
bool lexer_take(Context *ctx, Lexer *lexer, const char *mark);
bool lexer_take_word(Context *ctx, Lexer *lexer, const char *word);

/* Passes the token and all after it up to the next ',' or ')', and gives the word in between. */
Span lexer_take_raw(Context *ctx, Lexer *lexer);

/* Fails at the token: "expected WANTED, found ...". */
_Noreturn void lexer_expected(Context *ctx, const Lexer *lexer, const char *wanted);
_Noreturn void lexer_fail(Context *ctx, const Lexer *lexer, Span span, const char *cause);

const char *span_text(Context *ctx, const char *text, Span span);

#endif
