/* Systems too large for Bareiss: their forms, their sizes, and their values modulo a prime. */
#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/store.h"
#include "cas/expr/walk.h"
#include "cas/linear/count.h"
#include "cas/linear/elimination/lift.h"
#include "cas/linear/method.h"
#include "cas/linear/notebook.h"
#include "cas/linear/stream/terms.h"
#include "cas/poly/image.h"
#include "support/test.h"

/* Node 1 is held at 1 volt by the unknown 2. Other nodes are numbered from 3. */
typedef struct {
    LinearSystem system;
    Question question;
    int elements;
} Bench;

enum { INPUT = 1, SOURCE = 2 };

static const Wish by_default = {FORM_FACTORED, true};

/* `weight` is a formula in which %d is the number of the element. */
static void connect(Bench *bench, uint32_t a, uint32_t b, const char *weight) {
    const Expr *value = formula(string_printf(ctx, weight, ++bench->elements));
    LIST_PUSH(ctx, bench->system.stamps, (Stamp){{a, b}, {a, b}, value, 0});
}

static uint32_t new_node(Bench *bench) {
    return (uint32_t)++bench->system.order;
}

static Bench bench_new(void) {
    Bench bench = {.system.order = SOURCE};
    LIST_PUSH(ctx, bench.system.stamps, (Stamp){{INPUT, 0}, {SOURCE, 0}, formula("1"), 0});
    LIST_PUSH(ctx, bench.system.stamps, (Stamp){{SOURCE, 0}, {INPUT, 0}, formula("1"), 0});
    LIST_PUSH(ctx, bench.question.drive, (Component){{SOURCE, 0}, formula("1")});
    return bench;
}

static void probe(Bench *bench, uint32_t node) {
    bench->question.output = (Vector){0};
    LIST_PUSH(ctx, bench->question.output, (Component){{node, 0}, formula("1")});
}

static void add_ladder(Bench *bench, int sections, const char *series, const char *shunt) {
    for (uint32_t at = INPUT; sections-- > 0; at = (uint32_t)bench->system.order) {
        const uint32_t next = new_node(bench);
        connect(bench, at, next, series);
        connect(bench, next, 0, shunt);
        probe(bench, next);
    }
}

static void add_grid(Bench *bench, uint32_t side, const char *weight, const char *load) {
    const uint32_t first = (uint32_t)bench->system.order + 1;
    connect(bench, INPUT, first, weight);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            const uint32_t node = new_node(bench);
            if (column > 0) connect(bench, node - 1, node, weight);
            if (row > 0) connect(bench, node - side, node, weight);
        }
    }
    connect(bench, first + side * side - 1, 0, load);
    probe(bench, first + side * side - 1);
}

static Answer solve(const Bench *bench, Method method, Wish wish) {
    return *linear_solve_by(ctx, method, &bench->system, &bench->question, 1, wish);
}

static const Expr *value_of(Answer answer) {
    return expr_divide(ctx, answer.ratio.numerator, answer.ratio.denominator);
}

static void assert_as_eliminated(const Bench *bench, Answer answer) {
    const Answer other = solve(bench, METHOD_ELIMINATION, (Wish){FORM_NESTED, false});
    const Image image = expr_image(ctx, (const Expr *[]){value_of(answer), value_of(other)}, 2, 1);
    ck_assert(image.values[0] != 0 && image.values[0] == image.values[1]);
}

static size_t size_of(const Expr *e) {
    const Walk walk = expr_walk(ctx, &e, 1);
    size_t size = 0;
    for (size_t i = 0; i < walk.nodes.count; i++) size += walk.nodes.items[i]->count;
    return size;
}

START_TEST(a_long_ladder_is_nested_and_of_linear_size) {
    Bench bench = bench_new();
    add_ladder(&bench, 3000, "1/R%d", "s*C%d");
    const Answer answer = solve(&bench, METHOD_CHOSEN, by_default);
    ck_assert(answer.form == FORM_NESTED && expr_is(answer.ratio.numerator, 1));
    ck_assert_uint_lt(size_of(value_of(answer)), (size_t)20 * 3000);
    assert_as_eliminated(&bench, answer);
}
END_TEST

START_TEST(grids_agree_across_methods) {
    static const char *const weights[][2] = {{"1/R%d", "s*C%d"},
                                             {"1/%d", "1/50"},
                                             {"1/%d", "s/10^9 + 1/RL"},
                                             {"1/R", "s*C"},
                                             {"1/10^9", "3/10^9"}};
    Bench bench = bench_new();
    add_grid(&bench, 5, weights[_i][0], weights[_i][1]);
    const Answer answer = solve(&bench, METHOD_CHOSEN, by_default);
    ck_assert(answer.form == (_i == 0 ? FORM_NESTED : FORM_FACTORED));
    assert_as_eliminated(&bench, answer);
    if (_i > 0)
        ck_assert_ptr_eq(value_of(answer), value_of(solve(&bench, METHOD_DIAGRAM, by_default)));
}
END_TEST

START_TEST(lifting_finds_short_fractions_and_no_wrong_ones) {
    Bench bench = bench_new();
    add_ladder(&bench, 1000, "1/%d", "0");
    connect(&bench, (uint32_t)bench.system.order, 0, "1/7");
    ModularLu lu = lu_new(ctx, &bench.system, 1);
    const Expr *const *x = lift_solution(ctx, &bench.system, &lu, bench.question.drive, 2);
    ck_assert_ptr_eq(x[bench.system.order], formula("7/(7 + 1000^2)"));

    bench = bench_new();
    add_ladder(&bench, 60, "1/%d", "1/%d");
    lu = lu_new(ctx, &bench.system, 1);
    ck_assert_ptr_null(lift_solution(ctx, &bench.system, &lu, bench.question.drive, 4));
    x = lift_solution(ctx, &bench.system, &lu, bench.question.drive, 100);
    ck_assert_ptr_eq(x[bench.system.order], value_of(solve(&bench, METHOD_DIAGRAM, by_default)));
}
END_TEST

START_TEST(a_mixed_answer_is_nested_only_when_long) {
    Bench bench = bench_new();
    add_ladder(&bench, _i ? 30 : 6, "1/%d", "s*C%d");
    const Answer answer = solve(&bench, METHOD_CHOSEN, by_default);
    ck_assert(answer.form == (_i ? FORM_NESTED : FORM_FACTORED));
    assert_as_eliminated(&bench, answer);
}
END_TEST

START_TEST(what_has_no_effect_cancels_however_wide) {
    Bench bench = bench_new();
    add_ladder(&bench, 1, "1/R%d", "s*C%d");
    const Question question = bench.question;
    add_grid(&bench, 20, "1/R%d", "1/R%d");
    bench.question = question;
    ck_assert_str_eq(printed(value_of(solve(&bench, METHOD_CHOSEN, by_default))),
                     "1/(C2*R1*s + 1)");
}
END_TEST

static void expand(Context *context, void *bench) {
    (void)context;
    solve(bench, METHOD_CHOSEN, (Wish){FORM_EXPANDED, false});
}

START_TEST(the_limit_on_terms_is_checked_from_the_count) {
    Bench bench = bench_new();
    add_ladder(&bench, 10, "1/R%d", "s*C%d");
    ctx->limits.terms = 10945;
    assert_fails(expand, &bench, ERROR_LIMIT, "limit");
    ctx->limits.terms = 10946;
    const Answer answer = solve(&bench, METHOD_CHOSEN, (Wish){FORM_EXPANDED, false});
    ck_assert(expr_is_call(answer.ratio.denominator, FUNCTION_EXPANSION));
}
END_TEST

START_TEST(a_wide_circuit_is_nested_or_refused) {
    Bench bench = bench_new();
    add_grid(&bench, 12, "1/R%d", "s*C%d");
    ck_assert(solve(&bench, METHOD_CHOSEN, by_default).form == FORM_NESTED);
    ctx->limits.terms = 1000;
    assert_fails(expand, &bench, ERROR_LIMIT, "--form nested");
}
END_TEST

START_TEST(a_ladder_has_a_fibonacci_number_of_terms) {
    Bench bench = bench_new();
    add_ladder(&bench, 100, "1/R%d", "s*C%d");
    TermCounts counts;
    ck_assert(linear_count_terms(ctx, &bench.system, &bench.question, false, &counts));
    ck_assert(counts.exact && counts.denominator.count == 1);
    ck_assert_str_eq(integer_to_string(ctx, counts.denominator.coefficients[0]),
                     "453973694165307953197296969697410619233826");
    ck_assert(linear_count_terms(ctx, &bench.system, &bench.question, true, &counts));
    ck_assert_int_eq(counts.denominator.coefficients[1].small, 100 * 101 / 2);
}
END_TEST

/* A stream must print the bytes that the same sum prints when it is held in memory. */
static void assert_streams_as_stored(const Bench *bench, Form form) {
    const Answer answer = solve(bench, METHOD_CHOSEN, (Wish){form, false});
    const Expr *value = value_of(answer);
    const Walk walk = expr_walk(ctx, &value, 1);
    bool streamed = false;
    for (size_t i = 0; i < walk.nodes.count; i++)
        streamed |= walk.nodes.items[i]->function == FUNCTION_EXPANSION;
    ck_assert(streamed);
    const Expr *parts[] = {answer.ratio.numerator, answer.ratio.denominator};
    for (size_t k = 0; k < COUNT_OF(parts); k++) {
        const Expr *stored =
            expr_in_form(ctx, parts[k], form == FORM_COLLECTED ? form : FORM_EXPANDED);
        ck_assert(strcmp(printed(parts[k]), printed(stored)) == 0);
    }
}

START_TEST(streams_print_like_sums) {
    static const char *const weights[][2] = {
        {"1/R%d", "s*C%d"}, {"-1/R%d", "s*C%d"}, {"1/(s*L%d)", "-Y%d"}, {"s*C%d", "s*Cp%d"}};
    Bench bench = bench_new();
    add_ladder(&bench, 9, weights[_i][0], weights[_i][1]);
    if (_i > 0) bench.question.drive.items[0].weight = formula("-7*A*s/(3*R3*L3*M^2*Z)");
    assert_streams_as_stored(&bench, FORM_EXPANDED);
}
END_TEST

START_TEST(collected_streams_print_like_sums) {
    Bench bench = bench_new();
    add_ladder(&bench, 10, "1/R%d", "-s*C%d");
    assert_streams_as_stored(&bench, FORM_COLLECTED);
}
END_TEST

START_TEST(streams_of_many_symbols_print_like_sums) {
    Bench bench = bench_new();
    add_ladder(&bench, 2, "1/R%d", "s*C%d");
    for (uint32_t k = 0; k < 100; k++) connect(&bench, 3 + k % 2, 0, k % 3 ? "Y%d" : "-s*C%d");
    assert_streams_as_stored(&bench, FORM_EXPANDED);
}
END_TEST

START_TEST(small_batches_give_the_terms_of_large_ones) {
    Bench bench = bench_new();
    add_ladder(&bench, _i ? 2 : 9, "1/R%d", "-s*C%d");
    for (uint32_t k = 0; _i && k < 100; k++) connect(&bench, 3 + k % 2, 0, "Y%d");
    const Answer answer = solve(&bench, METHOD_CHOSEN, (Wish){FORM_EXPANDED, false});
    const Paths paths = paths_read(ctx, answer.ratio.denominator->args[0]);
    TermStream *whole = terms_open(ctx, &paths, SIZE_MAX), *split = terms_open(ctx, &paths, 20);
    size_t total = 0;
    for (Batch large, small; terms_next(ctx, whole, &large); total += large.count) {
        for (size_t done = 0; done < large.count; done += small.count) {
            ck_assert(terms_next(ctx, split, &small) && small.power == large.power &&
                      small.count <= 20 && done + small.count <= large.count &&
                      key_compare(small.keys, large.keys + done * paths.words,
                                  small.count * paths.words) == 0);
        }
    }
    ck_assert(total == paths.total && !terms_next(ctx, split, &(Batch){0}));
}
END_TEST

START_TEST(a_floating_island_is_found_in_a_large_system) {
    Bench bench = bench_new();
    add_grid(&bench, 30, "1/%d", "1");
    ck_assert_uint_eq(linear_singularity(ctx, &bench.system).deficiency, 0);
    const uint32_t a = new_node(&bench), b = new_node(&bench);
    connect(&bench, a, b, "1");
    const Singularity found = linear_singularity(ctx, &bench.system);
    ck_assert_uint_eq(found.deficiency, 1);
    for (size_t k = 1; k <= bench.system.order; k++)
        if (found.free_column[k] != (k >= a) || found.tied_row[k] != (k >= a))
            ck_abort_msg("unknown %zu", k);
}
END_TEST

/* Counts the reports of real work, and cancels at one of them. */
typedef struct {
    size_t reports, cancel_at;
} Watch;

static bool watch_work(void *data, const char *task, double fraction) {
    (void)fraction;
    Watch *watch = data;
    static const char *const work[] = {"building the diagram", "eliminating",
                                       "solving modulo primes", "multiplying out"};
    for (size_t i = 0; i < COUNT_OF(work); i++)
        if (string_equal(task, work[i])) return ++watch->reports != watch->cancel_at;
    return true;
}

/* One for each way of solving. */
static Bench remembered_bench(int kind) {
    Bench bench = bench_new();
    if (kind == 0) add_ladder(&bench, 6, "1/R%d", "s*C%d");
    if (kind == 1) add_ladder(&bench, 12, "1/%d", "s/10^9");
    if (kind == 2) add_grid(&bench, 5, "1/%d", "s*C");
    if (kind == 3) add_grid(&bench, 9, "1/R%d", "s*C%d");
    return bench;
}

static const char *spelled(const Bench *bench, Wish wish) {
    const Expr *value = value_of(solve(bench, METHOD_CHOSEN, wish));
    return string_printf(ctx, "%llx", (unsigned long long)value->hash);
}

/* Frees all expressions but the bench's and the notebook's, and puts others in their place. */
static void collect(const Bench *bench) {
    ExprList roots = {0};
    for (size_t i = 0; i < bench->system.stamps.count; i++)
        LIST_PUSH(ctx, roots, bench->system.stamps.items[i].weight);
    notebook_gather(ctx, ctx->notebook, &roots);
    store_collect(ctx, roots.items, roots.count);
    for (int k = 2; k < 500; k++) formula(string_printf(ctx, "%d*(a%d + b*c)", k, k));
}

START_TEST(a_notebook_saves_work_and_changes_nothing) {
    Bench bench = remembered_bench(_i), other = bench;
    probe(&other, (uint32_t)bench.system.order - 1);
    const Wish nested = {FORM_NESTED, false};
    const char *wanted[] = {spelled(&bench, by_default), spelled(&bench, nested), ""};
    Watch watch = {0};
    ctx->host.data = &watch;
    ctx->host.progress = watch_work;
    wanted[2] = spelled(&other, by_default);
    const size_t afresh = watch.reports;

    ctx->notebook = notebook_new(ctx, SIZE_MAX);
    ck_assert_str_eq(spelled(&bench, by_default), wanted[0]);
    collect(&bench);
    watch.reports = 0;
    ck_assert_str_eq(spelled(&bench, by_default), wanted[0]);
    if (_i < 3) ck_assert_str_eq(spelled(&bench, (Wish){FORM_FACTORED, false}), wanted[0]);
    ck_assert_uint_eq(watch.reports, 0);
    ck_assert_str_eq(spelled(&other, by_default), wanted[2]);
    ck_assert_uint_lt(watch.reports, afresh);
    collect(&bench);
    ck_assert_str_eq(spelled(&bench, nested), wanted[1]);
}
END_TEST

static void solve_by_default(Context *context, void *bench) {
    (void)context;
    solve(bench, METHOD_CHOSEN, by_default);
}

START_TEST(a_cancelled_page_is_not_used) {
    Bench bench = remembered_bench(_i);
    Watch watch = {0};
    ctx->host.data = &watch;
    ctx->host.progress = watch_work;
    const char *wanted = spelled(&bench, by_default);
    for (size_t at = watch.reports; at > 0; at /= 2) {
        ctx->notebook = notebook_new(ctx, SIZE_MAX);
        watch = (Watch){.cancel_at = at};
        ck_assert(context_try(ctx, solve_by_default, &bench) == ERROR_CANCELLED);
        collect(&bench);
        ck_assert_str_eq(spelled(&bench, by_default), wanted);
    }
}
END_TEST

START_TEST(a_notebook_keeps_to_its_size) {
    const Bench bench = remembered_bench(0);
    ctx->notebook = notebook_new(ctx, 100);
    solve(&bench, METHOD_CHOSEN, by_default);
    ExprList held = {0};
    notebook_gather(ctx, ctx->notebook, &held);
    ck_assert_uint_eq(held.count, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_long_ladder_is_nested_and_of_linear_size);
    tcase_add_loop_test(tests, grids_agree_across_methods, 0, 5);
    tcase_add_test(tests, lifting_finds_short_fractions_and_no_wrong_ones);
    tcase_add_loop_test(tests, a_mixed_answer_is_nested_only_when_long, 0, 2);
    tcase_add_test(tests, what_has_no_effect_cancels_however_wide);
    tcase_add_test(tests, the_limit_on_terms_is_checked_from_the_count);
    tcase_add_test(tests, a_wide_circuit_is_nested_or_refused);
    tcase_add_test(tests, a_ladder_has_a_fibonacci_number_of_terms);
    tcase_add_loop_test(tests, streams_print_like_sums, 0, 4);
    tcase_add_test(tests, collected_streams_print_like_sums);
    tcase_add_test(tests, streams_of_many_symbols_print_like_sums);
    tcase_add_loop_test(tests, small_batches_give_the_terms_of_large_ones, 0, 2);
    tcase_add_loop_test(tests, a_notebook_saves_work_and_changes_nothing, 0, 4);
    tcase_add_loop_test(tests, a_cancelled_page_is_not_used, 0, 4);
    tcase_add_test(tests, a_notebook_keeps_to_its_size);
    tcase_add_test(tests, a_floating_island_is_found_in_a_large_system);
}
