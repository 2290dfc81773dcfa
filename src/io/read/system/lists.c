/* The three representations that are made of lists and matrices. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "io/read/system/arrays.h"
#include "io/read/system/system.h"

static const Layout COEFFICIENTS = {
    "tf", {" numerator num b ", " denominator den a "}, 2, "[1, 3], [1, 3, 2]", false};
static const Layout ROOTS = {
    "zpk", {" zeros z ", " poles p ", " gain k "}, 2, "[-3], [-1, -2], 5", true};
static const Layout STATES = {"ss",
                              {" a ", " b ", " c ", " d "},
                              3,
                              "A = [0, 1; -2, -3], B = [0; 1], C = [1, 0], D = 0",
                              false};

/* The cells, which hold neither the variable nor the time. */
static ExprList constants_of(Context *ctx, const char *text, Part part, const Expr *x) {
    const ExprList cells = {part.matrix.cells, part.matrix.rows * part.matrix.columns, 0};
    const Walk walk = expr_walk(ctx, cells.items, cells.count);
    const Expr *const variables[] = {x, expr_s(ctx), expr_t(ctx)};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (walk_index(&walk, variables[i]) != NOT_FOUND)
            slice_fail(
                ctx, text, part.place,
                string_printf(ctx, "this must be constant, but holds %s", variables[i]->name));
    return cells;
}

static ExprList list_of(Context *ctx, const char *text, Part part, const Expr *x) {
    if (part.matrix.rows > 1 && part.matrix.columns > 1)
        slice_fail(ctx, text, part.place, "expected a list, found a matrix");
    return constants_of(ctx, text, part, x);
}

static const Expr *scalar_of(Context *ctx, const char *text, Part part, int64_t otherwise) {
    if (!part.place.start) return expr_integer(ctx, otherwise);
    if (part.matrix.rows * part.matrix.columns != 1)
        slice_fail(ctx, text, part.place, "expected a single value");
    return part.matrix.cells[0];
}

/* The highest power is written first. */
static ExprList polynomial_of(Context *ctx, const char *text, Part part, const Expr *x) {
    const ExprList written = list_of(ctx, text, part, x);
    if (written.count == 0) slice_fail(ctx, text, part.place, "expected at least one coefficient");
    ExprList rising = {0};
    for (size_t k = written.count; k-- > 0;) LIST_PUSH(ctx, rising, written.items[k]);
    return coefficients_new(ctx, rising.items, rising.count);
}

Description system_read_coefficients(Context *ctx, const char *text, const FormulaOptions *options,
                                     const Expr *x) {
    const Part *parts = arrays_read(ctx, text, &COEFFICIENTS, options);
    CoefficientRatio ratio = {.numerator = polynomial_of(ctx, text, parts[0], x)};
    ratio.denominator = polynomial_of(ctx, text, parts[1], x);
    if (ratio.denominator.count == 0) slice_fail(ctx, text, parts[1].place, "the denominator is 0");
    return description_of_coefficients(ctx, ratio, x);
}

Description system_read_roots(Context *ctx, const char *text, const FormulaOptions *options,
                              const Expr *x) {
    const Part *parts = arrays_read(ctx, text, &ROOTS, options);
    const ExprList zeros = list_of(ctx, text, parts[0], x), poles = list_of(ctx, text, parts[1], x);
    constants_of(ctx, text, parts[2], x);
    return description_of_roots(ctx, zeros, poles, scalar_of(ctx, text, parts[2], 1), x);
}

/* A row is as good as a column. */
static const Expr **vector_of(Context *ctx, const char *text, Part part, size_t n, const Expr *x) {
    const ExprList cells = constants_of(ctx, text, part, x);
    if (cells.count != n || (part.matrix.rows > 1 && part.matrix.columns > 1))
        slice_fail(ctx, text, part.place,
                   string_printf(ctx,
                                 "with one input and one output, this needs one entry for each "
                                 "state: %zu, not %zu by %zu",
                                 n, part.matrix.rows, part.matrix.columns));
    return cells.items;
}

Description system_read_states(Context *ctx, const char *text, const FormulaOptions *options,
                               const Expr *x) {
    const Part *parts = arrays_read(ctx, text, &STATES, options);
    StateSpace *system = NEW(ctx, StateSpace);
    system->a = parts[0].matrix;
    const size_t n = system->a.rows;
    if (system->a.columns != n)
        slice_fail(ctx, text, parts[0].place,
                   string_printf(ctx, "A must be square, but is %zu by %zu", n, system->a.columns));
    constants_of(ctx, text, parts[0], x);
    system->b = (Matrix){n, 1, vector_of(ctx, text, parts[1], n, x)};
    system->c = (Matrix){1, n, vector_of(ctx, text, parts[2], n, x)};
    system->d = scalar_of(ctx, text, parts[3], 0);
    ExprList powers = {0};
    if (!expr_polynomial_in(ctx, system->d, x, &powers) ||
        expr_contains(ctx, system->d, expr_t(ctx)))
        slice_fail(ctx, text, parts[3].place,
                   string_printf(ctx, "D must be a constant, or a polynomial in %s", x->name));
    return description_of_states(system, x);
}
