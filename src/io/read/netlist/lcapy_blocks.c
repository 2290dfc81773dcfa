/* Lcapy's amplifiers and two-ports, built from controlled sources. */
#include <string.h>

#include "io/read/netlist/lcapy.h"
#include "io/read/netlist/linear.h"

/* The line, for one piece of its part: E1_p. */
static Line piece(const Line *line, const char *role) {
    Line copy = *line;
    copy.name.text = string_printf(line->ctx, "%s_%s", line->name.text, role);
    return copy;
}

typedef struct {
    const Expr *differential, *common; /* the second acts on the mean of the inputs, or is NULL */
} Gains;

/* The pins are out+, out-, in+ and in-. */
static void add_stage(Line line, const Node *pins, Gains gains) {
    Context *ctx = line.ctx;
    LinearSource source = {true, pins[0], pins[1], {0}};
    LIST_PUSH(ctx, source.terms,
              (Term){voltage_control(ctx, pins[2], pins[3]), gains.differential});
    for (size_t k = 2; gains.common && k < 4; k++)
        LIST_PUSH(ctx, source.terms,
                  (Term){voltage_control(ctx, pins[k], GROUND),
                         expr_divide(ctx, gains.common, expr_integer(ctx, 2))});
    add_linear_source(&line, source);
}

static Gains take_gains(const Part *part) {
    Gains gains = {lcapy_take_value(part, "value ad"), NULL};
    if (!gains.differential) gains.differential = lcapy_own_symbol(part);
    gains.common = lcapy_take_value(part, "ac");
    if (gains.common && expr_is(gains.common, 0)) gains.common = NULL;
    return gains;
}

/* Each output swings by half about the fifth node. */
static void add_differential_opamp(const Part *part, const Node *pins) {
    Line *line = part->line;
    Gains gains = take_gains(part);
    gains.differential = expr_divide(line->ctx, gains.differential, expr_integer(line->ctx, 2));
    add_stage(piece(line, "p"), (Node[]){pins[0], pins[4], pins[2], pins[3]}, gains);
    add_stage(piece(line, "m"), (Node[]){pins[4], pins[1], pins[2], pins[3]}, gains);
}

/* Two op-amps, each with Rf to one end of the gain resistor, and a difference stage. */
static void add_instrumentation_amplifier(const Part *part, const Node *pins) {
    static const char *const sides[] = {"p", "m"};
    Line *line = part->line;
    Gains gains = take_gains(part);
    const Expr *feedback = lcapy_take_value(part, "rf");
    if (!feedback) feedback = expr_symbol(line->ctx, "Rf");
    Node inner[2];
    for (size_t k = 0; k < 2; k++) {
        inner[k] = line_inner_node(line, sides[k]);
        add_stage(piece(line, sides[k]), (Node[]){inner[k], GROUND, pins[2 + k], pins[4 + k]},
                  (Gains){gains.differential, NULL});
        line_add_between(line, line_helper(line, ELEMENT_RESISTOR, sides[k]), pins[4 + k], inner[k],
                         feedback);
    }
    add_stage(piece(line, "d"), (Node[]){pins[0], pins[1], inner[0], inner[1]},
              (Gains){expr_integer(line->ctx, 1), gains.common});
}

static void add_plain_amplifier(const Part *part, Node *pins, bool is_opamp) {
    Line *line = part->line;
    Gains gains = take_gains(part);
    const Expr *resistance = is_opamp ? lcapy_take_value(part, "ro") : NULL;
    if (resistance && !expr_is(resistance, 0)) {
        Node inner = line_inner_node(line, "ser");
        line_add_between(line, line_helper(line, ELEMENT_RESISTOR, "ser"), pins[0], inner,
                         resistance);
        pins[0] = inner;
    }
    if (gains.common) {
        add_stage(*line, pins, gains);
        return;
    }
    Element element = line_element(line, ELEMENT_VCVS);
    memcpy(element.pins, pins, sizeof element.pins);
    lcapy_set_value(part, &element, gains.differential);
    line_add(line, element);
}

/* E a b [opamp|fdopamp|inamp] c+ c- [more nodes] [gain] [common-mode gain] [resistance] */
void lcapy_read_amplifier(const Part *part) {
    enum { MOST_PINS = 6 };
    Line *line = part->line;
    Node pins[MOST_PINS];
    lcapy_scan_pins(line, pins, 2);
    bool is_opamp = scan_keyword(&line->in, "opamp amp");
    unsigned more = is_opamp                             ? 0
                    : scan_keyword(&line->in, "fdopamp") ? 1
                    : scan_keyword(&line->in, "inamp")   ? 2
                                                         : 0;
    lcapy_scan_pins(line, pins + 2, 2 + more);
    line_scan_fields(line);
    if (more)
        (more == 1 ? add_differential_opamp : add_instrumentation_amplifier)(part, pins);
    else
        add_plain_amplifier(part, pins, is_opamp);
}

/* A port whose voltage the matrix gives is sensed by its current, through a wire; any other, by its
 * voltage. */
static Control sense_port(Line *line, const char *number, LinearSource *port) {
    if (!port->is_voltage) return voltage_control(line->ctx, port->plus, port->minus);
    Node inner = line_inner_node(line, number);
    Element wire = line_helper(line, ELEMENT_WIRE, number);
    line_add_between(line, wire, port->plus, inner, NULL);
    port->plus = inner;
    Word name = line->name;
    name.text = wire.name + strlen(line->scope->prefix);
    return current_control(line->ctx, name);
}

/* TP out+ out- in+ in- Z|Y|H|G x11 x12 x21 x22 */
void lcapy_read_two_port(const Part *part) {
    static const char *const numbers[] = {"1", "2"};
    Line *line = part->line;
    Node pins[4];
    lcapy_scan_pins(line, pins, 4);
    Word form = scan_name(&line->in);
    if (!is_among(form.text, "z y h g"))
        reject(line->faults, line->name, "the two-port %s needs Z, Y, H or G parameters",
               line->name.text);
    line_scan_fields(line);
    LinearSource ports[] = {{is_among(form.text, "z h"), pins[2], pins[3], {0}},
                            {is_among(form.text, "z g"), pins[0], pins[1], {0}}};
    Control controls[2];
    for (size_t k = 0; k < 2; k++) controls[k] = sense_port(line, numbers[k], &ports[k]);
    for (size_t row = 0; row < 2; row++) {
        for (size_t column = 0; column < 2; column++) {
            const Expr *entry = lcapy_take_value(part, "");
            if (!entry) reject(line->faults, form, "%s needs four parameters", line->name.text);
            LIST_PUSH(line->ctx, ports[row].terms, (Term){controls[column], entry});
        }
        Line side = piece(line, numbers[row]);
        add_linear_source(&side, ports[row]);
    }
}
