/* Running scripts. A Script holds variables and functions from one piece of text to the next.
 *
 *     Script *script = script_new(ctx, &(ScriptOptions){.show = show});
 *     script_run(ctx, script, "filter.elab", text);
 *     const Value *gain = script_evaluate(ctx, script, "subs(H, s=0)");
 */
#ifndef IO_SCRIPT_SCRIPT_H
#define IO_SCRIPT_SCRIPT_H

#include "io/value.h"

typedef struct Script Script;

/* Every field may be zero. What a hook is given, and what it allocates in the current region, lasts
 * only until it returns: to keep a value, use value_copy() in a region of your own. */
typedef struct {
    StringList arguments; /* the list `args` */
    /* Whether the script may give back expressions that it no longer holds. A long loop needs that
     * to run in steady memory, but nothing else in the context may then hold an expression. */
    bool frees_expressions;
    void *data;
    /* Gets each result. That of print() is a VALUE_DOCUMENT. */
    void (*show)(Context *ctx, void *data, const Value *value);
    /* Called before each outermost statement with its text, and with the comment lines above it
     * without their '#'. Comments after the last statement come with an empty `source`. */
    void (*announce)(Context *ctx, void *data, const char *comment, const char *source);
} ScriptOptions;

/* It lives as long as the current region. */
Script *script_new(Context *ctx, const ScriptOptions *options);

/* Runs statements, once all of them have been parsed. `path` is for messages and for finding
 * netlists, and may be NULL. An error has the line and a caret, and leaves the variables intact.
 * Gives the value of the last statement if that is an expression, or else VALUE_NOTHING. */
const Value *script_run(Context *ctx, Script *script, const char *path, const char *text);
const Value *script_run_file(Context *ctx, Script *script, const char *path);
/* One expression, which is not shown; lines of NAME = formula may come before it. Like
 * script_run(), it gives a value in the current region. */
const Value *script_evaluate(Context *ctx, Script *script, const char *text);

/* Whether the text stops within a statement, so that a prompt should ask for more. */
bool script_is_unfinished(Context *ctx, const char *text);

void script_set(Context *ctx, Script *script, const char *name, const Value *value);
/* NULL when there is no such variable. The value lasts until the script next runs. */
const Value *script_get(const Script *script, const char *name);
/* These names too last until then. The second list has built-in functions and operations too. */
StringList script_variable_names(Context *ctx, const Script *script);
StringList script_function_names(Context *ctx, const Script *script);

#endif
