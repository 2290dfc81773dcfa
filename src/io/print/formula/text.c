/* The one syntax of netlists, arguments, scripts and text output. */
#include "io/print/formula/writer.h"
#include "io/print/print.h"

enum { DESCRIPTION_LENGTH = 120 };

const Notation TEXT_NOTATION = {
    .plus = " + ",
    .minus = " - ",
    .negation = "-",
    .times = "*",
    .over = "/",
    .j = "j",
    .pi = "pi",
    .infinity = "inf",
    .not_a_number = "nan",
    .brackets = {"(", NULL, ")"},
    .power = {NULL, "^", NULL},
    .root = PLAIN_CALL("sqrt"),
    .calls = PLAIN_CALLS("", "abs"),
    .derivative = {"delta(", ", ", ")"},
    .scientific = {NULL, "e", NULL},
    .name = text_add,
};

const char *formula_to_string(Context *ctx, const Expr *formula) {
    Text text = {0};
    Writer writer = {.ctx = ctx, .out = &text, .notation = &TEXT_NOTATION};
    write_formula(&writer, formula);
    return text_string(ctx, &text);
}

const char *formula_describe(Context *ctx, const Expr *formula) {
    Text text = {0};
    Writer writer = {.ctx = ctx,
                     .out = &text,
                     .notation = &TEXT_NOTATION,
                     .sharing = {.nests_expansions = true},
                     .byte_limit = DESCRIPTION_LENGTH};
    write_formula(&writer, formula);
    if (text.length > DESCRIPTION_LENGTH) {
        text.length = DESCRIPTION_LENGTH;
        while ((text.bytes[text.length] & 0xC0) == 0x80 && text.length > 0) text.length--;
        text_add(ctx, &text, "...");
    }
    return text_string(ctx, &text);
}
