/* Formulas in MathML Core, the part that browsers draw. */
#include "io/print/escape.h"
#include "io/print/formula/notation.h"
#include "io/print/name.h"
#include "io/print/unicode.h"

static void add_element(Context *ctx, Text *out, const char *tag, const char *content) {
    text_printf(ctx, out, "<%s>", tag);
    escape_xml(ctx, out, content);
    text_printf(ctx, out, "</%s>", tag);
}

static void add_part(Context *ctx, Text *out, const char *part) {
    const char *rest = part;
    while (is_digit(*rest)) rest++;
    add_element(ctx, out, *rest ? "mi" : "mn", name_part_in_unicode(ctx, part));
}

/* Factors stand side by side, so a word is set apart from its neighbours. */
#define THIN_SPACE "<mspace width=\"0.17em\"/>"

static void add_literal(Context *ctx, Text *out, const char *name) {
    text_add(ctx, out, THIN_SPACE);
    add_element(ctx, out, "mtext", name);
}

static void add_name(Context *ctx, Text *out, const char *name) {
    NameParts parts = name_split(ctx, name);
    bool is_word = unicode_width(name_part_in_unicode(ctx, parts.stem)) > 1;
    if (is_word) text_add(ctx, out, THIN_SPACE);
    if (parts.subscripts.count) text_add(ctx, out, "<msub>");
    add_part(ctx, out, parts.stem);
    if (parts.subscripts.count > 1) text_add(ctx, out, "<mrow>");
    for (size_t i = 0; i < parts.subscripts.count; i++) {
        if (i > 0) text_add(ctx, out, "<mo>,</mo>");
        add_part(ctx, out, parts.subscripts.items[i]);
    }
    if (parts.subscripts.count > 1) text_add(ctx, out, "</mrow>");
    if (parts.subscripts.count) text_add(ctx, out, "</msub>");
    if (is_word) text_add(ctx, out, THIN_SPACE);
}

#define OPEN "<mo stretchy=\"false\">(</mo>"
#define CLOSE "<mo stretchy=\"false\">)</mo>"
#define BAR "<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">|</mo>"
#define UPRIGHT(name) "<mi mathvariant=\"normal\">" name "</mi>"
#define CALL(name)                                                                                 \
    { THIN_SPACE UPRIGHT(name) OPEN, NULL, CLOSE }

const Notation MATHML_NOTATION = {
    .plus = "<mo>+</mo>",
    .minus = "<mo>−</mo>",
    .negation = "<mo form=\"prefix\">−</mo>",
    .times = "<mo>&#x2062;</mo>",
    .over = "<mo lspace=\"0\" rspace=\"0\">/</mo>",
    .visible_times = "<mo>⋅</mo>",
    .j = UPRIGHT("j"),
    .pi = "<mi>π</mi>",
    .infinity = UPRIGHT("∞"),
    .not_a_number = "<mtext>undefined</mtext>",
    .brackets = {OPEN, NULL, CLOSE},
    .tall_brackets = {"<mrow><mo>(</mo>", NULL, "<mo>)</mo></mrow>"},
    .fraction = {"<mfrac><mrow>", "</mrow><mrow>", "</mrow></mfrac>"},
    .power = {"<msup><mrow>", "</mrow><mrow>", "</mrow></msup>"},
    .root = {"<msqrt>", NULL, "</msqrt>"},
    .calls =
        {
            [FUNCTION_EXP] = {"<msup>" UPRIGHT("e") "<mrow>", NULL, "</mrow></msup>"},
            [FUNCTION_LOG] = CALL("ln"),
            [FUNCTION_SIN] = CALL("sin"),
            [FUNCTION_COS] = CALL("cos"),
            [FUNCTION_TAN] = CALL("tan"),
            [FUNCTION_ATAN] = CALL("arctan"),
            [FUNCTION_SINH] = CALL("sinh"),
            [FUNCTION_COSH] = CALL("cosh"),
            [FUNCTION_TANH] = CALL("tanh"),
            [FUNCTION_ABS] = {BAR, NULL, BAR},
            [FUNCTION_STEP] = CALL("u"),
            [FUNCTION_DELTA] = CALL("δ"),
        },
    .derivative = {"<msup>" UPRIGHT("δ") "<mrow>" OPEN, CLOSE "</mrow></msup>" OPEN, CLOSE},
    .numeral = {"<mn>", NULL, "</mn>"},
    .scientific = {"<mn>", "</mn><mo>⋅</mo><msup><mn>10</mn><mn>", "</mn></msup>"},
    .power_of_ten = {"<msup><mn>10</mn><mn>", NULL, "</mn></msup>"},
    .exponent_minus = "−",
    .name = add_name,
    .literal = add_literal,
    .is_typeset = true,
    .line_break = "</mtd></mtr>\n" MATHML_LINE "<mspace width=\"2em\"/>",
    .line_width = TYPESET_LINE_WIDTH,
};
