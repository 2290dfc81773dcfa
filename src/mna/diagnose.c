/* The solver says which unknowns are left free and which equations depend on each other. Here the
 * usual causes are looked for among just those, so that what is named is truly at fault. */
#include "mna/diagnose.h"

#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "cas/linear/solve.h"
#include "mna/stamps.h"

typedef struct {
    const Mna *mna;
    const Circuit *circuit;
    IndexList elements; /* in the order of names */
    Singularity singularity;
} Case;

static bool is_suspect(const Case *c, size_t unknown) {
    return unknown && (c->singularity.free_column[unknown] || c->singularity.tied_row[unknown]);
}

static const Element *element_at(const Case *c, size_t place) {
    return &c->circuit->elements.items[c->elements.items[place]];
}

static const char *plural(size_t count, const char *one, const char *many) {
    return count == 1 ? one : many;
}

static const char *listed(Context *ctx, StringList names) {
    return string_enumerate(ctx, names, "and");
}

static void check_ground(Context *ctx, const Case *c) {
    for (size_t i = 0; i < c->elements.count; i++)
        if (element_at(c, i)->kind == ELEMENT_OPAMP) return;
    if (circuit_pin_counts(ctx, c->circuit)[GROUND] == 0)
        fail(ctx, ERROR_UNSOLVABLE, "the circuit has no ground; call one of its nodes 0 or gnd");
}

typedef struct {
    Node a, b;
} Terminals;

static Terminals output_of(const Element *e) {
    return e->kind == ELEMENT_OPAMP ? (Terminals){e->pins[2], GROUND}
                                    : (Terminals){e->pins[0], e->pins[1]};
}

/* Whether the element sets the voltage across it, whatever its current. */
static bool sets_voltage(Context *ctx, const Element *e) {
    switch (e->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE:
    case ELEMENT_INDUCTOR: return mna_is_zero(ctx, e->value);
    case ELEMENT_WIRE:
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_VCVS:
    case ELEMENT_CCVS:
    case ELEMENT_OPAMP: return true;
    default: return false;
    }
}

/* The edges form a forest and one edge more. Stripping leaves until none is left leaves the loop.
 * Each node keeps the exclusive-or of its edges' places, which for a leaf is its one edge. */
static StringList loop_among(Context *ctx, const Case *c, IndexList edges) {
    size_t *degree = NEW_ARRAY(ctx, size_t, c->circuit->nodes.count);
    size_t *mixed = NEW_ARRAY(ctx, size_t, c->circuit->nodes.count);
    bool *stripped = NEW_ARRAY(ctx, bool, edges.count);
    for (size_t i = 0; i < edges.count; i++) {
        const Terminals ends = output_of(element_at(c, edges.items[i]));
        degree[ends.a]++, degree[ends.b]++;
        mixed[ends.a] ^= i, mixed[ends.b] ^= i;
    }
    for (Node start = 0; start < c->circuit->nodes.count; start++)
        for (Node leaf = start; degree[leaf] == 1;) {
            const size_t i = mixed[leaf];
            const Terminals ends = output_of(element_at(c, edges.items[i]));
            stripped[i] = true;
            degree[leaf] = 0;
            leaf = ends.a == leaf ? ends.b : ends.a;
            degree[leaf]--;
            mixed[leaf] ^= i;
        }
    StringList names = {0};
    for (size_t i = 0; i < edges.count; i++)
        if (!stripped[i]) LIST_PUSH(ctx, names, element_at(c, edges.items[i])->name);
    return names;
}

static void check_loops(Context *ctx, const Case *c) {
    const Partition joined = partition_new(ctx, c->circuit->nodes.count);
    IndexList edges = {0};
    for (size_t i = 0; i < c->elements.count; i++) {
        const Element *e = element_at(c, i);
        if (!is_suspect(c, c->mna->of_branch[c->elements.items[i]]) || !sets_voltage(ctx, e))
            continue;
        const Terminals ends = output_of(e);
        LIST_PUSH(ctx, edges, i);
        if (partition_join(joined, ends.a, ends.b)) continue;
        if (ends.a == ends.b)
            fail(ctx, ERROR_UNSOLVABLE, "%sthe %s %s is shorted: it has both ends on node %s",
                 origin_prefix(ctx, e->origin), element_type(e->kind)->noun, e->name,
                 c->circuit->nodes.items[ends.a]);
        fail(ctx, ERROR_UNSOLVABLE,
             "%s%s form a loop of voltage sources or shorts, so the current round it is not "
             "determined; take one out, or put a resistor in the loop",
             origin_prefix(ctx, e->origin), listed(ctx, loop_among(ctx, c, edges)));
    }
}

static bool is_current_source(const Element *e) {
    const Node *p = e->pins;
    if (e->kind == ELEMENT_VCCS) /* one that reads its own voltage is a conductance */
        return !((p[0] == p[2] && p[1] == p[3]) || (p[0] == p[3] && p[1] == p[2]));
    return e->kind == ELEMENT_CURRENT_SOURCE || e->kind == ELEMENT_CCCS;
}

static Partition conducting_parts(Context *ctx, const Circuit *circuit) {
    const Partition parts = partition_new(ctx, circuit->nodes.count);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        const bool admits = e->kind == ELEMENT_CAPACITOR || e->kind == ELEMENT_ADMITTANCE;
        if (e->kind == ELEMENT_COUPLING || is_current_source(e)) continue;
        if (admits && mna_is_zero(ctx, e->value)) continue;
        partition_join(parts, output_of(e).a, output_of(e).b);
        if (e->kind == ELEMENT_TRANSFORMER || e->kind == ELEMENT_LINE)
            partition_join(parts, e->pins[2], e->pins[3]);
    }
    return parts;
}

static _Noreturn void explain_island(Context *ctx, const Case *c, Partition parts, size_t island) {
    StringList nodes = {0}, sources = {0}, touching = {0};
    for (size_t k = 1; k <= c->mna->node_count; k++)
        if (partition_find(parts, c->mna->subject[k]) == island)
            LIST_PUSH(ctx, nodes, c->circuit->nodes.items[c->mna->subject[k]]);
    Origin origin = {0};
    for (size_t i = 0; i < c->elements.count; i++) {
        const Element *e = element_at(c, i);
        bool inside[MAX_PINS] = {0}, meets = false;
        for (size_t k = 0; k < element_type(e->kind)->pin_count; k++)
            meets |= inside[k] = partition_find(parts, e->pins[k]) == island;
        if (is_current_source(e) && inside[0] != inside[1]) LIST_PUSH(ctx, sources, e->name);
        if (meets) LIST_PUSH(ctx, touching, e->name);
        if (meets && !origin.file) origin = e->origin;
    }
    const char *where =
        string_printf(ctx, "%s %s", plural(nodes.count, "node", "nodes"), listed(ctx, nodes));
    if (sources.count)
        fail(
            ctx, ERROR_UNSOLVABLE,
            "%sonly the current %s %s %s %s to the rest of the circuit (a cut of current sources), "
            "so the voltage there is not determined; give the current another path",
            origin_prefix(ctx, origin), plural(sources.count, "source", "sources"),
            listed(ctx, sources), plural(sources.count, "joins", "join"), where);
    fail(ctx, ERROR_UNSOLVABLE, "%s%s (at %s) %s floating, with no path to ground%s",
         origin_prefix(ctx, origin), where, listed(ctx, touching), plural(nodes.count, "is", "are"),
         nodes.count > 1 ? "; if that part is meant to be isolated, ground any one of its nodes"
                         : "");
}

/* An island is at fault if it can shift as a whole, or if its current laws add up to nothing. */
static void check_islands(Context *ctx, const Case *c) {
    const Partition parts = conducting_parts(ctx, c->circuit);
    bool *held = NEW_ARRAY(ctx, bool, c->circuit->nodes.count);
    bool *independent = NEW_ARRAY(ctx, bool, c->circuit->nodes.count);
    for (size_t k = 1; k <= c->mna->node_count; k++) {
        const size_t island = partition_find(parts, c->mna->subject[k]);
        held[island] |= !c->singularity.free_column[k];
        independent[island] |= !c->singularity.tied_row[k];
    }
    for (size_t k = 1; k <= c->mna->node_count; k++) {
        const size_t island = partition_find(parts, c->mna->subject[k]);
        if (island != GROUND && !(held[island] && independent[island]))
            explain_island(ctx, c, parts, island);
    }
}

static void check_opamps(Context *ctx, const Case *c) {
    for (size_t i = 0; i < c->elements.count; i++) {
        const Element *e = element_at(c, i);
        if (e->kind != ELEMENT_OPAMP || e->value) continue;
        if (!c->singularity.tied_row[c->mna->of_branch[c->elements.items[i]]]) continue;
        const char *const *nodes = c->circuit->nodes.items;
        fail(ctx, ERROR_UNSOLVABLE,
             "%sthe ideal op-amp %s has no feedback: its output (node %s) cannot change the "
             "voltage between its inputs (nodes %s and %s); add feedback, or give it a finite gain",
             origin_prefix(ctx, e->origin), e->name, nodes[e->pins[2]], nodes[e->pins[0]],
             nodes[e->pins[1]]);
    }
}

static bool touches(const bool *marked, Edge edge) {
    return (edge.plus && marked[edge.plus]) || (edge.minus && marked[edge.minus]);
}

static _Noreturn void explain_cancellation(Context *ctx, const Case *c) {
    const LinearSystem *system = &c->mna->system;
    StringList unknowns = {0}, names = {0};
    for (size_t k = 1; k <= system->order; k++)
        if (c->singularity.free_column[k])
            LIST_PUSH(ctx, unknowns, mna_unknown_name(ctx, c->mna, k));
    bool *involved = NEW_ARRAY(ctx, bool, c->elements.count);
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Stamp stamp = system->stamps.items[i];
        involved[stamp.owner] |= touches(c->singularity.tied_row, stamp.row);
    }
    for (size_t i = 0; i < c->elements.count; i++)
        if (involved[c->elements.items[i]]) LIST_PUSH(ctx, names, element_at(c, i)->name);
    fail(ctx, ERROR_UNSOLVABLE,
         "the laws of %s cancel or contradict each other, so %s %s not determined",
         names.count ? listed(ctx, names) : "the elements",
         unknowns.count ? listed(ctx, unknowns) : "the solution",
         unknowns.count > 1 ? "are" : "is");
}

static _Noreturn void explain(Context *ctx, const Mna *mna, Singularity singularity) {
    const Case c = {mna, mna->circuit, circuit_sorted_elements(ctx, mna->circuit), singularity};
    check_ground(ctx, &c);
    check_loops(ctx, &c);
    check_islands(ctx, &c);
    check_opamps(ctx, &c);
    explain_cancellation(ctx, &c);
}

void mna_explain(Context *ctx, const Mna *mna) {
    explain(ctx, mna, linear_singularity(ctx, &mna->system));
}

void mna_check(Context *ctx, const Mna *mna) {
    const Singularity singularity = linear_singularity(ctx, &mna->system);
    if (singularity.deficiency) explain(ctx, mna, singularity);
}

/* A symbol may take any value, so it may take a positive one. */
static bool may_be_positive(const Expr *value) {
    return value->kind == EXPR_SYMBOL ||
           (value->kind == EXPR_NUMBER && rational_sign(*value->number) > 0);
}

/* At a real s > 0 such a network is one of positive resistors, which has a solution if its voltage
 * sources form no loop and every node has a path to ground. */
size_t passive_network_order(Context *ctx, const Circuit *bound) {
    const Partition rigid = partition_new(ctx, bound->nodes.count);
    const Partition joined = partition_new(ctx, bound->nodes.count);
    size_t order = bound->nodes.count - 1, parts = bound->nodes.count;
    for (size_t i = 0; i < bound->elements.count; i++) {
        const Element *e = &bound->elements.items[i];
        if (e->kind == ELEMENT_CURRENT_SOURCE) continue;
        const bool is_rigid = e->kind == ELEMENT_VOLTAGE_SOURCE || e->kind == ELEMENT_WIRE;
        const bool is_passive = e->kind == ELEMENT_RESISTOR || e->kind == ELEMENT_INDUCTOR ||
                                e->kind == ELEMENT_CAPACITOR;
        if (is_rigid ? !partition_join(rigid, e->pins[0], e->pins[1])
                     : !is_passive || !may_be_positive(e->value))
            return 0;
        order += is_rigid || e->kind == ELEMENT_INDUCTOR;
        parts -= partition_join(joined, e->pins[0], e->pins[1]);
    }
    return parts == 1 ? order : 0;
}
