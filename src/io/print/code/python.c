/* A Python module that needs only the standard library, but for the calls of toolbox.h. */
#include "io/print/code/code.h"
#include "io/print/escape.h"

static const Language PYTHON = {
    .title = "Python",
    .reserved =
        " False None True and as assert async await break class continue def del elif else "
        "except finally for from global if import in is lambda nonlocal not or pass raise "
        "return try while with yield abs atan cos cosh delta exp float log pi sin sinh sqrt "
        "tan tanh u result ss tf zpk ",
    .comment = {"# ", NULL, NULL},
    .parameter_break = "\n           ",
};

static const Notation NOTATION = {
    .plus = " + ",
    .minus = " - ",
    .negation = "-",
    .times = "*",
    .over = "/",
    .j = "1j",
    .pi = "pi",
    .infinity = "float(\"inf\")",
    .not_a_number = "float(\"nan\")",
    .brackets = {"(", NULL, ")"},
    .power = {NULL, "**", NULL},
    .root = PLAIN_CALL("sqrt"),
    .calls = PLAIN_CALLS("", "abs"),
    .derivative = {"delta(", ", ", ")"},
    .scientific = {NULL, "e", NULL},
    .name = text_add,
    .line_break = "\n           ",
    .line_width = CODE_LINE_WIDTH,
    .longest_chain = CODE_LONGEST_CHAIN,
};

static const DataSyntax SYNTAX = {
    .nothing = "None",
    .truth = "True",
    .falsehood = "False",
    .list = {"[", NULL, "]"},
    .array = {"[", NULL, "]"},
    .record = {"{", NULL, "}"},
    .matrix = {"[", ",", "]"},
    .row = {"[", NULL, "]"},
    .long_lines = {"(", NULL, ")"},
    .new_line = "\n",
    .after_key = ": ",
    .string = escape_json,
};

static void write_imports(const Writer *writer, const char *model) {
    Context *ctx = writer->ctx;
    StringList names = {0};
    for (Function function = FUNCTION_EXP; function < FUNCTION_ABS; function++)
        if (code_uses(writer, function)) LIST_PUSH(ctx, names, function_name(function));
    if (writer->sharing.has_other_power) LIST_PUSH(ctx, names, "sqrt");
    if (writer->sharing.has_pi) LIST_PUSH(ctx, names, "pi");
    /* The toolbox takes complex numbers only for roots. */
    const bool wants_reals = model && !string_equal(model, "zpk") && !writer->sharing.has_j;
    const char *opening =
        code_is_complex(writer) && !wants_reals ? "from cmath import " : "from math import ";
    for (size_t i = 0; i < names.count; i++)
        text_printf(ctx, writer->out, "%s%s", i == 0 ? opening : ", ", names.items[i]);
    if (names.count) write_text(writer, "\n");
    if (model) text_printf(ctx, writer->out, "from control import %s\n", model);
}

void print_python_call(Context *ctx, Text *out, ToolboxCall call) {
    const Value *result = call.arguments;
    Writer writer = code_writer(ctx, out, result, &PYTHON, &NOTATION);
    /* The first two lines may name an encoding, so no text of the user's stands there. */
    text_add(ctx, out, "# -*- coding: utf-8 -*-\n");
    code_write_preface(&writer, &PYTHON, result);
    write_imports(&writer, call.function);
    if (code_uses(&writer, FUNCTION_STEP))
        text_add(ctx, out, "\n\ndef u(x):\n    return (x.real >= 0)*1.0\n");
    if (code_uses(&writer, FUNCTION_DELTA))
        text_add(ctx, out,
                 "\n\ndef delta(x, derivative=0):\n"
                 "    return 0.0  # an impulse has no value that can be sampled\n");
    text_add(ctx, out, "\n\ndef result(");
    code_write_parameters(&writer, &PYTHON, "", "");
    text_add(ctx, out, "):\n");
    code_write_lets(&writer, (Frame){"    ", " = ", "\n"}, SYNTAX.long_lines);
    text_add(ctx, out, "    return ");
    code_write_call(&writer, &SYNTAX, call, ", True");
    text_add(ctx, out, "\n");
}

void print_python(Context *ctx, Text *out, const Value *result) {
    print_python_call(ctx, out, (ToolboxCall){.arguments = result});
}
