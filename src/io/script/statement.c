#include "io/script/statement.h"

/* What encloses a statement. */
typedef struct {
    bool loop, function;
} Scope;

static Statement parse_statement(Context *ctx, Parser *parser, Scope scope);

static bool at_separator(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_NEWLINE || lexer_at(lexer, ";");
}

static bool at_block_end(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_END || lexer_at_word(lexer, "end") ||
           lexer_at_word(lexer, "else");
}

static void expect_separator(Context *ctx, const Parser *parser) {
    if (!at_separator(&parser->lexer) && parser->lexer.token.kind != TOKEN_END)
        parser_expected(ctx, parser, "an operator or the end of the line");
}

static Block parse_block(Context *ctx, Parser *parser, Scope scope) {
    Lexer *lexer = &parser->lexer;
    Block block = {0};
    parser_descend(ctx, parser);
    for (;;) {
        while (at_separator(lexer)) lexer_advance(ctx, lexer);
        if (at_block_end(lexer)) break;
        Statement statement = parse_statement(ctx, parser, scope);
        LIST_PUSH(ctx, block, statement);
        if (!at_block_end(lexer)) expect_separator(ctx, parser);
    }
    parser->depth--;
    return block;
}

static Block parse_body(Context *ctx, Parser *parser, Scope scope) {
    if (lexer_at(&parser->lexer, "="))
        lexer_fail(ctx, &parser->lexer, parser->lexer.token.span, "to compare, write '=='");
    if (lexer_at(&parser->lexer, ":") || lexer_at(&parser->lexer, "{"))
        lexer_expected(ctx, &parser->lexer,
                       "the end of the line (blocks close with 'end', and range(1, 5) counts)");
    expect_separator(ctx, parser);
    return parse_block(ctx, parser, scope);
}

static void parse_end(Context *ctx, Lexer *lexer, Span keyword) {
    if (lexer_take_word(ctx, lexer, "end")) return;
    if (lexer->token.kind != TOKEN_END) lexer_expected(ctx, lexer, "'end'");
    lexer_fail(ctx, lexer, keyword,
               string_printf(ctx, "this '%s' has no 'end'", span_text(ctx, lexer->text, keyword)));
}

static Statement parse_if(Context *ctx, Parser *parser, Scope scope, Span keyword) {
    Lexer *lexer = &parser->lexer;
    Statement statement = {.kind = STATEMENT_IF, .span = keyword};
    statement.value = parse_choice(ctx, parser);
    statement.body = parse_body(ctx, parser, scope);
    if (lexer_take_word(ctx, lexer, "else")) {
        if (lexer_take_word(ctx, lexer, "if")) {
            parser_descend(ctx, parser);
            Statement next = parse_if(ctx, parser, scope, keyword);
            parser->depth--;
            LIST_PUSH(ctx, statement.otherwise, next);
            return statement;
        }
        statement.otherwise = parse_block(ctx, parser, scope);
    }
    parse_end(ctx, lexer, keyword);
    return statement;
}

static Statement parse_loop(Context *ctx, Parser *parser, Scope scope, StatementKind kind,
                            Span keyword) {
    Lexer *lexer = &parser->lexer;
    Statement statement = {.kind = kind};
    if (kind == STATEMENT_FOR) {
        statement.target = parse_choice(ctx, parser);
        if (statement.target.kind != SYNTAX_NAME)
            lexer_fail(ctx, lexer, statement.target.span, "expected the name of a variable");
        if (!lexer_take_word(ctx, lexer, "in")) lexer_expected(ctx, lexer, "'in'");
    }
    statement.value = parse_choice(ctx, parser);
    statement.body = parse_body(ctx, parser, (Scope){true, scope.function});
    parse_end(ctx, lexer, keyword);
    return statement;
}

static void check_heading(Context *ctx, const Lexer *lexer, const Syntax *heading) {
    if (heading->kind != SYNTAX_CALL)
        lexer_fail(ctx, lexer, heading->span, "expected a name and its arguments, as in f(x, y)");
    for (const Syntax *item = heading->items; item < heading->items + heading->count; item++) {
        if (item->kind != SYNTAX_NAME)
            lexer_fail(ctx, lexer, item->span, "expected the name of an argument");
        for (const Syntax *earlier = heading->items; earlier < item; earlier++)
            if (string_equal(earlier->name, item->name))
                lexer_fail(ctx, lexer, item->span, "two arguments have this name");
    }
}

static Statement parse_function(Context *ctx, Parser *parser, Span keyword) {
    Statement statement = {.kind = STATEMENT_FUNCTION, .target = parse_choice(ctx, parser)};
    check_heading(ctx, &parser->lexer, &statement.target);
    statement.body = parse_body(ctx, parser, (Scope){.function = true});
    parse_end(ctx, &parser->lexer, keyword);
    return statement;
}

static Statement parse_return(Context *ctx, Parser *parser) {
    Statement statement = {.kind = STATEMENT_RETURN};
    if (!at_separator(&parser->lexer) && !at_block_end(&parser->lexer))
        statement.value = parse_equation(ctx, parser);
    return statement;
}

/* An expression, an assignment, or a function of one line. */
static Statement parse_simple(Context *ctx, Parser *parser) {
    Syntax whole = parse_equation(ctx, parser);
    if (whole.kind != SYNTAX_EQUATION) return (Statement){.kind = STATEMENT_SHOW, .value = whole};
    Syntax target = whole.items[0], value = whole.items[1];
    if (target.kind != SYNTAX_CALL)
        return (Statement){.kind = STATEMENT_ASSIGN, .target = target, .value = value};
    check_heading(ctx, &parser->lexer, &target);
    Statement function = {.kind = STATEMENT_FUNCTION, .target = target};
    LIST_PUSH(ctx, function.body,
              (Statement){.kind = STATEMENT_RETURN, .span = value.span, .value = value});
    return function;
}

static Statement parse_any(Context *ctx, Parser *parser, Scope scope) {
    Lexer *lexer = &parser->lexer;
    Span word = lexer->token.span;
    if (lexer_take_word(ctx, lexer, "if")) return parse_if(ctx, parser, scope, word);
    if (lexer_take_word(ctx, lexer, "for"))
        return parse_loop(ctx, parser, scope, STATEMENT_FOR, word);
    if (lexer_take_word(ctx, lexer, "while"))
        return parse_loop(ctx, parser, scope, STATEMENT_WHILE, word);
    if (lexer_take_word(ctx, lexer, "function")) return parse_function(ctx, parser, word);
    if (!scope.function && lexer_at_word(lexer, "return"))
        lexer_fail(ctx, lexer, word, "'return' belongs in a function");
    if (lexer_take_word(ctx, lexer, "return")) return parse_return(ctx, parser);
    if (!scope.loop && lexer_at_word(lexer, "break"))
        lexer_fail(ctx, lexer, word, "'break' belongs in a loop");
    if (lexer_take_word(ctx, lexer, "break")) return (Statement){.kind = STATEMENT_BREAK};
    /* As symbols these would be shown, and the script would go on to do something else. */
    if (lexer_at_word(lexer, "continue") || lexer_at_word(lexer, "elseif") ||
        lexer_at_word(lexer, "elif"))
        lexer_fail(ctx, lexer, word, "there is no such statement: use 'if' and 'else if'");
    return parse_simple(ctx, parser);
}

static Statement parse_statement(Context *ctx, Parser *parser, Scope scope) {
    uint32_t start = parser->lexer.token.span.offset;
    Statement statement = parse_any(ctx, parser, scope);
    statement.span = (Span){start, parser->lexer.consumed - start};
    return statement;
}

Parser statement_parser(const char *text, Span *blame) {
    return (Parser){.lexer = {.text = text, .script = true, .blame = blame}};
}

Block parse_script(Context *ctx, Parser *parser) {
    lexer_advance(ctx, &parser->lexer);
    Block block = parse_block(ctx, parser, (Scope){false, false});
    if (parser->lexer.token.kind != TOKEN_END) lexer_expected(ctx, &parser->lexer, "a statement");
    return block;
}

Block parse_result(Context *ctx, Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Block block = {0};
    do lexer_advance(ctx, lexer);
    while (at_separator(lexer));
    for (;;) {
        Syntax line = parse_equation(ctx, parser);
        if (!at_separator(lexer) && lexer->token.kind != TOKEN_END)
            parser_expected(ctx, parser, "an operator");
        while (at_separator(lexer)) lexer_advance(ctx, lexer);
        if (lexer->token.kind == TOKEN_END) {
            LIST_PUSH(ctx, block, (Statement){STATEMENT_SHOW, line.span, .value = line});
            return block;
        }
        if (line.kind != SYNTAX_EQUATION || line.items[0].kind != SYNTAX_NAME)
            lexer_fail(ctx, lexer, line.span,
                       "only NAME = formula may come before the last formula");
        LIST_PUSH(ctx, block,
                  (Statement){STATEMENT_ASSIGN, line.span, .target = line.items[0],
                              .value = line.items[1]});
    }
}
