#include "io/print/system.h"

#include "cas/expr/walk.h"
#include "io/print/result.h"

enum { MOST_PRIMES = 3 };

static void start_part(const Writer *writer, bool rounded) {
    write_text(writer, rounded ? " ≈ " : " = ");
}

static bool is_rounded(Matrix m) {
    for (size_t i = 0; i < m.rows * m.columns; i++)
        if (m.cells[i]->digits) return true;
    return false;
}

static void write_matrix(Writer *writer, Matrix m) {
    write_text(writer, "[");
    for (size_t i = 0; i < m.rows * m.columns; i++) {
        if (i) write_text(writer, i % m.columns ? ", " : "; ");
        write_formula(writer, m.cells[i]);
    }
    write_text(writer, "]");
}

const char *system_spell_matrix(Context *ctx, Matrix m) {
    Text out = {0};
    write_matrix(&(Writer){.ctx = ctx, .out = &out, .notation = &TEXT_NOTATION}, m);
    return text_string(ctx, &out);
}

const char *system_spell_parts(Context *ctx, const Value *parts) {
    Text out = {0};
    Writer writer = result_writer(ctx, &out, parts, &TEXT_NOTATION, FOR_PROGRAMS);
    for (size_t i = 0; i < writer.sharing.lets.count; i++) {
        const Expr *let = writer.sharing.lets.items[i];
        write_let_name(&writer, let);
        start_part(&writer, let->digits);
        write_definition(&writer, let);
        write_text(&writer, ", ");
    }
    for (size_t i = 0; i < parts->fields.count; i++) {
        const Field part = parts->fields.items[i];
        text_printf(ctx, &out, "%s%s", i ? ", " : "", part.key);
        if (part.value->kind == VALUE_MATRIX) {
            start_part(&writer, is_rounded(part.value->matrix));
            write_matrix(&writer, part.value->matrix);
        } else {
            start_part(&writer, part.value->formula->digits);
            write_formula(&writer, part.value->formula);
        }
    }
    return text_string(ctx, &out);
}

static void write_derivative(const Writer *writer, char signal, size_t order) {
    if (order <= MOST_PRIMES)
        text_printf(writer->ctx, writer->out, "%c%.*s", signal, (int)order, "'''");
    else
        text_printf(writer->ctx, writer->out,
                    writer->notation->is_typeset ? "%c^{(%zu)}" : "%c^(%zu)", signal, order);
}

/* Writes the sign of a term, and gives what is left of its coefficient. */
static const Expr *start_term(const Writer *writer, const Expr *coefficient, bool first) {
    Context *ctx = writer->ctx;
    if (expr_contains(ctx, coefficient, expr_symbol(ctx, "y")) ||
        expr_contains(ctx, coefficient, expr_symbol(ctx, "u")))
        fail(ctx, ERROR_INPUT, "y and u are the output and the input, so %s needs other symbols",
             expr_describe(ctx, coefficient));
    if (!expr_has_minus(coefficient)) {
        write_text(writer, first ? "" : " + ");
        return coefficient;
    }
    write_text(writer, first ? "-" : " - ");
    return expr_negate(ctx, coefficient);
}

static void write_factor(Writer *writer, const Expr *e) {
    if (e->kind == EXPR_SUM) write_text(writer, writer->notation->brackets.open);
    write_formula(writer, e);
    if (e->kind == EXPR_SUM) write_text(writer, writer->notation->brackets.close);
}

static void write_side(Writer *writer, ExprList p, char signal, ExprList others) {
    size_t terms = 0;
    for (size_t k = p.count; k-- > 0;) {
        if (expr_is(p.items[k], 0)) continue;
        const Expr *size = start_term(writer, p.items[k], terms++ == 0);
        if (!expr_is(size, 1)) {
            write_factor(writer, size);
            write_text(writer, writer->notation->times);
        }
        write_derivative(writer, signal, k);
    }
    for (size_t i = 0; i < others.count; i++)
        if (!expr_is(others.items[i], 0))
            write_factor(writer, start_term(writer, others.items[i], terms++ == 0));
    if (terms == 0) write_text(writer, "0");
}

const char *system_spell_differential(Context *ctx, const Differential *equation, bool latex) {
    Text out = {0};
    Writer writer = {.ctx = ctx, .out = &out, .notation = latex ? &LATEX_NOTATION : &TEXT_NOTATION};
    write_side(&writer, equation->output, 'y', (ExprList){0});
    write_text(&writer, " = ");
    write_side(&writer, equation->input, 'u', expr_terms(ctx, equation->forcing));
    for (size_t k = 0; k < equation->initial.count; k++) {
        write_text(&writer, latex ? ",\\quad " : ", ");
        write_derivative(&writer, 'y', k);
        write_text(&writer, "(0) = ");
        write_formula(&writer, equation->initial.items[k]);
    }
    return text_string(ctx, &out);
}
