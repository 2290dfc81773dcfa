#include "io/print/name.h"

#include <string.h>

#include "io/print/unicode.h"

/* Whether a run of letters is a quantity and its subscript (Vin, gm, rpi) rather than a word. */
static bool starts_with_quantity(const char *letters) {
    size_t length = strlen(letters);
    if (greek_by_name(letters)) return false;
    return to_lower(letters[0]) != letters[0] || length <= 2 ||
           (length == 3 && strchr("cgirv", letters[0]));
}

/* 0 when the name starts with no letter. */
static size_t stem_length(Context *ctx, const char *name) {
    size_t length = 0;
    while (is_letter(name[length])) length++;
    if (length > 0) return starts_with_quantity(string_slice(ctx, name, length)) ? 1 : length;
    const char *rest = name;
    return *name && greek_by_code(unicode_next(&rest)) ? (size_t)(rest - name) : 0;
}

static bool splits_cleanly(const char *name) {
    size_t length = strlen(name);
    return length > 0 && name[0] != '.' && name[length - 1] != '_' && !strstr(name, "__");
}

NameParts name_split(Context *ctx, const char *name) {
    const char *dot = strrchr(name, '.');
    const char *inner = dot ? dot + 1 : name;
    size_t length = stem_length(ctx, inner);
    if (length == 0 || !splits_cleanly(name)) return (NameParts){.stem = name};

    NameParts parts = {.stem = string_slice(ctx, inner, length)};
    for (const char *rest = inner + length; *rest; rest += length) {
        if (*rest == '_') rest++;
        length = strcspn(rest, "_");
        LIST_PUSH(ctx, parts.subscripts, string_slice(ctx, rest, length));
    }
    if (dot) LIST_PUSH(ctx, parts.subscripts, string_slice(ctx, name, (size_t)(dot - name)));
    return parts;
}

const char *name_part_in_unicode(Context *ctx, const char *part) {
    const GreekLetter *letter = greek_by_name(part);
    if (!letter) return part;
    Text text = {0};
    unicode_add(ctx, &text, letter->code);
    return text_string(ctx, &text);
}
