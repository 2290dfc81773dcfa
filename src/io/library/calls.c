/* The functions of elab.h that do work. Each packs its arguments and crosses library_run(). */
#include "cas/expr/evaluate.h"
#include "io/cli/arguments.h"
#include "io/library/library.h"
#include "io/read/formula.h"
#include "io/read/netlist.h"

static void require(Context *ctx, bool given, const char *what) {
    if (!given) fail(ctx, ERROR_USAGE, "%s is NULL", what);
}

/* A call that makes a value. */
typedef struct Request {
    const Value *(*make)(Context *ctx, const struct Request *request);
    const char *text;
    const elab_value *subject;
    const char *const *words;
    elab_context *context;
    elab_value **result;
} Request;

static void serve(Context *ctx, void *data) {
    const Request *request = data;
    require(ctx, request->text, "the text");
    require(ctx, request->result, "the place for the result");
    *request->result = library_keep(request->context, request->make(ctx, request));
}

static elab_status submit(elab_context *context, Request request, elab_value **result) {
    if (result) *result = NULL;
    request.context = context;
    request.result = result;
    return library_run(context, serve, &request);
}

static const Value *load(Context *ctx, const Request *request) {
    return value_circuit(ctx, netlist_read_file(ctx, request->text, &(ReadOptions){0}));
}

elab_status elab_load(elab_context *context, const char *path, elab_value **circuit) {
    return submit(context, (Request){.make = load, .text = path}, circuit);
}

static const Value *read_netlist(Context *ctx, const Request *request) {
    return value_circuit(ctx, netlist_read_text(ctx, request->text, "netlist", &(ReadOptions){0}));
}

elab_status elab_circuit(elab_context *context, const char *netlist, elab_value **circuit) {
    return submit(context, (Request){.make = read_netlist, .text = netlist}, circuit);
}

static const Value *read_formula(Context *ctx, const Request *request) {
    return value_formula(ctx, formula_read(ctx, request->text));
}

elab_status elab_formula(elab_context *context, const char *text, elab_value **formula) {
    return submit(context, (Request){.make = read_formula, .text = text}, formula);
}

static const Value *operate(Context *ctx, const Request *request) {
    Call *call = call_new(ctx, request->text);
    const char *const *word = request->words;
    if (request->subject && word && *word && operation_argument(call->operation, "kind"))
        call_add_positional(ctx, call, value_string(ctx, *word++));
    if (request->subject) call_add_positional(ctx, call, request->subject->value);
    StringList words = {0};
    for (; word && *word; word++) LIST_PUSH(ctx, words, *word);
    call_add_words(ctx, call, words);
    return call_run(ctx, call);
}

elab_status elab_call(elab_context *context, const char *operation, const elab_value *subject,
                      const char *const *words, elab_value **result) {
    const Request request = {
        .make = operate, .text = operation, .subject = subject, .words = words};
    return submit(context, request, result);
}

typedef struct {
    const elab_value *value;
    size_t count;
    const char *const *names;
    const elab_complex *values;
    elab_complex *result;
} Evaluation;

static Complex evaluate_formula(Context *ctx, const Evaluation *job) {
    require(ctx, job->count == 0 || (job->names && job->values), "the list of names or values");
    const Expr **symbols = NEW_ARRAY(ctx, const Expr *, job->count);
    Complex *values = NEW_ARRAY(ctx, Complex, job->count);
    for (size_t i = 0; i < job->count; i++) {
        require(ctx, job->names[i], "a name");
        symbols[i] = expr_symbol(ctx, job->names[i]);
        values[i] = (Complex){job->values[i].re, job->values[i].im};
    }
    const Expr *formula = value_as_formula(ctx, job->value->value, "the value");
    return evaluator_run(evaluator_new(ctx, formula, symbols, job->count), values);
}

static void evaluate(Context *ctx, void *data) {
    const Evaluation *job = data;
    require(ctx, job->value, "the value");
    require(ctx, job->result, "the place for the result");
    const Value *value = job->value->value;
    const Complex number = value->kind == VALUE_BOOLEAN              ? (Complex){value->boolean, 0}
                           : elab_kind_of(job->value) == ELAB_NUMBER ? value->number
                                                                     : evaluate_formula(ctx, job);
    *job->result = (elab_complex){number.re, number.im};
}

elab_status elab_evaluate(elab_context *context, const elab_value *value, size_t count,
                          const char *const *names, const elab_complex *values,
                          elab_complex *result) {
    return library_run(context, evaluate, &(Evaluation){value, count, names, values, result});
}

typedef struct {
    elab_context *context;
    const elab_value *value;
    const char *format;
    const char **text;
} Formatting;

static void write_value(Context *ctx, void *data) {
    const Formatting *job = data;
    require(ctx, job->value, "the value");
    require(ctx, job->format, "the format");
    require(ctx, job->text, "the place for the text");
    Call *call = call_new(ctx, "list"); /* every operation knows the names of the formats */
    call_add_named(ctx, call, "format", value_string(ctx, job->format));
    Text out = {0};
    Region *scratch = region_switch(ctx, job->context->texts);
    text_reserve(ctx, &out, 0);
    region_switch(ctx, scratch);
    print_value(ctx, &out, job->value->value, call_format(ctx, call));
    *job->text = text_string(ctx, &out);
}

elab_status elab_format(elab_context *context, const elab_value *value, const char *format,
                        const char **text) {
    if (text) *text = NULL;
    return library_run(context, write_value, &(Formatting){context, value, format, text});
}
