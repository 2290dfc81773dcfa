#include "cas/base/character.h"

enum { FIRST_NON_ASCII = 0x80 };

Character character_read(const char *text) {
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < FIRST_NON_ASCII) return (Character){bytes[0], 1};
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4) return (Character){0, 0};
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return (Character){0, 0};
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    return code < least_code[length] ? (Character){0, 0} : (Character){code, length};
}

char character_plain(Character character) {
    switch (character.code) {
    case 0x00a0: /* no-break space */
    case 0x2009: /* thin space */
    case 0x202f: /* narrow no-break space */
    case 0xfeff: /* byte order mark */ return ' ';
    case 0x2013: /* en dash */
    case 0x2212: /* minus */ return '-';
    case 0x00b7: /* middle dot */
    case 0x00d7: /* cross */
    case 0x22c5: /* dot operator */ return '*';
    case 0x2248: /* almost equal, which marks a rounded result */ return '~';
    case 0x00f7: /* obelus */ return '/';
    default: return (char)(character.code < FIRST_NON_ASCII ? character.code : 0);
    }
}

static bool is_foreign_letter(uint32_t code) {
    static const struct {
        uint32_t first, last;
    } letters[] = {
        {0x00a7, 0x00a7}, /* §, which LTspice puts in names */
        {0x00b5, 0x00b5}, /* µ */
        {0x00c0, 0x00d6}, {0x00d8, 0x00f6},   {0x00f8, 0x1fff},
        {0x2080, 0x2089}, /* subscript digits */
        {0x2100, 0x214f}, /* letter-like signs, such as the ohm's */
        {0x3040, 0xd7ff}, {0x10000, 0x1d7ff}, {0x20000, 0x3ffff},
    };
    for (size_t i = 0; i < COUNT_OF(letters); i++)
        if (code >= letters[i].first && code <= letters[i].last) return true;
    return false;
}

size_t character_in_name(const char *text) {
    if ((unsigned char)*text < FIRST_NON_ASCII)
        return is_letter(*text) || is_digit(*text) || *text == '_';
    Character character = character_read(text);
    return is_foreign_letter(character.code) ? character.length : 0;
}
