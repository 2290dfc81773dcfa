/* One line of a native netlist. The element table says what each kind takes. */
#include <string.h>

#include "io/read/netlist/line.h"
#include "io/read/netlist/sources.h"
#include "io/read/netlist/value.h"

enum { MAX_WINDINGS = 1000 };

static ElementKind read_kind(Line *line) {
    ElementKind kind;
    if (element_kind_of_letter(kind_letter(line->name.text), &kind)) return kind;
    if (strchr(line->name.text, '.'))
        reject(line->faults, line->name,
               "in '%s' the letter after the last dot must be that of a kind of element",
               line->name.text);
    reject(
        line->faults, line->name,
        "'%s' names no kind of element: the first letter is one of R L C Z Y W V I E G H F O N K "
        "T D Q M X, and a comment starts with * or #",
        line->name.text);
}

static void read_control(Line *line, Element *element) {
    Word name = scan_sees_setting(line->in) ? scan_place(&line->in) : scan_name(&line->in);
    if (!name.text)
        reject(line->faults, name, "%s needs the element whose current controls it",
               line->name.text);
    line_link(line, element, &name, 1);
}

void read_inductors(Line *line, Element *coupling) {
    WordList names = {0};
    for (Scanner ahead = line->in; !scan_sees_setting(ahead); line->in = ahead) {
        Word name = scan_name(&ahead);
        if (!name.text || !strchr(" ,)", *ahead.at)) break;
        bool spice = name.source->dialect == DIALECT_SPICE;
        if ((spice ? to_lower(name.text[0]) : kind_letter(name.text)) != 'l') break;
        if (names.count >= 2 && (name.text[0] == '{' || parameter_exists(line, name.text))) break;
        LIST_PUSH(line->ctx, names, name);
    }
    if (names.count > MAX_WINDINGS)
        reject_past_limit(line->faults, line->name, "past the limit of %d windings on one card",
                          MAX_WINDINGS);
    if (names.count < 2)
        reject(line->faults, scan_place(&line->in), "%s needs two or more inductors",
               line->name.text);
    line_link(line, coupling, names.items, names.count);
    block_free(line->ctx, names.items);
}

static void read_flags(Line *line, Element *element) {
    bool bipolar = element->kind == ELEMENT_BJT;
    element->from_model = fields_take_flag(&line->fields, "from_model");
    if (element->kind == ELEMENT_DIODE) return;
    element->p_type = fields_take_flag(&line->fields, bipolar ? "pnp" : "pmos");
    bool n_type = fields_take_flag(&line->fields, bipolar ? "npn" : "nmos");
    if ((n_type && element->p_type) ||
        fields_take_flag(&line->fields, bipolar ? "nmos pmos" : "npn pnp"))
        reject(line->faults, line->name, "%s is either %s", line->name.text,
               bipolar ? "npn or pnp" : "nmos or pmos");
}

static _Noreturn void reject_setting(Line *line, const ElementType *type, Word name) {
    StringList known = {0};
    for (unsigned key = 0; key < SETTING_KEY_COUNT; key++)
        if (type->settings >> key & 1) LIST_PUSH(line->ctx, known, setting_name((SettingKey)key));
    reject(line->faults, name, "%s has no setting '%s'; it takes %s", line->name.text, name.text,
           known.count ? string_enumerate(line->ctx, known, "and") : "none");
}

static void read_settings(Line *line, Element *element) {
    const ElementType *type = element_type(element->kind);
    for (size_t i = 0; i < line->fields.count; i++) {
        CardField *field = &line->fields.items[i];
        SettingKey key;
        if (field->taken || !field->name.text) continue;
        if (!setting_find(field->name.text, &key) || !(type->settings >> key & 1))
            reject_setting(line, type, field->name);
        if (element_setting(element, key))
            reject(line->faults, field->name, "%s has %s twice", line->name.text, field->name.text);
        const Expr *value = (key == SETTING_TOL ? read_tolerance : read_value)(line, field->value);
        element_set(line->ctx, element, key, value);
        field->taken = true;
    }
}

static void read_rest(Line *line, Element *element) {
    line_scan_fields(line);
    if (element_is_transistor(element) || element->kind == ELEMENT_DIODE) read_flags(line, element);
    if (element->kind == ELEMENT_LINE) line_read_delay(line, element);
    if (element_type(element->kind)->has_value)
        element->value = read_value(line, fields_take_value(&line->fields));
}

/* Since a value may be left out, "R1 a 10k" is a resistor to the node 10k. */
static void warn_of_value_as_node(Line *line, const Element *element) {
    const ElementType *type = element_type(element->kind);
    if (element->value || !type->has_value || !type->pin_count || type->min_links) return;
    const char *node = line->reader->circuit->nodes.items[element->pins[type->pin_count - 1]];
    if (is_digit(*node) &&
        is_among(node + strspn(node, "0123456789."), "k meg m u n p uf nf pf mh uh"))
        remark(line->faults, NOTICE_WARNING, line->name,
               "%s is taken as a node of %s; if it is the value, a node is missing", node,
               line->name.text);
}

void read_native_element(Line *line) {
    ElementKind kind = read_kind(line);
    const ElementType *type = element_type(kind);
    /* Wires need no names. */
    if (is_among(line->name.text, "w") && line->reader->unnamed_wires++)
        line->name.text = string_printf(line->ctx, "W_%zu", line->reader->unnamed_wires);
    Element element = line_element(line, kind);
    line_scan_pins(line, element.pins, type->pin_count, type->pins);
    if (kind == ELEMENT_COUPLING) read_inductors(line, &element);
    if (kind == ELEMENT_CCVS || kind == ELEMENT_CCCS) read_control(line, &element);
    if (element_is_source(&element))
        read_source_parts(line, &element);
    else
        read_rest(line, &element);
    read_settings(line, &element);
    line_finish(line, "");
    warn_of_value_as_node(line, &element);
    line_add(line, element);
}
