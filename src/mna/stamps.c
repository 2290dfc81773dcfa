/* Each element's law as stamps: weight * (row edge) * (column edge)^T.
 *
 * A resistor from a to b sends (v_a - v_b)/R out of a and into b. That is one stamp, with the row
 * edge a-b (whose current sums it enters), the column edge a-b (the voltage that it reads), and the
 * weight 1/R. An element whose current is an unknown enters the sums with that current, and states
 * its law in a row of its own. */
#include "mna/stamps.h"

#include "cas/expr/walk.h"

typedef struct {
    Context *ctx;
    Mna *mna;
    size_t index;
    const Element *element;
    Edge first, second; /* its pins, in pairs */
    Edge branch;
    const Expr *one;
} Stamper;

static void add(const Stamper *st, Edge row, Edge column, const Expr *weight) {
    if (row.plus == row.minus || column.plus == column.minus || expr_is(weight, 0)) return;
    LIST_PUSH(st->ctx, st->mna->system.stamps, (Stamp){row, column, weight, st->index});
}

static void subtract(const Stamper *st, Edge row, Edge column, const Expr *weight) {
    add(st, row, (Edge){column.minus, column.plus}, weight);
}

static Edge linked_branch(const Mna *mna, const Element *element, size_t link) {
    const Element *other = circuit_find_element(mna->circuit, element->links[link]);
    return mna_branch(mna, circuit_index_of(mna->circuit, other));
}

Component element_current(Context *ctx, const Mna *mna, const Element *element) {
    const Node *pins = element->pins;
    const Edge across = mna_edge(mna, pins[0], pins[1]);
    switch (element->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE: return (Component){across, expr_invert(ctx, element->value)};
    case ELEMENT_CAPACITOR:
        return (Component){across, expr_multiply(ctx, element->value, expr_s(ctx))};
    case ELEMENT_ADMITTANCE: return (Component){across, element->value};
    case ELEMENT_VCCS: return (Component){mna_edge(mna, pins[2], pins[3]), element->value};
    case ELEMENT_CCCS: return (Component){linked_branch(mna, element, 0), element->value};
    default: return (Component){across, expr_integer(ctx, 0)};
    }
}

/* i = weight * x. */
static void stamp_current_law(const Stamper *st) {
    const Component current = element_current(st->ctx, st->mna, st->element);
    if (!st->branch.plus) {
        add(st, st->first, current.edge, current.weight);
        return;
    }
    add(st, st->first, st->branch, st->one);
    add(st, st->branch, st->branch, st->one);
    subtract(st, st->branch, current.edge, current.weight);
}

/* v = weight * x, or without a weight, v = 0. */
static void stamp_voltage_law(const Stamper *st, Edge x, const Expr *weight) {
    add(st, st->first, st->branch, st->one);
    add(st, st->branch, st->first, st->one);
    if (weight) subtract(st, st->branch, x, weight);
}

/* v_out = A * (v+ - v-); for an ideal one, v+ = v-. The output gives whatever current that takes.
 */
static void stamp_opamp(const Stamper *st) {
    const Edge out = mna_edge(st->mna, st->element->pins[2], GROUND);
    add(st, out, st->branch, st->one);
    if (st->element->value) add(st, st->branch, out, st->one);
    subtract(st, st->branch, st->first, st->element->value ? st->element->value : st->one);
}

/* v_p = n * v_s, and i_s = -n * i_p. */
static void stamp_transformer(const Stamper *st) {
    stamp_voltage_law(st, st->second, st->element->value);
    subtract(st, st->second, st->branch, st->element->value);
}

static bool is_element_value(const Expr *e) {
    return e->kind == EXPR_SYMBOL && e->is_real;
}

/* Element values are positive, so sqrt(N^2*L) is N*sqrt(L), and sqrt(L1*L2) is sqrt(L1)*sqrt(L2).
 * Only then do the roots in k = M/sqrt(L1*L2) cancel. */
static const Expr *split_root(Context *ctx, const Expr *node, const void *unused) {
    (void)unused;
    if (expr_is_call(node, FUNCTION_ABS) && is_element_value(node->args[0])) return node->args[0];
    if (node->kind != EXPR_POWER || node->args[1]->kind != EXPR_NUMBER) return node;
    const Expr *exponent = node->args[1], *rest = node->args[0], *outside = expr_integer(ctx, 1);
    const ExprList factors = expr_factors(ctx, rest);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *base = expr_base(factors.items[i]), *own = expr_exponent(ctx, factors.items[i]);
        if (!is_element_value(base) || own->kind != EXPR_NUMBER) continue;
        outside =
            expr_multiply(ctx, outside, expr_power(ctx, base, expr_multiply(ctx, own, exponent)));
        rest = expr_divide(ctx, rest, factors.items[i]);
    }
    return expr_multiply(ctx, outside, expr_power(ctx, rest, exponent));
}

const Expr *mutual_inductance(Context *ctx, const Element *coupling, const Element *a,
                              const Element *b) {
    const Expr *const factors[] = {coupling->value, expr_sqrt(ctx, a->value),
                                   expr_sqrt(ctx, b->value)};
    return expr_rewrite(ctx, expr_product(ctx, factors, COUNT_OF(factors)), split_root, NULL);
}

/* Each winding's law gains s * M * i for every other winding. */
static void stamp_coupling(const Stamper *st) {
    const Element *k = st->element;
    const Circuit *circuit = st->mna->circuit;
    for (size_t a = 0; a < k->link_count; a++)
        for (size_t b = 0; b < k->link_count; b++) {
            if (a == b) continue;
            const Expr *m =
                mutual_inductance(st->ctx, k, circuit_find_element(circuit, k->links[a]),
                                  circuit_find_element(circuit, k->links[b]));
            subtract(st, linked_branch(st->mna, k, a), linked_branch(st->mna, k, b),
                     expr_multiply(st->ctx, m, expr_s(st->ctx)));
        }
}

/* The wave v - Z0*i that leaves one end is the wave v + Z0*i that entered the other, delayed.
 * Unlike the Y or Z matrix of a line, this holds at every frequency. */
static void stamp_line(const Stamper *st) {
    Context *ctx = st->ctx;
    const Expr *z0 = element_setting(st->element, SETTING_Z0);
    const Expr *lag = expr_multiply(ctx, expr_s(ctx), element_setting(st->element, SETTING_TD));
    const Expr *delay = expr_call(ctx, FUNCTION_EXP, expr_negate(ctx, lag));
    const Edge far_branch = {st->branch.plus + 1, 0};
    const Edge *const voltages[] = {&st->first, &st->second};
    const Edge *const currents[] = {&st->branch, &far_branch};
    for (size_t near = 0; near < 2; near++) {
        const size_t far = 1 - near;
        add(st, *voltages[near], *currents[near], st->one);
        add(st, *currents[near], *voltages[near], st->one);
        subtract(st, *currents[near], *currents[near], z0);
        subtract(st, *currents[near], *voltages[far], delay);
        subtract(st, *currents[near], *currents[far], expr_multiply(ctx, z0, delay));
    }
}

static void stamp(const Stamper *st) {
    const Expr *value = st->element->value;
    switch (st->element->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE:
        if (st->branch.plus)
            stamp_voltage_law(st, st->branch, value);
        else
            stamp_current_law(st);
        break;
    case ELEMENT_INDUCTOR:
        stamp_voltage_law(st, st->branch, expr_multiply(st->ctx, value, expr_s(st->ctx)));
        break;
    case ELEMENT_WIRE:
    case ELEMENT_VOLTAGE_SOURCE: stamp_voltage_law(st, st->branch, NULL); break;
    case ELEMENT_VCVS: stamp_voltage_law(st, st->second, value); break;
    case ELEMENT_CCVS: stamp_voltage_law(st, linked_branch(st->mna, st->element, 0), value); break;
    case ELEMENT_OPAMP: stamp_opamp(st); break;
    case ELEMENT_TRANSFORMER: stamp_transformer(st); break;
    case ELEMENT_COUPLING: stamp_coupling(st); break;
    case ELEMENT_LINE: stamp_line(st); break;
    default: stamp_current_law(st);
    }
}

void stamp_elements(Context *ctx, Mna *mna, IndexList order) {
    Stamper st = {.ctx = ctx, .mna = mna, .one = expr_integer(ctx, 1)};
    for (size_t i = 0; i < order.count; i++) {
        st.index = order.items[i];
        st.element = &mna->circuit->elements.items[st.index];
        const Node *pins = st.element->pins;
        const unsigned pin_count = element_type(st.element->kind)->pin_count;
        if (pin_count >= 2) st.first = mna_edge(mna, pins[0], pins[1]);
        if (pin_count == 4) st.second = mna_edge(mna, pins[2], pins[3]);
        st.branch = mna_branch(mna, st.index);
        stamp(&st);
    }
}
