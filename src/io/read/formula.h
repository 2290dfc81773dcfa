/* Reading the one formula syntax. Braces group as parentheses do. Time and memory are linear in the
 * length of the text. */
#ifndef IO_READ_FORMULA_H
#define IO_READ_FORMULA_H

#include "cas/expr/expr.h"
#include "io/read/caret.h"
#include "io/read/number.h"

/* Fails with the text, a caret and the cause. */
const Expr *formula_read(Context *ctx, const char *text);

/* A call that is being read. Its arguments become formulas only when they are asked for. */
typedef struct {
    const char *name;
    size_t count;
    const struct Syntax *syntax;
    struct FormulaReader *reader;
} FormulaCall;

const Expr *formula_argument(Context *ctx, const FormulaCall *call, size_t index);
/* The argument as it was written: a node of v(a,b). */
const char *formula_argument_text(Context *ctx, const FormulaCall *call, size_t index);
/* Fails unless the call has so many arguments. */
void formula_expect_arguments(Context *ctx, const FormulaCall *call, size_t count);

/* Start with {0}. A hook is asked first, and returns NULL to leave the matter to the reader. It may
 * read further formulas, and may fail(): the caret then points at its name or call. */
typedef struct {
    /* Under NUMBERS_SPICE, pi and the names of functions may be in any case, and single quotes
     * group too. Its operators < <= > >= == != && || ! reach `call` as functions of those names,
     * and c ? a : b as "?" with three arguments. */
    NumberDialect numbers;
    /* Whether the arguments of v() and i(), in either case, are any words: v(in+, Net-_C1-Pad1_).
     * `call` must answer for them. */
    bool probes;
    void *data;
    const Expr *(*name)(Context *ctx, void *data, const char *name);
    const Expr *(*call)(Context *ctx, void *data, const FormulaCall *call);
} FormulaOptions;

const Expr *formula_read_with(Context *ctx, const char *text, const FormulaOptions *options);

typedef struct {
    ErrorKind kind; /* ERROR_INPUT or ERROR_LIMIT */
    Span span;
    const char *cause;
} FormulaFault;

/* For those who draw their own caret: NULL, with `fault` filled in, where the text is refused. */
const Expr *formula_try(Context *ctx, const char *text, const FormulaOptions *options,
                        FormulaFault *fault);

/* Reads "left = right", or with "==", and gives left - right. A lone formula is taken to equal 0.
 */
const Expr *formula_read_equation(Context *ctx, const char *text, const FormulaOptions *options);

/* The formula of a tree that holds only numbers, names and arithmetic. */
const Expr *formula_of_syntax(Context *ctx, const struct Syntax *tree);

/* What a name means by itself: pi, j, or else a symbol. */
const Expr *formula_name(Context *ctx, const char *name);
/* The functions that every formula may call, and one of them applied. */
StringList formula_function_names(Context *ctx);
bool formula_has_function(const char *name);
const Expr *formula_apply(Context *ctx, const char *name, ExprList arguments);
/* The message for a call of something that is not among the `known`. */
const char *formula_unknown_function(Context *ctx, const char *name, StringList known);

#endif
