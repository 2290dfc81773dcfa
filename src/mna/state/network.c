/* A stamp s*C on a capacitor's voltage becomes the stamp C on its p, and likewise for inductors and
 * their couplings. Any other weight N(s)/D(s) on a quantity v gets a chain of integrators:
 *
 *     x1' = x2, x2' = x3 ...,      D(s) x1 = v,      and the stamp reads N(s) x1. */
#include "mna/state/network.h"

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/roots/coefficients.h"
#include "mna/stamps.h"

typedef struct {
    Component original;
    size_t owner;
    Vector reading;
} Chain;

typedef struct {
    Context *ctx;
    const Mna *mna;
    StaticNetwork network;
    LIST(Chain) chains;
} Builder;

static bool has_s(Context *ctx, const Expr *e) {
    return e->has_symbol && expr_contains(ctx, e, expr_s(ctx));
}

static Edge new_unknown(Builder *b) {
    return (Edge){(uint32_t)++b->network.system.order, 0};
}

/* Gives the edge of its derivative. */
static Edge add_store(Builder *b, const char *name, Edge reading) {
    const Edge derivative = new_unknown(b);
    LIST_PUSH(b->ctx, b->network.stores, (Store){name, reading, derivative.plus});
    return derivative;
}

static void add_stamp(Builder *b, Edge row, Edge column, const Expr *weight) {
    if (!expr_is(weight, 0))
        LIST_PUSH(b->ctx, b->network.system.stamps, (Stamp){row, column, weight, 0});
}

/* By element: the unknown of its derivative, or 0. */
static const uint32_t *add_plain_stores(Builder *b) {
    Context *ctx = b->ctx;
    const Circuit *circuit = b->mna->circuit;
    uint32_t *derivatives = NEW_ARRAY(ctx, uint32_t, circuit->elements.count);
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0; i < order.count; i++) {
        const Element *e = &circuit->elements.items[order.items[i]];
        const bool is_capacitor = e->kind == ELEMENT_CAPACITOR;
        if (!is_capacitor && e->kind != ELEMENT_INDUCTOR) continue;
        if (has_s(ctx, e->value) || mna_is_zero(ctx, e->value)) continue;
        const Edge reading = is_capacitor ? mna_edge(b->mna, e->pins[0], e->pins[1])
                                          : mna_branch(b->mna, order.items[i]);
        const char *name = string_printf(ctx, "%c(%s)", is_capacitor ? 'v' : 'i', e->name);
        derivatives[order.items[i]] = add_store(b, name, reading).plus;
    }
    return derivatives;
}

static Vector new_chain(Builder *b, Component original, const Element *owner) {
    Context *ctx = b->ctx;
    const Expr *part = irrational_part(ctx, original.weight, expr_s(ctx)),
               *one = expr_integer(ctx, 1);
    if (part)
        fail(ctx, ERROR_INPUT, "%sno finite set of states describes the %s %s, because of %s",
             origin_prefix(ctx, owner->origin), element_type(owner->kind)->noun, owner->name,
             expr_describe(ctx, part));
    const CoefficientRatio r = coefficients_of_ratio(ctx, original.weight, expr_s(ctx));
    const size_t count =
        r.numerator.count > r.denominator.count ? r.numerator.count : r.denominator.count;
    const Edge law = new_unknown(b);
    add_stamp(b, law, (Edge){original.edge.minus, original.edge.plus}, one);
    Vector reading = {0};
    Edge link = law;
    for (size_t k = 0; k < count; k++) {
        if (k) link = add_store(b, string_printf(ctx, "x%zu(%s)", k, owner->name), link);
        add_stamp(b, law, link, coefficients_get(ctx, r.denominator, k));
        const Expr *weight = coefficients_get(ctx, r.numerator, k);
        if (!expr_is(weight, 0)) LIST_PUSH(ctx, reading, (Component){link, weight});
    }
    return reading;
}

static bool is_same(Component a, Component b) {
    return a.weight == b.weight && a.edge.plus == b.edge.plus && a.edge.minus == b.edge.minus;
}

/* An element's stamp and a probe of its current share one chain. */
static Vector chain_for(Builder *b, Component c, size_t owner) {
    for (size_t i = 0; i < b->chains.count; i++) {
        const Chain chain = b->chains.items[i];
        if (chain.owner == owner && is_same(chain.original, c)) return chain.reading;
    }
    const Vector reading = new_chain(b, c, &b->mna->circuit->elements.items[owner]);
    LIST_PUSH(b->ctx, b->chains, (Chain){c, owner, reading});
    return reading;
}

/* The same reading, without s. */
static Vector lower(Builder *b, const uint32_t *derivatives, Component c, size_t owner) {
    Context *ctx = b->ctx;
    const Element *element = &b->mna->circuit->elements.items[owner];
    Vector reading = {0};
    if (has_s(ctx, c.weight)) {
        const bool couples = element->kind == ELEMENT_COUPLING;
        const size_t stored = couples ? b->mna->subject[c.edge.plus + c.edge.minus] : owner;
        const Expr *size = expr_divide(ctx, c.weight, expr_s(ctx));
        if (!derivatives[stored] || has_s(ctx, size)) return chain_for(b, c, owner);
        const bool forwards = element->kind == ELEMENT_CAPACITOR
                                  ? c.edge.plus == b->mna->of_node[element->pins[0]]
                                  : c.edge.plus != 0;
        c = (Component){forwards ? (Edge){derivatives[stored], 0} : (Edge){0, derivatives[stored]},
                        size};
    }
    LIST_PUSH(ctx, reading, c);
    return reading;
}

/* A probe that holds s reads the current of an element, as that element's stamp does. */
static size_t owner_of(const Mna *mna, Component c) {
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        const Stamp stamp = mna->system.stamps.items[i];
        if (is_same((Component){stamp.column, stamp.weight}, c)) return stamp.owner;
    }
    return 0;
}

StaticNetwork static_network_new(Context *ctx, const Transfer *transfer) {
    const Mna *mna = transfer->mna;
    Builder b = {.ctx = ctx, .mna = mna, .network.system.order = mna->system.order};
    const uint32_t *derivatives = add_plain_stores(&b);
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        const Stamp stamp = mna->system.stamps.items[i];
        const Vector reading =
            lower(&b, derivatives, (Component){stamp.column, stamp.weight}, stamp.owner);
        for (size_t k = 0; k < reading.count; k++)
            add_stamp(&b, stamp.row, reading.items[k].edge, reading.items[k].weight);
    }
    for (size_t i = 0; i < transfer->question.output.count; i++) {
        const Component c = transfer->question.output.items[i];
        const Vector reading = lower(&b, derivatives, c, owner_of(mna, c));
        for (size_t k = 0; k < reading.count; k++)
            LIST_PUSH(ctx, b.network.output, reading.items[k]);
    }
    return b.network;
}
