/* Seen from two terminals, a linear circuit is one linear relation between the voltage v across the
 * load and the current i through it:
 *
 *     v = Vth - Zth i        or        i = Ino - v / Zno.
 *
 * To find the first, the load is replaced by a current source. With that at 0 the voltage is Vth;
 * with it at -1 and all other sources off, the voltage is Zth. For the second it is replaced by a
 * voltage source, and the current is read. Both questions share one matrix, which is singular just
 * when that equivalent does not exist. The test source takes the load's name, so that a source
 * which the load's current controls still works. */
#include "mna/equivalent/equivalent.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"
#include "circuit/model/steady.h"
#include "mna/analyze.h"
#include "mna/diagnose.h"
#include "mna/transfer.h"
#include "mna/transient.h"

static const struct {
    const char *name, *command, *source, *impedance;
    ElementKind source_kind, test_kind;
} KINDS[] = {
    {"Thevenin", "thevenin", "Vth", "Zth", ELEMENT_VOLTAGE_SOURCE, ELEMENT_CURRENT_SOURCE},
    {"Norton", "norton", "Ino", "Zno", ELEMENT_CURRENT_SOURCE, ELEMENT_VOLTAGE_SOURCE},
};

typedef struct {
    const Circuit *circuit; /* it holds a load, real or not, at `index` */
    size_t index;
    bool loaded;
    EquivalentKind kind;
} Port;

typedef struct {
    const Expr *level;      /* Vth or Ino */
    const Expr *immittance; /* Zth or 1/Zno */
    SourceMode mode;
} Relation;

static const Element *load_of(Port port) {
    return &port.circuit->elements.items[port.index];
}

static Probe reading_at(Context *ctx, const Circuit *circuit, Port port, EquivalentKind kind) {
    return kind == EQUIVALENT_THEVENIN ? probe_across(ctx, circuit, port.index)
                                       : probe_through(ctx, circuit, port.index);
}

static const Mna *with_test_source(Context *ctx, Port port, EquivalentKind kind) {
    Circuit *tested = circuit_revise(ctx, circuit_bind_values(ctx, port.circuit));
    const Element *load = load_of(port);
    tested->elements.items[port.index] = (Element){.name = load->name,
                                                   .kind = KINDS[kind].test_kind,
                                                   .pins = {load->pins[0], load->pins[1]},
                                                   .mode = SOURCE_DC,
                                                   .value = expr_integer(ctx, 0)};
    Probe reading = reading_at(ctx, tested, port, kind);
    return mna_build(ctx, tested, &reading, 1);
}

static _Noreturn void explain_absence(Context *ctx, Port port, const Mna *mna) {
    EquivalentKind other =
        port.kind == EQUIVALENT_THEVENIN ? EQUIVALENT_NORTON : EQUIVALENT_THEVENIN;
    if (linear_singularity(ctx, &with_test_source(ctx, port, other)->system).deficiency > 0)
        mna_explain(ctx, mna);
    fail(ctx, ERROR_UNSOLVABLE,
         "there is no %s equivalent, since the circuit acts there as an ideal %s, with %s "
         "impedance; it has a %s equivalent, which '%s' gives",
         KINDS[port.kind].name, element_type(KINDS[other].source_kind)->noun,
         other == EQUIVALENT_NORTON ? "infinite" : "zero", KINDS[other].name, KINDS[other].command);
}

/* Constant sources are added up as `analyze` does, whatever they are marked as. */
static SourceMode constant_mode(Context *ctx, Port port) {
    bool ac = false, dc = false, unmarked = false;
    for (size_t i = 0; i < port.circuit->elements.count; i++) {
        const Element *source = &port.circuit->elements.items[i];
        if (!element_is_source(source) || i == port.index) continue;
        if (source->mode == SOURCE_UNMARKED && !source->value) {
            unmarked = true;
            continue;
        }
        ac |= source_varies(ctx, source);
        dc |= !expr_is(source_dc_level(ctx, source), 0);
    }
    if (unmarked) note_counts_as_dc(ctx, KINDS[port.kind].source);
    if (ac && dc)
        note(ctx,
             "%s is what 'analyze' would find with these DC and AC sources; 'dc-eq' or 'ac-eq' "
             "first gives one part alone",
             KINDS[port.kind].source);
    return (ac && dc) || unmarked ? SOURCE_UNMARKED : ac ? SOURCE_AC : SOURCE_DC;
}

static bool has_dc_source(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *source = &circuit->elements.items[i];
        if (source->mode == SOURCE_DC && !expr_is(source_dc_level(ctx, source), 0)) return true;
    }
    return false;
}

static Relation solve_port(Context *ctx, Port port, const Mna *mna, bool in_time) {
    Question *questions = NEW_ARRAY(ctx, Question, 2);
    questions[0].output = mna_probe(ctx, mna, reading_at(ctx, mna->circuit, port, port.kind));
    questions[1].output = questions[0].output;
    questions[0].drive = in_time ? transient_drive(ctx, mna, true) : analysis_drive(ctx, mna);
    mna_drive_source(ctx, mna, &questions[1].drive, port.index, expr_integer(ctx, -1));
    const Answer *answers = mna_solve(ctx, mna, questions, 2, (Wish){FORM_FACTORED, false});
    return (Relation){expr_divide(ctx, answers[0].ratio.numerator, answers[0].ratio.denominator),
                      expr_divide(ctx, answers[1].ratio.numerator, answers[1].ratio.denominator),
                      SOURCE_UNMARKED};
}

/* The state before t = 0 would depend on the load, so with signals everything starts at t = 0. */
static Relation relation_of(Context *ctx, Port port) {
    const Mna *mna = with_test_source(ctx, port, port.kind);
    if (linear_singularity(ctx, &mna->system).deficiency > 0) explain_absence(ctx, port, mna);
    const char *name = KINDS[port.kind].source;
    if (!analysis_is_transient(ctx, mna->circuit)) {
        Relation relation = solve_port(ctx, port, mna, false);
        bool filtered = expr_contains(ctx, relation.level, expr_s(ctx));
        if (!filtered || !analysis_is_transient(ctx, port.circuit)) {
            relation.mode = constant_mode(ctx, port);
            if (filtered)
                note(ctx,
                     "%s is the sources' level times a transfer function: it holds at s = 0 "
                     "and for phasors, and is not a signal in time",
                     name);
            return relation;
        }
    }
    note(ctx, "%s is a Laplace transform%s", name,
         has_dc_source(ctx, mna->circuit) ? ", with the DC sources switched on at t = 0" : "");
    Relation relation = solve_port(ctx, port, mna, true);
    if (!expr_is(relation.level, 0) && !expr_contains(ctx, relation.level, expr_s(ctx)))
        relation.level = expr_multiply(ctx, relation.level, expr_delta(ctx, expr_t(ctx), 0));
    return relation;
}

static void write_steps(Context *ctx, Port port, Relation relation) {
    const Element *load = load_of(port);
    const char *const *nodes = port.circuit->nodes.items;
    bool thevenin = port.kind == EQUIVALENT_THEVENIN;
    if (port.loaded) step(ctx, NULL, "Take out the load %s", load->name);
    step(ctx, relation.level,
         thevenin ? "The open-circuit voltage of node %s against node %s"
                  : "The short-circuit current from node %s to node %s",
         nodes[load->pins[0]], nodes[load->pins[1]]);
    step(ctx, relation.immittance, "With the independent sources off, %s",
         thevenin ? "a test current of 1 gives the impedance"
                  : "a test voltage of 1 gives the admittance");
}

/* The names of the old elements are free again, unless a value uses them. */
static Namer namer_for(Context *ctx, Port port, Relation relation) {
    Element user = *load_of(port);
    Circuit *sketch = circuit_new(ctx);
    circuit_add(ctx, sketch, user);
    LIST_PUSH(ctx, sketch->parameters, (Parameter){expr_s(ctx), relation.level});
    LIST_PUSH(ctx, sketch->parameters, (Parameter){expr_s(ctx), relation.immittance});
    return namer_new(ctx, sketch);
}

static const Circuit *netlist_of(Context *ctx, Port port, Relation relation) {
    Element load = *load_of(port);
    const char *const *nodes = port.circuit->nodes.items;
    if (load.pins[0] != GROUND && load.pins[1] != GROUND) {
        note(ctx, "node %s is the ground of the equivalent", nodes[load.pins[1]]);
        load.pins[1] = GROUND;
    }
    Circuit *result = circuit_outline(ctx, port.circuit);
    Namer namer = namer_for(ctx, port, relation);
    Node a = load.pins[0], b = load.pins[1];
    bool thevenin = port.kind == EQUIVALENT_THEVENIN, ideal = expr_is(relation.immittance, 0);
    Node inner = thevenin && !ideal ? circuit_fresh_node(ctx, result, "th") : a;
    circuit_add(ctx, result,
                (Element){.name = namer_claim(ctx, &namer, KINDS[port.kind].source),
                          .kind = KINDS[port.kind].source_kind,
                          .pins = {thevenin ? inner : b, thevenin ? b : a},
                          .mode = relation.mode,
                          .value = relation.level});
    if (ideal)
        note(ctx, "%s is %s, and is left out", KINDS[port.kind].impedance,
             thevenin ? "0" : "infinite");
    else
        circuit_add(ctx, result,
                    (Element){.name = namer_claim(ctx, &namer, KINDS[port.kind].impedance),
                              .kind = ELEMENT_IMPEDANCE,
                              .pins = {inner, thevenin ? a : b},
                              .value = thevenin ? relation.immittance
                                                : expr_invert(ctx, relation.immittance)});
    if (port.loaded) circuit_add(ctx, result, load);
    return result;
}

static const Circuit *equivalent_at(Context *ctx, Port port) {
    const Element *load = load_of(port);
    if (load->pins[0] == load->pins[1])
        fail(ctx, ERROR_INPUT, "an equivalent needs two terminals, but both are node %s",
             port.circuit->nodes.items[load->pins[0]]);
    Relation relation = relation_of(ctx, port);
    write_steps(ctx, port, relation);
    return netlist_of(ctx, port, relation);
}

const Circuit *equivalent_for_load(Context *ctx, const Circuit *circuit, EquivalentKind kind,
                                   const Element *load) {
    const ElementType *type = element_type(load->kind);
    size_t index = circuit_index_of(circuit, load);
    if (type->pin_count != 2 || load->link_count > 0)
        fail(ctx, ERROR_INPUT,
             "the %s %s cannot be a load: it depends on more than its two terminals", type->noun,
             load->name);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *coupling = &circuit->elements.items[i];
        for (size_t k = 0; coupling->kind == ELEMENT_COUPLING && k < coupling->link_count; k++)
            if (circuit_linked(ctx, circuit, coupling, k) == index)
                fail(ctx, ERROR_INPUT, "%s cannot be a load: %s couples it to the rest", load->name,
                     coupling->name);
    }
    return equivalent_at(ctx, (Port){circuit, index, true, kind});
}

const Circuit *equivalent_between(Context *ctx, const Circuit *circuit, EquivalentKind kind, Node a,
                                  Node b) {
    Element test = {.name = "W_test", .kind = ELEMENT_WIRE, .pins = {a, b}};
    const Circuit *tested = circuit_with_element(ctx, circuit, test);
    return equivalent_at(ctx, (Port){tested, circuit->elements.count, false, kind});
}
