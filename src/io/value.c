#include "io/value.h"

#include "cas/base/text.h"

static Value *value_new(Context *ctx, Value value) {
    return COPY_ARRAY(ctx, Value, &value, 1);
}

Value *value_nothing(Context *ctx) {
    return value_new(ctx, (Value){.kind = VALUE_NOTHING});
}

Value *value_boolean(Context *ctx, bool boolean) {
    return value_new(ctx, (Value){.kind = VALUE_BOOLEAN, .boolean = boolean});
}

Value *value_number(Context *ctx, double number) {
    return value_new(ctx, (Value){.kind = VALUE_NUMBER, .number = {number, 0}});
}

Value *value_complex(Context *ctx, Complex number) {
    return value_new(ctx, (Value){.kind = VALUE_COMPLEX, .number = number});
}

Value *value_string(Context *ctx, const char *string) {
    return value_new(ctx, (Value){.kind = VALUE_STRING, .string = string});
}

Value *value_formula(Context *ctx, const Expr *formula) {
    return value_new(ctx, (Value){.kind = VALUE_FORMULA, .formula = formula});
}

Value *value_ratio(Context *ctx, Ratio ratio) {
    const Expr *quotient = expr_divide(ctx, ratio.numerator, ratio.denominator);
    return value_new(ctx, (Value){.kind = VALUE_RATIO, .formula = quotient, .ratio = ratio});
}

Value *value_matrix(Context *ctx, Matrix matrix) {
    return value_new(ctx, (Value){.kind = VALUE_MATRIX, .matrix = matrix});
}

Value *value_circuit(Context *ctx, const Circuit *circuit) {
    return value_new(ctx, (Value){.kind = VALUE_CIRCUIT, .circuit = circuit});
}

Value *value_document(Context *ctx, const char *text) {
    return value_new(ctx, (Value){.kind = VALUE_DOCUMENT, .string = text});
}

Value *value_list(Context *ctx) {
    return value_new(ctx, (Value){.kind = VALUE_LIST});
}

Value *value_record(Context *ctx) {
    return value_new(ctx, (Value){.kind = VALUE_RECORD});
}

Value *value_labelled(Value *value, const char *label) {
    value->label = label;
    return value;
}

Value *value_in_unit(Value *value, const char *unit) {
    value->unit = unit;
    return value;
}

void value_append(Context *ctx, Value *list, const Value *item) {
    value_put(ctx, list, NULL, item);
}

void value_put(Context *ctx, Value *record, const char *key, const Value *field) {
    LIST_PUSH(ctx, record->fields, (Field){key, field});
}

const Value *value_get(const Value *record, const char *key) {
    for (size_t i = 0; record->kind == VALUE_RECORD && i < record->fields.count; i++)
        if (string_equal(record->fields.items[i].key, key)) return record->fields.items[i].value;
    return NULL;
}

const char *value_kind_name(ValueKind kind) {
    static const char *const names[] = {
        [VALUE_NOTHING] = "nothing",   [VALUE_BOOLEAN] = "a truth value",
        [VALUE_NUMBER] = "a number",   [VALUE_COMPLEX] = "a complex number",
        [VALUE_STRING] = "a string",   [VALUE_FORMULA] = "a formula",
        [VALUE_RATIO] = "a formula",   [VALUE_MATRIX] = "a matrix",
        [VALUE_CIRCUIT] = "a circuit", [VALUE_LIST] = "a list",
        [VALUE_RECORD] = "a record",   [VALUE_DOCUMENT] = "a document"};
    return names[kind];
}
