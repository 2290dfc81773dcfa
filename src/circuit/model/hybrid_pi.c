#include "circuit/model/hybrid_pi.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"
#include "circuit/model/device.h"

/* Where a part lies. A diode has only a COLLECTOR, its anode, and an EMITTER. */
typedef enum { OUTER_BASE, BASE, COLLECTOR, EMITTER, TERMINAL_COUNT } Terminal;

static const struct {
    ElementKind kind;
    const char *of_bjt, *of_mosfet;
    Terminal pins[MAX_PINS];
} PARTS[PART_COUNT] = {
    [PART_GM] = {ELEMENT_VCCS, "G", "G", {COLLECTOR, EMITTER, BASE, EMITTER}},
    [PART_INPUT_RESISTANCE] = {ELEMENT_RESISTOR, "R_pi", "R_gs", {BASE, EMITTER}},
    [PART_OUTPUT_RESISTANCE] = {ELEMENT_RESISTOR, "R_o", "R_o", {COLLECTOR, EMITTER}},
    [PART_INPUT_CAPACITANCE] = {ELEMENT_CAPACITOR, "C_pi", "C_gs", {BASE, EMITTER}},
    [PART_FEEDBACK_CAPACITANCE] = {ELEMENT_CAPACITOR, "C_mu", "C_gd", {BASE, COLLECTOR}},
    [PART_BASE_RESISTANCE] = {ELEMENT_RESISTOR, "R_b", "R_g", {OUTER_BASE, BASE}},
};

const char *hybrid_pi_name(Context *ctx, const Element *device, Part part) {
    const char *prefix = device->kind == ELEMENT_DIODE ? "R_d"
                         : device->kind == ELEMENT_BJT ? PARTS[part].of_bjt
                                                       : PARTS[part].of_mosfet;
    return name_of_part(ctx, prefix, device->name);
}

static const char *free_name(Context *ctx, const Circuit *circuit, const Element *device,
                             const char *name) {
    if (circuit_find_element(circuit, name))
        fail(ctx, ERROR_INPUT, "the model of %s needs the name %s, which an element has already",
             device->name, name);
    return name;
}

/* A diode stays one element, so that it can still control a source. One that is off is a current
 * source of 0 until the end. */
static Element linear_diode(Context *ctx, const Circuit *circuit, const Element *diode,
                            const SmallSignal *model) {
    Element part = {.kind = ELEMENT_RESISTOR,
                    .name = hybrid_pi_name(ctx, diode, PART_OUTPUT_RESISTANCE),
                    .pins = {diode->pins[0], diode->pins[1]},
                    .value = model->values[PART_OUTPUT_RESISTANCE]};
    if (!model->has[PART_OUTPUT_RESISTANCE]) {
        part.kind = ELEMENT_CURRENT_SOURCE;
        part.name = diode->name;
        step(ctx, NULL, "Open %s, which is off", diode->name);
        return part;
    }
    if (part.value && expr_is(part.value, 0)) {
        part.kind = ELEMENT_WIRE;
        part.name = name_of_part(ctx, "W", diode->name);
        part.value = NULL;
    }
    step(ctx, NULL, "Replace %s by %s", diode->name, free_name(ctx, circuit, diode, part.name));
    return part;
}

static void add_transistor(Context *ctx, Circuit *result, const Circuit *circuit,
                           const Element *device, const SmallSignal *model) {
    const Node *pins = device->pins;
    Node nodes[TERMINAL_COUNT] = {pins[PIN_BASE], pins[PIN_BASE],
                                  pins[model->reversed ? PIN_EMITTER : PIN_COLLECTOR],
                                  pins[model->reversed ? PIN_COLLECTOR : PIN_EMITTER]};
    if (model->has[PART_BASE_RESISTANCE])
        nodes[BASE] = circuit_fresh_node(ctx, result, name_of_part(ctx, "b", device->name));
    StringList names = {0};
    for (size_t p = 0; p < PART_COUNT; p++) {
        if (!model->has[p]) continue;
        Element part = {.name =
                            free_name(ctx, circuit, device, hybrid_pi_name(ctx, device, (Part)p)),
                        .kind = PARTS[p].kind,
                        .value = model->values[p]};
        for (unsigned k = 0; k < element_type(part.kind)->pin_count; k++)
            part.pins[k] = nodes[PARTS[p].pins[k]];
        circuit_add(ctx, result, part);
        LIST_PUSH(ctx, names, part.name);
    }
    step(ctx, NULL, "Replace %s by %s", device->name,
         names.count > 0 ? string_enumerate(ctx, names, "and") : "nothing");
}

static void follow_renamed_control(Context *ctx, const Circuit *circuit, Element *elements,
                                   size_t index) {
    Element *element = &elements[index];
    if (element->kind == ELEMENT_CCVS || element->kind == ELEMENT_CCCS)
        element->links = &elements[circuit_linked(ctx, circuit, element, 0)].name;
}

const Circuit *hybrid_pi_apply(Context *ctx, const Circuit *circuit, const SmallSignal *models) {
    size_t count = circuit->elements.count;
    Element *elements = COPY_ARRAY(ctx, Element, circuit->elements.items, count);
    for (size_t i = 0; i < count; i++)
        if (elements[i].kind == ELEMENT_DIODE)
            elements[i] = linear_diode(ctx, circuit, &circuit->elements.items[i], &models[i]);
    Circuit *linear = circuit_outline(ctx, circuit);
    IndexList gaps = {0};
    for (size_t i = 0; i < count; i++) {
        follow_renamed_control(ctx, circuit, elements, i);
        if (circuit->elements.items[i].kind == ELEMENT_DIODE &&
            !models[i].has[PART_OUTPUT_RESISTANCE])
            LIST_PUSH(ctx, gaps, linear->elements.count);
        if (element_is_transistor(&elements[i]))
            add_transistor(ctx, linear, circuit, &elements[i], &models[i]);
        else
            circuit_add(ctx, linear, elements[i]);
    }
    Draft draft = draft_new(ctx, linear);
    for (size_t i = 0; i < gaps.count; i++) draft.fates[gaps.items[i]] = FATE_OPENED;
    return draft_finish(ctx, &draft);
}

static bool is_unknown_ro(Context *ctx, const Circuit *circuit, const Element *element) {
    static const char prefix[] = "R_o_";
    if (element->value || element->kind != ELEMENT_RESISTOR) return false;
    const char *dot = strrchr(element->name, '.'), *own = dot ? dot + 1 : element->name;
    if (strncmp(own, prefix, strlen(prefix)) != 0) return false;
    const Element *gm =
        circuit_find_element(circuit, string_printf(ctx, "%.*sG_%s", (int)(own - element->name),
                                                    element->name, own + strlen(prefix)));
    return gm && gm->value && !gm->value->has_symbol;
}

static bool is_named_in(const Binding *binding, const char *name) {
    for (size_t i = 0; i < binding->keep.count; i++)
        if (string_equal_caseless(binding->keep.items[i], name)) return true;
    for (size_t i = 0; i < binding->set.count; i++)
        if (string_equal_caseless(binding->set.items[i].name, name)) return true;
    return false;
}

const Circuit *hybrid_pi_without_unknown_ro(Context *ctx, const Circuit *circuit,
                                            const Binding *binding) {
    IndexList unknown = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (is_unknown_ro(ctx, circuit, element) && !is_named_in(binding, element->name))
            LIST_PUSH(ctx, unknown, i);
    }
    if (unknown.count == 0) return circuit;
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    const Walk written = expr_walk(ctx, formulas.items, formulas.count);
    const size_t *link_counts = circuit_link_counts(ctx, circuit);
    Draft draft = draft_new(ctx, circuit);
    StringList names = {0};
    for (size_t k = 0; k < unknown.count; k++) {
        const size_t i = unknown.items[k];
        const char *name = circuit->elements.items[i].name;
        if (link_counts[i] || walk_index(&written, element_symbol(ctx, name)) != NOT_FOUND)
            continue;
        draft.fates[i] = FATE_OPENED;
        LIST_PUSH(ctx, names, name);
    }
    if (names.count == 0) return circuit;
    note(ctx, "without a value, %s is taken as infinite; --keep keeps the symbol",
         string_enumerate(ctx, names, "or"));
    return draft_finish(ctx, &draft);
}
