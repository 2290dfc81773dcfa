/* What the characters of UTF-8 text are to a formula. */
#ifndef CAS_BASE_CHARACTER_H
#define CAS_BASE_CHARACTER_H

#include "cas/base/text.h"

typedef struct {
    uint32_t code;
    size_t length; /* in bytes; 0 for bytes that are not UTF-8 */
} Character;

/* Whether the byte is a later one of its character. */
static inline bool character_continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The first character of a terminated text. */
Character character_read(const char *text);

/* The ASCII character for which it stands, as '-' for a typographic minus; or else 0. */
char character_plain(Character character);

/* The length of the letter, digit or '_' with which the text starts, or 0. Letters of every script
 * count, but signs such as ² and √ do not. */
size_t character_in_name(const char *text);

#endif
