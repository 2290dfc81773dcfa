#include "io/read/netlist/line.h"

#include <string.h>

#include "io/read/netlist/value.h"

Line line_new(Reader *reader, Scope *scope, Card card) {
    Line line = {.ctx = reader->ctx, .reader = reader, .faults = &reader->faults, .scope = scope};
    line.in = scanner_new(&reader->faults, card);
    line.origin = (Origin){card.source->path, card.line};
    line.name = scan_name(&line.in);
    if (!line.name.text) reject(line.faults, card_place(card), "expected the name of an element");
    return line;
}

void line_scan_fields(Line *line) {
    line->fields = scan_fields(&line->in);
}

void line_finish(Line *line, const char *harmless) {
    fields_finish(line->faults, &line->fields, line->name.text, harmless);
}

const Expr *line_setting(Line *line, const char *names) {
    return read_value(line, fields_take(&line->fields, names));
}

void line_copy_setting(Line *line, Element *element, SettingKey key, const char *names) {
    const Expr *value = line_setting(line, names);
    if (value) element_set(line->ctx, element, key, value);
}

static const char *within(const Line *line, const char *name) {
    const char *prefix = line->scope->prefix;
    if (!*prefix) return name;
    size_t before = strlen(prefix), length = strlen(name);
    char *whole = allocate(line->ctx, before + length + 1, 1);
    memcpy(whole, prefix, before + 1);
    memcpy(whole + before, name, length + 1);
    return whole;
}

static bool is_global_node(const Line *line, const char *name) {
    return is_among(name, "0 gnd") || bytes_among(name, strnlen(name, 3), "$g_") ||
           name_map_get(&line->reader->deck.global_nodes, name) != NOT_FOUND;
}

/* A port may be called gnd, and is then what the instance connects to it. Node 0 never is. */
static size_t port_of(const Line *line, const char *name) {
    return string_equal(name, "0") ? NOT_FOUND
                                   : name_map_get(&line->scope->block->port_index, name);
}

const char *line_node_name(const Line *line, const char *name) {
    if (line->in.source->dialect == DIALECT_SPICE && is_among(name, "gnd!")) return "0";
    if (line->reader->deck.replaces_ground && is_among(name, "ground")) return "0";
    if (!line->scope->caller) return name;
    size_t port = port_of(line, name);
    if (port != NOT_FOUND) return line->reader->circuit->nodes.items[line->scope->ports[port]];
    return is_global_node(line, name) ? name : within(line, name);
}

/* Within quotes or parentheses a name may be what would elsewhere start a comment or a value. */
static bool can_be_written(const char *name) {
    size_t length = strlen(name);
    if (length == 1) return !strchr("#$\"'{=", *name);
    return !strchr("\"'{", *name) && strncmp(name, "//", 2) != 0 && name[length - 1] != '\\' &&
           !strpbrk(name + (*name == '='), "; ,=");
}

Node line_node(const Line *line, const char *name) {
    if (!can_be_written(name))
        fail(line->ctx, ERROR_INPUT, "'%s' cannot be the name of a node", name);
    return circuit_node(line->ctx, line->reader->circuit, line_node_name(line, name));
}

/* In "C1 a ic =3" a node is missing; "C1 a =3" has both. */
static bool pins_end_early(Scanner in, unsigned found, unsigned count) {
    if (!scan_sees_setting(in)) return false;
    return found + 1 == count || !scan_sees_odd_node_second(in);
}

void line_scan_pins(Line *line, Node *pins, unsigned count, const char *wanted) {
    for (unsigned i = 0; i < count; i++) {
        Word node =
            pins_end_early(line->in, i, count) ? scan_place(&line->in) : scan_node(&line->in);
        if (!node.text)
            reject(line->faults, node, "%s needs %u nodes (%s), and has %u", line->name.text, count,
                   wanted, i);
        pins[i] = line_node(line, node.text);
    }
}

Node line_inner_node(const Line *line, const char *role) {
    const char *name =
        string_printf(line->ctx, "%s%s.%s", line->scope->prefix, line->name.text, role);
    return circuit_node(line->ctx, line->reader->circuit, name);
}

char kind_letter(const char *name) {
    const char *dot = strrchr(name, '.');
    return to_lower(*(dot ? dot + 1 : name));
}

static const char *without_dots(Context *ctx, const char *name) {
    char *plain = duplicate(ctx, name, strlen(name) + 1, 1);
    for (char *p = strchr(plain, '.'); p; p = strchr(p, '.')) *p = '_';
    return plain;
}

void line_alias(Line *line, const char *element) {
    Reader *reader = line->reader;
    const char *name = within(line, line->name.text);
    if (name_map_get(&reader->alias_index, name) != NOT_FOUND)
        reject(line->faults, line->name, "the name %s is used twice", name);
    name_map_put(line->ctx, &reader->alias_index, name, reader->aliases.count);
    LIST_PUSH(line->ctx, reader->aliases, element);
}

Element line_element(Line *line, ElementKind kind) {
    Element element = {.kind = kind, .origin = line->origin};
    const char *name = line->name.text;
    char letter = element_type(kind)->letter;
    if (kind_letter(name) == to_lower(letter)) {
        /* R.X1.R2 is how SPICE spells the X1.R2 of a flattened deck. */
        bool flattened = to_lower(name[0]) == to_lower(letter) && name[1] == '.' &&
                         line->in.source->dialect == DIALECT_SPICE && strchr(name + 2, '.');
        element.name = within(line, flattened ? name + 2 : name);
        if (flattened) line_alias(line, element.name);
        return element;
    }
    name = without_dots(line->ctx, name);
    if (to_lower(name[0]) != to_lower(letter))
        name = string_printf(line->ctx, "%c_%s", letter, name);
    element.name = within(line, name);
    line_alias(line, element.name);
    return element;
}

Element line_helper(const Line *line, ElementKind kind, const char *role) {
    const char *name =
        string_printf(line->ctx, "%s%c_%s_%s", line->scope->prefix, element_type(kind)->letter,
                      role, without_dots(line->ctx, line->name.text));
    return (Element){.name = name, .kind = kind, .origin = line->origin};
}

void line_link(Line *line, Element *element, const Word *names, size_t count) {
    const char **links = NEW_ARRAY(line->ctx, const char *, count);
    for (size_t i = 0; i < count; i++) {
        links[i] = within(line, names[i].text);
        LIST_PUSH(line->ctx, line->reader->links, (Link){&links[i], names[i]});
    }
    element->links = links;
    element->link_count = (uint32_t)count;
}

static void scale_setting(Context *ctx, Element *element, SettingKey key, const Expr *factor) {
    const Expr *value = element_setting(element, key);
    if (value) element_set(ctx, element, key, expr_multiply(ctx, value, factor));
}

static void scale_value(Context *ctx, Element *element, const Expr *factor) {
    if (!element->value && element->waveform) return;
    const Expr *value = element->value ? element->value : element_symbol(ctx, element->name);
    element->value = expr_multiply(ctx, value, factor);
}

static void scale_waveform(Context *ctx, Element *element, const Expr *factor) {
    if (!element->waveform) return;
    Waveform *scaled = NEW(ctx, Waveform);
    scaled->kind = element->waveform->kind;
    for (size_t i = 0; i < element->waveform->arguments.count; i++) {
        const Expr *argument = element->waveform->arguments.items[i];
        bool is_level = scaled->kind == WAVEFORM_PWL ? i % 2 == 1 : i < 2;
        LIST_PUSH(ctx, scaled->arguments,
                  is_level ? expr_multiply(ctx, argument, factor) : argument);
    }
    element->waveform = scaled;
}

/* m copies in parallel have the voltages of one, and m times its currents. */
static void scale_for_copies(Context *ctx, Element *element, const Expr *m) {
    static const SettingKey growing[] = {SETTING_GM,  SETTING_CPI, SETTING_CMU,
                                         SETTING_CJE, SETTING_CGS, SETTING_CGD};
    static const SettingKey shrinking[] = {SETTING_Z0, SETTING_RON, SETTING_ROFF,
                                           SETTING_RB, SETTING_RPI, SETTING_RO};
    char letter = element_type(element->kind)->letter;
    if (strchr("RLZH", letter)) scale_value(ctx, element, expr_invert(ctx, m));
    if (strchr("CYGIFM", letter)) scale_value(ctx, element, m);
    if (letter == 'L') scale_setting(ctx, element, SETTING_IC, m);
    if (letter == 'I') {
        scale_setting(ctx, element, SETTING_AC, m);
        scale_waveform(ctx, element, m);
    }
    for (size_t i = 0; i < COUNT_OF(growing); i++) scale_setting(ctx, element, growing[i], m);
    for (size_t i = 0; i < COUNT_OF(shrinking); i++)
        if (element_setting(element, shrinking[i]))
            scale_setting(ctx, element, shrinking[i], expr_invert(ctx, m));
}

/* A name starts its line in a listing, where a sign would mean a comment or a continuation. */
static void check_name(const Line *line, const char *name) {
    const bool is_ascii = (unsigned char)*name < 0x80;
    if (is_ascii && !is_letter(*name) && !is_digit(*name) && *name != '_')
        reject(line->faults, line->name, "the name %s must start with a letter or a digit", name);
}

/* The current that controls an H or F has grown with the copies of the subcircuit around it, and
 * not with the card's own. */
void line_add(Line *line, Element element) {
    check_name(line, element.name);
    if (element.value && element.value->has_symbol && !element_is_source(&element) &&
        expr_contains(line->ctx, element.value, expr_t(line->ctx)))
        reject(line->faults, line->name, "only a source may depend on the time t");
    if (line->copies && element.kind != ELEMENT_CCVS)
        scale_for_copies(line->ctx, &element, line->copies);
    if (line->scope->copies && element.kind != ELEMENT_CCCS)
        scale_for_copies(line->ctx, &element, line->scope->copies);
    circuit_add(line->ctx, line->reader->circuit, element);
}

void line_add_between(Line *line, Element helper, Node a, Node b, const Expr *value) {
    helper.pins[0] = a;
    helper.pins[1] = b;
    helper.value = value;
    line_add(line, helper);
}

static const Expr *read_delay(Line *line) {
    Context *ctx = line->ctx;
    const Expr *delay = line_setting(line, "td"), *frequency = line_setting(line, "f freq f0");
    const Expr *waves = line_setting(line, "nl"), *degrees = line_setting(line, "deg");
    if ((delay && (frequency || waves || degrees)) || (waves && degrees))
        reject(line->faults, line->name, "the length of %s is given twice", line->name.text);
    if (!frequency && (waves || degrees))
        reject(line->faults, line->name, "%s needs f=, the frequency at which it has that length",
               line->name.text);
    if (!frequency) return delay;
    if (degrees) waves = expr_divide(ctx, degrees, expr_integer(ctx, 360));
    return expr_divide(ctx, waves ? waves : expr_fraction(ctx, 1, 4), frequency);
}

void line_read_delay(Line *line, Element *element) {
    Context *ctx = line->ctx;
    const Expr *impedance = line_setting(line, "z0 zo"), *delay = read_delay(line);
    const Expr *length = line->in.source->dialect == DIALECT_SPICE ? line_setting(line, "l") : NULL;
    element_set(ctx, element, SETTING_Z0, impedance);
    /* HSPICE gives the delay per metre, and the length. */
    element_set(ctx, element, SETTING_TD,
                length && delay ? expr_multiply(ctx, delay, length) : delay);
}
