/* The grammar of statements. Expressions are those of read/syntax.h.
 *
 *     block     = {statement (NEWLINE | ";")}
 *     statement = "if" choice block {"else" "if" choice block} ["else" block] "end"
 *               | "for" NAME "in" choice block "end"
 *               | "while" choice block "end"
 *               | "function" NAME "(" names ")" block "end"
 *               | "return" [equation] | "break"
 *               | NAME "(" names ")" "=" equation
 *               | selection "=" equation
 *               | choice
 *
 * These words are special only where a statement starts, so a node may be called `in` or `end`. */
#ifndef IO_SCRIPT_STATEMENT_H
#define IO_SCRIPT_STATEMENT_H

#include "io/read/syntax.h"

typedef enum {
    STATEMENT_SHOW,     /* value */
    STATEMENT_ASSIGN,   /* target = value */
    STATEMENT_IF,       /* value, body, otherwise */
    STATEMENT_FOR,      /* target, value, body */
    STATEMENT_WHILE,    /* value, body */
    STATEMENT_FUNCTION, /* target, a call with names for arguments; body */
    STATEMENT_RETURN,   /* value, unless its span is empty */
    STATEMENT_BREAK
} StatementKind;

typedef struct Statement Statement;
typedef LIST(Statement) Block;

struct Statement {
    StatementKind kind;
    Span span;
    Syntax target, value;
    Block body, otherwise;
};

/* A parser for a script, which marks the place of a mistake in `blame`. */
Parser statement_parser(const char *text, Span *blame);
Block parse_script(Context *ctx, Parser *parser);
/* One expression, after any number of assignments: the shape in which a nested result is printed.
 */
Block parse_result(Context *ctx, Parser *parser);

#endif
