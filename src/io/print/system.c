#include "io/print/system.h"

#include "cas/expr/walk.h"
#include "io/print/print.h"

enum { MOST_PRIMES = 3 };

static void add_name(Context *ctx, Text *out, const char *name, bool rounded) {
    text_printf(ctx, out, "%s%s %s ", out->length ? ", " : "", name, rounded ? "≈" : "=");
}

static void add_scalar(Context *ctx, Text *out, const char *name, const Expr *value) {
    add_name(ctx, out, name, value->digits);
    text_add(ctx, out, formula_to_string(ctx, value));
}

static void add_matrix(Context *ctx, Text *out, const char *name, Matrix m) {
    const size_t count = m.rows * m.columns;
    bool rounded = false;
    for (size_t i = 0; i < count; i++) rounded |= m.cells[i]->digits != 0;
    add_name(ctx, out, name, rounded);
    text_add(ctx, out, "[");
    for (size_t i = 0; i < count; i++) {
        if (i) text_add(ctx, out, i % m.columns ? ", " : "; ");
        text_add(ctx, out, formula_to_string(ctx, m.cells[i]));
    }
    text_add(ctx, out, "]");
}

const char *system_spell_coefficients(Context *ctx, Matrix numerator, Matrix denominator) {
    Text out = {0};
    add_matrix(ctx, &out, "num", numerator);
    add_matrix(ctx, &out, "den", denominator);
    return text_string(ctx, &out);
}

const char *system_spell_roots(Context *ctx, Matrix zeros, Matrix poles, const Expr *gain) {
    Text out = {0};
    add_matrix(ctx, &out, "zeros", zeros);
    add_matrix(ctx, &out, "poles", poles);
    add_scalar(ctx, &out, "gain", gain);
    return text_string(ctx, &out);
}

const char *system_spell_states(Context *ctx, const StateSpace *system) {
    Text out = {0};
    add_matrix(ctx, &out, "A", system->a);
    add_matrix(ctx, &out, "B", system->b);
    add_matrix(ctx, &out, "C", system->c);
    add_scalar(ctx, &out, "D", system->d);
    return text_string(ctx, &out);
}

static const char *derivative_name(Context *ctx, char signal, size_t order) {
    return order > MOST_PRIMES ? string_printf(ctx, "%c^(%zu)", signal, order)
                               : string_printf(ctx, "%c%.*s", signal, (int)order, "'''");
}

/* `name` is NULL for a term that is the coefficient alone. */
static void add_term(Context *ctx, Text *side, const Expr *coefficient, const char *name) {
    if (expr_is(coefficient, 0)) return;
    if (expr_contains(ctx, coefficient, expr_symbol(ctx, "y")) ||
        expr_contains(ctx, coefficient, expr_symbol(ctx, "u")))
        fail(ctx, ERROR_INPUT, "y and u are the output and the input, so %s needs other symbols",
             expr_describe(ctx, coefficient));
    const bool minus = expr_has_minus(coefficient);
    if (minus) coefficient = expr_negate(ctx, coefficient);
    text_add(ctx, side, side->length ? (minus ? " - " : " + ") : (minus ? "-" : ""));
    const bool bracketed = coefficient->kind == EXPR_SUM;
    if (!name || !expr_is(coefficient, 1))
        text_printf(ctx, side, bracketed ? "(%s)%s" : "%s%s", formula_to_string(ctx, coefficient),
                    name ? "*" : "");
    if (name) text_add(ctx, side, name);
}

static const char *side_of(Context *ctx, ExprList p, char signal, ExprList others) {
    Text side = {0};
    for (size_t k = p.count; k-- > 0;)
        add_term(ctx, &side, p.items[k], derivative_name(ctx, signal, k));
    for (size_t i = 0; i < others.count; i++) add_term(ctx, &side, others.items[i], NULL);
    return side.length ? text_string(ctx, &side) : "0";
}

const char *system_spell_differential(Context *ctx, const Differential *equation) {
    Text out = {0};
    text_printf(ctx, &out, "%s = ", side_of(ctx, equation->output, 'y', (ExprList){0}));
    text_add(ctx, &out, side_of(ctx, equation->input, 'u', expr_terms(ctx, equation->forcing)));
    for (size_t k = 0; k < equation->initial.count; k++) {
        text_printf(ctx, &out, ", %s(0) = ", derivative_name(ctx, 'y', k));
        text_add(ctx, &out, formula_to_string(ctx, equation->initial.items[k]));
    }
    return text_string(ctx, &out);
}
