/* Telling what a text is from its look. */
#ifndef IO_READ_NETLIST_RECOGNISE_H
#define IO_READ_NETLIST_RECOGNISE_H

#include "io/read/netlist.h"

/* Fails for a schematic, a board or the like, and says how to get a netlist out of it. */
void refuse_foreign_file(Context *ctx, const char *text, const char *path);

/* By a ".dialect" line at the top, else by the extension; DIALECT_GUESS when neither says. */
Dialect dialect_declared(const char *text, const char *path);
/* By the content. Native where nothing says otherwise. */
Dialect dialect_guessed(Context *ctx, const char *text, const char *path);

/* Whether the line with which `text` starts is an element of the netlist that follows, rather than
 * a title. `doubtful` is set when it has the shape of an element and is taken for a title. */
bool starts_with_element(const char *text, bool *doubtful);

/* The same where a title is expected, so that it takes more: a name like R1, ground or a value. */
bool starts_with_evident_element(const char *text);

#endif
