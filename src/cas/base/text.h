/* Strings: building them, writing them out, and comparing names. Nothing depends on the locale. */
#ifndef CAS_BASE_TEXT_H
#define CAS_BASE_TEXT_H

#include <stdarg.h>

#include "cas/base/list.h"

/* A growing string; start with {0}. With a `drain` it is a buffered stream instead: it hands its
 * bytes on whenever it holds many, and at text_flush(). */
typedef struct {
    char *bytes;
    size_t length, capacity;
    void (*drain)(Context *ctx, void *target, const char *bytes, size_t length);
    void *target;
} Text;

void text_add(Context *ctx, Text *text, const char *string);
void text_add_bytes(Context *ctx, Text *text, const char *bytes, size_t length);
void text_add_char(Context *ctx, Text *text, char c);
void text_repeat(Context *ctx, Text *text, char c, size_t count);
void text_printf(Context *ctx, Text *text, const char *format, ...) PRINTF_LIKE(3);
void text_vprintf(Context *ctx, Text *text, const char *format, va_list arguments);
/* Room for `size` more bytes. Write there, then add what was written to text->length. */
char *text_reserve(Context *ctx, Text *text, size_t size);
void text_flush(Context *ctx, Text *text);
/* The bytes so far, terminated. Valid until the text next grows. */
const char *text_string(Context *ctx, Text *text);

const char *string_copy(Context *ctx, const char *string);
const char *string_slice(Context *ctx, const char *bytes, size_t length);
const char *string_printf(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
/* "a", "a and b", "a, b and c"; a long list ends in "and 7 more". */
const char *string_enumerate(Context *ctx, StringList words, const char *conjunction);
/* Splits at each separator outside brackets, and trims the parts: "a, f(b,c)" gives two. */
StringList string_split(Context *ctx, const char *string, char separator);

bool string_equal(const char *a, const char *b);
bool string_equal_caseless(const char *a, const char *b);
/* The order of names: letters without regard to case, digit runs by value (R2 before R10). */
int name_compare(const char *a, const char *b);
/* The candidate that `word` most likely misspells, or NULL. */
const char *name_nearest(const char *word, StringList candidates);
/* "; did you mean R1?", or "". */
const char *name_suggestion(Context *ctx, const char *word, StringList candidates);

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline char to_lower(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

#endif
