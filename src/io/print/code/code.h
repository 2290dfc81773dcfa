/* What the exported languages share. In each, a result becomes one function called `result`, whose
 * parameters are the symbols: s, z, t and n first, and then the rest by name. */
#ifndef IO_PRINT_CODE_CODE_H
#define IO_PRINT_CODE_CODE_H

#include "io/print/code/toolbox.h"
#include "io/print/result.h"

enum { CODE_LINE_WIDTH = 70, CODE_LONGEST_CHAIN = 50 };

typedef struct {
    const char *title;
    const char *reserved;                 /* words between spaces, with a space at either end */
    const char *const *reserved_prefixes; /* ends with NULL; or is NULL */
    Frame comment;
    const char *parameter_break; /* in place of the space after a comma */
} Language;

/* Gives each of a set of names an identifier of its own: ASCII, short enough, and not reserved.
 * A name that is such an identifier already keeps it. */
StringList code_identifiers(Context *ctx, const Language *language, StringList names);

/* A writer whose symbols have safe names and are in the order of the parameters. Fails, before
 * anything is written, for a number outside the range of a double. */
Writer code_writer(Context *ctx, Text *out, const Value *result, const Language *language,
                   const Notation *notation);

/* The comments that open the code: what it gives, renamed symbols, rounding, and the steps. */
void code_write_preface(const Writer *writer, const Language *language, const Value *result);
void code_write_comment(const Writer *writer, const Language *language, const char *indent,
                        const char *text);
/* With the types that real and complex parameters have, or "". Returns whether there are any. */
bool code_write_parameters(const Writer *writer, const Language *language, const char *real,
                           const char *complex);
/* Each let is a statement of two operands. A formula of several lines stands in `long_lines`. */
void code_write_lets(Writer *writer, Frame statement, Frame long_lines);
void code_write_ratio(Writer *writer, Ratio ratio, Frame long_lines);
/* A NUMBER, COMPLEX, FORMULA or RATIO. */
void code_write_scalar(Writer *writer, const Value *value, Frame long_lines);

static inline bool code_uses(const Writer *writer, Function function) {
    return (writer->sharing.functions >> function & 1) != 0;
}

/* Whether a formula may be complex, for complex s and z and real values of the other symbols. */
bool code_is_complex(const Writer *writer);

/* How a language with lists and records spells a value. */
typedef struct {
    const char *nothing, *truth, *falsehood;
    Frame list, array, record; /* an array is a list of numbers, or of records of the same shape */
    Frame field_list;          /* round a list that is a field of a record */
    Frame matrix, row;         /* the middle of a matrix parts its rows */
    Frame long_lines;
    const char *new_line, *after_key;
    Speller *string;
    const Language *keys; /* when keys have to be identifiers */
} DataSyntax;

void code_write_value(Writer *writer, const DataSyntax *syntax, const Value *value);
/* Without a function, the arguments as one value. `sampled` ends a call in discrete time. */
void code_write_call(Writer *writer, const DataSyntax *syntax, ToolboxCall call,
                     const char *sampled);

#endif
