#include "io/print/escape.h"

#include <string.h>

#include "io/print/unicode.h"

typedef struct {
    uint32_t code;
    const char *spelling;
} Escape;

/* A table ends with a row of zeros. */
static const char *find_escape(const Escape *table, uint32_t code) {
    while (table->code && table->code != code) table++;
    return table->spelling;
}

static bool is_control(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

static bool is_line_separator(uint32_t code) {
    return code == 0x2028 || code == 0x2029;
}

void escape_xml(Context *ctx, Text *out, const char *string) {
    static const Escape escapes[] = {{'&', "&amp;"},  {'<', "&lt;"},   {'>', "&gt;"},
                                     {'"', "&quot;"}, {'\'', "&#39;"}, {'\n', "\n"},
                                     {'\t', "\t"},    {'\r', ""},      {0, NULL}};
    while (*string) {
        uint32_t code = unicode_next(&string);
        const char *spelling = find_escape(escapes, code);
        bool forbidden = is_control(code) || code == 0xFFFE || code == 0xFFFF;
        if (spelling)
            text_add(ctx, out, spelling);
        else
            unicode_add(ctx, out, forbidden ? UNICODE_REPLACEMENT : code);
    }
}

static const Escape LATEX_ESCAPES[] = {
    {'#', "\\#"},
    {'$', "\\$"},
    {'%', "\\%"},
    {'&', "\\&"},
    {'_', "\\_"},
    {'{', "\\{"},
    {'}', "\\}"},
    {'[', "{[}"},
    {']', "{]}"},
    {'*', "{*}"},
    {'`', "{`}"},
    {'\\', "\\textbackslash{}"},
    {'^', "\\textasciicircum{}"},
    {'~', "\\textasciitilde{}"},
    {'<', "\\textless{}"},
    {'>', "\\textgreater{}"},
    {'|', "\\textbar{}"},
    {0xB0, "\\ensuremath{^\\circ}"},
    {0xB1, "\\ensuremath{\\pm}"},
    {0xB2, "\\ensuremath{^2}"},
    {0xB3, "\\ensuremath{^3}"},
    {0xB7, "\\ensuremath{\\cdot}"},
    {0xD7, "\\ensuremath{\\times}"},
    {0x2013, "--"},
    {0x2014, "---"},
    {0x2018, "{`}"},
    {0x2019, "'"},
    {0x201C, "{``}"},
    {0x201D, "''"},
    {0x2026, "\\ldots{}"},
    {0x2192, "\\ensuremath{\\to}"},
    {0x2212, "\\ensuremath{-}"},
    {0x221A, "\\ensuremath{\\surd}"},
    {0x221E, "\\ensuremath{\\infty}"},
    {0x2220, "\\ensuremath{\\angle}"},
    {0x2225, "\\ensuremath{\\parallel}"},
    {0x2248, "\\ensuremath{\\approx}"},
    {0x2264, "\\ensuremath{\\le}"},
    {0x2265, "\\ensuremath{\\ge}"},
    {0, NULL},
};

/* The default fonts have the letters of Latin-1, except eth and thorn. */
static bool latex_has(uint32_t code) {
    bool is_eth_or_thorn = (code | 0x20) == 0xF0 || (code | 0x20) == 0xFE;
    return code < 0x7F || (code >= 0xC0 && code <= 0xFF && !is_eth_or_thorn);
}

void escape_latex(Context *ctx, Text *out, const char *string) {
    while (*string) {
        uint32_t code = unicode_next(&string);
        const char *spelling = find_escape(LATEX_ESCAPES, code);
        if (spelling)
            text_add(ctx, out, spelling);
        else if (is_control(code))
            text_add_char(ctx, out, ' ');
        else if (latex_has(code))
            unicode_add(ctx, out, code);
        else if (greek_by_code(code))
            text_printf(ctx, out, "\\ensuremath{\\%s}", greek_by_code(code)->name);
        else
            text_printf(ctx, out, "{[U+%04lX]}", (unsigned long)code);
    }
}

void escape_json(Context *ctx, Text *out, const char *string) {
    static const Escape escapes[] = {
        {'"', "\\\""}, {'\\', "\\\\"}, {'\n', "\\n"}, {'\t', "\\t"}, {0, NULL}};
    text_add_char(ctx, out, '"');
    while (*string) {
        uint32_t code = unicode_next(&string);
        const char *spelling = find_escape(escapes, code);
        if (spelling)
            text_add(ctx, out, spelling);
        else if (is_control(code) || is_line_separator(code) || code == '<')
            text_printf(ctx, out, "\\u%04lx", (unsigned long)code);
        else
            unicode_add(ctx, out, code);
    }
    text_add_char(ctx, out, '"');
}

bool csv_is_number(const char *string) {
    static const char DIGITS[] = "0123456789";
    if (*string == '-') string++;
    if (!is_digit(*string)) return false;
    string += strspn(string, DIGITS);
    if (*string == '.') string += 1 + strspn(string + 1, DIGITS);
    if (*string == 'e') {
        string += string[1] == '-' ? 2 : 1;
        if (!is_digit(*string)) return false;
    }
    return string[strspn(string, DIGITS)] == '\0';
}

/* A leading apostrophe tells a spreadsheet that the cell is text. Semicolons and tabs are quoted
 * too, as some spreadsheets split at them. */
void escape_csv(Context *ctx, Text *out, const char *string) {
    char first = string[strspn(string, " \t\r\n")];
    bool quoted = strpbrk(string, ",;\"\t\r\n") != NULL;
    if (quoted) text_add_char(ctx, out, '"');
    if (first && strchr("=+-@", first) && !csv_is_number(string)) text_add_char(ctx, out, '\'');
    while (*string) {
        uint32_t code = unicode_next(&string);
        if (code == '"') text_add_char(ctx, out, '"');
        unicode_add(ctx, out, code);
    }
    if (quoted) text_add_char(ctx, out, '"');
}

/* A space parts the pairs that open or close a comment in C, and those that start a trigraph. */
void escape_comment(Context *ctx, Text *out, const char *string) {
    for (uint32_t previous = 0; *string;) {
        uint32_t code = unicode_next(&string);
        if ((previous == '*' && code == '/') || (previous == '/' && code == '*') ||
            (previous == '?' && code == '?'))
            text_add_char(ctx, out, ' ');
        unicode_add(ctx, out, is_control(code) || is_line_separator(code) ? ' ' : code);
        previous = code;
    }
}
