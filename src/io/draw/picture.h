/* In a script, a picture is a VALUE_DOCUMENT of SVG that brings its other forms as fields, since
 * where it will go is not yet known. No script can give a document a field. */
#ifndef IO_DRAW_PICTURE_H
#define IO_DRAW_PICTURE_H

#include "cas/base/text.h"
#include "io/value.h"

static inline bool value_is_picture(const Value *value) {
    return value->kind == VALUE_DOCUMENT && value->fields.count > 0;
}

/* The form "latex" or "text" of a picture that has it; otherwise the value itself. */
static inline const Value *picture_form(const Value *value, const char *name) {
    for (size_t i = 0; value_is_picture(value) && i < value->fields.count; i++) {
        const Field form = value->fields.items[i];
        if (string_equal(form.key, name) && form.value->string) return form.value;
    }
    return value;
}

#endif
