#include "mna/ports/multiport.h"

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/poly/parts.h"
#include "mna/diagnose.h"
#include "mna/sweep/sweep.h"

/* A reflection is the difference of two waves of about 1, so its error is not relative to itself.
 */
#define NEGLIGIBLE_WAVE 1e-14

Multiport multiport_new(Context *ctx, size_t inner_order, size_t count) {
    Multiport multiport = {.system = {.order = inner_order + count}, .count = count};
    multiport.voltages = NEW_ARRAY(ctx, Edge, count);
    multiport.z0 = NEW_ARRAY(ctx, const Expr *, count);
    return multiport;
}

static const Expr *resistance(Context *ctx, const Expr *z0) {
    return z0->height == 0 && z0->kind != EXPR_J ? z0 : expr_complex_parts(ctx, z0).real;
}

static const Expr *conjugate(Context *ctx, const Expr *z0) {
    return z0->height == 0 && z0->kind != EXPR_J ? z0 : expr_conjugate(ctx, z0);
}

static bool may_be_positive(Context *ctx, const Expr *e) {
    int sign;
    if (!e->has_symbol) return expr_evaluate(ctx, e).re > 0;
    return !expr_known_sign(ctx, e, &sign) || sign > 0;
}

void multiport_set_port(Context *ctx, Multiport *multiport, size_t port, Edge voltage,
                        const Expr *z0) {
    if (expr_contains(ctx, z0, expr_s(ctx)) || !may_be_positive(ctx, resistance(ctx, z0)))
        fail(ctx, ERROR_INPUT,
             "a reference impedance must be a constant with a positive real part, but that of port "
             "%zu is %s",
             port + 1, expr_describe(ctx, z0));
    multiport->voltages[port] = voltage;
    multiport->z0[port] = z0;
}

Edge multiport_current(const Multiport *multiport, size_t port) {
    return (Edge){(uint32_t)(multiport->system.order - multiport->count + port + 1), 0};
}

/* The vector c for which c . x is the quantity. */
static Vector quantity_vector(Context *ctx, const Multiport *multiport, PortQuantity wanted) {
    const Expr *z0 = multiport->z0[wanted.port], *one = expr_integer(ctx, 1);
    Component voltage = {multiport->voltages[wanted.port], one};
    Component current = {multiport_current(multiport, wanted.port), one};
    Quantity quantity = wanted.quantity;
    if (quantity == QUANTITY_OUTWARD_CURRENT) current.weight = expr_integer(ctx, -1);
    if (quantity == QUANTITY_INCIDENT) current.weight = z0;
    if (quantity == QUANTITY_REFLECTED) current.weight = expr_negate(ctx, conjugate(ctx, z0));
    Vector vector = {0};
    if (quantity != QUANTITY_CURRENT && quantity != QUANTITY_OUTWARD_CURRENT)
        LIST_PUSH(ctx, vector, voltage);
    if (quantity != QUANTITY_VOLTAGE) LIST_PUSH(ctx, vector, current);
    return vector;
}

void multiport_stamp(Context *ctx, Multiport *multiport, Edge row, PortQuantity quantity,
                     const Expr *factor) {
    Vector vector = quantity_vector(ctx, multiport, quantity);
    for (size_t i = 0; i < vector.count; i++) {
        const Expr *weight = expr_multiply(ctx, factor, vector.items[i].weight);
        LIST_PUSH(ctx, multiport->system.stamps, (Stamp){row, vector.items[i].edge, weight, 0});
    }
}

/* The system with its last rows filled in, a drive for each column and an output for each row. */
static NumericProblem pose(Context *ctx, const Multiport *multiport, ParameterKind kind) {
    size_t n = multiport->count;
    if (!parameters_suit(kind, n))
        fail(ctx, ERROR_USAGE,
             "the %s matrix is for two ports, not %zu; Y, Z and S are for any number",
             parameters_name(kind), n);
    Multiport *closed = COPY_ARRAY(ctx, Multiport, multiport, 1);
    closed->system.stamps.capacity = 0;
    Vector *drives = NEW_ARRAY(ctx, Vector, n), *outputs = NEW_ARRAY(ctx, Vector, n);
    for (size_t k = 0; k < n; k++) {
        Component unit = {multiport_current(multiport, k), expr_integer(ctx, 1)};
        multiport_stamp(ctx, closed, unit.edge, parameters_given(kind, k), unit.weight);
        LIST_PUSH(ctx, drives[k], unit);
        outputs[k] = quantity_vector(ctx, multiport, parameters_result(kind, k));
    }
    return (NumericProblem){&closed->system,           drives, outputs, n, n, false,
                            multiport_negligible(kind)};
}

double multiport_negligible(ParameterKind kind) {
    return parameters_use_waves(kind) ? NEGLIGIBLE_WAVE : 0;
}

/* What puts back the divisors of the waves, in one entry. */
static const Expr *wave_scale(Context *ctx, const Multiport *multiport, ParameterKind kind,
                              size_t row, size_t column) {
    const Expr *result = multiport->z0[parameters_result(kind, row).port];
    const Expr *given = multiport->z0[parameters_given(kind, column).port];
    if (!parameters_use_waves(kind) || result == given) return expr_integer(ctx, 1);
    const Expr *above = expr_positive_sqrt(ctx, resistance(ctx, given));
    return expr_divide(ctx, above, expr_positive_sqrt(ctx, resistance(ctx, result)));
}

NumericSolution multiport_sweep(Context *ctx, const Multiport *multiport, ParameterKind kind,
                                Points points) {
    size_t n = multiport->count;
    NumericProblem problem = pose(ctx, multiport, kind);
    NumericSolution solution = numeric_solve(ctx, &problem, points);
    const Reading *by_drive = COPY_ARRAY(ctx, Reading, solution.readings, points.count * n * n);
    for (size_t cell = 0; cell < n * n; cell++) {
        size_t row = cell / n, column = cell % n;
        const Expr *exact = wave_scale(ctx, multiport, kind, row, column);
        double scale = expr_is(exact, 1) ? 1 : expr_evaluate(ctx, exact).re;
        for (size_t k = 0; k < points.count; k++) {
            Reading from = by_drive[(k * n + column) * n + row];
            solution.readings[k * n * n + cell] =
                (Reading){complex_scale(from.value, scale), complex_scale(from.slope, scale),
                          from.error * scale};
        }
    }
    return solution;
}

static bool exists(Context *ctx, const Multiport *multiport, ParameterKind kind, const Complex *s) {
    size_t n = multiport->count;
    if (!parameters_suit(kind, n)) return false;
    if (!s) return linear_singularity(ctx, pose(ctx, multiport, kind).system).deficiency == 0;
    Points point = {.s = s, .count = 1};
    const Reading *readings = multiport_sweep(ctx, multiport, kind, point).readings;
    return sweep_gaps(ctx, readings, n * n, point).count == 0;
}

const char *multiport_alternatives(Context *ctx, const Multiport *multiport, const Complex *s) {
    StringList names = {0};
    for (ParameterKind kind = 0; kind < PARAMETERS_KIND_COUNT; kind++)
        if (exists(ctx, multiport, kind, s)) LIST_PUSH(ctx, names, parameters_name(kind));
    if (names.count == 0) return "; nor does any other";
    return string_printf(ctx, "; %s %s", string_enumerate(ctx, names, "and"),
                         names.count == 1 ? "does" : "do");
}

Matrix multiport_matrix(Context *ctx, const Multiport *multiport, ParameterKind kind, Wish wish,
                        Form *form) {
    size_t n = multiport->count;
    NumericProblem problem = pose(ctx, multiport, kind);
    Question *questions = NEW_ARRAY(ctx, Question, n * n);
    for (size_t cell = 0; cell < n * n; cell++)
        questions[cell] =
            (Question){.drive = problem.drives[cell % n], .output = problem.outputs[cell / n]};
    const Answer *answers = linear_solve(ctx, problem.system, questions, n * n, wish);
    if (!answers && multiport->terminated) mna_check(ctx, multiport->terminated);
    if (!answers)
        fail(ctx, ERROR_UNSOLVABLE, "the %s matrix of these ports does not exist%s",
             parameters_name(kind), multiport_alternatives(ctx, multiport, NULL));
    Matrix matrix = matrix_new(ctx, n, n);
    *form = wish.form;
    for (size_t cell = 0; cell < n * n; cell++) {
        const Expr *scale = wave_scale(ctx, multiport, kind, cell / n, cell % n);
        const Expr *numerator = expr_multiply(ctx, scale, answers[cell].ratio.numerator);
        matrix.cells[cell] = expr_divide(ctx, numerator, answers[cell].ratio.denominator);
        if (answers[cell].form == FORM_NESTED) *form = FORM_NESTED;
    }
    return matrix;
}
