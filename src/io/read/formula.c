/* From a syntax tree to an expression. */
#include "io/read/formula.h"

#include <string.h>

#include "cas/base/shortage.h"
#include "io/read/syntax.h"

enum { MAX_IMPULSE_ORDER = 10000 };

typedef struct FormulaReader {
    const char *text;
    const FormulaOptions *options;
    bool equation;
    Span blame;       /* what is being worked on, and so is at fault if that fails */
    ExprList pending; /* the operands of the sums and products that are not yet finished */
    const Expr *result;
} FormulaReader;

static const Expr *build(Context *ctx, FormulaReader *reader, const Syntax *node);

const Expr *formula_name(Context *ctx, const char *name) {
    if (string_equal(name, "pi") || string_equal(name, "\xcf\x80")) return expr_pi(ctx);
    return string_equal(name, "j") ? expr_j(ctx) : expr_symbol(ctx, name);
}

StringList formula_function_names(Context *ctx) {
    StringList names = {0};
    for (int function = FUNCTION_EXP; function <= FUNCTION_DELTA; function++)
        LIST_PUSH(ctx, names, function_name((Function)function));
    LIST_PUSH(ctx, names, "sqrt");
    LIST_PUSH(ctx, names, "ln");
    return names;
}

static void expect_count(Context *ctx, const char *name, size_t given, size_t wanted) {
    if (given != wanted)
        fail(ctx, ERROR_INPUT, "%s takes %zu argument%s, not %zu", name, wanted,
             wanted == 1 ? "" : "s", given);
}

static Function function_named(const char *name) {
    return string_equal(name, "ln") ? FUNCTION_LOG : function_find(name);
}

bool formula_has_function(const char *name) {
    return function_named(name) != FUNCTION_NONE || string_equal(name, "sqrt");
}

const Expr *formula_apply(Context *ctx, const char *name, ExprList arguments) {
    Function function = function_named(name);
    if (function == FUNCTION_DELTA && arguments.count == 2) {
        int64_t order;
        if (!expr_to_int(arguments.items[1], &order) || order < 0 || order > MAX_IMPULSE_ORDER)
            fail(ctx, ERROR_INPUT, "in delta(t, k), k is a whole number from 0 to %d",
                 MAX_IMPULSE_ORDER);
        return expr_delta(ctx, arguments.items[0], (unsigned)order);
    }
    expect_count(ctx, name, arguments.count, 1);
    if (function == FUNCTION_NONE) return expr_sqrt(ctx, arguments.items[0]);
    return expr_call(ctx, function, arguments.items[0]);
}

const char *formula_unknown_function(Context *ctx, const char *name, StringList known) {
    const char *hint = name_suggestion(ctx, name, known);
    if (!*hint || strlen(name) <= 2)
        hint = string_printf(ctx, "; for a product write %s*(...)", name);
    return string_printf(ctx, "unknown function '%s'%s", name, hint);
}

const Expr *formula_argument(Context *ctx, const FormulaCall *call, size_t index) {
    if (index >= call->count) fail(ctx, ERROR_INPUT, "%s needs more arguments", call->name);
    const Expr *argument = build(ctx, call->reader, &call->syntax->items[index]);
    call->reader->blame = call->syntax->span;
    return argument;
}

const char *formula_argument_text(Context *ctx, const FormulaCall *call, size_t index) {
    if (index >= call->count) fail(ctx, ERROR_INPUT, "%s needs more arguments", call->name);
    return span_text(ctx, call->reader->text, call->syntax->items[index].span);
}

void formula_expect_arguments(Context *ctx, const FormulaCall *call, size_t count) {
    expect_count(ctx, call->name, call->count, count);
}

static const char *in_lower_case(Context *ctx, const char *name) {
    char *lower = duplicate(ctx, name, strlen(name) + 1, 1);
    for (char *p = lower; *p; p++) *p = to_lower(*p);
    return lower;
}

static const Expr *build_call(Context *ctx, FormulaReader *reader, const Syntax *node) {
    const FormulaOptions *options = reader->options;
    FormulaCall call = {node->name, node->count, node, reader};
    const Expr *answer = options->call ? options->call(ctx, options->data, &call) : NULL;
    if (answer) return answer;
    if (node->kind == SYNTAX_OPERATOR)
        fail(ctx, ERROR_INPUT, "a formula cannot hold '%s'", node->name);
    const char *name = node->name;
    if (options->numbers == NUMBERS_SPICE) name = in_lower_case(ctx, name);
    if (!formula_has_function(name))
        fail(ctx, ERROR_INPUT, "%s",
             formula_unknown_function(ctx, node->name, formula_function_names(ctx)));
    ExprList arguments = {0};
    for (size_t i = 0; i < call.count; i++)
        LIST_PUSH(ctx, arguments, formula_argument(ctx, &call, i));
    return formula_apply(ctx, name, arguments);
}

static const Expr *build_name(Context *ctx, const FormulaOptions *options, const char *name) {
    const Expr *answer = options->name ? options->name(ctx, options->data, name) : NULL;
    if (answer) return answer;
    if (options->numbers == NUMBERS_SPICE && string_equal_caseless(name, "pi")) return expr_pi(ctx);
    return formula_name(ctx, name);
}

static void push(Context *ctx, FormulaReader *reader, const Expr *operand) {
    LIST_PUSH(ctx, reader->pending, operand);
}

/* A minus sign is one more factor, so -(a + b)*c keeps the shape in which it is written. */
static void push_factors(Context *ctx, FormulaReader *reader, const Syntax *node) {
    if (node->kind == SYNTAX_NEGATIVE) {
        push(ctx, reader, expr_integer(ctx, -1));
        push_factors(ctx, reader, node->items);
    } else if (node->kind != SYNTAX_PRODUCT) {
        push(ctx, reader, build(ctx, reader, node));
    } else {
        for (const Syntax *item = node->items; item < node->items + node->count; item++) {
            if (item->inverse)
                push(ctx, reader, expr_invert(ctx, build(ctx, reader, item)));
            else
                push_factors(ctx, reader, item);
        }
    }
}

static const Expr *build_product(Context *ctx, FormulaReader *reader, const Syntax *node,
                                 bool negated) {
    size_t first = reader->pending.count;
    if (negated) push(ctx, reader, expr_integer(ctx, -1));
    push_factors(ctx, reader, node);
    size_t count = reader->pending.count - first;
    reader->pending.count = first;
    reader->blame = node->span;
    return expr_product(ctx, reader->pending.items + first, count);
}

static const Expr *build_sum(Context *ctx, FormulaReader *reader, const Syntax *node) {
    size_t first = reader->pending.count;
    for (const Syntax *item = node->items; item < node->items + node->count; item++)
        push(ctx, reader, build_product(ctx, reader, item, item->inverse));
    reader->pending.count = first;
    reader->blame = node->span;
    return expr_sum(ctx, reader->pending.items + first, node->count);
}

static const Expr *build_binary(Context *ctx, FormulaReader *reader, const Syntax *node,
                                const Expr *(*combine)(Context *, const Expr *, const Expr *)) {
    const Expr *left = build(ctx, reader, &node->items[0]);
    const Expr *right = build(ctx, reader, &node->items[1]);
    reader->blame = node->span;
    return combine(ctx, left, right);
}

/* e^(-t) is a formula, but hardly the one that was meant. */
static const Expr *checked_power(Context *ctx, const Expr *base, const Expr *exponent) {
    if (base->kind == EXPR_SYMBOL && string_equal(base->name, "e") && exponent->has_symbol)
        warn(ctx, "e is a symbol like any other; for the exponential, write exp(%s)",
             expr_describe(ctx, exponent));
    return expr_power(ctx, base, exponent);
}

static const Expr *build(Context *ctx, FormulaReader *reader, const Syntax *node) {
    reader->blame = node->span;
    switch (node->kind) {
    case SYNTAX_NUMBER: return expr_number(ctx, *node->number);
    case SYNTAX_NAME: return build_name(ctx, reader->options, node->name);
    case SYNTAX_SUM: return build_sum(ctx, reader, node);
    case SYNTAX_NEGATIVE:
    case SYNTAX_PRODUCT: return build_product(ctx, reader, node, false);
    case SYNTAX_POWER: return build_binary(ctx, reader, node, checked_power);
    case SYNTAX_OPERATOR:
    case SYNTAX_CALL: return build_call(ctx, reader, node);
    case SYNTAX_EQUATION: fail(ctx, ERROR_INPUT, "expected a formula, found an equation");
    default: fail(ctx, ERROR_INPUT, "expected a formula");
    }
}

const Expr *formula_of_syntax(Context *ctx, const Syntax *tree) {
    FormulaReader reader = {.options = &(FormulaOptions){.numbers = NUMBERS_NATIVE}};
    return build(ctx, &reader, tree);
}

/* A number that stands alone may be written more freely than one within a formula. */
static const Expr *read_lone_number(Context *ctx, FormulaReader *reader) {
    size_t length = strlen(reader->text);
    if (strpbrk(reader->text, " */")) return NULL;
    NumberReading reading = number_read(ctx, reader->text, length, reader->options->numbers);
    if (!reading.length || reading.odd_unit) return NULL;
    reader->blame = (Span){0, (uint32_t)length};
    if (reading.fault)
        fail(ctx, reading.past_limit ? ERROR_LIMIT : ERROR_INPUT, "%s", reading.fault);
    return expr_number(ctx, reading.value);
}

static void read_text(Context *ctx, void *data) {
    FormulaReader *reader = data;
    reader->result = read_lone_number(ctx, reader);
    if (reader->result) return;
    Parser parser = {.probes = reader->options->probes};
    parser.lexer =
        (Lexer){.text = reader->text, .numbers = reader->options->numbers, .blame = &reader->blame};
    lexer_advance(ctx, &parser.lexer);
    Syntax tree = parse_equation(ctx, &parser);
    if (parser.lexer.token.kind != TOKEN_END) parser_expected(ctx, &parser, "an operator");
    bool has_sides = tree.kind == SYNTAX_EQUATION ||
                     (tree.kind == SYNTAX_OPERATOR && string_equal(tree.name, "=="));
    reader->result = reader->equation && has_sides ? build_binary(ctx, reader, &tree, expr_subtract)
                                                   : build(ctx, reader, &tree);
}

/* The tree is given back at once, unless there are hooks, which may keep what they allocate. */
static const Expr *try_reading(Context *ctx, FormulaReader reader, FormulaFault *fault) {
    Region *scratch = reader.options->name || reader.options->call ? NULL : region_enter(ctx);
    ErrorKind error = context_try(ctx, read_text, &reader);
    if (scratch) region_free(ctx, scratch);
    if (error == ERROR_NONE) return reader.result;
    pass_on_shortage(ctx, error);
    *fault = (FormulaFault){error == ERROR_LIMIT ? ERROR_LIMIT : ERROR_INPUT, reader.blame,
                            string_copy(ctx, ctx->message)};
    return NULL;
}

static const Expr *read_or_fail(Context *ctx, FormulaReader reader) {
    FormulaFault fault = {0};
    const Expr *formula = try_reading(ctx, reader, &fault);
    if (formula) return formula;
    fail(ctx, fault.kind, "%s\n%s", fault.cause, caret_show(ctx, reader.text, fault.span));
}

const Expr *formula_try(Context *ctx, const char *text, const FormulaOptions *options,
                        FormulaFault *fault) {
    return try_reading(ctx, (FormulaReader){.text = text, .options = options}, fault);
}

const Expr *formula_read_with(Context *ctx, const char *text, const FormulaOptions *options) {
    return read_or_fail(ctx, (FormulaReader){.text = text, .options = options});
}

const Expr *formula_read_equation(Context *ctx, const char *text, const FormulaOptions *options) {
    return read_or_fail(ctx, (FormulaReader){.text = text, .options = options, .equation = true});
}

const Expr *formula_read(Context *ctx, const char *text) {
    return formula_read_with(ctx, text, &(FormulaOptions){.numbers = NUMBERS_NATIVE});
}
