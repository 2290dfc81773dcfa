/* Parameters are evaluated when they are first needed. A chain of them may be long, so a definition
 * does not call on those it names: it waits on a stack until they have their values. Finding one
 * there that is already waiting shows a circle. */
#include <string.h>

#include "io/read/netlist/value.h"

typedef struct {
    Scope *scope; /* NULL where the name is not defined */
    size_t index; /* of its definition; NOT_FOUND for a value that an instance passed undeclared */
    const Expr *passed;
} Found;

/* A definition that waits, and how far its text has been searched for names. */
typedef struct {
    Found parameter;
    const char *searched;
} Waiter;

/* Inner scopes see the parameters of their callers. In r={2*r}, the second r is the caller's, so
 * the search passes over the definition in which `asker` stands. */
static Found find(Scope *scope, const char *name, Word asker) {
    for (; scope; scope = scope->caller) {
        size_t index = block_find_definition(scope->block, name, false, asker.source->dialect);
        if (index != NOT_FOUND) {
            Word value = scope->block->definitions.items[index].value;
            bool is_own =
                value.source == asker.source && asker.offset - value.offset < value.length;
            if (!is_own || !scope->caller) return (Found){scope, index, NULL};
        }
        index = name_map_get(&scope->extra_index, name);
        if (index == NOT_FOUND) continue;
        scope->extra.items[index].used = true;
        return (Found){scope, NOT_FOUND, scope->extra.items[index].value};
    }
    return (Found){NULL, NOT_FOUND, NULL};
}

static const Definition *definition_of(Found found) {
    return &found.scope->block->definitions.items[found.index];
}

static Slot *slot_of(Found found) {
    return &found.scope->slots[found.index];
}

const char *next_name(Context *ctx, const char **text) {
    for (const char *p = *text; *p;) {
        const char *start = p;
        bool is_number = is_digit(*p);
        while (is_name_character(*p) || (is_number && *p == '.')) p++;
        if (p == start) {
            p++;
        } else if (!is_number && p[strspn(p, " ")] != '(') {
            *text = p;
            return string_slice(ctx, start, (size_t)(p - start));
        }
    }
    return NULL;
}

static void evaluate_ready(const Line *line, Found found) {
    Word word = definition_of(found)->value;
    slot_of(found)->value =
        evaluate_word((Evaluation){.line = line, .scope = found.scope, .word = word});
    if (found.scope->caller) return;
    /* A parameter called t or s must not be taken for time or frequency. */
    slot_of(found)->symbol = element_symbol(line->ctx, definition_of(found)->name.text);
    LIST_PUSH(line->ctx, line->reader->evaluated, found.index);
}

static Waiter start_waiting(const Line *line, Found found) {
    const Definition *definition = definition_of(found);
    size_t mark = line->faults->failures + line->faults->quiet_failures + 1;
    if (slot_of(found)->pending == mark)
        reject(line->faults, definition->name, "the parameter %s is defined in terms of itself",
               definition->name.text);
    slot_of(found)->pending = mark;
    return (Waiter){found, definition->value.text};
}

static void evaluate_definition(const Line *line, Found wanted) {
    Context *ctx = line->ctx;
    LIST(Waiter) stack = {0};
    LIST_PUSH(ctx, stack, start_waiting(line, wanted));
    while (stack.count) {
        Waiter *top = &stack.items[stack.count - 1];
        const char *name = next_name(ctx, &top->searched);
        if (!name) {
            evaluate_ready(line, top->parameter);
            stack.count--;
            continue;
        }
        Found needed = find(top->parameter.scope, name, definition_of(top->parameter)->value);
        if (needed.index != NOT_FOUND && !slot_of(needed)->value)
            LIST_PUSH(ctx, stack, start_waiting(line, needed));
    }
    block_free(ctx, stack.items);
}

const Expr *parameter_value(const Evaluation *evaluation, const char *name) {
    Found found = find(evaluation->scope, name, evaluation->word);
    if (found.index == NOT_FOUND) return found.passed;
    if (!slot_of(found)->value) evaluate_definition(evaluation->line, found);
    return found.scope->caller ? slot_of(found)->value : slot_of(found)->symbol;
}

bool parameter_exists(const Line *line, const char *name) {
    return find(line->scope, name, line->name).scope != NULL;
}

const Expr *parameters_resolve(Reader *reader, const Expr *e) {
    Context *ctx = reader->ctx;
    if (!e->has_symbol) return e;
    for (; reader->resolved_count < reader->evaluated.count; reader->resolved_count++) {
        Found found = {&reader->top, reader->evaluated.items[reader->resolved_count], NULL};
        const Expr *value = expr_substitute(ctx, slot_of(found)->value, &reader->numbers);
        substitution_put(ctx, &reader->numbers, slot_of(found)->symbol, value);
    }
    return expr_substitute(ctx, e, &reader->numbers);
}

typedef struct {
    Reader *reader;
    size_t index;
} Unused;

static void evaluate_unused(Context *ctx, void *data) {
    const Unused *unused = data;
    Reader *reader = unused->reader;
    Found found = {&reader->top, unused->index, NULL};
    Line line = {.ctx = ctx, .reader = reader, .faults = &reader->faults, .scope = &reader->top};
    line.name = definition_of(found)->name;
    line.in = (Scanner){&reader->faults, line.name.source, line.name.source->clean};
    evaluate_definition(&line, found);
}

/* In SPICE a parameter that no element uses may well be beyond us, and does no harm. */
static void try_unused(Reader *reader, size_t index) {
    const Definition *definition = &reader->top.block->definitions.items[index];
    Unused unused = {reader, index};
    if (definition->name.source->dialect != DIALECT_SPICE)
        faults_attempt(&reader->faults, definition->name, evaluate_unused, &unused);
    else if (definition->name.source == reader->deck.main)
        faults_try_quietly(&reader->faults, evaluate_unused, &unused);
}

void parameters_export(Reader *reader) {
    Context *ctx = reader->ctx;
    const Block *top = reader->top.block;
    for (size_t i = 0; i < top->definitions.count; i++)
        if (!top->definitions.items[i].is_function && !reader->top.slots[i].value)
            try_unused(reader, i);
    for (size_t i = 0; i < top->definitions.count; i++) {
        const Definition *definition = &top->definitions.items[i];
        if (!reader->top.slots[i].value) continue;
        const Expr *symbol = reader->top.slots[i].symbol;
        if (!string_equal(symbol->name, definition->name.text) &&
            !is_among(definition->name.text, "pi"))
            remark(&reader->faults, NOTICE_NOTE, definition->name,
                   "the parameter %s is written %s in formulas", definition->name.text,
                   symbol->name);
        LIST_PUSH(ctx, reader->circuit->parameters,
                  (Parameter){symbol, reader->top.slots[i].value});
    }
}
