#include "io/read/system/arrays.h"

#include <string.h>

typedef struct {
    Context *ctx;
    const char *text;
    const Layout *layout;
    const FormulaOptions *options;
} Reader;

static const char ABOUT[] = "≈";

static _Noreturn void refuse(const Reader *r, Slice part, const char *cause) {
    slice_fail(r->ctx, r->text, part, cause);
}

static _Noreturn void refuse_layout(const Reader *r, Slice part, const char *cause) {
    refuse(r, part, string_printf(r->ctx, "%s; write it as in %s", cause, r->layout->example));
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
        const Slice cell = slice_split(r->ctx, rest, ",;\n").items[0];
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

/* Passes "NAME =" if it is there. Gives the place in the layout of the part that follows. */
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
    refuse_layout(r, name, "there is no part of this name");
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
    const Reader r = {ctx, text, layout, options};
    Part *parts = NEW_ARRAY(ctx, Part, MOST_PARTS);
    Slice whole = slice_trim((Slice){text, text + strlen(text)});
    if (whole.start < whole.end && whole.end[-1] == ';') whole.end--;
    Slice rest = unwrap(&r, whole);
    for (size_t next = 0; rest.start < rest.end; next++) {
        next = read_name(&r, &rest, next);
        const Part part = read_part(&r, rest);
        if (next == MOST_PARTS || !layout->names[next])
            refuse_layout(&r, part.place, "this is one part too many");
        if (parts[next].place.start) refuse(&r, part.place, "this part was given before");
        parts[next] = part;
        rest.start = skip_spaces(part.place.end);
        if (*rest.start && strchr(",;/", *rest.start)) rest.start = skip_spaces(rest.start + 1);
    }
    for (size_t k = 0; k < layout->required; k++) {
        if (parts[k].place.start) continue;
        const char *name = layout->names[k] + 1;
        refuse_layout(
            &r, (Slice){rest.end, rest.end},
            string_printf(ctx, "the part '%.*s' is missing", (int)strcspn(name, " "), name));
    }
    return parts;
}
