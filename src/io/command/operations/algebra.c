/* Algebra without a circuit. */
#include "io/command/inputs.h"
#include "io/file.h"
#include "io/script/script.h"
#include "io/script/substitute.h"

enum { MAX_INPUT_SIZE = 1 << 30 };

static const Value *evaluate_argument(Context *ctx, const Call *call) {
    const Value *given = call_value(call, "formula");
    if (given->kind != VALUE_STRING) return given;
    const char *text = given->string;
    if (string_equal(text, "-")) {
        Text input = file_read(ctx, "-", MAX_INPUT_SIZE);
        text = text_string(ctx, &input);
    }
    const Value *value = script_evaluate(ctx, script_new(ctx, &(ScriptOptions){0}), text);
    /* Of a printed result, "v(2)/v(1) = formula", only the formula is wanted. */
    return text != given->string && value_is_equation(value) ? value_get(value, "right") : value;
}

static const Value *with_settings(Context *ctx, const Call *call, const Value *value) {
    Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    Substitution substitution = {0};
    for (size_t i = 0; i < binding.set.count; i++) {
        const Expr *symbol = expr_symbol(ctx, binding.set.items[i].name);
        warn_if_absent(ctx, value, symbol);
        substitution_put(ctx, &substitution, symbol, binding.set.items[i].value);
    }
    bool constant = value->kind == VALUE_FORMULA && !value->formula->has_symbol;
    return binding.set.count || constant ? value_substitute(ctx, value, &substitution) : value;
}

static const Value *run_calc(Context *ctx, const Call *call) {
    const Value *value = with_settings(ctx, call, evaluate_argument(ctx, call));
    if (call_value(call, "form")) value = value_in_form(ctx, value, input_wish(ctx, call).form);
    return value->kind == VALUE_RATIO ? value_formula(ctx, value->formula) : value;
}

static const Operation operations[] = {
    {"calc", "work out a formula",
     "The formula may use expand, factor, cancel, collect, apart, subs, gcd, numerator, "
     "denominator, coefficients, degree, diff, limit, laplace, inverse_laplace, roots, solve, "
     "numeric, re, im, magnitude, angle, db, det, inverse, and every other function of scripts. "
     "Write a matrix as [a, b; c, d]. The values of --set go in last. Without --form, the result "
     "stays as its outermost function leaves it.",
     "elab calc 'factor(s^3 + 6*s^2 + 11*s + 6)'",
     (const Argument[]){
         {ARGUMENT_REQUIRED, "formula", "FORMULA", "an expression, or - for standard input"}, {0}},
     USES_SET | USES_FORM, run_calc},
};

const OperationGroup algebra_operations = {NULL, operations, COUNT_OF(operations)};
