/* Every solver against Bareiss, on random stamps. */
#include "cas/linear/solve.h"

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/linear/count.h"
#include "cas/linear/dense.h"
#include "cas/linear/method.h"
#include "cas/poly/image.h"
#include "support/test.h"

#ifndef ROUNDS
#define ROUNDS 40
#endif

typedef enum { OWN_SYMBOLS, SHARED_SYMBOLS, NUMBERS, RADICALS, FAMILY_COUNT } Family;

typedef struct {
    Random random;
    Family family;
    LinearSystem system;
    int symbols;
} Draw;

static uint32_t below(Draw *draw, size_t bound) {
    return (uint32_t)random_below(&draw->random, bound);
}

#define PICK(draw, choices) ((choices)[below(draw, COUNT_OF(choices))])

static const Expr *draw_weight(Draw *draw) {
    static const char *const own[] = {"1/R%d", "1/R%d", "s*C%d", "1/(s*L%d)", "-G%d"};
    static const char *const shared[] = {"1/a", "s*b",         "1/(a + b)", "-1/a",
                                         "2",   "a/(1 + s/b)", "1"};
    static const char *const numbers[] = {"1/4700", "3*s/10^9", "1/(2*s)", "-1/4700",
                                          "10^30",  "1",        "0"};
    static const char *const radicals[] = {"sqrt(2)", "2", "j",       "-1",
                                           "sqrt(a)", "a", "exp(-s)", "1"};
    if (draw->family == SHARED_SYMBOLS) return formula(PICK(draw, shared));
    if (draw->family == NUMBERS) return formula(PICK(draw, numbers));
    if (draw->family == RADICALS) return formula(PICK(draw, radicals));
    return formula(string_printf(ctx, PICK(draw, own), ++draw->symbols));
}

static Edge draw_edge(Draw *draw, size_t order) {
    const uint32_t plus = below(draw, order + 1);
    return (Edge){plus, (plus + 1 + below(draw, order)) % (uint32_t)(order + 1)};
}

static void add_stamp(LinearSystem *system, Edge row, Edge column, const Expr *weight) {
    LIST_PUSH(ctx, system->stamps, (Stamp){row, column, weight, 0});
}

/* Passive and controlled elements, and some with a branch current. */
static void draw_system(Draw *draw, size_t nodes, size_t elements) {
    LinearSystem *system = &draw->system;
    system->order = nodes;
    for (size_t left = elements; left > 0; left--) {
        const Edge row = draw_edge(draw, nodes);
        const Edge column = below(draw, 3) ? row : draw_edge(draw, nodes);
        if (below(draw, 5)) {
            add_stamp(system, row, column, draw_weight(draw));
            continue;
        }
        const Edge branch = {(uint32_t)++system->order, 0};
        add_stamp(system, row, branch, expr_integer(ctx, 1));
        add_stamp(system, branch, column, expr_integer(ctx, 1));
        if (below(draw, 2)) add_stamp(system, branch, branch, draw_weight(draw));
    }
}

static Vector draw_vector(Draw *draw) {
    Vector vector = {0};
    for (size_t left = below(draw, 4) ? 1 : 2; left > 0; left--) {
        const Edge edge = draw_edge(draw, draw->system.order);
        LIST_PUSH(ctx, vector,
                  (Component){edge, below(draw, 2) ? formula("1") : draw_weight(draw)});
    }
    return vector;
}

static Draw draw_new(Family family, int round) {
    Draw draw = {.random = {(uint64_t)round * FAMILY_COUNT + family}, .family = family};
    const size_t nodes = 1 + below(&draw, 4);
    draw_system(&draw, nodes, nodes + below(&draw, 4));
    return draw;
}

static const Expr *product_with(Vector vector, Matrix x) {
    const Matrix row = matrix_transpose(ctx, matrix_from_vector(ctx, vector, x.rows));
    return matrix_get(matrix_multiply(ctx, row, x), 0, 0);
}

/* NULL where the reference is zero. */
static const Expr *by_bareiss(Matrix a, Question question) {
    Matrix x;
    ck_assert(matrix_solve(ctx, a, matrix_from_vector(ctx, question.drive, a.rows), &x));
    const Expr *output = product_with(question.output, x);
    if (question.reference.count == 0) return output;
    const Expr *reference = product_with(question.reference, x);
    return expr_is_zero(ctx, reference) ? NULL : expr_divide(ctx, output, reference);
}

static const Expr *value_of(Answer answer) {
    return expr_divide(ctx, answer.ratio.numerator, answer.ratio.denominator);
}

static void assert_answer(Answer answer, const Expr *wanted, Form form, const Draw *draw) {
    ck_assert((answer.ratio.numerator == NULL) == (wanted == NULL));
    if (!wanted) return;
    ck_assert(answer.form == form);
    const Expr *value = value_of(answer);
    if (!expr_is_zero(ctx, expr_subtract(ctx, value, wanted)))
        ck_abort_msg("%s is not %s", printed(value), printed(wanted));
    /* Over roots a factorisation need not be unique. */
    if (form == FORM_NESTED || draw->family == RADICALS) return;
    const Ratio normal = expr_ratio(ctx, wanted, form);
    if (normal.numerator != answer.ratio.numerator ||
        normal.denominator != answer.ratio.denominator)
        ck_abort_msg("form %d: (%s)/(%s) is not written (%s)/(%s)", form,
                     printed(answer.ratio.numerator), printed(answer.ratio.denominator),
                     printed(normal.numerator), printed(normal.denominator));
}

static void compare_methods(Draw *draw, Form form) {
    const LinearSystem *system = &draw->system;
    const Matrix a = matrix_from_system(ctx, system);
    const Expr *determinant = matrix_determinant(ctx, a), *wanted[3] = {0};
    Question questions[COUNT_OF(wanted)] = {0};
    for (size_t i = 0; i < COUNT_OF(questions) && !expr_is(determinant, 0); i++) {
        questions[i].drive = i == 1 ? questions[0].drive : draw_vector(draw);
        questions[i].output = draw_vector(draw);
        if (i == 1) questions[i].reference = draw_vector(draw);
        wanted[i] = by_bareiss(a, questions[i]);
    }
    for (Method method = METHOD_CHOSEN; method <= METHOD_ELIMINATION; method++) {
        const Wish wish = {form, false};
        assert_answer(linear_determinant_by(ctx, method, system, wish), determinant, form, draw);
        const Answer *answers =
            linear_solve_by(ctx, method, system, questions, COUNT_OF(questions), wish);
        ck_assert((answers == NULL) == expr_is(determinant, 0));
        for (size_t i = 0; answers && i < COUNT_OF(questions); i++)
            assert_answer(answers[i], wanted[i], form, draw);
    }
}

START_TEST(methods_agree_with_bareiss) {
    for (int round = 0; round < (_i == OWN_SYMBOLS ? 2 * ROUNDS : ROUNDS); round++) {
        Draw draw = draw_new((Family)_i, round);
        compare_methods(&draw, (Form)(round % (FORM_NESTED + 1)));
    }
}
END_TEST

/* Larger systems fall into many blocks. Elimination knows nothing of those. */
START_TEST(blocks_are_the_irreducible_factors) {
    int regular = 0;
    for (int round = 0; round < 4 * ROUNDS; round++) {
        Draw draw = {.random = {(uint64_t)round}, .family = OWN_SYMBOLS};
        draw_system(&draw, 8, 13);
        Question question = {0};
        question.drive = draw_vector(&draw);
        question.output = draw_vector(&draw);
        const Wish wish = {(Form)(round % FORM_NESTED), false}, nested = {FORM_NESTED, false};
        const Answer *other =
            linear_solve_by(ctx, METHOD_ELIMINATION, &draw.system, &question, 1, nested);
        if (!other) continue;
        const Expr *values[] = {value_of(*other),
                                value_of(*linear_solve(ctx, &draw.system, &question, 1, nested))};
        const Image image = expr_image(ctx, values, COUNT_OF(values), 1);
        ck_assert(image.values[0] == image.values[1]);
        assert_answer(*linear_solve(ctx, &draw.system, &question, 1, wish), values[1], wish.form,
                      &draw);
        regular++;
    }
    ck_assert_int_gt(regular, ROUNDS / 2);
}
END_TEST

/* A column is free exactly when the matrix keeps its rank without it. */
static void assert_free_columns(Matrix a, size_t rank, const bool *free_column) {
    for (size_t column = 0; column < a.columns; column++) {
        const Matrix without = matrix_copy(ctx, a);
        for (size_t row = 0; row < a.rows; row++) matrix_set(without, row, column, formula("0"));
        ck_assert(free_column[column + 1] == (matrix_rank(ctx, without) == rank));
    }
}

START_TEST(singularity_agrees_with_bareiss) {
    int singular = 0;
    for (int round = 0; round < ROUNDS; round++) {
        const Draw draw = draw_new((Family)_i, round);
        const Matrix a = matrix_from_system(ctx, &draw.system);
        const size_t rank = matrix_rank(ctx, a);
        const Singularity found = linear_singularity(ctx, &draw.system);
        ck_assert_uint_eq(found.deficiency, a.rows - rank);
        if (found.deficiency == 0) continue;
        assert_free_columns(a, rank, found.free_column);
        assert_free_columns(matrix_transpose(ctx, a), rank, found.tied_row);
        singular++;
    }
    ck_assert_int_gt(singular, 0);
}
END_TEST

static LinearSystem two_by_two(const char *const *cells) {
    const Matrix a = matrix_new(ctx, 2, 2);
    for (size_t k = 0; k < 4; k++) a.cells[k] = formula(cells[k]);
    return matrix_to_system(ctx, a);
}

START_TEST(relations_decide_singularity) {
    static const struct {
        const char *cells[4];
        size_t deficiency;
    } cases[] = {
        {{"La*s", "sqrt(La)*sqrt(Lb)*s", "sqrt(La)*sqrt(Lb)*s", "Lb*s"}, 1},
        {{"La*s", "k*sqrt(La)*sqrt(Lb)*s", "k*sqrt(La)*sqrt(Lb)*s", "Lb*s"}, 0},
        {{"sqrt(2)", "sqrt(6)", "1", "sqrt(3)"}, 1},
        {{"sqrt(2)", "-sqrt(6)", "1", "sqrt(3)"}, 0},
        {{"j", "1", "-1", "j"}, 1},
        {{"j", "1", "1", "j"}, 0},
        {{"exp(-s*td)", "exp(-2*s*td)", "1", "exp(-s*td)"}, 1},
        {{"exp(-s*td)", "1", "1", "exp(-s*td)"}, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const LinearSystem system = two_by_two(cases[i].cells);
        ck_assert_msg(linear_singularity(ctx, &system).deficiency == cases[i].deficiency,
                      "case %zu", i);
        const Answer determinant = linear_determinant(ctx, &system, (Wish){FORM_NESTED, true});
        ck_assert(expr_is(determinant.ratio.numerator, 0) == (cases[i].deficiency > 0));
    }
}
END_TEST

static void assert_counted(DensePoly counts, const Expr *polynomial) {
    ExprList coefficients;
    ck_assert(expr_polynomial_in(ctx, polynomial, expr_s(ctx), &coefficients));
    ck_assert_uint_eq(counts.count, coefficients.count);
    for (size_t k = 0; k < counts.count; k++) {
        const Expr *c = coefficients.items[k];
        ck_assert_int_eq(counts.coefficients[k].small,
                         expr_is(c, 0) ? 0 : expr_terms(ctx, c).count);
    }
}

START_TEST(counts_and_whole_diagrams_agree_with_the_answer) {
    int exact = 0;
    for (int round = 0; round < 2 * ROUNDS; round++) {
        Draw draw = draw_new(OWN_SYMBOLS, round);
        Question question = {0};
        LIST_PUSH(ctx, question.drive,
                  (Component){draw_edge(&draw, draw.system.order), formula("V")});
        LIST_PUSH(ctx, question.output,
                  (Component){draw_edge(&draw, draw.system.order), formula("1")});
        TermCounts counts;
        if (!linear_count_terms(ctx, &draw.system, &question, true, &counts)) continue;
        const Ratio ratio =
            linear_solve(ctx, &draw.system, &question, 1, (Wish){FORM_EXPANDED, false})->ratio;
        const DiagramRatio whole = linear_diagrams(ctx, &draw.system, &question);
        const Expr *above = diagram_to_expr(ctx, &whole.numerator, ratio.denominator);
        const Expr *under = diagram_to_expr(ctx, &whole.denominator, ratio.numerator);
        ck_assert(expr_is_zero(ctx, expr_subtract(ctx, above, under)));
        if (!counts.exact) continue;
        assert_counted(counts.numerator, ratio.numerator);
        assert_counted(counts.denominator, ratio.denominator);
        exact++;
    }
    ck_assert_int_gt(exact, ROUNDS / 2);
}
END_TEST

START_TEST(rounded_weights_give_a_rounded_answer) {
    LinearSystem system = {.order = 1};
    add_stamp(&system, (Edge){1, 0}, (Edge){1, 0}, expr_from_double(ctx, 0.3));
    add_stamp(&system, (Edge){1, 0}, (Edge){1, 0}, formula("s"));
    for (Method method = METHOD_CHOSEN; method <= METHOD_ELIMINATION; method++) {
        const Ratio ratio =
            linear_determinant_by(ctx, method, &system, (Wish){FORM_EXPANDED, false}).ratio;
        ck_assert_str_eq(printed(expr_divide(ctx, ratio.numerator, ratio.denominator)), "s + 0.3");
        ck_assert_uint_gt(ratio.numerator->digits, 0);
    }
}
END_TEST

START_TEST(dense_matrices) {
    const LinearSystem system = two_by_two((const char *[]){"0", "b", "c", "d"});
    const Matrix a = matrix_from_system(ctx, &system);
    Matrix inverse;
    ck_assert_str_eq(printed(matrix_determinant(ctx, a)), "-b*c");
    ck_assert(matrix_invert(ctx, a, &inverse));
    ck_assert_str_eq(printed(matrix_get(inverse, 0, 0)), "-d/(b*c)");
    ck_assert_str_eq(printed(matrix_get(inverse, 1, 0)), "1/b");
    ck_assert(!matrix_invert(ctx, matrix_new(ctx, 2, 2), &inverse));
    ck_assert_uint_eq(matrix_rank(ctx, (Matrix){1, 4, a.cells}), 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, methods_agree_with_bareiss, 0, FAMILY_COUNT);
    tcase_add_loop_test(tests, singularity_agrees_with_bareiss, 0, FAMILY_COUNT);
    tcase_add_test(tests, blocks_are_the_irreducible_factors);
    tcase_add_test(tests, relations_decide_singularity);
    tcase_add_test(tests, counts_and_whole_diagrams_agree_with_the_answer);
    tcase_add_test(tests, rounded_weights_give_a_rounded_answer);
    tcase_add_test(tests, dense_matrices);
}
