/* How a value becomes blocks:
 *
 *   - a scalar is an equation, whose left side is its label or else its key;
 *   - records with the same keys, or lists of scalars, are the rows of a table;
 *   - a short list of scalars is one equation;
 *   - any other list or record is a heading with its items under it, but needs no heading when
 *     everything in it has a label, as the voltages and currents of a circuit do. */
#include "io/print/page/outline.h"

#include <math.h>
#include <string.h>

#include "io/print/numeral.h"
#include "io/print/page/scalar.h"

enum { COLUMN_GAP = 2, SHORT_LIST_WIDTH = 50, MOST_DIGITS = 15 };

typedef struct {
    Context *ctx;
    const Writer *writer;
    PageLimits limits;
    Outline blocks;
} Builder;

static void add(Builder *builder, BlockKind kind, size_t depth, const char *label,
                const Value *value) {
    LIST_PUSH(builder->ctx, builder->blocks, (Block){kind, depth, label, value, NULL});
}

static const char *label_of(const Value *value) {
    return value->label || !value->view ? value->label : label_of(value->view);
}

static const char *name_of(Field field) {
    return label_of(field.value) ? label_of(field.value) : field.key;
}

static const Value *item(const Value *container, size_t index) {
    return scalar_shown(container->fields.items[index].value);
}

static bool is_scalar(const Value *value) {
    const char *words = scalar_words(value);
    return words ? !strchr(words, '\n') : scalar_is_mathematics(value);
}

static bool labels_all_it_holds(const Value *container) {
    for (size_t i = 0; i < container->fields.count; i++) {
        const Value *field = item(container, i);
        if (label_of(container->fields.items[i].value)) continue;
        if (!value_is_container(field) || !field->fields.count || !labels_all_it_holds(field))
            return false;
    }
    return true;
}

static bool is_short_list(const Builder *builder, const Value *value) {
    if (value->kind != VALUE_LIST) return false;
    for (size_t i = 0; i < value->fields.count; i++) {
        const Value *next = item(value, i);
        if (!is_scalar(next) || name_of(value->fields.items[i]) || value_is_container(next))
            return false;
        if (next->kind == VALUE_STRING && strchr(next->string, ' ')) return false;
    }
    return scalar_width(builder->writer, value, SHORT_LIST_WIDTH) <= SHORT_LIST_WIDTH;
}

static bool is_row_like(const Builder *builder, const Value *row, const Value *first) {
    if (!value_is_container(row) || row->kind != first->kind || row->fields.count == 0)
        return false;
    bool is_record = row->kind == VALUE_RECORD;
    if (is_record && row->fields.count != first->fields.count) return false;
    for (size_t i = 0; i < row->fields.count; i++) {
        const char *name = name_of(row->fields.items[i]);
        if (!is_scalar(item(row, i)) && !(is_record && is_short_list(builder, item(row, i))))
            return false;
        if (is_record ? !string_equal(name, name_of(first->fields.items[i])) : name != NULL)
            return false;
    }
    return true;
}

static const char *common_unit(const Table *table, size_t column) {
    const char *unit = NULL;
    for (size_t row = 0; row < table->rows; row++) {
        const Value *cell = table->cells[row * table->columns + column];
        if (!cell || scalar_words(cell)) continue;
        if (!cell->unit || !*cell->unit || (unit && !string_equal(unit, cell->unit))) return NULL;
        unit = cell->unit;
    }
    return unit;
}

static unsigned first_column_digits(const Table *table) {
    double closest = 1;
    for (size_t row = 1; row < table->rows; row++) {
        const Value *a = table->cells[(row - 1) * table->columns],
                    *b = table->cells[row * table->columns];
        if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER && a->number.re != b->number.re)
            closest = fmin(closest, fabs((a->number.re - b->number.re) / b->number.re));
    }
    unsigned digits = DIGITS_FOR_PEOPLE;
    for (double resolved = 1e-4; closest < resolved && digits < MOST_DIGITS; digits++)
        resolved /= 10;
    return digits;
}

/* In plain text only formulas can be too wide: they are what reads better on lines of its own. */
static bool table_fits(const Builder *builder, const Table *table) {
    double limit = builder->limits.table_width, total = 0;
    bool has_formulas = false;
    for (size_t column = 0; column < table->columns; column++) {
        double widest = 0;
        for (size_t row = 0; row < table->rows; row++) {
            const Value *cell = table->cells[row * table->columns + column];
            if (!cell) continue;
            has_formulas |= result_formula(cell).numerator != NULL;
            widest = fmax(widest, scalar_width(builder->writer, cell, limit));
        }
        total += widest + COLUMN_GAP;
    }
    return total <= limit || (!has_formulas && !builder->writer->notation->is_typeset);
}

static void add_headers(Context *ctx, Table *table, const Value *first_row) {
    size_t offset = table->columns - first_row->fields.count;
    table->headers = NEW_ARRAY(ctx, const char *, table->columns);
    table->headers[0] = "";
    for (size_t i = 0; i < first_row->fields.count; i++) {
        table->headers[offset + i] = name_of(first_row->fields.items[i]);
        table->units[offset + i] = common_unit(table, offset + i);
    }
}

static const Value *row_name(Context *ctx, const char *name, const Value *row) {
    Value *cell = value_string(ctx, name ? name : "");
    cell->latex = row->latex;
    cell->mathml = row->mathml;
    return cell;
}

/* Rows that have keys or labels get a first column for them. NULL when the value is no table. */
static const Table *as_table(const Builder *builder, const Value *value) {
    Context *ctx = builder->ctx;
    const Value *first = item(value, 0);
    size_t offset = name_of(value->fields.items[0]) ? 1 : 0, widest = 0;
    if (value->kind == VALUE_RECORD && (value->fields.count < 2 || first->kind != VALUE_RECORD))
        return NULL;
    for (size_t row = 0; row < value->fields.count; row++) {
        if (!is_row_like(builder, item(value, row), first)) return NULL;
        if (item(value, row)->fields.count > widest) widest = item(value, row)->fields.count;
    }
    Table *table = NEW(ctx, Table);
    *table = (Table){.rows = value->fields.count, .columns = offset + widest};
    table->cells = NEW_ARRAY(ctx, const Value *, table->rows * table->columns);
    table->units = NEW_ARRAY(ctx, const char *, table->columns);
    for (size_t row = 0; row < table->rows; row++) {
        const Value **cells = table->cells + row * table->columns, *source = item(value, row);
        const char *name = name_of(value->fields.items[row]);
        if (offset) cells[0] = row_name(ctx, name, source);
        for (size_t i = 0; i < source->fields.count; i++) cells[offset + i] = item(source, i);
    }
    if (first->kind == VALUE_RECORD) add_headers(ctx, table, first);
    table->first_column_digits = first_column_digits(table);
    return table_fits(builder, table) ? table : NULL;
}

double outline_matrix_width(const Writer *writer, Matrix matrix, double limit) {
    double total = 0;
    for (size_t column = 0; column < matrix.columns && total <= limit; column++) {
        double widest = 0;
        for (size_t row = 0; row < matrix.rows; row++)
            widest =
                fmax(widest,
                     writer_width(writer, (Ratio){matrix_get(matrix, row, column), NULL}, limit));
        total += widest + COLUMN_GAP;
    }
    return total;
}

static void add_entries(Builder *builder, Matrix matrix, const char *label, size_t depth) {
    Context *ctx = builder->ctx;
    size_t given = 0;
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        if (expr_is(matrix.cells[i], 0)) continue;
        const char *name = string_printf(ctx, "%s(%zu,%zu)", label, i / matrix.columns + 1,
                                         i % matrix.columns + 1);
        add(builder, BLOCK_EQUATION, depth, name, value_formula(ctx, matrix.cells[i]));
        given++;
    }
    if (given == matrix.rows * matrix.columns) return;
    const char *rest = string_printf(ctx, "%zu by %zu, and every entry not given is 0", matrix.rows,
                                     matrix.columns);
    add(builder, BLOCK_STATEMENT, depth, label, value_string(ctx, rest));
}

static void add_value(Builder *builder, Field field, size_t depth);

static void add_container(Builder *builder, Field whole, size_t depth) {
    const Value *value = scalar_shown(whole.value);
    const Table *table = as_table(builder, value);
    if (name_of(whole) && (table || label_of(whole.value) || !labels_all_it_holds(value)))
        add(builder, BLOCK_HEADING, depth++, name_of(whole), NULL);
    if (table) {
        LIST_PUSH(builder->ctx, builder->blocks,
                  (Block){.kind = BLOCK_TABLE, .depth = depth, .table = table});
        return;
    }
    for (size_t i = 0; i < value->fields.count; i++) {
        Field field = value->fields.items[i];
        if (!name_of(field) && value->fields.count > 1 && value_is_container(item(value, i))) {
            if (i > 0 && labels_all_it_holds(item(value, i)))
                add(builder, BLOCK_GAP, depth, NULL, NULL);
            field.key = string_printf(builder->ctx, "#%zu", i + 1);
        }
        add_value(builder, field, depth);
    }
}

static void add_value(Builder *builder, Field field, size_t depth) {
    const Value *value = scalar_shown(field.value);
    const char *label = name_of(field);
    double room = builder->limits.matrix_width;
    if (is_scalar(value)) {
        const bool is_prose = scalar_words(value) && !scalar_markup(builder->writer, value);
        add(builder, is_prose ? BLOCK_STATEMENT : BLOCK_EQUATION, depth, label, value);
    } else if (is_short_list(builder, value)) {
        add(builder, BLOCK_EQUATION, depth, label, value);
    } else if (value_is_container(value)) {
        add_container(builder, field, depth);
    } else if (value->kind != VALUE_MATRIX) {
        if (label) add(builder, BLOCK_HEADING, depth++, label, NULL);
        add(builder, BLOCK_VERBATIM, depth, NULL, value);
    } else if (outline_matrix_width(builder->writer, value->matrix, room) <= room) {
        add(builder, BLOCK_MATRIX, depth, label, value);
    } else {
        add_entries(builder, value->matrix, label ? label : "M", depth);
    }
}

Outline outline_of(const Writer *writer, const Value *result, PageLimits limits) {
    Builder builder = {writer->ctx, writer, limits, {0}};
    if (writer->sharing.lets.count) add(&builder, BLOCK_LETS, 0, NULL, NULL);
    for (size_t i = 0; i < result->steps.count; i++) {
        Step next = result->steps.items[i];
        add(&builder, BLOCK_STEP, 0, next.text,
            next.formula ? value_formula(writer->ctx, next.formula) : NULL);
    }
    if (result->steps.count) add(&builder, BLOCK_GAP, 0, NULL, NULL);
    add_value(&builder, (Field){NULL, result}, 0);
    return builder.blocks;
}
