/* Values as a program sees them: a tree of handles, made once, so that looking cannot fail. */
#include "io/library/library.h"
#include "io/script/values.h"

static void wrap(Context *ctx, elab_value *handle, const char *key, const Value *value);

static void make_room(Context *ctx, elab_value *handle, size_t count) {
    handle->parts = NEW_ARRAY(ctx, elab_value, count);
    handle->count = count;
}

/* The formulas of the parts are those of the whole, so only the whole need be kept from collection.
 */
static void wrap_matrix(Context *ctx, elab_value *handle, Matrix matrix) {
    make_room(ctx, handle, matrix.rows);
    for (size_t i = 0; i < matrix.rows; i++) {
        Value *row = value_list(ctx);
        for (size_t k = 0; k < matrix.columns; k++)
            value_append(ctx, row, value_formula(ctx, matrix_get(matrix, i, k)));
        wrap(ctx, &handle->parts[i], NULL, row);
    }
}

static void wrap(Context *ctx, elab_value *handle, const char *key, const Value *value) {
    handle->value = value;
    handle->key = key;
    if (value->kind == VALUE_MATRIX) {
        wrap_matrix(ctx, handle, value->matrix);
    } else if (value->kind == VALUE_RATIO) {
        make_room(ctx, handle, 2);
        wrap(ctx, &handle->parts[0], "numerator", value_formula(ctx, value->ratio.numerator));
        wrap(ctx, &handle->parts[1], "denominator", value_formula(ctx, value->ratio.denominator));
    } else if (value->kind == VALUE_COMPLEX && value->formula) {
        make_room(ctx, handle, 1);
        wrap(ctx, &handle->parts[0], "exact", value_formula(ctx, value->formula));
    } else if (value->fields.count) {
        make_room(ctx, handle, value->fields.count);
        for (size_t i = 0; i < handle->count; i++)
            wrap(ctx, &handle->parts[i], value->fields.items[i].key, value->fields.items[i].value);
    }
}

typedef struct {
    const Value *value;
    elab_value *handle;
} Keeping;

static void copy_and_wrap(Context *ctx, void *data) {
    Keeping *keeping = data;
    keeping->handle = NEW(ctx, elab_value);
    wrap(ctx, keeping->handle, NULL, value_copy(ctx, keeping->value));
}

elab_value *library_keep(elab_context *context, const Value *value) {
    Context *ctx = context->ctx;
    region_switch(ctx, ctx->root);
    Region *region = region_enter(ctx);
    Keeping keeping = {value, NULL};
    if (context_try(ctx, copy_and_wrap, &keeping)) {
        region_free(ctx, region);
        fail_again(ctx);
    }
    region_leave(ctx, region);
    keeping.handle->region = region;
    keeping.handle->next = context->results;
    if (context->results) context->results->previous = keeping.handle;
    return context->results = keeping.handle;
}

void elab_release(elab_context *context, elab_value *value) {
    if (!context || !value || !value->region) return;
    *(value->previous ? &value->previous->next : &context->results) = value->next;
    if (value->next) value->next->previous = value->previous;
    region_free(context->ctx, value->region);
}

elab_kind elab_kind_of(const elab_value *value) {
    static const elab_kind kinds[] = {
        [VALUE_NOTHING] = ELAB_NOTHING, [VALUE_BOOLEAN] = ELAB_BOOLEAN,
        [VALUE_NUMBER] = ELAB_NUMBER,   [VALUE_COMPLEX] = ELAB_NUMBER,
        [VALUE_STRING] = ELAB_TEXT,     [VALUE_FORMULA] = ELAB_FORMULA,
        [VALUE_RATIO] = ELAB_FORMULA,   [VALUE_MATRIX] = ELAB_LIST,
        [VALUE_CIRCUIT] = ELAB_CIRCUIT, [VALUE_LIST] = ELAB_LIST,
        [VALUE_RECORD] = ELAB_RECORD,   [VALUE_DOCUMENT] = ELAB_TEXT};
    return value ? kinds[value->value->kind] : ELAB_NOTHING;
}

size_t elab_count(const elab_value *value) {
    return value ? value->count : 0;
}

const elab_value *elab_item(const elab_value *value, size_t index) {
    return index < elab_count(value) ? &value->parts[index] : NULL;
}

const char *elab_key(const elab_value *value, size_t index) {
    return index < elab_count(value) ? value->parts[index].key : NULL;
}

const elab_value *elab_field(const elab_value *value, const char *key) {
    for (size_t i = 0; key && i < elab_count(value); i++)
        if (value->parts[i].key && string_equal(value->parts[i].key, key)) return &value->parts[i];
    const ValueKind kind = key && value ? value->value->kind : VALUE_NOTHING;
    if ((kind == VALUE_FORMULA && string_equal(key, "expression")) ||
        (kind == VALUE_MATRIX && string_equal(key, "matrix")))
        return value; /* as in JSON */
    const bool may_be_spliced =
        key && elab_kind_of(value) == ELAB_RECORD && !string_equal(key, "ratio");
    return may_be_spliced ? elab_field(elab_field(value, "ratio"), key) : NULL;
}
