/* The grammar of expressions, which formulas and scripts share, and the tree that it gives.
 *
 *     equation   = ["≈"] choice [("=" | "≈") equation]
 *     choice     = either ["?" choice ":" choice]                            SPICE
 *     either     = both {"or" both}                                          scripts; SPICE's ||
 *     both       = negation {"and" negation}                                 scripts; SPICE's &&
 *     negation   = "not" negation | comparison                               scripts; SPICE's !
 *     comparison = sum [("==" | "!=" | "<" | "<=" | ">" | ">=") sum]
 *     sum        = product {("+" | "-") product}
 *     product    = signed {("*" | "/") signed}
 *     signed     = ("+" | "-") signed | power
 *     power      = selection ["^" signed]
 *     selection  = atom {"[" equations "]" | "." NAME}                       scripts
 *     atom       = NUMBER | NAME | NAME "(" equations ")" | "(" equation ")"
 *                | "{" equation "}"                                          formulas
 *                | STRING | "[" equations {";" equations} "]"                scripts
 *                | "{" NAME ":" equation, ... "}"                            scripts
 *
 * A sum or product of any length is one node, so only brackets make a tree deep. */
#ifndef IO_READ_SYNTAX_H
#define IO_READ_SYNTAX_H

#include "io/read/lexer.h"

enum { SYNTAX_MAX_DEPTH = 500 };

typedef enum {
    SYNTAX_NUMBER,
    SYNTAX_NAME,
    SYNTAX_STRING,
    SYNTAX_SUM,
    SYNTAX_PRODUCT,
    SYNTAX_POWER,
    SYNTAX_NEGATIVE,
    SYNTAX_CALL,
    SYNTAX_OPERATOR, /* a comparison, "&&", "||", "!" or "?" */
    SYNTAX_EQUATION,
    SYNTAX_LIST,
    SYNTAX_MATRIX, /* its items are lists */
    SYNTAX_RECORD, /* its items are keys and values in turn */
    SYNTAX_INDEX,  /* what is indexed, then the indices */
    SYNTAX_FIELD
} SyntaxKind;

typedef struct Syntax Syntax;

struct Syntax {
    uint8_t kind; /* a SyntaxKind */
    bool inverse; /* it is subtracted in its sum, or divides its product */
    uint32_t count;
    Span span;
    union {
        const char *name; /* a string's text too */
        const Rational *number;
    };
    const Syntax *items;
};

typedef struct {
    Lexer lexer;
    bool probes;      /* whether v() and i() take any words */
    bool in_exponent; /* whether the next operand follows a "^" */
    size_t depth;
    LIST(Syntax) pending; /* the items of the nodes that are not yet finished */
} Parser;

Syntax parse_equation(Context *ctx, Parser *parser);
/* An expression without "=". */
Syntax parse_choice(Context *ctx, Parser *parser);

/* Counts one more level of nesting; fails past the limit. Undo it with parser->depth--. */
void parser_descend(Context *ctx, Parser *parser);
/* Fails at a token that cannot follow an expression, with a hint where there is a likely cause. */
_Noreturn void parser_expected(Context *ctx, const Parser *parser, const char *wanted);

#endif
