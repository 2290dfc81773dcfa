#include "io/print/leaves.h"

#include "io/print/result.h"

static const char *extend(Context *ctx, const char *path, const char *key, size_t index) {
    if (!key) key = string_printf(ctx, "%zu", index + 1);
    return *path ? string_printf(ctx, "%s.%s", path, key) : key;
}

static void gather(Context *ctx, Leaves *leaves, const Value *value, const char *path) {
    if (value_is_container(value)) {
        for (size_t i = 0; i < value->fields.count; i++) {
            Field field = value->fields.items[i];
            gather(ctx, leaves, field.value, extend(ctx, path, field.key, i));
        }
    } else if (value->kind == VALUE_MATRIX) {
        for (size_t i = 0, columns = value->matrix.columns; i < value->matrix.rows * columns; i++) {
            const char *row = extend(ctx, path, NULL, i / columns);
            gather(ctx, leaves, value_formula(ctx, value->matrix.cells[i]),
                   extend(ctx, row, NULL, i % columns));
        }
    } else {
        LIST_PUSH(ctx, *leaves, (Field){path, value});
    }
}

Leaves leaves_of(Context *ctx, const Value *value) {
    Leaves leaves = {0};
    gather(ctx, &leaves, value, "");
    return leaves;
}
