/* What operations take and return, scripts hold, and printers show. A value never changes once it
 * has been handed on. */
#ifndef IO_VALUE_H
#define IO_VALUE_H

#include "cas/expr/matrix.h"
#include "cas/expr/steps.h"
#include "cas/number/complex.h"
#include "circuit/circuit.h"

typedef enum {
    VALUE_NOTHING, /* null in JSON */
    VALUE_BOOLEAN,
    VALUE_NUMBER,  /* a count or a floating-point result; JSON gives null for one not finite */
    VALUE_COMPLEX, /* {re, im} in JSON, with `exact` where it has a formula */
    VALUE_STRING,
    VALUE_FORMULA, /* a string in JSON; a whole result is {expression} */
    VALUE_RATIO,   /* a formula that JSON gives as {numerator, denominator} */
    VALUE_MATRIX,  /* of formulas; a whole result is {matrix} */
    VALUE_CIRCUIT,
    VALUE_LIST, /* a list of records with the same keys is shown as a table */
    VALUE_RECORD,
    VALUE_DOCUMENT /* finished text, such as SVG or Touchstone, written as it is in every format */
} ValueKind;

typedef struct Value Value;

/* An item of a list, or a field of a record. */
typedef struct {
    const char *key; /* for JSON, CSV and scripts; NULL in a list */
    const Value *value;
} Field;

struct Value {
    ValueKind kind;
    bool boolean;
    Complex number;      /* NUMBER (in .re) and COMPLEX */
    const char *string;  /* STRING and DOCUMENT */
    const Expr *formula; /* FORMULA, RATIO, and the exact form of a COMPLEX or NULL */
    Ratio ratio;
    Matrix matrix;
    const Circuit *circuit;
    LIST(Field) fields; /* LIST and RECORD */

    /* For people; each may be absent. JSON and scripts see none of this but the steps. */
    const char *label; /* the left of the equals sign, in place of the key: "v(3)/v(1)" */
    const char *unit;  /* "Hz" */
    const Value *view; /* shown in its place, where the shape for programs does not read well */
    /* How to typeset a STRING, or the label of a table's row, that is mathematics: y' = u. */
    const char *latex, *mathml;
    StepList steps;

    /* Scripts' own: see script/values.h. */
    uint64_t serial;
    uint16_t depth;
    bool has_room;
};

Value *value_nothing(Context *ctx);
Value *value_boolean(Context *ctx, bool boolean);
Value *value_number(Context *ctx, double number);
Value *value_complex(Context *ctx, Complex number);
Value *value_string(Context *ctx, const char *string);
Value *value_formula(Context *ctx, const Expr *formula);
Value *value_ratio(Context *ctx, Ratio ratio);
Value *value_matrix(Context *ctx, Matrix matrix);
Value *value_circuit(Context *ctx, const Circuit *circuit);
Value *value_document(Context *ctx, const char *text);
Value *value_list(Context *ctx);
Value *value_record(Context *ctx);

/* These return their value, so that they can be nested. */
Value *value_labelled(Value *value, const char *label);
Value *value_in_unit(Value *value, const char *unit);

void value_append(Context *ctx, Value *list, const Value *item);
void value_put(Context *ctx, Value *record, const char *key, const Value *field);
/* NULL when the record has no such field. */
const Value *value_get(const Value *record, const char *key);

/* "a circuit", for messages. */
const char *value_kind_name(ValueKind kind);

#endif
