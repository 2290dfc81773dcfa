/* A netlist file, cut into cards. A card is a line together with its continuation lines.
 *
 * A source keeps its text twice, at the same offsets: as written, for messages, and cleaned, with
 * the comments and the joints blanked out and a NUL after each card.
 *
 *     text    R1 a b ; load\n+ 1k\nC1 b 0\n
 *     clean   R1 a b           1k\0C1 b 0\0
 */
#ifndef IO_READ_NETLIST_SOURCE_H
#define IO_READ_NETLIST_SOURCE_H

#include "cas/base/text.h"
#include "io/read/netlist.h"

typedef struct Source Source;

typedef struct {
    const Source *source;
    uint32_t start, line;
} Card;

typedef LIST(Card) CardList;

struct Source {
    const char *path, *text;
    char *clean;
    Dialect dialect;
    CardList cards;
    const char *title; /* or NULL */
};

typedef enum { SOURCE_WITH_TITLE, SOURCE_WITHOUT_TITLE } Titling;

/* `text` is decoded, and the dialect is not DIALECT_GUESS. */
const Source *source_new(Context *ctx, const char *path, Text text, Dialect dialect,
                         Titling titling);

#endif
