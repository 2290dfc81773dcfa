/* A circuit as a native netlist. */
#include <string.h>

#include "cas/expr/walk.h"
#include "circuit/port.h"
#include "io/print/netlist.h"
#include "io/print/netlist/figures.h"
#include "io/read/netlist/recognise.h"
#include "io/read/netlist/scan.h"

enum { ELEMENTS_PER_REGION = 1 << 15 };

/* The values that have been written so far. A large netlist has few distinct ones. */
typedef struct {
    WordMap index;
    StringList texts;
} Written;

/* Braces keep a formula in one piece, and keep a lone name from being read as a keyword or, on a K
 * card, as an inductor. */
static const char *value_text(Context *ctx, const Expr *value, bool always_braced) {
    const char *text = figure_of(ctx, value);
    if (text) return text;
    text = formula_on_card(ctx, value);
    bool keyword =
        bytes_among(text, strcspn(text, "("),
                    "dc ac step sin sine pulse pu pwl exp sffm am fm trnoise trrandom pat "
                    "prbs lfsr pl external portnum port z0 distof1 distof2 load npn pnp "
                    "nmos pmos from_model repeat td file trigger");
    bool braced = keyword || strpbrk(text, " ,") || (always_braced && value->has_symbol);
    return braced ? string_printf(ctx, "{%s}", text) : text;
}

static const char *value_text_once(Context *ctx, Written *written, const Expr *value) {
    size_t index = word_map_get(&written->index, expr_key(value));
    if (index != NOT_FOUND) return written->texts.items[index];
    const char *text = value_text(ctx, value, false);
    word_map_put(ctx, &written->index, expr_key(value), written->texts.count);
    LIST_PUSH(ctx, written->texts, text);
    return text;
}

static void add_word(Context *ctx, Text *out, const char *word) {
    text_add_char(ctx, out, ' ');
    text_add(ctx, out, word);
}

static void print_waveform(Context *ctx, Text *out, const Waveform *waveform) {
    add_word(ctx, out, waveform_keyword(waveform->kind));
    for (size_t i = 0; i < waveform->arguments.count; i++) {
        text_add_char(ctx, out, i ? ' ' : '(');
        text_add(ctx, out, value_text(ctx, waveform->arguments.items[i], true));
    }
    text_add_char(ctx, out, ')');
}

static void print_source(Context *ctx, Text *out, const Element *source) {
    static const char *const modes[] = {"", " DC", " AC", " STEP"};
    const Expr *magnitude = element_setting(source, SETTING_AC);
    const Expr *phase = element_setting(source, SETTING_PHASE);
    bool is_ac = source->mode == SOURCE_AC;
    text_add(ctx, out, modes[source->mode]);
    const Expr *value = is_ac && magnitude ? magnitude : source->value;
    if (value) add_word(ctx, out, value_text(ctx, value, false));
    if (magnitude && !is_ac) text_printf(ctx, out, " AC %s", value_text(ctx, magnitude, false));
    if (phase && (is_ac ? value : magnitude))
        add_word(ctx, out, value_text(ctx, phase, true));
    else if (phase)
        text_printf(ctx, out, " phase=%s", value_text(ctx, phase, false));
    if (source->waveform) print_waveform(ctx, out, source->waveform);
}

static void print_element(Context *ctx, Text *out, const Circuit *circuit, const Element *element,
                          Written *written) {
    text_add(ctx, out, element->name);
    for (unsigned i = 0; i < element_type(element->kind)->pin_count; i++)
        add_word(ctx, out, circuit->nodes.items[element->pins[i]]);
    for (size_t i = 0; i < element->link_count; i++) add_word(ctx, out, element->links[i]);
    if (element_is_source(element))
        print_source(ctx, out, element);
    else if (element->value && element->kind == ELEMENT_COUPLING)
        add_word(ctx, out, value_text(ctx, element->value, true));
    else if (element->value)
        add_word(ctx, out, value_text_once(ctx, written, element->value));
    if (element->p_type) add_word(ctx, out, element->kind == ELEMENT_BJT ? "pnp" : "pmos");
    for (size_t i = 0; i < element->setting_count; i++) {
        Setting setting = element->settings[i];
        if (setting.key == SETTING_AC || setting.key == SETTING_PHASE) continue;
        /* A source that has lost its port's resistor must not get one when it is read back. */
        if (setting.key == SETTING_PORT && !port_resistor(ctx, circuit, element)) continue;
        text_printf(ctx, out, " %s=%s", setting_name(setting.key),
                    value_text(ctx, setting.value, false));
    }
    if (element->from_model) add_word(ctx, out, "from_model");
    text_add_char(ctx, out, '\n');
}

static bool touches(const Element *element, Node node) {
    for (unsigned k = 0; k < element_type(element->kind)->pin_count; k++)
        if (element->pins[k] == node) return true;
    return false;
}

/* The reader is shown the first element, with the second and a neighbour at each end. */
static bool passes_for_title(Context *ctx, const Circuit *circuit) {
    const Element *first = circuit->elements.items, *end = first + circuit->elements.count;
    Text sample = {0};
    Written written = {0};
    print_element(ctx, &sample, circuit, first, &written);
    print_element(ctx, &sample, circuit, first + 1, &written);
    for (size_t k = 0; k < 2; k++) {
        const Element *other = first + 1;
        while (other < end && !touches(other, first->pins[k])) other++;
        if (other < end) print_element(ctx, &sample, circuit, other, &written);
    }
    bool doubtful;
    return !starts_with_element(text_string(ctx, &sample), &doubtful);
}

/* From a pipe, the dialect is told by the content. Analysis cards would suggest SPICE, and a first
 * element that touches no other would pass for a title. */
static bool could_be_mistaken(Context *ctx, const Circuit *circuit) {
    if (circuit->defaults.spacing != SPACING_NONE || circuit->defaults.stop_time != 0) return true;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->kind == ELEMENT_VCVS &&
            is_among(circuit->nodes.items[element->pins[2]], "opamp fdopamp inamp"))
            return true;
    }
    if (circuit->title || circuit->parameters.count || circuit->elements.count < 2) return false;
    return passes_for_title(ctx, circuit);
}

static bool is_rounded(const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->value && element->value->digits) return true;
        for (size_t k = 0; k < element->setting_count; k++)
            if (element->settings[k].value->digits) return true;
    }
    return false;
}

void print_netlist(Context *ctx, Text *out, const Circuit *circuit) {
    if (could_be_mistaken(ctx, circuit)) text_add(ctx, out, ".dialect native\n");
    if (circuit->title) text_printf(ctx, out, ".title %s\n", circuit->title);
    if (is_rounded(circuit)) text_add(ctx, out, "* Some values are rounded.\n");
    for (size_t i = 0; i < circuit->parameters.count; i++)
        text_printf(ctx, out, ".param %s=%s\n", circuit->parameters.items[i].symbol->name,
                    value_text(ctx, circuit->parameters.items[i].value, false));
    /* The text must own its bytes before a scratch region is entered. */
    text_reserve(ctx, out, 1);
    for (size_t done = 0; done < circuit->elements.count;) {
        progress(ctx, "writing", done, circuit->elements.count);
        Region *scratch = region_enter(ctx);
        Written written = {0};
        for (size_t i = 0; i < ELEMENTS_PER_REGION && done < circuit->elements.count; i++)
            print_element(ctx, out, circuit, &circuit->elements.items[done++], &written);
        region_free(ctx, scratch);
    }
    print_analysis_cards(ctx, out, circuit->defaults, NULL);
}
