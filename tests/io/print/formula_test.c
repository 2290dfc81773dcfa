#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cas/base/hash.h"
#include "cas/expr/evaluate.h"
#include "io/print/escape.h"
#include "io/print/name.h"
#include "io/print/numeral.h"
#include "io/print/print.h"
#include "io/print/typeset.h"
#include "support/test.h"

typedef struct {
    const char *given, *wanted;
} Case;

static const Case TEXTS[] = {
    {"1 + s*R1*C1 + s^2*L1*C1", "C1*L1*s^2 + C1*R1*s + 1"},
    {"R10 + R2", "R2 + R10"},
    {"a*b^-1*c^-1", "a/(b*c)"},
    {"-3*a/(2*b^2*sqrt(c))", "-3*a/(2*b^2*sqrt(c))"},
    {"1/(s + 1)", "1/(s + 1)"},
    {"(a + b)/(c + d)^2", "(a + b)/(c + d)^2"},
    {"b - a", "b - a"},
    {"1 - s", "-s + 1"},
    {"2*j - 1", "-1 + 2*j"},
    {"-((a - 2*b)/c)", "(2*b - a)/c"},
    {"-((s - 1)/c)", "-(s - 1)/c"},
    {"-((a + b)/c)", "-(a + b)/c"},
    {"-a - b", "-a - b"},
    {"1 - exp(-a*t)", "1 - exp(-a*t)"},
    {"exp(-t/1000)", "exp(-t/1000)"},
    {"x^(3/2)", "x^(3/2)"},
    {"x^(-n)", "x^(-n)"},
    {"(-1)^n", "(-1)^n"},
    {"(1/3)^n", "(1/3)^n"},
    {"(a^b)^c", "(a^b)^c"},
    {"a^(b^c)", "a^(b^c)"},
    {"delta(t - 1, 2)", "delta(t - 1, 2)"},
    {"0", "0"},
    {"-1", "-1"},
    {"3/8", "3/8"},
    {"4.7k", "4700"},
    {"47/10", "4.7"},
    {"1n", "1e-9"},
    {"22n*s", "2.2e-8*s"},
    {"0.0001", "0.0001"},
    {"100000", "100000"},
    {"5meg", "5e6"},
    {"1/30", "1/30"},
    {"1234567000000", "1234567000000"},
    {"1 + 1e-20", "100000000000000000001/1e20"},
};

START_TEST(text_reads_as_an_engineer_writes) {
    ck_assert_str_eq(printed(formula(TEXTS[_i].given)), TEXTS[_i].wanted);
}

static const Expr *random_formula(Random *random, int depth) {
    static const char *const leaves[] = {"a",  "R2",  "s",  "j",    "pi", "2",
                                         "-3", "4.7", "1n", "-2/7", "3e8"};
    static const char *const exponents[] = {"2", "-1", "-2", "1/2", "-1/2", "2/3", "n", "-n"};
    if (depth == 0) return formula(leaves[random_below(random, COUNT_OF(leaves))]);
    const Expr *a = random_formula(random, depth - 1);
    const Expr *b = random_formula(random, (int)random_below(random, (uint64_t)depth));
    switch (random_below(random, 6)) {
    case 0: return expr_add(ctx, a, b);
    case 1: return expr_subtract(ctx, a, b);
    case 2: return expr_multiply(ctx, a, b);
    case 3: return expr_is(b, 0) ? a : expr_divide(ctx, a, b);
    case 4: return expr_call(ctx, FUNCTION_ATAN, a);
    default:
        if (expr_is(a, 0)) return b;
        return expr_power(ctx, a, formula(exponents[random_below(random, COUNT_OF(exponents))]));
    }
}

static Complex sample(const Expr *e) {
    const Expr *variables[] = {formula("a"), formula("R2"), formula("s"), formula("n")};
    const Complex values[] = {{1.3, 0}, {0.7, 0}, {0.4, 0.9}, {1.1, 0}};
    return evaluator_run(evaluator_new(ctx, e, variables, COUNT_OF(variables)), values);
}

START_TEST(what_is_printed_reads_back) {
    Random random = {7};
    int identical = 0, rounds = 1000;
    for (int i = 0; i < rounds; i++) {
        const Expr *e = random_formula(&random, 4), *back = formula(printed(e));
        identical += back == e;
        if (back == e) continue;
        Complex wanted = sample(e), error = complex_subtract(sample(back), wanted);
        ck_assert_msg(complex_abs(error) <= 1e-9 * complex_abs(wanted), "%s", printed(e));
    }
    ck_assert_int_gt(identical, rounds * 9 / 10);
}

START_TEST(groups_do_not_show) {
    const Expr *sum = expr_group(ctx, formula("b - c")),
               *product = expr_group(ctx, formula("-2*b/c"));
    ck_assert_str_eq(printed(expr_add(ctx, formula("a"), sum)), "a + b - c");
    ck_assert_str_eq(printed(expr_subtract(ctx, formula("a"), sum)), "a - (b - c)");
    ck_assert_str_eq(printed(expr_multiply(ctx, formula("-3*a"), product)), "6*a*b/c");
    ck_assert_str_eq(printed(expr_divide(ctx, formula("a"), product)), "-a*c/(2*b)");
    ck_assert_str_eq(printed(expr_raise(ctx, product, 2)), "(-2*b/c)^2");
}

START_TEST(rounded_numbers_keep_their_digits) {
    Rational third = *formula("1/3")->number, large = *formula("123456789")->number;
    ck_assert_str_eq(printed(expr_rounded(ctx, third, 4)), "0.3333");
    ck_assert_str_eq(printed(expr_rounded(ctx, large, 3)), "1.23e8");
    ck_assert_str_eq(printed(expr_from_double(ctx, -0.5)), "-0.5");
}

START_TEST(depth_is_no_obstacle) {
    const Expr *e = formula("x"), *s = formula("s"), *one = formula("1");
    for (int i = 0; i < 50000; i++) e = expr_add(ctx, expr_multiply(ctx, s, e), one);
    ck_assert_uint_eq(strlen(printed(e)), strlen("s*() + 1") * 50000 - 1);
}

START_TEST(a_description_is_cut_short) {
    const Expr *e = formula("x + 1");
    ck_assert_str_eq(formula_describe(ctx, e), "x + 1");
    ck_assert_str_eq(formula_describe(ctx, formula("exp(-t)*u(t - 1)")), "exp(-t)*u(t - 1)");
    for (int i = 0; i < 200; i++)
        e = expr_add(ctx, expr_call(ctx, FUNCTION_SIN, e), expr_call(ctx, FUNCTION_COS, e));
    const char *description = formula_describe(ctx, e);
    ck_assert_uint_eq(strlen(description), 123);
    ck_assert_str_eq(description + 120, "...");
}

START_TEST(doubles_for_people_and_programs) {
    ck_assert_str_eq(double_to_string(ctx, 159.15494309, DIGITS_FOR_PEOPLE), "159.155");
    ck_assert_str_eq(double_to_string(ctx, -1.5915494e7 / 3, DIGITS_FOR_PEOPLE), "-5.30516e6");
    ck_assert_str_eq(double_to_string(ctx, 3524578, DIGITS_FOR_PEOPLE), "3524578");
    ck_assert_str_eq(double_to_string(ctx, -0.0, DIGITS_FOR_PEOPLE), "0");
    ck_assert_str_eq(double_to_string(ctx, -INFINITY, DIGITS_FOR_PEOPLE), "-inf");
    ck_assert_str_eq(double_to_string(ctx, 0.1, DIGITS_ROUND_TRIP), "0.1");
    ck_assert_str_eq(double_to_string(ctx, 0.1 + 0.2, DIGITS_ROUND_TRIP), "0.30000000000000004");
    Random random = {3};
    for (int i = 0; i < 2000; i++) {
        double mantissa = (double)random_word(&random);
        double x = ldexp(mantissa, (int)random_below(&random, 2000) - 1100);
        ck_assert(strtod(double_to_string(ctx, x, DIGITS_ROUND_TRIP), NULL) == x);
    }
}

START_TEST(engineering_notation) {
    ck_assert_str_eq(double_to_engineering(ctx, 4700, 3, "Ω"), "4.7 kΩ");
    ck_assert_str_eq(double_to_engineering(ctx, -1e-4, 3, "F"), "-100 µF");
    ck_assert_str_eq(double_to_engineering(ctx, 999.96, 3, NULL), "1k");
    ck_assert_str_eq(double_to_engineering(ctx, 0, 3, "V"), "0 V");
    ck_assert_str_eq(double_to_engineering(ctx, 2e-30, 3, "V"), "2e-30 V");
}

static const char *escaped(void (*escape)(Context *, Text *, const char *), const char *string) {
    Text text = {0};
    escape(ctx, &text, string);
    return text_string(ctx, &text);
}

START_TEST(text_stays_text) {
    ck_assert_str_eq(escaped(escape_xml, "</a>&\"\x01\xff"), "&lt;/a&gt;&amp;&quot;\uFFFD\uFFFD");
    ck_assert_str_eq(escaped(escape_json, "</script>\"\\\n\x01"),
                     "\"\\u003c/script>\\\"\\\\\\n\\u0001\"");
    ck_assert_str_eq(escaped(escape_json, "\xc0\x80é\xed\xa0\x80\xe2\x82"),
                     "\"\uFFFDé\uFFFD\uFFFD\uFFFD\"");
    ck_assert_str_eq(escaped(escape_latex, "a_b%Ω中"), "a\\_b\\%\\ensuremath{\\Omega}{[U+4E2D]}");
    ck_assert_str_eq(escaped(escape_comment, "a*/b\n"), "a* /b ");
    ck_assert_str_eq(escaped(escape_csv, "=1+1"), "'=1+1");
    ck_assert_str_eq(escaped(escape_csv, " @a,\"b"), "\"' @a,\"\"b\"");
    ck_assert_str_eq(escaped(escape_csv, "-1.5e-3"), "-1.5e-3");
    ck_assert_str_eq(escaped(escape_csv, "-1+1"), "'-1+1");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, text_reads_as_an_engineer_writes, 0, COUNT_OF(TEXTS));
    tcase_add_test(tests, what_is_printed_reads_back);
    tcase_add_test(tests, groups_do_not_show);
    tcase_add_test(tests, rounded_numbers_keep_their_digits);
    tcase_add_test(tests, depth_is_no_obstacle);
    tcase_add_test(tests, a_description_is_cut_short);
    tcase_add_test(tests, doubles_for_people_and_programs);
    tcase_add_test(tests, engineering_notation);
    tcase_add_test(tests, text_stays_text);
}
