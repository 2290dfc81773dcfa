/* Where noise comes from, as the density of a current:
 *
 *     resistor             4*k_B*T/R
 *     collector, base      2*q*I_C,  2*q*I_B     in the model's terms I_C = gm*vt and I_B = vt/r_pi
 *     diode                2*q*I_D
 *     channel              4*k_B*T * 2/3 * (gm^2 + 3*gm*gds + 3*gds^2)/(gm + 2*gds)
 *
 * The last is the long-channel law; in saturation gds counts as 0, which leaves 2/3 of gm.
 * The resistances r_pi, r_o and r_d are slopes, not resistors, and have no thermal noise. The parts
 * of a model are known by their names and places, so a netlist from hybrid-pi is treated alike. */
#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "circuit/edit/naming.h"
#include "circuit/model/hybrid_pi.h"
#include "mna/insight/noise.h"
#include "mna/operating/operating.h"

typedef struct {
    const NoiseQuestion *question;
    const Expr *thermal, *shot; /* 4*k_B*T and 2*q */
    OperatingPoint bias;        /* of no devices where there is none */
    const Expr **densities;     /* by element of the linear circuit; NULL for none */
    const char **names, **owners;
    bool *modelled; /* by element: whether it is part of a device */
    StringList guessed;
} Survey;

static const Expr *decimal(Context *ctx, int64_t digits, int64_t exponent) {
    return expr_multiply(ctx, expr_integer(ctx, digits),
                         expr_raise(ctx, expr_integer(ctx, 10), exponent));
}

static void refuse_taken_names(Context *ctx, const Circuit *circuit, const char *const *names,
                               size_t count) {
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    const Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    for (size_t i = 0; i < count; i++)
        if (walk_index(&walk, expr_symbol(ctx, names[i])) != NOT_FOUND)
            fail(ctx, ERROR_INPUT,
                 "noise needs the symbol %s for itself; rename it in the circuit, or give it a "
                 "value with --set",
                 names[i]);
}

/* The SI fixes k_B and q exactly. 300.15 K is the 27 degrees Celsius of SPICE. */
static void choose_constants(Context *ctx, Survey *survey) {
    static const char *const names[] = {"f", "k_B", "T", "q"};
    const NoiseQuestion *question = survey->question;
    const bool numbers = question->numbers || question->temperature;
    refuse_taken_names(ctx, question->linear, names, numbers ? 1 : COUNT_OF(names));
    const Expr *k = numbers ? decimal(ctx, 1380649, -29) : expr_symbol(ctx, "k_B");
    const Expr *q = numbers ? decimal(ctx, 1602176634, -28) : expr_symbol(ctx, "q");
    const Expr *kelvin = numbers ? decimal(ctx, 30015, -2) : expr_symbol(ctx, "T");
    const Expr *energy =
        expr_multiply(ctx, k, question->temperature ? question->temperature : kelvin);
    survey->thermal = expr_multiply(ctx, expr_integer(ctx, 4), energy);
    survey->shot = expr_multiply(ctx, expr_integer(ctx, 2), q);
}

/* The circuit as written, with what --set says about it. */
static const Circuit *valued_circuit(Context *ctx, const NoiseQuestion *question) {
    const Circuit *circuit = circuit_with_device_values(ctx, question->written);
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    const Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    Binding all = {.mode = BIND_NUMERIC};
    for (size_t i = 0; i < question->as_given.set.count; i++) {
        const Assignment set = question->as_given.set.items[i];
        if (circuit_find_element(circuit, set.name) ||
            walk_index(&walk, element_symbol(ctx, set.name)) != NOT_FOUND)
            LIST_PUSH(ctx, all.set, set);
    }
    return circuit_with_values(ctx, circuit, &all);
}

typedef struct {
    const Circuit *circuit;
    OperatingPoint point;
} Bias;

static void find_bias(Context *ctx, void *data) {
    Bias *bias = data;
    bias->point = operating_point(ctx, bias->circuit, &(OperatingQuestion){0});
}

/* Only diodes and MOSFETs need more of the bias than their models tell. */
static OperatingPoint bias_of(Context *ctx, const Circuit *valued) {
    enum { MOST_SYMBOLS = 12 };
    size_t needy = 0, symbolic = 0;
    for (size_t i = 0; i < valued->elements.count; i++) {
        const Element *element = &valued->elements.items[i];
        needy += element->kind == ELEMENT_DIODE || element->kind == ELEMENT_MOSFET;
        symbolic +=
            element->kind == ELEMENT_RESISTOR && element_value_or_name(ctx, element)->has_symbol;
    }
    Bias bias = {.circuit = valued};
    if (needy == 0 || symbolic > MOST_SYMBOLS) return bias.point;
    const ErrorKind error = context_try(ctx, find_bias, &bias);
    if (error != ERROR_NONE && error != ERROR_UNSOLVABLE) fail_again(ctx);
    return bias.point;
}

static void assign(Context *ctx, Survey *survey, const Element *part, const char *owner,
                   const char *role, const Expr *density) {
    if (!part) return;
    const size_t index = circuit_index_of(survey->question->linear, part);
    survey->modelled[index] = true;
    survey->densities[index] = density;
    survey->owners[index] = owner;
    survey->names[index] = role ? string_printf(ctx, "%s.%s", owner, role) : owner;
}

/* A transistor's small-signal parts. */
typedef struct {
    const char *name;
    const Element *gm, *r_pi, *r_o;
    const Element *device; /* with its values; NULL where the netlist has only the parts */
} Model;

/* A current is a symbol of its own unless the model gives it a number. */
static const Expr *current_or_name(Context *ctx, const Expr *current, const char *prefix,
                                   const char *device) {
    return current->has_symbol ? element_symbol(ctx, name_of_part(ctx, prefix, device)) : current;
}

static void add_bipolar(Context *ctx, Survey *survey, Model model) {
    const Expr *vt = device_setting(
        ctx, model.device ? model.device : &(Element){.kind = ELEMENT_BJT}, SETTING_VT);
    const Expr *collector =
        current_or_name(ctx, expr_multiply(ctx, model.gm->value, vt), "I_C", model.name);
    assign(ctx, survey, model.gm, model.name, "collector",
           expr_multiply(ctx, survey->shot, collector));
    if (expr_is(model.r_pi->value, 0)) return;
    const Expr *base =
        current_or_name(ctx, expr_divide(ctx, vt, model.r_pi->value), "I_B", model.name);
    assign(ctx, survey, model.r_pi, model.name, "base", expr_multiply(ctx, survey->shot, base));
}

static void add_channel(Context *ctx, Survey *survey, Model model) {
    const DevicePoint *point = operating_device(&survey->bias, model.name);
    const Expr *gm = model.gm->value, *effective = gm;
    if (point && point->state == STATE_TRIODE && model.r_o) {
        const Expr *gds = expr_invert(ctx, model.r_o->value);
        const Expr *both = expr_add(ctx, gm, gds);
        const Expr *const factors[] = {expr_integer(ctx, 3), gds, both};
        const Expr *above =
            expr_add(ctx, expr_raise(ctx, gm, 2), expr_product(ctx, factors, COUNT_OF(factors)));
        effective = expr_divide(ctx, above, expr_add(ctx, both, gds));
    }
    const Expr *const factors[] = {survey->thermal, expr_fraction(ctx, 2, 3), effective};
    assign(ctx, survey, model.gm, model.name, "channel",
           expr_product(ctx, factors, COUNT_OF(factors)));
}

/* The resistor across these pins that is named for the same transistor, as Rpi3 or R_pi_Q3 is. */
static const Element *companion(Context *ctx, const Circuit *circuit, const char *const *stems,
                                const char *path, const char *suffix, const Node *pins) {
    for (; *stems; stems++) {
        const Element *r =
            circuit_find_element(circuit, string_printf(ctx, "%s%s%s", path, *stems, suffix));
        if (r && r->kind == ELEMENT_RESISTOR &&
            ((r->pins[0] == pins[0] && r->pins[1] == pins[1]) ||
             (r->pins[0] == pins[1] && r->pins[1] == pins[0])))
            return r;
    }
    return NULL;
}

/* A transconductance is a transistor if it is G_Q1 or G_M1, or is Gm1 and has an Rpi1 or an Ro1. */
static void survey_transconductance(Context *ctx, Survey *survey, const Circuit *valued,
                                    const Element *g) {
    static const char *const inputs[] = {"R_pi", "Rpi", NULL}, *const outputs[] = {"R_o", "Ro",
                                                                                   "Rds", NULL};
    const Circuit *circuit = survey->question->linear;
    const char *dot = strrchr(g->name, '.'), *own = dot ? dot + 1 : g->name;
    const char *path = string_slice(ctx, g->name, (size_t)(own - g->name));
    const bool part = own[1] == '_' && (to_lower(own[2]) == 'q' || to_lower(own[2]) == 'm');
    if (!part && to_lower(own[1]) != 'm') return;
    const char *suffix = part ? own + 1 : own + 2;
    Model model = {part ? string_printf(ctx, "%s%s", path, own + 2) : g->name, g, NULL, NULL, NULL};
    model.r_pi = companion(ctx, circuit, inputs, path, suffix, g->pins + 2);
    model.r_o = companion(ctx, circuit, outputs, path, suffix, g->pins);
    model.device = part ? circuit_find_element(valued, model.name) : NULL;
    if (!model.device && !model.r_pi && !model.r_o && !(part && is_digit(own[3]))) return;
    if (!model.device) LIST_PUSH(ctx, survey->guessed, g->name);
    assign(ctx, survey, model.r_o, model.name, NULL, NULL);
    (model.r_pi ? add_bipolar : add_channel)(ctx, survey, model);
}

/* A diode without resistance shorts its own noise. */
static void survey_diode(Context *ctx, Survey *survey, const Element *diode) {
    const Element *slope = circuit_find_element(survey->question->linear,
                                                hybrid_pi_name(ctx, diode, PART_OUTPUT_RESISTANCE));
    if (!slope) return;
    const DevicePoint *point = operating_device(&survey->bias, diode->name);
    const Expr *current = current_or_name(
        ctx, point && !slope->value->has_symbol ? point->current : expr_s(ctx), "I", diode->name);
    if (!current->has_symbol) current = expr_call(ctx, FUNCTION_ABS, current);
    assign(ctx, survey, slope, diode->name, NULL, expr_multiply(ctx, survey->shot, current));
}

static void survey_elements(Context *ctx, Survey *survey, IndexList order) {
    const Circuit *circuit = survey->question->linear,
                  *valued = valued_circuit(ctx, survey->question);
    survey->bias = bias_of(ctx, valued);
    StringList silent = {0};
    for (size_t i = 0; i < valued->elements.count; i++)
        if (valued->elements.items[i].kind == ELEMENT_DIODE)
            survey_diode(ctx, survey, &valued->elements.items[i]);
    for (size_t k = 0; k < order.count; k++) {
        const Element *element = &circuit->elements.items[order.items[k]];
        if (element->kind == ELEMENT_VCCS) survey_transconductance(ctx, survey, valued, element);
        if (element->kind == ELEMENT_IMPEDANCE || element->kind == ELEMENT_ADMITTANCE)
            LIST_PUSH(ctx, silent, element->name);
    }
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *r = &circuit->elements.items[i];
        if (r->kind != ELEMENT_RESISTOR || survey->modelled[i] || expr_is(r->value, 0)) continue;
        if (expr_contains(ctx, r->value, expr_s(ctx)))
            fail(ctx, ERROR_INPUT,
                 "%sthe resistance of %s depends on s, so its noise is not known; write it as a Z",
                 origin_prefix(ctx, r->origin), r->name);
        assign(ctx, survey, r, r->name, NULL, expr_divide(ctx, survey->thermal, r->value));
    }
    if (silent.count > 0)
        note(ctx, "no noise is counted for %s", string_enumerate(ctx, silent, "and"));
    if (survey->guessed.count > 0)
        note(ctx,
             "by the names, each of %s is a transistor: it has shot or channel noise, and its r_pi "
             "and r_o have no thermal noise",
             string_enumerate(ctx, survey->guessed, "and"));
}

static void silence(Context *ctx, Survey *survey, const char *name) {
    const Circuit *circuit = survey->question->linear;
    StringList known = {0};
    bool found = false;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        if (!survey->names[i]) continue;
        LIST_PUSH(ctx, known, survey->owners[i]);
        if (!string_equal_caseless(name, survey->owners[i]) &&
            !string_equal_caseless(name, survey->names[i]) &&
            !string_equal_caseless(name, circuit->elements.items[i].name))
            continue;
        survey->densities[i] = NULL;
        found = true;
    }
    if (!found)
        fail(ctx, ERROR_INPUT, "--noiseless names %s, which is no source of noise%s", name,
             name_suggestion(ctx, name, known));
}

NoiseSourceList noise_sources(Context *ctx, const NoiseQuestion *question) {
    const size_t count = question->linear->elements.count;
    Survey survey = {question, .densities = NEW_ARRAY(ctx, const Expr *, count)};
    survey.names = NEW_ARRAY(ctx, const char *, count);
    survey.owners = NEW_ARRAY(ctx, const char *, count);
    survey.modelled = NEW_ARRAY(ctx, bool, count);
    const IndexList order = circuit_sorted_elements(ctx, question->linear);
    choose_constants(ctx, &survey);
    survey_elements(ctx, &survey, order);
    for (size_t i = 0; i < question->noiseless.count; i++)
        silence(ctx, &survey, question->noiseless.items[i]);
    NoiseSourceList sources = {0};
    for (size_t k = 0; k < order.count; k++) {
        const size_t i = order.items[k];
        const Expr *density = survey.densities[i];
        if (!density || expr_is(density, 0)) continue;
        LIST_PUSH(ctx, sources,
                  (NoiseSource){survey.names[i], i,
                                expr_has_minus(density) ? expr_negate(ctx, density) : density});
    }
    return sources;
}
