#include "io/print/code/code.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "cas/poly/order.h"
#include "io/print/escape.h"
#include "io/print/numeral.h"
#include "io/print/unicode.h"

/* MATLAB tells identifiers apart by their first 63 characters; the rest is room for a suffix. */
enum { LONGEST_IDENTIFIER = 52, PARAMETER_LINE = 60 };

static bool is_reserved(Context *ctx, const Language *language, const char *word) {
    return strstr(language->reserved, string_printf(ctx, " %s ", word)) != NULL;
}

static bool has_reserved_prefix(const Language *language, const char *word) {
    for (const char *const *prefix = language->reserved_prefixes; prefix && *prefix; prefix++)
        if (strncmp(word, *prefix, strlen(*prefix)) == 0) return true;
    return false;
}

/* X1.R2 gives X1_R2, ω0 gives omega0, and 5v gives n5v. */
static const char *in_ascii(Context *ctx, const Language *language, const char *name) {
    Text text = {0};
    while (*name) {
        uint32_t code = unicode_next(&name);
        if (greek_by_code(code))
            text_add(ctx, &text, greek_by_code(code)->name);
        else if (code >= 0x80)
            text_printf(ctx, &text, "u%04lx", (unsigned long)code);
        else
            text_add_char(ctx, &text,
                          (char)(is_letter((char)code) || is_digit((char)code) ? code : '_'));
    }
    const char *word = text_string(ctx, &text);
    bool starts_well = is_letter(*word) && !has_reserved_prefix(language, word);
    return string_printf(ctx, "%s%.*s", starts_well ? "" : "n", LONGEST_IDENTIFIER, word);
}

StringList code_identifiers(Context *ctx, const Language *language, StringList names) {
    StringList identifiers = {NEW_ARRAY(ctx, const char *, names.count), names.count, 0};
    NameMap taken = {0};
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        if (!string_equal(in_ascii(ctx, language, name), name) || is_reserved(ctx, language, name))
            continue;
        identifiers.items[i] = name;
        name_map_put(ctx, &taken, name, i);
    }
    for (size_t i = 0; i < names.count; i++) {
        if (identifiers.items[i]) continue;
        const char *stem = in_ascii(ctx, language, names.items[i]);
        const char *word =
            is_reserved(ctx, language, stem) ? string_printf(ctx, "%s_", stem) : stem;
        for (size_t k = 2; name_map_get(&taken, word) != NOT_FOUND; k++)
            word = string_printf(ctx, "%s_%zu", stem, k);
        identifiers.items[i] = word;
        name_map_put(ctx, &taken, word, i);
    }
    return identifiers;
}

/* The names of the lets are safe as they are, and are listed only so that no symbol takes one. */
static void rename_symbols(Context *ctx, Sharing *sharing, const Language *language) {
    StringList names = {0};
    for (size_t i = 0; i < sharing->symbols.count; i++)
        LIST_PUSH(ctx, names, sharing->symbols.items[i]->name);
    for (size_t i = 0; i < sharing->names.count; i++)
        LIST_PUSH(ctx, names, sharing->names.items[i]);
    StringList identifiers = code_identifiers(ctx, language, names);
    for (size_t i = 0; i < sharing->symbols.count; i++)
        if (identifiers.items[i] != names.items[i])
            sharing_rename(ctx, sharing, sharing->symbols.items[i], identifiers.items[i]);
}

static void check_range(Context *ctx, const Language *language, ExprList numbers) {
    for (size_t i = 0; i < numbers.count; i++) {
        Rational number = *numbers.items[i]->number;
        double size = fabs(rational_to_double(ctx, number));
        if (rational_sign(number) == 0 || (size >= DBL_MIN && size <= DBL_MAX)) continue;
        Numeral numeral = numeral_rounded(ctx, number, 2);
        fail(ctx, ERROR_USAGE,
             "the result holds a number near %se%ld, which floating point in %s cannot hold; "
             "export it "
             "with symbols in place of values, and pass the values as arguments",
             numeral.mantissa, (long)numeral.exponent, language->title);
    }
}

static int compare_parameters(const void *a, const void *b, const void *data) {
    (void)data;
    return order_symbols(*(const Expr *const *)a, *(const Expr *const *)b);
}

Writer code_writer(Context *ctx, Text *out, const Value *result, const Language *language,
                   const Notation *notation) {
    Value without_steps = *result;
    without_steps.steps = (StepList){0};
    Writer writer = result_writer(ctx, out, &without_steps, notation, FOR_PROGRAMS);
    ExprList symbols = writer.sharing.symbols;
    check_range(ctx, language, writer.sharing.numbers);
    sort(ctx, symbols.items, symbols.count, sizeof *symbols.items, compare_parameters, NULL);
    rename_symbols(ctx, &writer.sharing, language);
    return writer;
}

void code_write_comment(const Writer *writer, const Language *language, const char *indent,
                        const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (length) {
            write_text(writer, indent);
            write_text(writer, language->comment.open);
            escape_comment(writer->ctx, writer->out, string_slice(writer->ctx, text, length));
            write_text(writer, language->comment.close);
            write_text(writer, "\n");
        }
        text += text[length] ? length + 1 : length;
    }
}

void code_write_preface(const Writer *writer, const Language *language, const Value *result) {
    Context *ctx = writer->ctx;
    Text text = {0};
    text_printf(ctx, &text, "Written by elab for %s.\n", language->title);
    if (result->label) text_printf(ctx, &text, "The function gives %s.\n", result->label);
    if (writer->sharing.rounded) text_add(ctx, &text, "Some of its numbers are rounded.\n");
    for (size_t i = 0; i < writer->sharing.symbols.count; i++) {
        const Expr *symbol = writer->sharing.symbols.items[i];
        const char *renamed = sharing_name(&writer->sharing, symbol);
        if (renamed) text_printf(ctx, &text, "%s stands for %s.\n", renamed, symbol->name);
    }
    if (result->steps.count) {
        Value *working = value_string(ctx, "");
        working->steps = result->steps;
        print_text(ctx, &text, working);
    }
    code_write_comment(writer, language, "", text_string(ctx, &text));
}

static bool is_complex_variable(const Expr *symbol) {
    return string_equal(symbol->name, "s") || string_equal(symbol->name, "z");
}

bool code_is_complex(const Writer *writer) {
    ExprList symbols = writer->sharing.symbols;
    return writer->sharing.has_j || writer->sharing.has_branch ||
           (symbols.count > 0 && is_complex_variable(symbols.items[0]));
}

bool code_write_parameters(const Writer *writer, const Language *language, const char *real,
                           const char *complex) {
    ExprList symbols = writer->sharing.symbols;
    for (size_t i = 0, column = 0; i < symbols.count; i++) {
        const char *type = is_complex_variable(symbols.items[i]) ? complex : real;
        const char *renamed = sharing_name(&writer->sharing, symbols.items[i]);
        const char *name = renamed ? renamed : symbols.items[i]->name;
        bool breaks = column > PARAMETER_LINE;
        column = (breaks ? 0 : column) + strlen(type) + strlen(name) + strlen(", ");
        if (i > 0)
            text_printf(writer->ctx, writer->out, ",%s", breaks ? language->parameter_break : " ");
        text_printf(writer->ctx, writer->out, "%s%s", type, name);
    }
    return symbols.count > 0;
}

void code_write_ratio(Writer *writer, Ratio ratio, Frame long_lines) {
    bool is_long = writer_width(writer, ratio, CODE_LINE_WIDTH) > CODE_LINE_WIDTH;
    writer->breaks_lines = is_long;
    writer->column = 0;
    if (is_long) write_text(writer, long_lines.open);
    write_ratio(writer, ratio);
    if (is_long) write_text(writer, long_lines.close);
}

void code_write_lets(Writer *writer, Frame statement, Frame long_lines) {
    ExprList lets = writer->sharing.lets;
    for (size_t i = 0; i < lets.count; i++) {
        result_progress(writer->ctx, i, lets.count);
        write_text(writer, statement.open);
        write_let_name(writer, lets.items[i]);
        write_text(writer, statement.middle);
        writer->sharing.defining = lets.items[i];
        code_write_ratio(writer, (Ratio){lets.items[i], NULL}, long_lines);
        writer->sharing.defining = NULL;
        write_text(writer, statement.close);
    }
}

void code_write_scalar(Writer *writer, const Value *value, Frame long_lines) {
    if (result_formula(value).numerator)
        code_write_ratio(writer, result_formula(value), long_lines);
    else
        write_complex(writer, value->number, DIGITS_ROUND_TRIP);
}
