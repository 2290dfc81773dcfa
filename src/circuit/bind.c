#include "circuit/bind.h"

#include "cas/base/text.h"
#include "circuit/resolve.h"

typedef struct {
    const Circuit *circuit;
    const Binding *binding;
    Walk written; /* every node of every formula in the circuit */
    Substitution parameters;
    Substitution chosen; /* by --set; a kept symbol is set to itself */
    const Expr **set;    /* by element: its value from --set, or NULL */
    bool *kept;          /* by element */
    Substitution odd;    /* the symbols taken by elements that cannot stand as their plain names */
    const Expr **odd_symbols; /* by element, or NULL */
} Binder;

static bool is_written(const Binder *b, const Expr *symbol) {
    return walk_index(&b->written, symbol) != NOT_FOUND;
}

static bool holds(Context *ctx, const Element *element, const Expr *symbol) {
    return element->value && expr_contains(ctx, element->value, symbol);
}

/* What --set or --keep names: an element, or else a symbol. */
typedef struct {
    const Element *element;
    const Expr *symbol;
} Target;

static _Noreturn void unknown_target(Context *ctx, const Binder *b, const char *name) {
    StringList names = circuit_element_names(ctx, b->circuit);
    for (size_t i = 0; i < b->written.nodes.count; i++)
        if (b->written.nodes.items[i]->kind == EXPR_SYMBOL)
            LIST_PUSH(ctx, names, b->written.nodes.items[i]->name);
    fail(ctx, ERROR_INPUT, "the circuit has no element, parameter or symbol named %s%s", name,
         name_suggestion(ctx, name, names));
}

/* An exact spelling wins. In `R 1 0 R` the name means the symbol, which others may share. */
static Target find_target(Context *ctx, const Binder *b, const char *name) {
    const Element *element = circuit_find_element(b->circuit, name);
    const Expr *symbol = element_symbol(ctx, name);
    if (element && string_equal(element->name, name) && !holds(ctx, element, symbol))
        return (Target){element, NULL};
    if (is_written(b, symbol)) return (Target){NULL, symbol};
    if (element) return (Target){element, NULL};
    for (size_t i = 0; i < b->circuit->parameters.count; i++) {
        const Expr *parameter = b->circuit->parameters.items[i].symbol;
        if (string_equal_caseless(parameter->name, symbol->name)) return (Target){NULL, parameter};
    }
    for (size_t i = 0; i < b->circuit->elements.count; i++)
        if (element_symbol(ctx, b->circuit->elements.items[i].name) == symbol)
            return (Target){&b->circuit->elements.items[i], NULL};
    unknown_target(ctx, b, name);
}

static void read_choices(Context *ctx, Binder *b) {
    for (size_t i = 0; i < b->binding->keep.count; i++) {
        const Target target = find_target(ctx, b, b->binding->keep.items[i]);
        if (target.symbol) substitution_put(ctx, &b->chosen, target.symbol, target.symbol);
        if (target.element) b->kept[circuit_index_of(b->circuit, target.element)] = true;
    }
    for (size_t i = 0; i < b->binding->set.count; i++) {
        const Assignment assignment = b->binding->set.items[i];
        const Target target = find_target(ctx, b, assignment.name);
        if (assignment.value->kind == EXPR_SYMBOL &&
            string_equal_caseless(assignment.value->name, "inf"))
            warn(ctx,
                 "%s is a symbol here, not infinity; use the command open, or limit() in a script",
                 assignment.value->name);
        if (target.symbol) substitution_put(ctx, &b->chosen, target.symbol, assignment.value);
        if (!target.element) continue;
        const ElementType *type = element_type(target.element->kind);
        if (!type->has_value)
            fail(ctx, ERROR_INPUT, "%s is a %s, and has no value to set", assignment.name,
                 type->noun);
        b->set[circuit_index_of(b->circuit, target.element)] = assignment.value;
    }
}

static bool has_own_symbol(Context *ctx, const Expr *value) {
    const ExprList symbols = expr_symbols(ctx, value);
    size_t variables = 0;
    for (size_t i = 0; i < symbols.count; i++)
        variables += symbols.items[i] == expr_s(ctx) || symbols.items[i] == expr_t(ctx);
    block_free(ctx, symbols.items);
    return symbols.count > variables;
}

static bool source_stands_as_name(Context *ctx, const Binder *b, const Element *source) {
    for (size_t k = 0; source->waveform && k < source->waveform->arguments.count; k++)
        if (has_own_symbol(ctx, source->waveform->arguments.items[k])) return false;
    const bool shaped =
        source->waveform || (source->mode != SOURCE_STEP && element_is_signal(ctx, source));
    return !shaped || b->binding->name_signals;
}

static bool stands_as_name(Context *ctx, const Binder *b, size_t index) {
    const Element *element = &b->circuit->elements.items[index];
    const bool device = element->kind == ELEMENT_DIODE || element_is_transistor(element);
    if (b->set[index] || device || !element_type(element->kind)->has_value) return false;
    if (!element->value && !element->waveform) return element->kind != ELEMENT_OPAMP;
    if (b->kept[index] || b->binding->mode == BIND_NAMES) return true;
    if (b->binding->mode == BIND_NUMERIC) return false;
    if (element->value && has_own_symbol(ctx, element->value)) return false;
    return !element_is_source(element) || source_stands_as_name(ctx, b, element);
}

/* Whether the symbol already means something other than this element. */
static bool is_taken(Context *ctx, const Binder *b, const Element *element, const Expr *symbol) {
    if (substitution_get(&b->odd, symbol)) return true;
    if (substitution_get(&b->parameters, symbol) && !holds(ctx, element, symbol)) return true;
    if (string_equal(symbol->name, element->name)) return false;
    return circuit_find_element(b->circuit, symbol->name) || is_written(b, symbol);
}

/* Two different quantities must never share a symbol, as R+ and R- would, or an element and a
 * parameter of one name. The later one in the order of names gets underscores. */
static void choose_odd_symbols(Context *ctx, Binder *b) {
    const Element *elements = b->circuit->elements.items;
    bool needed = false;
    for (size_t i = 0; i < b->circuit->elements.count && !needed; i++) {
        if (!stands_as_name(ctx, b, i)) continue;
        const Expr *symbol = element_symbol(ctx, elements[i].name);
        needed =
            !string_equal(symbol->name, elements[i].name) || is_taken(ctx, b, &elements[i], symbol);
    }
    const IndexList order = needed ? circuit_sorted_elements(ctx, b->circuit) : (IndexList){0};
    for (size_t k = 0; k < order.count; k++) {
        const size_t i = order.items[k];
        if (!stands_as_name(ctx, b, i)) continue;
        const Expr *plain = element_symbol(ctx, elements[i].name), *symbol = plain;
        while (is_taken(ctx, b, &elements[i], symbol))
            symbol = expr_symbol(ctx, string_printf(ctx, "%s_", symbol->name));
        if (symbol != plain)
            note(ctx, "%s stands as %s, since %s is taken", elements[i].name, symbol->name,
                 plain->name);
        substitution_put(ctx, &b->odd, symbol, symbol);
        b->odd_symbols[i] = symbol;
    }
}

static const Expr *name_of(Context *ctx, const Binder *b, size_t index) {
    if (b->odd_symbols[index]) return b->odd_symbols[index];
    return element_symbol(ctx, b->circuit->elements.items[index].name);
}

static Definition define(Context *ctx, const void *data, const Expr *symbol) {
    const Binder *b = data;
    const Expr *formula = substitution_get(&b->chosen, symbol);
    if (formula) return (Definition){formula, false};
    formula = substitution_get(&b->parameters, symbol);
    if (formula) return (Definition){formula, b->binding->mode != BIND_NUMERIC};
    const Element *element = circuit_find_element(b->circuit, symbol->name);
    if (!element || !string_equal(element->name, symbol->name) || expr_is_variable(symbol))
        return (Definition){NULL, false};
    const size_t index = circuit_index_of(b->circuit, element);
    if (stands_as_name(ctx, b, index)) return (Definition){NULL, false};
    formula = b->set[index] ? b->set[index] : element->value;
    return (Definition){formula && !expr_contains(ctx, formula, symbol) ? formula : NULL, false};
}

static void resolve_element(Context *ctx, Resolver *resolver, Element *element) {
    element->value = resolve(ctx, resolver, element->value);
    if (element->setting_count) {
        Setting *settings = COPY_ARRAY(ctx, Setting, element->settings, element->setting_count);
        for (size_t k = 0; k < element->setting_count; k++)
            settings[k].value = resolve(ctx, resolver, settings[k].value);
        element->settings = settings;
    }
    if (!element->waveform) return;
    const ExprList old = element->waveform->arguments;
    Waveform *waveform = NEW(ctx, Waveform);
    waveform->kind = element->waveform->kind;
    for (size_t k = 0; k < old.count; k++)
        LIST_PUSH(ctx, waveform->arguments, resolve(ctx, resolver, old.items[k]));
    element->waveform = waveform;
}

static void bind_element(Context *ctx, const Binder *b, Resolver *resolver, size_t index,
                         Element *element) {
    const bool named = stands_as_name(ctx, b, index), had_value = element->value || b->set[index];
    const bool was_signal = !b->set[index] && element_is_signal(ctx, element);
    if (named || b->set[index]) {
        element->value = b->set[index];
        element->waveform = NULL;
    }
    resolve_element(ctx, resolver, element);
    if (named) element->value = name_of(ctx, b, index);
    if (!element_is_source(element)) return;
    const Expr *ac = element_setting(element, SETTING_AC);
    if (named && ac && !expr_is(ac, 0) && (b->binding->mode != BIND_NUMERIC || b->kept[index]) &&
        (b->binding->mode != BIND_DEFAULT || !ac->has_symbol))
        element_set(ctx, element, SETTING_AC, element->value);
    if (element->mode == SOURCE_UNMARKED && had_value && !was_signal &&
        !element_is_signal(ctx, element))
        element->mode = SOURCE_DC;
}

/* A line has two figures in place of a value. They are Z0_T1 and td_T1 where they have no number.
 */
static void name_line_figures(Context *ctx, const Binding *binding, Element *line) {
    bool named = binding->mode == BIND_NAMES;
    for (size_t i = 0; i < binding->keep.count; i++)
        named |= string_equal_caseless(binding->keep.items[i], line->name);
    if (named || !element_setting(line, SETTING_Z0))
        element_set(ctx, line, SETTING_Z0,
                    element_symbol(ctx, string_printf(ctx, "Z0_%s", line->name)));
    if (named || !element_setting(line, SETTING_TD))
        element_set(ctx, line, SETTING_TD,
                    element_symbol(ctx, string_printf(ctx, "td_%s", line->name)));
}

static Binder binder_new(Context *ctx, const Circuit *circuit, const Binding *binding) {
    const size_t count = circuit->elements.count;
    Binder b = {.circuit = circuit, .binding = binding};
    b.set = NEW_ARRAY(ctx, const Expr *, count);
    b.odd_symbols = NEW_ARRAY(ctx, const Expr *, count);
    b.kept = NEW_ARRAY(ctx, bool, count);
    for (size_t i = 0; i < circuit->parameters.count; i++) {
        const Parameter parameter = circuit->parameters.items[i];
        substitution_put(ctx, &b.parameters, parameter.symbol, parameter.value);
    }
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    for (size_t i = 0; i < binding->set.count; i++)
        LIST_PUSH(ctx, formulas, binding->set.items[i].value);
    size_t symbolic = 0;
    for (size_t i = 0; i < formulas.count; i++)
        if (formulas.items[i]->has_symbol) formulas.items[symbolic++] = formulas.items[i];
    b.written = expr_walk(ctx, formulas.items, symbolic);
    block_free(ctx, formulas.items);
    read_choices(ctx, &b);
    choose_odd_symbols(ctx, &b);
    return b;
}

typedef struct {
    const Binder *binder;
    Circuit *bound;
    size_t index; /* of the element at hand */
} Job;

static void bind_elements(Context *ctx, void *data) {
    Job *job = data;
    const Circuit *circuit = job->binder->circuit;
    Resolver resolver = {.define = define, .data = job->binder};
    for (; job->index < circuit->elements.count; job->index++) {
        Element element = circuit->elements.items[job->index];
        bind_element(ctx, job->binder, &resolver, job->index, &element);
        job->bound->elements.items[job->index] = element;
    }
}

const Circuit *circuit_bind(Context *ctx, const Circuit *circuit, const Binding *binding) {
    Circuit *revised = NULL;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        if (circuit->elements.items[i].kind != ELEMENT_LINE) continue;
        if (!revised) circuit = revised = circuit_revise(ctx, circuit);
        name_line_figures(ctx, binding, &revised->elements.items[i]);
    }
    const Binder binder = binder_new(ctx, circuit, binding);
    Job job = {&binder, circuit_revise(ctx, circuit), 0};
    job.bound->parameters.count = 0;
    const ErrorKind error = context_try(ctx, bind_elements, &job);
    if (error == ERROR_NONE) return job.bound;
    if (error != ERROR_INPUT && error != ERROR_UNSOLVABLE) fail_again(ctx);
    const Element *element = &circuit->elements.items[job.index];
    fail(ctx, ERROR_INPUT, "%sin the value of %s: %s", origin_prefix(ctx, element->origin),
         element->name, ctx->message);
}

const Circuit *circuit_bind_values(Context *ctx, const Circuit *circuit) {
    return circuit_bind(ctx, circuit, &(Binding){.mode = BIND_NUMERIC});
}
