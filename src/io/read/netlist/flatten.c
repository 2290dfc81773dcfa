/* Reading the cards of a block, and through its X cards those of every subcircuit. */
#include <string.h>

#include "io/read/netlist/builtin.h"
#include "io/read/netlist/line.h"
#include "io/read/netlist/value.h"

enum { CARDS_PER_PROGRESS = 4096 };

/* Where we stand in one .if ... .endif. */
typedef enum { BRANCH_TAKEN, BRANCH_AWAITED, BRANCH_PAST } Branch;

typedef struct {
    Reader *reader;
    Scope *scope;
    Card card;
    LIST(Branch) branches;
} Pass;

static void read_block(Reader *reader, Scope *scope);

Word scan_instance(Scanner *in, WordList *nodes) {
    while (!scan_sees_setting(*in)) {
        Scanner before = *in;
        Word word = scan_node(in);
        if (!word.text) break;
        if (bytes_among(word.text, strcspn(word.text, ":") + 1, "params: param:")) {
            in->at = strchr(before.at, ':') + 1;
            break;
        }
        LIST_PUSH(in->faults->ctx, *nodes, word);
    }
    /* In "X1 a b stage (r=1)", the settings stand in parentheses. */
    scan_character(in, '(');
    if (!nodes->count) return scan_place(in);
    Word name = nodes->items[--nodes->count];
    if (nodes->count && string_equal(nodes->items[nodes->count - 1].text, "/")) nodes->count--;
    return name;
}

static _Noreturn void reject_missing(Line *line, Word name) {
    Context *ctx = line->ctx;
    StringList known = builtin_names(ctx), missing = line->reader->deck.missing_files;
    for (const Block *block = line->scope->block; block; block = block->parent)
        for (size_t i = 0; i < block->subcircuits.count; i++)
            LIST_PUSH(ctx, known, block->subcircuits.items[i]->name.text);
    const char *nearest = name_nearest(name.text, known), *aside = "";
    if (missing.count)
        aside =
            string_printf(ctx, " (%s could not be found)", string_enumerate(ctx, missing, "and"));
    else if (nearest)
        aside = string_printf(ctx, " (did you mean %s?)", nearest);
    reject(line->faults, name,
           "there is no subcircuit %s%s; if it is an op-amp, --opamp %s treats it as an ideal one",
           name.text, aside, name.text);
}

/* Another parameter of the subcircuit that the argument names, or NULL. */
static const char *named_sibling(const Line *line, const Scope *inner, const CardField *field) {
    Dialect dialect = line->in.source->dialect;
    const char *text = field->value.text, *name;
    while (dialect == DIALECT_SPICE && (name = next_name(line->ctx, &text)) != NULL)
        if (!string_equal_caseless(name, field->name.text) &&
            block_find_definition(inner->block, name, false, dialect) != NOT_FOUND)
            return name;
    return NULL;
}

/* In "k=2 r={k*3}", ngspice takes the k beside it, and other simulators the caller's. */
static const Expr *read_argument(Line *line, Scope *inner, const CardField *field,
                                 const char *sibling) {
    Evaluation outside = {.line = line, .scope = line->scope, .word = field->value},
               inside = outside;
    inside.scope = inner;
    if (!sibling) return evaluate_word(outside);
    if (!parameter_exists(line, sibling)) return evaluate_word(inside);
    const Expr *own =
        inner->slots[block_find_definition(inner->block, sibling, false, DIALECT_SPICE)].value;
    if (own != parameter_value(&outside, sibling))
        remark(line->faults, NOTICE_WARNING, field->value,
               "in %s=, %s is the caller's; ngspice would take that of %s", field->name.text,
               sibling, inner->block->name.text);
    return evaluate_word(outside);
}

static void pass_argument(Line *line, Scope *inner, CardField *field, const Expr *value) {
    Context *ctx = line->ctx;
    const char *name = field->name.text;
    Dialect dialect = line->in.source->dialect;
    size_t index = block_find_definition(inner->block, name, false, dialect);
    field->taken = true;
    if (index != NOT_FOUND) {
        inner->slots[index].value = value;
    } else if (is_among(name, "m")) {
        inner->copies = inner->copies ? expr_multiply(ctx, inner->copies, value) : value;
    } else if (dialect != DIALECT_SPICE) {
        reject(line->faults, field->name, "subcircuit %s has no parameter %s",
               inner->block->name.text, name);
    } else {
        /* LTspice's subcircuits need not declare their parameters. */
        inner->extra_index.caseless = true;
        name_map_put(ctx, &inner->extra_index, name, inner->extra.count);
        LIST_PUSH(ctx, inner->extra, (PassedValue){field->name, value, false});
    }
}

/* Those that name no other come first. */
static void pass_arguments(Line *line, Scope *inner) {
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; i < line->fields.count; i++) {
            CardField *field = &line->fields.items[i];
            if (!field->name.text || field->taken) continue;
            const char *sibling = named_sibling(line, inner, field);
            if (round || !sibling)
                pass_argument(line, inner, field, read_argument(line, inner, field, sibling));
        }
    line_finish(line, "");
}

static void warn_of_idle_arguments(Line *line, const Scope *inner) {
    for (size_t i = 0; i < inner->extra.count; i++)
        if (!inner->extra.items[i].used)
            remark(line->faults, NOTICE_WARNING, inner->extra.items[i].name,
                   "subcircuit %s makes no use of %s=", inner->block->name.text,
                   inner->extra.items[i].name.text);
}

/* A subcircuit may list node 0, or one node twice, among its ports. */
static void check_ports(Line *line, const Block *block, const Node *pins, Word name) {
    for (size_t i = 0; i < block->ports.count; i++) {
        const char *port = block->ports.items[i];
        Node inside =
            string_equal(port, "0") ? GROUND : pins[name_map_get(&block->port_index, port)];
        if (is_among(port, "gnd") && pins[i] != GROUND)
            remark(line->faults, NOTICE_WARNING, name,
                   "within %s, %s is its pin, as in PSpice; ngspice would take it for ground",
                   name.text, port);
        if (inside != pins[i])
            reject(line->faults, name,
                   "pin %zu of %s is node %s within it, so %s cannot connect it elsewhere", i + 1,
                   name.text, port, line->name.text);
    }
}

static void claim_instance_name(Line *line, const char *prefix) {
    NameMap *taken = &line->reader->instance_index;
    if (name_map_get(taken, prefix) != NOT_FOUND)
        reject(line->faults, line->name, "the name %s is used twice", line->name.text);
    name_map_put(line->ctx, taken, prefix, 0);
}

static void instantiate(Line *line, const Block *block, Instance instance) {
    Context *ctx = line->ctx;
    if (block->fault.text) reject(line->faults, block->fault, "%s", block->fault.text);
    if (instance.count != block->ports.count)
        reject(line->faults, instance.model, "%s has %zu node%s, and subcircuit %s takes %zu (%s)",
               line->name.text, instance.count, instance.count == 1 ? "" : "s", instance.model.text,
               block->ports.count, string_enumerate(ctx, block->ports, "and"));
    check_ports(line, block, instance.pins, instance.model);
    Scope inner = {.caller = line->scope, .block = block, .ports = instance.pins};
    inner.prefix = instance.prefix;
    inner.slots = NEW_ARRAY(ctx, Slot, block->definitions.count);
    inner.copies = line->scope->copies;
    pass_arguments(line, &inner);
    size_t failures = line->faults->failures;
    read_block(line->reader, &inner);
    if (line->faults->failures == failures) warn_of_idle_arguments(line, &inner);
}

static void read_instance(Line *line) {
    Context *ctx = line->ctx;
    WordList nodes = {0};
    Word model = scan_instance(&line->in, &nodes);
    if (!model.text)
        reject(line->faults, model, "%s needs nodes and a subcircuit", line->name.text);
    Node *pins = NEW_ARRAY(ctx, Node, nodes.count);
    for (size_t i = 0; i < nodes.count; i++) pins[i] = line_node(line, nodes.items[i].text);
    block_free(ctx, nodes.items);
    Instance instance = {model, string_printf(ctx, "%s%s.", line->scope->prefix, line->name.text),
                         pins, nodes.count};
    claim_instance_name(line, instance.prefix);
    line_scan_fields(line);
    if (read_ideal_opamp(line, instance)) return;
    const Block *block = block_find_subcircuit(line->scope->block, model.text);
    if (block)
        instantiate(line, block, instance);
    else if (!read_builtin(line, instance) && !read_generic_opamp(line, instance))
        reject_missing(line, model);
}

static bool is_skipping(const Pass *pass) {
    return pass->branches.count && pass->branches.items[pass->branches.count - 1] != BRANCH_TAKEN;
}

static void read_branch(Pass *pass, Line *line) {
    const char *keyword = line->name.text;
    if (is_among(keyword, ".if")) {
        Branch opened = is_skipping(pass) ? BRANCH_PAST : BRANCH_AWAITED;
        LIST_PUSH(line->ctx, pass->branches, opened);
    }
    if (!pass->branches.count) reject(line->faults, line->name, "%s has no .if", keyword);
    Branch *branch = &pass->branches.items[pass->branches.count - 1];
    bool awaited = *branch == BRANCH_AWAITED;
    *branch = BRANCH_PAST;
    if (is_among(keyword, ".endif")) {
        pass->branches.count--;
    } else if (awaited && is_among(keyword, ".else")) {
        *branch = BRANCH_TAKEN;
    } else if (awaited) {
        const Expr *condition = read_value(line, scan_rest(&line->in));
        if (!condition) reject(line->faults, line->name, "%s needs a condition", keyword);
        *branch = number_of(line->reader, condition, keyword) != 0 ? BRANCH_TAKEN : BRANCH_AWAITED;
    }
}

static void read_connection(Line *line) {
    line->name.text = string_printf(line->ctx, "W_connect_%zu", ++line->reader->unnamed_count);
    Element wire = line_element(line, ELEMENT_WIRE);
    line_scan_pins(line, wire.pins, 2, "a b");
    scan_finish(&line->in);
    line_add(line, wire);
}

static void read_card(Context *ctx, void *data) {
    Pass *pass = data;
    Line line = line_new(pass->reader, pass->scope, pass->card);
    Dialect dialect = pass->card.source->dialect;
    bool is_directive = line.name.text[0] == '.' && dialect != DIALECT_LCAPY;
    if (is_directive && is_among(line.name.text, ".if .elseif .elif .else .endif"))
        read_branch(pass, &line);
    else if (is_skipping(pass))
        return;
    else if (is_directive)
        (is_among(line.name.text, ".connect") ? read_connection : read_starting_values)(&line);
    else if (card_is_instance(pass->card))
        read_instance(&line);
    else if (dialect == DIALECT_SPICE)
        read_spice_element(&line);
    else if (dialect == DIALECT_LCAPY)
        read_lcapy_element(&line);
    else
        read_native_element(&line);
    fields_free(ctx, &line.fields);
}

static void read_block(Reader *reader, Scope *scope) {
    Pass pass = {.reader = reader, .scope = scope};
    for (size_t i = 0; i < scope->block->cards.count; i++) {
        if (++reader->cards_read % CARDS_PER_PROGRESS == 0)
            progress(reader->ctx, "reading", reader->cards_read,
                     (size_t)reader->deck.top->flat_cards);
        pass.card = scope->block->cards.items[i];
        faults_attempt(&reader->faults, card_place(pass.card), read_card, &pass);
    }
}

void flatten_deck(Reader *reader) {
    read_block(reader, &reader->top);
}
