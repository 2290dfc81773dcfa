#include "io/script/values.h"

#include <string.h>

static void make_room_in_depth(Context *ctx, Value *container, const Value *item) {
    if (item->depth >= VALUE_MAX_DEPTH)
        fail(ctx, ERROR_LIMIT, "lists and records are nested past the limit of %d levels",
             VALUE_MAX_DEPTH);
    if (container->depth <= item->depth) container->depth = (uint16_t)(item->depth + 1);
}

void value_add(Context *ctx, Value *container, const char *key, const Value *item) {
    make_room_in_depth(ctx, container, item);
    LIST_PUSH(ctx, container->fields, (Field){key, item});
}

/* The longer list shares the items of the shorter, which never looks past its own count. */
const Value *value_appended(Context *ctx, const Value *list, const Value *item) {
    size_t count = list->fields.count;
    Value *longer = value_list(ctx);
    longer->fields = list->fields;
    longer->depth = list->depth;
    longer->has_room = true;
    make_room_in_depth(ctx, longer, item);
    if (!list->has_room || count == list->fields.capacity || list->fields.items[count].value) {
        longer->fields.capacity = 2 * count + 1;
        longer->fields.items = NEW_ARRAY(ctx, Field, longer->fields.capacity);
        if (count) memcpy(longer->fields.items, list->fields.items, count * sizeof(Field));
    }
    longer->fields.items[longer->fields.count++].value = item;
    return longer;
}

static const Value *map_parts(Context *ctx, const Value *value, Change *change, const void *data) {
    progress(ctx, "running the script", 0, 0);
    if (value->kind == VALUE_MATRIX) {
        Matrix m = matrix_copy(ctx, value->matrix);
        for (size_t i = 0; i < m.rows * m.columns; i++) m.cells[i] = change(ctx, m.cells[i], data);
        return value_matrix(ctx, m);
    }
    if (value->formula) return value_formula(ctx, change(ctx, value->formula, data));
    if (value->kind != VALUE_LIST && value->kind != VALUE_RECORD) return value;
    Value *mapped = value->kind == VALUE_LIST ? value_list(ctx) : value_record(ctx);
    for (const Field *f = value->fields.items; f < value->fields.items + value->fields.count; f++)
        value_add(ctx, mapped, f->key, map_parts(ctx, f->value, change, data));
    if (!value_is_equation(mapped)) return mapped;
    return value_equation(ctx, value_get(mapped, "left"), value_get(mapped, "right"));
}

const Value *value_map(Context *ctx, const Value *value, Change *change, const void *data) {
    bool has_parts = value->kind == VALUE_MATRIX || value->kind == VALUE_LIST ||
                     (value->kind == VALUE_RECORD && !value_is_scalar(value));
    if (has_parts) return map_parts(ctx, value, change, data);
    return value_formula(ctx, change(ctx, value_scalar(ctx, value), data));
}

const Value *value_equation(Context *ctx, const Value *left, const Value *right) {
    Value *equation = value_record(ctx);
    value_add(ctx, equation, "left", left);
    value_add(ctx, equation, "right", right);
    if (value_is_scalar(left) && value_is_scalar(right)) {
        Value *view = value_formula(ctx, value_scalar(ctx, right));
        equation->view = value_labelled(view, expr_describe(ctx, value_scalar(ctx, left)));
    }
    return equation;
}

bool value_is_equation(const Value *value) {
    return value->kind == VALUE_RECORD && value->fields.count == 2 && value_get(value, "left") &&
           value_get(value, "right");
}

/* The answers of some operations are a formula with further fields. */
static const Value *main_formula(const Value *record) {
    const Value *expression = value_get(record, "expression");
    if (!expression) expression = value_get(record, "ratio");
    return expression && expression->formula ? expression : NULL;
}

static bool has_quotient(const Value *record) {
    const Value *above = value_get(record, "numerator"), *below = value_get(record, "denominator");
    return above && above->formula && below && below->formula;
}

bool value_is_scalar(const Value *value) {
    if (value->kind == VALUE_RECORD) return main_formula(value) || has_quotient(value);
    return value->formula || value->kind == VALUE_NUMBER || value->kind == VALUE_COMPLEX;
}

const Expr *value_scalar(Context *ctx, const Value *value) {
    if (!value_is_scalar(value))
        fail(ctx, ERROR_INPUT, "expected a formula, found %s",
             value_is_equation(value) ? "an equation" : value_kind_name(value->kind));
    if (value->kind != VALUE_RECORD)
        return value->formula ? value->formula : value_as_formula(ctx, value, "the number");
    if (main_formula(value)) return main_formula(value)->formula;
    return expr_divide(ctx, value_get(value, "numerator")->formula,
                       value_get(value, "denominator")->formula);
}

Matrix value_to_matrix(Context *ctx, const Value *value) {
    if (value->kind == VALUE_MATRIX) return value->matrix;
    if (value->kind == VALUE_RECORD && value_get(value, "matrix"))
        return value_to_matrix(ctx, value_get(value, "matrix"));
    if (value->kind != VALUE_LIST || !value->fields.count)
        fail(ctx, ERROR_INPUT, "expected a matrix, such as [a, b; c, d], found %s",
             value->kind == VALUE_LIST ? "an empty list" : value_kind_name(value->kind));
    const Field *rows = value->fields.items;
    bool column = rows[0].value->kind != VALUE_LIST;
    Matrix m = matrix_new(ctx, value->fields.count, column ? 1 : rows[0].value->fields.count);
    for (size_t r = 0; r < m.rows; r++) {
        const Value *row = rows[r].value;
        if (!column && (row->kind != VALUE_LIST || row->fields.count != m.columns || !m.columns))
            fail(ctx, ERROR_INPUT, "the rows of a matrix must be of one length, and not empty");
        for (size_t c = 0; c < m.columns; c++)
            matrix_set(m, r, c, value_scalar(ctx, column ? row : row->fields.items[c].value));
    }
    return m;
}

int64_t value_to_integer(Context *ctx, const Value *value) {
    const Expr *formula = value_scalar(ctx, value);
    int64_t integer = 0;
    if (!expr_to_int(formula, &integer))
        fail(ctx, ERROR_INPUT, "expected a whole number, found %s", expr_describe(ctx, formula));
    return integer;
}

const char *value_formatted(Context *ctx, const Value *value, Format format) {
    Text text = {0};
    print_value(ctx, &text, value, format);
    return text_string(ctx, &text);
}

static const char *list_to_text(Context *ctx, const Value *list) {
    Text text = {0};
    text_add_char(ctx, &text, '[');
    for (size_t i = 0; i < list->fields.count; i++) {
        if (i) text_add(ctx, &text, ", ");
        text_add(ctx, &text, value_to_text(ctx, list->fields.items[i].value));
    }
    text_add_char(ctx, &text, ']');
    return text_string(ctx, &text);
}

const char *value_to_text(Context *ctx, const Value *value) {
    if (value->kind == VALUE_STRING) return value->string;
    if (value->kind == VALUE_LIST) return list_to_text(ctx, value);
    int64_t whole = 0;
    if (value->formula && expr_to_int(value->formula, &whole))
        return string_printf(ctx, "%lld", (long long)whole);
    Value bare = *value;
    if (value_is_scalar(value)) {
        if (value->kind == VALUE_RECORD) bare = *value_formula(ctx, value_scalar(ctx, value));
        bare.label = bare.unit = NULL;
        bare.view = NULL;
        bare.steps = (StepList){0};
    }
    const char *text = value_formatted(ctx, &bare, FORMAT_TEXT);
    size_t length = strlen(text);
    return string_slice(ctx, text, length && text[length - 1] == '\n' ? length - 1 : length);
}
