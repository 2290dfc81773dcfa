#include "io/read/system/arrays.h"

#include <string.h>

#include "cas/base/map.h"

typedef struct {
    Slice name;
    const Expr *value;
    bool used;
} Definition;

typedef struct {
    Context *ctx;
    const char *text;
    const Layout *layout;
    const FormulaOptions *given, *options; /* the caller's, and those that know the definitions */
    LIST(Definition) definitions;
    NameMap index;
} Reader;

static const char ABOUT[] = "≈", NO_SUCH_PART[] = "there is no part of this name";

static _Noreturn void refuse(const Reader *r, Slice part, const char *cause) {
    slice_fail(r->ctx, r->text, part, cause);
}

static _Noreturn void refuse_layout(const Reader *r, Slice part, const char *cause) {
    refuse(r, part, string_printf(r->ctx, "%s; write it as in %s", cause, r->layout->example));
}

static const Expr *value_of_name(Context *ctx, void *data, const char *name) {
    const Reader *r = data;
    const size_t index = name_map_get(&r->index, name);
    if (index == NOT_FOUND)
        return r->given->name ? r->given->name(ctx, r->given->data, name) : NULL;
    r->definitions.items[index].used = true;
    return r->definitions.items[index].value;
}

static const Expr *read_cell(const Reader *r, Slice cell) {
    Respelling spelling = {.source = r->text};
    for (const char *p = cell.start, *end; p < cell.end; p = end) {
        const char *word = skip_decimal(p);
        end = skip_name(word);
        if (end == p) end++;
        const bool after_number = word > p, one_letter = end == word + 1;
        if (one_letter && *word == 'i' && (after_number || r->layout->i_is_imaginary)) {
            respell_copy(r->ctx, &spelling, (Slice){p, word});
            respell_as(r->ctx, &spelling, (Slice){word, end}, "j");
        } else {
            respell_copy(r->ctx, &spelling, (Slice){p, end});
        }
    }
    return respell_read(r->ctx, &spelling, cell, r->options);
}

/* Whether the spaces between two words stand within one cell. */
static bool continues(Slice before, Slice after) {
    const bool lone_sign = after.end == after.start + 1 && strchr("+-", *after.start);
    return strchr("+-*/^", before.end[-1]) || strchr("*/^", *after.start) || lone_sign;
}

static SliceList cells_of(Context *ctx, Slice row) {
    SliceList cells = slice_split(ctx, row, ",");
    if (cells.count > 1) {
        const Slice last = cells.items[cells.count - 1];
        cells.count -= last.start == last.end;
        return cells;
    }
    const SliceList words = slice_split(ctx, row, " \t\r\n");
    cells.count = 0;
    for (size_t i = 0; i < words.count; i++) {
        const Slice word = words.items[i];
        if (word.start == word.end) continue;
        if (cells.count && continues(cells.items[cells.count - 1], word))
            cells.items[cells.count - 1].end = word.end;
        else
            LIST_PUSH(ctx, cells, word);
    }
    return cells;
}

static Slice inside(Slice bracketed) {
    return slice_trim((Slice){bracketed.start + 1, bracketed.end - 1});
}

/* The end of the bracket that opens at p. */
static const char *skip_bracket(const Reader *r, const char *p, const char *limit) {
    const char closing = *p == '[' ? ']' : ')';
    size_t depth = 0;
    for (const char *q = p; q < limit; q++) {
        depth += *q == *p;
        if (*q == closing && --depth == 0) return q + 1;
    }
    refuse(r, (Slice){p, p + 1}, "this bracket is never closed");
}

static SliceList rows_of(const Reader *r, Slice content) {
    if (content.start == content.end || *content.start != '[')
        return slice_split(r->ctx, content, ";\n");
    SliceList rows = {0};
    for (const char *p = content.start; p < content.end;) {
        if (*p != '[') refuse(r, (Slice){p, p + 1}, "expected '[' to start a row");
        const Slice row = {p, skip_bracket(r, p, content.end)};
        LIST_PUSH(r->ctx, rows, inside(row));
        p = skip_spaces(row.end);
        if (*p == ',' || *p == ';') p = skip_spaces(p + 1);
    }
    return rows;
}

static Matrix read_array(const Reader *r, Slice array) {
    const SliceList rows = rows_of(r, inside(array));
    ExprList cells = {0};
    Matrix m = {0};
    for (size_t i = 0; i < rows.count; i++) {
        const SliceList row = cells_of(r->ctx, rows.items[i]);
        if (row.count == 0) continue;
        if (m.rows++ && row.count != m.columns)
            refuse(r, rows.items[i],
                   string_printf(r->ctx, "this row has %zu, and the one before it %zu entries",
                                 row.count, m.columns));
        m.columns = row.count;
        for (size_t k = 0; k < row.count; k++) LIST_PUSH(r->ctx, cells, read_cell(r, row.items[k]));
    }
    m.cells = cells.items;
    return m;
}

static Part read_part(const Reader *r, Slice rest) {
    if (*rest.start != '[') {
        const Slice cell = slice_first(rest, ",;\n");
        const Matrix m = matrix_new(r->ctx, 1, 1);
        m.cells[0] = read_cell(r, cell);
        return (Part){m, cell};
    }
    Part part = {.place = {rest.start, skip_bracket(r, rest.start, rest.end)}};
    part.matrix = read_array(r, part.place);
    if (*part.place.end == '\'') {
        part.matrix = matrix_transpose(r->ctx, part.matrix);
        part.place.end++;
    }
    return part;
}

/* Passes "NAME =" if it is there. Gives the place in the layout of the part that follows, or
 * NOT_FOUND for a definition. */
static size_t read_name(const Reader *r, Slice *rest, size_t otherwise) {
    const Slice name = {rest->start, skip_name(rest->start)};
    const char *sign = skip_spaces(name.end);
    const size_t length = *sign == '='                          ? 1
                          : strncmp(sign, ABOUT, strlen(ABOUT)) ? 0
                                                                : strlen(ABOUT);
    if (name.start == name.end || length == 0) return otherwise;
    rest->start = skip_spaces(sign + length);
    if (rest->start >= rest->end) refuse(r, name, "this has no value");
    Text word = {0};
    for (const char *p = name.start; p < name.end; p++) text_add_char(r->ctx, &word, to_lower(*p));
    const char *spaced = string_printf(r->ctx, " %s ", text_string(r->ctx, &word));
    for (size_t k = 0; k < MOST_PARTS && r->layout->names[k]; k++)
        if (strstr(r->layout->names[k], spaced)) return k;
    return NOT_FOUND;
}

static void define(Reader *r, Slice name, Part part) {
    if (part.matrix.rows * part.matrix.columns != 1) refuse_layout(r, name, NO_SUCH_PART);
    name_map_put(r->ctx, &r->index, slice_text(r->ctx, name), r->definitions.count);
    LIST_PUSH(r->ctx, r->definitions, (Definition){name, part.matrix.cells[0], false});
}

static void place_part(const Reader *r, Part *parts, size_t place, Part part) {
    if (place == MOST_PARTS || !r->layout->names[place])
        refuse_layout(r, part.place, "this is one part too many");
    if (parts[place].place.start) refuse(r, part.place, "this part was given before");
    parts[place] = part;
}

/* A definition that nothing uses is a part that was misspelt. */
static void check_complete(const Reader *r, const Part *parts, const char *end) {
    for (size_t i = 0; i < r->definitions.count; i++)
        if (!r->definitions.items[i].used)
            refuse_layout(r, r->definitions.items[i].name, NO_SUCH_PART);
    for (size_t k = 0; k < r->layout->required; k++) {
        if (parts[k].place.start) continue;
        const char *name = r->layout->names[k] + 1;
        refuse_layout(
            r, (Slice){end, end},
            string_printf(r->ctx, "the part '%.*s' is missing", (int)strcspn(name, " "), name));
    }
}

/* What is within tf(...), or within brackets round the whole. */
static Slice unwrap(const Reader *r, Slice whole) {
    const Slice name = {whole.start, skip_name(whole.start)};
    const char *open = skip_spaces(name.end);
    if (*open != '(' || skip_bracket(r, open, whole.end) != whole.end) return whole;
    if (name.start < name.end && !string_equal(slice_text(r->ctx, name), r->layout->call))
        refuse_layout(r, name, string_printf(r->ctx, "expected %s", r->layout->call));
    return inside((Slice){open, whole.end});
}

const Part *arrays_read(Context *ctx, const char *text, const Layout *layout,
                        const FormulaOptions *options) {
    Reader r = {.ctx = ctx, .text = text, .layout = layout, .given = options};
    const FormulaOptions own = {.numbers = options->numbers, .data = &r, .name = value_of_name};
    r.options = &own;
    Part *parts = NEW_ARRAY(ctx, Part, MOST_PARTS);
    Slice whole = slice_trim((Slice){text, text + strlen(text)});
    if (whole.start < whole.end && whole.end[-1] == ';') whole.end--;
    Slice rest = unwrap(&r, whole);
    for (size_t next = 0; rest.start < rest.end;) {
        const Slice name = {rest.start, skip_name(rest.start)};
        if (name.start < name.end && *name.end == ':') {
            rest.start = skip_spaces(name.end + strcspn(name.end, "\n"));
            continue;
        }
        const size_t place = read_name(&r, &rest, next);
        const Part part = read_part(&r, rest);
        if (place == NOT_FOUND) {
            define(&r, name, part);
        } else {
            place_part(&r, parts, place, part);
            next = place + 1;
        }
        rest.start = skip_spaces(part.place.end);
        if (*rest.start && strchr(",;/", *rest.start)) rest.start = skip_spaces(rest.start + 1);
    }
    check_complete(&r, parts, rest.end);
    return parts;
}
