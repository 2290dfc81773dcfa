/* JSON. A whole result is always an object, which also holds `rounded`, `let` and `steps`. */
#include <math.h>

#include "io/print/escape.h"
#include "io/print/numeral.h"
#include "io/print/result.h"

enum { INDENT = 2 };

/* An object or array that is being written, on one line or with a line for each member. */
typedef struct {
    Writer *writer;
    size_t depth, count;
    bool one_line;
} Members;

static void write_value(Writer *writer, const Value *value, size_t depth);

/* The name of a symbol inside a string: escaped, but without quotes of its own. */
static void add_name(Context *ctx, Text *out, const char *name) {
    const char *rest = name;
    while (is_letter(*rest) || is_digit(*rest) || *rest == '_' || *rest == '.') rest++;
    if (*rest == '\0') {
        text_add_bytes(ctx, out, name, (size_t)(rest - name));
        return;
    }
    Text quoted = {0};
    escape_json(ctx, &quoted, name);
    text_add_bytes(ctx, out, quoted.bytes + 1, quoted.length - 2);
}

static void new_line(const Writer *writer, size_t depth) {
    write_text(writer, "\n");
    text_repeat(writer->ctx, writer->out, ' ', INDENT * depth);
}

static Members open_members(Writer *writer, const char *bracket, size_t depth, bool one_line) {
    write_text(writer, bracket);
    return (Members){writer, depth, 0, one_line};
}

/* The key is NULL in an array. */
static void start_member(Members *members, const char *key) {
    const Writer *writer = members->writer;
    if (members->count++) write_text(writer, members->one_line ? ", " : ",");
    if (!members->one_line) new_line(writer, members->depth + 1);
    if (!key) return;
    escape_json(writer->ctx, writer->out, key);
    write_text(writer, ": ");
}

static void close_members(const Members *members, const char *bracket) {
    if (members->count && !members->one_line) new_line(members->writer, members->depth);
    write_text(members->writer, bracket);
}

static void put_formula(Members *members, const char *key, const Expr *formula) {
    start_member(members, key);
    write_text(members->writer, "\"");
    write_formula(members->writer, formula);
    write_text(members->writer, "\"");
}

static void put_ratio(Members *members, Ratio ratio) {
    put_formula(members, "numerator", ratio.numerator);
    put_formula(members, "denominator", ratio.denominator);
}

static void write_number(const Writer *writer, double number) {
    if (isfinite(number))
        write_double(writer, number, DIGITS_ROUND_TRIP);
    else
        write_text(writer, "null");
}

static void put_complex(Members *members, const Value *value) {
    start_member(members, "re");
    write_number(members->writer, value->number.re);
    start_member(members, "im");
    write_number(members->writer, value->number.im);
    if (value->formula) put_formula(members, "exact", value->formula);
}

static void put_fields(Members *members, const Value *container) {
    for (size_t i = 0; i < container->fields.count; i++) {
        Field field = container->fields.items[i];
        result_progress(members->writer->ctx, i, container->fields.count);
        if (field.key && string_equal(field.key, "ratio") && field.value->kind == VALUE_RATIO) {
            put_ratio(members, field.value->ratio);
        } else {
            start_member(members, field.key);
            write_value(members->writer, field.value, members->depth + 1);
        }
    }
}

static bool fits_one_line(const Value *container) {
    enum { MOST_FIELDS = 12 };
    for (size_t i = 0; i < container->fields.count; i++) {
        const Value *field = container->fields.items[i].value;
        bool is_short = field->kind <= VALUE_COMPLEX && !field->formula;
        if (i == MOST_FIELDS || !is_short) return false;
    }
    return true;
}

static void write_container(Writer *writer, const Value *value, size_t depth) {
    bool is_list = value->kind == VALUE_LIST;
    Members members = open_members(writer, is_list ? "[" : "{", depth, fits_one_line(value));
    put_fields(&members, value);
    close_members(&members, is_list ? "]" : "}");
}

static void write_matrix(Writer *writer, Matrix matrix, size_t depth) {
    Members rows = open_members(writer, "[", depth, false);
    for (size_t row = 0; row < matrix.rows; row++) {
        start_member(&rows, NULL);
        Members cells = open_members(writer, "[", depth + 1, true);
        for (size_t column = 0; column < matrix.columns; column++)
            put_formula(&cells, NULL, matrix_get(matrix, row, column));
        close_members(&cells, "]");
    }
    close_members(&rows, "]");
}

static void write_value(Writer *writer, const Value *value, size_t depth) {
    switch (value->kind) {
    case VALUE_NOTHING: write_text(writer, "null"); break;
    case VALUE_BOOLEAN: write_text(writer, value->boolean ? "true" : "false"); break;
    case VALUE_NUMBER: write_number(writer, value->number.re); break;
    case VALUE_COMPLEX: {
        Members members = open_members(writer, "{", depth, true);
        put_complex(&members, value);
        close_members(&members, "}");
        break;
    }
    case VALUE_FORMULA:
    case VALUE_RATIO:
        write_text(writer, "\"");
        write_ratio(writer, result_formula(value));
        write_text(writer, "\"");
        break;
    case VALUE_MATRIX: write_matrix(writer, value->matrix, depth); break;
    case VALUE_LIST:
    case VALUE_RECORD: write_container(writer, value, depth); break;
    case VALUE_STRING:
    case VALUE_CIRCUIT:
    case VALUE_DOCUMENT:
        escape_json(writer->ctx, writer->out, result_string(writer->ctx, value));
        break;
    }
}

static void put_lets(Members *whole) {
    Writer *writer = whole->writer;
    ExprList lets = writer->sharing.lets;
    start_member(whole, "let");
    Members pairs = open_members(writer, "[", 1, false);
    for (size_t i = 0; i < lets.count; i++) {
        result_progress(writer->ctx, i, lets.count);
        start_member(&pairs, NULL);
        write_text(writer, "[\"");
        write_let_name(writer, lets.items[i]);
        write_text(writer, "\", \"");
        write_definition(writer, lets.items[i]);
        write_text(writer, "\"]");
    }
    close_members(&pairs, "]");
}

static void put_steps(Members *whole, StepList steps) {
    Writer *writer = whole->writer;
    start_member(whole, "steps");
    Members list = open_members(writer, "[", 1, false);
    for (size_t i = 0; i < steps.count; i++) {
        start_member(&list, NULL);
        Members members = open_members(writer, "{", 2, true);
        start_member(&members, "text");
        escape_json(writer->ctx, writer->out, steps.items[i].text);
        if (steps.items[i].formula) put_formula(&members, "formula", steps.items[i].formula);
        close_members(&members, "}");
    }
    close_members(&list, "]");
}

static const char *key_for(ValueKind kind) {
    switch (kind) {
    case VALUE_FORMULA: return "expression";
    case VALUE_MATRIX: return "matrix";
    case VALUE_CIRCUIT: return "netlist";
    default: return "value";
    }
}

void print_json(Context *ctx, Text *out, const Value *result) {
    Notation notation = TEXT_NOTATION;
    notation.name = add_name;
    Writer writer = result_writer(ctx, out, result, &notation, FOR_PROGRAMS);
    Members whole = open_members(&writer, "{", 0, false);
    if (writer.sharing.lets.count) put_lets(&whole);
    if (result->steps.count) put_steps(&whole, result->steps);
    if (result->kind == VALUE_RECORD) {
        put_fields(&whole, result);
    } else if (result->kind == VALUE_RATIO) {
        put_ratio(&whole, result->ratio);
    } else if (result->kind == VALUE_COMPLEX) {
        put_complex(&whole, result);
    } else {
        start_member(&whole, key_for(result->kind));
        write_value(&writer, result, 1);
    }
    if (writer.sharing.rounded && !(result->kind == VALUE_RECORD && value_get(result, "rounded"))) {
        start_member(&whole, "rounded");
        write_text(&writer, "true");
    }
    close_members(&whole, "}\n");
}
