#include <string.h>

#include "cas/base/hash.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "io/read/formula.h"
#include "support/test.h"

typedef struct {
    NumberDialect dialect;
    const char *text, *meaning;
} NumberCase;

static const NumberCase numbers[] = {
    {NUMBERS_NATIVE, "4.7k", "4700"},
    {NUMBERS_NATIVE, "4k7", "4700"},
    {NUMBERS_NATIVE, "2R5", "5/2"},
    {NUMBERS_NATIVE, "470R", "470"},
    {NUMBERS_NATIVE, ".5", "1/2"},
    {NUMBERS_NATIVE, "1.E-3", "1/1000"},
    {NUMBERS_NATIVE, "1e3k", "1000000"},
    {NUMBERS_NATIVE, "2MEG", "2000000"},
    {NUMBERS_NATIVE, "2MHz", "2000000"},
    {NUMBERS_NATIVE, "5mH", "1/200"},
    {NUMBERS_NATIVE, "1µF", "1/1000000"},
    {NUMBERS_NATIVE, "1μ", "1/1000000"},
    {NUMBERS_NATIVE, "50Ω", "50"},
    {NUMBERS_NATIVE, "−3V", "-3"},
    {NUMBERS_NATIVE, "1t", "1000000000000"},
    {NUMBERS_NATIVE, "2farad", "2"},
    {NUMBERS_NATIVE, "1f", "1/1000000000000000"},
    {NUMBERS_SPICE, "1M", "1/1000"},
    {NUMBERS_SPICE, "1F", "1/1000000000000000"},
    {NUMBERS_SPICE, "1000mil", "127/5000"},
    {NUMBERS_SPICE, "1Megohm", "1000000"},
    {NUMBERS_SPICE, "1000R", "1000"},
    {NUMBERS_SPICE, "1d3", "1000"},
    {NUMBERS_SPICE, "10whatever", "10"},
    {NUMBERS_SPICE, "+2A", "2"},
    {NUMBERS_LCAPY, "1M", "1000000"},
    {NUMBERS_LCAPY, "1m", "1/1000"},
    {NUMBERS_LCAPY, "2F", "2"},
};

START_TEST(numbers_are_read_exactly) {
    NumberCase c = numbers[_i];
    NumberReading reading = number_read(ctx, c.text, strlen(c.text), c.dialect);
    ck_assert_pstr_eq(reading.fault, NULL);
    ck_assert_uint_eq(reading.length, strlen(c.text));
    ck_assert_str_eq(rational_to_string(ctx, reading.value), c.meaning);
}

START_TEST(doubtful_spice_numbers_are_flagged) {
    ck_assert(number_read(ctx, "1M", 2, NUMBERS_SPICE).capital_m);
    ck_assert(!number_read(ctx, "1MEG", 4, NUMBERS_SPICE).capital_m);
    ck_assert(number_read(ctx, "2x", 2, NUMBERS_SPICE).odd_unit);
    ck_assert(!number_read(ctx, "2kOhm", 5, NUMBERS_SPICE).odd_unit);
    ck_assert_uint_eq(number_read(ctx, "2*R", 3, NUMBERS_SPICE).length, 0);
    ck_assert_str_eq(rational_to_string(ctx, number_read(ctx, "12k", 2, NUMBERS_SPICE).value),
                     "12");
}

static const char *const synonyms[][2] = {
    {"-x^2", "-(x^2)"},
    {"2^3^2", "512"},
    {"2**-1", "1/2"},
    {"a/b*c", "(a*c)/b"},
    {"a/b/c", "a/(b*c)"},
    {"a - b - c", "a - (b + c) + 0"},
    {"a*-b", "-(a*b)"},
    {"{a + b}*2", "2*(a + b)"},
    {"3 + 4j", "3 + 4*j"},
    {"2·π−1", "2*pi - 1"},
    {"ln(x)", "log(x)"},
    {"1.5e-9*s", "3*s/2000000000"},
    {"delta(t, 0)", "delta(t)"},
    {"+ +a", "a"},
    {"≈ 1.5e3*x", "1500*x"},
    {"2ms*x", "x/500"},
};

/* The value at one point, so that two ways of writing a formula can be compared. */
static Complex sample(const Expr *e) {
    ExprList symbols = expr_symbols(ctx, e);
    Complex *values = NEW_ARRAY(ctx, Complex, symbols.count);
    for (size_t i = 0; i < symbols.count; i++)
        values[i].re = 0.5 + (double)(hash_string(symbols.items[i]->name, false) % 1000) / 997;
    return evaluator_run(evaluator_new(ctx, e, symbols.items, symbols.count), values);
}

static void assert_same_value(const Expr *a, const Expr *b) {
    Complex x = sample(a), y = sample(b);
    ck_assert_msg(complex_abs(complex_subtract(x, y)) <= 1e-9 * complex_abs(x), "%s is not %s",
                  printed(a), printed(b));
}

START_TEST(operators_bind_as_in_mathematics) {
    assert_same_value(formula(synonyms[_i][0]), formula(synonyms[_i][1]));
}

START_TEST(names_may_hold_dots_and_foreign_letters) {
    static const char *const names[] = {"X1.R2", "ω_0", "Rвх", "E", "I", "_a1", "V§U1"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ck_assert_ptr_eq(formula(names[i]), expr_symbol(ctx, names[i]));
}

static const struct {
    const char *text, *cause;
    uint32_t offset;
} mistakes[] = {
    {"2x", "2*x", 0},
    {"1 + 2s", "2*s", 4},
    {"2pi", "2*pi", 0},
    {"exp(-2t)", "2*t", 5},
    {"2R", "2*R", 0},
    {"1 + 2R1", "2*R1", 4},
    {"1M", "1meg for mega or 1m for milli", 0},
    {"1F", "1 for farads or 1f for femto", 0},
    {"4,7k", "decimal comma", 0},
    {"x + 4,7", "decimal comma", 5},
    {"2 x", "needs its '*'", 2},
    {"2(a + b)", "needs its '*'", 1},
    {"1.2.3", "expected an operator", 3},
    {"(a + b", "expected ')'", 6},
    {"a +", "found the end", 3},
    {"", "found the end", 0},
    {"x²", "unexpected character '²'", 1},
    {"a\xff", "not UTF-8", 1},
    {"1 + sqr(x)", "did you mean sqrt", 4},
    {"s(s + 1)", "s*(...)", 0},
    {"sin(a, b)", "takes 1 argument", 0},
    {"delta(t, -1)", "whole number", 0},
    {"x + 1/0", "zero", 6},
    {"a = b", "equation", 0},
    {"a < b", "cannot hold '<'", 0},
    {"1e999999999999999999999", "limit", 0},
    {"1 + 9^9^9^9", "limit", 6},
};

START_TEST(mistakes_are_placed_and_explained) {
    FormulaFault fault;
    ck_assert_ptr_null(formula_try(ctx, mistakes[_i].text, &(FormulaOptions){0}, &fault));
    ck_assert_msg(strstr(fault.cause, mistakes[_i].cause), "%s: %s", mistakes[_i].text,
                  fault.cause);
    ck_assert_uint_eq(fault.span.offset, mistakes[_i].offset);
}

START_TEST(the_caret_counts_characters) {
    ck_assert_str_eq(caret_message(ctx, "f", 7, "a\nωω + bad\nc", (Span){9, 3}, "why"),
                     "f:8:6: why\n    ωω + bad\n         ^~~");
}

static const char *repeated(const char *before, size_t count, const char *middle,
                            const char *after) {
    Text text = {0};
    for (size_t i = 0; i < count; i++) text_add(ctx, &text, before);
    text_add(ctx, &text, middle);
    for (size_t i = 0; i < count; i++) text_add(ctx, &text, after);
    return text_string(ctx, &text);
}

START_TEST(nesting_is_limited) {
    static const char *const wrappers[][2] = {
        {"(", ")"}, {"-", ""}, {"x^", ""}, {"sin(", ")"}, {"x=", ""}};
    for (size_t i = 0; i < COUNT_OF(wrappers); i++) {
        FormulaFault fault;
        const char *text = repeated(wrappers[i][0], 100000, "x", wrappers[i][1]);
        ck_assert_ptr_null(formula_try(ctx, text, &(FormulaOptions){0}, &fault));
        ck_assert_int_eq(fault.kind, ERROR_LIMIT);
    }
    ck_assert_ptr_eq(formula(repeated("(", 400, "x", ")")), formula("x"));
}

START_TEST(long_sums_and_numbers_are_read) {
    ck_assert_ptr_eq(formula(repeated("a*b + ", 50000, "a*b", "")), formula("50001*a*b"));
    ck_assert_ptr_eq(formula(repeated("9", 100000, " + 1", "")), formula("10^100000"));
}

static const Expr *resolve_name(Context *context, void *data, const char *name) {
    return string_equal(name, data) ? expr_integer(context, 7) : NULL;
}

static const Expr *resolve_call(Context *context, void *data, const FormulaCall *call) {
    (void)data;
    if (string_equal(call->name, "?")) return formula_argument(context, call, 1);
    if (!string_equal(call->name, "V")) return NULL;
    return expr_symbol(context, formula_argument_text(context, call, call->count - 1));
}

START_TEST(hooks_resolve_names_calls_and_probes) {
    FormulaOptions options = {NUMBERS_SPICE, true, "pi", resolve_name, resolve_call};
    ck_assert_ptr_eq(formula_read_with(ctx, "'SQRT(pi + 2)*1K'", &options), formula("3000"));
    ck_assert_ptr_eq(formula_read_with(ctx, "V(in+, Net-(C1-Pad1))", &options),
                     expr_symbol(ctx, "Net-(C1-Pad1)"));
    ck_assert_ptr_eq(formula_read_with(ctx, "a > 1 && !b ? 2 : 1/0", &options), formula("2"));
    ck_assert_ptr_eq(formula_read_equation(ctx, "x = pi", &options), formula("x - 7"));
    FormulaFault fault;
    ck_assert_ptr_null(formula_try(ctx, "2^3^2", &options, &fault));
    ck_assert_ptr_eq(formula_read_with(ctx, "2^(1^2) + 3^2", &options), formula("11"));
}

static const Expr *random_leaf(Random *random) {
    static const char *const leaves[] = {"R1", "R10", "s", "t", "X1.C2", "ω", "pi", "j", "E"};
    if (random_below(random, 3)) return formula(leaves[random_below(random, COUNT_OF(leaves))]);
    int64_t numerator = (int64_t)random_below(random, 9) * 2 - 9;
    return expr_fraction(ctx, numerator, random_below(random, 2) ? 1 : 4000);
}

static const Expr *random_formula(Random *random, unsigned depth) {
    if (!depth) return random_leaf(random);
    const Expr *a = random_formula(random, depth - 1);
    const Expr *b = random_formula(random, (unsigned)random_below(random, depth));
    if (!a->has_symbol) a = expr_add(ctx, a, expr_symbol(ctx, "x"));
    switch (random_below(random, 9)) {
    case 0: return expr_add(ctx, a, b);
    case 1: return expr_subtract(ctx, b, a);
    case 2: return expr_multiply(ctx, a, b);
    case 3: return expr_divide(ctx, b, a);
    case 4: return expr_raise(ctx, a, (int64_t)random_below(random, 6) - 3);
    case 5:
        return expr_power(ctx, a, expr_fraction(ctx, (int64_t)random_below(random, 4) * 2 - 3, 2));
    case 6: return expr_power(ctx, a, random_leaf(random));
    case 7:
        return expr_add(ctx, b, expr_delta(ctx, expr_t(ctx), (unsigned)random_below(random, 3)));
    default: return expr_call(ctx, random_below(random, 2) ? FUNCTION_SIN : FUNCTION_ATAN, a);
    }
}

/* The printer may move a sign, so what comes back need only have the same value. */
START_TEST(what_is_printed_reads_back) {
    Random random = {2024};
    size_t identical = 0, trials = 1500;
    for (size_t i = 0; i < trials; i++) {
        const Expr *e = random_formula(&random, 1 + (unsigned)(i % 4));
        const Expr *back = formula(printed(e));
        if (back == e)
            identical++;
        else
            assert_same_value(e, back);
    }
    ck_assert_uint_gt(identical, trials / 2);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, numbers_are_read_exactly, 0, COUNT_OF(numbers));
    tcase_add_test(tests, doubtful_spice_numbers_are_flagged);
    tcase_add_loop_test(tests, operators_bind_as_in_mathematics, 0, COUNT_OF(synonyms));
    tcase_add_test(tests, names_may_hold_dots_and_foreign_letters);
    tcase_add_loop_test(tests, mistakes_are_placed_and_explained, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, the_caret_counts_characters);
    tcase_add_test(tests, nesting_is_limited);
    tcase_add_test(tests, long_sums_and_numbers_are_read);
    tcase_add_test(tests, hooks_resolve_names_calls_and_probes);
    tcase_add_test(tests, what_is_printed_reads_back);
}
