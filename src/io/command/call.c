#include "io/command/call.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "cas/expr/evaluate.h"
#include "io/file.h"
#include "io/read/formula.h"

Call *call_new(Context *ctx, const char *operation) {
    Call *call = NEW(ctx, Call);
    call->operation = operation_find(operation);
    if (!call->operation)
        fail(ctx, ERROR_USAGE, "there is no command %s%s", operation,
             name_suggestion(ctx, operation, operation_names(ctx)));
    return call;
}

/* How a message names an argument: FILE, or --form. */
static const char *spelling(Context *ctx, const Call *call, const char *name) {
    const Argument *argument = operation_argument(call->operation, name);
    if (!argument || !argument_is_positional(argument)) return string_printf(ctx, "--%s", name);
    return strchr(argument->placeholder, '|') ? name : argument->placeholder;
}

const Argument *call_argument(Context *ctx, const Call *call, const char *name) {
    const Argument *argument = operation_argument(call->operation, name);
    if (argument) return argument;
    const ArgumentList arguments = operation_arguments(ctx, call->operation);
    StringList names = {0};
    for (size_t i = 0; i < arguments.count; i++)
        if (!argument_is_positional(arguments.items[i]))
            LIST_PUSH(ctx, names, arguments.items[i]->name);
    const char *nearest = name_nearest(name, names);
    fail(ctx, ERROR_USAGE, "%s has no option --%s%s", call->operation->name, name,
         nearest ? string_printf(ctx, "; did you mean --%s?", nearest) : "");
}

static int choice_of(Context *ctx, const Call *call, const Argument *argument, const Value *value) {
    const StringList choices = argument_choices(ctx, argument);
    if (choices.count == 0) return 0;
    const char *what = spelling(ctx, call, argument->name), *word = value_as_text(ctx, value, what);
    for (size_t i = 0; i < choices.count; i++)
        if (string_equal_caseless(choices.items[i], word) ||
            operation_name_matches(choices.items[i], word))
            return (int)i;
    fail(ctx, ERROR_USAGE, "%s cannot be %s; it is %s", what, word,
         string_enumerate(ctx, choices, "or"));
}

static void give(Context *ctx, Call *call, const Argument *argument, const Value *value) {
    const bool many = argument_is_open_ended(argument) || argument->kind == ARGUMENT_REPEATED;
    if (!many && argument->kind != ARGUMENT_FLAG && call_value(call, argument->name))
        fail(ctx, ERROR_USAGE, "%s is given twice", spelling(ctx, call, argument->name));
    if (!many) choice_of(ctx, call, argument, value);
    LIST_PUSH(ctx, call->given, (Field){argument->name, value});
}

void call_add_positional(Context *ctx, Call *call, const Value *value) {
    size_t place = 0;
    for (const Argument *argument = call->operation->arguments; argument && argument->name;
         argument++) {
        if (!argument_is_positional(argument)) continue;
        if (place++ < call->positional_count && !argument_is_open_ended(argument)) continue;
        call->positional_count++;
        give(ctx, call, argument, value);
        return;
    }
    fail(ctx, ERROR_USAGE, "%s takes at most %zu argument%s, so %s is one too many",
         call->operation->name, place, place == 1 ? "" : "s",
         value->kind == VALUE_STRING ? value->string : "the last");
}

void call_add_named(Context *ctx, Call *call, const char *name, const Value *value) {
    give(ctx, call, call_argument(ctx, call, name), value);
}

const Value *call_run(Context *ctx, const Call *call) {
    const Operation *operation = call->operation;
    for (const Argument *argument = operation->arguments; argument && argument->name; argument++)
        if ((argument->kind == ARGUMENT_REQUIRED || argument->kind == ARGUMENT_SEVERAL) &&
            !call_value(call, argument->name))
            fail(ctx, ERROR_USAGE, "%s needs %s: %s", operation->name,
                 spelling(ctx, call, argument->name), argument->help);
    if (!call_flag(call, "steps")) return operation->run(ctx, call);
    steps_start(ctx);
    const Value *result = operation->run(ctx, call);
    const StepList steps = steps_finish(ctx);
    if (!result) return NULL;
    Value *with_steps = COPY_ARRAY(ctx, Value, result, 1);
    with_steps->steps = steps;
    return with_steps;
}

const Value *call_value(const Call *call, const char *name) {
    for (size_t i = call->given.count; i-- > 0;)
        if (string_equal(call->given.items[i].key, name)) return call->given.items[i].value;
    return NULL;
}

const char *call_text(Context *ctx, const Call *call, const char *name) {
    const Value *value = call_value(call, name);
    return value ? value_as_text(ctx, value, spelling(ctx, call, name)) : NULL;
}

const Expr *call_formula(Context *ctx, const Call *call, const char *name) {
    const Value *value = call_value(call, name);
    return value ? value_as_formula(ctx, value, spelling(ctx, call, name)) : NULL;
}

bool call_flag(const Call *call, const char *name) {
    const Value *value = call_value(call, name);
    if (!value || value->kind == VALUE_NOTHING) return false;
    if (value->kind == VALUE_FORMULA) return !expr_is(value->formula, 0);
    return value->kind != VALUE_BOOLEAN || value->boolean;
}

double call_number(Context *ctx, const Call *call, const char *name, double otherwise) {
    const Value *value = call_value(call, name);
    return value ? value_as_number(ctx, value, spelling(ctx, call, name)) : otherwise;
}

int call_choice(Context *ctx, const Call *call, const char *name, int otherwise) {
    const Value *value = call_value(call, name);
    return value ? choice_of(ctx, call, call_argument(ctx, call, name), value) : otherwise;
}

Format format_of_path(const char *path) {
    static const char *const extensions[] = {
        [FORMAT_TEXT] = "txt",   [FORMAT_LATEX] = "tex", [FORMAT_JSON] = "json",
        [FORMAT_MATHML] = "mml", [FORMAT_PYTHON] = "py", [FORMAT_MATLAB] = "m",
        [FORMAT_C] = "c",        [FORMAT_CSV] = "csv"};
    const char *extension = file_extension(path);
    for (Format format = FORMAT_TEXT; format <= FORMAT_CSV; format++)
        if (string_equal_caseless(extensions[format], extension)) return format;
    if (to_lower(*extension) != 's' || !is_digit(extension[1])) return FORMAT_TEXT;
    const char *rest = extension + 1 + strspn(extension + 1, "0123456789");
    return string_equal_caseless(rest, "p") ? FORMAT_TOUCHSTONE : FORMAT_TEXT;
}

Format call_format(Context *ctx, const Call *call) {
    const Format otherwise = call->output ? format_of_path(call->output) : FORMAT_TEXT;
    return (Format)call_choice(ctx, call, "format", (int)otherwise);
}

ValueList call_values(Context *ctx, const Call *call, const char *name) {
    ValueList values = {0};
    for (size_t i = 0; i < call->given.count; i++) {
        const Value *value = call->given.items[i].value;
        if (!string_equal(call->given.items[i].key, name)) continue;
        if (value->kind != VALUE_LIST) LIST_PUSH(ctx, values, value);
        for (size_t k = 0; value->kind == VALUE_LIST && k < value->fields.count; k++)
            LIST_PUSH(ctx, values, value->fields.items[k].value);
    }
    return values;
}

StringList call_words(Context *ctx, const Call *call, const char *name) {
    const ValueList values = call_values(ctx, call, name);
    StringList words = {0};
    for (size_t i = 0; i < values.count; i++) {
        const char *text = value_as_text(ctx, values.items[i], spelling(ctx, call, name));
        const StringList parts = string_split(ctx, text, ',');
        for (size_t k = 0; k < parts.count; k++)
            if (*parts.items[k]) LIST_PUSH(ctx, words, parts.items[k]);
    }
    return words;
}

static const Expr *number_as_formula(Context *ctx, double number) {
    const bool whole = number == floor(number) && fabs(number) < ldexp(1, DBL_MANT_DIG);
    return whole ? expr_integer(ctx, (int64_t)number) : expr_from_double(ctx, number);
}

const Expr *value_as_formula(Context *ctx, const Value *value, const char *what) {
    if (value->formula) return value->formula;
    if (value->kind == VALUE_STRING) return formula_read(ctx, value->string);
    if (value->kind == VALUE_NUMBER) return number_as_formula(ctx, value->number.re);
    if (value->kind == VALUE_COMPLEX) {
        const Expr *imaginary =
            expr_multiply(ctx, expr_from_double(ctx, value->number.im), expr_j(ctx));
        return expr_add(ctx, expr_from_double(ctx, value->number.re), imaginary);
    }
    const Value *inner = value_get(value, "expression");
    if (!inner) inner = value_get(value, "ratio");
    if (inner) return value_as_formula(ctx, inner, what);
    fail(ctx, ERROR_USAGE, "%s must be a formula, not %s", what, value_kind_name(value->kind));
}

const char *value_as_text(Context *ctx, const Value *value, const char *what) {
    if (value->string) return value->string;
    if (value->formula || value->kind == VALUE_NUMBER || value->kind == VALUE_COMPLEX)
        return formula_to_string(ctx, value_as_formula(ctx, value, what));
    const Value *inner = value_get(value, "expression");
    if (inner) return value_as_text(ctx, inner, what);
    fail(ctx, ERROR_USAGE, "%s must be a word or a formula, not %s", what,
         value_kind_name(value->kind));
}

double value_as_number(Context *ctx, const Value *value, const char *what) {
    if (value->kind == VALUE_NUMBER) return value->number.re;
    const Expr *formula = value_as_formula(ctx, value, what);
    const Complex number = formula->has_symbol ? (Complex){NAN, 0} : expr_evaluate(ctx, formula);
    if (!isfinite(number.re) || number.im != 0)
        fail(ctx, ERROR_USAGE, "%s must be a real number, not %s", what,
             expr_describe(ctx, formula));
    return number.re;
}
