#include <math.h>
#include <string.h>

#include "cas/expr/walk.h"
#include "io/print/layout.h"
#include "io/print/print.h"
#include "io/print/typeset.h"
#include "support/test.h"

static const char *shown(const Value *value, Format format) {
    Text text = {0};
    print_value(ctx, &text, value, format);
    return text_string(ctx, &text);
}

#define assert_holds(text, part) ck_assert_msg(strstr(text, part), "no %s in %.2000s", part, text)

static Value *of(const char *text) {
    return value_formula(ctx, formula(text));
}

static Value *ratio(const char *label, const char *numerator, const char *denominator) {
    return value_labelled(value_ratio(ctx, (Ratio){formula(numerator), formula(denominator)}),
                          label);
}

static Value *record(const char *key, const Value *field) {
    Value *value = value_record(ctx);
    value_put(ctx, value, key, field);
    return value;
}

static Value *transfer(void) {
    return ratio("v(3)/v(1)", "C1*R1*s", "C1*L1*s^2 + C1*R1*s + 1");
}

static Value *sweep(void) {
    Value *points = value_list(ctx);
    for (int i = 1; i <= 2; i++) {
        Value *point = record("frequency", value_in_unit(value_number(ctx, pow(100, i)), "Hz"));
        value_put(ctx, point, "re", value_number(ctx, -i / 3.0));
        value_put(ctx, point, "node", value_string(ctx, i == 1 ? "=1+1" : "a,b"));
        value_append(ctx, points, point);
    }
    return record("points", points);
}

static Value *matrix(void) {
    Matrix m = matrix_identity(ctx, 2);
    matrix_set(m, 0, 1, formula("-1/R1"));
    return value_labelled(value_matrix(ctx, m), "A");
}

static size_t longest_line(const char *text) {
    size_t longest = 0;
    for (; *text; text += strcspn(text, "\n") + 1)
        if (strcspn(text, "\n") > longest) longest = strcspn(text, "\n");
    return longest;
}

static const Expr *long_sum(const char *stem, int count) {
    ExprList terms = {0};
    for (int i = 1; i <= count; i++)
        LIST_PUSH(ctx, terms, expr_symbol(ctx, string_printf(ctx, "%s%d", stem, i)));
    return expr_sum(ctx, terms.items, terms.count);
}

static const char *const TRANSFER_IN[] = {
    [FORMAT_TEXT] = "v(3)/v(1) = C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)\n",
    [FORMAT_LATEX] = "\\begin{align*}\n"
                     "  v(3)/v(1) &= \\frac{C_{1} R_{1} s}{C_{1} L_{1} s^{2} + C_{1} R_{1} s + 1}\n"
                     "\\end{align*}\n",
    [FORMAT_JSON] =
        "{\n  \"numerator\": \"C1*R1*s\",\n  \"denominator\": \"C1*L1*s^2 + C1*R1*s + 1\"\n}\n",
    [FORMAT_MATHML] = "<msub><mi>L</mi><mn>1</mn></msub><mo>&#x2062;</mo>"
                      "<msup><mrow><mi>s</mi></mrow><mrow><mn>2</mn></mrow></msup><mo>+</mo>",
    [FORMAT_PYTHON] = "def result(s, C1, L1, R1):\n    return C1*R1*s/(C1*L1*s**2 + C1*R1*s + 1)\n",
    [FORMAT_MATLAB] = "function out = result(s, C1, L1, R1)\n"
                      "    out = C1.*R1.*s./(C1.*L1.*s.^2 + C1.*R1.*s + 1);\nend\n",
    [FORMAT_C] = "double complex result(double complex s, double C1, double L1, double R1) {\n"
                 "    return C1*R1*s/(C1*L1*power(s, 2) + C1*R1*s + 1.0);\n}\n",
};

START_TEST(a_transfer_function_in_every_format) {
    assert_holds(shown(transfer(), (Format)_i), TRANSFER_IN[_i]);
}

START_TEST(steps_and_rounding_show_in_every_format) {
    static const char *const marks[] = {"H ≈ ",    "\\approx", "\"rounded\": true", "≈", "rounded",
                                        "rounded", "rounded"};
    Value *value =
        value_labelled(value_formula(ctx, expr_rounded(ctx, *formula("2/3")->number, 3)), "H");
    LIST_PUSH(ctx, value->steps, (Step){"Divide by three", formula("a/3")});
    const char *text = shown(value, (Format)_i);
    assert_holds(text, "0.667");
    assert_holds(text, marks[_i]);
    assert_holds(text, "Divide by three");
}

START_TEST(ratios_have_no_needless_parts) {
    ck_assert_str_eq(shown(ratio(NULL, "a + b", "1"), FORMAT_TEXT), "a + b\n");
    ck_assert_str_eq(shown(ratio(NULL, "-1", "2*a"), FORMAT_TEXT), "-1/(2*a)\n");
    ck_assert_str_eq(shown(ratio(NULL, "a + b", "s^2"), FORMAT_TEXT), "(a + b)/s^2\n");
}

START_TEST(json_splices_only_the_field_called_ratio) {
    Value *value = record("ratio", ratio(NULL, "a", "b"));
    value_put(ctx, value, "gain", ratio(NULL, "a", "b"));
    value_put(ctx, value, "pole", value_complex(ctx, (Complex){-0.5, INFINITY}));
    ck_assert_str_eq(shown(value, FORMAT_JSON),
                     "{\n  \"numerator\": \"a\",\n  \"denominator\": \"b\",\n  \"gain\": \"a/b\",\n"
                     "  \"pole\": {\"re\": -0.5, \"im\": null}\n}\n");
}

START_TEST(a_shared_denominator_is_printed_once) {
    const char *denominator = "C*L*s^2 + C*R*s + 1";
    Value *nodes = record("1", ratio("v(1)", "D", denominator));
    value_put(ctx, nodes, "2", ratio("v(2)", "s", denominator));
    value_put(ctx, nodes, "3", ratio("v(3)", "-1", denominator));
    ck_assert_str_eq(shown(record("nodes", nodes), FORMAT_TEXT),
                     "den = C*L*s^2 + C*R*s + 1\nv(1) = D/den\nv(2) = s/den\nv(3) = -1/den\n");
}

START_TEST(a_group_used_twice_gets_a_free_name) {
    const Expr *group = expr_group(ctx, formula("x_1 + b"));
    Value *value = value_formula(ctx, expr_replace(ctx, formula("g*c + g^2"), formula("g"), group));
    ck_assert_str_eq(shown(value, FORMAT_TEXT), "w1 = b + x_1\nc*w1 + w1^2\n");
    assert_holds(shown(value, FORMAT_JSON), "\"let\": [\n    [\"w1\", \"b + x_1\"]\n  ]");
}

/* Reads lines "name = formula", and last a formula alone. */
static const Expr *read_lines(const char *text, Substitution values) {
    for (;;) {
        const char *line = string_slice(ctx, text, strcspn(text, "\n")),
                   *equals = strchr(line, '=');
        const Expr *e = expr_substitute(ctx, formula(equals ? equals + 1 : line), &values);
        if (!equals) return e;
        substitution_put(ctx, &values, formula(string_slice(ctx, line, (size_t)(equals - line))),
                         e);
        text += strlen(line) + 1;
    }
}

START_TEST(an_exponential_tree_stays_short_and_right) {
    const Expr *before = formula("1"), *e = formula("a + b");
    for (int i = 0; i < 150; i++) {
        const Expr *next = expr_add(ctx, expr_multiply(ctx, formula("a"), e),
                                    expr_multiply(ctx, formula("b"), before));
        before = e;
        e = next;
    }
    const char *text = shown(value_formula(ctx, e), FORMAT_TEXT);
    ck_assert_uint_lt(strlen(text), 5000);
    Substitution values = {0};
    substitution_put(ctx, &values, formula("a"), formula("3"));
    substitution_put(ctx, &values, formula("b"), formula("-5/7"));
    const Expr *wanted = expr_substitute(ctx, e, &values);
    ck_assert_ptr_eq(read_lines(text, values), wanted);
}

START_TEST(deep_nesting_is_cut_into_short_lines) {
    const Expr *e = formula("x"), *s = formula("s"), *one = formula("1");
    for (int i = 0; i < 20000; i++) e = expr_add(ctx, expr_multiply(ctx, s, e), one);
    ck_assert_uint_lt(longest_line(shown(value_formula(ctx, e), FORMAT_TEXT)), 130);
}

START_TEST(a_long_sum_needs_little_memory) {
    enum { TERMS = 20000, BYTES_PER_TERM = 500 };
    const Value *value = value_formula(ctx, long_sum("R", TERMS));
    ctx->limits.memory = ctx->bytes_held + (size_t)TERMS * BYTES_PER_TERM;
    assert_holds(shown(value, FORMAT_TEXT), " + R19999 + R20000\n");
}

START_TEST(tables_are_aligned) {
    ck_assert_str_eq(shown(sweep(), FORMAT_TEXT), "points:\n"
                                                  "  frequency (Hz)         re  node\n"
                                                  "             100  -0.333333  =1+1\n"
                                                  "           10000  -0.666667  a,b\n");
    ck_assert_str_eq(shown(matrix(), FORMAT_TEXT), "A = [[1, -1/R1],\n     [0, 1]]\n");
}

START_TEST(records_read_well) {
    Value *root = value_complex(ctx, (Complex){sqrt(2), 0}), *roots = value_list(ctx),
          *viewed = of("a");
    root->formula = formula("sqrt(2)");
    value_append(ctx, roots, root);
    value_append(ctx, roots, value_complex(ctx, (Complex){-1, -2}));
    viewed->view = value_string(ctx, "stable");
    Value *value = record("poles", roots);
    value_put(ctx, value, "zeros", value_list(ctx));
    value_put(ctx, value, "verdict", viewed);
    value_put(ctx, value, "Q1", record("vce", value_in_unit(of("10/3"), "V")));
    value_put(ctx, value, "corner", value_in_unit(value_number(ctx, 1000 / 3.0), "Hz"));
    ck_assert_str_eq(shown(value, FORMAT_TEXT),
                     "poles = sqrt(2) ≈ 1.41421, -1 - 2*j\nzeros: none\nverdict: stable\n"
                     "Q1:\n  vce = 10/3 ≈ 3.33333 V\ncorner ≈ 333.333 Hz\n");
}

static void print_as_csv(Context *context, void *value) {
    (void)context;
    shown(value, FORMAT_CSV);
}

START_TEST(csv_holds_nothing_that_runs) {
    ck_assert_str_eq(shown(sweep(), FORMAT_CSV),
                     "frequency,re,node\n100,-0.33333333333333331,'=1+1\n"
                     "10000,-0.66666666666666663,\"a,b\"\n");
    ck_assert_str_eq(shown(matrix(), FORMAT_CSV), "1,(-1/R1)\n0,1\n");
    ck_assert_str_eq(shown(record("nodes", record("a", of("-4.7"))), FORMAT_CSV),
                     "name,value\nnodes.a,-4.7\n");
    assert_fails(print_as_csv, transfer(), ERROR_USAGE, "CSV is for tables");
}

START_TEST(latex_names) {
    static const char *const cases[][2] = {
        {"R_pi_Q1", "R_{\\pi,Q1}"},   {"Vin", "V_{in}"},
        {"omega0", "\\omega_{0}"},    {"X1.R2", "R_{2,X1}"},
        {"R_a%", "R_{\\text{a\\%}}"}, {"gain", "\\mathinner{\\mathit{gain}}"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_str_eq(name_to_latex(ctx, cases[i][0]), cases[i][1]);
    ck_assert_str_eq(formula_to_latex(ctx, formula("R1 - R_1")), "R_{1} - \\text{R\\_1}");
}

START_TEST(latex_formulas) {
    ck_assert_str_eq(formula_to_latex(ctx, formula("(a + 1/b)^2*exp(-t/(R*C))")),
                     "\\left(a + \\frac{1}{b}\\right)^{2} \\mathrm{e}^{-t/(C R)}");
    ck_assert_str_eq(formula_to_latex(ctx, formula("4.7n*2^n")), "4.7 \\cdot 10^{-9} \\cdot 2^{n}");
    ck_assert_str_eq(formula_to_latex(ctx, formula("delta(t, 2)")), "\\delta^{(2)}(t)");
    ck_assert_ptr_null(formula_to_latex(ctx, long_sum("R", 1000)));
}

START_TEST(a_long_fraction_is_broken_over_lines) {
    const char *text =
        shown(value_ratio(ctx, (Ratio){long_sum("R", 40), long_sum("C", 40)}), FORMAT_LATEX);
    assert_holds(text, "N &= R_{1} + R_{2}");
    assert_holds(text, " \\\\\n  &\\qquad + C_");
    assert_holds(text, "&\\frac{N}{D}");
    ck_assert_uint_lt(longest_line(text), 120);
}

START_TEST(html_keeps_names_as_text) {
    Text text = {0};
    print_html(ctx, &text, record("</script>", value_formula(ctx, expr_symbol(ctx, "a<b"))));
    assert_holds(text_string(ctx, &text), "<mtext>&lt;/script&gt;</mtext><mo>=</mo>");
    ck_assert_ptr_null(strstr(text.bytes, "a<b"));
    print_html(ctx, &text, value_formula(ctx, long_sum("R", 11000)));
    assert_holds(text_string(ctx, &text), "too long to typeset");
}

START_TEST(code_has_safe_and_distinct_names) {
    Value *value = of("lambda + lambda_ + I*end + X1.R2 + X1_R2");
    assert_holds(shown(value, FORMAT_PYTHON), "(end, I, lambda_2, lambda_, X1_R2_2, X1_R2)");
    assert_holds(shown(value, FORMAT_MATLAB), "end_.*I");
    assert_holds(shown(value, FORMAT_C), "/* I_ stands for I. */");
}

static void print_as_c(Context *context, void *value) {
    (void)context;
    shown(value, FORMAT_C);
}

START_TEST(code_has_only_numbers_that_fit) {
    assert_holds(shown(of("2/3 + x*12345678901234567890123"), FORMAT_C),
                 "12345678901234567890123.0*x + 2.0/3.0");
    assert_holds(shown(of("(3^700 + 1)/(3^700*2 + 1)"), FORMAT_C), "return 0.5;");
    assert_fails(print_as_c, of("x*10^400"), ERROR_USAGE, "1e400");
}

START_TEST(code_does_not_overflow_before_a_delayed_step) {
    assert_holds(shown(of("(1 - exp(1000 - 1000*t))*u(t - 1)"), FORMAT_PYTHON),
                 "return (1 - exp((1000 - 1000*t)*u(t - 1)))*u(t - 1)\n");
}

START_TEST(code_brackets_long_chains) {
    const char *text = shown(value_formula(ctx, long_sum("R", 2501)), FORMAT_PYTHON);
    assert_holds(text, "return (((R1 + R2");
    assert_holds(text, "R2500))\n            + ((R2501)))\n");
}

static const char *laid_out(const Value *value, size_t width) {
    Text text = {0};
    print_layout(ctx, &text, value, width);
    return text_string(ctx, &text);
}

START_TEST(two_dimensions_where_they_fit) {
    ck_assert_str_eq(laid_out(transfer(), 35), "                    C1*R1*s\n"
                                               "v(3)/v(1) = ───────────────────────\n"
                                               "            C1*L1*s^2 + C1*R1*s + 1\n");
    ck_assert_str_eq(laid_out(transfer(), 34), TRANSFER_IN[FORMAT_TEXT]);
    ck_assert_str_eq(laid_out(of("a*(b + 1/c)"), 80), "  ⎛    1⎞\na*⎜b + ─⎟\n  ⎝    c⎠\n");
    ck_assert_str_eq(laid_out(matrix(), 80), "    ⎡      1  ⎤\n"
                                             "    ⎢ 1  - ── ⎥\n"
                                             "A = ⎢      R1 ⎥\n"
                                             "    ⎢         ⎥\n"
                                             "    ⎣ 0   1   ⎦\n");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_transfer_function_in_every_format, 0, COUNT_OF(TRANSFER_IN));
    tcase_add_loop_test(tests, steps_and_rounding_show_in_every_format, 0, COUNT_OF(TRANSFER_IN));
    tcase_add_test(tests, ratios_have_no_needless_parts);
    tcase_add_test(tests, json_splices_only_the_field_called_ratio);
    tcase_add_test(tests, a_shared_denominator_is_printed_once);
    tcase_add_test(tests, a_group_used_twice_gets_a_free_name);
    tcase_add_test(tests, an_exponential_tree_stays_short_and_right);
    tcase_add_test(tests, deep_nesting_is_cut_into_short_lines);
    tcase_add_test(tests, a_long_sum_needs_little_memory);
    tcase_add_test(tests, tables_are_aligned);
    tcase_add_test(tests, records_read_well);
    tcase_add_test(tests, csv_holds_nothing_that_runs);
    tcase_add_test(tests, latex_names);
    tcase_add_test(tests, latex_formulas);
    tcase_add_test(tests, a_long_fraction_is_broken_over_lines);
    tcase_add_test(tests, html_keeps_names_as_text);
    tcase_add_test(tests, code_has_safe_and_distinct_names);
    tcase_add_test(tests, code_has_only_numbers_that_fit);
    tcase_add_test(tests, code_does_not_overflow_before_a_delayed_step);
    tcase_add_test(tests, code_brackets_long_chains);
    tcase_add_test(tests, two_dimensions_where_they_fit);
}
