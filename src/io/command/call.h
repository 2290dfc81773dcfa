/* One call of an operation. The command line gives every argument as a string, and a script gives
 * any value; an operation asks for each by name, as the type it needs, and gets it converted. */
#ifndef IO_COMMAND_CALL_H
#define IO_COMMAND_CALL_H

#include "io/command/operation.h"
#include "io/print/print.h"

struct Call {
    const Operation *operation;
    LIST(Field) given; /* under the names of the operation's arguments */
    size_t positional_count;
    const char *output; /* the file that the result is for, or NULL */
    size_t columns;     /* the width of the terminal that the result is for, or 0 */
    /* Whether the program ends with this call. It may then free every expression, and write its own
     * output and return NULL. */
    bool last;
};

/* Making a call. A wrong one fails with ERROR_USAGE. */
Call *call_new(Context *ctx, const char *operation);
void call_add_positional(Context *ctx, Call *call, const Value *value);
void call_add_named(Context *ctx, Call *call, const char *name, const Value *value);
/* The argument of this name; fails with the nearest spelling. */
const Argument *call_argument(Context *ctx, const Call *call, const char *name);
const Value *call_run(Context *ctx, const Call *call);

/* Reading one. NULL when the argument was not given. */
const Value *call_value(const Call *call, const char *name);
const char *call_text(Context *ctx, const Call *call, const char *name);
const Expr *call_formula(Context *ctx, const Call *call, const char *name);

bool call_flag(const Call *call, const char *name);
double call_number(Context *ctx, const Call *call, const char *name, double otherwise);
/* The position of the given word among the argument's choices. */
int call_choice(Context *ctx, const Call *call, const char *name, int otherwise);
/* --format, or else what the output file's extension suggests. */
Format call_format(Context *ctx, const Call *call);
Format format_of_path(const char *path);

/* All that was given under a name, with lists opened. */
typedef LIST(const Value *) ValueList;
ValueList call_values(Context *ctx, const Call *call, const char *name);
/* The same as text, split at commas too: --keep R1,C2. */
StringList call_words(Context *ctx, const Call *call, const char *name);

/* The conversions. `what` names the argument in a message. A record that has an `expression`
 * counts as that formula. */
const char *value_as_text(Context *ctx, const Value *value, const char *what);
const Expr *value_as_formula(Context *ctx, const Value *value, const char *what);
double value_as_number(Context *ctx, const Value *value, const char *what);

#endif
