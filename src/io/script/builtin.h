/* The functions that scripts have besides the operations. Each is one row of a table in
 * functions/, from which calls, help and completion all come. */
#ifndef IO_SCRIPT_BUILTIN_H
#define IO_SCRIPT_BUILTIN_H

#include "io/script/machine.h"

typedef LIST(Field) FieldList;

typedef struct {
    Script *script;
    const Value *const *values; /* those without a name */
    size_t count;
    FieldList named;
} Arguments;

enum { ANY_NUMBER = INT32_MAX };

typedef struct {
    const char *name;
    const char *parameters; /* for help: "f, x[, order]" */
    size_t least, most;     /* of the arguments without a name */
    /* The names of its keyword arguments, joined by commas, or "*" for any. Where it is NULL,
     * x = 1 is an equation. */
    const char *keywords;
    const Value *(*run)(Context *ctx, const Arguments *arguments);
    const char *summary;
} Builtin;

typedef struct {
    const char *title;
    const Builtin *builtins;
    size_t count;
} BuiltinGroup;

extern const BuiltinGroup algebra_builtins, calculus_builtins, number_builtins, matrix_builtins,
    general_builtins;

/* NULL past the last. */
const BuiltinGroup *builtin_group(size_t index);
/* NULL when there is none. */
const Builtin *builtin_find(const char *name);
/* A table of them all, or one function's line. */
void builtin_overview(Context *ctx, Text *out);
void builtin_describe(Context *ctx, Text *out, const Builtin *builtin);

/* Reading arguments. The first gives NULL for a keyword that was not given. */
const Value *keyword_value(const Arguments *arguments, const char *name);
const Expr *argument_formula(Context *ctx, const Arguments *arguments, size_t index);
const Expr *value_to_symbol(Context *ctx, const Value *value);
/* The symbol at `index`. If it was left out: the only symbol of the first argument, or else the
 * only one of s, t, z and n in it. */
const Expr *argument_variable(Context *ctx, const Arguments *arguments, size_t index);
/* The items of a list that is the only argument; or else the arguments. */
ValueList argument_items(Context *ctx, const Arguments *arguments);

/* The arguments of a call, in order; one without a name has the key NULL. */
FieldList evaluate_arguments(Context *ctx, Script *script, const Syntax *call);
/* Checks them against what the function takes. */
Arguments arguments_for(Context *ctx, Script *script, const Builtin *builtin, FieldList given);

/* range(first, last, step) without its list. Past the last item, range_item() gives NULL. */
const Value *range_new(Context *ctx, const Arguments *arguments);
const Value *range_item(Context *ctx, const Value *range, size_t index);

/* Runs an operation, or remembers its answer. */
const Value *invoke_operation(Context *ctx, Script *script, const Operation *operation,
                              FieldList given);
/* A circuit as a value that later answers can be remembered for. */
const Value *script_circuit(Context *ctx, Script *script, const Value *value);
/* The format of this name, as --format takes it. */
Format format_named(Context *ctx, const Value *name);

#endif
