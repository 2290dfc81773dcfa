/* A circuit as a SPICE deck. What SPICE lacks is built exactly from what it has: a wire is a source
 * of 0 V, and ideal op-amps and transformers are controlled sources. */
#include <string.h>

#include "circuit/bind.h"
#include "io/print/netlist.h"
#include "io/print/netlist/deck.h"
#include "io/print/netlist/figures.h"

/* The element that is being written. */
typedef struct {
    DeckWriter *writer;
    Context *ctx;
    Text *out;
    const Element *element;
    size_t index;
    const char *pins[MAX_PINS];
    const Expr *value;
} Item;

static bool is_dynamic(Context *ctx, const Expr *e) {
    return e && e->has_symbol &&
           (expr_contains(ctx, e, expr_s(ctx)) || expr_contains(ctx, e, expr_t(ctx)));
}

static const char *name_with(const Item *item, char letter) {
    return deck_element_name(item->writer, item->index, letter);
}

static const char *helper_name(const Item *item, char letter, const char *role) {
    return deck_helper_name(item->writer, letter, role, item->element->name);
}

static const char *pair(const Item *item, const char *a, const char *b) {
    return string_printf(item->ctx, "%s %s", a, b);
}

static size_t link_index(const Item *item, size_t k) {
    const Circuit *circuit = item->writer->circuit;
    return circuit_index_of(circuit,
                            circuit_require_element(item->ctx, circuit, item->element->links[k]));
}

static void write_setting(const Item *item, const char *name, const Expr *value) {
    if (value) text_printf(item->ctx, item->out, " %s=%s", name, deck_value(item->writer, value));
}

static void start_card(const Item *item, char letter, const char *rest) {
    text_printf(item->ctx, item->out, "%s %s %s", name_with(item, letter), item->pins[0],
                item->pins[1]);
    if (rest) text_printf(item->ctx, item->out, " %s", rest);
}

/* E, G, H or F. With a gain in s, it copies the output of a filter. */
static void write_controlled(const Item *item, char letter, const char *control) {
    const char *gain = "1";
    if (is_dynamic(item->ctx, item->value)) {
        const char *output =
            deck_write_filter(item->writer, item->index, strchr("EG", letter) ? 'G' : 'F', control);
        control = pair(item, output, "0");
        letter = strchr("EH", letter) ? 'E' : 'G';
    } else {
        gain = deck_value(item->writer, item->value);
    }
    start_card(item, letter, pair(item, control, gain));
}

static void write_immittance(const Item *item) {
    if (is_dynamic(item->ctx, item->value) || item->element->kind == ELEMENT_ADMITTANCE)
        write_controlled(item, 'G', pair(item, item->pins[0], item->pins[1]));
    else if (expr_is(item->value, 0))
        start_card(item, 'V', "0"); /* ngspice would make it a milliohm */
    else
        start_card(item, 'R', deck_value(item->writer, item->value));
}

static void write_storing(const Item *item) {
    start_card(item, element_type(item->element->kind)->letter,
               deck_value(item->writer, item->value));
    write_setting(item, "ic", element_setting(item->element, SETTING_IC));
}

/* v(out) = v(out) + v(in+) - v(in-) holds only when the inputs are equal. */
static void write_opamp(Item item) {
    const char *inputs = pair(&item, item.pins[0], item.pins[1]), *output = item.pins[2];
    item.pins[0] = output;
    item.pins[1] = "0";
    if (item.value) {
        write_controlled(&item, 'E', inputs);
        return;
    }
    item.pins[1] = deck_helper_node(item.writer, "copy", item.element->name);
    start_card(&item, 'E', pair(&item, inputs, "1"));
    text_printf(item.ctx, item.out, "\n%s %s 0 %s 0 1", helper_name(&item, 'E', "copy"),
                item.pins[1], output);
}

static void write_transformer(Item item) {
    Context *ctx = item.ctx;
    const char *ratio = deck_value(item.writer, item.value),
               *ammeter = helper_name(&item, 'V', "sense");
    const char *inner = deck_helper_node(item.writer, "sense", item.element->name);
    text_printf(ctx, item.out, "%s %s %s 0\n", ammeter, item.pins[0], inner);
    text_printf(ctx, item.out, "%s %s %s %s %s\n", helper_name(&item, 'F', "sec"), item.pins[3],
                item.pins[2], ammeter, ratio);
    item.pins[0] = inner;
    start_card(&item, 'E', pair(&item, pair(&item, item.pins[2], item.pins[3]), ratio));
}

/* One card for each pair of windings. */
static void write_coupling(const Item *item) {
    const char *value = deck_value(item->writer, item->value);
    for (size_t i = 0; i < item->element->link_count; i++)
        for (size_t k = i + 1; k < item->element->link_count; k++) {
            const char *name =
                k == 1 ? name_with(item, 'K')
                       : helper_name(item, 'K', string_printf(item->ctx, "%zu_%zu", i + 1, k + 1));
            const char *first = deck_element_name(item->writer, link_index(item, i), 'L');
            const char *second = deck_element_name(item->writer, link_index(item, k), 'L');
            text_printf(item->ctx, item->out, "%s%s %s %s %s", k == 1 ? "" : "\n", name, first,
                        second, value);
        }
}

static void write_line(const Item *item) {
    const Expr *impedance = element_setting(item->element, SETTING_Z0),
               *delay = element_setting(item->element, SETTING_TD);
    if (!impedance || !delay)
        fail(item->ctx, ERROR_INPUT,
             "in SPICE the line %s needs both z0= and td=", item->element->name);
    start_card(item, 'T', pair(item, item->pins[2], item->pins[3]));
    write_setting(item, "Z0", impedance);
    write_setting(item, "TD", delay);
}

static void write_ac_part(const Item *item) {
    const Element *source = item->element;
    const Expr *magnitude = element_setting(source, SETTING_AC),
               *phase = element_setting(source, SETTING_PHASE);
    bool is_test_signal = !item->value && !source->waveform;
    if (!magnitude && source->mode == SOURCE_AC && !is_dynamic(item->ctx, item->value))
        magnitude = item->value;
    if (!magnitude && is_test_signal) magnitude = expr_integer(item->ctx, 1);
    if (!magnitude) return;
    text_printf(item->ctx, item->out, " AC %s", deck_value(item->writer, magnitude));
    if (phase) text_printf(item->ctx, item->out, " %s", deck_value(item->writer, phase));
}

static void write_waveform(const Item *item, const Waveform *waveform) {
    text_printf(item->ctx, item->out, " %s", waveform_keyword(waveform->kind));
    for (size_t i = 0; i < waveform->arguments.count; i++)
        text_printf(item->ctx, item->out, "%c%s", i ? ' ' : '(',
                    deck_value(item->writer, waveform->arguments.items[i]));
    text_add_char(item->ctx, item->out, ')');
}

/* A signal in t is a B source, behind a plain one that carries the name and the AC part. */
static void write_signal(Item *item, char letter) {
    const char *signal = deck_signal(item->writer, item->value),
               *name = helper_name(item, 'B', "signal");
    const char *from = letter == 'V' ? deck_helper_node(item->writer, "signal", item->element->name)
                                     : item->pins[0];
    text_printf(item->ctx, item->out, "%s %s %s %c=(time > 0)*(%s)\n", name, from, item->pins[1],
                letter, signal);
    if (letter == 'V') item->pins[1] = from;
}

static void write_source(Item item) {
    const Element *source = item.element;
    char letter = element_type(source->kind)->letter;
    bool is_signal = is_dynamic(item.ctx, item.value);
    if (is_signal) write_signal(&item, letter);
    bool is_level =
        item.value && !is_signal && (source->mode == SOURCE_DC || source->mode == SOURCE_UNMARKED);
    start_card(&item, letter,
               is_level           ? pair(&item, "DC", deck_value(item.writer, item.value))
               : source->waveform ? NULL
                                  : "DC 0");
    write_ac_part(&item);
    if (source->waveform)
        write_waveform(&item, source->waveform);
    else if (source->mode == SOURCE_STEP && !is_signal)
        text_printf(item.ctx, item.out, " PWL(0 0 1f %s)", deck_value(item.writer, item.value));
}

static void write_model(const Item *item, const char *model) {
    static const struct {
        SettingKey key;
        const char *name;
    } figures[] = {{SETTING_VA, "VAF"},        {SETTING_RB, "RB"},   {SETTING_CJE, "CJE"},
                   {SETTING_CPI, "CJE"},       {SETTING_CMU, "CJC"}, {SETTING_TF, "TF"},
                   {SETTING_LAMBDA, "LAMBDA"}, {SETTING_RON, "RS"}};
    const Element *device = item->element;
    bool p_type = device->p_type;
    const char *type = device->kind == ELEMENT_DIODE ? "D"
                       : device->kind == ELEMENT_BJT ? (p_type ? "PNP" : "NPN")
                       : p_type                      ? "PMOS"
                                                     : "NMOS";
    text_printf(item->ctx, item->out, "\n.model %s %s", model, type);
    if (device->kind == ELEMENT_BJT) write_setting(item, "BF", device->value);
    if (device->kind == ELEMENT_MOSFET) {
        const Expr *threshold = element_setting(device, SETTING_VTH);
        if (!threshold) threshold = expr_fraction(item->ctx, 4, 5);
        write_setting(item, "KP", device->value);
        write_setting(item, "VTO", p_type ? expr_negate(item->ctx, threshold) : threshold);
    }
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        write_setting(item, figures[i].name, element_setting(device, figures[i].key));
}

static void write_device(Item item) {
    ElementKind kind = item.element->kind;
    const char *model = helper_name(&item, element_type(kind)->letter, "model"), *rest = model;
    if (kind != ELEMENT_DIODE) {
        const char *control = item.pins[0];
        item.pins[0] = item.pins[1];
        item.pins[1] = control;
        rest = pair(&item, item.pins[2],
                    kind == ELEMENT_MOSFET ? pair(&item, item.pins[2], model) : model);
    }
    start_card(&item, element_type(kind)->letter, rest);
    write_model(&item, model);
}

/* Only the current of a voltage source can control another. */
static const char *control_of(const Item *item) {
    size_t index = link_index(item, 0);
    const char *ammeter = item->writer->ammeters[index];
    return ammeter ? ammeter : deck_element_name(item->writer, index, 'V');
}

static void write_element(DeckWriter *writer, size_t index) {
    const Element *element = &writer->circuit->elements.items[index];
    Item item = {writer, writer->ctx, &writer->cards, element, index, {0}, element->value};
    for (size_t k = 0; k < MAX_PINS; k++) item.pins[k] = writer->nodes[element->pins[k]];
    if (deck_stands_as_name(element)) item.value = element_symbol(item.ctx, element->name);
    if (writer->ammeters[index]) {
        const char *inner = deck_helper_node(writer, "sense", element->name);
        text_printf(item.ctx, item.out, "%s %s %s 0\n", writer->ammeters[index], item.pins[0],
                    inner);
        item.pins[0] = inner;
    }
    char letter = element_type(element->kind)->letter;
    switch (element->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE:
    case ELEMENT_ADMITTANCE: write_immittance(&item); break;
    case ELEMENT_INDUCTOR:
    case ELEMENT_CAPACITOR: write_storing(&item); break;
    case ELEMENT_WIRE: start_card(&item, 'V', "0"); break;
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_CURRENT_SOURCE: write_source(item); break;
    case ELEMENT_VCVS:
    case ELEMENT_VCCS:
        write_controlled(&item, letter, pair(&item, item.pins[2], item.pins[3]));
        break;
    case ELEMENT_CCVS:
    case ELEMENT_CCCS: write_controlled(&item, letter, control_of(&item)); break;
    case ELEMENT_OPAMP: write_opamp(item); break;
    case ELEMENT_TRANSFORMER: write_transformer(item); break;
    case ELEMENT_COUPLING: write_coupling(&item); break;
    case ELEMENT_LINE: write_line(&item); break;
    default: write_device(item);
    }
    text_add_char(item.ctx, item.out, '\n');
}

static void place_ammeters(DeckWriter *writer) {
    const Circuit *circuit = writer->circuit;
    writer->ammeters = NEW_ARRAY(writer->ctx, const char *, circuit->elements.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->kind != ELEMENT_CCVS && element->kind != ELEMENT_CCCS) continue;
        const Element *control = circuit_require_element(writer->ctx, circuit, element->links[0]);
        const char **ammeter = &writer->ammeters[circuit_index_of(circuit, control)];
        if (!*ammeter && control->kind != ELEMENT_VOLTAGE_SOURCE && control->kind != ELEMENT_WIRE)
            *ammeter = deck_helper_name(writer, 'V', "sense", control->name);
    }
}

/* A .param cannot hold s or t, so where one does, all values are put in. */
static const Circuit *with_static_parameters(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->parameters.count; i++)
        if (is_dynamic(ctx, circuit->parameters.items[i].value))
            return circuit_bind_values(ctx, circuit);
    return circuit;
}

void print_spice_deck(Context *ctx, Text *out, const Circuit *circuit) {
    circuit = with_static_parameters(ctx, circuit);
    DeckWriter writer = {.ctx = ctx, .circuit = circuit};
    Text parameters = {0};
    deck_name_all(&writer, &parameters);
    place_ammeters(&writer);
    bool has_ic = false, has_device = false;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        progress(ctx, "writing", i, circuit->elements.count);
        write_element(&writer, i);
        has_ic |= element_setting(element, SETTING_IC) != NULL;
        has_device |= element->kind == ELEMENT_DIODE || element_is_transistor(element);
    }
    if (writer.valueless.count)
        warn(ctx, "SPICE needs a .param for %s before it can run this deck",
             string_enumerate(ctx, writer.valueless, "and"));
    if (has_device)
        warn(ctx, "SPICE has its own models of diodes and transistors, so its figures will differ "
                  "somewhat");
    text_printf(ctx, out, "*%s%s\n", circuit->title ? " " : "",
                circuit->title ? circuit->title : "");
    if (writer.uses_pi) text_add(ctx, out, ".param pi=3.141592653589793\n");
    text_add(ctx, out, text_string(ctx, &parameters));
    text_add(ctx, out, text_string(ctx, &writer.cards));
    print_analysis_cards(ctx, out, circuit->defaults, has_ic ? " uic" : "");
    text_add(ctx, out, ".end\n");
}
