/* Reading a command line into a call. */
#ifndef IO_CLI_ARGUMENTS_H
#define IO_CLI_ARGUMENTS_H

#include "io/command/call.h"

typedef struct {
    Call *call; /* NULL when no command was named */
    bool help, version;
    bool embedded; /* in another program, so that program_options are not known */
} CommandLine;

/* The options of the program itself, which go with every command. The list ends as an operation's
 * does. */
extern const Argument program_options[];

/* "-o" for "output"; NULL for an option without a short spelling. */
const char *short_spelling(const char *name);

/* `words` are those after the program's name. Limits go straight into the context. */
CommandLine command_line_read(Context *ctx, StringList words);
/* The arguments and options of one operation, and none of the program. */
void call_add_words(Context *ctx, Call *call, StringList words);

#endif
