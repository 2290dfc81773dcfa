/* The wye-delta transformation. With arms Y0, Y1, Y2 as admittances and sides Z0, Z1, Z2 as
 * impedances, side k lying opposite the corner of arm k, the two directions are one formula:
 *
 *     admittance of side 0 = Y1 Y2 / (Y0 + Y1 + Y2)     impedance of arm 0 = Z1 Z2 / (Z0 + Z1 + Z2)
 *
 * So three sides of 3 ohms become three arms of 1 ohm. */
#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/immittance.h"
#include "circuit/edit/naming.h"
#include "circuit/edit/relation.h"

static const char *triad_names(Context *ctx, const Triad *triad) {
    return string_printf(ctx, "%s, %s and %s", triad->elements[0]->name, triad->elements[1]->name,
                         triad->elements[2]->name);
}

static void require_replaceable(Context *ctx, const Circuit *circuit, const Triad *triad) {
    const size_t *link_counts = circuit_link_counts(ctx, circuit);
    for (size_t k = 0; k < 3; k++) {
        const Element *element = triad->elements[k];
        const Expr *ic = element_setting(element, SETTING_IC);
        const char *obstacle = NULL;
        if (!element_is_passive(element))
            obstacle = "is not an R, L, C, Z or Y";
        else if (link_counts[circuit_index_of(circuit, element)] > 0)
            obstacle = "is coupled, or controls a source";
        else if (ic && (!expr_is(ic, 0) || circuit_starts_charged(ctx, circuit)))
            obstacle = "has an initial condition";
        else if (element->value && expr_is_zero(ctx, element->value))
            obstacle = "has the value 0";
        if (obstacle)
            fail(ctx, ERROR_INPUT, "cannot transform %s: %s %s", triad_names(ctx, triad),
                 element->name, obstacle);
    }
}

/* The impedances of the three new elements. */
static void transform(Context *ctx, const Triad *triad, bool to_delta, const Expr **impedances) {
    const Expr *x[3];
    for (size_t k = 0; k < 3; k++) {
        const Element *element = triad->elements[k];
        x[k] = impedance_of_value(ctx, element->kind, element_value_or_name(ctx, element));
        if (to_delta) x[k] = expr_invert(ctx, x[k]);
    }
    const Expr *total = expr_sum(ctx, x, 3);
    if (expr_is_zero(ctx, total))
        fail(ctx, ERROR_UNSOLVABLE, "%s have no equivalent %s, since their %s add up to 0",
             triad_names(ctx, triad), to_delta ? "delta" : "wye",
             to_delta ? "admittances" : "impedances");
    for (size_t k = 0; k < 3; k++) {
        const Expr *y = expr_divide(ctx, expr_multiply(ctx, x[(k + 1) % 3], x[(k + 2) % 3]), total);
        impedances[k] = to_delta ? expr_invert(ctx, y) : y;
    }
}

static const Circuit *replace(Context *ctx, const Circuit *circuit, Triad triad, bool to_delta) {
    require_replaceable(ctx, circuit, &triad);
    const Expr *impedances[3];
    transform(ctx, &triad, to_delta, impedances);
    ElementKind kind = triad.elements[0]->kind;
    if (triad.elements[1]->kind != kind || triad.elements[2]->kind != kind)
        kind = ELEMENT_IMPEDANCE;
    Circuit *result = circuit_outline(ctx, circuit);
    if (!to_delta)
        triad.centre = circuit_fresh_node(
            ctx, result, string_printf(ctx, "%zu", circuit_next_node_number(circuit)));
    step(ctx, NULL, "Turn the %s %s into a %s", to_delta ? "wye" : "delta",
         triad_names(ctx, &triad), to_delta ? "delta" : "wye");
    Namer namer = namer_new(ctx, circuit);
    Element *elements = draft_new(ctx, circuit).elements;
    for (size_t k = 0; k < 3; k++) {
        Element made = {.name = namer_equivalent(ctx, &namer, kind), .kind = kind};
        made.pins[0] = triad.corners[to_delta ? (k == 0 ? 1 : 0) : k];
        made.pins[1] = to_delta ? triad.corners[k == 2 ? 1 : 2] : triad.centre;
        made.value = expr_factor(ctx, value_of_impedance(ctx, kind, impedances[k]));
        step(ctx, made.value, "Between nodes %s and %s, %s is", result->nodes.items[made.pins[0]],
             result->nodes.items[made.pins[1]], made.name);
        elements[circuit_index_of(circuit, triad.elements[k])] = made;
    }
    for (size_t i = 0; i < circuit->elements.count; i++) circuit_add(ctx, result, elements[i]);
    return result;
}

const Circuit *triad_to_wye(Context *ctx, const Circuit *circuit, Triad triad) {
    if (!triad_is_delta(&triad))
        fail(ctx, ERROR_INPUT, "%s do not form a delta%s", triad_names(ctx, &triad),
             triad_is_wye(circuit, &triad) ? " but a wye, which 'delta' transforms" : "");
    return replace(ctx, circuit, triad, false);
}

const Circuit *triad_to_delta(Context *ctx, const Circuit *circuit, Triad triad) {
    if (!triad_is_wye(circuit, &triad))
        fail(ctx, ERROR_INPUT, "%s do not form a wye%s", triad_names(ctx, &triad),
             triad_is_delta(&triad) ? " but a delta, which 'wye' transforms"
                                    : ": they must meet at a node that nothing else joins");
    if (triad.centre == GROUND || circuit_pin_counts(ctx, circuit)[triad.centre] > 3)
        fail(ctx, ERROR_INPUT, "cannot transform %s: their centre, node %s, is %s",
             triad_names(ctx, &triad), circuit->nodes.items[triad.centre],
             triad.centre == GROUND ? "ground" : "a control node");
    return replace(ctx, circuit, triad, true);
}
