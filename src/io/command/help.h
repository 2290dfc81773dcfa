/* Help, from the operation table. */
#ifndef IO_COMMAND_HELP_H
#define IO_COMMAND_HELP_H

#include "cas/base/text.h"
#include "io/command/operation.h"

/* Every operation with its summary, under the headings of the groups. */
void help_overview(Context *ctx, Text *out);
/* One operation: its arguments, options and example. */
void help_operation(Context *ctx, Text *out, const Operation *operation);

/* "tf FILE IN OUT". */
const char *help_usage(Context *ctx, const Operation *operation);
/* "--form factored|expanded", or "FILE". */
const char *help_argument(Context *ctx, const Argument *argument);
/* One line of a list of arguments. */
void help_entry(Context *ctx, Text *out, const char *term, const char *meaning);

#endif
