/* Calling the operation table from a script. The latest answers about circuits are remembered, so
 * asking again costs a copy and no solving. Other questions share the work through a notebook. */
#include <string.h>

#include "io/file.h"
#include "io/script/builtin.h"

const Value *script_circuit(Context *ctx, Script *script, const Value *value) {
    if (value->kind != VALUE_CIRCUIT || value->serial) return value;
    Value *numbered = COPY_ARRAY(ctx, Value, value, 1);
    numbered->serial = ++script->circuit_count;
    return numbered;
}

Format format_named(Context *ctx, const Value *name) {
    Call *call = call_new(ctx, "calc");
    call_add_named(ctx, call, "format", name);
    return call_format(ctx, call);
}

/* "R1=1000", or for a list, "R1=1000,2000". */
static const Value *setting_text(Context *ctx, const char *name, const Value *value) {
    ValueList items = argument_items(ctx, &(Arguments){.values = &value, .count = 1});
    Text text = {0};
    text_printf(ctx, &text, "%s=", name);
    for (size_t i = 0; i < items.count; i++)
        text_printf(ctx, &text, "%s%s", i ? "," : "", value_as_text(ctx, items.items[i], name));
    return value_string(ctx, text_string(ctx, &text));
}

/* Operations take an equation as the command line gives it: as text. So they do a large whole
 * number, since the node 1000000 must not be spelled 1e6. */
static const Value *for_operation(Context *ctx, const Value *value) {
    if (value_is_equation(value)) {
        const char *left = value_as_text(ctx, value_get(value, "left"), "an equation's side");
        return setting_text(ctx, left, value_get(value, "right"));
    }
    int64_t whole = 0;
    if (value->formula && expr_to_int(value->formula, &whole) && whole > 1)
        return value_string(ctx, value_to_text(ctx, value));
    if (value->kind == VALUE_RECORD && value_is_scalar(value))
        return value_formula(ctx, value_scalar(ctx, value));
    if (value->kind != VALUE_LIST) return value;
    Value *list = value_list(ctx);
    for (size_t i = 0; i < value->fields.count; i++)
        value_add(ctx, list, NULL, for_operation(ctx, value->fields.items[i].value));
    return list;
}

/* An option that takes LOW:HIGH takes [low, high] too. */
static const Value *for_option(Context *ctx, const Argument *option, const Value *value) {
    const bool takes_range =
        option && option->placeholder && strstr(option->placeholder, "LOW:HIGH");
    if (!takes_range || value->kind != VALUE_LIST) return for_operation(ctx, value);
    Text text = {0};
    for (size_t i = 0; i < value->fields.count; i++)
        text_printf(ctx, &text, "%s%s", i ? ":" : "",
                    value_as_text(ctx, value->fields.items[i].value, option->name));
    return value_string(ctx, text_string(ctx, &text));
}

/* R1=1k, where R1 is not an option, gives the element a value. */
static void add_keyword(Context *ctx, Call *call, Field given) {
    const Operation *operation = call->operation;
    const Argument *option = operation_argument(operation, given.key);
    if (option || !value_is_scalar(given.value)) {
        call_add_named(ctx, call, given.key, for_option(ctx, option, given.value));
    } else if (string_equal(operation->name, "set")) {
        call_add_positional(ctx, call, setting_text(ctx, given.key, given.value));
    } else if (operation->uses & USES_SET) {
        Value *setting = value_record(ctx);
        value_add(ctx, setting, given.key, given.value);
        call_add_named(ctx, call, "set", setting);
    } else {
        call_argument(ctx, call, given.key);
    }
}

/* The first argument may be a formula in quotes, so it counts as a path only where it is one. */
static const Value *located(Context *ctx, const Script *script, const Value *value) {
    const char *path = script_path(ctx, script, value->string);
    return file_exists(ctx, path) || file_exists(ctx, value->string) ? value_string(ctx, path)
                                                                     : value;
}

/* A mistyped variable is a symbol, which no operation takes for a circuit. */
static void check_first_argument(Context *ctx, const Script *script, const Operation *operation,
                                 const Value *value) {
    if (!value->formula || value->formula->kind != EXPR_SYMBOL ||
        !string_equal(operation->arguments[0].placeholder, "FILE"))
        return;
    const char *name = value->formula->name;
    const char *hint = name_suggestion(ctx, name, script_variable_names(ctx, script));
    fail(ctx, ERROR_INPUT, "%s is not a circuit%s", name,
         *hint ? hint : "; the name of a file needs quotes");
}

static void add_positional(Context *ctx, Call *call, const Value *value) {
    if (value->kind == VALUE_RECORD && !value_is_equation(value) &&
        string_equal(call->operation->name, "set"))
        for (size_t i = 0; i < value->fields.count; i++) {
            Field field = value->fields.items[i];
            call_add_positional(ctx, call, setting_text(ctx, field.key, field.value));
        }
    else
        call_add_positional(ctx, call, for_operation(ctx, value));
}

/* Whether the next positional is the first, or the file that follows a kind: plot(bode, FILE). */
static bool may_be_path(const Call *call) {
    return call->positional_count == 0 ||
           (call->positional_count == 1 && call_value(call, "kind") && !call_value(call, "file"));
}

static Call *make_call(Context *ctx, const Script *script, const Operation *operation,
                       FieldList given) {
    Call *call = call_new(ctx, operation->name);
    for (size_t i = 0; i < given.count; i++) {
        const Value *value = given.items[i].value;
        if (given.items[i].key)
            add_keyword(ctx, call, given.items[i]);
        else if (value->kind == VALUE_STRING && may_be_path(call))
            call_add_positional(ctx, call, located(ctx, script, value));
        else
            add_positional(ctx, call, value);
    }
    if (given.count && !given.items[0].key)
        check_first_argument(ctx, script, operation, given.items[0].value);
    return call;
}

static bool strings_match(const char *a, const char *b) {
    return a && b ? string_equal(a, b) : a == b;
}

/* Whether the two are surely the same; it may say no where it cannot tell at once. */
static bool identical(const Value *a, const Value *b) {
    if (a->kind != b->kind || a->kind == VALUE_MATRIX || (a->circuit && !a->serial)) return false;
    if (a->serial != b->serial || a->formula != b->formula || a->boolean != b->boolean ||
        a->number.re != b->number.re || a->number.im != b->number.im ||
        !strings_match(a->string, b->string) || a->fields.count != b->fields.count)
        return false;
    for (size_t i = 0; i < a->fields.count; i++)
        if (!strings_match(a->fields.items[i].key, b->fields.items[i].key) ||
            !identical(a->fields.items[i].value, b->fields.items[i].value))
            return false;
    return true;
}

/* The arguments as one value, in which a circuit is only its serial number. NULL where there is no
 * circuit: a file may have changed, and a formula is soon dealt with. */
static const Value *question_of(Context *ctx, const Call *call) {
    Value *question = value_record(ctx);
    bool about_circuit = false;
    for (const Field *f = call->given.items; f < call->given.items + call->given.count; f++) {
        Value *part = COPY_ARRAY(ctx, Value, f->value, 1);
        if (part->serial) part->circuit = NULL;
        about_circuit = about_circuit || part->serial;
        value_put(ctx, question, f->key, part);
    }
    return about_circuit ? question : NULL;
}

static void put_first(Script *script, size_t index, Memo memo) {
    memmove(script->memos + 1, script->memos, index * sizeof(Memo));
    script->memos[0] = memo;
}

static const Value *recall(Context *ctx, Script *script, const Operation *operation,
                           const Value *question) {
    for (size_t i = 0; i < MEMO_COUNT && script->memos[i].region; i++) {
        Memo memo = script->memos[i];
        if (memo.operation != operation || !identical(memo.question, question)) continue;
        put_first(script, i, memo);
        return value_copy(ctx, memo.answer);
    }
    return NULL;
}

static void remember(Context *ctx, Script *script, const Operation *operation,
                     const Value *question, const Value *answer) {
    Region *current = region_switch(ctx, script->home);
    Memo memo = {.region = region_enter(ctx), .operation = operation};
    memo.question = value_copy(ctx, question);
    memo.answer = value_copy(ctx, answer);
    region_switch(ctx, current);
    if (script->memos[MEMO_COUNT - 1].region)
        region_free(ctx, script->memos[MEMO_COUNT - 1].region);
    put_first(script, MEMO_COUNT - 1, memo);
}

typedef struct {
    const Call *call;
    const Value *answer;
} Run;

static void run_call(Context *ctx, void *data) {
    Run *run = data;
    run->answer = call_run(ctx, run->call);
}

/* The context has the notebook only meanwhile, since it may outlive the script. */
static const Value *run_with_notebook(Context *ctx, const Script *script, const Call *call) {
    Notebook *outer = ctx->notebook;
    Run run = {.call = call};
    ctx->notebook = script->notebook;
    const ErrorKind error = context_try(ctx, run_call, &run);
    ctx->notebook = outer;
    if (error) fail_again(ctx);
    return run.answer;
}

static const Value *answer_to(Context *ctx, Script *script, const Call *call) {
    const Value *question = question_of(ctx, call);
    const Value *answer = question ? recall(ctx, script, call->operation, question) : NULL;
    if (answer) return answer;
    answer = script_circuit(ctx, script, run_with_notebook(ctx, script, call));
    if (question) remember(ctx, script, call->operation, question, answer);
    return answer;
}

const Value *invoke_operation(Context *ctx, Script *script, const Operation *operation,
                              FieldList given) {
    const Call *call = make_call(ctx, script, operation, given);
    const Value *answer = answer_to(ctx, script, call);
    if (!call_value(call, "format")) return answer;
    return value_document(ctx, value_formatted(ctx, answer, call_format(ctx, call)));
}
