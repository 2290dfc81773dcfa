/* Running statements. */
#include <string.h>

#include "io/read/formula.h"
#include "io/script/builtin.h"
#include "io/script/select.h"

enum { MAX_CALL_DEPTH = 500, STATEMENTS_PER_REPORT = 256 };

/* How a statement ended. */
typedef struct {
    enum { FLOW_NEXT, FLOW_BREAK, FLOW_RETURN } flow;
    const Value *value; /* shown or returned; or NULL */
} Outcome;

static const Outcome GO_ON = {FLOW_NEXT, NULL};

static Outcome execute(Context *ctx, Script *script, const Statement *statement);

static void between_statements(Context *ctx, Script *script) {
    if (++script->statement_count % STATEMENTS_PER_REPORT == 0)
        progress(ctx, "running the script", 0, 0);
    frame_tidy(ctx, script);
}

static Outcome execute_block(Context *ctx, Script *script, Block block) {
    for (size_t i = 0; i < block.count; i++) {
        Outcome outcome = execute(ctx, script, &block.items[i]);
        if (outcome.flow != FLOW_NEXT) return outcome;
    }
    return GO_ON;
}

static void set_variable(Context *ctx, Script *script, const char *name, const Value *value) {
    static const char *const constants[] = {"j", "pi", "true", "false"};
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        if (string_equal(name, constants[i]))
            fail(ctx, ERROR_INPUT, "%s is a constant: choose another name", name);
    if (strchr(name, '.')) fail(ctx, ERROR_INPUT, "the name of a variable cannot hold a dot");
    frame_set(ctx, script, name, value);
}

/* A value never changes, so a.b = x gives `a` a new value that differs in b. */
static const Value *with_path(Context *ctx, const Value *whole, const char *path,
                              const Value *part) {
    const char *dot = strchr(path, '.');
    const Value *key =
        value_string(ctx, dot ? string_slice(ctx, path, (size_t)(dot - path)) : path);
    ValueList keys = {&key, 1, 0};
    if (dot && whole->kind == VALUE_RECORD)
        part = with_path(ctx, value_select(ctx, whole, keys), dot + 1, part);
    return value_with(ctx, whole, keys, part);
}

static void assign_name(Context *ctx, Script *script, const char *name, const Value *value) {
    const char *dot = strchr(name, '.');
    const char *head = dot ? string_slice(ctx, name, (size_t)(dot - name)) : name;
    const Value *whole = dot ? frame_get(script, head) : NULL;
    if (whole)
        set_variable(ctx, script, head, with_path(ctx, whole, dot + 1, value));
    else
        set_variable(ctx, script, name, value);
}

static void assign(Context *ctx, Script *script, const Syntax *target, const Value *value) {
    for (; target->kind == SYNTAX_INDEX || target->kind == SYNTAX_FIELD; target = target->items) {
        const Value *whole = evaluate(ctx, script, target->items);
        ValueList keys = {0};
        for (size_t i = 1; i < target->count; i++)
            LIST_PUSH(ctx, keys, evaluate(ctx, script, &target->items[i]));
        script->site.span = target->span;
        value = target->kind == SYNTAX_FIELD ? with_path(ctx, whole, target->name, value)
                                             : value_with(ctx, whole, keys, value);
    }
    script->site.span = target->span;
    if (target->kind != SYNTAX_NAME)
        fail(ctx, ERROR_INPUT, "only a variable can be assigned; to compare, write '=='");
    assign_name(ctx, script, target->name, value);
}

static bool holds(Context *ctx, Script *script, const Syntax *condition) {
    bool verdict = evaluate_condition(ctx, script, condition);
    script->held.count--;
    return verdict;
}

static Outcome after_loop(Outcome last) {
    return last.flow == FLOW_RETURN ? last : GO_ON;
}

static Outcome execute_while(Context *ctx, Script *script, const Statement *loop) {
    Outcome outcome = GO_ON;
    while (outcome.flow == FLOW_NEXT) {
        between_statements(ctx, script);
        if (!holds(ctx, script, &loop->value)) break;
        outcome = execute_block(ctx, script, loop->body);
    }
    return after_loop(outcome);
}

/* A loop over range() counts, and never makes the list. */
static bool is_range(const Script *script, const Syntax *node) {
    return node->kind == SYNTAX_CALL && string_equal(node->name, "range") &&
           !script_function(script, node->name);
}

static const Value *evaluate_range(Context *ctx, Script *script, const Syntax *node) {
    FieldList given = evaluate_arguments(ctx, script, node);
    Arguments arguments = arguments_for(ctx, script, builtin_find("range"), given);
    return range_new(ctx, &arguments);
}

static Outcome execute_for(Context *ctx, Script *script, const Statement *loop) {
    const Syntax *node = &loop->value;
    bool counts = is_range(script, node);
    const Value *items =
        counts ? evaluate_range(ctx, script, node) : value_items(ctx, evaluate(ctx, script, node));
    size_t slot = script->held.count;
    frame_hold(ctx, script, items);
    Outcome outcome = GO_ON;
    for (size_t i = 0; outcome.flow == FLOW_NEXT; i++) {
        between_statements(ctx, script);
        items = script->held.items[slot];
        const Value *item = NULL;
        if (counts) item = range_item(ctx, items, i);
        if (!counts && i < items->fields.count) item = items->fields.items[i].value;
        if (!item) break;
        script->site.span = loop->target.span;
        set_variable(ctx, script, loop->target.name, item);
        outcome = execute_block(ctx, script, loop->body);
    }
    return after_loop(outcome);
}

const UserFunction *script_function(const Script *script, const char *name) {
    size_t index = name_map_get(&script->function_index, name);
    return index == NOT_FOUND ? NULL : &script->functions.items[index];
}

/* A script may reuse the name of an operation, so that a new operation breaks no old script. */
static void define(Context *ctx, Script *script, const Statement *definition) {
    const char *name = definition->target.name;
    script->site.span = definition->target.span;
    if (formula_has_function(name) || string_equal(name, "v") || string_equal(name, "i"))
        fail(ctx, ERROR_INPUT, "%s() is a part of formulas: choose another name", name);
    Region *current = region_switch(ctx, script->home);
    UserFunction function = {definition, script->site.source};
    size_t index = name_map_get(&script->function_index, name);
    if (index == NOT_FOUND) {
        LIST_PUSH(ctx, script->functions, function);
        name_map_put(ctx, &script->function_index, name, script->functions.count - 1);
    } else {
        script->functions.items[index] = function;
    }
    region_switch(ctx, current);
}

/* run("file") is a statement, as that file's statements act on this frame. */
static bool is_inclusion(const Script *script, const Syntax *node) {
    return node->kind == SYNTAX_CALL && string_equal(node->name, "run") && node->count == 1 &&
           !script_function(script, node->name);
}

static Outcome execute_show(Context *ctx, Script *script, const Syntax *node) {
    if (is_inclusion(script, node)) {
        const char *path = value_to_text(ctx, evaluate(ctx, script, node->items));
        script_include(ctx, script, script_path(ctx, script, path));
        return GO_ON;
    }
    const Value *value = evaluate(ctx, script, node);
    if (value->kind != VALUE_NOTHING && script->options.show)
        script->options.show(ctx, script->options.data, value);
    return (Outcome){FLOW_NEXT, value};
}

static Outcome execute_kind(Context *ctx, Script *script, const Statement *statement) {
    const Syntax *value = &statement->value;
    switch (statement->kind) {
    case STATEMENT_SHOW: return execute_show(ctx, script, value);
    case STATEMENT_ASSIGN:
        assign(ctx, script, &statement->target, evaluate(ctx, script, value));
        return GO_ON;
    case STATEMENT_IF:
        return execute_block(ctx, script,
                             holds(ctx, script, value) ? statement->body : statement->otherwise);
    case STATEMENT_FOR: return execute_for(ctx, script, statement);
    case STATEMENT_WHILE: return execute_while(ctx, script, statement);
    case STATEMENT_FUNCTION: define(ctx, script, statement); return GO_ON;
    case STATEMENT_RETURN:
        return (Outcome){FLOW_RETURN, value->span.length ? evaluate(ctx, script, value) : NULL};
    default: return (Outcome){FLOW_BREAK, NULL};
    }
}

static Outcome execute(Context *ctx, Script *script, const Statement *statement) {
    size_t held = script->held.count;
    script->site.span = statement->span;
    between_statements(ctx, script);
    script_descend(ctx, script);
    Outcome outcome = execute_kind(ctx, script, statement);
    script->depth--;
    script->held.count = held;
    return outcome;
}

const Value *execute_statement(Context *ctx, Script *script, const Statement *statement) {
    return execute(ctx, script, statement).value;
}

const Value *execute_function(Context *ctx, Script *script, UserFunction function,
                              const Value *const *arguments) {
    const Syntax *heading = &function.definition->target;
    Site site = script->site;
    if (!script->call_depth) script->outer_call = site;
    if (++script->call_depth > MAX_CALL_DEPTH)
        fail(ctx, ERROR_LIMIT, "functions call each other past the limit of %d levels",
             MAX_CALL_DEPTH);
    Frame frame;
    frame_open(ctx, script, &frame);
    script->site = (Site){function.source, heading->span};
    for (size_t i = 0; i < heading->count; i++)
        set_variable(ctx, script, heading->items[i].name, arguments[i]);
    const Value *result = execute_block(ctx, script, function.definition->body).value;
    result = frame_close(ctx, script, result ? result : value_nothing(ctx));
    script->call_depth--;
    script->site = site;
    return result;
}
