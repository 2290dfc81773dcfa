/* What the prompt can tell its user: help, and the names that it completes. */
#ifndef IO_SCRIPT_GUIDE_H
#define IO_SCRIPT_GUIDE_H

#include "cas/base/text.h"
#include "io/script/script.h"

/* Help on a function or an operation; with the topic "", on the prompt itself. */
void guide_help(Context *ctx, Text *out, const Script *script, const char *topic);

/* Functions, variables and keywords, and the elements and nodes of the circuits in variables. For a
 * word with a dot, the fields of what stands before it. */
StringList guide_names(Context *ctx, const Script *script, const char *word);

#endif
