/* Op-amps whose subcircuit is not at hand. */
#include <string.h>

#include "io/read/netlist/builtin.h"
#include "io/read/netlist/line.h"

enum { PIN_PLUS, PIN_MINUS, PIN_OUT, SIGNAL_PINS, PINS_WITH_SUPPLIES = 5 };

static size_t find_option(const Reader *reader, const char *model) {
    StringList options = reader->options->opamps;
    for (size_t i = 0; i < options.count; i++) {
        const char *name =
            string_slice(reader->ctx, options.items[i], strcspn(options.items[i], "="));
        if (string_equal_caseless(name, model)) return i;
    }
    return NOT_FOUND;
}

bool is_ideal_opamp(const Reader *reader, const char *model) {
    return find_option(reader, model) != NOT_FOUND;
}

static void add_opamp(Line *line, Instance instance, const size_t *order, const Expr *gain) {
    Element opamp = line_element(line, ELEMENT_OPAMP);
    for (size_t i = 0; i < SIGNAL_PINS; i++) opamp.pins[i] = instance.pins[order[i]];
    opamp.value = gain;
    line_add(line, opamp);
}

/* "in-,in+,vcc,vee,out": any name but those of the three signal pins marks a pin to leave open. */
static void read_pin_order(Line *line, Instance instance, const char *option, size_t *order) {
    static const char *const spellings[SIGNAL_PINS] = {"in+ +in + inp", "in- -in - inn inm",
                                                       "out output"};
    StringList names = string_split(line->ctx, strchr(option, '=') + 1, ',');
    for (size_t pin = 0; pin < SIGNAL_PINS; pin++) {
        size_t found = 0;
        for (size_t i = 0; i < names.count; i++)
            if (is_among(names.items[i], spellings[pin])) {
                order[pin] = i;
                found++;
            }
        if (found != 1)
            fail(line->ctx, ERROR_USAGE,
                 "--opamp %s must name each of in+, in- and out once, as in "
                 "%s=in+,in-,vcc,vee,out",
                 option, instance.model.text);
    }
    if (names.count != instance.count)
        reject(line->faults, instance.model, "%s has %zu nodes, and --opamp %s names %zu pins",
               line->name.text, instance.count, option, names.count);
}

bool read_ideal_opamp(Line *line, Instance instance) {
    size_t index = find_option(line->reader, instance.model.text);
    if (index == NOT_FOUND) return false;
    line->reader->opamps_used[index] = true;
    const char *option = line->reader->options->opamps.items[index];
    size_t order[SIGNAL_PINS] = {0, 1, instance.count - 1};
    if (strchr(option, '='))
        read_pin_order(line, instance, option, order);
    else if (instance.count < SIGNAL_PINS || instance.count > PINS_WITH_SUPPLIES)
        reject(line->faults, instance.model,
               "%s has %zu nodes, so name their order, as in --opamp %s=in+,in-,vcc,vee,out,enable",
               line->name.text, instance.count, option);
    add_opamp(line, instance, order, NULL);
    return true;
}

void warn_of_idle_opamps(const Reader *reader) {
    for (size_t i = 0; i < reader->options->opamps.count; i++)
        if (!reader->opamps_used[i])
            warn(reader->ctx, "--opamp %s: no X card calls that subcircuit",
                 reader->options->opamps.items[i]);
}

/* One pole: A/(1 + s*A/(2*pi*GBW)). */
static const Expr *read_gain(Line *line, int64_t usual_gain) {
    enum { USUAL_BANDWIDTH = 10000000 };
    Context *ctx = line->ctx;
    const Expr *gain = line_setting(line, "aol avol"), *bandwidth = line_setting(line, "gbw");
    if (!gain) gain = expr_integer(ctx, usual_gain);
    if (!bandwidth) bandwidth = expr_integer(ctx, USUAL_BANDWIDTH);
    const Expr *unity =
        expr_product(ctx, (const Expr *[]){expr_integer(ctx, 2), expr_pi(ctx), bandwidth}, 3);
    const Expr *lag = expr_divide(ctx, expr_multiply(ctx, expr_s(ctx), gain), unity);
    return expr_divide(ctx, gain, expr_add(ctx, expr_integer(ctx, 1), lag));
}

static bool misses_file(const Line *line, const char *name) {
    StringList missing = line->reader->deck.missing_files;
    for (size_t i = 0; i < missing.count; i++)
        if (string_equal_caseless(missing.items[i], name)) return true;
    return false;
}

/* Anyone may call a subcircuit "opamp". LTspice's has the inverting input first, so we must be sure
 * that it is meant. */
bool read_generic_opamp(Line *line, Instance instance) {
    enum { SIMPLE_GAIN = 100000, UNIVERSAL_GAIN = 1000000 };
    static const size_t simple_order[] = {1, 0, 2}, universal_order[] = {0, 1, 4};
    const char *model = instance.model.text;
    bool simple = is_among(model, "opamp") && instance.count == SIGNAL_PINS &&
                  (misses_file(line, "opamp.sub") || fields_take(&line->fields, "aol").text);
    bool universal =
        instance.count == PINS_WITH_SUPPLIES &&
        is_among(model, "level.1 level.2 level.3a level.3b level1 level2 level3 level3a "
                        "level3b level4 universalopamp universalopamp1 universalopamp2 "
                        "universalopamp3 universalopamp3a universalopamp3b universalopamp4");
    if (!simple && !universal) return false;
    const Expr *gain = read_gain(line, simple ? SIMPLE_GAIN : UNIVERSAL_GAIN);
    line_finish(line, "slew ilimit rail vos phimargin en enk in ink rin rout ro incm incmk");
    remark(line->faults, NOTICE_NOTE, instance.model,
           "LTspice's %s is modelled by its gain and gain-bandwidth alone", model);
    add_opamp(line, instance, simple ? simple_order : universal_order, gain);
    return true;
}
