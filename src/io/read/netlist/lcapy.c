/* One line of a netlist for the Python library Lcapy. Its kinds are told by one or more capitals at
 * the start of the name, its fields go by position, and a value that is left out is the name. */
#include <string.h>

#include "io/read/netlist/builtin.h"
#include "io/read/netlist/lcapy.h"
#include "io/read/netlist/value.h"

/* The next field, by its name or its position. */
static Word take_field(Line *line, const char *names) {
    Word word = fields_take(&line->fields, names);
    return word.text ? word : fields_take_value(&line->fields);
}

const Expr *lcapy_own_symbol(const Part *part) {
    return element_symbol(part->line->ctx, part->symbol);
}

void lcapy_set_value(const Part *part, Element *element, const Expr *value) {
    if (!value) value = lcapy_own_symbol(part);
    element->value = value == element_symbol(part->line->ctx, element->name) ? NULL : value;
}

const Expr *lcapy_take_value(const Part *part, const char *names) {
    Line *line = part->line;
    Word word = take_field(line, names);
    return evaluate_word(
        (Evaluation){.line = line, .scope = line->scope, .word = word, .is_transfer = true});
}

static void read_two_terminal(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, part->kind);
    lcapy_scan_pins(line, element.pins, 2);
    line_scan_fields(line);
    const ElementType *type = element_type(part->kind);
    if (type->has_value) lcapy_set_value(part, &element, lcapy_take_value(part, "value"));
    if (type->settings >> SETTING_IC & 1)
        element_set(line->ctx, &element, SETTING_IC, lcapy_take_value(part, "ic"));
    line_add(line, element);
}

/* A drawing may well have a loop of wires. The wire that closes it is left out, since nothing would
 * fix the current round the loop. */
static void read_wire(const Part *part) {
    Line *line = part->line;
    Reader *reader = line->reader;
    Element wire = line_element(line, ELEMENT_WIRE);
    lcapy_scan_pins(line, wire.pins, 2);
    scan_finish(&line->in);
    if (reader->circuit->nodes.count > reader->wired_count) {
        Partition grown = partition_new(line->ctx, 2 * reader->circuit->nodes.count);
        for (size_t i = 0; i < reader->wired_count; i++)
            partition_join(grown, i, partition_find(reader->wired, i));
        reader->wired = grown;
        reader->wired_count = 2 * reader->circuit->nodes.count;
    }
    if (partition_join(reader->wired, wire.pins[0], wire.pins[1])) line_add(line, wire);
}

/* v(t) or V(s), of which nothing is known. */
static bool is_unknown_function(Word word) {
    if (!word.text) return false;
    const char *start = word.text + strspn(word.text, "{\""), *end = start;
    while (is_name_character(*end)) end++;
    if (!is_letter(*start) || (strncmp(end, "(t)", 3) != 0 && strncmp(end, "(s)", 3) != 0))
        return false;
    bool known = bytes_among(start, (size_t)(end - start),
                             "u h heaviside delta diracdelta ramp sin cos tan exp sinh cosh tanh "
                             "sqrt log abs sign rect tri sinc");
    return !known && !end[3 + strspn(end + 3, "}\"")];
}

static const Expr *degrees_of(Context *ctx, const Expr *radians) {
    return expr_divide(ctx, expr_multiply(ctx, radians, expr_integer(ctx, 180)), expr_pi(ctx));
}

static void read_sine(Line *line, Element *source) {
    enum { LEAST = 3, MOST = 6 };
    Waveform *sine = NEW(line->ctx, Waveform);
    sine->kind = WAVEFORM_SIN;
    for (Word word; sine->arguments.count < MOST && (word = fields_take_value(&line->fields)).text;)
        LIST_PUSH(line->ctx, sine->arguments, read_value(line, word));
    if (sine->arguments.count < LEAST)
        reject(line->faults, line->name, "sin takes an offset, an amplitude and a frequency");
    source->waveform = sine;
}

static void read_level(const Part *part, Word form, Element *source) {
    Line *line = part->line;
    Context *ctx = line->ctx;
    Word word = take_field(line, "value");
    const Expr *value = is_unknown_function(word) ? NULL : read_signal(line, word);
    if (is_among(form.text, "s") && value && !expr_contains(ctx, value, expr_s(ctx)))
        value = expr_multiply(ctx, value, expr_delta(ctx, expr_t(ctx), 0));
    lcapy_set_value(part, source, value);
    if (value && expr_contains(ctx, value, expr_t(ctx)) && !strpbrk(word.text, "uHD") && !form.text)
        remark(line->faults, NOTICE_NOTE, word,
               "signals start at t = 0 here; in Lcapy one without a step has always been on");
    if (source->mode != SOURCE_AC) return;
    const Expr *phase = read_value(line, take_field(line, "phase"));
    if (phase && !expr_is(phase, 0))
        element_set(ctx, source, SETTING_PHASE, degrees_of(ctx, phase));
    if (take_field(line, "freq omega").text)
        remark(line->faults, NOTICE_NOTE, line->name,
               "the frequency of %s is not kept; the command names it", line->name.text);
}

/* Lcapy's I, G and F drive their current out of the first node, and ours take it in there. */
static void swap_ends(Node *pins) {
    Node first = pins[0];
    pins[0] = pins[1];
    pins[1] = first;
}

static void read_source(const Part *part) {
    Line *line = part->line;
    Element source = line_element(line, part->kind);
    lcapy_scan_pins(line, source.pins, 2);
    if (part->kind == ELEMENT_CURRENT_SOURCE) swap_ends(source.pins);
    Scanner ahead = line->in;
    Word form = scan_keyword(&ahead, "dc ac step s sin noise") ? scan_name(&line->in) : (Word){0};
    if (is_among(form.text, "sin")) scan_character(&line->in, '(');
    line_scan_fields(line);
    source.mode = is_among(form.text, "dc noise") ? SOURCE_DC
                  : is_among(form.text, "ac")     ? SOURCE_AC
                  : is_among(form.text, "step")   ? SOURCE_STEP
                                                  : SOURCE_UNMARKED;
    if (is_among(form.text, "noise")) {
        remark(line->faults, NOTICE_WARNING, form, "the noise source %s is read as a source of 0",
               line->name.text);
        source.value = expr_integer(line->ctx, 0);
        line->fields.count = 0;
    } else if (is_among(form.text, "sin")) {
        read_sine(line, &source);
    } else {
        read_level(part, form, &source);
    }
    line_add(line, source);
}

static void read_controlled(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, part->kind);
    lcapy_scan_pins(line, element.pins, element_type(part->kind)->pin_count);
    if (element_type(part->kind)->min_links) lcapy_scan_links(line, &element, 1);
    if (part->kind == ELEMENT_VCCS || part->kind == ELEMENT_CCCS) swap_ends(element.pins);
    line_scan_fields(line);
    lcapy_set_value(part, &element, lcapy_take_value(part, "value"));
    line_add(line, element);
}

/* TR in out: a block with that transfer function. */
static void read_block(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, ELEMENT_VCVS);
    lcapy_scan_pins(line, &element.pins[2], 1);
    lcapy_scan_pins(line, &element.pins[0], 1);
    line_scan_fields(line);
    lcapy_set_value(part, &element, lcapy_take_value(part, "value"));
    line_add(line, element);
}

/* The first two nodes are the secondary, whose voltage is so many times that of the other two. */
static void read_transformer(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, ELEMENT_TRANSFORMER);
    lcapy_scan_pins(line, element.pins, 4);
    if (scan_keyword(&line->in, "tap tapcore"))
        reject(line->faults, line->name, "the tapped transformer %s is only a drawing",
               line->name.text);
    scan_keyword(&line->in, "core");
    line_scan_fields(line);
    lcapy_set_value(part, &element, lcapy_take_value(part, "value ns1"));
    const Expr *primary_turns = lcapy_take_value(part, "np1");
    if (primary_turns && element.value)
        element.value = expr_divide(line->ctx, element.value, primary_turns);
    line_add(line, element);
}

static void read_gyrator(const Part *part) {
    Line *line = part->line;
    Node pins[4];
    lcapy_scan_pins(line, pins, 4);
    line_scan_fields(line);
    const Expr *r = lcapy_take_value(part, "value");
    Element first = line_helper(line, ELEMENT_VCCS, "1");
    add_gyrator(line, first, line_helper(line, ELEMENT_VCCS, "2"), pins,
                r ? r : lcapy_own_symbol(part));
}

static void read_coupling(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, ELEMENT_COUPLING);
    lcapy_scan_links(line, &element, 2);
    line_scan_fields(line);
    lcapy_set_value(part, &element, lcapy_take_value(part, "value"));
    line_add(line, element);
}

/* A constant-phase element has the admittance K*s^a. */
static void read_constant_phase(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, ELEMENT_ADMITTANCE);
    lcapy_scan_pins(line, element.pins, 2);
    line_scan_fields(line);
    const Expr *factor = lcapy_take_value(part, "value"), *power = lcapy_take_value(part, "power");
    const Expr *s = expr_s(line->ctx);
    element.value = expr_multiply(line->ctx, factor ? factor : lcapy_own_symbol(part),
                                  power ? expr_power(line->ctx, s, power) : s);
    line_add(line, element);
}

/* Lcapy only draws these, so they have no figures. */
static void read_device(const Part *part) {
    Line *line = part->line;
    Element element = line_element(line, part->kind);
    lcapy_scan_pins(line, element.pins, element_type(part->kind)->pin_count);
    if (part->kind != ELEMENT_DIODE) swap_ends(element.pins);
    line_scan_fields(line);
    element.p_type = fields_take_flag(&line->fields, "pnp pmos");
    fields_take_flag(&line->fields, "npn nmos");
    if (part->kind == ELEMENT_DIODE && fields_take_value(&line->fields).text)
        remark(line->faults, NOTICE_WARNING, line->name, "%s is read as a plain diode",
               line->name.text);
    if (part->kind != ELEMENT_DIODE) fields_take_value(&line->fields);
    line_add(line, element);
}

static void refuse(const Part *part) {
    reject(part->line->faults, part->line->name,
           "%s is a kind of Lcapy part that cannot be analysed here", part->symbol);
}

static const struct {
    const char *prefix;
    ElementKind kind;
    void (*read)(const Part *part);
} kinds[] = {
    /* Longer prefixes come first. Ports, open circuits, voltmeters and labels carry no current. */
    {"Cable", 0, refuse},
    {"VCVS", ELEMENT_VCVS, lcapy_read_amplifier},
    {"VCCS", ELEMENT_VCCS, read_controlled},
    {"CCVS", ELEMENT_CCVS, read_controlled},
    {"CCCS", ELEMENT_CCCS, read_controlled},
    {"MISC", 0, refuse},
    {"ADC", 0, refuse},
    {"ANT", 0, refuse},
    {"BAT", ELEMENT_VOLTAGE_SOURCE, read_source},
    {"CPE", 0, read_constant_phase},
    {"DAC", 0, refuse},
    {"REL", 0, refuse},
    {"AM", ELEMENT_WIRE, read_two_terminal},
    {"FB", 0, refuse},
    {"FS", 0, refuse},
    {"GY", 0, read_gyrator},
    {"MT", 0, refuse},
    {"MX", 0, refuse},
    {"NR", ELEMENT_RESISTOR, read_two_terminal},
    {"RV", 0, refuse},
    {"SP", 0, refuse},
    {"SW", 0, refuse},
    {"TF", 0, read_transformer},
    {"TP", 0, lcapy_read_two_port},
    {"TR", 0, read_block},
    {"VM", 0, NULL},
    {"A", 0, NULL},
    {"C", ELEMENT_CAPACITOR, read_two_terminal},
    {"D", ELEMENT_DIODE, read_device},
    {"E", ELEMENT_VCVS, lcapy_read_amplifier},
    {"F", ELEMENT_CCCS, read_controlled},
    {"G", ELEMENT_VCCS, read_controlled},
    {"H", ELEMENT_CCVS, read_controlled},
    {"I", ELEMENT_CURRENT_SOURCE, read_source},
    {"K", 0, read_coupling},
    {"L", ELEMENT_INDUCTOR, read_two_terminal},
    {"M", ELEMENT_MOSFET, read_device},
    {"O", 0, NULL},
    {"P", 0, NULL},
    {"Q", ELEMENT_BJT, read_device},
    {"R", ELEMENT_RESISTOR, read_two_terminal},
    {"S", 0, NULL},
    {"V", ELEMENT_VOLTAGE_SOURCE, read_source},
    {"W", 0, read_wire},
    {"Y", ELEMENT_ADMITTANCE, read_two_terminal},
    {"Z", ELEMENT_IMPEDANCE, read_two_terminal},
    {"", 0, refuse},
};

void read_lcapy_element(Line *line) {
    if (lcapy_is_only_drawn(line)) return;
    const char *dot = strrchr(line->name.text, '.'), *local = dot ? dot + 1 : line->name.text;
    size_t i = 0;
    while (strncmp(local, kinds[i].prefix, strlen(kinds[i].prefix)) != 0) i++;
    if (!kinds[i].read) return;
    Part part = {line, kinds[i].kind, NULL};
    part.symbol = lcapy_name_part(line);
    kinds[i].read(&part);
    line_finish(line, "");
}
