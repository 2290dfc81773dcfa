/* A result as one <math> element, whose lines are the rows of a table; or as HTML, in which each
 * equation is a <math> element of its own and the rest is ordinary text. */
#include <string.h>

#include "io/print/escape.h"
#include "io/print/page/scalar.h"
#include "io/print/typeset.h"

enum { LARGEST_PAGE = 10000, MOST_ROWS_ON_PAGE = 2000 }; /* symbols and numbers; rows and blocks */

static const PageLimits LIMITS = {.table_width = 120, .matrix_width = 160};

typedef struct {
    Frame line;                            /* round one equation or matrix */
    Frame table, row;                      /* the middle of a row stands between its cells */
    const char *cell_open[2], *cell_close; /* flush left, and flush right */
    Frame prose, verbatim;                 /* the middle parts two lines */
    const char *indent;                    /* for each level, at the start of a line; or NULL */
    Frame indented;                        /* round each level */
    Frame label_in_prose;
} Markup;

static const Markup MATHML = {
    .line = {MATHML_LINE, NULL, "</mtd></mtr>\n"},
    .table = {MATHML_LINE "<mtable>\n", NULL, "</mtable></mtd></mtr>\n"},
    .row = {"<mtr>", NULL, "</mtr>\n"},
    .cell_open =
        {"<mtd columnalign=\"left\" style=\"text-align:left\">",
         "<mtd columnalign=\"right\" style=\"text-align:right;text-align:-webkit-right\">"},
    .cell_close = "</mtd>",
    .prose = {MATHML_LINE, "<mtext>", "</mtext></mtd></mtr>\n"},
    .verbatim = {MATHML_LINE "<mtext style=\"font-family:monospace\">",
                 "</mtext></mtd></mtr>\n" MATHML_LINE "<mtext style=\"font-family:monospace\">",
                 "</mtext></mtd></mtr>\n"},
    .indent = "<mspace width=\"1em\"/>",
};

static const Markup HTML = {
    .line = {"<math display=\"block\"><mtable displaystyle=\"true\">" MATHML_LINE, NULL,
             "</mtd></mtr></mtable></math>\n"},
    .table = {"<table>\n", NULL, "</table>\n"},
    .row = {"<tr>", NULL, "</tr>\n"},
    .cell_open = {"<td style=\"padding:0 0.5em\"><math>",
                  "<td style=\"padding:0 0.5em;text-align:right\"><math>"},
    .cell_close = "</math></td>",
    .prose = {"<p>", NULL, "</p>\n"},
    .verbatim = {"<pre>\n", "\n", "</pre>\n"},
    .indented = {"<div class=\"indent\">\n", NULL, "</div>\n"},
    .label_in_prose = {"<math>", NULL, "</math>"},
};

typedef struct {
    Writer writer;
    const Markup *markup;
    size_t depth;
} Page;

/* Browsers drop the spaces at the ends of an <mtext>. */
static void add_words(Context *ctx, Text *out, const char *words) {
    text_add(ctx, out, *words == ' ' ? "<mtext>&#xA0;" : "<mtext>");
    escape_xml(ctx, out, *words == ' ' ? words + 1 : words);
    text_add(ctx, out, "</mtext>");
}

static void add_sign(Context *ctx, Text *out, const char *sign) {
    if (*sign == '/')
        text_add(ctx, out, MATHML_NOTATION.over);
    else
        text_printf(ctx, out, "<mo stretchy=\"false\">%s</mo>", *sign == '-' ? "−" : sign);
}

static const Diction DICTION = {.equals = "<mo>=</mo>",
                                .approximately = "<mo>≈</mo>",
                                .rounded_mark = "<mo>≈</mo>",
                                .comma = "<mo>,</mo><mspace width=\"0.3em\"/>",
                                .unit_gap = "<mspace width=\"0.3em\"/>",
                                .words = add_words,
                                .sign = add_sign};

static void start_line(Page *page, const char *opening) {
    write_text(&page->writer, opening);
    for (size_t i = 0; i < page->depth; i++) write_text(&page->writer, page->markup->indent);
    page->writer.breaks_lines = true;
    page->writer.column = 0;
}

static void draw_lets(Page *page) {
    Writer *writer = &page->writer;
    ExprList lets = writer->sharing.lets;
    for (size_t i = 0; i < lets.count; i++) {
        result_progress(writer->ctx, i, lets.count);
        start_line(page, page->markup->line.open);
        write_let_name(writer, lets.items[i]);
        write_text(writer, lets.items[i]->digits ? DICTION.approximately : DICTION.equals);
        write_definition(writer, lets.items[i]);
        write_text(writer, page->markup->line.close);
    }
}

static void write_matrix(Writer *writer, Matrix matrix) {
    writer->breaks_lines = false;
    write_text(writer, "<mrow><mo>[</mo><mtable>\n");
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        write_text(writer, i % matrix.columns ? "<mtd>" : "<mtr><mtd>");
        write_formula(writer, matrix.cells[i]);
        write_text(writer, (i + 1) % matrix.columns ? "</mtd>" : "</mtd></mtr>\n");
    }
    write_text(writer, "</mtable><mo>]</mo></mrow>");
}

static void draw_equation(Page *page, const char *label, const Value *value) {
    Writer *writer = &page->writer;
    start_line(page, page->markup->line.open);
    if (label) write_label(writer, &DICTION, label);
    write_text(writer, scalar_relation(writer->ctx, &DICTION, value, label != NULL));
    if (value->kind == VALUE_MATRIX)
        write_matrix(writer, value->matrix);
    else
        write_scalar(writer, &DICTION, value);
    write_text(writer, page->markup->line.close);
}

static void draw_prose(Page *page, const char *label, const char *words) {
    Writer *writer = &page->writer;
    start_line(page, page->markup->prose.open);
    if (label) {
        write_text(writer, page->markup->label_in_prose.open);
        write_label(writer, &DICTION, label);
        write_text(writer, page->markup->label_in_prose.close);
    }
    write_text(writer, page->markup->prose.middle);
    if (label) write_text(writer, *words ? ": " : ":");
    escape_xml(writer->ctx, writer->out, words);
    write_text(writer, page->markup->prose.close);
}

static void write_header(const Writer *writer, const Table *table, size_t column) {
    write_label(writer, &DICTION, table->headers[column]);
    if (table->units[column])
        add_words(writer->ctx, writer->out,
                  string_printf(writer->ctx, " (%s)", table->units[column]));
}

static void draw_table(Page *page, const Table *table) {
    Writer *writer = &page->writer;
    const Markup *markup = page->markup;
    bool *numeric = NEW_ARRAY(writer->ctx, bool, table->columns);
    for (size_t column = 0; column < table->columns; column++)
        numeric[column] = table_column_is_numeric(table, column);
    writer->breaks_lines = false;
    write_text(writer, markup->table.open);
    for (size_t row = table->headers ? 0 : 1; row <= table->rows; row++) {
        result_progress(writer->ctx, row, table->rows);
        write_text(writer, markup->row.open);
        for (size_t column = 0; column < table->columns; column++) {
            write_text(writer, markup->cell_open[numeric[column]]);
            if (row == 0)
                write_header(writer, table, column);
            else
                write_cell(writer, &DICTION, table, row - 1, column);
            write_text(writer, markup->cell_close);
        }
        write_text(writer, markup->row.close);
    }
    write_text(writer, markup->table.close);
}

static void draw_lines(Page *page, const char *lines) {
    const Writer *writer = &page->writer;
    write_text(writer, page->markup->verbatim.open);
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        escape_xml(writer->ctx, writer->out, string_slice(writer->ctx, lines, length));
        lines += lines[length] ? length + 1 : length;
        if (*lines) write_text(writer, page->markup->verbatim.middle);
    }
    write_text(writer, page->markup->verbatim.close);
}

static void go_to_depth(Page *page, size_t depth) {
    for (; page->depth < depth; page->depth++)
        write_text(&page->writer, page->markup->indented.open);
    for (; page->depth > depth; page->depth--)
        write_text(&page->writer, page->markup->indented.close);
}

static void draw_block(Page *page, const Block *block) {
    Context *ctx = page->writer.ctx;
    go_to_depth(page, block->depth);
    switch (block->kind) {
    case BLOCK_LETS: draw_lets(page); break;
    case BLOCK_STEP:
        draw_prose(page, NULL, block->label);
        if (block->value) draw_equation(page, NULL, block->value);
        break;
    case BLOCK_GAP: draw_prose(page, NULL, ""); break;
    case BLOCK_HEADING: draw_prose(page, block->label, ""); break;
    case BLOCK_EQUATION:
    case BLOCK_MATRIX: draw_equation(page, block->label, block->value); break;
    case BLOCK_STATEMENT: draw_prose(page, block->label, scalar_words(block->value)); break;
    case BLOCK_VERBATIM: draw_lines(page, result_string(ctx, block->value)); break;
    case BLOCK_TABLE: draw_table(page, block->table); break;
    }
}

static void draw_outline(Page *page, Outline outline) {
    for (size_t i = 0; i < outline.count; i++) {
        result_progress(page->writer.ctx, i, outline.count);
        draw_block(page, &outline.items[i]);
    }
    go_to_depth(page, 0);
}

void print_mathml(Context *ctx, Text *out, const Value *result) {
    Page page = {result_writer(ctx, out, result, &MATHML_NOTATION, FOR_PEOPLE), &MATHML, 0};
    Outline outline = outline_of(&page.writer, result, LIMITS);
    text_add(ctx, out,
             "<math xmlns=\"http://www.w3.org/1998/Math/MathML\" display=\"block\">"
             "<mtable displaystyle=\"true\">\n");
    draw_outline(&page, outline);
    text_add(ctx, out, "</mtable></math>\n");
}

static size_t count_rows(Outline outline) {
    size_t rows = 0;
    for (size_t i = 0; i < outline.count; i++)
        rows += outline.items[i].table ? outline.items[i].table->rows : 1;
    return rows;
}

void print_html(Context *ctx, Text *out, const Value *value) {
    text_add(ctx, out, "<div class=\"result\">\n");
    Region *scratch = region_enter(ctx);
    Page page = {result_writer(ctx, out, value, &MATHML_NOTATION, FOR_PEOPLE), &HTML, 0};
    Outline outline = outline_of(&page.writer, value, LIMITS);
    if (page.writer.sharing.size > LARGEST_PAGE || count_rows(outline) > MOST_ROWS_ON_PAGE)
        text_add(ctx, out, "<p class=\"note\">This result is too long to typeset.</p>\n");
    else
        draw_outline(&page, outline);
    region_free(ctx, scratch);
    text_add(ctx, out, "</div>\n");
}
