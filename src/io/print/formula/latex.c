/* Formulas in LaTeX's math mode, with amsmath. */
#include <string.h>

#include "io/print/escape.h"
#include "io/print/formula/notation.h"
#include "io/print/name.h"
#include "io/print/typeset.h"
#include "io/print/unicode.h"

static const char *greek_command(const char *part) {
    const char *rest = part;
    const GreekLetter *letter = *part & 0x80 ? greek_by_code(unicode_next(&rest)) : NULL;
    if (!letter || *rest) letter = greek_by_name(part);
    return letter ? letter->name : NULL;
}

static bool is_alphanumeric(const char *part) {
    while (is_letter(*part) || is_digit(*part)) part++;
    return *part == '\0';
}

static void add_literal(Context *ctx, Text *out, const char *name) {
    text_add(ctx, out, "\\text{");
    escape_latex(ctx, out, name);
    text_add(ctx, out, "}");
}

static void add_part(Context *ctx, Text *out, const char *part) {
    if (greek_command(part))
        text_printf(ctx, out, "\\%s", greek_command(part));
    else if (is_alphanumeric(part))
        text_add(ctx, out, part);
    else
        add_literal(ctx, out, part);
}

/* Factors stand side by side, so a stem of several letters is set apart from its neighbours. */
static void add_name(Context *ctx, Text *out, const char *name) {
    NameParts parts = name_split(ctx, name);
    bool is_word =
        strlen(parts.stem) > 1 && !greek_command(parts.stem) && is_alphanumeric(parts.stem);
    if (is_word) text_add(ctx, out, "\\mathinner{\\mathit{");
    add_part(ctx, out, parts.stem);
    if (is_word) text_add(ctx, out, "}");
    for (size_t i = 0; i < parts.subscripts.count; i++) {
        text_add(ctx, out, i == 0 ? "_{" : ",");
        add_part(ctx, out, parts.subscripts.items[i]);
    }
    if (parts.subscripts.count) text_add(ctx, out, "}");
    if (is_word) text_add(ctx, out, "}");
}

const char *name_to_latex(Context *ctx, const char *name) {
    Text text = {0};
    add_name(ctx, &text, name);
    return text_string(ctx, &text);
}

const Notation LATEX_NOTATION = {
    .plus = " + ",
    .minus = " - ",
    .negation = "-",
    .times = " ",
    .over = "/",
    .visible_times = " \\cdot ",
    .j = "\\mathrm{j}",
    .pi = "\\pi",
    .infinity = "\\infty",
    .not_a_number = "\\text{undefined}",
    .brackets = {"(", NULL, ")"},
    .tall_brackets = {"\\left(", NULL, "\\right)"},
    .fraction = {"\\frac{", "}{", "}"},
    .power = {NULL, "^{", "}"},
    .root = {"\\sqrt{", NULL, "}"},
    .calls =
        {
            [FUNCTION_EXP] = {"\\mathrm{e}^{", NULL, "}"},
            [FUNCTION_LOG] = PLAIN_CALL("\\ln"),
            [FUNCTION_SIN] = PLAIN_CALL("\\sin"),
            [FUNCTION_COS] = PLAIN_CALL("\\cos"),
            [FUNCTION_TAN] = PLAIN_CALL("\\tan"),
            [FUNCTION_ATAN] = PLAIN_CALL("\\arctan"),
            [FUNCTION_SINH] = PLAIN_CALL("\\sinh"),
            [FUNCTION_COSH] = PLAIN_CALL("\\cosh"),
            [FUNCTION_TANH] = PLAIN_CALL("\\tanh"),
            [FUNCTION_ABS] = {"\\lvert ", NULL, "\\rvert"},
            [FUNCTION_STEP] = PLAIN_CALL("\\operatorname{u}"),
            [FUNCTION_DELTA] = PLAIN_CALL("\\delta"),
        },
    .derivative = {"\\delta^{(", ")}(", ")"},
    .scientific = {NULL, " \\cdot 10^{", "}"},
    .power_of_ten = {"10^{", NULL, "}"},
    .name = add_name,
    .literal = add_literal,
    .is_typeset = true,
    .line_break = " \\\\\n  &\\qquad",
    .line_width = TYPESET_LINE_WIDTH,
};
