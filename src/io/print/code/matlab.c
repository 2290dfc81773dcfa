/* A function file for MATLAB and Octave. Its operators work element by element, so s or t may be
 * a vector. */
#include "io/print/code/code.h"
#include "io/print/unicode.h"

#define KEYWORDS                                                                                   \
    " break case catch classdef continue else elseif end for function global if otherwise parfor " \
    "persistent return spmd switch try while do until unwind_protect unwind_protect_cleanup "      \
    "end_try_catch end_unwind_protect endif endfor endwhile endswitch endfunction endparfor "      \
    "endspmd endclassdef endmethods endproperties endevents endenumeration endarguments "

static const Language MATLAB = {
    .title = "MATLAB",
    .reserved =
        KEYWORDS "arguments varargin varargout nargin nargout abs atan char cos cosh delta exp "
                 "false Inf log NaN out pi result sin sinh sqrt struct tan tanh true u ss tf zpk ",
    .comment = {"% ", NULL, NULL},
    .parameter_break = " ...\n        ",
};

static const Language FIELD_NAMES = {.reserved = KEYWORDS};

static const Notation NOTATION = {
    .plus = " + ",
    .minus = " - ",
    .negation = "-",
    .times = ".*",
    .over = "./",
    .j = "1i",
    .pi = "pi",
    .infinity = "Inf",
    .not_a_number = "NaN",
    .brackets = {"(", NULL, ")"},
    .power = {NULL, ".^", NULL},
    .root = PLAIN_CALL("sqrt"),
    .calls = PLAIN_CALLS("", "abs"),
    .derivative = {"delta(", ", ", ")"},
    .scientific = {NULL, "e", NULL},
    .name = text_add,
    .line_break = " ...\n       ",
    .line_width = CODE_LINE_WIDTH,
    .longest_chain = CODE_LONGEST_CHAIN,
};

/* A literal cannot hold a control character, so a string with one is joined from pieces. */
static void add_string(Context *ctx, Text *out, const char *string) {
    bool joined = false;
    for (const char *at = string; *at; at++) joined |= (unsigned char)*at < ' ';
    text_add(ctx, out, joined ? "['" : "'");
    while (*string) {
        uint32_t code = unicode_next(&string);
        if (code == '\'') text_add_char(ctx, out, '\'');
        if (code < ' ')
            text_printf(ctx, out, "', char(%d), ...\n        '", (int)code);
        else
            unicode_add(ctx, out, code);
    }
    text_add(ctx, out, joined ? "']" : "'");
}

static const DataSyntax SYNTAX = {
    .nothing = "[]",
    .truth = "true",
    .falsehood = "false",
    .list = {"{", NULL, "}"},
    .array = {"[", NULL, "]"},
    .record = {"struct(", NULL, ")"},
    .field_list = {"{", NULL, "}"}, /* or struct() would spread the list over an array of records */
    .matrix = {"[", ";", "]"},
    .long_lines = {"(", NULL, ")"},
    .new_line = " ...\n",
    .after_key = ", ",
    .string = add_string,
    .keys = &FIELD_NAMES,
};

void print_matlab_call(Context *ctx, Text *out, ToolboxCall call) {
    const Value *result = call.arguments;
    Writer writer = code_writer(ctx, out, result, &MATLAB, &NOTATION);
    code_write_preface(&writer, &MATLAB, result);
    text_add(ctx, out, "function out = result(");
    code_write_parameters(&writer, &MATLAB, "", "");
    text_add(ctx, out, ")\n");
    code_write_lets(&writer, (Frame){"    ", " = ", ";\n"}, (Frame){0});
    text_add(ctx, out, "    out = ");
    code_write_call(&writer, &SYNTAX, call, ", -1");
    text_add(ctx, out, ";\nend\n");
    if (code_uses(&writer, FUNCTION_STEP))
        text_add(ctx, out, "\nfunction y = u(x)\n    y = double(real(x) >= 0);\nend\n");
    if (code_uses(&writer, FUNCTION_DELTA))
        text_add(ctx, out,
                 "\nfunction y = delta(x, ~)\n"
                 "    y = zeros(size(x)); % an impulse has no value that can be sampled\nend\n");
}

void print_matlab(Context *ctx, Text *out, const Value *result) {
    print_matlab_call(ctx, out, (ToolboxCall){.arguments = result});
}
