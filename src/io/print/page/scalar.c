#include "io/print/page/scalar.h"

#include <math.h>

#include "cas/expr/evaluate.h"
#include "io/print/numeral.h"
#include "io/print/unicode.h"

const Diction TEXT_DICTION = {.equals = " = ",
                              .approximately = " ≈ ",
                              .rounded_mark = "≈ ",
                              .comma = ", ",
                              .unit_gap = " ",
                              .words = text_add};

const Value *scalar_shown(const Value *value) {
    while (value->view) value = value->view;
    return value;
}

const char *scalar_words(const Value *value) {
    switch (value->kind) {
    case VALUE_NOTHING: return "none";
    case VALUE_BOOLEAN: return value->boolean ? "true" : "false";
    case VALUE_STRING: return value->string;
    default: return value_is_container(value) && value->fields.count == 0 ? "none" : NULL;
    }
}

const char *scalar_markup(const Writer *writer, const Value *value) {
    if (writer->notation == &LATEX_NOTATION) return value->latex;
    return writer->notation == &MATHML_NOTATION ? value->mathml : NULL;
}

bool scalar_is_mathematics(const Value *value) {
    return value->kind == VALUE_NUMBER || value->kind == VALUE_COMPLEX ||
           result_formula(value).numerator;
}

static bool is_faithful(Context *ctx, double x) {
    return !isfinite(x) || numeral_is_faithful(ctx, x, DIGITS_FOR_PEOPLE);
}

double scalar_width(const Writer *writer, const Value *value, double limit) {
    enum { DOUBLE_WIDTH = 9, COMMA_WIDTH = 2 };
    if (scalar_words(value)) return (double)unicode_width(scalar_words(value));
    double width = 0;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->fields.count && width <= limit; i++)
        width +=
            COMMA_WIDTH + scalar_width(writer, scalar_shown(value->fields.items[i].value), limit);
    if (result_formula(value).numerator)
        width += writer_width(writer, result_formula(value), limit);
    if (value->kind == VALUE_NUMBER || value->kind == VALUE_COMPLEX)
        width += value->number.im != 0 ? 2 * DOUBLE_WIDTH : DOUBLE_WIDTH;
    return width;
}

static bool is_rounded(Context *ctx, const Value *value, bool counts_doubles) {
    if (result_formula(value).numerator) return result_is_rounded(result_formula(value));
    if (value->kind == VALUE_NUMBER || value->kind == VALUE_COMPLEX)
        return counts_doubles &&
               !(is_faithful(ctx, value->number.re) && is_faithful(ctx, value->number.im));
    for (size_t i = 0; i < value->matrix.rows * value->matrix.columns; i++)
        if (value->matrix.cells[i]->digits) return true;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->fields.count; i++)
        if (is_rounded(ctx, scalar_shown(value->fields.items[i].value), counts_doubles))
            return true;
    return false;
}

const char *scalar_relation(Context *ctx, const Diction *diction, const Value *value,
                            bool has_left) {
    if (is_rounded(ctx, value, true))
        return has_left ? diction->approximately : diction->rounded_mark;
    return has_left ? diction->equals : "";
}

/* Whether e is written as a + b*j with decimals a and b, so that its digits would add nothing. */
static bool reads_as_decimal(Context *ctx, const Expr *e) {
    ExprList terms = expr_terms(ctx, e);
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *rest = expr_without_coefficient(ctx, terms.items[i]);
        Rational coefficient = *expr_coefficient(ctx, terms.items[i])->number;
        if (rest->kind != EXPR_NUMBER && rest->kind != EXPR_J) return false;
        if (!e->digits && numeral_exact(ctx, coefficient).below.mantissa) return false;
    }
    return true;
}

static bool has_few_digits(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_NUMBER) return false;
    Decimal rounded = rational_round(ctx, *e->number, DIGITS_FOR_PEOPLE);
    return rational_equal(*e->number, rational_from_decimal(ctx, rounded));
}

static bool has_symbols(Ratio formula) {
    return formula.numerator->has_symbol ||
           (formula.denominator && formula.denominator->has_symbol);
}

/* A root, or a quantity with a unit, is followed by its digits: 10/3 ≈ 3.33333 V. */
static void write_digits_of(Writer *writer, const Diction *diction, const Value *value) {
    Context *ctx = writer->ctx;
    if (has_symbols(result_formula(value)) || (value->kind != VALUE_COMPLEX && !value->unit))
        return;
    if (reads_as_decimal(ctx, value->formula)) return;
    Complex z = value->kind == VALUE_COMPLEX ? value->number : expr_evaluate(ctx, value->formula);
    if (!isfinite(z.re) || !isfinite(z.im)) return;
    if (writer->breaks_lines && writer->column > writer->notation->line_width * 2 / 3)
        write_text(writer, writer->notation->line_break);
    write_text(writer,
               has_few_digits(ctx, value->formula) ? diction->equals : diction->approximately);
    write_complex(writer, z, DIGITS_FOR_PEOPLE);
}

/* After a formula with symbols the unit is bracketed, or it would read as a factor. */
static void write_unit(const Writer *writer, const Diction *diction, const Value *value) {
    if (!value->unit || !*value->unit || scalar_words(value)) return;
    Ratio formula = result_formula(value);
    bool bracketed = formula.numerator && has_symbols(formula);
    write_text(writer, diction->unit_gap);
    diction->words(writer->ctx, writer->out,
                   bracketed ? string_printf(writer->ctx, "[%s]", value->unit) : value->unit);
}

static void write_quantity(Writer *writer, const Diction *diction, const Value *value,
                           unsigned digits) {
    if (scalar_markup(writer, value)) {
        write_text(writer, scalar_markup(writer, value));
    } else if (scalar_words(value)) {
        diction->words(writer->ctx, writer->out, scalar_words(value));
    } else if (result_formula(value).numerator) {
        write_ratio(writer, result_formula(value));
        write_digits_of(writer, diction, value);
    } else if (value->kind == VALUE_LIST) {
        for (size_t i = 0; i < value->fields.count; i++) {
            if (i > 0) write_text(writer, diction->comma);
            write_scalar(writer, diction, scalar_shown(value->fields.items[i].value));
        }
    } else {
        write_complex(writer, value->number, digits);
    }
}

void write_scalar(Writer *writer, const Diction *diction, const Value *value) {
    write_quantity(writer, diction, value, DIGITS_FOR_PEOPLE);
    write_unit(writer, diction, value);
}

void write_cell(Writer *writer, const Diction *diction, const Table *table, size_t row,
                size_t column) {
    const Value *cell = table->cells[row * table->columns + column];
    if (!cell) return;
    if (is_rounded(writer->ctx, cell, false)) write_text(writer, diction->rounded_mark);
    write_quantity(writer, diction, cell,
                   column == 0 ? table->first_column_digits : DIGITS_FOR_PEOPLE);
    if (!table->units[column]) write_unit(writer, diction, cell);
}

const char *table_header(Context *ctx, const Table *table, size_t column) {
    if (!table->units[column]) return table->headers[column];
    return string_printf(ctx, "%s (%s)", table->headers[column], table->units[column]);
}

bool table_column_is_numeric(const Table *table, size_t column) {
    bool has_number = false;
    for (size_t row = 0; row < table->rows; row++) {
        const Value *cell = table->cells[row * table->columns + column];
        if (cell && cell->kind != VALUE_NUMBER && cell->kind != VALUE_NOTHING) return false;
        has_number |= cell && cell->kind == VALUE_NUMBER;
    }
    return has_number;
}
