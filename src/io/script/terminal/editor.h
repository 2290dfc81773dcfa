/* Reading a line from a terminal, with editing, on termios and a few ANSI sequences. */
#ifndef IO_SCRIPT_TERMINAL_EDITOR_H
#define IO_SCRIPT_TERMINAL_EDITOR_H

#include "cas/base/text.h"

typedef struct {
    const char *prompt; /* in ASCII */
    bool colour;
    bool continues; /* the line goes on with a statement, and so may be one of a netlist */
    StringList history;
    /* The names that might complete `word`; those that do not start with it are passed over. */
    StringList (*names)(Context *ctx, const void *data, const char *word);
    const void *data;
} Editor;

typedef enum { ENTRY_LINE, ENTRY_INTERRUPTED, ENTRY_END } EntryKind;

typedef struct {
    EntryKind kind;
    const char *line; /* without its newline */
} Entry;

/* Standard input and output must be a terminal. Its settings are as before on return. */
Entry editor_read(Context *ctx, const Editor *editor);

size_t terminal_columns(void);

#endif
