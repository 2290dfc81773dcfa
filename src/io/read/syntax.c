/* Recursive descent: one function for each rule of the grammar in syntax.h. */
#include "io/read/syntax.h"

#include <string.h>

typedef Syntax Rule(Context *ctx, Parser *parser);

/* A node that has been begun: where its text starts, and where its items do among the pending. */
typedef struct {
    uint32_t offset;
    size_t first;
} Opening;

static Opening begin(const Parser *parser) {
    return (Opening){parser->lexer.token.span.offset, parser->pending.count};
}

static void push(Context *ctx, Parser *parser, Syntax item) {
    LIST_PUSH(ctx, parser->pending, item);
}

static Syntax finish(Context *ctx, Parser *parser, Opening opening, SyntaxKind kind,
                     const char *name) {
    Syntax node = {.kind = (uint8_t)kind,
                   .count = (uint32_t)(parser->pending.count - opening.first)};
    node.span = (Span){opening.offset, parser->lexer.consumed - opening.offset};
    node.name = name;
    if (node.count)
        node.items = COPY_ARRAY(ctx, Syntax, parser->pending.items + opening.first, node.count);
    parser->pending.count = opening.first;
    return node;
}

void parser_descend(Context *ctx, Parser *parser) {
    if (++parser->depth <= SYNTAX_MAX_DEPTH) return;
    *parser->lexer.blame = parser->lexer.token.span;
    fail(ctx, ERROR_LIMIT, "the nesting is past the limit of %d levels", SYNTAX_MAX_DEPTH);
}

static Syntax nested(Context *ctx, Parser *parser, Rule *rule) {
    parser_descend(ctx, parser);
    Syntax node = rule(ctx, parser);
    parser->depth--;
    return node;
}

static bool is_spice(const Parser *parser) {
    return parser->lexer.numbers == NUMBERS_SPICE;
}

_Noreturn void parser_expected(Context *ctx, const Parser *parser, const char *wanted) {
    const Lexer *lexer = &parser->lexer;
    Span span = lexer->token.span;
    const char *at = lexer->text + span.offset;
    bool same_line = !memchr(lexer->text + lexer->consumed, '\n', span.offset - lexer->consumed);
    bool factor = lexer->token.kind == TOKEN_NAME || lexer->token.kind == TOKEN_NUMBER;
    if (*at == ',' && span.offset && is_digit(at[-1]) && is_digit(at[1]))
        lexer_fail(ctx, lexer, span, "a decimal comma is not read: write a point");
    if (lexer_at(lexer, "||"))
        lexer_fail(ctx, lexer, span, "there is no '||': write a*b/(a + b) for a parallel pair");
    if (same_line && *at != '.' && (factor || lexer_at(lexer, "(")))
        wanted = string_printf(ctx, "%s (a product needs its '*')", wanted);
    lexer_expected(ctx, lexer, wanted);
}

/* In a script, a line that ends in an operator goes on. */
static void pass_operator(Context *ctx, Parser *parser) {
    do lexer_advance(ctx, &parser->lexer);
    while (parser->lexer.token.kind == TOKEN_NEWLINE);
}

static bool take_operator(Context *ctx, Parser *parser, const char *mark) {
    if (!lexer_at(&parser->lexer, mark)) return false;
    pass_operator(ctx, parser);
    return true;
}

static void close_bracket(Context *ctx, Parser *parser, Opening opening, const char *mark) {
    Lexer *lexer = &parser->lexer;
    if (lexer_take(ctx, lexer, mark)) return;
    size_t line = caret_place(lexer->text, opening.offset).line;
    if (lexer->script && line != caret_place(lexer->text, lexer->token.span.offset).line)
        parser_expected(ctx, parser,
                        string_printf(ctx, "the '%s' that line %zu lacks", mark, line));
    parser_expected(ctx, parser, string_printf(ctx, "'%s'", mark));
}

static void push_equations(Context *ctx, Parser *parser, const char *closing) {
    while (!lexer_at(&parser->lexer, closing)) {
        push(ctx, parser, nested(ctx, parser, parse_equation));
        if (!lexer_take(ctx, &parser->lexer, ",")) break;
    }
}

static void push_raw_words(Context *ctx, Parser *parser) {
    do {
        Syntax word = {.kind = SYNTAX_STRING, .span = lexer_take_raw(ctx, &parser->lexer)};
        word.name = span_text(ctx, parser->lexer.text, word.span);
        push(ctx, parser, word);
    } while (lexer_at(&parser->lexer, ","));
}

static Syntax parse_word(Context *ctx, Parser *parser) {
    Lexer *lexer = &parser->lexer;
    bool quoted = lexer->token.kind == TOKEN_STRING;
    if (!quoted && lexer->token.kind != TOKEN_NAME) lexer_expected(ctx, lexer, "a name");
    Syntax word = {.kind = quoted ? SYNTAX_STRING : SYNTAX_NAME, .span = lexer->token.span};
    word.name = quoted ? lexer->token.string : span_text(ctx, lexer->text, word.span);
    lexer_advance(ctx, lexer);
    return word;
}

static Syntax parse_name_or_call(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    Syntax word = parse_word(ctx, parser);
    if (!lexer_at(&parser->lexer, "(")) return word;
    if (parser->probes && !word.name[1] && strchr("viVI", word.name[0])) {
        push_raw_words(ctx, parser);
    } else {
        lexer_advance(ctx, &parser->lexer);
        push_equations(ctx, parser, ")");
    }
    close_bracket(ctx, parser, opening, ")");
    return finish(ctx, parser, opening, SYNTAX_CALL, word.name);
}

/* 4j is the one product that needs no '*'. */
static Syntax parse_number(Context *ctx, Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Opening opening = begin(parser);
    Syntax number = {.kind = SYNTAX_NUMBER, .span = lexer->token.span};
    number.number = COPY_ARRAY(ctx, Rational, &lexer->token.number, 1);
    lexer_advance(ctx, lexer);
    if (lexer->token.span.offset != lexer->consumed || !lexer_at_word(lexer, "j")) return number;
    push(ctx, parser, number);
    push(ctx, parser, parse_word(ctx, parser));
    return finish(ctx, parser, opening, SYNTAX_PRODUCT, NULL);
}

static Syntax parse_group(Context *ctx, Parser *parser, const char *closing) {
    Opening opening = begin(parser);
    lexer_advance(ctx, &parser->lexer);
    Syntax inner = nested(ctx, parser, parse_equation);
    close_bracket(ctx, parser, opening, closing);
    inner.span = (Span){opening.offset, parser->lexer.consumed - opening.offset};
    return inner;
}

static Syntax parse_list_or_matrix(Context *ctx, Parser *parser) {
    Opening opening = begin(parser), row = opening;
    lexer_advance(ctx, &parser->lexer);
    push_equations(ctx, parser, "]");
    bool matrix = lexer_at(&parser->lexer, ";");
    while (matrix && parser->pending.count > row.first) {
        push(ctx, parser, finish(ctx, parser, row, SYNTAX_LIST, NULL));
        if (!lexer_take(ctx, &parser->lexer, ";")) break;
        row = begin(parser);
        push_equations(ctx, parser, "]");
    }
    close_bracket(ctx, parser, opening, "]");
    return finish(ctx, parser, opening, matrix ? SYNTAX_MATRIX : SYNTAX_LIST, NULL);
}

static Syntax parse_record(Context *ctx, Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Opening opening = begin(parser);
    lexer_advance(ctx, lexer);
    while (!lexer_at(lexer, "}")) {
        push(ctx, parser, parse_word(ctx, parser));
        if (!lexer_take(ctx, lexer, ":")) lexer_expected(ctx, lexer, "':' after the field's name");
        push(ctx, parser, nested(ctx, parser, parse_equation));
        if (!lexer_take(ctx, lexer, ",")) break;
    }
    close_bracket(ctx, parser, opening, "}");
    return finish(ctx, parser, opening, SYNTAX_RECORD, NULL);
}

static Syntax parse_atom(Context *ctx, Parser *parser) {
    const Lexer *lexer = &parser->lexer;
    if (lexer->token.kind == TOKEN_NAME) return parse_name_or_call(ctx, parser);
    if (lexer->token.kind == TOKEN_NUMBER) return parse_number(ctx, parser);
    if (lexer->token.kind == TOKEN_STRING) return parse_word(ctx, parser);
    if (lexer_at(lexer, "(")) return parse_group(ctx, parser, ")");
    if (lexer_at(lexer, "'") && is_spice(parser)) return parse_group(ctx, parser, "'");
    if (lexer_at(lexer, "{"))
        return lexer->script ? parse_record(ctx, parser) : parse_group(ctx, parser, "}");
    if (lexer_at(lexer, "[") && lexer->script) return parse_list_or_matrix(ctx, parser);
    lexer_expected(ctx, lexer, "a number, a name or '('");
}

static Syntax parse_selection(Context *ctx, Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Opening opening = begin(parser);
    size_t depth = parser->depth;
    Syntax node = parse_atom(ctx, parser);
    while (lexer->script && (lexer_at(lexer, "[") || lexer_at(lexer, "."))) {
        parser_descend(ctx, parser);
        push(ctx, parser, node);
        if (lexer_take(ctx, lexer, ".")) {
            node = finish(ctx, parser, opening, SYNTAX_FIELD, parse_word(ctx, parser).name);
            continue;
        }
        lexer_advance(ctx, lexer);
        if (lexer_at(lexer, "]")) lexer_expected(ctx, lexer, "an index");
        push_equations(ctx, parser, "]");
        close_bracket(ctx, parser, opening, "]");
        node = finish(ctx, parser, opening, SYNTAX_INDEX, NULL);
    }
    parser->depth = depth;
    return node;
}

/* The rules "signed" and "power". */
static Syntax parse_signed(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    if (take_operator(ctx, parser, "+")) return nested(ctx, parser, parse_signed);
    if (take_operator(ctx, parser, "-")) {
        push(ctx, parser, nested(ctx, parser, parse_signed));
        return finish(ctx, parser, opening, SYNTAX_NEGATIVE, NULL);
    }
    bool in_exponent = parser->in_exponent;
    parser->in_exponent = false;
    Syntax base = parse_selection(ctx, parser);
    if (!take_operator(ctx, parser, "^")) return base;
    push(ctx, parser, base);
    if (in_exponent && is_spice(parser)) {
        *parser->lexer.blame = base.span;
        fail(ctx, ERROR_LIMIT,
             "SPICE programs differ on a^b^c, so the limit is one power without parentheses: "
             "write (a^b)^c or a^(b^c)");
    }
    parser->in_exponent = true;
    push(ctx, parser, nested(ctx, parser, parse_signed));
    return finish(ctx, parser, opening, SYNTAX_POWER, NULL);
}

static Syntax parse_chain(Context *ctx, Parser *parser, SyntaxKind kind, Rule *operand) {
    const char *direct = kind == SYNTAX_SUM ? "+" : "*", *inverse = kind == SYNTAX_SUM ? "-" : "/";
    Opening opening = begin(parser);
    Syntax item = operand(ctx, parser);
    while (lexer_at(&parser->lexer, direct) || lexer_at(&parser->lexer, inverse)) {
        bool inverted = lexer_at(&parser->lexer, inverse);
        push(ctx, parser, item);
        pass_operator(ctx, parser);
        item = operand(ctx, parser);
        item.inverse = inverted;
    }
    if (parser->pending.count == opening.first) return item;
    push(ctx, parser, item);
    return finish(ctx, parser, opening, kind, NULL);
}

static Syntax parse_product(Context *ctx, Parser *parser) {
    return parse_chain(ctx, parser, SYNTAX_PRODUCT, parse_signed);
}

static Syntax parse_sum(Context *ctx, Parser *parser) {
    return parse_chain(ctx, parser, SYNTAX_SUM, parse_product);
}

static Syntax parse_comparison(Context *ctx, Parser *parser) {
    static const char *const marks[] = {"==", "!=", "<", "<=", ">", ">="};
    Opening opening = begin(parser);
    Syntax left = parse_sum(ctx, parser);
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (!take_operator(ctx, parser, marks[i])) continue;
        push(ctx, parser, left);
        push(ctx, parser, parse_sum(ctx, parser));
        return finish(ctx, parser, opening, SYNTAX_OPERATOR, marks[i]);
    }
    return left;
}

/* Scripts spell a logical operator as a word, and SPICE as a mark. */
static bool take_logical(Context *ctx, Parser *parser, const char *word, const char *mark) {
    if (!parser->lexer.script) return is_spice(parser) && take_operator(ctx, parser, mark);
    if (!lexer_at_word(&parser->lexer, word)) return false;
    pass_operator(ctx, parser);
    return true;
}

static Syntax parse_negation(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    if (!take_logical(ctx, parser, "not", "!")) return parse_comparison(ctx, parser);
    push(ctx, parser, nested(ctx, parser, parse_negation));
    return finish(ctx, parser, opening, SYNTAX_OPERATOR, "!");
}

static Syntax parse_both(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    Syntax left = parse_negation(ctx, parser);
    if (!take_logical(ctx, parser, "and", "&&")) return left;
    push(ctx, parser, left);
    push(ctx, parser, nested(ctx, parser, parse_both));
    return finish(ctx, parser, opening, SYNTAX_OPERATOR, "&&");
}

static Syntax parse_either(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    Syntax left = parse_both(ctx, parser);
    if (!take_logical(ctx, parser, "or", "||")) return left;
    push(ctx, parser, left);
    push(ctx, parser, nested(ctx, parser, parse_either));
    return finish(ctx, parser, opening, SYNTAX_OPERATOR, "||");
}

Syntax parse_choice(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    Syntax condition = parse_either(ctx, parser);
    if (!is_spice(parser) || !take_operator(ctx, parser, "?")) return condition;
    push(ctx, parser, condition);
    push(ctx, parser, nested(ctx, parser, parse_choice));
    if (!take_operator(ctx, parser, ":")) parser_expected(ctx, parser, "':'");
    push(ctx, parser, nested(ctx, parser, parse_choice));
    return finish(ctx, parser, opening, SYNTAX_OPERATOR, "?");
}

Syntax parse_equation(Context *ctx, Parser *parser) {
    Opening opening = begin(parser);
    take_operator(ctx, parser, "~");
    Syntax left = parse_choice(ctx, parser);
    if (!take_operator(ctx, parser, "=") && !take_operator(ctx, parser, "~")) return left;
    push(ctx, parser, left);
    push(ctx, parser, nested(ctx, parser, parse_equation));
    return finish(ctx, parser, opening, SYNTAX_EQUATION, NULL);
}
