/* The state of a running script, which the files of this folder share.
 *
 * Each call of a user's function has a frame, and each frame a region for all that it makes. Only a
 * frame's own variables can be assigned, so nothing older ever points into it: on return the result
 * is copied out and the region freed. Between statements, once memory has doubled, the innermost
 * frame moves its variables to a fresh region in the same way (frame.c). */
#ifndef IO_SCRIPT_MACHINE_H
#define IO_SCRIPT_MACHINE_H

#include "cas/linear/notebook.h"
#include "io/script/script.h"
#include "io/script/statement.h"
#include "io/script/values.h"

typedef struct {
    const char *path; /* or NULL */
    const char *text;
} Source;

typedef struct {
    const Source *source;
    Span span;
} Site;

typedef struct {
    const Statement *definition;
    const Source *source;
} UserFunction;

typedef struct Frame {
    Region *region;
    Value *variables; /* a record */
    NameMap index;    /* into its fields */
    size_t first_held;
    size_t collect_at; /* in bytes held by the context */
    struct Frame *caller;
} Frame;

/* An operation that was asked of a circuit, and its answer. */
typedef struct {
    Region *region; /* NULL while the slot is free */
    const Operation *operation;
    const Value *question, *answer;
} Memo;

enum { MEMO_COUNT = 64 };

struct Script {
    ScriptOptions options;
    Region *home; /* of all that lasts: texts, trees, functions */
    LIST(UserFunction) functions;
    NameMap function_index;

    Frame globals, *frame;
    /* The values that unfinished statements and expressions still need. */
    ValueList held;

    Memo memos[MEMO_COUNT]; /* the most recently used first */
    Notebook *notebook;     /* the work on the latest circuits */
    uint64_t circuit_count;

    Site site;       /* what is being worked on, and so is at fault if that fails */
    Site outer_call; /* the outermost call of a user's function that has not returned */
    size_t call_depth, depth;
    uint64_t statement_count;
};

/* frame.c */
void frame_open(Context *ctx, Script *script, Frame *frame);
/* Gives the result as a value of the caller's. */
const Value *frame_close(Context *ctx, Script *script, const Value *result);
/* NULL when neither this frame nor the outermost has the variable. */
const Value *frame_get(const Script *script, const char *name);
void frame_set(Context *ctx, Script *script, const char *name, const Value *value);
const Value *frame_hold(Context *ctx, Script *script, const Value *value);
/* Gives memory back if it is time to. The values of this frame, held ones too, may move. */
void frame_tidy(Context *ctx, Script *script);

/* evaluate.c. The result is held until its statement ends. */
const Value *evaluate(Context *ctx, Script *script, const Syntax *node);
const Value *evaluate_name(Context *ctx, Script *script, const char *name);
bool evaluate_condition(Context *ctx, Script *script, const Syntax *node);
/* Counts one more level of the C stack; fails past the limit. Undo it with script->depth--. */
void script_descend(Context *ctx, Script *script);

/* invoke.c */
const Value *script_invoke(Context *ctx, Script *script, const Syntax *node);

/* execute.c. The first gives the value of an expression statement, or NULL. */
const Value *execute_statement(Context *ctx, Script *script, const Statement *statement);
const Value *execute_function(Context *ctx, Script *script, UserFunction function,
                              const Value *const *arguments);
/* NULL when there is none. */
const UserFunction *script_function(const Script *script, const char *name);

/* script.c. Runs a file as a part of the script that is running. */
void script_include(Context *ctx, Script *script, const char *path);
/* A path that the script names, as one from the working folder. */
const char *script_path(Context *ctx, const Script *script, const char *path);

#endif
