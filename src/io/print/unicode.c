#include "io/print/unicode.h"

enum { LAST_CODE = 0x10FFFF, FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };

/* A first byte announces up to three more, and each of those, 10xxxxxx, carries six bits. */
uint32_t unicode_next(const char **string) {
    static const uint32_t least_code[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)*string;
    (*string)++;
    if (bytes[0] < 0x80) return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) return UNICODE_REPLACEMENT;
    size_t more = bytes[0] < 0xE0 ? 1 : bytes[0] < 0xF0 ? 2 : 3;
    uint32_t code = bytes[0] & (0x3FU >> more);
    for (size_t i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return UNICODE_REPLACEMENT;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    *string += more;
    bool surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    return code < least_code[more] || code > LAST_CODE || surrogate ? UNICODE_REPLACEMENT : code;
}

void unicode_add(Context *ctx, Text *out, uint32_t code) {
    static const uint32_t first_byte[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text_add_char(ctx, out, (char)(first_byte[more] | code >> (6 * more)));
    while (more--) text_add_char(ctx, out, (char)(0x80 | (code >> (6 * more) & 0x3F)));
}

static size_t columns_of(uint32_t code) {
    static const struct {
        uint32_t first, last;
        size_t columns;
    } exceptions[] = {
        {0x0300, 0x036F, 0},   /* combining accents */
        {0x2E80, 0xA4CF, 2},   /* Chinese and Japanese */
        {0xAC00, 0xD7A3, 2},   /* Korean */
        {0xFF01, 0xFF60, 2},   /* full-width forms */
        {0x1F300, 0x1FAFF, 2}, /* pictographs */
    };
    for (size_t i = 0; i < COUNT_OF(exceptions) && code >= exceptions[i].first; i++)
        if (code <= exceptions[i].last) return exceptions[i].columns;
    return 1;
}

size_t unicode_width(const char *string) {
    size_t width = 0;
    while (*string) width += columns_of(unicode_next(&string));
    return width;
}

/* The last two rows are the micro sign and the ohm sign. */
static const GreekLetter GREEK[] = {
    {"alpha", 0x3B1},   {"beta", 0x3B2},   {"gamma", 0x3B3}, {"delta", 0x3B4},   {"epsilon", 0x3B5},
    {"zeta", 0x3B6},    {"eta", 0x3B7},    {"theta", 0x3B8}, {"iota", 0x3B9},    {"kappa", 0x3BA},
    {"lambda", 0x3BB},  {"mu", 0x3BC},     {"nu", 0x3BD},    {"xi", 0x3BE},      {"pi", 0x3C0},
    {"rho", 0x3C1},     {"sigma", 0x3C3},  {"tau", 0x3C4},   {"upsilon", 0x3C5}, {"phi", 0x3C6},
    {"chi", 0x3C7},     {"psi", 0x3C8},    {"omega", 0x3C9}, {"Gamma", 0x393},   {"Delta", 0x394},
    {"Theta", 0x398},   {"Lambda", 0x39B}, {"Xi", 0x39E},    {"Pi", 0x3A0},      {"Sigma", 0x3A3},
    {"Upsilon", 0x3A5}, {"Phi", 0x3A6},    {"Psi", 0x3A8},   {"Omega", 0x3A9},   {"mu", 0xB5},
    {"Omega", 0x2126},
};

const GreekLetter *greek_by_name(const char *name) {
    if (!is_letter(name[0]) || !is_letter(name[1])) return NULL;
    for (size_t i = 0; i < COUNT_OF(GREEK); i++)
        if (GREEK[i].name[0] == name[0] && string_equal(GREEK[i].name, name)) return &GREEK[i];
    return NULL;
}

const GreekLetter *greek_by_code(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(GREEK); i++)
        if (GREEK[i].code == code) return &GREEK[i];
    return NULL;
}
