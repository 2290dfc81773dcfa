/* Taking the words of one card, from left to right. Spaces and commas part words. Parentheses part
 * nodes too, as in E1 (out,0) (in,0), but belong to a value. */
#ifndef IO_READ_NETLIST_SCAN_H
#define IO_READ_NETLIST_SCAN_H

#include "io/read/netlist/faults.h"

/* Copy it to look ahead. */
typedef struct {
    Faults *faults;
    const Source *source;
    const char *at; /* in source->clean */
} Scanner;

Scanner scanner_new(Faults *faults, Card card);
/* The place of whatever comes next. */
Word scan_place(Scanner *in);
bool scan_at_end(Scanner *in);
/* Fails unless the card is at its end. */
void scan_finish(Scanner *in);

/* Each of these takes something only if it comes next. */
bool scan_character(Scanner *in, char c);
/* One of `keywords`, which are parted by spaces, in any case. */
bool scan_keyword(Scanner *in, const char *keywords);
/* Ends at a parenthesis. */
Word scan_name(Scanner *in);
/* May hold parentheses, as Net-(R1-Pad1) does, or stand in double quotes. */
Word scan_node(Scanner *in);
/* Holds spaces only within brackets or quotes. */
Word scan_value(Scanner *in);
/* Goes on over spaces for as long as operators join the parts: a * b + 1. */
Word scan_formula(Scanner *in);
/* In quotes, or up to a space. */
Word scan_path(Scanner *in);
Word scan_rest(Scanner *in);

/* Whether "name =" comes next. */
bool scan_sees_setting(Scanner in);
/* Whether what looks like a setting may be two nodes, as in "a =1+1". */
bool scan_sees_odd_node_second(Scanner in);

/* name=value, or a value alone, whose name has no text. */
typedef struct {
    Word name, value;
    bool taken;
} CardField;

typedef LIST(CardField) CardFields;

/* The rest of the card. A list, as in tc=1,2, is one value. */
CardFields scan_fields(Scanner *in);
void fields_free(Context *ctx, CardFields *fields);
/* These mark what they give as taken. `names` are parted by spaces; the last such field counts. */
Word fields_take(CardFields *fields, const char *names);
Word fields_take_value(CardFields *fields);
bool fields_take_flag(CardFields *fields, const char *flags);
/* Fails at the first field that was not taken, unless it is among the `harmless`. */
void fields_finish(Faults *faults, const CardFields *fields, const char *owner,
                   const char *harmless);

/* A part of a word. */
Word word_part(Context *ctx, Word word, size_t start, size_t length);
/* The items of "1,2", "(1, 2)" or "[1 2]". */
CardFields word_items(Faults *faults, Word word);

/* Whether a word is among `words`, which are in lower case and parted by spaces. NULL is not. */
bool is_among(const char *word, const char *words);
bool bytes_among(const char *bytes, size_t length, const char *words);
/* Letters, digits, '_' and anything beyond ASCII. */
bool is_name_character(char c);

#endif
