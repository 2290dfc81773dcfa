/* An impedance is the voltage that a test current of 1 raises. Declared in transfer.h. */
#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "mna/equations.h"
#include "mna/transfer.h"

/* The sets of nodes that anything but an independent current source ties together. */
static Partition linked_parts(Context *ctx, const Circuit *circuit) {
    const Partition parts = partition_new(ctx, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        const unsigned pin_count = element_type(e->kind)->pin_count;
        if (pin_count == 0 || e->kind == ELEMENT_CURRENT_SOURCE) continue;
        partition_join(parts, e->pins[0], e->pins[1]);
        if (pin_count > 2) partition_join(parts, e->pins[2], pin_count == 4 ? e->pins[3] : GROUND);
    }
    return parts;
}

/* Nothing can tell how high a part without ground floats, so one of its nodes may be grounded. */
static const Circuit *grounded(Context *ctx, const Circuit *circuit, Node a, Node b) {
    const Partition parts = linked_parts(ctx, circuit);
    if (partition_find(parts, a) != partition_find(parts, b))
        fail(ctx, ERROR_UNSOLVABLE,
             "the impedance is infinite: with the sources off, nothing joins nodes %s and %s%s",
             circuit->nodes.items[a], circuit->nodes.items[b],
             circuit_pin_counts(ctx, circuit)[GROUND] ? "" : " (the circuit has no ground)");
    if (partition_find(parts, b) == GROUND) return circuit;
    const Element wire = {.name = "W_ground", .kind = ELEMENT_WIRE, .pins = {b, GROUND}};
    return circuit_with_element(ctx, circuit, wire);
}

static Answer read_voltage(Context *ctx, const Mna *mna, Vector drive, Node a, Node b, Wish wish) {
    const Probe probe = probe_between(ctx, mna->circuit, a, b);
    step(ctx, NULL, "Turn the sources off, and send a current of 1 into node %s and out of node %s",
         mna->circuit->nodes.items[a], mna->circuit->nodes.items[b]);
    mna_record_equations(ctx, mna, drive);
    step(ctx, NULL, "Solve for %s, which is the impedance", probe.label);
    const Question question = {.drive = drive, .output = mna_probe(ctx, mna, probe)};
    return mna_solve(ctx, mna, &question, 1, wish)[0];
}

Answer impedance_between(Context *ctx, const Circuit *circuit, Node a, Node b, Wish wish) {
    const Mna *mna = mna_build(ctx, grounded(ctx, circuit, a, b), NULL, 0);
    Vector drive = {0};
    mna_drive_current(ctx, mna, &drive, a, b, expr_integer(ctx, 1));
    return read_voltage(ctx, mna, drive, a, b, wish);
}

static void require_removable(Context *ctx, const Circuit *circuit, const Element *element) {
    if (!element_type(element->kind)->two_terminal)
        fail(ctx, ERROR_INPUT, "the %s %s does not have two terminals; name two nodes instead",
             element_type(element->kind)->noun, element->name);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *k = &circuit->elements.items[i];
        for (size_t link = 0; k->kind == ELEMENT_COUPLING && link < k->link_count; link++)
            if (string_equal_caseless(k->links[link], element->name))
                fail(ctx, ERROR_INPUT, "%s cannot be taken out, since %s couples it", element->name,
                     k->name);
    }
}

/* The test source takes the element's place and name, so whatever its current controls follows. */
Answer impedance_seen_by(Context *ctx, const Circuit *circuit, size_t element, Wish wish) {
    const Element old = circuit->elements.items[element];
    require_removable(ctx, circuit, &old);
    const Node a = old.pins[0], b = old.pins[1];
    Circuit *tested = circuit_revise(ctx, circuit);
    tested->elements.items[element] = (Element){.name = old.name,
                                                .kind = ELEMENT_CURRENT_SOURCE,
                                                .pins = {a, b},
                                                .value = expr_integer(ctx, -1),
                                                .origin = old.origin};
    const Mna *mna = mna_build(ctx, grounded(ctx, tested, a, b), NULL, 0);
    Vector drive = {0};
    mna_drive_source(ctx, mna, &drive, element, expr_integer(ctx, -1));
    return read_voltage(ctx, mna, drive, a, b, wish);
}
