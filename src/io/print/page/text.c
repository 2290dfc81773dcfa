#include "io/print/page/text.h"

#include <string.h>

#include "io/print/page/scalar.h"
#include "io/print/unicode.h"

const PageLimits TEXT_LIMITS = {.table_width = 120, .matrix_width = 240};

static void indent(const Writer *writer, size_t depth) {
    text_repeat(writer->ctx, writer->out, ' ', TEXT_INDENT * depth);
}

const char *text_left_side(Context *ctx, const char *label, const Value *value, size_t depth) {
    return string_printf(ctx, "%*s%s%s", (int)(TEXT_INDENT * depth), "", label ? label : "",
                         scalar_relation(ctx, &TEXT_DICTION, value, label != NULL));
}

static void draw_lets(Writer *writer) {
    ExprList lets = writer->sharing.lets;
    for (size_t i = 0; i < lets.count; i++) {
        result_progress(writer->ctx, i, lets.count);
        write_let_name(writer, lets.items[i]);
        write_text(writer,
                   lets.items[i]->digits ? TEXT_DICTION.approximately : TEXT_DICTION.equals);
        write_definition(writer, lets.items[i]);
        write_text(writer, "\n");
    }
}

static void draw_equation(Writer *writer, const char *label, const Value *value, size_t depth) {
    write_text(writer, text_left_side(writer->ctx, label, value, depth));
    write_scalar(writer, &TEXT_DICTION, value);
    write_text(writer, "\n");
}

static void draw_lines(const Writer *writer, const char *lines, size_t depth) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        if (length) indent(writer, depth);
        text_add_bytes(writer->ctx, writer->out, lines, length);
        write_text(writer, "\n");
        lines += lines[length] ? length + 1 : length;
    }
}

/* Cells, one after another, each ended by a zero byte; and the width of each column. */
typedef struct {
    Text cells;
    size_t *widths;
    size_t last; /* where the cell being written starts */
} Grid;

static void end_cell(Context *ctx, Grid *grid, size_t column) {
    text_add_char(ctx, &grid->cells, '\0');
    size_t width = unicode_width(grid->cells.bytes + grid->last);
    if (width > grid->widths[column]) grid->widths[column] = width;
    grid->last = grid->cells.length;
}

/* Padding is held back as `owed` until something follows it, so no line ends in spaces. */
static const char *draw_cell(const Writer *writer, const char *cell, size_t width, bool flush_right,
                             size_t *owed) {
    size_t padding = width - unicode_width(cell);
    if (flush_right) *owed += padding;
    if (*cell) {
        text_repeat(writer->ctx, writer->out, ' ', *owed);
        write_text(writer, cell);
        *owed = 0;
    }
    *owed += TEXT_COLUMN_GAP + (flush_right ? 0 : padding);
    return cell + strlen(cell) + 1;
}

static Grid fill_table(Writer writer, const Table *table) {
    Context *ctx = writer.ctx;
    Grid grid = {.widths = NEW_ARRAY(ctx, size_t, table->columns)};
    writer.out = &grid.cells;
    for (size_t column = 0; table->headers && column < table->columns; column++) {
        write_text(&writer, table_header(ctx, table, column));
        end_cell(ctx, &grid, column);
    }
    for (size_t row = 0; row < table->rows; row++) {
        result_progress(ctx, row, table->rows);
        for (size_t column = 0; column < table->columns; column++) {
            write_cell(&writer, &TEXT_DICTION, table, row, column);
            end_cell(ctx, &grid, column);
        }
    }
    return grid;
}

static void draw_table(const Writer *writer, const Table *table, size_t depth) {
    Grid grid = fill_table(*writer, table);
    bool *numeric = NEW_ARRAY(writer->ctx, bool, table->columns);
    for (size_t column = 0; column < table->columns; column++)
        numeric[column] = table_column_is_numeric(table, column);
    const char *cell = grid.cells.bytes;
    for (size_t row = table->headers ? 0 : 1; row <= table->rows; row++) {
        size_t owed = TEXT_INDENT * depth;
        for (size_t column = 0; column < table->columns; column++)
            cell = draw_cell(writer, cell, grid.widths[column], numeric[column], &owed);
        write_text(writer, "\n");
    }
}

static Grid fill_matrix(Writer writer, Matrix matrix) {
    Grid grid = {.widths = NEW_ARRAY(writer.ctx, size_t, matrix.columns)};
    writer.out = &grid.cells;
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        write_formula(&writer, matrix.cells[i]);
        if ((i + 1) % matrix.columns) write_text(&writer, ",");
        end_cell(writer.ctx, &grid, i % matrix.columns);
    }
    return grid;
}

/* As a list of rows, which reads back as the matrix. */
static void draw_matrix(Writer *writer, const Block *block) {
    Matrix matrix = block->value->matrix;
    const char *left = text_left_side(writer->ctx, block->label, block->value, block->depth);
    Grid grid = fill_matrix(*writer, matrix);
    const char *cell = grid.cells.bytes;
    text_printf(writer->ctx, writer->out, "%s[", left);
    for (size_t row = 0; row < matrix.rows; row++) {
        if (row > 0) text_printf(writer->ctx, writer->out, ",\n%*s ", (int)unicode_width(left), "");
        write_text(writer, "[");
        size_t owed = 0;
        for (size_t column = 0; column < matrix.columns; column++) {
            cell = draw_cell(writer, cell, grid.widths[column], false, &owed);
            owed--; /* the comma takes half of the gap */
        }
        write_text(writer, "]");
    }
    write_text(writer, "]\n");
}

void text_draw_block(Writer *writer, const Block *block) {
    Context *ctx = writer->ctx;
    switch (block->kind) {
    case BLOCK_LETS: draw_lets(writer); break;
    case BLOCK_STEP:
        draw_lines(writer, block->label, 0);
        if (block->value) draw_equation(writer, NULL, block->value, TEXT_STEP_DEPTH);
        break;
    case BLOCK_GAP: write_text(writer, "\n"); break;
    case BLOCK_HEADING:
        indent(writer, block->depth);
        text_printf(ctx, writer->out, "%s:\n", block->label);
        break;
    case BLOCK_EQUATION: draw_equation(writer, block->label, block->value, block->depth); break;
    case BLOCK_MATRIX: draw_matrix(writer, block); break;
    case BLOCK_STATEMENT:
        indent(writer, block->depth);
        if (block->label) text_printf(ctx, writer->out, "%s: ", block->label);
        text_printf(ctx, writer->out, "%s\n", scalar_words(block->value));
        break;
    case BLOCK_VERBATIM: draw_lines(writer, result_string(ctx, block->value), block->depth); break;
    case BLOCK_TABLE: draw_table(writer, block->table, block->depth); break;
    }
}

/* The working before a netlist is written as comments, so that the whole is still a netlist. */
static void draw_as_comment(Writer writer, const Block *block) {
    Text *out = writer.out, lines = {0};
    writer.out = &lines;
    text_draw_block(&writer, block);
    for (size_t i = 0; i < lines.length; i++) {
        if (lines.bytes[i] != '\n' && (i == 0 || lines.bytes[i - 1] == '\n'))
            text_add(writer.ctx, out, "# ");
        text_add_char(writer.ctx, out, lines.bytes[i]);
    }
}

void print_text(Context *ctx, Text *out, const Value *result) {
    Writer writer = result_writer(ctx, out, result, &TEXT_NOTATION, FOR_PEOPLE);
    Outline outline = outline_of(&writer, result, TEXT_LIMITS);
    bool is_netlist = scalar_shown(result)->kind == VALUE_CIRCUIT;
    for (size_t i = 0; i < outline.count; i++) {
        const Block *block = &outline.items[i];
        result_progress(ctx, i, outline.count);
        if (is_netlist && block->kind != BLOCK_VERBATIM)
            draw_as_comment(writer, block);
        else
            text_draw_block(&writer, block);
    }
}
