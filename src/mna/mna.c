/* Numbering the unknowns, and the vectors that drive and read the system. See stamps.c for A. */
#include "mna/mna.h"

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "mna/stamps.h"

bool mna_is_zero(Context *ctx, const Expr *value) {
    return value->count == 0 ? expr_is(value, 0) : expr_is_zero(ctx, value);
}

/* How many currents an element brings, whether or not anyone asks for them. */
static uint32_t own_currents(Context *ctx, const Element *element) {
    switch (element->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE: return mna_is_zero(ctx, element->value);
    case ELEMENT_INDUCTOR:
    case ELEMENT_WIRE:
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_VCVS:
    case ELEMENT_CCVS:
    case ELEMENT_OPAMP:
    case ELEMENT_TRANSFORMER: return 1;
    case ELEMENT_LINE: return 2;
    case ELEMENT_DIODE:
    case ELEMENT_BJT:
    case ELEMENT_MOSFET:
        fail(ctx, ERROR_INPUT, "%sthe %s %s is not linear; replace it by its model with hybrid-pi",
             origin_prefix(ctx, element->origin), element_type(element->kind)->noun, element->name);
    default: return 0;
    }
}

static bool has_supply(const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        if (element_is_source(e) && e->mode == SOURCE_DC && e->value && !expr_is(e->value, 0))
            return true;
    }
    return false;
}

/* Whether the element's law may get a term on the right-hand side. A DC source that has always been
 * on leaves one in whatever stores charge. */
static bool may_be_driven(Context *ctx, const Element *element, bool supplied) {
    if (element->kind == ELEMENT_CURRENT_SOURCE || element_setting(element, SETTING_IC))
        return true;
    return supplied && (element->kind == ELEMENT_CAPACITOR ||
                        (element->value && expr_contains(ctx, element->value, expr_s(ctx))));
}

/* Marks the elements whose current must be an unknown for another's sake. */
static const bool *wanted_currents(Context *ctx, const Circuit *circuit, const Probe *probes,
                                   size_t count) {
    bool *wanted = NEW_ARRAY(ctx, bool, circuit->elements.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element->kind == ELEMENT_CCVS || element->kind == ELEMENT_CCCS)
            wanted[circuit_index_of(circuit, circuit_find_element(circuit, element->links[0]))] =
                true;
    }
    const bool supplied = has_supply(circuit);
    for (size_t i = 0; i < count; i++)
        if (probes[i].kind == PROBE_CURRENT)
            wanted[probes[i].element] |=
                may_be_driven(ctx, &circuit->elements.items[probes[i].element], supplied);
    return wanted;
}

const Mna *mna_build(Context *ctx, const Circuit *circuit, const Probe *probes, size_t count) {
    circuit_check_links(ctx, circuit);
    const IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    const IndexList elements = circuit_sorted_elements(ctx, circuit);
    const bool *wanted = wanted_currents(ctx, circuit, probes, count);
    uint32_t *of_node = NEW_ARRAY(ctx, uint32_t, circuit->nodes.count);
    uint32_t *of_branch = NEW_ARRAY(ctx, uint32_t, circuit->elements.count);
    IndexList subjects = {0};
    LIST_PUSH(ctx, subjects, GROUND);
    for (size_t i = 0; i < nodes.count; i++) {
        of_node[nodes.items[i]] = (uint32_t)subjects.count;
        LIST_PUSH(ctx, subjects, nodes.items[i]);
    }
    for (size_t i = 0; i < elements.count; i++) {
        const size_t index = elements.items[i];
        uint32_t currents = own_currents(ctx, &circuit->elements.items[index]);
        if (currents == 0) currents = wanted[index];
        if (currents) of_branch[index] = (uint32_t)subjects.count;
        while (currents-- > 0) LIST_PUSH(ctx, subjects, index);
    }
    Mna *mna = NEW(ctx, Mna);
    *mna = (Mna){circuit,       {.order = subjects.count - 1}, nodes.count, of_node, of_branch,
                 subjects.items};
    stamp_elements(ctx, mna, elements);
    return mna;
}

const char *mna_unknown_name(Context *ctx, const Mna *mna, size_t unknown) {
    const size_t subject = mna->subject[unknown];
    if (unknown <= mna->node_count)
        return string_printf(ctx, "v(%s)", mna->circuit->nodes.items[subject]);
    const bool second = mna->of_branch[subject] != unknown;
    return string_printf(ctx, "i%s(%s)", second ? "2" : "",
                         mna->circuit->elements.items[subject].name);
}

static void vector_add(Context *ctx, Vector *vector, Edge edge, const Expr *weight) {
    if (edge.plus != edge.minus && !expr_is(weight, 0))
        LIST_PUSH(ctx, *vector, (Component){edge, weight});
}

void mna_drive_current(Context *ctx, const Mna *mna, Vector *z, Node into, Node from,
                       const Expr *level) {
    vector_add(ctx, z, mna_edge(mna, into, from), level);
}

/* Adds a term to the right of an element's law: "v = ..." or "i = ...". */
static void drive_element(Context *ctx, const Mna *mna, Vector *z, size_t index, const Expr *term) {
    const Node *pins = mna->circuit->elements.items[index].pins;
    if (mna->of_branch[index])
        vector_add(ctx, z, mna_branch(mna, index), term);
    else
        mna_drive_current(ctx, mna, z, pins[1], pins[0], term);
}

void mna_drive_source(Context *ctx, const Mna *mna, Vector *z, size_t source, const Expr *level) {
    drive_element(ctx, mna, z, source, level);
}

static void drive_stored(Context *ctx, const Mna *mna, Vector *z, const Element *element,
                         const Expr *size, const Expr *start) {
    if (start)
        drive_element(ctx, mna, z, circuit_index_of(mna->circuit, element),
                      expr_negate(ctx, expr_multiply(ctx, size, start)));
}

/* i = s*C*v - C*v(0), and v = s*L*i - L*i(0) with a like pair of terms for each coupling. */
void mna_drive_initial_conditions(Context *ctx, const Mna *mna, Vector *z) {
    const Circuit *circuit = mna->circuit;
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0; i < order.count; i++) {
        const Element *e = &circuit->elements.items[order.items[i]];
        drive_stored(ctx, mna, z, e, e->value, element_setting(e, SETTING_IC));
        for (size_t a = 0; e->kind == ELEMENT_COUPLING && a < e->link_count; a++)
            for (size_t b = 0; b < e->link_count; b++) {
                const Element *here = circuit_find_element(circuit, e->links[a]);
                const Element *there = circuit_find_element(circuit, e->links[b]);
                if (a != b)
                    drive_stored(ctx, mna, z, here, mutual_inductance(ctx, e, here, there),
                                 element_setting(there, SETTING_IC));
            }
    }
}

Vector mna_probe(Context *ctx, const Mna *mna, Probe probe) {
    Component reading = {{0, 0}, expr_integer(ctx, 1)};
    if (probe.kind == PROBE_VOLTAGE)
        reading.edge = mna_edge(mna, probe.plus, probe.minus);
    else if (mna->of_branch[probe.element])
        reading.edge = mna_branch(mna, probe.element);
    else
        reading = element_current(ctx, mna, &mna->circuit->elements.items[probe.element]);
    Vector vector = {0};
    vector_add(ctx, &vector, reading.edge, reading.weight);
    return vector;
}
