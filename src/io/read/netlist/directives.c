/* The cards that are not elements, and yet bear on the answer or suggest what to ask. */
#include <math.h>
#include <string.h>

#include "io/read/netlist/line.h"
#include "io/read/netlist/value.h"

enum { ROOM_TEMPERATURE = 27 };

static double next_number(Line *line) {
    const Expr *value = read_value(line, scan_value(&line->in));
    if (!value)
        reject(line->faults, scan_place(&line->in), "%s needs more numbers", line->name.text);
    return number_of(line->reader, value, line->name.text);
}

static void read_frequencies(Line *line) {
    Defaults *defaults = &line->reader->circuit->defaults;
    Spacing spacing = scan_keyword(&line->in, "dec")   ? SPACING_DECADE
                      : scan_keyword(&line->in, "oct") ? SPACING_OCTAVE
                      : scan_keyword(&line->in, "lin") ? SPACING_LINEAR
                                                       : SPACING_NONE;
    if (spacing == SPACING_NONE)
        reject(line->faults, scan_place(&line->in), "expected dec, oct or lin");
    double points = next_number(line), low = next_number(line), high = next_number(line);
    if (points < 1 || points != floor(points) || low < 0 || high < low ||
        (low == 0 && spacing != SPACING_LINEAR))
        reject(line->faults, line->name, "this is no range of frequencies");
    *defaults = (Defaults){spacing, points, low, high, defaults->time_step, defaults->stop_time};
}

/* LTspice may leave out the step. */
static void read_times(Line *line) {
    for (Scanner in = line->in; !scan_at_end(&in);)
        line->reader->starts_from_ic |= is_among(scan_path(&in).text, "uic");
    double first = next_number(line);
    Scanner ahead = line->in;
    bool alone = scan_at_end(&ahead) || scan_keyword(&ahead, "uic startup steady nodiscard");
    double stop = alone ? first : next_number(line);
    if (first < 0 || stop <= 0) reject(line->faults, line->name, "this is no span of time");
    line->reader->circuit->defaults.stop_time = stop;
    line->reader->circuit->defaults.time_step = alone ? 0 : first;
}

static void read_temperature(Line *line) {
    scan_character(&line->in, '=');
    const Expr *first = read_value(line, scan_value(&line->in));
    if (first) line->reader->temperature = first;
}

static void read_options(Line *line) {
    for (Scanner *in = &line->in; !scan_at_end(in);) {
        Word name = scan_name(in), value = scan_character(in, '=') ? scan_path(in) : (Word){0};
        if (!name.text && !value.text) break;
        if (!value.text) continue;
        if (is_among(name.text, "temp")) line->reader->temperature = read_value(line, value);
        if (is_among(name.text, "tnom"))
            line->reader->nominal_temperature = read_value(line, value);
        if (is_among(name.text, "rshunt cshunt gshunt defw defl") ||
            (is_among(name.text, "parhier") && is_among(value.text, "global")))
            remark(line->faults, NOTICE_WARNING, name, "the option %s is not applied", name.text);
    }
}

typedef struct {
    Reader *reader;
    Card card;
} Directive;

static void read_directive(Context *ctx, void *data) {
    (void)ctx;
    const Directive *directive = data;
    Line line = line_new(directive->reader, &directive->reader->top, directive->card);
    if (is_among(line.name.text, ".ac .sp"))
        read_frequencies(&line);
    else if (is_among(line.name.text, ".tran"))
        read_times(&line);
    else if (is_among(line.name.text, ".temp"))
        read_temperature(&line);
    else if (is_among(line.name.text, ".step"))
        remark(line.faults, NOTICE_NOTE, line.name,
               ".step is skipped; --set gives a parameter a value");
    else
        read_options(&line);
}

/* An analysis card only suggests, and SPICE has many forms of it: one that is beyond us is skipped.
 */
static void try_directive(Reader *reader, Card card) {
    Directive directive = {reader, card};
    Word place = card_place(card);
    bool suggests = bytes_among(card.source->clean + card.start, place.length, ".ac .sp .tran");
    if (!suggests || card.source->dialect != DIALECT_SPICE)
        faults_attempt(&reader->faults, place, read_directive, &directive);
    else
        faults_try_quietly(&reader->faults, read_directive, &directive);
}

void read_global_directives(Reader *reader) {
    reader->temperature = reader->nominal_temperature = expr_integer(reader->ctx, ROOM_TEMPERATURE);
    for (size_t i = 0; i < reader->deck.directives.count; i++)
        try_directive(reader, reader->deck.directives.items[i]);
}

/* .ic v(a)=1 v(a,b)=2 i(L1)=3 */
void read_starting_values(Line *line) {
    Scanner *in = &line->in;
    while (!scan_at_end(in)) {
        StartingValue start = {.at = scan_place(in)};
        bool is_voltage = scan_keyword(in, "v");
        bool opened = (is_voltage || scan_keyword(in, "i")) && scan_character(in, '(');
        Word plus = opened ? scan_node(in) : (Word){0};
        Word minus = !plus.text || scan_character(in, ')') ? (Word){0} : scan_node(in);
        if (minus.text) scan_character(in, ')');
        scan_character(in, '=');
        start.value = plus.text ? read_value(line, scan_value(in)) : NULL;
        if (!start.value)
            reject(line->faults, start.at, "expected v(NODE)=VALUE or i(INDUCTOR)=VALUE");
        start.plus = is_voltage ? line_node_name(line, plus.text)
                                : string_printf(line->ctx, "%s%s", line->scope->prefix, plus.text);
        if (is_voltage) start.minus = minus.text ? line_node_name(line, minus.text) : "0";
        LIST_PUSH(line->ctx, line->reader->starting_values, start);
    }
}

/* The voltages that the .ic cards give, by pair of nodes. */
typedef struct {
    WordMap index;
    bool *used;
} Voltages;

static uint64_t pair_key(Node plus, Node minus) {
    return (uint64_t)plus << 32 | minus;
}

static void enter_starting_value(Reader *reader, Voltages *voltages, size_t index) {
    const StartingValue *start = &reader->starting_values.items[index];
    Circuit *circuit = reader->circuit;
    Node plus, minus;
    if (start->minus) {
        if (circuit_find_node(circuit, start->plus, &plus) &&
            circuit_find_node(circuit, start->minus, &minus))
            word_map_put(reader->ctx, &voltages->index, pair_key(plus, minus), index);
        return;
    }
    const Element *inductor = circuit_find_element(circuit, start->plus);
    if (!inductor || inductor->kind != ELEMENT_INDUCTOR) return;
    element_set(reader->ctx, &circuit->elements.items[circuit_index_of(circuit, inductor)],
                SETTING_IC, start->value);
    voltages->used[index] = true;
}

static const Expr *given_voltage(Reader *reader, Voltages *voltages, Node plus, Node minus) {
    if (plus == minus) return expr_integer(reader->ctx, 0);
    size_t index = word_map_get(&voltages->index, pair_key(plus, minus));
    if (index == NOT_FOUND) return NULL;
    voltages->used[index] = true;
    return reader->starting_values.items[index].value;
}

/* Under UIC a node that is not named starts at 0. Otherwise it starts where the DC solution puts
 * it, which no setting of a capacitor can say. */
static const Expr *starting_voltage(Reader *reader, Voltages *voltages, const Element *capacitor) {
    Context *ctx = reader->ctx;
    Node a = capacitor->pins[0], b = capacitor->pins[1];
    const Expr *across = given_voltage(reader, voltages, a, b), *zero = expr_integer(ctx, 0);
    if (across) return across;
    across = given_voltage(reader, voltages, b, a);
    if (across) return expr_negate(ctx, across);
    const Expr *plus = given_voltage(reader, voltages, a, GROUND);
    const Expr *minus = given_voltage(reader, voltages, b, GROUND);
    if ((!plus || a == GROUND) && (!minus || b == GROUND)) return NULL;
    if ((plus && minus) || reader->starts_from_ic)
        return expr_subtract(ctx, plus ? plus : zero, minus ? minus : zero);
    remark(&reader->faults, NOTICE_WARNING, reader->starting_values.items[0].at,
           ".ic names only one end of %s, so it is not applied there; give that capacitor an ic=",
           capacitor->name);
    return NULL;
}

void apply_starting_values(Reader *reader) {
    size_t count = reader->starting_values.count;
    if (!count) return;
    Voltages voltages = {.used = NEW_ARRAY(reader->ctx, bool, count)};
    for (size_t i = 0; i < count; i++) enter_starting_value(reader, &voltages, i);
    for (size_t i = 0; i < reader->circuit->elements.count; i++) {
        Element *element = &reader->circuit->elements.items[i];
        if (element->kind != ELEMENT_CAPACITOR) continue;
        const Expr *voltage = starting_voltage(reader, &voltages, element);
        if (voltage && !element_setting(element, SETTING_IC))
            element_set(reader->ctx, element, SETTING_IC, voltage);
    }
    for (size_t i = 0; i < count; i++)
        if (!voltages.used[i])
            remark(&reader->faults, NOTICE_WARNING, reader->starting_values.items[i].at,
                   ".ic for %s is not applied: it belongs to no capacitor or inductor",
                   reader->starting_values.items[i].plus);
}
