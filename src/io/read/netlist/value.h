/* The values on a card: numbers and formulas, with the parameters and functions in scope.
 *
 * A parameter of the top level stays a symbol, and goes into the circuit with its value. A
 * parameter of a subcircuit differs from one instance to the next, so its value is put in. */
#ifndef IO_READ_NETLIST_VALUE_H
#define IO_READ_NETLIST_VALUE_H

#include "io/read/formula.h"
#include "io/read/netlist/reader.h"

/* A v(a,b) or i(V1) in the formula of a behavioural source, and the symbol that stands for it. */
typedef struct {
    const Expr *symbol;
    Node plus, minus;
    Word element; /* without text for a voltage */
} Control;

typedef LIST(Control) ControlList;

/* A formula that is being read. */
typedef struct {
    const Line *line;
    Scope *scope;
    Word word;
    ControlList *controls; /* NULL where the formula may not depend on the circuit */
    bool is_signal;        /* it may depend on time */
    bool is_transfer;      /* s is Laplace's, whatever else has that name */
    StringList formals;    /* within the body of a function */
    const Expr *const *actuals;
} Evaluation;

/* These give NULL for a word without text. */
const Expr *read_value(const Line *line, Word word);
const Expr *read_signal(const Line *line, Word word);
/* 5%, or a fraction. */
const Expr *read_tolerance(const Line *line, Word word);
const Expr *evaluate_word(Evaluation evaluation);

/* Whether the word is a number, well written or not. */
bool word_is_number(const Line *line, Word word);

/* parameters.c. What a name stands for, or NULL where no .param defines it. */
const Expr *parameter_value(const Evaluation *evaluation, const char *name);
bool parameter_exists(const Line *line, const char *name);
/* The next name in a formula that is neither a suffix nor a function, or NULL; moves past it. */
const char *next_name(Context *ctx, const char **text);
/* e with the values of the top level's parameters put in. */
const Expr *parameters_resolve(Reader *reader, const Expr *e);
/* Puts the top level's parameters into the circuit. */
void parameters_export(Reader *reader);

/* functions.c: NULL for a call that is left to the reader of formulas. */
const Expr *evaluate_call(Context *ctx, const Evaluation *evaluation, const FormulaCall *call);
/* The number that e comes to. Fails where it is none; `purpose` is for that message. */
double number_of(Reader *reader, const Expr *e, const char *purpose);

#endif
