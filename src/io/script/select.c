#include "io/script/select.h"

#include "cas/poly/normal.h"
#include "cas/poly/parts.h"
#include "circuit/bind.h"

static size_t position_of(Context *ctx, const Value *key, size_t count) {
    int64_t position = value_to_integer(ctx, key);
    if (!count) fail(ctx, ERROR_INPUT, "the list is empty");
    if (position < 1 || (uint64_t)position > count)
        fail(ctx, ERROR_INPUT, "the index %lld is not among 1 to %zu", (long long)position, count);
    return (size_t)position - 1;
}

static size_t cell_of(Context *ctx, Matrix m, ValueList keys) {
    if (keys.count == 1 && (m.rows == 1 || m.columns == 1))
        return position_of(ctx, keys.items[0], m.rows * m.columns);
    if (keys.count != 2) fail(ctx, ERROR_INPUT, "a matrix takes two indices: [row, column]");
    size_t row = position_of(ctx, keys.items[0], m.rows);
    return row * m.columns + position_of(ctx, keys.items[1], m.columns);
}

/* Names of nodes and elements match in any case, so the keys of a record do if none is exact. */
static size_t field_of(const Value *record, const char *key) {
    for (size_t i = 0; i < record->fields.count; i++)
        if (string_equal(record->fields.items[i].key, key)) return i;
    for (size_t i = 0; i < record->fields.count; i++)
        if (string_equal_caseless(record->fields.items[i].key, key)) return i;
    return NOT_FOUND;
}

static StringList element_names(Context *ctx, const Circuit *circuit) {
    StringList names = {0};
    for (size_t i = 0; i < circuit->elements.count; i++)
        LIST_PUSH(ctx, names, circuit->elements.items[i].name);
    return names;
}

static StringList node_names(Context *ctx, const Circuit *circuit) {
    IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < nodes.count; i++)
        LIST_PUSH(ctx, names, circuit->nodes.items[nodes.items[i]]);
    return names;
}

static const Value *list_of_strings(Context *ctx, StringList strings) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < strings.count; i++)
        value_add(ctx, list, NULL, value_string(ctx, strings.items[i]));
    return list;
}

StringList value_field_names(Context *ctx, const Value *value) {
    static const char *const of_formula[] = {"numerator", "denominator", "re", "im"};
    StringList names = {0};
    if (value->kind == VALUE_RECORD) {
        for (size_t i = 0; i < value->fields.count; i++)
            LIST_PUSH(ctx, names, value->fields.items[i].key);
    } else if (value->kind == VALUE_CIRCUIT) {
        names = element_names(ctx, value->circuit);
        LIST_PUSH(ctx, names, "elements");
        LIST_PUSH(ctx, names, "nodes");
    } else if (value_is_scalar(value)) {
        for (size_t i = 0; i < COUNT_OF(of_formula); i++) LIST_PUSH(ctx, names, of_formula[i]);
    }
    return names;
}

static const Value *field_of_circuit(Context *ctx, const Circuit *circuit, const char *key) {
    if (string_equal(key, "elements")) return list_of_strings(ctx, element_names(ctx, circuit));
    if (string_equal(key, "nodes")) return list_of_strings(ctx, node_names(ctx, circuit));
    if (!circuit_find_element(circuit, key)) return NULL;
    const Element *element = circuit_find_element(circuit_bind_values(ctx, circuit), key);
    if (!element->value) fail(ctx, ERROR_INPUT, "%s has no value", element->name);
    return value_formula(ctx, element->value);
}

static const Value *field_of_formula(Context *ctx, const Value *value, const char *key) {
    if (string_equal(key, "expression")) return value;
    if (string_equal(key, "exact") && value->kind == VALUE_COMPLEX && value->formula)
        return value_formula(ctx, value->formula);
    const Expr *formula = value_scalar(ctx, value);
    if (string_equal(key, "re") || string_equal(key, "im")) {
        ComplexParts parts = expr_complex_parts(ctx, formula);
        return value_formula(ctx, string_equal(key, "re") ? parts.real : parts.imaginary);
    }
    bool above = string_equal(key, "numerator");
    if (!above && !string_equal(key, "denominator")) return NULL;
    Ratio ratio =
        value->kind == VALUE_RATIO ? value->ratio : expr_ratio(ctx, formula, FORM_FACTORED);
    return value_formula(ctx, above ? ratio.numerator : ratio.denominator);
}

static const Value *find_field(Context *ctx, const Value *value, const char *key) {
    if (value->kind == VALUE_CIRCUIT) return field_of_circuit(ctx, value->circuit, key);
    if (value->kind == VALUE_MATRIX && string_equal(key, "matrix")) return value;
    size_t index = value->kind == VALUE_RECORD ? field_of(value, key) : NOT_FOUND;
    if (index != NOT_FOUND) return value->fields.items[index].value;
    return value_is_scalar(value) ? field_of_formula(ctx, value, key) : NULL;
}

static const Value *select_one(Context *ctx, const Value *value, const Value *key) {
    if (value->kind == VALUE_LIST && key->kind != VALUE_STRING)
        return value->fields.items[position_of(ctx, key, value->fields.count)].value;
    const char *name = value_to_text(ctx, key);
    const Value *field = find_field(ctx, value, name);
    if (field) return field;
    StringList names = value_field_names(ctx, value);
    const char *kind = value_kind_name(value->kind);
    if (!names.count) fail(ctx, ERROR_INPUT, "there is no '%s' in %s", name, kind);
    fail(ctx, ERROR_INPUT, "there is no '%s' in %s that has %s", name, kind,
         string_enumerate(ctx, names, "and"));
}

const Value *value_select(Context *ctx, const Value *value, ValueList keys) {
    if (value->kind == VALUE_RECORD && keys.count == 2 && value_get(value, "matrix"))
        value = value_get(value, "matrix");
    if (value->kind == VALUE_MATRIX && keys.items[0]->kind != VALUE_STRING)
        return value_formula(ctx, value->matrix.cells[cell_of(ctx, value->matrix, keys)]);
    for (size_t i = 0; i < keys.count; i++) value = select_one(ctx, value, keys.items[i]);
    return value;
}

const Value *value_field(Context *ctx, const Value *value, const char *name) {
    return select_one(ctx, value, value_string(ctx, name));
}

const Value *value_with(Context *ctx, const Value *value, ValueList keys, const Value *part) {
    if (value->kind == VALUE_MATRIX) {
        Matrix m = matrix_copy(ctx, value->matrix);
        m.cells[cell_of(ctx, m, keys)] = value_scalar(ctx, part);
        return value_matrix(ctx, m);
    }
    if (value->kind == VALUE_CIRCUIT)
        fail(ctx, ERROR_INPUT, "to change a value in a circuit, write c = set(c, R1=1k)");
    if ((value->kind != VALUE_LIST && value->kind != VALUE_RECORD) || keys.count != 1)
        fail(ctx, ERROR_INPUT, "%s has no such part to assign", value_kind_name(value->kind));
    bool list = value->kind == VALUE_LIST, replaced = false;
    const char *key = list ? NULL : value_to_text(ctx, keys.items[0]);
    size_t position = list ? position_of(ctx, keys.items[0], value->fields.count) : NOT_FOUND;
    Value *changed = list ? value_list(ctx) : value_record(ctx);
    for (size_t i = 0; i < value->fields.count; i++) {
        Field field = value->fields.items[i];
        bool here = list ? i == position : string_equal(field.key, key);
        value_add(ctx, changed, field.key, here ? part : field.value);
        replaced = replaced || here;
    }
    if (!replaced) value_add(ctx, changed, key, part);
    return changed;
}

static const Value *rows_of(Context *ctx, Matrix m) {
    Value *rows = value_list(ctx);
    for (size_t r = 0; r < m.rows; r++) {
        Value *row = value_list(ctx);
        for (size_t c = 0; c < m.columns; c++)
            value_add(ctx, row, NULL, value_formula(ctx, matrix_get(m, r, c)));
        value_add(ctx, rows, NULL, row);
    }
    return rows;
}

const Value *value_items(Context *ctx, const Value *value) {
    switch (value->kind) {
    case VALUE_LIST: return value;
    case VALUE_MATRIX: return rows_of(ctx, value->matrix);
    case VALUE_RECORD: return list_of_strings(ctx, value_field_names(ctx, value));
    case VALUE_CIRCUIT: return list_of_strings(ctx, element_names(ctx, value->circuit));
    default: fail(ctx, ERROR_INPUT, "expected a list, found %s", value_kind_name(value->kind));
    }
}
