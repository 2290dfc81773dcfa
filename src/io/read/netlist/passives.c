/* SPICE's R, L and C, with all that changes their value. LTspice's parasitics become elements:
 *
 *     a --+-- Rser -- Lser -- element --+-- b
 *         +----------- Rpar ------------+
 *         +----------- Cpar ------------+
 */
#include <string.h>

#include "cas/expr/derivative.h"
#include "io/read/netlist/spice.h"
#include "io/read/netlist/value.h"

/* 1 + tc1*rise + tc2*rise^2, where the rise is over the temperature at which the value holds. */
typedef struct {
    const Expr *linear, *quadratic, *nominal;
} Drift;

static void read_drift(Line *line, Drift *drift) {
    Word both = fields_take(&line->fields, "tc");
    if (both.text) {
        CardFields items = word_items(line->faults, both);
        if (items.count < 1 || items.count > 2)
            reject(line->faults, both, "tc= takes one or two coefficients");
        drift->linear = read_value(line, items.items[0].value);
        if (items.count == 2) drift->quadratic = read_value(line, items.items[1].value);
        fields_free(line->ctx, &items);
    }
    const Expr *linear = line_setting(line, "tc1"), *quadratic = line_setting(line, "tc2");
    if (linear) drift->linear = linear;
    if (quadratic) drift->quadratic = quadratic;
}

static const Expr *drift_factor(Line *line, Drift drift) {
    Context *ctx = line->ctx;
    const Expr *own = line_setting(line, "temp"), *offset = line_setting(line, "dtemp");
    if (!unless_zero(drift.linear) && !unless_zero(drift.quadratic)) return NULL;
    const Expr *rise = expr_subtract(ctx, own ? own : line->reader->temperature, drift.nominal);
    if (offset && !own) rise = expr_add(ctx, rise, offset);
    const Expr *factor = expr_integer(ctx, 1);
    if (drift.linear) factor = expr_add(ctx, factor, expr_multiply(ctx, drift.linear, rise));
    if (!drift.quadratic) return factor;
    return expr_add(ctx, factor, expr_multiply(ctx, drift.quadratic, expr_raise(ctx, rise, 2)));
}

/* A resistor on a chip: so many squares of a sheet. */
static const Expr *sheet_resistance(Line *line, Line *model) {
    const Expr *sheet = line_setting(model, "rsh"), *length = line_setting(line, "l");
    const Expr *width = line_setting(line, "w"), *usual_width = line_setting(model, "defw");
    if (!width) width = usual_width;
    if (!sheet || !length || !width) return NULL;
    return expr_multiply(line->ctx, sheet, expr_divide(line->ctx, length, width));
}

typedef struct {
    const char *letter, *names, *model_types;
} Spelling;

/* In a model of type RES, CAP or IND, which is PSpice's, R=, C= or L= multiplies the card's value.
 * In one of type R, C or L, which is ngspice's, it stands in for a value that is left out. */
static const Expr *apply_model(Line *line, Word name, Spelling spelling, const Expr *value,
                               Drift *drift) {
    OpenModel model = model_open(line, name, spelling.model_types);
    Line *card = &model.line;
    const Expr *figure = line_setting(card, spelling.names),
               *nominal = line_setting(card, "tnom t_measured");
    if (nominal) drift->nominal = nominal;
    read_drift(card, drift);
    bool multiplies = model.type.length > 1;
    if (value && figure && !multiplies && !expr_is(figure, 1))
        remark(line->faults, NOTICE_WARNING, name,
               "the value of %s overrides its model's %s=, as in "
               "ngspice; Xyce would multiply the two",
               line->name.text, spelling.letter);
    if (value) fields_take(&card->fields, "rsh defw narrow short cj cjsw");
    if (value) fields_take(&line->fields, *spelling.letter == 'l' ? "w" : "w l");
    if (!value && *spelling.letter == 'r') value = sheet_resistance(line, card);
    value = !value ? figure : multiplies ? scaled_by(line->ctx, value, figure) : value;
    for (size_t i = 0; i < card->fields.count; i++)
        card->fields.items[i].taken |= is_among(card->fields.items[i].value.text, "0 0.0");
    line_finish(
        card,
        "dev lot dev/gauss lot/gauss dev/uniform lot/uniform kf af ef lf wf level " PART_NOTES);
    fields_free(line->ctx, &card->fields);
    if (!value)
        reject(line->faults, name, "neither %s nor its model gives a value", line->name.text);
    return value;
}

static bool could_name_model(Word word) {
    return is_letter(word.text[0]) && word.length > 3 && !is_among(word.text, "ohms kohm kohms");
}

/* The value and the model, in either order. */
static Word take_value_and_model(Line *line, Word *model) {
    Word first = fields_take_value(&line->fields);
    if (model_exists(line, first) && !parameter_exists(line, first.text)) {
        *model = first;
        return fields_take_value(&line->fields);
    }
    for (size_t i = 0; i < line->fields.count; i++) {
        CardField *field = &line->fields.items[i];
        if (field->name.text || field->taken) continue;
        bool first_is_name = is_letter(first.text[0]) && !parameter_exists(line, first.text);
        if (first_is_name && !strpbrk(first.text, "(*/+-") && is_digit(field->value.text[0]))
            *model = first;
        else if (could_name_model(field->value) || model_exists(line, field->value))
            *model = field->value;
        field->taken = model->text != NULL;
        return model->text == first.text ? field->value : first;
    }
    return first;
}

/* 25V, 0.5W, 2A or 1%. */
static bool is_rating(const char *text) {
    size_t digits = strspn(text, "0123456789.");
    return digits && is_among(text + digits, "v kv vdc vac w mw a ma %");
}

/* A schematic's value field often holds more than the value: "100n 50V", or "10uF/25V", which is no
 * quotient. */
static void drop_ratings(Line *line) {
    if (!line->fields.count || line->fields.items[0].name.text) return;
    Word *value = &line->fields.items[0].value, rating = {0};
    if (!is_digit(value->text[0]) && value->text[0] != '.') return;
    for (const char *slash; (slash = strrchr(value->text, '/')) && is_rating(slash + 1);) {
        size_t length = (size_t)(slash - value->text);
        rating = word_part(line->ctx, *value, length + 1, value->length - length - 1);
        *value = word_part(line->ctx, *value, 0, length);
    }
    for (size_t i = 1; i < line->fields.count; i++) {
        CardField *field = &line->fields.items[i];
        if (field->name.text || !is_rating(field->value.text) || model_exists(line, field->value))
            continue;
        field->taken = true;
        rating = field->value;
    }
    if (rating.text)
        remark(line->faults, NOTICE_NOTE, rating, "'%s' is taken as a rating, and passed over",
               rating.text);
}

static const Expr *read_nominal_value(Line *line, Spelling spelling, Drift *drift) {
    Word model = {0}, word = take_value_and_model(line, &model);
    Word named = fields_take(&line->fields, spelling.names);
    if (word.text && named.text && *spelling.letter != 'l')
        reject(line->faults, named, "%s has two values", line->name.text);
    if (word.text && !named.text && is_letter(word.text[0]) && *spelling.letter != 'l' &&
        fields_take(&line->fields, "l w").text)
        model = model.text ? model : word;
    const Expr *value = read_value(line, named.text                ? named
                                         : word.text == model.text ? (Word){0}
                                                                   : word);
    return model.text ? apply_model(line, model, spelling, value, drift) : value;
}

static Node add_in_series(Line *line, ElementKind kind, Node from, const Expr *value) {
    Node to = line_inner_node(line, kind == ELEMENT_RESISTOR ? "ser" : "lser");
    line_add_between(line, line_helper(line, kind, "ser"), from, to, value);
    return to;
}

static void add_across(Line *line, ElementKind kind, const char *role, Node a, Node b,
                       const char *setting) {
    const Expr *value = unless_zero(line_setting(line, setting));
    if (value) line_add_between(line, line_helper(line, kind, role), a, b, value);
}

void add_with_parasitics(Line *line, Element element, const Expr *in_series) {
    Node a = element.pins[0], b = element.pins[1];
    const Expr *resistance = unless_zero(line_setting(line, "rser"));
    if (in_series) resistance = resistance ? expr_add(line->ctx, resistance, in_series) : in_series;
    if (resistance) element.pins[0] = add_in_series(line, ELEMENT_RESISTOR, a, resistance);
    const Expr *inductance =
        element.kind == ELEMENT_CAPACITOR ? unless_zero(line_setting(line, "lser")) : NULL;
    if (inductance) {
        Node from = element.pins[0];
        element.pins[0] = add_in_series(line, ELEMENT_INDUCTOR, from, inductance);
        add_across(line, ELEMENT_RESISTOR, "shunt", from, element.pins[0], "rlshunt");
    }
    line_add(line, element);
    add_across(line, ELEMENT_RESISTOR, "par", a, b, "rpar");
    add_across(line, ELEMENT_CAPACITOR, "par", a, b, "cpar");
}

static void read_ac_resistance(Line *line, Element *resistor) {
    const Expr *value = line_setting(line, "ac");
    if (!value || value == resistor->value) return;
    remark(line->faults, NOTICE_WARNING, line->name,
           "%s has its ac= value in every analysis, DC too", line->name.text);
    resistor->value = value;
}

static _Noreturn void reject_nonlinear(Line *line) {
    reject(line->faults, line->name, "%s is non-linear, and cannot be analysed", line->name.text);
}

/* LTspice's Q=100p*x and Flux=1m*x, where x is the element's own voltage or current. */
static const Expr *read_slope(Line *line, const char *setting) {
    Context *ctx = line->ctx;
    const char *formal = "x";
    const Expr *x = expr_symbol(ctx, "(x)");
    Evaluation evaluation = {line, line->scope, fields_take(&line->fields, setting),
                             .formals = {&formal, 1, 0}, .actuals = &x};
    const Expr *stored = evaluate_word(evaluation);
    const Expr *slope = stored ? expr_differentiate(ctx, stored, x) : NULL;
    if (slope && expr_contains(ctx, slope, x)) reject_nonlinear(line);
    return slope;
}

static void note_default_loss(Line *line) {
    for (size_t i = 0; i < line->fields.count; i++)
        if (is_among(line->fields.items[i].name.text, "rser")) return;
    remark(line->faults, NOTICE_NOTE, line->name,
           "inductors without Rser= are ideal here; LTspice by default gives them 1 milliohm");
}

void read_spice_passive(Line *line, ElementKind kind) {
    static const Spelling spellings[] = {
        [ELEMENT_RESISTOR] = {"r", "r res resistance value", "r res"},
        [ELEMENT_INDUCTOR] = {"l", "l ind inductance value", "l ind"},
        [ELEMENT_CAPACITOR] = {"c", "c cap capacitance value", "c cap"},
    };
    Context *ctx = line->ctx;
    Element element = line_element(line, kind);
    line_scan_pins(line, element.pins, 2, "a b");
    line_scan_fields(line);
    fields_take_flag(&line->fields, "noiseless");
    drop_ratings(line);
    if (fields_take(&line->fields, "hc bs br").text || fields_take_flag(&line->fields, "poly"))
        reject_nonlinear(line);
    Drift drift = {.nominal = line->reader->nominal_temperature};
    element.value = read_nominal_value(line, spellings[kind], &drift);
    if (kind == ELEMENT_RESISTOR) read_ac_resistance(line, &element);
    if (kind != ELEMENT_RESISTOR && !element.value)
        element.value = read_slope(line, kind == ELEMENT_CAPACITOR ? "q" : "flux");
    if (!element.value)
        remark(line->faults, NOTICE_WARNING, line->name, "%s has no value, so it stays a symbol",
               line->name.text);
    read_drift(line, &drift);
    element.value = scaled_by(ctx, element.value, drift_factor(line, drift));
    element.value = scaled_by(ctx, element.value, line_setting(line, "scale"));
    line->copies = line_setting(line, "m");
    if (kind != ELEMENT_RESISTOR) line_copy_setting(line, &element, SETTING_IC, "ic");
    const Expr *tolerance = read_tolerance(line, fields_take(&line->fields, "tol"));
    if (tolerance) element_set(ctx, &element, SETTING_TOL, tolerance);
    if (kind == ELEMENT_INDUCTOR && line->reader->deck.from_ltspice) note_default_loss(line);
    if (kind == ELEMENT_RESISTOR)
        line_add(line, element);
    else
        add_with_parasitics(line, element, NULL);
    line_finish(line, "rlshunt " PART_NOTES);
}
