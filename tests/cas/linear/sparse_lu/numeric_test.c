#include <string.h>

#include "cas/base/hash.h"
#include "cas/linear/sparse_lu/matching.h"
#include "cas/linear/sparse_lu/numeric.h"
#include "cas/linear/sparse_lu/quick.h"
#include "support/test.h"

static void stamp(LinearSystem *system, Edge row, Edge column, const char *weight) {
    LIST_PUSH(ctx, system->stamps, (Stamp){row, column, formula(weight), 0});
}

static void admittance(LinearSystem *system, uint32_t a, uint32_t b, const char *weight) {
    stamp(system, (Edge){a, b}, (Edge){a, b}, weight);
}

static Vector edge_vector(uint32_t plus, uint32_t minus) {
    Vector vector = {0};
    LIST_PUSH(ctx, vector, (Component){{plus, minus}, expr_integer(ctx, 1)});
    return vector;
}

static Points on_the_axis(const double *omegas, size_t count) {
    Complex *s = NEW_ARRAY(ctx, Complex, count);
    for (size_t k = 0; k < count; k++) s[k].im = omegas[k];
    return (Points){.s = s, .count = count, .slopes = true};
}

static const Reading *ask(const LinearSystem *system, Vector drive, Vector output, Points points) {
    NumericProblem problem = {system, &drive, &output, 1, 1, false, 0};
    return numeric_solve(ctx, &problem, points).readings;
}

static void assert_near(Complex got, Complex wanted, double tolerance) {
    ck_assert_msg(complex_abs(complex_subtract(got, wanted)) <= tolerance * complex_abs(wanted),
                  "got %.17g%+.17gj, wanted %.17g%+.17gj", got.re, got.im, wanted.re, wanted.im);
}

static LinearSystem grid(uint32_t side) {
    LinearSystem system = {.order = (size_t)side * side};
    for (uint32_t k = 1; k <= side * side; k++) {
        if (k % side) admittance(&system, k, k + 1, k % 3 ? "1/100" : "1/(s/1000 + 7)");
        if (k + side <= side * side) admittance(&system, k, k + side, "1/113");
        admittance(&system, k, 0, "s/1e9");
    }
    admittance(&system, 1, 0, "1/50");
    return system;
}

/* Regular, as it has a hidden diagonal; but the rows are shuffled, and the pivots vary with s. */
static LinearSystem random_system(Random *random, uint32_t order) {
    static const char *const weights[] = {"1", "-3/7", "s", "s/9", "5/s", "2 + j", "exp(-s/50)"};
    LinearSystem system = {.order = order};
    uint32_t shift = (uint32_t)random_below(random, order), ends[4];
    for (uint32_t k = 0; k < order; k++)
        stamp(&system, (Edge){k + 1, 0}, (Edge){(k + shift) % order + 1, 0}, "0.917 + s/13");
    for (uint32_t k = 0; k < 2 * order; k++) {
        for (size_t i = 0; i < 4; i++) ends[i] = (uint32_t)random_below(random, order + 1);
        stamp(&system, (Edge){ends[0], ends[1]}, (Edge){ends[2], ends[3]},
              weights[random_below(random, COUNT_OF(weights))]);
    }
    return system;
}

/* With the planted solution x_k = k / (s + 1). */
static Vector planted_drive(const LinearSystem *system, bool transposed) {
    Vector drive = {0};
    const Expr *unit = formula("1/(s + 1)");
    for (size_t i = 0; i < system->stamps.count; i++) {
        Stamp at = system->stamps.items[i];
        Edge row = transposed ? at.column : at.row, column = transposed ? at.row : at.column;
        const Expr *factors[] = {at.weight, unit,
                                 expr_integer(ctx, (int64_t)column.plus - column.minus)};
        LIST_PUSH(ctx, drive, (Component){row, expr_product(ctx, factors, 3)});
    }
    return drive;
}

START_TEST(finds_a_planted_solution_and_its_slope) {
    static const double omegas[] = {1e-3, 0.02, 0.3, 1, 2, 9, 70, 400, 3000};
    Random random = {1};
    Points points = on_the_axis(omegas, COUNT_OF(omegas));
    for (uint32_t order = 1; order <= 40; order++) {
        LinearSystem system = random_system(&random, order);
        Vector drive = planted_drive(&system, order % 2);
        NumericProblem problem = {&system, &drive, NULL, 1, 0, order % 2, 0};
        const Reading *readings = numeric_solve(ctx, &problem, points).readings;
        for (size_t i = 0; i < points.count * order; i++) {
            Complex below = {1, omegas[i / order]};
            Complex x = complex_divide((Complex){(double)(i % order + 1), 0}, below);
            assert_near(readings[i].value, x, 1e-8);
            assert_near(readings[i].slope, complex_divide(complex_scale(x, -1), below), 1e-5);
        }
    }
}
END_TEST

START_TEST(gives_the_same_bits_for_any_number_of_threads) {
    double omegas[150];
    for (size_t k = 0; k < COUNT_OF(omegas); k++) omegas[k] = pow(1.25, (double)k);
    LinearSystem system = grid(12);
    Points points = on_the_axis(omegas, COUNT_OF(omegas));
    points.jobs = 1;
    const Reading *alone = ask(&system, edge_vector(1, 0), edge_vector(144, 0), points);
    for (points.jobs = 2; points.jobs <= 7; points.jobs += 5)
        ck_assert_mem_eq(ask(&system, edge_vector(1, 0), edge_vector(144, 0), points), alone,
                         points.count * sizeof *alone);
}
END_TEST

static Factors *plan_at(const Pattern *pattern, Complex s, Complex *shapes) {
    pattern_evaluate(pattern, s, shapes);
    Factors *plan = factors_new(ctx, pattern, shapes, PRECISION_DOUBLE);
    factors_reduce_to_plan(ctx, plan);
    return plan;
}

static const Pattern *pattern_of(const LinearSystem *system) {
    Vector vector = edge_vector(1, 0);
    return pattern_new(ctx, &(NumericProblem){system, &vector, &vector, 1, 1, false, 0}, false);
}

/* The careful solver would hide a fault in the quick one, so that is tried alone. */
START_TEST(lanes_agree_with_the_careful_solver_on_every_processor) {
    LinearSystem system = grid(15);
    const Pattern *pattern = pattern_of(&system);
    Complex shapes[16], s = {0, 3e5};
    Workspace workspace = workspace_new(ctx, pattern, plan_at(pattern, (Complex){0, 1e4}, shapes));
    pattern_evaluate(pattern, s, shapes);
    Reading readings[2];
    for (size_t i = 0; i < 2; i++, workspace.factors.use_avx = false) {
        Task task = {shapes, &readings[i], false};
        quick_solve(&workspace, &task, 1);
        ck_assert(task.done);
    }
    ck_assert_mem_eq(&readings[0], &readings[1], sizeof(Reading));
    Points point = {.s = &s, .count = 1};
    assert_near(readings[0].value, ask(&system, edge_vector(1, 0), edge_vector(1, 0), point)->value,
                1e-14);
}
END_TEST

START_TEST(replaces_a_pivot_that_vanishes) {
    LinearSystem system = {.order = 2};
    admittance(&system, 1, 0, "s^2 + 1");
    admittance(&system, 2, 0, "s^2 + 1");
    stamp(&system, (Edge){1, 0}, (Edge){2, 0}, "1");
    stamp(&system, (Edge){2, 0}, (Edge){1, 0}, "1");
    const double omegas[] = {3, 1, 1 + 1e-13, 2};
    const Reading *x = ask(&system, edge_vector(1, 0), edge_vector(2, 0), on_the_axis(omegas, 4));
    for (size_t k = 0; k < 4; k++)
        assert_near(x[k].value, (Complex){1 / (1 - pow(1 - omegas[k] * omegas[k], 2)), 0}, 1e-14);
}
END_TEST

START_TEST(keeps_a_conductance_that_is_27_decades_below_its_neighbour) {
    LinearSystem system = {.order = 2};
    admittance(&system, 1, 2, "1e15");
    admittance(&system, 1, 0, "1e-12");
    admittance(&system, 2, 0, "3e-12 + 1e-15*s");
    const double omegas[] = {0, 1, 4000, 1e9, 1e20, 1e29};
    const Reading *x = ask(&system, edge_vector(1, 0), edge_vector(2, 0), on_the_axis(omegas, 6));
    for (size_t k = 0; k < 6; k++)
        assert_near(x[k].value,
                    complex_divide((Complex){1, 0}, (Complex){4e-12, 1e-15 * omegas[k]}), 1e-13);
}
END_TEST

START_TEST(tells_a_pole_from_a_zero) {
    LinearSystem tank = {.order = 1};
    admittance(&tank, 1, 0, "s");
    admittance(&tank, 1, 0, "2/s");
    const double omegas[] = {1, sqrt(2), 1.4142135623};
    const Reading *x = ask(&tank, edge_vector(1, 0), edge_vector(1, 0), on_the_axis(omegas, 3));
    assert_near(x[0].value, (Complex){0, 1}, 1e-15);
    ck_assert(!reading_exists(x[1]));
    ck_assert(reading_exists(x[2]) && x[2].error > 1e-6 * complex_abs(x[2].value));

    LinearSystem trap = {.order = 2};
    admittance(&trap, 1, 0, "1");
    admittance(&trap, 1, 2, "s");
    admittance(&trap, 2, 0, "2/s");
    x = ask(&trap, edge_vector(1, 0), edge_vector(1, 0), on_the_axis(omegas, 3));
    ck_assert(x[1].value.re == 0 && x[1].value.im == 0);
}
END_TEST

START_TEST(gives_what_a_singular_system_determines) {
    LinearSystem system = {.order = 3};
    admittance(&system, 1, 2, "1/3");
    admittance(&system, 2, 3, "1/7");
    Points point = on_the_axis((const double[]){1}, 1);
    assert_near(ask(&system, edge_vector(1, 3), edge_vector(1, 3), point)->value, (Complex){10, 0},
                1e-15);
    ck_assert(!reading_exists(*ask(&system, edge_vector(1, 3), edge_vector(1, 0), point)));
    ck_assert(!reading_exists(*ask(&system, edge_vector(1, 0), edge_vector(1, 3), point)));
}
END_TEST

static void solve_with_weight(Context *context, void *weight) {
    (void)context;
    LinearSystem system = {.order = 1};
    admittance(&system, 1, 0, weight);
    ask(&system, edge_vector(1, 0), edge_vector(1, 0), on_the_axis((const double[]){1}, 1));
}

START_TEST(refuses_weights_that_are_no_doubles) {
    assert_fails(solve_with_weight, "1/R1 + s*C1", ERROR_INPUT, "C1 and R1 have no value");
    assert_fails(solve_with_weight, "1e400*s", ERROR_LIMIT, "limit of floating point");
}
END_TEST

START_TEST(orders_for_little_fill) {
    LinearSystem star = {.order = 30}, plane = grid(30);
    for (uint32_t k = 2; k <= 30; k++) admittance(&star, 1, k, "1");
    Complex shapes[16];
    ck_assert_uint_eq(plan_at(pattern_of(&star), (Complex){0, 1}, shapes)->lower.count, 29);
    /* Row by row it would be 26,129. */
    ck_assert_uint_lt(plan_at(pattern_of(&plane), (Complex){0, 1}, shapes)->lower.count, 10000);
}
END_TEST

/* At a low frequency the diagonal cell of an inductor's current is far the smallest of its column.
 */
START_TEST(keeps_a_mesh_of_inductors_sparse) {
    enum { SIDE = 20, NODES = SIDE * SIDE };
    LinearSystem mesh = {.order = NODES};
    for (uint32_t k = 1; k <= NODES; k++) {
        const uint32_t neighbours[] = {k % SIDE ? k + 1 : 0, k + SIDE <= NODES ? k + SIDE : 0};
        for (size_t i = 0; i < 2; i++) {
            Edge across = {k, neighbours[i]}, current = {(uint32_t)++mesh.order, 0};
            stamp(&mesh, across, current, "1");
            stamp(&mesh, current, across, "1");
            stamp(&mesh, current, current, "-1e-9*s");
        }
        admittance(&mesh, k, 0, "1e-3*s");
    }
    Complex shapes[16];
    ck_assert_uint_lt(plan_at(pattern_of(&mesh), (Complex){0, 1}, shapes)->lower.count, 6000);
}
END_TEST

START_TEST(orders_every_vertex_once) {
    Random random = {2};
    for (uint32_t count = 1; count < 400; count += 13) {
        LinkList links = {0};
        for (uint32_t i = 0; i < count * (count % 5); i++) {
            uint32_t a = i % 2 ? 0 : (uint32_t)random_below(&random, count);
            LIST_PUSH(ctx, links, (Link){a, (uint32_t)random_below(&random, count)});
        }
        const uint32_t *order = order_for_elimination(ctx, count, links);
        bool *seen = NEW_ARRAY(ctx, bool, count);
        for (uint32_t k = 0; k < count; k++) seen[order[k]] = true;
        ck_assert_ptr_null(memchr(seen, false, count));
    }
}
END_TEST

START_TEST(matches_rows_along_a_path) {
    Link cells[] = {{0, 0}, {0, 1}, {1, 1}, {1, 2}, {2, 0}, {3, 3}};
    const uint32_t wanted[] = {1, 2, 0, 3};
    ck_assert_mem_eq(matching_find(ctx, 4, (LinkList){cells, 6, 0}), wanted, sizeof wanted);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, finds_a_planted_solution_and_its_slope);
    tcase_add_test(tests, gives_the_same_bits_for_any_number_of_threads);
    tcase_add_test(tests, lanes_agree_with_the_careful_solver_on_every_processor);
    tcase_add_test(tests, replaces_a_pivot_that_vanishes);
    tcase_add_test(tests, keeps_a_conductance_that_is_27_decades_below_its_neighbour);
    tcase_add_test(tests, tells_a_pole_from_a_zero);
    tcase_add_test(tests, gives_what_a_singular_system_determines);
    tcase_add_test(tests, refuses_weights_that_are_no_doubles);
    tcase_add_test(tests, orders_for_little_fill);
    tcase_add_test(tests, keeps_a_mesh_of_inductors_sparse);
    tcase_add_test(tests, orders_every_vertex_once);
    tcase_add_test(tests, matches_rows_along_a_path);
}
