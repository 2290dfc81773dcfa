/* Copying values between regions, and finding the expressions that they keep alive. */
#include "io/script/values.h"

typedef struct {
    LIST(Value *) copies;
    WordMap index; /* from the address of an original */
} Copier;

static uint64_t address_of(const Value *value) {
    return (uint64_t)(uintptr_t)value;
}

static const char *copy_string(Context *ctx, const char *string) {
    return string ? string_copy(ctx, string) : NULL;
}

static StepList copy_steps(Context *ctx, StepList steps) {
    StepList copy = {0};
    for (size_t i = 0; i < steps.count; i++)
        LIST_PUSH(ctx, copy, (Step){copy_string(ctx, steps.items[i].text), steps.items[i].formula});
    return copy;
}

static bool is_large(const Value *value) {
    return value->fields.count || value->circuit || value->string || value->kind == VALUE_MATRIX;
}

static Value *copy_value(Context *ctx, Copier *copier, const Value *value) {
    size_t known = is_large(value) ? word_map_get(&copier->index, address_of(value)) : NOT_FOUND;
    if (known != NOT_FOUND) return copier->copies.items[known];

    Value *copy = COPY_ARRAY(ctx, Value, value, 1);
    copy->string = copy_string(ctx, value->string);
    copy->label = copy_string(ctx, value->label);
    copy->unit = copy_string(ctx, value->unit);
    copy->latex = copy_string(ctx, value->latex);
    copy->mathml = copy_string(ctx, value->mathml);
    copy->steps = copy_steps(ctx, value->steps);
    if (value->kind == VALUE_MATRIX) copy->matrix = matrix_copy(ctx, value->matrix);
    if (value->circuit) copy->circuit = circuit_copy(ctx, value->circuit);
    if (value->view) copy->view = copy_value(ctx, copier, value->view);
    copy->has_room = false;
    copy->fields.capacity = 0;
    copy->fields.items = value->fields.count ? NEW_ARRAY(ctx, Field, value->fields.count) : NULL;
    for (size_t i = 0; i < value->fields.count; i++) {
        copy->fields.items[i].key = copy_string(ctx, value->fields.items[i].key);
        copy->fields.items[i].value = copy_value(ctx, copier, value->fields.items[i].value);
    }
    if (is_large(value)) {
        word_map_put(ctx, &copier->index, address_of(value), copier->copies.count);
        LIST_PUSH(ctx, copier->copies, copy);
    }
    return copy;
}

Value *value_copy(Context *ctx, const Value *value) {
    Copier copier = {0};
    return copy_value(ctx, &copier, value);
}

static void gather_formula(Context *ctx, const Expr *formula, ExprList *formulas) {
    if (formula) LIST_PUSH(ctx, *formulas, formula);
}

static void gather(Context *ctx, const Value *value, WordMap *seen, ExprList *formulas) {
    if (is_large(value)) {
        if (word_map_get(seen, address_of(value)) != NOT_FOUND) return;
        word_map_put(ctx, seen, address_of(value), 0);
    }
    gather_formula(ctx, value->formula, formulas);
    gather_formula(ctx, value->ratio.numerator, formulas);
    gather_formula(ctx, value->ratio.denominator, formulas);
    for (size_t i = 0; i < value->matrix.rows * value->matrix.columns; i++)
        gather_formula(ctx, value->matrix.cells[i], formulas);
    for (size_t i = 0; i < value->steps.count; i++)
        gather_formula(ctx, value->steps.items[i].formula, formulas);
    if (value->circuit) circuit_gather_formulas(ctx, value->circuit, formulas);
    if (value->view) gather(ctx, value->view, seen, formulas);
    for (size_t i = 0; i < value->fields.count; i++)
        gather(ctx, value->fields.items[i].value, seen, formulas);
}

void value_gather_formulas(Context *ctx, const Value *value, ExprList *formulas) {
    WordMap seen = {0};
    gather(ctx, value, &seen, formulas);
}
