/* Derivatives, limits, transforms and equations. */
#include "cas/equations/equations.h"
#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"
#include "cas/poly/limit.h"
#include "cas/poly/normal.h"
#include "cas/roots/roots.h"
#include "cas/transform/laplace.h"
#include "io/script/builtin.h"
#include "io/script/substitute.h"

enum { MAX_DERIVATIVE_ORDER = 1000, TERMS_PER_PART = 1000 };

static const Expr *differentiated(Context *ctx, const Expr *e, const void *x) {
    return expr_differentiate(ctx, e, x);
}

/* Each derivative may be several times as long as the last, as the formula is never tidied. */
static const Expr *differentiated_again(Context *ctx, const Expr *e, const void *x) {
    Region *scratch = region_enter(ctx);
    const size_t parts = expr_walk(ctx, &e, 1).nodes.count;
    region_free(ctx, scratch);
    if (parts > ctx->limits.terms / TERMS_PER_PART)
        fail(ctx, ERROR_LIMIT,
             "the derivatives grow past %zu parts; simplify between them, or raise --max-terms",
             parts);
    return differentiated(ctx, e, x);
}

static const Value *run_diff(Context *ctx, const Arguments *arguments) {
    const Expr *x = argument_variable(ctx, arguments, 1);
    int64_t order = arguments->count > 2 ? value_to_integer(ctx, arguments->values[2]) : 1;
    if (order < 0 || order > MAX_DERIVATIVE_ORDER)
        fail(ctx, ERROR_INPUT, "the order is a whole number from 0 to %d", MAX_DERIVATIVE_ORDER);
    const Value *value = arguments->values[0];
    for (int64_t k = 0; k < order; k++)
        value = value_map(ctx, value, k ? differentiated_again : differentiated, x);
    return value;
}

static Side side_of(Context *ctx, const Value *value) {
    const char *side = value ? value_to_text(ctx, value) : NULL;
    if (!side) return SIDE_BOTH;
    if (string_equal(side, "above")) return SIDE_ABOVE;
    if (string_equal(side, "below")) return SIDE_BELOW;
    fail(ctx, ERROR_INPUT, "side is above or below, not '%s'", side);
}

static Limit limit_at(Context *ctx, const Expr *f, const Expr *x, const Expr *point, Side side) {
    const Expr *infinity = expr_symbol(ctx, "inf");
    if (point == infinity) return expr_limit_at_infinity(ctx, f, x, 1);
    if (point == expr_negate(ctx, infinity)) return expr_limit_at_infinity(ctx, f, x, -1);
    if (expr_contains(ctx, point, infinity)) fail(ctx, ERROR_INPUT, "write inf or -inf alone");
    return expr_limit(ctx, f, x, point, side);
}

/* An infinite limit is a string, so that no arithmetic is done on it. */
static const Value *run_limit(Context *ctx, const Arguments *arguments) {
    const Value *side = keyword_value(arguments, "side");
    const Value *variable = arguments->count == 3 ? arguments->values[1] : NULL;
    const Value *point = arguments->count == 3 ? arguments->values[2] : NULL;
    for (size_t i = 0; i < arguments->named.count; i++) {
        if (string_equal(arguments->named.items[i].key, "side")) continue;
        variable = value_string(ctx, arguments->named.items[i].key);
        point = arguments->named.items[i].value;
    }
    if (!point || arguments->count + 2 * (arguments->named.count - (side != NULL)) != 3)
        fail(ctx, ERROR_INPUT, "write limit(f, x, point) or limit(f, x=point)");
    const Expr *f = argument_formula(ctx, arguments, 0), *x = value_to_symbol(ctx, variable);
    const Expr *where = value_scalar(ctx, point);
    Limit limit = limit_at(ctx, f, x, where, side_of(ctx, side));
    if (limit.kind == LIMIT_FINITE) return value_formula(ctx, limit.value);
    if (limit.kind == LIMIT_UNBOUNDED) return value_string(ctx, "unbounded");
    return value_string(ctx, limit.kind == LIMIT_PLUS_INFINITY ? "inf" : "-inf");
}

static const Value *run_laplace(Context *ctx, const Arguments *arguments) {
    return value_formula(ctx, laplace_transform(ctx, argument_formula(ctx, arguments, 0)));
}

static const Value *run_inverse_laplace(Context *ctx, const Arguments *arguments) {
    return value_formula(ctx, laplace_inverse(ctx, argument_formula(ctx, arguments, 0)));
}

static const Value *run_roots(Context *ctx, const Arguments *arguments) {
    const Expr *p = argument_formula(ctx, arguments, 0);
    RootList roots = roots_find(ctx, p, argument_variable(ctx, arguments, 1));
    Value *list = value_list(ctx);
    for (size_t i = 0; i < roots.count; i++)
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++)
            value_add(ctx, list, NULL, value_formula(ctx, roots.items[i].value));
    return list;
}

static ValueList one_or_many(Context *ctx, const Value *value) {
    return argument_items(ctx, &(Arguments){.values = &value, .count = 1});
}

/* What the equation says is zero. */
static const Expr *residual(Context *ctx, const Value *equation) {
    if (equation->kind == VALUE_BOOLEAN)
        fail(ctx, ERROR_INPUT, "'==' compares at once: write an equation with '='");
    if (!value_is_equation(equation)) return value_scalar(ctx, equation);
    const Expr *left = value_scalar(ctx, value_get(equation, "left"));
    return expr_subtract(ctx, left, value_scalar(ctx, value_get(equation, "right")));
}

static ExprList unknowns_of(Context *ctx, const Arguments *arguments, size_t equation_count) {
    ExprList unknowns = {0};
    if (arguments->count > 1) {
        ValueList given = one_or_many(ctx, arguments->values[1]);
        for (size_t i = 0; i < given.count; i++)
            LIST_PUSH(ctx, unknowns, value_to_symbol(ctx, given.items[i]));
        return unknowns;
    }
    unknowns = value_symbols(ctx, arguments->values[0]);
    if (unknowns.count > equation_count || !unknowns.count)
        fail(ctx, ERROR_INPUT, "name the unknowns in a further argument");
    return unknowns;
}

static const Value *solution_record(Context *ctx, ExprList unknowns, Solution solution) {
    Value *record = value_record(ctx);
    for (size_t i = 0; i < unknowns.count; i++)
        value_add(ctx, record, string_copy(ctx, unknowns.items[i]->name),
                  value_formula(ctx, solution.values[i]));
    return record;
}

/* One equation gives a list of values; a list of equations gives a list of records. */
static const Value *run_solve(Context *ctx, const Arguments *arguments) {
    ValueList given = one_or_many(ctx, arguments->values[0]);
    ExprList equations = {0};
    for (size_t i = 0; i < given.count; i++)
        LIST_PUSH(ctx, equations, residual(ctx, given.items[i]));
    ExprList unknowns = unknowns_of(ctx, arguments, given.count);
    SolutionList solutions = equations_solve(ctx, equations, unknowns);
    bool single = arguments->values[0]->kind != VALUE_LIST && unknowns.count == 1;
    Value *list = value_list(ctx);
    for (const Solution *s = solutions.items; s < solutions.items + solutions.count; s++) {
        if (s->free_count) note(ctx, "an unknown that stands for itself may have any value");
        value_add(ctx, list, NULL,
                  single ? value_formula(ctx, s->values[0]) : solution_record(ctx, unknowns, *s));
    }
    return list;
}

static const Builtin builtins[] = {
    {"diff", "f[, x[, order]]", 1, 3, NULL, run_diff, "the derivative"},
    {"limit", "f, x, point[, side=above]", 1, 3, "*", run_limit, "the point may be inf or -inf"},
    {"laplace", "f", 1, 1, NULL, run_laplace, "from t to s"},
    {"inverse_laplace", "F", 1, 1, NULL, run_inverse_laplace, "from s to t"},
    {"roots", "p[, x]", 1, 2, NULL, run_roots, "a list, with repeated roots repeated"},
    {"solve", "equations[, unknowns]", 1, 2, NULL, run_solve, "a list of all the solutions"},
};

const BuiltinGroup calculus_builtins = {"Calculus and equations", builtins, COUNT_OF(builtins)};
