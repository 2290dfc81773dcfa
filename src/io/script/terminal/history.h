/* The lines typed at the prompt, kept from one run to the next in the file that ELAB_HISTORY names,
 * or else in ~/.elab_history. Where that cannot be read or written, they last for this run. */
#ifndef IO_SCRIPT_TERMINAL_HISTORY_H
#define IO_SCRIPT_TERMINAL_HISTORY_H

#include "cas/base/text.h"

typedef struct {
    Region *region;
    const char *path; /* or NULL */
    StringList lines;
} History;

/* It lives in the current region. */
History history_load(Context *ctx);
void history_add(Context *ctx, History *history, const char *line);

#endif
