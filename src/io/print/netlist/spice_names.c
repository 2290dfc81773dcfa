/* SPICE is stricter about names than we are: a card's kind is its very first letter, case never
 * matters, and some characters and words have meanings of their own. */
#include <string.h>

#include "io/print/netlist/deck.h"
#include "io/print/netlist/figures.h"
#include "io/read/netlist/scan.h"

static const char *keeping_only(Context *ctx, const char *name, const char *marks) {
    char *plain = duplicate(ctx, name, strlen(name) + 1, 1), *out = plain;
    for (const char *p = name; *p; p++) {
        if (((unsigned char)*p & 0xc0) == 0x80) continue;
        *out++ = (char)(is_letter(*p) || is_digit(*p) || strchr(marks, *p) ? *p : '_');
    }
    *out = '\0';
    return plain;
}

static const char *claim(Context *ctx, NameMap *taken, const char *wanted) {
    const char *name = wanted;
    taken->caseless = true;
    while (name_map_get(taken, name) != NOT_FOUND)
        name = string_printf(ctx, "%s_%zu", name, taken->count);
    name_map_put(ctx, taken, name, 0);
    return name;
}

static const char *plain_node(Context *ctx, const char *name) {
    if (is_among(name, "gnd! poly table value vol cur laplace freq pwl time temper ac dc"))
        return string_printf(ctx, "%s_", keeping_only(ctx, name, ""));
    return keeping_only(ctx, name, name[0] == '/' && name[1] == '/' ? ".+-" : ".+-/");
}

/* Names that can stay as they are get them first. */
static void name_nodes(DeckWriter *writer) {
    Context *ctx = writer->ctx;
    StringList nodes = writer->circuit->nodes;
    writer->nodes = NEW_ARRAY(ctx, const char *, nodes.count);
    claim(ctx, &writer->taken_nodes, "gnd");
    for (size_t i = 0; i < nodes.count; i++)
        if (string_equal(plain_node(ctx, nodes.items[i]), nodes.items[i]))
            writer->nodes[i] = claim(ctx, &writer->taken_nodes, nodes.items[i]);
    for (size_t i = 0; i < nodes.count; i++) {
        if (writer->nodes[i]) continue;
        writer->nodes[i] = claim(ctx, &writer->taken_nodes, plain_node(ctx, nodes.items[i]));
        text_printf(ctx, &writer->cards, "* %s is node %s\n", writer->nodes[i], nodes.items[i]);
    }
}

const char *deck_element_name(DeckWriter *writer, size_t index, char letter) {
    Context *ctx = writer->ctx;
    if (writer->names[index]) return writer->names[index];
    const Element *element = &writer->circuit->elements.items[index];
    const char *name = keeping_only(ctx, element->name, ".");
    if (to_lower(name[0]) != to_lower(letter)) {
        bool same_kind = letter == element_type(element->kind)->letter;
        name = string_printf(ctx, "%c%c%s", letter, same_kind ? '.' : '_', name);
    }
    if (!string_equal(name, element->name)) name = claim(ctx, &writer->taken_names, name);
    return writer->names[index] = name;
}

const char *deck_helper_name(DeckWriter *writer, char letter, const char *role, const char *owner) {
    Context *ctx = writer->ctx;
    return claim(ctx, &writer->taken_names,
                 string_printf(ctx, "%c_%s_%s", letter, role, keeping_only(ctx, owner, "")));
}

const char *deck_helper_node(DeckWriter *writer, const char *role, const char *owner) {
    Context *ctx = writer->ctx;
    return claim(ctx, &writer->taken_nodes,
                 string_printf(ctx, "%s_%s", keeping_only(ctx, owner, ""), role));
}

/* ngspice's ^ drops the sign of its base, and pow() does not. */
static const Expr *spell_odd_power(Context *ctx, const Expr *e, const void *data) {
    (void)data;
    int64_t exponent;
    if (e->kind != EXPR_POWER || !expr_to_int(e->args[1], &exponent) || exponent % 2 == 0 ||
        exponent == -1)
        return e;
    return expr_symbol(ctx, string_printf(ctx, "pow(%s, %lld)", formula_on_card(ctx, e->args[0]),
                                          (long long)exponent));
}

static const char *formula_text(DeckWriter *writer, const Expr *e) {
    Context *ctx = writer->ctx;
    if (expr_contains(ctx, e, expr_j(ctx)))
        fail(ctx, ERROR_INPUT, "SPICE has no complex values, such as %s", expr_describe(ctx, e));
    writer->uses_pi |= expr_contains(ctx, e, expr_pi(ctx));
    e = expr_substitute(ctx, e, &writer->symbols);
    return formula_on_card(ctx, expr_rewrite(ctx, e, spell_odd_power, NULL));
}

const char *deck_value(DeckWriter *writer, const Expr *value) {
    Context *ctx = writer->ctx;
    const char *figure = figure_of(ctx, value);
    if (figure) return figure;
    if (expr_contains(ctx, value, expr_s(ctx)) || expr_contains(ctx, value, expr_t(ctx)))
        fail(ctx, ERROR_INPUT, "SPICE cannot hold %s in this place", expr_describe(ctx, value));
    return string_printf(ctx, "{%s}", formula_text(writer, value));
}

const char *deck_signal(DeckWriter *writer, const Expr *signal) {
    Context *ctx = writer->ctx;
    Walk walk = expr_walk(ctx, &signal, 1);
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i] == expr_s(ctx) || expr_is_call(walk.nodes.items[i], FUNCTION_DELTA))
            fail(ctx, ERROR_INPUT, "SPICE has no source for %s; write it in t, without impulses",
                 expr_describe(ctx, signal));
    return formula_text(writer, signal);
}

static void name_symbol(DeckWriter *writer, NameMap *taken, const Expr *symbol) {
    Context *ctx = writer->ctx;
    const char *name = keeping_only(ctx, symbol->name, "");
    if (is_among(name,
                 "s e pi twopi time temp temper hertz freq frequency v i ln log10 min max pow pwr "
                 "int nint floor ceil sgn sqr limit gauss agauss unif aunif exp log sin cos tan "
                 "sqrt abs"))
        name = string_printf(ctx, "%s_", name);
    name = claim(ctx, taken, name);
    if (!string_equal(name, symbol->name))
        substitution_put(ctx, &writer->symbols, symbol, expr_symbol(ctx, name));
}

/* What a symbol stands for: a parameter's value, or that of the element of that name. */
static const Expr *meaning_of(const DeckWriter *writer, const Substitution *parameters,
                              const Expr *symbol) {
    const Expr *value = substitution_get(parameters, symbol);
    const Element *element = circuit_find_element(writer->circuit, symbol->name);
    if (value || !element || !string_equal(element->name, symbol->name) || !element->value)
        return value;
    return expr_contains(writer->ctx, element->value, symbol) ? NULL : element->value;
}

static ExprList all_symbols(const DeckWriter *writer) {
    Context *ctx = writer->ctx;
    const Circuit *circuit = writer->circuit;
    ExprList formulas = {0}, symbols = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (deck_stands_as_name(element))
            LIST_PUSH(ctx, formulas, element_symbol(ctx, element->name));
    }
    Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *e = walk.nodes.items[i];
        if (e->kind == EXPR_SYMBOL && e != expr_s(ctx) && e != expr_t(ctx))
            LIST_PUSH(ctx, symbols, e);
    }
    return symbols;
}

bool deck_stands_as_name(const Element *element) {
    if (element->value || !element_type(element->kind)->has_value) return false;
    if (element_is_source(element))
        return !element->waveform && (element->mode == SOURCE_DC || element->mode == SOURCE_STEP);
    return element->kind != ELEMENT_OPAMP && element->kind != ELEMENT_DIODE &&
           !element_is_transistor(element);
}

void deck_name_all(DeckWriter *writer, Text *parameters) {
    Context *ctx = writer->ctx;
    const Circuit *circuit = writer->circuit;
    name_nodes(writer);
    writer->names = NEW_ARRAY(ctx, const char *, circuit->elements.count);
    for (size_t i = 0; i < circuit->elements.count; i++)
        claim(ctx, &writer->taken_names, circuit->elements.items[i].name);
    ExprList symbols = all_symbols(writer);
    NameMap taken = {0};
    Substitution given = {0};
    substitution_put(ctx, &writer->symbols, expr_t(ctx), expr_symbol(ctx, "time"));
    for (size_t i = 0; i < symbols.count; i++) name_symbol(writer, &taken, symbols.items[i]);
    for (size_t i = 0; i < circuit->parameters.count; i++)
        substitution_put(ctx, &given, circuit->parameters.items[i].symbol,
                         circuit->parameters.items[i].value);
    for (size_t i = 0; i < symbols.count; i++) {
        const char *name = expr_substitute(ctx, symbols.items[i], &writer->symbols)->name;
        const Expr *value = meaning_of(writer, &given, symbols.items[i]);
        if (!value)
            LIST_PUSH(ctx, writer->valueless, name);
        else
            text_printf(ctx, parameters, ".param %s=%s\n", name, deck_value(writer, value));
    }
}
