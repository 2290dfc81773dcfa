/* A result as a piece of a LaTeX document. It needs amsmath and nothing else. */
#include <string.h>

#include "io/print/escape.h"
#include "io/print/page/scalar.h"

enum {
    PAGE_WIDTH = 68,
    SMALL_MATRIX_WIDTH = 90, /* what a line holds in \scriptsize */
    ROWS_PER_DISPLAY = 16,   /* TeX holds a whole display in memory, and pages break between them */
    ROWS_PER_TABLE = 30
};

typedef struct {
    Writer writer;
    size_t rows; /* in the align* environment that is open; 0 when none is */
} Page;

static void add_words(Context *ctx, Text *out, const char *words) {
    LATEX_NOTATION.literal(ctx, out, words);
}

static const Diction DICTION = {.equals = " = ",
                                .approximately = " \\approx ",
                                .rounded_mark = "\\approx ",
                                .comma = ",\\; ",
                                .unit_gap = "\\;",
                                .words = add_words,
                                .sign = text_add};

static void end_display(Page *page) {
    if (page->rows) write_text(&page->writer, "\n\\end{align*}\n");
    page->rows = 0;
}

static void start_row(Page *page) {
    if (page->rows == ROWS_PER_DISPLAY) end_display(page);
    write_text(&page->writer, page->rows++ ? " \\\\\n  " : "\\begin{align*}\n  ");
    page->writer.breaks_lines = true;
    page->writer.column = 0;
}

static void write_relation(const Writer *writer, const char *relation) {
    write_text(writer, *relation == ' ' ? " &" : "&");
    write_text(writer, *relation == ' ' ? relation + 1 : relation);
}

static void draw_lets(Page *page) {
    Writer *writer = &page->writer;
    ExprList lets = writer->sharing.lets;
    for (size_t i = 0; i < lets.count; i++) {
        result_progress(writer->ctx, i, lets.count);
        start_row(page);
        write_let_name(writer, lets.items[i]);
        write_relation(writer, lets.items[i]->digits ? DICTION.approximately : DICTION.equals);
        write_definition(writer, lets.items[i]);
    }
}

static void draw_equation(Page *page, const char *label, const Value *value) {
    Writer *writer = &page->writer;
    start_row(page);
    if (label) write_label(writer, &DICTION, label);
    write_relation(writer, scalar_relation(writer->ctx, &DICTION, value, label != NULL));
    write_scalar(writer, &DICTION, value);
}

static void draw_prose(Page *page, const char *label, const char *words) {
    Writer *writer = &page->writer;
    end_display(page);
    write_text(writer, "\n\\noindent ");
    if (label) {
        write_text(writer, "$");
        write_label(writer, &DICTION, *label ? label : " ");
        write_text(writer, words ? "$: " : "$:");
    }
    if (words) escape_latex(writer->ctx, writer->out, words);
    write_text(writer, "\n");
}

static void draw_matrix(Page *page, const Block *block) {
    Writer *writer = &page->writer;
    Matrix matrix = block->value->matrix;
    bool small = outline_matrix_width(writer, matrix, PAGE_WIDTH) > TYPESET_LINE_WIDTH;
    end_display(page);
    writer->breaks_lines = false;
    write_text(writer, small ? "{\\scriptsize\\setlength{\\arraycolsep}{3pt}\n\\[\n  " : "\\[\n  ");
    write_text(writer, "\\renewcommand{\\arraystretch}{1.4}\n  ");
    if (block->label) write_label(writer, &DICTION, block->label);
    write_text(writer, scalar_relation(writer->ctx, &DICTION, block->value, block->label != NULL));
    text_printf(writer->ctx, writer->out, "\\left[\\begin{array}{*{%zu}{c}}",
                matrix.columns ? matrix.columns : 1);
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        write_text(writer, i % matrix.columns ? " & " : i ? " \\\\\n    " : "\n    ");
        write_formula(writer, matrix.cells[i]);
    }
    write_text(writer,
               small ? "\n  \\end{array}\\right]\n\\]}\n" : "\n  \\end{array}\\right]\n\\]\n");
}

static void draw_table_head(Writer *writer, const Table *table, const char *alignment) {
    text_printf(writer->ctx, writer->out,
                "\\[\n  \\renewcommand{\\arraystretch}{1.2}\n  \\begin{array}{%s}\n", alignment);
    for (size_t column = 0; table->headers && column < table->columns; column++) {
        write_text(writer, column ? " & " : "    ");
        write_label(writer, &DICTION, table->headers[column]);
        if (table->units[column])
            add_words(writer->ctx, writer->out,
                      string_printf(writer->ctx, " (%s)", table->units[column]));
    }
    if (table->headers) write_text(writer, " \\\\ \\hline\n");
}

static void draw_table(Page *page, const Table *table) {
    Writer *writer = &page->writer;
    char *alignment = NEW_ARRAY(writer->ctx, char, table->columns + 1);
    for (size_t column = 0; column < table->columns; column++)
        alignment[column] = table_column_is_numeric(table, column) ? 'r' : 'l';
    end_display(page);
    writer->breaks_lines = false;
    for (size_t row = 0; row < table->rows; row++) {
        result_progress(writer->ctx, row, table->rows);
        if (row % ROWS_PER_TABLE == 0) draw_table_head(writer, table, alignment);
        for (size_t column = 0; column < table->columns; column++) {
            write_text(writer, column ? " & " : "    ");
            write_cell(writer, &DICTION, table, row, column);
        }
        bool is_last = row + 1 == table->rows || (row + 1) % ROWS_PER_TABLE == 0;
        write_text(writer, is_last ? "\n  \\end{array}\n\\]\n" : " \\\\\n");
    }
}

/* Not the verbatim environment, which a line of the text could end. */
static void draw_lines(Page *page, const char *lines) {
    Writer *writer = &page->writer;
    end_display(page);
    write_text(writer, "\\begin{flushleft}\\ttfamily\\obeyspaces\\frenchspacing\n");
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        write_text(writer, "\\mbox{}");
        escape_latex(writer->ctx, writer->out, string_slice(writer->ctx, lines, length));
        write_text(writer, "\\par\n");
        lines += lines[length] ? length + 1 : length;
    }
    write_text(writer, "\\end{flushleft}\n");
}

static void draw_block(Page *page, const Block *block) {
    switch (block->kind) {
    case BLOCK_LETS: draw_lets(page); break;
    case BLOCK_STEP:
        draw_prose(page, NULL, block->label);
        if (block->value) draw_equation(page, NULL, block->value);
        break;
    case BLOCK_GAP: end_display(page); break;
    case BLOCK_HEADING: draw_prose(page, block->label, NULL); break;
    case BLOCK_EQUATION: draw_equation(page, block->label, block->value); break;
    case BLOCK_MATRIX: draw_matrix(page, block); break;
    case BLOCK_STATEMENT: draw_prose(page, block->label, scalar_words(block->value)); break;
    case BLOCK_VERBATIM: draw_lines(page, result_string(page->writer.ctx, block->value)); break;
    case BLOCK_TABLE: draw_table(page, block->table); break;
    }
}

void print_latex(Context *ctx, Text *out, const Value *result) {
    Page page = {.writer = result_writer(ctx, out, result, &LATEX_NOTATION, FOR_PEOPLE)};
    Outline outline =
        outline_of(&page.writer, result, (PageLimits){PAGE_WIDTH, SMALL_MATRIX_WIDTH});
    if (page.writer.sharing.size > TYPESET_LINE_WIDTH) text_add(ctx, out, "\\allowdisplaybreaks\n");
    for (size_t i = 0; i < outline.count; i++) {
        result_progress(ctx, i, outline.count);
        draw_block(&page, &outline.items[i]);
    }
    end_display(&page);
}
