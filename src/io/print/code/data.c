/* A value as one expression of a language that has lists and records. Its shape is that of JSON. */
#include "io/print/code/code.h"

enum { INDENT = 4, MOST_ITEMS_ON_A_LINE = 8 };

static void write_value(Writer *writer, const DataSyntax *syntax, const Value *value, size_t depth);

static void new_line(const Writer *writer, const DataSyntax *syntax, size_t depth) {
    write_text(writer, syntax->new_line);
    text_repeat(writer->ctx, writer->out, ' ', INDENT * depth);
}

static bool is_plain_number(const Value *value) {
    return value->kind == VALUE_NUMBER || (value->kind == VALUE_COMPLEX && !value->formula);
}

static bool has_keys_of(const Value *value, const Value *model) {
    if (value->kind != VALUE_RECORD || model->kind != VALUE_RECORD) return false;
    if (value->fields.count != model->fields.count) return false;
    for (size_t i = 0; i < value->fields.count; i++)
        if (!string_equal(value->fields.items[i].key, model->fields.items[i].key)) return false;
    return true;
}

static bool is_array(const Value *list) {
    for (size_t i = 0; i < list->fields.count; i++) {
        const Value *item = list->fields.items[i].value, *first = list->fields.items[0].value;
        bool is_number = item->kind == VALUE_NUMBER || item->kind == VALUE_COMPLEX;
        if (first->kind == VALUE_RECORD ? !has_keys_of(item, first) : !is_number) return false;
    }
    return true;
}

static bool fits_one_line(const Value *container) {
    for (size_t i = 0; i < container->fields.count; i++)
        if (i == MOST_ITEMS_ON_A_LINE || !is_plain_number(container->fields.items[i].value))
            return false;
    return true;
}

static StringList keys_of(Context *ctx, const DataSyntax *syntax, const Value *record) {
    StringList keys = {0};
    for (size_t i = 0; i < record->fields.count; i++)
        LIST_PUSH(ctx, keys, record->fields.items[i].key);
    return syntax->keys ? code_identifiers(ctx, syntax->keys, keys) : keys;
}

static void write_field(Writer *writer, const DataSyntax *syntax, const char *key,
                        const Value *value, size_t depth) {
    bool is_list = value->kind == VALUE_LIST && !is_array(value);
    syntax->string(writer->ctx, writer->out, key);
    write_text(writer, syntax->after_key);
    if (is_list) write_text(writer, syntax->field_list.open);
    write_value(writer, syntax, value, depth);
    if (is_list) write_text(writer, syntax->field_list.close);
}

static void write_container(Writer *writer, const DataSyntax *syntax, const Value *value,
                            size_t depth) {
    bool is_record = value->kind == VALUE_RECORD, one_line = fits_one_line(value);
    Frame frame = is_record ? syntax->record : is_array(value) ? syntax->array : syntax->list;
    write_text(writer, frame.open);
    Region *scratch = region_enter(writer->ctx);
    StringList keys = is_record ? keys_of(writer->ctx, syntax, value) : (StringList){0};
    for (size_t i = 0; i < value->fields.count; i++) {
        result_progress(writer->ctx, i, value->fields.count);
        if (i > 0) write_text(writer, one_line ? ", " : ",");
        if (!one_line) new_line(writer, syntax, depth + 1);
        if (is_record)
            write_field(writer, syntax, keys.items[i], value->fields.items[i].value, depth + 1);
        else
            write_value(writer, syntax, value->fields.items[i].value, depth + 1);
    }
    region_free(writer->ctx, scratch);
    if (!one_line) new_line(writer, syntax, depth);
    write_text(writer, frame.close);
}

static void write_matrix(Writer *writer, const DataSyntax *syntax, Matrix matrix, size_t depth) {
    write_text(writer, syntax->matrix.open);
    for (size_t row = 0; row < matrix.rows; row++) {
        if (row > 0) write_text(writer, syntax->matrix.middle);
        new_line(writer, syntax, depth + 1);
        write_text(writer, syntax->row.open);
        for (size_t column = 0; column < matrix.columns; column++) {
            if (column > 0) write_text(writer, ", ");
            code_write_ratio(writer, (Ratio){matrix_get(matrix, row, column), NULL},
                             syntax->long_lines);
        }
        write_text(writer, syntax->row.close);
    }
    new_line(writer, syntax, depth);
    write_text(writer, syntax->matrix.close);
}

static void write_value(Writer *writer, const DataSyntax *syntax, const Value *value,
                        size_t depth) {
    switch (value->kind) {
    case VALUE_NOTHING: write_text(writer, syntax->nothing); break;
    case VALUE_BOOLEAN:
        write_text(writer, value->boolean ? syntax->truth : syntax->falsehood);
        break;
    case VALUE_NUMBER:
    case VALUE_COMPLEX:
    case VALUE_FORMULA:
    case VALUE_RATIO: code_write_scalar(writer, value, syntax->long_lines); break;
    case VALUE_MATRIX: write_matrix(writer, syntax, value->matrix, depth); break;
    case VALUE_LIST:
    case VALUE_RECORD: write_container(writer, syntax, value, depth); break;
    case VALUE_STRING:
    case VALUE_CIRCUIT:
    case VALUE_DOCUMENT:
        syntax->string(writer->ctx, writer->out, result_string(writer->ctx, value));
        break;
    }
}

void code_write_value(Writer *writer, const DataSyntax *syntax, const Value *value) {
    write_value(writer, syntax, value, 1);
}

void code_write_call(Writer *writer, const DataSyntax *syntax, ToolboxCall call,
                     const char *sampled) {
    if (!call.function) {
        code_write_value(writer, syntax, call.arguments);
        return;
    }
    text_printf(writer->ctx, writer->out, "%s(", call.function);
    for (size_t i = 0; i < call.arguments->fields.count; i++) {
        if (i > 0) write_text(writer, ", ");
        code_write_value(writer, syntax, call.arguments->fields.items[i].value);
    }
    text_printf(writer->ctx, writer->out, "%s)", call.discrete ? sampled : "");
}
