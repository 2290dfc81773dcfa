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

/* The signs that formulas lack. */
typedef struct {
    const Notation *notation;
    const char *equals, *comma, *at_zero, *is_positive;
    Frame signal, primed, numbered;
    const char *primes[MOST_PRIMES];
} Signs;

static const Signs TEXT_SIGNS = {.notation = &TEXT_NOTATION,
                                 .equals = " = ",
                                 .comma = ", ",
                                 .at_zero = "(0)",
                                 .is_positive = " > 0",
                                 .numbered = {NULL, "^(", ")"},
                                 .primes = {"'", "''", "'''"}};
static const Signs LATEX_SIGNS = {.notation = &LATEX_NOTATION,
                                  .equals = " = ",
                                  .comma = ",\\quad ",
                                  .at_zero = "(0)",
                                  .is_positive = " > 0",
                                  .numbered = {NULL, "^{(", ")}"},
                                  .primes = {"'", "''", "'''"}};
static const Signs MATHML_SIGNS = {
    .notation = &MATHML_NOTATION,
    .equals = "<mo>=</mo>",
    .comma = "<mo>,</mo><mspace width=\"1em\"/>",
    .at_zero = "<mo stretchy=\"false\">(</mo><mn>0</mn><mo stretchy=\"false\">)</mo>",
    .is_positive = "<mo>&gt;</mo><mn>0</mn>",
    .signal = {"<mi>", NULL, "</mi>"},
    .primed = {"<msup><mi>", "</mi><mo>", "</mo></msup>"},
    .numbered = {"<msup><mi>", "</mi><mrow><mo>(</mo><mn>", "</mn><mo>)</mo></mrow></msup>"},
    .primes = {"′", "″", "‴"}};

static void write_derivative(const Writer *writer, const Signs *signs, const char *signal,
                             size_t order) {
    const Frame *frame = order == 0             ? &signs->signal
                         : order <= MOST_PRIMES ? &signs->primed
                                                : &signs->numbered;
    write_text(writer, frame->open);
    write_text(writer, signal);
    write_text(writer, frame->middle);
    if (order > MOST_PRIMES)
        text_printf(writer->ctx, writer->out, "%zu", order);
    else if (order > 0)
        write_text(writer, signs->primes[order - 1]);
    write_text(writer, frame->close);
}

/* Writes the sign of a term, and gives what is left of its coefficient. */
static const Expr *start_term(const Writer *writer, const Expr *coefficient, bool first) {
    Context *ctx = writer->ctx;
    if (expr_contains(ctx, coefficient, expr_symbol(ctx, "y")) ||
        expr_contains(ctx, coefficient, expr_symbol(ctx, "u")))
        fail(ctx, ERROR_INPUT, "y and u are the output and the input, so %s needs other symbols",
             expr_describe(ctx, coefficient));
    if (!expr_has_minus(coefficient)) {
        write_text(writer, first ? "" : writer->notation->plus);
        return coefficient;
    }
    write_text(writer, first ? writer->notation->negation : writer->notation->minus);
    return expr_negate(ctx, coefficient);
}

static void write_factor(Writer *writer, const Expr *e) {
    if (e->kind == EXPR_SUM) write_text(writer, writer->notation->brackets.open);
    write_formula(writer, e);
    if (e->kind == EXPR_SUM) write_text(writer, writer->notation->brackets.close);
}

static void write_side(Writer *writer, const Signs *signs, ExprList p, const char *signal,
                       ExprList others) {
    size_t terms = 0;
    for (size_t k = p.count; k-- > 0;) {
        if (expr_is(p.items[k], 0)) continue;
        const Expr *size = start_term(writer, p.items[k], terms++ == 0);
        if (!expr_is(size, 1)) {
            write_factor(writer, size);
            write_text(writer, writer->notation->times);
        }
        write_derivative(writer, signs, signal, k);
    }
    for (size_t i = 0; i < others.count; i++)
        if (!expr_is(others.items[i], 0))
            write_factor(writer, start_term(writer, others.items[i], terms++ == 0));
    if (terms == 0) write_formula(writer, expr_integer(writer->ctx, 0));
}

static const char *spell_differential(Context *ctx, const Differential *equation,
                                      const Signs *signs) {
    Text out = {0};
    Writer writer = {.ctx = ctx, .out = &out, .notation = signs->notation};
    write_side(&writer, signs, equation->output, "y", (ExprList){0});
    write_text(&writer, signs->equals);
    write_side(&writer, signs, equation->input, "u", expr_terms(ctx, equation->forcing));
    for (size_t k = 0; k < equation->initial.count; k++) {
        write_text(&writer, signs->comma);
        write_derivative(&writer, signs, "y", k);
        write_text(&writer, signs->at_zero);
        write_text(&writer, signs->equals);
        write_formula(&writer, equation->initial.items[k]);
    }
    return text_string(ctx, &out);
}

const Value *system_spell_differential(Context *ctx, const Differential *equation) {
    Value *line = value_string(ctx, spell_differential(ctx, equation, &TEXT_SIGNS));
    line->latex = spell_differential(ctx, equation, &LATEX_SIGNS);
    line->mathml = spell_differential(ctx, equation, &MATHML_SIGNS);
    return line;
}

static const char *spell_positive(Context *ctx, const Expr *e, const Signs *signs) {
    Text out = {0};
    Writer writer = {.ctx = ctx, .out = &out, .notation = signs->notation};
    write_formula(&writer, e);
    write_text(&writer, signs->is_positive);
    return text_string(ctx, &out);
}

const Value *system_spell_positive(Context *ctx, const Expr *e) {
    Value *line = value_string(ctx, spell_positive(ctx, e, &TEXT_SIGNS));
    line->latex = spell_positive(ctx, e, &LATEX_SIGNS);
    line->mathml = spell_positive(ctx, e, &MATHML_SIGNS);
    return line;
}
