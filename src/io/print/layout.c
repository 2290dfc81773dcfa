/* The formula is first written on one line, with control characters where fractions and brackets
 * begin and end. That line is then read into boxes, which are set beside and above one another.
 * Shared sub-expressions keep a formula shallow, so the reading may recurse. */
#include "io/print/layout.h"

#include <string.h>

#include "io/print/escape.h"
#include "io/print/page/scalar.h"
#include "io/print/page/text.h"
#include "io/print/print.h"
#include "io/print/unicode.h"

#define FRACTION_START "\1"
#define FRACTION_BAR "\2"
#define BRACKET_START "\3"
#define END "\4"

/* Every line is `width` columns wide. Boxes that stand side by side share their base line. */
typedef struct {
    StringList lines;
    size_t width, base;
} Box;

/* The pieces of a bracket: alone on its line, at the top, in the middle and at the bottom. */
typedef const char *const Bracket[4];
static Bracket ROUND[] = {{"(", "⎛", "⎜", "⎝"}, {")", "⎞", "⎟", "⎠"}};
static Bracket SQUARE[] = {{"[", "⎡", "⎢", "⎣"}, {"]", "⎤", "⎥", "⎦"}};

static Box box_of(Context *ctx, const char *line) {
    Box box = {.width = unicode_width(line)};
    LIST_PUSH(ctx, box.lines, line);
    return box;
}

static const char *centred(Context *ctx, const char *line, size_t width) {
    size_t room = width - unicode_width(line);
    return string_printf(ctx, "%*s%s%*s", (int)(room / 2), "", line, (int)(room - room / 2), "");
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* The line of a box that lies on line `row` of one whose base line is `base`. */
static const char *line_at(Context *ctx, Box box, size_t row, size_t base) {
    bool is_inside = row + box.base >= base && row + box.base - base < box.lines.count;
    return is_inside ? box.lines.items[row + box.base - base] : centred(ctx, "", box.width);
}

static Box beside(Context *ctx, Box left, Box right) {
    Box box = {.width = left.width + right.width, .base = larger(left.base, right.base)};
    size_t height = box.base + larger(left.lines.count - left.base, right.lines.count - right.base);
    for (size_t row = 0; row < height; row++) {
        const char *start = line_at(ctx, left, row, box.base);
        LIST_PUSH(ctx, box.lines,
                  string_printf(ctx, "%s%s", start, line_at(ctx, right, row, box.base)));
    }
    return box;
}

static void put_below(Context *ctx, Box *box, Box part) {
    for (size_t i = 0; i < part.lines.count; i++)
        LIST_PUSH(ctx, box->lines, centred(ctx, part.lines.items[i], box->width));
}

static Box fraction(Context *ctx, Box above, Box below) {
    Box box = {.width = larger(above.width, below.width), .base = above.lines.count};
    Text bar = {0};
    for (size_t i = 0; i < box.width; i++) text_add(ctx, &bar, "─");
    put_below(ctx, &box, above);
    LIST_PUSH(ctx, box.lines, text_string(ctx, &bar));
    put_below(ctx, &box, below);
    return box;
}

static Box bracketed(Context *ctx, Box content, Bracket pair[2]) {
    Box box = {.width = content.width + 2, .base = content.base};
    for (size_t i = 0, last = content.lines.count - 1; i <= last; i++) {
        size_t piece = last == 0 ? 0 : i == 0 ? 1 : i < last ? 2 : 3;
        LIST_PUSH(
            ctx, box.lines,
            string_printf(ctx, "%s%s%s", pair[0][piece], content.lines.items[i], pair[1][piece]));
    }
    return box;
}

/* Reads up to and including the mark that ends the present part. */
static Box read_box(Context *ctx, const char **marked) {
    Box box = box_of(ctx, "");
    for (;;) {
        size_t length = strcspn(*marked, FRACTION_START FRACTION_BAR BRACKET_START END);
        box = beside(ctx, box, box_of(ctx, string_slice(ctx, *marked, length)));
        char mark = (*marked)[length];
        /* A minus sign must not run into the bar. */
        if (mark == *FRACTION_START && length > 0 && (*marked)[length - 1] == '-')
            box = beside(ctx, box, box_of(ctx, " "));
        *marked += mark ? length + 1 : length;
        if (mark != *FRACTION_START && mark != *BRACKET_START) return box;
        Box first = read_box(ctx, marked);
        box = beside(ctx, box,
                     mark == *BRACKET_START ? bracketed(ctx, first, ROUND)
                                            : fraction(ctx, first, read_box(ctx, marked)));
    }
}

static Box scalar_box(Writer writer, const Value *value) {
    Notation notation = TEXT_NOTATION;
    notation.fraction = (Frame){FRACTION_START, FRACTION_BAR, END};
    notation.brackets = (Frame){BRACKET_START, NULL, END};
    notation.root = (Frame){"sqrt" BRACKET_START, NULL, END};
    notation.name = escape_comment; /* it turns control characters into spaces */
    Diction diction = TEXT_DICTION;
    diction.words = escape_comment;
    Text text = {0};
    writer.out = &text;
    writer.notation = &notation;
    write_scalar(&writer, &diction, value);
    const char *marked = text_string(writer.ctx, &text);
    return read_box(writer.ctx, &marked);
}

static Box matrix_box(const Writer *writer, Matrix matrix) {
    Context *ctx = writer->ctx;
    size_t count = matrix.rows * matrix.columns, *widths = NEW_ARRAY(ctx, size_t, matrix.columns);
    Box *cells = NEW_ARRAY(ctx, Box, count), box = {0};
    bool is_tall = false;
    for (size_t i = 0; i < count; i++) {
        cells[i] = scalar_box(*writer, value_formula(ctx, matrix.cells[i]));
        widths[i % matrix.columns] = larger(widths[i % matrix.columns], cells[i].width);
        is_tall |= cells[i].lines.count > 1;
    }
    for (size_t row = 0; row < matrix.rows; row++) {
        Box line = box_of(ctx, "");
        for (size_t column = 0; column < matrix.columns; column++) {
            Box content = cells[row * matrix.columns + column];
            Box cell = {.width = widths[column] + TEXT_COLUMN_GAP, .base = content.base};
            put_below(ctx, &cell, content);
            line = beside(ctx, line, cell);
        }
        box.width = line.width;
        if (row > 0 && is_tall) put_below(ctx, &box, box_of(ctx, ""));
        put_below(ctx, &box, line);
    }
    box.base = (box.lines.count - 1) / 2;
    return bracketed(ctx, box, SQUARE);
}

/* A quick test that saves laying out what is far too wide. */
static bool may_fit(const Writer *writer, const Value *value, size_t width) {
    double room = 4 * (double)width;
    if (value->kind != VALUE_MATRIX) return scalar_width(writer, value, room) <= room;
    return value->matrix.rows * value->matrix.columns > 0 &&
           outline_matrix_width(writer, value->matrix, room) <= room;
}

/* A box without lines when the block is not to be drawn in two dimensions. */
static Box block_box(const Writer *writer, const Block *block, size_t width) {
    bool is_mathematics = block->kind == BLOCK_EQUATION || block->kind == BLOCK_MATRIX;
    if (!is_mathematics || !may_fit(writer, block->value, width)) return (Box){0};
    Box left =
        box_of(writer->ctx, text_left_side(writer->ctx, block->label, block->value, block->depth));
    Box box = beside(writer->ctx, left,
                     block->kind == BLOCK_MATRIX ? matrix_box(writer, block->value->matrix)
                                                 : scalar_box(*writer, block->value));
    return box.width <= width ? box : (Box){0};
}

static void draw_box(const Writer *writer, Box box) {
    for (size_t i = 0; i < box.lines.count; i++) {
        size_t length = strlen(box.lines.items[i]);
        while (length > 0 && box.lines.items[i][length - 1] == ' ') length--;
        text_add_bytes(writer->ctx, writer->out, box.lines.items[i], length);
        write_text(writer, "\n");
    }
}

void print_layout(Context *ctx, Text *out, const Value *value, size_t width) {
    if (value->kind == VALUE_DOCUMENT || value->kind == VALUE_CIRCUIT) {
        print_value(ctx, out, value, FORMAT_TEXT);
        return;
    }
    text_reserve(ctx, out, 1); /* so that the text is not born in the scratch region */
    Region *scratch = region_enter(ctx);
    Writer writer = result_writer(ctx, out, value, &TEXT_NOTATION, FOR_PEOPLE);
    Outline outline = outline_of(&writer, value, TEXT_LIMITS);
    bool was_tall = false;
    for (size_t i = 0; i < outline.count; i++) {
        result_progress(ctx, i, outline.count);
        Region *garbage = region_enter(ctx);
        Box box = block_box(&writer, &outline.items[i], width);
        BlockKind before = i > 0 ? outline.items[i - 1].kind : BLOCK_GAP;
        bool is_set_off =
            before == BLOCK_GAP || before == BLOCK_HEADING || outline.items[i].kind == BLOCK_GAP;
        if ((was_tall || box.lines.count > 1) && !is_set_off) write_text(&writer, "\n");
        was_tall = box.lines.count > 1;
        if (box.lines.count)
            draw_box(&writer, box);
        else
            text_draw_block(&writer, &outline.items[i]);
        region_free(ctx, garbage);
    }
    region_free(ctx, scratch);
}
