/* CSV. A list, or a record that holds just one list of records, is a table with a row for each
 * item; what is nested in a row is spread over columns, as "matrix.2.1.re". A matrix is a table
 * without a header. Any other record has a row for each scalar in it. */
#include <math.h>

#include "io/print/escape.h"
#include "io/print/leaves.h"
#include "io/print/numeral.h"
#include "io/print/result.h"

typedef struct {
    Writer writer; /* writes into `cell` */
    Text cell;
    Text *out;
} Sheet;

static const Value *part_of(Context *ctx, const Value *z, bool imaginary) {
    return value_number(ctx, imaginary ? z->number.im : z->number.re);
}

/* The leaves, with a complex number as its parts. */
static Leaves cells_of(Context *ctx, const Value *value) {
    Leaves leaves = leaves_of(ctx, value), cells = {0};
    for (size_t i = 0; i < leaves.count; i++) {
        Field leaf = leaves.items[i];
        if (leaf.value->kind != VALUE_COMPLEX) {
            LIST_PUSH(ctx, cells, (Field){*leaf.key ? leaf.key : "value", leaf.value});
            continue;
        }
        const char *stem = *leaf.key ? string_printf(ctx, "%s.", leaf.key) : "";
        LIST_PUSH(ctx, cells,
                  (Field){string_printf(ctx, "%sre", stem), part_of(ctx, leaf.value, false)});
        LIST_PUSH(ctx, cells,
                  (Field){string_printf(ctx, "%sim", stem), part_of(ctx, leaf.value, true)});
        if (leaf.value->formula)
            LIST_PUSH(ctx, cells,
                      (Field){string_printf(ctx, "%sexact", stem),
                              value_formula(ctx, leaf.value->formula)});
    }
    return cells;
}

/* Brackets keep a spreadsheet from computing -a*b, and unlike an apostrophe they read back. */
static void put_written_formula(Sheet *sheet) {
    Context *ctx = sheet->writer.ctx;
    const char *formula = text_string(ctx, &sheet->cell);
    bool is_active = *formula == '-' && !csv_is_number(formula);
    escape_csv(ctx, sheet->out, is_active ? string_printf(ctx, "(%s)", formula) : formula);
    sheet->cell.length = 0;
}

static void put_cell(Sheet *sheet, const Value *value) {
    Context *ctx = sheet->writer.ctx;
    if (value->kind == VALUE_NUMBER) {
        if (!isnan(value->number.re))
            text_add(ctx, sheet->out, double_to_string(ctx, value->number.re, DIGITS_ROUND_TRIP));
    } else if (value->kind == VALUE_BOOLEAN) {
        text_add(ctx, sheet->out, value->boolean ? "true" : "false");
    } else if (result_formula(value).numerator) {
        write_ratio(&sheet->writer, result_formula(value));
        put_written_formula(sheet);
    } else if (value->kind != VALUE_NOTHING) {
        escape_csv(ctx, sheet->out, result_string(ctx, value));
    }
}

typedef struct {
    StringList names;
    NameMap index;
} Columns;

static Columns columns_of(Context *ctx, const Value *list) {
    Columns columns = {0};
    Region *home = ctx->current;
    for (size_t row = 0; row < list->fields.count; row++) {
        Region *scratch = region_enter(ctx);
        Leaves cells = cells_of(ctx, list->fields.items[row].value);
        region_switch(ctx, home);
        for (size_t i = 0; i < cells.count; i++) {
            if (name_map_get(&columns.index, cells.items[i].key) != NOT_FOUND) continue;
            const char *name = string_copy(ctx, cells.items[i].key);
            name_map_put(ctx, &columns.index, name, columns.names.count);
            LIST_PUSH(ctx, columns.names, name);
        }
        region_free(ctx, scratch);
    }
    return columns;
}

static void put_row(Sheet *sheet, const Columns *columns, const Value *item) {
    Context *ctx = sheet->writer.ctx;
    Region *scratch = region_enter(ctx);
    const Value **row = NEW_ARRAY(ctx, const Value *, columns->names.count);
    Leaves cells = cells_of(ctx, item);
    for (size_t i = 0; i < cells.count; i++)
        row[name_map_get(&columns->index, cells.items[i].key)] = cells.items[i].value;
    for (size_t i = 0; i < columns->names.count; i++) {
        if (i > 0) text_add_char(ctx, sheet->out, ',');
        if (row[i]) put_cell(sheet, row[i]);
    }
    text_add_char(ctx, sheet->out, '\n');
    region_free(ctx, scratch);
}

static void put_table(Sheet *sheet, const Value *list) {
    Context *ctx = sheet->writer.ctx;
    Columns columns = columns_of(ctx, list);
    for (size_t i = 0; i < columns.names.count; i++) {
        if (i > 0) text_add_char(ctx, sheet->out, ',');
        escape_csv(ctx, sheet->out, columns.names.items[i]);
    }
    text_add_char(ctx, sheet->out, '\n');
    for (size_t row = 0; row < list->fields.count; row++) {
        result_progress(ctx, row, list->fields.count);
        put_row(sheet, &columns, list->fields.items[row].value);
    }
}

static void put_matrix(Sheet *sheet, Matrix matrix) {
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        write_formula(&sheet->writer, matrix.cells[i]);
        put_written_formula(sheet);
        text_add_char(sheet->writer.ctx, sheet->out, (i + 1) % matrix.columns ? ',' : '\n');
    }
}

static void put_pairs(Sheet *sheet, const Value *record) {
    Context *ctx = sheet->writer.ctx;
    Leaves cells = cells_of(ctx, record);
    text_add(ctx, sheet->out, "name,value\n");
    for (size_t i = 0; i < cells.count; i++) {
        escape_csv(ctx, sheet->out, cells.items[i].key);
        text_add_char(ctx, sheet->out, ',');
        put_cell(sheet, cells.items[i].value);
        text_add_char(ctx, sheet->out, '\n');
    }
}

static void put_lets(Sheet *sheet) {
    Context *ctx = sheet->writer.ctx;
    ExprList lets = sheet->writer.sharing.lets;
    if (lets.count) text_add(ctx, sheet->out, "\nlet,value\n");
    for (size_t i = 0; i < lets.count; i++) {
        text_printf(ctx, sheet->out, "%s,", sharing_name(&sheet->writer.sharing, lets.items[i]));
        write_definition(&sheet->writer, lets.items[i]);
        put_written_formula(sheet);
        text_add_char(ctx, sheet->out, '\n');
    }
}

/* The part of a record that is its table: its only field, or its only list of records. */
static const Value *main_part(const Value *value) {
    if (value->kind != VALUE_RECORD) return value;
    const Value *found = NULL;
    for (size_t i = 0; i < value->fields.count; i++) {
        const Value *field = value->fields.items[i].value;
        if (value->fields.count == 1 && (field->kind == VALUE_LIST || field->kind == VALUE_MATRIX))
            return field;
        if (field->kind != VALUE_LIST || field->fields.count == 0) continue;
        if (field->fields.items[0].value->kind != VALUE_RECORD) continue;
        if (found) return value;
        found = field;
    }
    return found ? found : value;
}

static void note_what_is_left_out(Context *ctx, const Value *result, const Value *table) {
    StringList left_out = {0};
    for (size_t i = 0; table != result && i < result->fields.count; i++)
        if (result->fields.items[i].value != table)
            LIST_PUSH(ctx, left_out, result->fields.items[i].key);
    if (result->steps.count) LIST_PUSH(ctx, left_out, "the steps");
    if (left_out.count)
        note(ctx, "CSV holds one table, so it leaves out %s",
             string_enumerate(ctx, left_out, "and"));
}

void print_csv(Context *ctx, Text *out, const Value *result) {
    if (!value_is_container(result) && result->kind != VALUE_MATRIX)
        fail(ctx, ERROR_USAGE,
             "CSV is for tables, and this result is %s; try --format text or json",
             value_kind_name(result->kind));
    Value table = *main_part(result);
    table.steps = (StepList){0};
    note_what_is_left_out(ctx, result, main_part(result));

    Sheet sheet = {.out = out};
    text_reserve(ctx, &sheet.cell, 1); /* so that the text outlives the region of a row */
    sheet.writer = result_writer(ctx, &sheet.cell, &table, &TEXT_NOTATION, FOR_PROGRAMS);
    if (sheet.writer.sharing.rounded) note(ctx, "some numbers in these formulas are rounded");
    if (table.kind == VALUE_LIST)
        put_table(&sheet, &table);
    else if (table.kind == VALUE_MATRIX)
        put_matrix(&sheet, table.matrix);
    else
        put_pairs(&sheet, &table);
    put_lets(&sheet);
}
