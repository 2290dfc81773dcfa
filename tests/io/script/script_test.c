#include <string.h>

#include "io/print/print.h"
#include "io/script/script.h"
#include "io/script/values.h"
#include "support/test.h"

static const char RC[] = "c = circuit(\"\"\"\nV1 in 0 AC\nR1 in out 1k\nC1 out 0 1u\n\"\"\")\n";

typedef struct {
    Script *script;
    const char *text;
    Text shown;
    size_t most_bytes;
} Session;

static void show(Context *context, void *data, const Value *value) {
    Session *session = data;
    print_value(context, &session->shown, value, FORMAT_TEXT);
    if (context->bytes_held > session->most_bytes) session->most_bytes = context->bytes_held;
}

static void announce(Context *context, void *data, const char *comment, const char *source) {
    text_printf(context, &((Session *)data)->shown, "<%s|%s>", comment, source);
}

static Session *session_new(ScriptOptions options) {
    Session *session = NEW(ctx, Session);
    text_reserve(ctx, &session->shown, 1);
    options.data = session;
    options.show = show;
    session->script = script_new(ctx, &options);
    return session;
}

static void run_text(Context *context, void *data) {
    const Session *session = data;
    script_run(context, session->script, "test.elab", session->text);
}

static const char *run(Session *session, const char *text) {
    session->shown.length = 0;
    script_run(ctx, session->script, "test.elab", text);
    return text_string(ctx, &session->shown);
}

static const char *const programs[][2] = {
    {"x = 2; x^10; y = x", "1024\n"},
    {"print(\"a\", 1/2, [x, [true]])", "a 1/2 [x, [true]]\n"},
    {"x = 1 +\n 2 # three\nprint(x,\n x)", "3 3\n"},
    {"for k in range(3, 1, -1); print(k); end", "3\n2\n1\n"},
    {"for k in range(1, 9)\n if k > 2; break; end\n print(k)\nend", "1\n2\n"},
    {"k = 0; while k < 5; k = k + 2; end; k", "6\n"},
    {"if 1 > 2; 1; else if 2 >= 2 and not false; 2; else; 3; end", "2\n"},
    {"print(true or 1/0 > 0, sqrt(2) < 1.5, pi != 3, 1 <= 0)", "true true true false\n"},
    {"function f(k)\n if k == 0; return 1; end\n return k*f(k - 1)\nend\nf(20)",
     "2432902008176640000\n"},
    {"g(a, b) = a - b; g(b=1, a=5)", "4\n"},
    {"x = 1; function f(); x = 2; return x; end; print(f(), x)", "2 1\n"},
    {"a = [1, 2]; b = a; b[2] = 5; print(a, b, length(b))", "[1, 2] [1, 5] 2\n"},
    {"a = append([], 1); a = append(a, 2); b = append(a, 3); c = append(a, 4); print(a, b, c)",
     "[1, 2] [1, 2, 3] [1, 2, 4]\n"},
    {"r = {a: 1, b: {c: [7]}}; r.b.c[1] = 8; r.d = 2; print(r.a, r.b.c, r[\"d\"], X1.R2)",
     "1 [8] 2 X1.R2\n"},
    {"for key in {p: 1, q: 2}; print(key + \"!\"); end", "p!\nq!\n"},
    {"m = [1, 2; 3, 4]; m[2, 1] = x; print(det(m) == 4 - 2*x, (m^2)[1, 2], m*m^-1 == identity(2))",
     "true 10 true\n"},
    {"print((x + 1)^2 == x^2 + 2*x + 1, (x + 1)^2 == x^2 + 1, x == \"x\")", "true false true\n"},
    {"print(numeric(1/3) == 1/3, numeric(1/3) == 0.334, numeric(x/3, 9) == x/3.001)",
     "true false false\n"},
    {"assert(1/(1/a + 1/b) == a*b/(a + b)); assert(parallel(a, a) = a/2)", ""},
};

START_TEST(programs_show_their_results) {
    ck_assert_str_eq(run(session_new((ScriptOptions){0}), programs[_i][0]), programs[_i][1]);
}

static const char *const mistakes[][2] = {
    {"x = 1\ny = 2 + fator(x)", "test.elab:2:9: unknown function 'fator'; did you mean factor"},
    {"print(1)\nfor k in [1]\n", "test.elab:2:1: this 'for' has no 'end'"},
    {"x = (1 +\n2\ny = 3", "the ')' that line 1 lacks"},
    {"if x = 1; end", "write '=='"},
    {"if 1; end", "expected true or false"},
    {"if x > 0; end", "x has no value"},
    {"[1, 2][3]", "the index 3 is not among 1 to 2"},
    {"{a: 1}.b", "there is no 'b' in a record that has a"},
    {"j = 1", "j is a constant"},
    {"break", "belongs in a loop"},
    {"f(x) = x; f(1, 2)", "f(x) takes 1 argument, not 2"},
    {"f(x) = 1/x\n\nf(0)", "test.elab:3:1: called from here"},
    {"H = 1/s; H(2)", "subs(H, ...)"},
    {"assert(x + x == x, \"doubling\")", "assertion failed: doubling\n  left:  2*x\n  right: x"},
    {"amp = 1; tf(apm, 1, 2)", "apm is not a circuit; did you mean amp"},
    {"assert()", "too few arguments"},
    {"\"a\" + 1", "adds only to strings"},
    {"x = \"open", "not closed"},
    {"[1, 2; 3]", "of one length"},
};

START_TEST(mistakes_are_placed_and_explained) {
    Session *session = session_new((ScriptOptions){0});
    session->text = mistakes[_i][0];
    ck_assert_int_ne(context_try(ctx, run_text, session), ERROR_NONE);
    ck_assert_msg(strstr(ctx->message, mistakes[_i][1]), "%s", ctx->message);
}

START_TEST(a_limit_leaves_the_variables_intact) {
    Session *session = session_new((ScriptOptions){.frees_expressions = true});
    session->text = "kept = a + b; f(k) = 1 + f(k + 1); f(1)";
    assert_fails(run_text, session, ERROR_LIMIT, "limit");
    session->text = "x = []; while true; x = [x]; end";
    assert_fails(run_text, session, ERROR_LIMIT, "limit");
    ck_assert_str_eq(run(session, "kept"), "a + b\n");
}

START_TEST(an_edit_leaves_the_original_whole) {
    Session *session = session_new((ScriptOptions){0});
    run(session, RC);
    run(session, "d = set(c, R1=2k)\n"
                 "assert(d == set(c, {R1: 2k}) and d != c)\n"
                 "assert([c.R1, d.R1] == [1000, 2000])\n"
                 "assert(tf(c, in, out) == 1/(1 + s*R1*C1))\n"
                 "assert(tf(c, V1, i(C1), numeric=true, C1=1m) == s/(1000*s + 1000))\n"
                 "assert(subs(tf(c, V1, v(in, out)), d) == s/(s + 500))\n");
    ck_assert_str_eq(run(session, "print(c.nodes, c.elements)"), "[in, out] [V1, R1, C1]\n");
}

/* Solving says that it has made the transistor linear, so each note stands for one solving. */
START_TEST(a_question_asked_again_is_not_solved_again) {
    Session *session = session_new((ScriptOptions){.frees_expressions = true});
    run(session, "c = circuit(\"V1 b 0 AC\\nQ1 b c 0\\nRc c 0\"); H = tf(c, V1, \"c\")");
    size_t said = strlen(notices());
    ck_assert_uint_gt(said, 0);
    run(session, "f(d) = tf(d, V1, \"c\"); for k in range(1, 3000); assert(f(c) == H); end");
    ck_assert_uint_eq(strlen(notices()), said);
    run(session, "assert(tf(c, V1, b) == 1)");
    ck_assert_uint_gt(strlen(notices()), said);
}

/* Both loops give memory back while an unfinished expression holds a formula of its own. */
START_TEST(a_long_loop_runs_in_steady_memory) {
    Session *session = session_new((ScriptOptions){.frees_expressions = true});
    run(session, RC);
    const char *shown =
        run(session, "function total(count)\n"
                     "  sum = 0\n"
                     "  for k in range(1, count); sum = sum + k*x; end\n"
                     "  return sum\n"
                     "end\n"
                     "for k in range(1, 2000); H = tf(c, V1, out, R1=k); end\n"
                     "(p + q)*total(30000)*H == (p + q)*450015000*x/(1 + 2000*s*C1)");
    ck_assert_str_eq(shown, "true\n");
    ck_assert_uint_lt(session->most_bytes, 12 << 20);
}

static bool count_diagrams(void *data, const char *task, double fraction) {
    *(size_t *)data += string_equal(task, "building the diagram") && fraction == 0;
    return true;
}

START_TEST(a_circuit_is_solved_once) {
    Session *session = session_new((ScriptOptions){.frees_expressions = true});
    size_t diagrams = 0;
    ctx->host.data = &diagrams;
    ctx->host.progress = count_diagrams;
    run(session, RC);
    run(session, "H = tf(c, V1, out)");
    ck_assert_uint_eq(diagrams, 1);
    run(session, "for k in range(1, 30000); junk = k*x; end");
    ck_assert_str_eq(run(session, "tf(c, V1, \"v(R1)\") == 1 - H"), "true\n");
    ck_assert_uint_eq(diagrams, 1);
    ck_assert_ptr_null(ctx->notebook);
}
END_TEST

START_TEST(statements_are_announced_with_their_comments) {
    Session *session = session_new((ScriptOptions){.announce = announce});
    ck_assert_str_eq(run(session, "# Title\n\n# More\nx = 2 # two\nx\n# The end"),
                     "<Title\n\nMore\n|x = 2 # two><|x>2\n<The end\n|>");
}

START_TEST(a_prompt_can_tell_when_to_ask_for_more) {
    static const char *const unfinished[] = {"if true", "f(1,", "x = 1 +",
                                             "c = circuit(\"\"\"\nR1"};
    static const char *const finished[] = {"", "x", "x = )", "end", "if true; 1; end", "\"a", "2x"};
    for (size_t i = 0; i < COUNT_OF(unfinished); i++)
        ck_assert(script_is_unfinished(ctx, unfinished[i]));
    for (size_t i = 0; i < COUNT_OF(finished); i++)
        ck_assert(!script_is_unfinished(ctx, finished[i]));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, programs_show_their_results, 0, COUNT_OF(programs));
    tcase_add_loop_test(tests, mistakes_are_placed_and_explained, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, a_limit_leaves_the_variables_intact);
    tcase_add_test(tests, an_edit_leaves_the_original_whole);
    tcase_add_test(tests, a_question_asked_again_is_not_solved_again);
    tcase_add_test(tests, a_long_loop_runs_in_steady_memory);
    tcase_add_test(tests, a_circuit_is_solved_once);
    tcase_add_test(tests, statements_are_announced_with_their_comments);
    tcase_add_test(tests, a_prompt_can_tell_when_to_ask_for_more);
}
