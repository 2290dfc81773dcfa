#include "io/print/formula/atom.h"

#include <math.h>
#include <string.h>

#include "cas/expr/walk.h"
#include "io/print/expansion.h"
#include "io/print/formula/extent.h"

static void write_framed(const Writer *writer, Frame frame, const char *first, const char *second) {
    write_text(writer, frame.open);
    write_text(writer, first);
    write_text(writer, frame.middle);
    write_text(writer, second);
    write_text(writer, frame.close);
}

void write_numeral(const Writer *writer, Numeral numeral) {
    const Notation *notation = writer->notation;
    if (numeral.exponent == 0) {
        bool needs_suffix = notation->whole_suffix && !strchr(numeral.mantissa, '.');
        write_framed(writer, notation->numeral, numeral.mantissa,
                     needs_suffix ? notation->whole_suffix : NULL);
        return;
    }
    const char *exponent = integer_to_string(writer->ctx, integer_of(numeral.exponent));
    if (numeral.exponent < 0 && notation->exponent_minus)
        exponent = string_printf(writer->ctx, "%s%s", notation->exponent_minus, exponent + 1);
    if (notation->power_of_ten.open && string_equal(numeral.mantissa, "1"))
        write_framed(writer, notation->power_of_ten, exponent, NULL);
    else
        write_framed(writer, notation->scientific, numeral.mantissa, exponent);
}

void write_broken_numeral(Writer *writer, Numeral numeral) {
    size_t per_line = (size_t)writer->notation->line_width;
    for (size_t left = strlen(numeral.mantissa); left > per_line; left -= per_line) {
        write_numeral(writer, (Numeral){string_slice(writer->ctx, numeral.mantissa, per_line), 0});
        write_text(writer, writer->notation->line_break);
        write_text(writer, " ");
        numeral.mantissa += per_line;
    }
    write_numeral(writer, numeral);
    writer->column = (double)strlen(numeral.mantissa);
}

bool write_atom(const Writer *writer, const Expr *e) {
    const Notation *notation = writer->notation;
    const char *name = sharing_name(&writer->sharing, e);
    if (!name && e->kind == EXPR_SYMBOL) name = e->name;
    if (name) {
        bool is_literal = writer->literal_symbols.count &&
                          word_map_get(&writer->literal_symbols, expr_key(e)) != NOT_FOUND;
        (is_literal ? notation->literal : notation->name)(writer->ctx, writer->out, name);
    } else if (e->kind == EXPR_J || e->kind == EXPR_PI) {
        write_text(writer, e->kind == EXPR_J ? notation->j : notation->pi);
    } else {
        return false;
    }
    return true;
}

void write_let_name(const Writer *writer, const Expr *let) {
    write_atom(writer, let);
}

void write_double(const Writer *writer, double x, unsigned digits) {
    if (x < 0) write_text(writer, writer->notation->negation);
    if (isfinite(x))
        write_numeral(writer, numeral_from_double(writer->ctx, x, digits));
    else
        write_text(writer, isnan(x) ? writer->notation->not_a_number : writer->notation->infinity);
}

void write_complex(const Writer *writer, Complex z, unsigned digits) {
    const Notation *notation = writer->notation;
    if (z.re != 0 || z.im == 0) write_double(writer, z.re, digits);
    if (z.im == 0) return;
    if (z.re != 0)
        write_text(writer, z.im < 0 ? notation->minus : notation->plus);
    else if (z.im < 0)
        write_text(writer, notation->negation);
    if (fabs(z.im) != 1) {
        write_double(writer, fabs(z.im), digits);
        write_text(writer, notation->times);
    }
    write_text(writer, notation->j);
}

static const char *spell_factor(Context *ctx, const Expr *factor, const void *data) {
    Text text = {0};
    Writer writer = *(const Writer *)data;
    writer.out = &text;
    writer.breaks_lines = false;
    write_formula(&writer, factor);
    return text_string(ctx, &text);
}

/* A bound: a sum is as wide as its widest term, and a product as its factors together. */
static double widest_term(Context *ctx, const Expr *expansion) {
    const Sharing unshared = {0};
    Walk walk = expr_walk(ctx, &expansion, 1);
    double *widths = NEW_ARRAY(ctx, double, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *e = walk.nodes.items[i];
        if (e->count == 0 && !expr_is(e, -1)) widths[i] = extent_of(&unshared, e, false, 0).width;
        for (size_t k = 0; k < e->count; k++) {
            double part = widths[walk_index(&walk, e->args[k])];
            widths[i] = e->kind == EXPR_SUM ? fmax(widths[i], part) : widths[i] + part;
        }
    }
    return widths[walk_index(&walk, expansion)];
}

void write_expansion(Writer *writer, const Expr *e, bool may_break) {
    const Notation *notation = writer->notation;
    TermSpelling spelling = {.plus = notation->plus,
                             .minus = notation->minus,
                             .leading_minus = notation->negation,
                             .times = notation->times,
                             .open = notation->brackets.open,
                             .close = notation->brackets.close,
                             .spell = spell_factor,
                             .data = writer};
    if (may_break) {
        double term_width = widest_term(writer->ctx, e) + EXTENT_OF_SIGN;
        spelling.line_break = notation->line_break;
        spelling.terms_per_line = (size_t)fmax(1, notation->line_width / term_width);
        writer->column = notation->line_width;
    }
    print_expansion(writer->ctx, writer->out, e, &spelling);
}
