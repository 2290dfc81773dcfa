/* What all formats share in looking at a whole result, and the door to each format. */
#ifndef IO_PRINT_RESULT_H
#define IO_PRINT_RESULT_H

#include "io/print/formula/writer.h"
#include "io/value.h"

typedef enum { FOR_PEOPLE, FOR_PROGRAMS } Audience;

/* Every formula that this audience will see, steps included. Fails for a value that is nested too
 * deep, so whatever comes after it may recurse over the value. */
Contents result_contents(Context *ctx, const Value *result, Audience audience);

/* A writer that knows the result's shared sub-expressions. */
Writer result_writer(Context *ctx, Text *out, const Value *result, const Notation *notation,
                     Audience audience);

static inline bool value_is_container(const Value *value) {
    return value->kind == VALUE_LIST || value->kind == VALUE_RECORD;
}

/* The formula of a FORMULA, a RATIO or a COMPLEX; its numerator is NULL where there is none. */
Ratio result_formula(const Value *value);
bool result_is_rounded(Ratio formula);
/* The text of a STRING, DOCUMENT or CIRCUIT. */
const char *result_string(Context *ctx, const Value *value);

/* For every turn of a loop over rows or lets. */
void result_progress(Context *ctx, size_t done, size_t total);

void print_text(Context *ctx, Text *out, const Value *result);
void print_latex(Context *ctx, Text *out, const Value *result);
void print_mathml(Context *ctx, Text *out, const Value *result);
void print_json(Context *ctx, Text *out, const Value *result);
void print_csv(Context *ctx, Text *out, const Value *result);
void print_python(Context *ctx, Text *out, const Value *result);
void print_matlab(Context *ctx, Text *out, const Value *result);
void print_c(Context *ctx, Text *out, const Value *result);

#endif
