#include "io/script/guide.h"
#include "io/script/terminal/line.h"
#include "support/test.h"

static const char *type(Line *line, const char *keys) {
    for (; *keys; keys++) line_press(ctx, line, (unsigned char)*keys);
    return text_string(ctx, &line->text);
}

/* Control codes are in octal: \001 is Ctrl-A. */
static const char *const edits[][2] = {
    {"ac\002b", "abc"},
    {"bc\001a\005d", "abcd"},
    {"aωb\002\010", "ab"},
    {"ωb\001\006\004", "ω"},
    {"\010\002\004x", "x"},
    {"tf(c, out)\027in)", "tf(c, in)"},
    {"ab\002\013\001\031", "ba"},
    {"ab\002\025", "b"},
    {"new\020\020\020\020", "tf(a)"},
    {"new\020\020\016\016\016", "new"},
    {"tf\022", "tf(b)"},
    {"tf\022\022\022", "tf(a)"},
};

START_TEST(keys_edit_the_line) {
    const char *history[] = {"tf(a)", "tf(b)", "x = 1"};
    Line line = {.history = {history, COUNT_OF(history), 0}};
    ck_assert_str_eq(type(&line, edits[_i][0]), edits[_i][1]);
}

static const char *const completions[][2] = {
    {"1 + numerat", "1 + numerator"},    {"impe", "impedance"},  {"tf(amp", "tf(amplifier"},
    {"short(c, R_l", "short(c, R_load"}, {"v(outp", "v(output"}, {"r.in", "r.inner"},
    {"r.inner.g", "r.inner.gain"},       {"nume", "numer"},      {"qqq", "qqq"},
};

START_TEST(names_are_completed) {
    Script *script = script_new(ctx, &(ScriptOptions){0});
    script_run(ctx, script, NULL,
               "amplifier = circuit(\"V1 output 0\\nR_load output 0\"); r = {inner: {gain: 1}}");
    Line line = {0};
    type(&line, completions[_i][0]);
    line_complete(ctx, &line, guide_names(ctx, script, line_word(ctx, &line)));
    ck_assert_str_eq(text_string(ctx, &line.text), completions[_i][1]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, keys_edit_the_line, 0, COUNT_OF(edits));
    tcase_add_loop_test(tests, names_are_completed, 0, COUNT_OF(completions));
}
