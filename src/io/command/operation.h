/* The operation table. An operation is one row; the command line, scripts, the library, help, the
 * man page and completions all come from these rows. */
#ifndef IO_COMMAND_OPERATION_H
#define IO_COMMAND_OPERATION_H

#include "io/value.h"

typedef enum {
    ARGUMENT_REQUIRED, /* positional */
    ARGUMENT_OPTIONAL, /* positional */
    ARGUMENT_SEVERAL,  /* one or more positionals */
    ARGUMENT_REST,     /* any number of positionals */
    ARGUMENT_FLAG,     /* --name */
    ARGUMENT_OPTION,   /* --name VALUE */
    ARGUMENT_REPEATED  /* --name VALUE, any number of times */
} ArgumentKind;

/* A list of these ends with one whose name is NULL. */
typedef struct {
    ArgumentKind kind;
    const char *name; /* in lower case, with hyphens */
    /* For help: "FILE", "LOW:HIGH". Words joined by '|' in lower case are the only ones allowed. */
    const char *placeholder;
    const char *help;
} Argument;

/* Groups of options that many operations share. Every operation takes --format. */
typedef enum {
    USES_NETLIST = 1, /* --dialect, --opamp */
    USES_SET = 2,     /* --set */
    USES_SYMBOLS = 4, /* --numeric, --keep, --names */
    USES_FORM = 8,    /* --form */
    USES_STEPS = 16,  /* --steps */
    USES_MODEL = 32,  /* --model, --no-early: how transistors are made linear */
    USES_ANALYSIS = USES_NETLIST | USES_SET | USES_SYMBOLS | USES_MODEL
} SharedOptions;

typedef struct Call Call;

typedef struct {
    const char *name;
    const char *summary; /* one line, in lower case, without a full stop */
    const char *details; /* a paragraph, or NULL */
    const char *example; /* a command line that the tests run from the project's root */
    const Argument *arguments;
    unsigned uses; /* SharedOptions */
    const Value *(*run)(Context *ctx, const Call *call);
} Operation;

/* Each group of rows is one file of io/command/operations/, named as the group is, and has one line
 * in groups.def. */
typedef struct {
    const char *title; /* its heading in the help; NULL to stay under the one before */
    const Operation *operations;
    size_t count;
} OperationGroup;

#define GROUP(name) extern const OperationGroup name##_operations;
#include "io/command/groups.def"
#undef GROUP

/* NULL past the last. */
const OperationGroup *operation_group(size_t index);
/* NULL when there is none. In names of operations and arguments, '_' matches '-'. */
const Operation *operation_find(const char *name);
bool operation_name_matches(const char *name, const char *word);
StringList operation_names(Context *ctx);

/* The operation's own arguments, then those of its shared groups. */
typedef LIST(const Argument *) ArgumentList;
ArgumentList operation_arguments(Context *ctx, const Operation *operation);
/* NULL when the operation has none of this name. */
const Argument *operation_argument(const Operation *operation, const char *name);
bool argument_is_positional(const Argument *argument);
/* Whether it takes all the remaining positionals. */
bool argument_is_open_ended(const Argument *argument);
/* The words allowed; none when any is. */
StringList argument_choices(Context *ctx, const Argument *argument);

#endif
