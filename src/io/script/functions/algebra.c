/* Rewriting formulas. Most of these work on each formula of a matrix, list or record too. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/resultant.h"
#include "cas/transform/apart.h"
#include "io/script/builtin.h"
#include "io/script/select.h"
#include "io/script/substitute.h"

static const Expr *expanded(Context *ctx, const Expr *e, const void *unused) {
    (void)unused;
    return expr_expand(ctx, e);
}

static const Expr *collected(Context *ctx, const Expr *e, const void *x) {
    return expr_collect(ctx, e, x);
}

static const Expr *in_partial_fractions(Context *ctx, const Expr *e, const void *x) {
    return expr_apart(ctx, e, x);
}

static const Value *run_expand(Context *ctx, const Arguments *arguments) {
    return value_map(ctx, arguments->values[0], expanded, NULL);
}

static const Value *run_factor(Context *ctx, const Arguments *arguments) {
    return value_in_form(ctx, arguments->values[0], FORM_FACTORED);
}

static const Value *run_cancel(Context *ctx, const Arguments *arguments) {
    return value_in_form(ctx, arguments->values[0], FORM_EXPANDED);
}

static const Value *run_collect(Context *ctx, const Arguments *arguments) {
    return value_map(ctx, arguments->values[0], collected, argument_variable(ctx, arguments, 1));
}

static const Value *run_apart(Context *ctx, const Arguments *arguments) {
    const Expr *x = argument_variable(ctx, arguments, 1);
    return value_map(ctx, arguments->values[0], in_partial_fractions, x);
}

static const Value *run_subs(Context *ctx, const Arguments *arguments) {
    const Value *value = arguments->values[0];
    if (value->kind == VALUE_CIRCUIT)
        fail(ctx, ERROR_INPUT, "subs is for formulas; for a circuit write set(c, R1=1k)");
    Substitution substitution = {0};
    bool pair = arguments->count == 3 && value_is_scalar(arguments->values[2]);
    if (pair) {
        const Expr *symbol = value_to_symbol(ctx, arguments->values[1]);
        substitution_put(ctx, &substitution, symbol, argument_formula(ctx, arguments, 2));
    }
    for (size_t i = 1; !pair && i < arguments->count; i++)
        substitution_add_all(ctx, &substitution, arguments->values[i]);
    for (size_t i = 0; i < arguments->named.count; i++) {
        Field field = arguments->named.items[i];
        const Expr *symbol = value_to_symbol(ctx, value_string(ctx, field.key));
        warn_if_absent(ctx, value, symbol);
        substitution_put(ctx, &substitution, symbol, value_scalar(ctx, field.value));
    }
    return value_substitute(ctx, value, &substitution);
}

static const Value *run_gcd(Context *ctx, const Arguments *arguments) {
    const Expr *gcd = argument_formula(ctx, arguments, 0);
    for (size_t i = 1; i < arguments->count; i++)
        gcd = expr_gcd(ctx, gcd, argument_formula(ctx, arguments, i));
    return value_formula(ctx, gcd);
}

static const Value *run_numerator(Context *ctx, const Arguments *arguments) {
    return value_field(ctx, arguments->values[0], "numerator");
}

static const Value *run_denominator(Context *ctx, const Arguments *arguments) {
    return value_field(ctx, arguments->values[0], "denominator");
}

static ExprList rising_coefficients(Context *ctx, const Arguments *arguments) {
    const Expr *p = argument_formula(ctx, arguments, 0), *x = argument_variable(ctx, arguments, 1);
    ExprList coefficients = {0};
    if (!expr_polynomial_in(ctx, p, x, &coefficients))
        fail(ctx, ERROR_INPUT, "%s is not a polynomial in %s", expr_describe(ctx, p), x->name);
    return coefficients;
}

static const Value *run_coefficients(Context *ctx, const Arguments *arguments) {
    ExprList coefficients = rising_coefficients(ctx, arguments);
    Value *list = value_list(ctx);
    for (size_t k = coefficients.count; k-- > 0;)
        value_add(ctx, list, NULL, value_formula(ctx, coefficients.items[k]));
    return list;
}

static const Value *run_degree(Context *ctx, const Arguments *arguments) {
    ExprList coefficients = rising_coefficients(ctx, arguments);
    if (!coefficients.count) fail(ctx, ERROR_INPUT, "the polynomial 0 has no degree");
    return value_formula(ctx, expr_integer(ctx, (int64_t)coefficients.count - 1));
}

static const Value *run_discriminant(Context *ctx, const Arguments *arguments) {
    const Expr *p = argument_formula(ctx, arguments, 0);
    return value_formula(ctx, expr_discriminant(ctx, p, argument_variable(ctx, arguments, 1)));
}

static const Value *run_symbols(Context *ctx, const Arguments *arguments) {
    ExprList symbols = value_symbols(ctx, arguments->values[0]);
    Value *list = value_list(ctx);
    for (size_t i = 0; i < symbols.count; i++)
        value_add(ctx, list, NULL, value_formula(ctx, symbols.items[i]));
    return list;
}

/* a*b/(a + b) rather than 1/(1/a + 1/b), so that a short may be among them. */
static const Value *run_parallel(Context *ctx, const Arguments *arguments) {
    const Expr *z = argument_formula(ctx, arguments, 0);
    for (size_t i = 1; i < arguments->count; i++) {
        const Expr *next = argument_formula(ctx, arguments, i),
                   *product = expr_multiply(ctx, z, next);
        z = expr_is(product, 0) ? product : expr_divide(ctx, product, expr_add(ctx, z, next));
    }
    return value_formula(ctx, expr_factor(ctx, z));
}

static const Builtin builtins[] = {
    {"expand", "f", 1, 1, NULL, run_expand, "multiplied out"},
    {"factor", "f", 1, 1, NULL, run_factor, "in lowest terms, as irreducible factors"},
    {"simplify", "f", 1, 1, NULL, run_factor, "the same as factor"},
    {"cancel", "f", 1, 1, NULL, run_cancel, "one fraction in lowest terms, expanded"},
    {"collect", "f[, x]", 1, 2, NULL, run_collect, "gathered by powers of x"},
    {"apart", "f[, x]", 1, 2, NULL, run_apart, "partial fractions"},
    {"subs", "f, x=value...", 1, ANY_NUMBER, "*", run_subs, "with values put in"},
    {"gcd", "p, q...", 2, ANY_NUMBER, NULL, run_gcd, "the greatest common divisor"},
    {"numerator", "f", 1, 1, NULL, run_numerator, "the top, in lowest terms"},
    {"denominator", "f", 1, 1, NULL, run_denominator, "the bottom, in lowest terms"},
    {"coefficients", "p[, x]", 1, 2, NULL, run_coefficients, "a list, highest power first"},
    {"degree", "p[, x]", 1, 2, NULL, run_degree, "the highest power of x"},
    {"discriminant", "p[, x]", 1, 2, NULL, run_discriminant, "zero where a root is repeated"},
    {"symbols", "f", 1, 1, NULL, run_symbols, "a list of its symbols"},
    {"parallel", "a, b...", 2, ANY_NUMBER, NULL, run_parallel, "impedances in parallel"},
};

const BuiltinGroup algebra_builtins = {"Algebra", builtins, COUNT_OF(builtins)};
