/* A notation is the table of signs in which one language writes formulas. All languages share the
 * one traversal in writer.c. */
#ifndef IO_PRINT_FORMULA_NOTATION_H
#define IO_PRINT_FORMULA_NOTATION_H

#include "cas/base/text.h"
#include "cas/expr/expr.h"

/* What stands before, between and after one or two operands. NULL is nothing. */
typedef struct {
    const char *open, *middle, *close;
} Frame;

typedef void Speller(Context *ctx, Text *out, const char *string);

typedef struct {
    const char *plus, *minus, *negation, *times, *over;
    const char *visible_times; /* where `times` is a mere gap and that would mislead; or NULL */
    const char *j, *pi, *infinity, *not_a_number;
    Frame brackets;
    Frame tall_brackets; /* optional: those that grow round a fraction */
    Frame fraction;      /* optional: a stacked one */
    Frame power;
    Frame whole_power; /* optional: for an exponent that is an integer */
    Frame root;
    Frame calls[FUNCTION_GROUP];
    Frame derivative; /* delta(x, k) */

    Frame numeral, scientific;
    Frame power_of_ten;         /* optional: scientific with the mantissa 1 */
    const char *exponent_minus; /* optional: in place of a hyphen */
    const char *whole_suffix;   /* optional: what makes an integer a floating-point number */

    Speller *name;    /* of a symbol */
    Speller *literal; /* optional: a name that is not split into stem and subscripts */

    bool power_is_call; /* so its operands need no brackets */
    /* Exponents are raised, and a line cannot break in a fraction, power, root or call. */
    bool is_typeset;
    const char *line_break; /* optional: it stands before an operator */
    double line_width;      /* in the unit of extent.h */
    size_t longest_chain;   /* of operators without brackets; 0 for any */
} Notation;

/* With a left side, this fills the text width of a LaTeX article. */
enum { TYPESET_LINE_WIDTH = 54 };

/* The calls of a language that spells them in the usual way. */
#define PLAIN_CALL(name)                                                                           \
    { name "(", NULL, ")" }
#define PLAIN_CALLS(prefix, abs)                                                                   \
    {                                                                                              \
        [FUNCTION_EXP] = PLAIN_CALL(prefix "exp"), [FUNCTION_LOG] = PLAIN_CALL(prefix "log"),      \
        [FUNCTION_SIN] = PLAIN_CALL(prefix "sin"), [FUNCTION_COS] = PLAIN_CALL(prefix "cos"),      \
        [FUNCTION_TAN] = PLAIN_CALL(prefix "tan"), [FUNCTION_ATAN] = PLAIN_CALL(prefix "atan"),    \
        [FUNCTION_SINH] = PLAIN_CALL(prefix "sinh"), [FUNCTION_COSH] = PLAIN_CALL(prefix "cosh"),  \
        [FUNCTION_TANH] = PLAIN_CALL(prefix "tanh"), [FUNCTION_ABS] = PLAIN_CALL(abs),             \
        [FUNCTION_STEP] = PLAIN_CALL("u"), [FUNCTION_DELTA] = PLAIN_CALL("delta")                  \
    }

/* The first is the syntax that formula_read() reads. */
extern const Notation TEXT_NOTATION, LATEX_NOTATION, MATHML_NOTATION;

/* Starts a line of an <mtable> of one column. */
#define MATHML_LINE "<mtr><mtd columnalign=\"left\" style=\"text-align:left\">"

#endif
